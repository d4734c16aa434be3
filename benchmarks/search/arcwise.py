"""Runs a request through the library."""

import math
import time

import solver
from benchmarks.search.puzzles import Json, Puzzle, Run
from schemas.request import load_submission


def timed(document: Json) -> tuple[float, Json]:
    """CPU seconds, and the result. Building the model counts; explaining why there is no solution does not."""
    request = load_submission(document, math.inf).request
    started, busy = time.monotonic(), time.process_time()
    result = solver.solve(request)
    searching = time.monotonic() - started - result["stats"].get("explain_seconds", 0)
    return min(time.process_time() - busy, searching), result


def solve(puzzle: Puzzle, seconds: float) -> Run:
    wanted = {"solutions": "all", "keep": 0} if puzzle.goal == "count" else {}
    spent, result = timed({**puzzle.request, **wanted, "solver": "backtracking", "time_limit": seconds})
    if result["stop_reason"] != "finished":
        return Run(spent, None)
    return Run(spent, result["count" if puzzle.goal == "count" else "objective"])
