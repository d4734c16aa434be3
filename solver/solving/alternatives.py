"""Several good plans that differ from one another.

The first search has the whole problem. Each further one starts from the best plan, and must keep its distance from
those found so far. The time that is then left goes to whichever plan is the worst.

Unless the best plan is proved, the distance is at first a cost and not a constraint. Local search then drifts away
through good solutions, where from an infeasible start it would build a new plan from nothing. Under `auto` the searches
are many short annealings, for as long as those reach the distance at a promising cost.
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
_FIRST_SHARE = 0.4
_DRIFT_SHARE, _BUILDS_PER_DRIFT = 0.15, 4  # a drift takes this share of a plan's time, and at least so many builds
_RESERVE = 0.2  # of a search's time, kept in case a priced distance is not reached
_GOOD, _PROMISING = 0.1, 0.7  # how much more than the best a plan may cost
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
        self._is_priced = self._drifts = False

    def run(self, resume_from: dict[str, Any] | None) -> Result:
        first = self._first(_FIRST_SHARE if self._count > 1 else 1, resume_from)
        if not self._found and first["stop_reason"] == "time_limit" and not self._budget.is_spent():
            first = self._first(1, first.get("closest"))
        if not self._found or first["outcome"] == "unbounded":
            return first | {"alternatives": []}
        self._is_priced = first["objective"] is not None and first["outcome"] != "optimal"
        self._drifts = self._is_priced and self._request.solver == "auto" and "max_violation" not in first
        last, building = first, first["stats"]["build_seconds"]
        while not self._budget.is_spent() and self._budget.remaining() > 2 * building and self._has_work_after(last):
            if self._on_progress is not None:
                self._on_progress(self._merged(first) | {"stop_reason": None})
            last = self._another(self._next_request(building))
        return self._ended(first, last)

    def _has_work_after(self, last: Result) -> bool:
        """A search that ended before its time had done what was asked of it."""
        if last["stop_reason"] == "cancelled":
            return False
        ran_out = last["stop_reason"] == "time_limit"
        return ran_out or (len(self._found) < self._count and last["solution"] is not None)

    def _first(self, share: float, start: dict[str, Any] | None) -> Result:
        result, plan = self._search(self._part(share), None, start, self._on_progress)
        if plan is not None:
            self._found = [_Found(result, plan, self._rank(result))]
        return result

    def _next_request(self, building: float) -> Request:
        remaining = self._budget.remaining()
        if self._drifts:
            seconds = max(_BUILDS_PER_DRIFT * building, _DRIFT_SHARE * self._request.time_limit / self._count)
            return replace(self._part(min(1, seconds / remaining)), solver="annealing", settings={})
        wanted = max(1, self._count - sum(self._is_within(each, _GOOD) for each in self._found))
        may_fall_short = self._is_priced and len(self._found) < self._count
        return self._part(1 / (wanted + _RESERVE * may_fall_short))

    def _another(self, request: Request) -> Result:
        """A missing plan, or a better one in place of the worst."""
        best, others = self._found[0], self._found[: self._count - 1]
        price = max(1, abs(best.rank[-1])) / max(1, self._differ * len(best.plan))  # a copy costs twice the best
        distance = Distance([each.plan for each in others], self._differ, price if self._is_priced else None)
        start = self._found[0 if self._is_priced else -1].result["solution"]
        result, plan = self._search(replace(request, relax=False, conflict_time_limit=0), distance, start, None)
        if result["costs"].pop(TOO_NEAR, 0) or plan is None or not distance.holds_for(plan):
            self._is_priced, self._drifts = self._drifts, False
            return result
        found = _Found(result, plan, self._rank(result))
        self._drifts &= self._is_within(found, _PROMISING)
        if len(self._found) < self._count or found.rank < self._found[-1].rank:
            self._found = sorted([*others, found], key=lambda each: each.rank)
        return result

    def _is_within(self, found: _Found, share: float) -> bool:
        *levels, least = self._found[0].rank
        return found.rank <= (*levels, least + share * abs(least))

    def _part(self, share: float) -> Request:
        seconds = max(_LEAST_SECONDS, share * self._budget.remaining())
        return replace(self._request, time_limit=seconds, seed=next(self._seeds))

    def _rank(self, result: Result) -> tuple[Any, ...]:
        objective = self._request.problem.objective
        sign = -1 if objective is not None and objective.sense == "maximize" else 1
        return (*(level["cost"] for level in result.get("levels", ())), sign * (result["objective"] or 0))

    def _ended(self, first: Result, last: Result) -> Result:
        merged = self._merged(first)
        if self._budget.was_cancelled or last["stop_reason"] == "cancelled":
            merged["stop_reason"] = "cancelled"
        elif self._has_work_after(last):
            merged["stop_reason"] = "time_limit"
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
