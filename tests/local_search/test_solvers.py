import json
import os
import time
from pathlib import Path

import pytest

from solver.engines.local_search.catalog import SOLVERS
from solver.errors import ProblemError
from solver.settings import describe_settings
from tests.local_search import problems
from tests.oracle import assert_never_lies, brute_force, random_request, random_start, score
from tests.solving import solve_json

STEPS = {"min_conflicts": 3000, "greedy_descent": 3000, "annealing": 6000, "tabu": 1000, "beam": 200, "genetic": 40}
NAMES = list(STEPS)
SELECTS = ["best_pair", "most_conflicted", "any_conflicted", "random_variable", "random_move"]


def solve(request, name, steps=None, **settings):
    solver = {"name": name, "max_steps": STEPS[name] if steps is None else steps, **settings}
    return solve_json({"preprocess": "none", "time_limit": 120} | request | {"solver": solver})


@pytest.mark.parametrize("name", NAMES)
def test_finds_the_optimum_of_nearly_all_small_random_models(name):
    missed = []
    for seed in range(1000, 1060):
        request = random_request(seed)
        result = solve(request, name)
        assert_never_lies(request, result)
        solutions = brute_force(request)
        if solutions and (result["solution"] is None or score(request, result["solution"]).rank != solutions[0].rank):
            missed.append(seed)
    assert len(missed) <= 1, missed


@pytest.mark.parametrize("name", NAMES)
def test_any_start_gives_a_true_result(name):
    for seed in range(1000, 1015):
        request = random_request(seed)
        request |= {"start": random_start(request, seed)}
        assert_never_lies(request, solve(request, name, STEPS[name] // 10))


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("min_conflicts", {"initial": "random", "walk_probability": 0.1, "restart_after": 500}),
        *[("greedy_descent", {"select": select, "restart_after": 2000}) for select in SELECTS],
        ("greedy_descent", {"initial": "random", "population": 4}),
        ("annealing", {"start_temperature": 2, "end_temperature": 0.1, "cooling": "linear"}),
        ("tabu", {"tenure": 5, "aspiration": False}),
        ("beam", {"width": 3}),
        ("beam", {"stochastic": True}),
        *[("genetic", {"crossover": crossover}) for crossover in ("uniform", "one_point", "two_point")],
        ("genetic", {"repair_steps": 0, "mutation": 0.2, "population": 50}),
    ],
)
def test_every_setting_solves_8_queens(name, settings):
    result = solve(problems.queens(8), name, 200_000, **settings)
    assert (result["outcome"], result["stop_reason"]) == ("feasible", "finished")


@pytest.mark.parametrize("name", NAMES)
def test_a_seed_gives_one_result_and_another_seed_another(name):
    results = [solve(problems.timetable() | {"seed": seed}, name, STEPS[name] // 10) for seed in (1, 1, 2)]
    first, again, other = [(result["solution"], result.get("closest"), result["stats"]["moves"]) for result in results]
    assert first == again != other


@pytest.mark.parametrize("name", NAMES)
def test_3_queens_gives_the_closest_with_one_violation(name):
    result = solve(problems.queens(3), name)
    assert (result["outcome"], result["stop_reason"], result["solution"]) == ("unknown", "step_limit", None)
    assert len(result["closest"]["row"]) == 3
    assert len(result["violations"]) == 1
    assert result["stats"]["steps"] == STEPS[name]


@pytest.mark.parametrize("name", NAMES)
def test_all_4_solutions_of_6_queens_are_found_when_asked_for(name):
    result = solve(problems.queens(6) | {"solutions": 4}, name, 100_000)
    assert sorted(solution["row"][0] for solution in result["solutions"]) == [1, 2, 3, 4]


@pytest.mark.parametrize("name", NAMES)
def test_the_3_best_are_found(name):
    request = {"variables": {"x": [1, 2, 3], "y": [0, 10]}, "objective": {"minimize": "x + y"}, "solutions": 3}
    assert solve(request, name)["solutions"] == [{"x": x, "y": 0} for x in (1, 2, 3)]


@pytest.mark.parametrize("name", NAMES)
def test_pins_stay(name):
    result = solve(problems.queens(8) | {"pin": {"row": [3, None, None, None, 0, None, None, None]}}, name, 100_000)
    assert result["solution"]["row"][::4] == [3, 0]


@pytest.mark.parametrize("name", NAMES)
def test_search_begins_at_the_start(name):
    start = {"row": [0, 1, 2, 3, 4, 5]}
    settings = {"beam": {"width": 1}, "genetic": {"population": 2}}.get(name, {})
    result = solve(problems.queens(6, "row[0] != row[1] - 1") | {"start": start}, name, 0, **settings)
    assert name == "genetic" or result["closest"] == start


@pytest.mark.parametrize("name", NAMES)
def test_reals_are_refused_for_penalty(name):
    with pytest.raises(ProblemError, match='"penalty"'):
        solve({"variables": {"x": {"type": "real", "min": 0}}, "objective": {"minimize": "x"}}, name)


def test_restarts_are_counted():
    assert solve(problems.queens(3), "min_conflicts", 1000, restart_after=100)["stats"]["restarts"] == 9
    assert solve(problems.queens(3), "greedy_descent", 1000, restart_after=100, population=2)["stats"]["restarts"] >= 8


@pytest.mark.parametrize(
    "rules",
    [
        [],
        [{"for": "i in range(0, n, 50)", "expr": "row[i] % 2 == 0"}],
        [{"for": "i in range(100)", "expr": "row[i] < 400"}],
        [{"for": "i in range(100)", "expr": "row[i] + 100 < row[n - 1 - i]"}],
    ],
)
def test_20000_queens_take_few_steps(rules):
    assert solve(problems.queens(20_000, *rules), "min_conflicts", 1500)["outcome"] == "feasible"


def test_tabu_finds_a_planted_colouring():
    assert solve(problems.planted_colouring(100, 5, 900), "tabu", 100_000)["outcome"] == "feasible"


def test_an_equation_over_a_wide_range_is_hit_exactly():
    variables = {name: {"min": 0, "max": 10**12} for name in "xy"}
    result = solve(
        {"variables": variables, "constraints": ["2 * x + 2 * y == 123456789012", "x > 3 * y"]}, "min_conflicts"
    )
    assert result["solution"]["x"] + result["solution"]["y"] == 61728394506


@pytest.mark.parametrize("as_booleans", [False, True])
def test_annealing_covers_a_roster_exactly_in_either_wording(as_booleans):
    assert solve(problems.roster(days=28, as_booleans=as_booleans), "annealing", 300_000)["objective"] == 0


@pytest.mark.parametrize("scale", [1, 10**6])
def test_annealing_reaches_the_proved_optimum_of_a_job_shop(scale):
    optimum = solve_json(problems.job_shop() | {"solver": "backtracking"})
    assert optimum["outcome"] == "optimal"
    assert solve(problems.job_shop(scale=scale), "annealing", 100_000)["objective"] == scale * optimum["objective"]


def test_annealing_puts_a_higher_priority_before_any_lower_cost():
    rules = [
        {"cost": "abs(sum(x) - 50)", "weight": 1, "priority": 1},
        {"cost": "sum(v * v for v in x)", "weight": 1000},
    ]
    result = solve(
        {"variables": {"x": {"shape": [10], "min": 0, "max": 9}}, "constraints": rules}, "annealing", 200_000
    )
    assert result["solution"] == {"x": [5] * 10}


def test_threads_add_their_steps_and_leave_no_process():
    request = problems.job_shop() | {"threads": 3}
    children = f"/proc/{os.getpid()}/task/{os.getpid()}/children"
    before = Path(children).read_text() if Path(children).exists() else None
    result = solve(request, "annealing", 5000)
    assert result["stats"]["steps"] == 15_000
    assert score(request, result["solution"]).objective == result["objective"]
    assert before is None or Path(children).read_text() == before


@pytest.mark.parametrize("name", NAMES)
def test_a_cancel_stops_every_thread(name):
    began = time.monotonic()
    request = problems.queens(3) | {"solver": name, "threads": 2, "time_limit": 600, "preprocess": "none"}
    result = solve_json(request, cancelled=lambda: time.monotonic() > began + 0.1)
    assert result["stop_reason"] == "cancelled"


def test_the_manual_has_a_working_example_and_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "local-search.md").read_text()
    assert solve_json(json.loads(manual.split("```")[1].removeprefix("json")))["outcome"] == "feasible"
    names = {setting.name for solver in SOLVERS for setting in describe_settings(solver.settings)}
    assert {name for name in names if f"`{name}`" not in manual} == set()
