"""`is_open`, `pause` and `changeovers` have their written meaning in each engine, as conditions and as values."""

from itertools import product
from random import Random

import pytest

from solver import ProblemError
from tests.solving import solve_json

CALENDARS = [[[5, 7], [1, 3], [9, 14]], [[0, 2], [2, 4], [8, 9]]]
SETUPS = {"a": {"a": 0, "b": 2}, "b": {"a": 1, "b": 1}}


def is_open(calendar, start, duration):
    return all(any(a <= time < b for a, b in calendar) for time in range(start, start + duration))


def pause(calendar, start, work):
    """Closed time counts only once the work has met an opening, and while another lies ahead."""
    time, has_opened = start, False
    for _ in range(work):
        while has_opened and not is_open(calendar, time, 1) and time < max(calendar)[0]:
            time += 1
        has_opened, time = has_opened or is_open(calendar, time, 1), time + 1
    return time - start - max(work, 0)


def has_setups(tasks):
    before = None
    for start, duration, kind, setup, setup_start in sorted(tasks, key=lambda task: task[0]):
        if setup != (SETUPS[before[0]][kind] if before and duration else 0):
            return False
        if setup_start < before[1] if setup else setup_start != start:
            return False
        before = (kind, start + duration) if duration else before
    return True


def solutions(solver, variables, constraint, **data):
    request = {"data": data, "variables": variables, "constraints": [constraint], "solutions": "all", "keep": 10_000}
    return {tuple(map(str, each.values())) for each in solve_json(request | {"solver": solver})["solutions"]}


@pytest.mark.parametrize("solver", ["backtracking", "cp_sat"])
def test_calendars_agree_with_counting_each_moment(solver):
    variables = {
        "c": [0, 1],
        "s": {"min": -1, "max": 15},
        "d": [0, 1, 3, 6],
        "p": {"min": 0, "max": 9},
        "o": [False, True],
    }
    found = solutions(solver, variables, "p == pause(hours[c], s, d) and o == is_open(hours[c], s, d)", hours=CALENDARS)
    cases = product((0, 1), range(-1, 16), (0, 1, 3, 6))
    expected = [(c, s, d, pause(CALENDARS[c], s, d), is_open(CALENDARS[c], s, d)) for c, s, d in cases]
    assert found == {tuple(map(str, each)) for each in expected}


@pytest.mark.parametrize("solver", ["backtracking", "cp_sat"])
@pytest.mark.parametrize("holds", [True, False])
def test_changeovers_agree_with_their_definition(solver, holds):
    domains = {
        "s": [0, 2, 3],
        "d": [0, 1],
        "k": ["a", "b"],
        "x": [0, 1, 2],
        "y": [0, 2],
        "z": [1, 2],
        "at": [2, 3],
        "on": [False, True],
    }
    call = "changeovers([(s, d, k, x, y), (3, 1, 'b', z, at)] + [(1, 1, 'a', 0, 1) for _ in [0] if on], setups)"
    expected = {
        tuple(map(str, (s, d, k, x, y, z, at, on)))
        for s, d, k, x, y, z, at, on in product(*domains.values())
        if has_setups([(s, d, k, x, y), (3, 1, "b", z, at)] + [(1, 1, "a", 0, 1)] * on) == holds
    }
    assert solutions(solver, domains, f"{'' if holds else 'not '}{call}", setups=SETUPS) == expected


def test_schedule_generation_follows_a_duration_that_depends_on_the_start():
    """Work takes twice as long from time 1,000 on. The first list alone gives a plan without gaps."""
    random = Random(0)
    work = [random.randint(20, 90) for _ in range(40)]
    request = {
        "data": {"work": work},
        "variables": {"start": {"shape": [40], "min": 0, "max": 10_000}},
        "define": {"takes": {"for": "i in range(40)", "expr": "work[i] * (2 if start[i] >= 1000 else 1)"}},
        "constraints": ["no_overlap((start[i], takes[i]) for i in range(40))"],
        "objective": {"minimize": "max(start[i] + takes[i] for i in range(40))"},
        "solver": {"name": "annealing", "max_steps": 1},
    }
    result = solve_json(request)
    assert result["objective"] == sum(
        w * (1 + (s >= 1000)) for w, s in zip(work, result["solution"]["start"], strict=True)
    )


def test_on_data_they_give_data_and_a_calendar_must_be_data():
    request = {"data": {"hours": CALENDARS[0]}, "variables": {"x": {"values": "[pause(hours, 2, 4)]"}}}
    assert solve_json(request | {"constraints": ["is_open(hours, 9, 5)"]})["solution"] == {"x": 4}
    with pytest.raises(ProblemError, match="a calendar must be data"):
        solve_json({"variables": {"x": [1, 2]}, "constraints": ["is_open([[0, x]], 1)"]})
