from random import Random

import pytest

from tests.oracle import every_assignment, random_changeovers, random_round
from tests.solving import check_json, solve_json

ROUND = {
    "variables": {"after": {"shape": [6], "min": 0, "max": 5}},
    "constraints": ["circuit(after[i] for i in range(6))"],
}
PAINT = {
    "data": {
        "paints": ["black", "white", "grey", "rinse"],
        "times": {
            "black": {"white": 9, "grey": 9, "rinse": 1},
            "white": {"black": 9, "grey": 0, "rinse": 1},
            "grey": {"black": 9, "white": 9, "rinse": 1},
            "rinse": {"black": 1, "white": 1, "grey": 1},
        },
    },
    "variables": {"start": {"for": "p in paints", "min": 0, "max": 40}},
    "constraints": [{"name": "booth", "expr": "no_overlap(((start[p], 2, p) for p in paints), setup=times)"}],
}


def named(entries):
    return [value for entry in entries for item in entry.get("items", []) for value in item.values()]


@pytest.mark.parametrize(
    ("after", "stops"),
    [
        ([1, 2, 0, 5, 4, 3], [3, 5]),
        ([1, 2, 3, 1, 4, 5], [0, 3]),
        ([2, None, 0, 4, None, None], [0, 2]),
        ([2, None, 0, None, None, None], []),
    ],
)
def test_a_broken_round_names_the_stops_at_fault(after, stops):
    assert named(check_json(ROUND, {"after": after})["violations"]) == stops


@pytest.mark.parametrize(
    ("start", "paints"),
    [
        ({"white": 6, "black": 0, "grey": 8, "rinse": 30}, ["black", "white"]),
        ({"white": 6, "black": 0, "grey": 7, "rinse": 30}, ["white", "grey", "black"]),
        ({"white": 6, "black": 0, "grey": 8, "rinse": 3}, []),
        ({"white": 6, "black": 0}, []),
        ({"white": 5, "black": 0}, ["black", "white"]),
    ],
)
def test_a_violation_names_the_neighbours_that_nothing_can_give_room(start, paints):
    assert named(check_json(PAINT, {"start": start})["violations"]) == paints


@pytest.mark.parametrize(
    ("pins", "paints"),
    [
        ({"black": 0, "white": 1}, ["black", "white"]),
        ({"black": 0, "white": 5}, ["black", "white"]),
        ({"black": 0, "white": 6, "rinse": 30}, ["black", "white", "rinse"]),
    ],
)
def test_a_conflict_keeps_the_task_that_might_have_shortened_the_setup(pins, paints):
    result = solve_json(PAINT | {"pin": {"start": pins}, "solver": "backtracking"})
    assert (named(result["conflict"]), result["conflict_minimal"]) == (paints, True)


def test_stops_with_too_few_successors_between_them_are_the_conflict():
    variables = {"after": {"for": "i in range(6)", "min": 0, "max": "1 if i > 2 else 5"}}
    result = solve_json(ROUND | {"variables": variables, "solver": "backtracking"})
    assert named(result["conflict"]) == [3, 4, 5]


@pytest.mark.parametrize(("generate", "family"), [(random_round, "after"), (random_changeovers, "start")])
def test_a_partial_check_reports_only_what_every_completion_breaks(generate, family):
    reported = 0
    for seed in range(40):
        rng, request = Random(seed), generate(seed, size=100)
        assignments = every_assignment(request)
        for whole in rng.sample(assignments, min(4, len(assignments))):
            if isinstance(members := whole.solution[family], dict):
                given = dict(rng.sample(list(members.items()), len(members) - 1))
                broken = {
                    each["pointer"] for each in check_json(request, {family: given})["violations"] if each["hard"]
                }
                completions = [each for each in assignments if given.items() <= each.solution[family].items()]
                if "/constraints/0" in broken:
                    reported += 1
                    assert all("/constraints/0" in each.broken for each in completions), (request, given)
    assert reported >= 10
