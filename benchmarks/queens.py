"""Queens by `min_conflicts`, from the plain model, up to ten million. Each run has a process of its own."""

import argparse
import json
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks.families import print_heading, print_row, solve
from solver import Limits

_MEMORY_OF_A_JOB = 4 * 2**30
_EVEN_ROWS = {"for": "i in range(0, n, 1000)", "expr": "row[i] % 2 == 0"}


def place(model: dict[str, Any], count: int, has_rule: bool) -> tuple[float, float]:
    """Seconds from the request to the result, and the peak megabytes."""
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_OF_A_JOB, _MEMORY_OF_A_JOB))
    constraints = model["constraints"] + [_EVEN_ROWS] * has_rule
    request = model | {"data": {"n": count}, "constraints": constraints, "solver": "min_conflicts", "time_limit": 600}
    began = time.perf_counter()
    rows = solve(request, limits=Limits())["solution"]["row"]
    seconds = time.perf_counter() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1024 if sys.platform == "linux" else 1)
    for slope in (0, 1, -1):
        if len({row + slope * column for column, row in enumerate(rows)}) < count:
            raise AssertionError("two queens attack each other")
    if not 0 <= min(rows) <= max(rows) < count or (has_rule and any(row % 2 for row in rows[::1000])):
        raise AssertionError("a queen is out of place")
    return seconds, peak / 1e6


def place_apart(model: dict[str, Any], count: int, has_rule: bool = False) -> tuple[float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(place, model, count, has_rule).result()


def place_by_peer(count: int) -> tuple[float, bool]:
    """Seconds, and whether it found a solution."""
    from constraint import MinConflictsSolver, Problem

    began = time.perf_counter()
    problem = Problem(MinConflictsSolver())
    problem.addVariables(range(count), range(count))
    for a in range(count):
        for b in range(a):
            problem.addConstraint(lambda x, y, apart=a - b: x != y and abs(x - y) != apart, (a, b))
    is_solved = problem.getSolution() is not None
    return time.perf_counter() - began, is_solved


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder of models and instances")
    parser.add_argument("--most", type=int, default=10_000_000, help="leave out the runs with more queens")
    arguments = parser.parse_args()
    model = json.loads((arguments.shared / "models" / "queens.json").read_text())
    print_heading("Solver", "Queens", "Seconds", "Peak MB", "Target")
    peer_seconds, is_solved = place_by_peer(200)
    print_row("python-constraint2", 200, f"{peer_seconds:.2f}{'' if is_solved else ' (gave up)'}", "", "")
    target = f"under {peer_seconds:.2f} s"
    for count, has_rule in ((100_000, False), (1_000_000, True), (1_000_000, False), (10_000_000, False)):
        if count > arguments.most:
            return
        seconds, megabytes = place_apart(model, count, has_rule)
        label = f"{count:,}" + ", every 1,000th on an even row" * has_rule
        target = "under 10 s and 400 MB" if count == 1_000_000 else target
        print_row("min_conflicts", label, f"{seconds:.2f}", f"{megabytes:.0f}", target)
        target = f"at most {20 * seconds:.1f} s, in 4 GiB"


if __name__ == "__main__":
    main()
