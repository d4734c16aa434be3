"""Alternatives differ as asked, and each is the best that differs so from those before it."""

import json
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random

import pytest

from schemas.templates.catalog import TEMPLATES
from solver import ProblemError
from tests.solving import check_json, solve_json
from tests.templates.roster.wards import request, shift

EXAMPLES = [json.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parents[1].glob("examples/*.json"))]


@pytest.mark.parametrize("seed", range(12))
def test_each_is_the_brute_force_optimum_among_those_far_enough_from_the_ones_before(seed):
    random = Random(seed)
    costs = [random.sample(range(100), 3) for _ in range(5)]
    sense = random.choice(["minimize", "maximize"])
    document = {
        "data": {"cost": costs},
        "variables": {"x": {"shape": [5], "min": 0, "max": 2}},
        "constraints": ["x[0] != x[1]"],
        "objective": {sense: "sum(cost[i][x[i]] for i in range(5))"},
        "alternatives": {"count": 3, "differ": random.choice([0.2, 0.5, 0.6])},
    }
    result = solve_json(document)
    left = [each for each in product(range(3), repeat=5) if each[0] != each[1]]
    for plan in result["alternatives"]:
        totals = [sum(costs[i][value] for i, value in enumerate(each)) for each in left]
        assert plan["objective"] == (min if sense == "minimize" else max)(totals)
        assert tuple(plan["solution"]["x"]) in left
        far = document["alternatives"]["differ"] * 5
        left = [each for each in left if sum(a != b for a, b in zip(each, plan["solution"]["x"], strict=True)) >= far]
    assert len(result["alternatives"]) == 3
    assert (result["outcome"], result["solution"]) == ("optimal", result["alternatives"][0]["solution"])


def test_it_says_when_no_further_plan_differs_enough():
    result = solve_json({"variables": {"x": [1, 2]}, "alternatives": {"count": 3, "differ": 1}})
    assert sorted(each["solution"]["x"] for each in result["alternatives"]) == [1, 2]
    assert [each["detail"][:24] for each in result["warnings"]] == ["there is no further plan"]


def test_an_infeasible_problem_has_none_and_keeps_its_conflict():
    result = solve_json({"variables": {"x": [1, 2]}, "constraints": ["x > 2"], "alternatives": {}})
    assert (result["outcome"], result["alternatives"], len(result["conflict"])) == ("infeasible", [], 1)


def test_rosters_differ_in_their_rows_and_not_in_the_pairs_that_nobody_works():
    shifts = [shift(f"s{day}", day) for day in range(1, 5)]
    result = solve_json(
        request(shifts, {"rule": "cover"}, people=["a", "b", "c"]) | {"alternatives": {"count": 4, "differ": 1}}
    )
    worked = [{(row["shift"], row["person"]) for row in each["rows"]} for each in result["alternatives"]]
    assert [len(each) for each in worked] == [4, 4, 4]
    assert not any(one & other for one, other in combinations(worked, 2))


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_gives_rows_that_differ_as_asked(template):
    example = min((each for each in EXAMPLES if each.get("template") == template), key=lambda each: len(str(each)))
    result = solve_json(example | {"alternatives": {"count": 2, "differ": 0.3}, "gap": 1e9, "time_limit": 60})
    assert len(result["alternatives"]) == 2
    for one, other in permutations(result["alternatives"]):
        assert sum(row not in other["rows"] for row in one["rows"]) >= 0.3 * len(one["rows"])
        assert check_json(example, one["solution"])["objective"] == one["objective"]


@pytest.mark.parametrize("keys", [{"solutions": 2}, {"solver": "ac3"}, {"variables": {"x": {"type": "real"}}}])
def test_what_cannot_be_honoured_is_refused(keys):
    with pytest.raises(ProblemError) as caught:
        solve_json({"variables": {"x": [1, 2]}, "alternatives": {}} | keys)
    assert [fault.pointer for fault in caught.value.faults] == ["/alternatives"]
