"""Scores values that the caller gives."""

from collections.abc import Callable, Sequence
from typing import Any

from solver.check import scores
from solver.check.checker import Checker
from solver.check.collisions import Collisions
from solver.check.items import Items
from solver.check.partial import PartialCheck
from solver.errors import pointer_to
from solver.explain.incremental import IncrementalCheck
from solver.explain.suggestions import Moves, Suggestions
from solver.language.expansion import Expansion
from solver.language.faults import quote
from solver.language.given_values import GivenValue
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from solver.registry import SOLVERS
from solver.request import DEFAULT_LIMITS, Limits, Problem, Request, Suggest, Waiver


def check(
    problem: Problem,
    solution: dict[str, Any],
    *,
    waive: Sequence[Waiver] = (),
    suggest: Suggest | None = None,
    limits: Limits = DEFAULT_LIMITS,
    cancelled: Callable[[], bool] | None = None,
) -> dict[str, Any]:
    """Scores an assignment, without searching.

    Args:
        problem: The variables and constraints.
        solution: Values, shaped as a solution. With some left out, only what the rest break or cost is reported.
        waive: Constraint instances to leave out.
        suggest: A variable whose values are to be ranked.
        limits: How large the problem may be.
        cancelled: Called about every 20 ms. Once it returns true, the check gives up.

    Returns:
        `feasible`, `objective`, `costs`, `violations`, `unassigned` and `warnings`, and any `suggestions`.

    Raises:
        ProblemError: The problem is faulty or passes a limit, or the solution names an unknown variable.
        TimeoutError: It was cancelled.
    """
    return AssignmentChecker(Request(problem=problem, waive=list(waive)), limits, cancelled).check(
        solution, None, suggest
    )


class AssignmentChecker:
    """A request's model, built once for many checks. Its pins, waivers and costs of change apply."""

    def __init__(self, request: Request, limits: Limits, cancelled: Callable[[], bool] | None = None) -> None:
        self._budget = Budget(cancelled=cancelled)
        self._expansion = Expansion(request, limits, self._budget)
        self._has_start = request.start is not None
        self.model = self._expansion.model
        self.model.tolerance = getattr(SOLVERS[request.solver].settings(**request.settings), "tolerance", 1e-6)

    def check(self, solution: dict[str, Any], edits: dict[str, Any] | None, suggest: Suggest | None) -> dict[str, Any]:
        """`edits` are laid over the solution. In them, a null that is not in the domain takes the value away."""
        model = self.model
        values, outside = self._expansion.read_values(solution, "solution")
        if edits is not None:
            outside += self._expansion.edit_values(values, edits, "set")
        moves = None if suggest is None else Moves(self._expansion, values, suggest)
        open_variables = set(range(model.variable_count())) - values.keys()
        checker, assignment = Checker(model), assignment_of(values, model.domains)
        checker.run(assignment)
        partial = PartialCheck(checker, values) if open_variables else None
        if partial is None:
            items = Items(self._expansion, Collisions(checker.evaluator))
        else:
            items = Items(self._expansion, partial.collisions, partial.is_known)

        verdict = _verdict(checker, partial, items)
        verdict["violations"][:0] = map(_outside_domain, outside[: scores.MOST_VIOLATIONS])
        unassigned = sorted(open_variables - {given.variable for given in outside})
        verdict["unassigned"] = [model.path_of(variable) for variable in unassigned[: scores.MOST_VIOLATIONS]]
        if self._has_start:
            verdict["changes"] = self._expansion.start.changes(model, assignment, open_variables)
        if moves is not None:
            plan = IncrementalCheck(checker, partial, self._budget)
            verdict["suggestions"] = Suggestions(checker, items, plan, values).best_of(moves)
        return verdict


def _verdict(checker: Checker, partial: PartialCheck | None, items: Items) -> dict[str, Any]:
    model = checker.model
    broken, costly = checker.broken.to_list(), checker.costly.to_list()
    if partial is not None:
        broken, costly = list(filter(partial.is_decided, broken)), list(filter(partial.is_decided, costly))
    has_cost = model.is_optimisation and partial is None and all(map(model.instances.is_hard, broken))
    verdict = {
        "feasible": partial is None and not broken,
        "objective": scores.objective_of(model, checker.cost()) if has_cost else None,
        "violations": scores.violations(checker, items, broken, costly),
        "costs": scores.costs_by_constraint(checker, costly),
        "warnings": [warning.as_json() for warning in model.warnings],
    }
    if has_cost and len(model.priorities) > 1:
        verdict["levels"] = scores.levels_of(model, checker.cost())
    if model.has_reals and partial is None:
        verdict["max_violation"] = scores.max_violation(checker)
    return verdict


def _outside_domain(given: GivenValue) -> dict[str, Any]:
    family = given.path[1]
    message = f"{pointer_to(*given.path)} is {quote(given.value)}, which is not in its domain"
    return {
        "constraint": family,
        "pointer": pointer_to("variables", family),
        "at": {},
        "hard": True,
        "message": message,
    }
