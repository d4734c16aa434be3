"""Writes what the monitor holds as a result."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from solver.check import scores
from solver.check.collisions import Collisions
from solver.check.items import Items
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault
from solver.language.data import LARGEST_INTEGER
from solver.language.expansion import Expansion
from solver.model.assignment import Assignment
from solver.native.budget import Budget
from solver.registry import SOLVERS
from solver.request import Request
from solver.solving.assumed_bounds import AssumedBounds

Result = dict[str, Any]
Report = Callable[[Result], None]

_MOST_IMPROVEMENTS = 200


def unbuilt_result(request: Request, budget: Budget) -> Result:
    """Time ran out before there was a model."""
    result = _empty_result(request.solver, budget.elapsed(), 0.0)
    result["stop_reason"] = "cancelled" if budget.was_cancelled else "time_limit"
    result["warnings"] = [{"pointer": "", "detail": "the job ended while its model was still being built."}]
    if request.rows is not None:
        result["rows"] = []
    if request.solutions != 1:
        result |= {"solutions": [], "count": 0, "exhausted": False}
    return result


def _empty_result(solver: str, build_seconds: float, solve_seconds: float) -> Result:
    return {
        "outcome": "unknown",
        "stop_reason": None,
        "solver": solver,
        "solution": None,
        "objective": None,
        "bound": None,
        "costs": {},
        "violations": [],
        "warnings": [],
        "stats": {"build_seconds": round(build_seconds, 6), "solve_seconds": round(solve_seconds, 6)},
    }


class Reporter:
    def __init__(self, request: Request, expansion: Expansion, monitor: Monitor, assumed_bounds: AssumedBounds) -> None:
        self._assumed_bounds = assumed_bounds
        self._request = request
        self._expansion = expansion
        self._monitor = monitor
        self._model = expansion.model
        self._build_seconds = monitor.budget.elapsed()
        self._improvements: list[Result] = []

    def result(self, ending: Ending | None) -> Result:
        """Without an ending, the search is still running, and the lists of solutions and steps are left out."""
        monitor = self._monitor
        solve_seconds = monitor.budget.elapsed() - self._build_seconds
        result = _empty_result(monitor.found_by or monitor.solver, self._build_seconds, solve_seconds)
        result["outcome"], result["stop_reason"] = self._outcome(ending), self._stop_reason(ending)
        result["stats"] |= monitor.stats
        if self._request.rows is not None:
            result["rows"] = []
        warnings = [*self._model.warnings, *map(_contradicted, monitor.distrusted), *self._assumed_bounds.warnings]
        if (best := monitor.best()) is not None:
            result |= self._describe(best, is_solution=True)
            result["stats"]["first_seconds"] = round(monitor.first_seconds, 6)
            result["stats"]["best_seconds"] = round(monitor.best_seconds, 6)
            result |= self._history(result)
            if self._model.is_optimisation and ending is not None and self._assumed_bounds.is_in_doubt():
                warnings += self._expansion.assumed_bounds_reached(best)
        elif monitor.closest is not None:
            result |= self._describe(monitor.closest, is_solution=False)
        if self._model.is_optimisation:
            result["bound"] = self._bound(result["outcome"])
        if self._request.solutions != 1:
            result |= self._solutions(ending)
        result["warnings"] = [warning.as_json() for warning in warnings]
        return result if ending is None else result | monitor.details

    def _history(self, result: Result) -> Result:
        """The cost of each best solution that has been reported, once there are two."""
        seconds, known = result["stats"]["best_seconds"], self._improvements
        if "objective" in result and not (known and known[-1]["seconds"] == seconds):
            cost = {key: result[key] for key in ("objective", "levels") if key in result}
            self._improvements = [
                *(known if len(known) < _MOST_IMPROVEMENTS else known[::2]),
                {"seconds": seconds} | cost,
            ]
        return {"improvements": self._improvements} if len(self._improvements) > 1 else {}

    def _outcome(self, ending: Ending | None) -> str:
        monitor = self._monitor
        cost = monitor.best_cost()
        if ending is Ending.UNBOUNDED:
            return "unbounded"
        if not self._assumed_bounds.are_harmless:
            return "unknown" if cost is None else "feasible"
        if cost is None:
            return "infeasible" if ending is Ending.EXHAUSTED else "unknown"
        is_proved = ending is Ending.EXHAUSTED or (monitor.bound is not None and cost <= monitor.bound)
        optimises = self._model.is_optimisation and SOLVERS[self._request.solver].kind != "consistency"
        return "optimal" if optimises and is_proved else "feasible"

    def _stop_reason(self, ending: Ending | None) -> str | None:
        if ending is None:
            return None
        if ending is Ending.STOPPED:
            return self._monitor.stop_reason if self._monitor.should_stop() else "time_limit"
        return "step_limit" if ending is Ending.STEP_LIMIT else "finished"

    def _describe(self, assignment: Assignment, *, is_solution: bool) -> Result:
        model, checker = self._model, self._monitor.checker
        if checker.run(assignment) != is_solution:
            raise AssertionError("the checker has changed its mind")
        costly, items = checker.costly.to_list(), Items(self._expansion, Collisions(checker.evaluator))
        expansion = self._expansion
        described: Result = (
            expansion.read_solution(assignment) if is_solution else {"closest": expansion.decode(assignment)}
        )
        described |= {
            "costs": scores.costs_by_constraint(checker, costly),
            "violations": scores.violations(checker, items, checker.broken.to_list(), costly),
        }
        if self._request.start is not None:
            described["changes"] = self._expansion.start.changes(model, assignment)
        if is_solution and model.is_optimisation:
            described["objective"] = scores.objective_of(model, checker.cost())
            if len(model.priorities) > 1:
                described["levels"] = scores.levels_of(model, checker.cost())
        if is_solution and self._request.output:
            described["output"] = self._expansion.read_outputs(checker.evaluator)
        if self._request.rows is not None:
            described["rows"] = self._expansion.read_rows(checker.evaluator)
        if model.has_reals:
            described["max_violation"] = scores.max_violation(checker)
        return described

    def _bound(self, outcome: str) -> int | float | None:
        """On the objective, so only once the higher levels are settled."""
        bound, cost = self._monitor.bound, self._monitor.best_cost()
        if outcome == "optimal":
            bound = cost
        elif (
            bound is None
            or not self._assumed_bounds.are_harmless
            or outcome in ("infeasible", "unbounded")
            or (len(bound) > 1 and (cost is None or bound[:-1] != cost[:-1]))
        ):
            return None
        assert bound is not None
        return scores.objective_of(self._model, bound)

    def _solutions(self, ending: Ending | None) -> Result:
        pool = self._monitor.pool
        listed = pool.kept[: self._request.keep] if ending is not None else []
        is_exhausted = ending is Ending.EXHAUSTED and self._assumed_bounds.are_harmless
        return {
            "solutions": [self._expansion.decode(solution) for solution in listed],
            "count": pool.count if pool.count <= LARGEST_INTEGER else _in_digits(pool.count),
            "exhausted": is_exhausted and (pool.wanted is None or pool.count < pool.wanted),
        }


def _contradicted(solver: str) -> Fault:
    return Fault("/solver", f"a checked solution contradicts a bound or proof from {solver}, which was dropped.")


def _in_digits(count: int) -> str:
    """`str` refuses an integer of more than 4,300 digits."""
    return str(Decimal(count))
