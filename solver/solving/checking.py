"""Scores values that the caller gives."""

from collections.abc import Callable, Sequence
from typing import Any

from solver.check import scores
from solver.check.checker import Checker
from solver.check.collisions import Collisions
from solver.check.items import Items
from solver.check.partial import PartialCheck
from solver.errors import pointer_to
from solver.explain.candidates import Candidates
from solver.explain.incremental import IncrementalCheck, Move
from solver.explain.past import expand
from solver.explain.suggestions import Effects, Moves, Suggestions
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
        self._expansion = expand(request, limits, self._budget)
        self._has_start, self._has_rows = request.start is not None, request.rows is not None
        self.model = self._expansion.model
        self.model.tolerance = getattr(SOLVERS[request.solver].settings(**request.settings), "tolerance", 1e-6)

    def check(
        self,
        solution: dict[str, Any] | None,
        edits: dict[str, Any] | None,
        suggest: Suggest | None,
        *,
        candidates: list[list[dict[str, Any]]] | None = None,
        with_plan: bool = False,
    ) -> dict[str, Any]:
        """`edits` are laid over the solution, or without one over the start. In them, a null that is not in the
        domain takes the value away.

        `candidates` are groups of further edits, of which the best in each is ranked. `with_plan` adds the checked
        plan as `solution`, if it is complete.
        """
        model = self.model
        if solution is None:
            values, outside = dict(self._expansion.start.codes), list[GivenValue]()
        else:
            values, outside = self._expansion.read_values(solution, "solution")
        if edits is not None:
            outside += self._expansion.edit_values(values, edits, "set")
        moves = None if suggest is None else Moves(self._expansion, values, suggest)
        open_variables = set(range(model.variable_count())) - values.keys()
        checker, assignment = Checker(model), assignment_of(values, model.domains)
        checker.run(assignment)
        partial = PartialCheck(checker, values) if open_variables else None
        collisions = partial.collisions if partial else Collisions(checker.evaluator)
        items = Items(self._expansion, collisions, partial.is_known) if partial else Items(self._expansion, collisions)

        verdict = _verdict(checker, partial, items)
        verdict["violations"][:0] = map(_outside_domain, outside[: scores.MOST_VIOLATIONS])
        unassigned = sorted(open_variables - {given.variable for given in outside})
        verdict["unassigned"] = [model.path_of(variable) for variable in unassigned[: scores.MOST_VIOLATIONS]]
        if self._has_start:
            verdict["changes"] = self._expansion.start.changes(model, assignment, open_variables)
        if partial is None and with_plan:
            verdict["solution"] = model.decode(assignment)
        if partial is None and self._has_rows:
            verdict["rows"] = self._expansion.read_rows(checker.evaluator)
        if moves is None and candidates is None:
            return verdict
        plan = IncrementalCheck(checker, partial, self._budget)
        effects = Effects(checker, items, plan, values)
        if moves is not None:
            verdict["suggestions"] = Suggestions(model, plan, effects, values).best_of(moves)
        if candidates is not None:
            groups = [list(map(self._move, group)) for group in candidates]
            verdict["candidates"] = Candidates(checker, collisions, plan, effects).ranked(groups)
        return verdict

    def _move(self, edits: dict[str, Any]) -> Move | None:
        """None if a value lies outside its domain."""
        move, outside = self._expansion.read_values(edits, "candidates")
        return None if outside else move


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
