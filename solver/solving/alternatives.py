"""Several good plans that differ from one another.

The first search has the whole problem. Each further one starts from the best plan, and must keep its distance from
those found so far. The time that is then left goes to whichever plan is the worst.

Unless the best plan is proved, the distance is at first a cost and not a constraint. Local search then drifts away
through good solutions, where from an infeasible start it would build a new plan from nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from solver.errors import Fault
from solver.language.decisions import TOO_NEAR, Distance, Plan
from solver.native.budget import Budget
from solver.request import Request
from solver.solving.results import Report, Result

_OF_A_PLAN = ("solution", "objective", "levels", "costs", "violations", "changes", "output", "rows", "max_violation")
_FIRST_SHARE = 0.5
_PRICE = 1  # of repeating another plan, as a multiple of the objective
_PRICE_RISE = 4
_SEARCHES_PER_PLAN = 2
_BUILDS_PER_SEARCH = 8  # a search that is shorter than so many builds of its model gains little
_LEAST_SECONDS = 0.01

# Also takes a solution to begin with, and where to report.
Search = Callable[[Request, Distance | None, dict[str, Any] | None, Report | None], tuple[Result, Plan | None]]


@dataclass
class _Found:
    result: Result
    plan: Plan
    rank: tuple[Any, ...]


class AlternativeSearch:
    def __init__(self, request: Request, budget: Budget, search: Search, on_progress: Report | None) -> None:
        assert request.alternatives is not None
        self._request, self._budget, self._search, self._on_progress = request, budget, search, on_progress
        self._count, self._differ = request.alternatives.count, request.alternatives.differ
        self._found: list[_Found] = []  # best first
        self._seeds = count(request.seed)
        self._price: float | None = None

    def run(self, resume_from: dict[str, Any] | None) -> Result:
        first = self._first(_FIRST_SHARE if self._count > 1 else 1, resume_from)
        if not self._found and first["stop_reason"] == "time_limit" and not self._budget.is_spent():
            first = self._first(1, first.get("closest"))
        if not self._found or first["outcome"] == "unbounded":
            return first | {"alternatives": []}
        self._price = _PRICE if first["objective"] is not None and first["outcome"] != "optimal" else None
        affordable = int(self._budget.remaining() / (_BUILDS_PER_SEARCH * first["stats"]["build_seconds"] + 1e-6))
        last, left = first, max(self._count, min(affordable, _SEARCHES_PER_PLAN * (self._count - 1)))
        while left and not self._budget.is_spent() and self._has_work_after(last):
            if self._on_progress is not None:
                self._on_progress(self._merged(first) | {"stop_reason": None})
            last, left = self._another(left), left - 1
        return self._ended(first, last)

    def _has_work_after(self, last: Result) -> bool:
        """A search that ended before its time had done what was asked of it."""
        ran_out = last["stop_reason"] == "time_limit"
        return ran_out or (len(self._found) < self._count and last["solution"] is not None)

    def _first(self, share: float, start: dict[str, Any] | None) -> Result:
        result, plan = self._search(self._part(share), None, start, self._on_progress)
        if plan is not None:
            self._found = [_Found(result, plan, self._rank(result))]
        return result

    def _another(self, searches_left: int) -> Result:
        """A missing plan, or a better one in place of the worst."""
        best, others = self._found[0], self._found[: self._count - 1]
        unit = max(1, abs(best.result["objective"] or 0)) / max(1, self._differ * len(best.plan))
        distance = Distance([each.plan for each in others], self._differ, self._price and self._price * unit)
        request = replace(self._part(1 / searches_left), relax=False, conflict_time_limit=0)
        start = self._found[0 if self._price else -1].result["solution"]
        result, plan = self._search(request, distance, start, None)
        if result["costs"].pop(TOO_NEAR, 0) or (plan is not None and not distance.holds_for(plan)):
            has_spare = searches_left - 1 > self._count - len(self._found)
            self._price = _PRICE_RISE * self._price if self._price and has_spare else None
        elif plan is not None:
            found = _Found(result, plan, self._rank(result))
            if len(self._found) < self._count or found.rank < self._found[-1].rank:
                self._found = sorted([*others, found], key=lambda each: each.rank)
        return result

    def _part(self, share: float) -> Request:
        seconds = max(_LEAST_SECONDS, share * self._budget.remaining())
        return replace(self._request, time_limit=seconds, seed=next(self._seeds))

    def _rank(self, result: Result) -> tuple[Any, ...]:
        objective = self._request.problem.objective
        sign = -1 if objective is not None and objective.sense == "maximize" else 1
        return (*(level["cost"] for level in result.get("levels", ())), sign * (result["objective"] or 0))

    def _ended(self, first: Result, last: Result) -> Result:
        merged = self._merged(first)
        if last["stop_reason"] in ("cancelled", "time_limit") or self._budget.was_cancelled:
            merged["stop_reason"] = "cancelled" if self._budget.was_cancelled else last["stop_reason"]
        if len(self._found) < self._count:
            lack = "there is no" if last["outcome"] == "infeasible" else "the search ended before it found a"
            detail = f"{lack} further plan that differs so much from the {len(self._found)} given."
            merged["warnings"] = [*merged["warnings"], Fault("/alternatives", detail).as_json()]
        return merged

    def _merged(self, first: Result) -> Result:
        """Only the first search had the whole problem, so the outcome and the bound are its own."""
        best = self._found[0]
        plans = [{key: each.result[key] for key in _OF_A_PLAN if key in each.result} for each in self._found]
        merged = first | plans[0] | {"solver": best.result["solver"], "alternatives": plans}
        if best.rank[:-1] != self._rank(first)[:-1]:
            merged["bound"] = None  # it held for the first plan's higher levels
        seconds = round(self._budget.elapsed() - first["stats"]["build_seconds"], 6)
        merged["stats"] = first["stats"] | {"solve_seconds": seconds}
        return merged
