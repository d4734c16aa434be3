"""After any moves and undos, the incremental evaluator says what the checker says."""

import pytest

from solver.check.checker import Checker
from solver.engines.local_search.initial import initialise
from solver.engines.local_search.invariants.building.build import build_invariants
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.catalog import find_specialists
from solver.engines.monitor import Monitor
from solver.errors import ProblemError
from solver.native.budget import Budget
from tests.local_search import problems
from tests.oracle import random_request
from tests.oracle.seeds import seed_batches
from tests.solving import build_json


def start_search(request, seed=0):
    model = build_json(request)
    invariants, groups = build_invariants(model, Budget())
    search = Search(model, invariants, groups, Monitor(model, Budget()), seed)
    search.specialists = find_specialists(search)
    initialise(search, is_greedy=False)
    return search


def checked(search):
    checker = Checker(search.model)
    is_solution = checker.run(search.state.assignment())
    instances = search.model.instances
    totals = [0] * len(search.model.priorities)
    for instance, level in enumerate(instances.level.to_list()):
        if not instances.is_hard(instance):
            totals[level] += checker.cost_of(instance)
    return is_solution, tuple(totals)


def wander(search, move_count):
    state, random = search.state, search.random
    for _ in range(move_count if search.invariants.searched.size else 0):
        before = state.violation
        for _ in range(1 + random.below(3)):
            for _ in range(1 + random.below(2)):
                variable = search.any_variable()
                state.assign(variable, search.another_value(variable))
            penalty = state.violation_delta()
            if random.below(2):
                state.cost_delta()
        if random.below(2):
            state.undo()
        else:
            state.cost_delta()
            state.commit()
            assert state.violation == pytest.approx(before + penalty, rel=1e-6, abs=1e-6 * before + 1e-6)
        assert (state.violated_count == 0, state.costs()) == checked(search)
    kept = (state.violated_count, state.costs())
    state.recompute(Budget())
    assert (state.violated_count, state.costs()) == kept
    assert (state.violated_count == 0, state.costs()) == checked(search)


@pytest.mark.parametrize("seeds", seed_batches(600, quick=2), ids=str)
def test_totals_equal_the_checkers_on_random_models(seeds):
    for seed in seeds:
        try:
            search = start_search(random_request(seed, size=10**6), seed)
        except ProblemError:
            continue
        wander(search, 40)


WIDE = {"x": {"shape": [6], "min": -(10**12), "max": 10**12}}
SPARSE = {"x": {"shape": [12], "values": [-(10**9), -7, 0, 3, 4, 5000, 10**6, 10**9]}}
FLAGS = {"x": {"shape": [130], "type": "boolean"}}
TIMES = {"x": {"shape": [8], "min": 0, "max": 20}, "y": {"shape": [8], "min": 0, "max": 3}}
MIDDLING = {"x": {"shape": [6], "min": 0, "max": 400}}
TASKS = "for i in range(8) if y[7 - i] > 0"


@pytest.mark.parametrize(
    ("variables", "cost"),
    [
        (SPARSE, "count_distinct(x)"),
        (SPARSE, "count_distinct(x[i] for i in range(11) if x[i + 1] > 0)"),
        (SPARSE, "count(x, 5000) + 2 * all_different(x[:3])"),
        (SPARSE, "max(x) - min(v * 3 for v in x)"),
        (WIDE, "abs(x[0] - x[1]) + x[2] // 1000 + x[3] % 7 + (x[4] <= x[5]) + max(x[0], 5) + min(x[1], -5)"),
        (WIDE, "x[0] // (x[1] % 5 + 1) + (x[2] if x[3] > 0 else x[4])"),
        (FLAGS, "sum(n * n for n in runs(x))"),
        (FLAGS, "sum(n * n for n in runs(x[:120], edges=False)) + sum(n * n for n in runs(x[:60]))"),
        (FLAGS, "gaps([x[i] and x[i + 1] and x[i + 2] and x[i + 3] for i in range(125)])"),
        (TIMES, f"no_overlap((x[i], y[i]) {TASKS})"),
        (TIMES, f"cumulative(((x[i], y[i] + 2, y[(i + 1) % 8]) {TASKS}), 3)"),
        (TIMES, f"cumulative(((x[i] * 10000, y[i] * 20000, 2) {TASKS}), y[0] + 2)"),
        (
            TIMES,
            "(x[0], x[1], y[0]) in [(a, b, (a + b) % 3) for a in range(21) for b in range(21)]",
        ),
        (TIMES, "count_distinct(x[i] // 3 for i in range(8) if x[i] % 2 == 0)"),
        (MIDDLING, "[i * i % 17 for i in range(900)][x[0] + x[1]] + [i % 5 for i in range(900)][2 * x[2]]"),
    ],
)
def test_totals_equal_the_checkers_past_the_small_cases(variables, cost):
    wander(start_search({"variables": variables, "constraints": [{"cost": cost}]}), 300)


@pytest.mark.parametrize(
    "request_",
    [
        problems.timetable(),
        problems.roster(),
        problems.roster(as_booleans=True),
        problems.job_shop(),
        problems.queens(4),
    ],
    ids=["timetable", "roster", "boolean roster", "job shop", "queens"],
)
def test_totals_equal_the_checkers_on_real_kinds_of_model(request_):
    wander(start_search(request_), 300)


def test_a_move_costs_the_same_in_a_model_100_times_the_size():
    work = []
    for n in (100, 10_000):
        search = start_search(problems.queens(n))
        before = search.state.work
        search.state.assign(5, search.another_value(5))
        search.state.violation_delta()
        work.append(search.state.work - before)
    assert work == [4, 4]


def test_a_variable_that_an_equation_defines_is_not_searched():
    variables = {
        "x": {"shape": [3], "min": 0, "max": 9},
        "total": {"min": 0, "max": 20},
        "twice": {"min": 0, "max": 99},
    }
    search = start_search({"variables": variables, "constraints": ["total == sum(x)", "twice == 2 * total"]})
    assert search.invariants.searched.to_list() == [0, 1, 2]
    wander(search, 100)


def test_exactly_one_of_many_booleans_is_one_variable():
    variables = {"x": {"shape": [4, 5], "type": "boolean"}}
    search = start_search(
        {"variables": variables, "constraints": [{"for": "row in range(4)", "expr": "sum(x[row]) == 1"}]}
    )
    assert [search.domains.size(variable) for variable in search.invariants.searched.to_list()] == [5, 5, 5, 5]
    assert search.invariants.constraints.size == 0
