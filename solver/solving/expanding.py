"""Builds a request's model, from the language or from FlatZinc."""

from solver.explain import past
from solver.language.decisions import Distance
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from solver.request import Limits, Request


def expand(request: Request, limits: Limits, budget: Budget, distance: Distance | None) -> Expansion:
    if request.problem.flatzinc is None:
        return past.expand(request, limits, budget, distance)
    from solver.flatzinc.expansion import FlatExpansion  # most processes never need it

    return FlatExpansion(request, limits, budget)
