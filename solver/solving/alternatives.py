"""Several good plans that differ from one another: one search after another, each kept away from the plans so far."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.errors import Fault
from solver.language.decisions import Plan
from solver.native.budget import Budget
from solver.request import Request
from solver.solving.results import Report, Result

OF_A_PLAN = ("solution", "objective", "levels", "costs", "violations", "changes", "output", "rows", "max_violation")
_LEAST_SECONDS = 0.01

Search = Callable[[Request, list[Plan], Report | None], tuple[Result, Plan | None]]


def with_alternatives(request: Request, budget: Budget, search: Search, on_progress: Report | None) -> Result:
    """Each search has an equal part of the time that is left. One that finds nothing leaves the next all of it."""
    assert request.alternatives is not None
    count = request.alternatives.count
    found: list[Result] = []
    plans: list[Plan] = []
    parts, attempt = count, 0
    while True:
        own = replace(request, time_limit=max(_LEAST_SECONDS, budget.remaining() / parts), seed=request.seed + attempt)
        if found:  # why there is no further plan is of no interest
            own = replace(own, relax=False, conflict_time_limit=0)
        result, plan = search(own, plans, None if found else on_progress)
        attempt += 1
        if plan is not None:
            found.append(result)
            plans.append(plan)
        is_stuck = plan is None and (parts == 1 or result["stop_reason"] != "time_limit")
        if len(found) == count or is_stuck or result["outcome"] == "unbounded" or budget.is_spent():
            break
        parts = 1 if plan is None else count - len(found)
        if found and on_progress is not None:
            on_progress(_merged(request, found, budget) | {"stop_reason": None})
    if not found:
        return result | {"alternatives": []}
    merged = _merged(request, found, budget)
    if budget.was_cancelled or result["stop_reason"] == "cancelled":
        merged["stop_reason"] = "cancelled"
    if len(found) < count:
        lack = "there is no" if result["outcome"] == "infeasible" else "the search ended before it found a"
        detail = f"{lack} further plan that differs so much from the {len(found)} given."
        merged["warnings"] = [*merged["warnings"], Fault("/alternatives", detail).as_json()]
    return merged


def _merged(request: Request, found: list[Result], budget: Budget) -> Result:
    """Only the first search had the whole problem, so the outcome and the bound are its own."""
    objective = request.problem.objective
    sign = -1 if objective is not None and objective.sense == "maximize" else 1

    def rank(result: Result) -> tuple[Any, ...]:
        return (*(level["cost"] for level in result.get("levels", ())), sign * (result["objective"] or 0))

    first, ranked = found[0], sorted(found, key=rank)
    alternatives = [{key: result[key] for key in OF_A_PLAN if key in result} for result in ranked]
    merged = first | alternatives[0] | {"solver": ranked[0]["solver"], "alternatives": alternatives}
    if rank(ranked[0])[:-1] != rank(first)[:-1]:
        merged["bound"] = None  # it held for the first plan's higher levels
    seconds = round(budget.elapsed() - first["stats"]["build_seconds"], 6)
    merged["stats"] = first["stats"] | {"solve_seconds": seconds}
    return merged
