"""Scores values that the caller gives."""

from collections.abc import Callable
from typing import Any

from solver.check import scores
from solver.check.checker import Checker
from solver.check.partial import PartialCheck
from solver.errors import pointer_to
from solver.language.expansion import Expansion
from solver.language.faults import quote
from solver.language.given_values import Given
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from solver.request import DEFAULT_LIMITS, Limits, Problem, Request


def check(
    problem: Problem,
    solution: dict[str, Any],
    *,
    limits: Limits = DEFAULT_LIMITS,
    cancelled: Callable[[], bool] | None = None,
) -> dict[str, Any]:
    """Returns the verdict as plain JSON. Raises ProblemError, or TimeoutError once `cancelled` says so.

    With values left out, it reports only what the given ones already break or cost.
    """
    expansion = Expansion(Request(problem=problem), limits, Budget(cancelled=cancelled))
    model = expansion.model
    values, outside = expansion.read_values(solution, "solution")
    open_variables = set(range(model.variable_count())) - values.keys()
    checker = Checker(model)
    is_feasible = checker.run(assignment_of(values, model.domains)) and not open_variables
    broken, costly = checker.broken.to_list(), checker.costly.to_list()
    if open_variables:
        partial = PartialCheck(checker, open_variables)
        broken = [each for each in broken if partial.is_settled(each) and partial.is_priced(each)]
        costly = [each for each in costly if partial.is_settled(each) and partial.is_priced(each)]

    has_cost = model.is_optimisation and not open_variables and all(map(model.instances.is_hard, broken))
    unassigned = sorted(open_variables - {given.variable for given in outside})
    verdict = {
        "feasible": is_feasible,
        "objective": scores.objective_of(model, checker.cost()) if has_cost else None,
        "violations": [*map(_outside_domain, outside), *scores.violations(checker, broken, costly)],
        "costs": scores.costs_by_constraint(checker, costly),
        "unassigned": [model.path_of(variable) for variable in unassigned[: scores.MOST_VIOLATIONS]],
        "warnings": [warning.as_json() for warning in model.warnings],
    }
    if has_cost and len(model.priorities) > 1:
        verdict["levels"] = scores.levels_of(model, checker.cost())
    if model.has_reals and not open_variables:
        verdict["max_violation"] = scores.max_violation(checker)
    return verdict


def _outside_domain(given: Given) -> dict[str, Any]:
    family = given.path[1]
    message = f"{pointer_to(*given.path)} is {quote(given.value)}, which is not in its domain"
    return {
        "constraint": family,
        "pointer": pointer_to("variables", family),
        "at": {},
        "hard": True,
        "message": message,
    }
