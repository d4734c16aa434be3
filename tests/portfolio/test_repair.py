"""The search for the fewest changes to a start that is no solution."""

from random import Random

import pytest

from benchmarks.templates.timetable_schools import Shape, school
from schemas.request import load_submission
from solver import Limits
from solver.engines.local_search.repair.search import repair
from solver.engines.monitor import Monitor
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from solver.portfolio import traits
from tests.solving import solve_json


def colouring(seed):
    """Seven regions with wishes, some of which reward, from a start that breaks some borders."""
    random = Random(seed)
    borders = [[a, b] for a in range(7) for b in range(a) if random.random() < 0.45]
    return {
        "data": {"borders": borders},
        "variables": {"x": {"shape": [7], "min": 0, "max": 2}},
        "constraints": [
            {"for": "a, b in borders", "expr": "x[a] != x[b]"},
            {"cost": "x[0] + x[1]", "weight": random.choice([1, 7]), "priority": random.randint(0, 2)},
            {"cost": "x[2] - 2 * x[3]", "weight": random.choice([1, 7]), "priority": random.randint(0, 1)},
        ],
        "start": {"x": [random.randrange(3) for _ in range(7)]},
        "change_cost": 3,
        "change_priority": random.randint(0, 1),
    }


def assert_ends_as_trying_everything_does(monkeypatch, seeds):
    monkeypatch.setattr(traits, "_SMALLEST_REPAIR", 0)
    outcomes = set()
    for seed in seeds:
        found, expected = (solve_json(colouring(seed) | {"solver": name}) for name in ("auto", "generate_and_test"))
        keys = ("outcome", "objective", "levels", "bound")
        assert ([found.get(key) for key in keys], found["warnings"]) == ([expected.get(key) for key in keys], []), seed
        outcomes.add(found["outcome"])
    assert outcomes == {"optimal", "infeasible"}


def test_bounds_and_proofs_without_the_wishes_hold_with_them(monkeypatch):
    assert_ends_as_trying_everything_does(monkeypatch, range(6))


@pytest.mark.slow
def test_the_same_on_many_more_problems(monkeypatch):
    assert_ends_as_trying_everything_does(monkeypatch, range(6, 120))


def test_chains_find_as_few_changes_as_cp_sat_proves():
    data, planted = school(Shape(classes=3, teachers=7, fill=0.9, rooms="none"), seed=2)
    lesson = data["lessons"][0]
    [teacher] = (each for each in data["teachers"] if each["id"] == lesson["teachers"][0])
    teacher["unavailable"] += [planted["time"][lesson["id"]]["1"]]
    request = {"template": "timetable", "data": data, "start": planted, "change_cost": 1}
    fewest = solve_json(request | {"solver": "cp_sat"})
    assert (fewest["outcome"], fewest["objective"] > 1) == ("optimal", True)

    model = Expansion(load_submission(request, 60).request, Limits(), Budget()).model
    monitor = Monitor(model, Budget(20))
    monitor.bound = (fewest["objective"],)
    repair(model, 0, 1, monitor)
    assert monitor.best_cost() == (fewest["objective"],)
