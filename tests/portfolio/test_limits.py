"""Limits and cancels, for every solver that optimises. Only the reason for stopping is judged, never the time."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from solver.registry import SOLVERS
from tests.portfolio.problems import job_shop, seating
from tests.solving import solve_json

SEARCHES = [name for name, solver in SOLVERS.items() if solver.kind in ("local", "portfolio")]
SEARCHES += ["backtracking", "cp_sat", "generate_and_test", "cutset"]


def with_fixed_cost(request):
    """The bound is then at least 100,000, and every solution is within 10% of it."""
    return request | {"constraints": [*request["constraints"], {"cost": "100000"}]}


@pytest.mark.parametrize("name", SEARCHES)
def test_a_stall_ends_the_search(name):
    result = solve_json(seating(40, 3) | {"solver": name, "stall_limit": 0.05, "time_limit": 600})
    assert (result["stop_reason"], result["outcome"]) == ("stall_limit", "feasible")


@pytest.mark.parametrize("name", SEARCHES)
def test_a_gap_ends_the_search(name):
    result = solve_json(with_fixed_cost(seating(40, 3)) | {"solver": name, "gap": 0.1, "time_limit": 600})
    assert result["stop_reason"] == "gap"
    assert 0 < result["objective"] - result["bound"] <= 0.1 * result["objective"]


@pytest.mark.parametrize("name", ["auto", "cp_sat"])
def test_a_cancel_keeps_the_best_solution_and_leaves_no_process(name):
    before, reports = set(psutil.Process().children()), []

    def has_raced():
        return any(report["solution"] for report in reports) and set(psutil.Process().children()) > before

    request = job_shop(20, 15) | {"solver": name, "threads": 2, "time_limit": 600}
    result = solve_json(request, on_progress=reports.append, cancelled=has_raced)
    assert result["stop_reason"] == "cancelled"
    assert result["objective"] <= reports[-1]["objective"]
    assert set(psutil.Process().children()) <= before


def test_a_cp_sat_that_never_answers_is_ended_by_the_time_limit(monkeypatch):
    monkeypatch.setattr("solver.engines.cp_sat.search.Search.run", lambda *arguments: signal.pause())
    assert solve_json(seating(40, 3) | {"solver": "cp_sat", "time_limit": 0.3})["stop_reason"] == "time_limit"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
def test_the_engines_end_when_their_parent_is_killed():
    script = "from tests.portfolio.problems import *; from tests.solving import *; solve_json(seating(60, 4))"
    with subprocess.Popen([sys.executable, "-c", script]) as parent:
        while len(children := psutil.Process(parent.pid).children()) < 2 and parent.poll() is None:
            time.sleep(0.05)
        os.kill(parent.pid, signal.SIGKILL)
    deadline = time.monotonic() + 30
    while any(map(is_alive, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(children) >= 2
    assert not any(map(is_alive, children))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
