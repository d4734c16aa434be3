"""Re-planning at midday, and moving a visit by hand."""

from random import Random

import pytest

import arcwise
from tests.solving import solve_json
from tests.templates.routes.fleets import annealed, column, messages, road
from tests.templates.routes.random_records import random_data
from tests.templates.routes.scorer import Scorer

A, B, C = ({"id": id_, "place": place, "duration": 10, "load": 4} for place, id_ in enumerate("abc", 1))


def plan(**starts):
    return {
        "vehicle": dict.fromkeys(starts, "van"),
        "position": {visit: position for position, visit in enumerate(starts, 1)},
        "start": starts,
    }


@pytest.mark.parametrize("solver", ["auto", "backtracking"])
def test_an_idle_vehicle_sets_out_for_a_new_visit_only_now(solver):
    result = solve_json(road([A, C]) | {"start": plan(a=10), "now": 50, "solver": solver})
    assert (result["outcome"], column(result, "start")) == ("optimal", {"a": 10, "c": 70})


def test_a_vehicle_that_is_on_its_way_arrives_as_planned():
    result = annealed(road([A, C | {"windows": [0, 40]}]) | {"start": plan(a=10, c=40), "now": 35})
    assert column(result, "start") == {"a": 10, "c": 40}


def test_a_vehicle_whose_hours_end_now_hands_over_what_has_not_begun():
    request = road([A, B, C], [{"hours": [0, 35]}, {}]) | {"start": plan(a=10, b=30, c=50), "now": 35}
    result = annealed(request)
    assert (column(result, "vehicle"), column(result, "start")["c"]) == ({"a": "van", "b": "van", "c": "truck"}, 65)
    assert messages(result) == ["van is back 25 after its hours"]


def test_what_the_past_broke_is_reported_and_grows_no_worse():
    request = road([A | {"windows": [0, 5]}, B, C], [{"capacity": 7}]) | {"start": plan(a=10, b=25, c=50), "now": 26}
    result = annealed(request)
    assert (result["outcome"], column(result, "vehicle")["c"]) == ("feasible", None)
    assert sorted(each["constraint"] for each in result["violations"] if each.get("past")) == [
        "capacity",
        "travel",
        "windows",
    ]


def test_a_delivery_that_can_no_longer_be_made_is_left_out_after_its_pickup():
    delivery = B | {"load": -4, "same_vehicle_as": "a", "windows": [0, 40]}
    result = annealed(road([A, delivery]) | {"start": plan(a=10), "now": 60})
    assert column(result, "reason") == {"a": None, "b": "Its last window is over."}


def test_the_past_closes_up_when_one_of_its_visits_is_taken_out():
    result = annealed(road([B, C]) | {"start": plan(a=10, b=30, c=50), "now": 35})
    assert column(result, "position") == {"b": 1, "c": 2}


def test_a_change_cost_keeps_the_promised_times():
    request = road([A, B, C]) | {"start": plan(a=17, c=95), "change_cost": {"vehicle": 100, "start": 100}}
    starts = column(annealed(request), "start")
    assert (starts["a"], starts["c"], starts["b"] is not None) == (17, 95, True)


def test_a_plan_that_stays_disturbs_nobody():
    request = road([A, B], [{}, {}]) | {"start": plan(a=10, b=30), "change_cost": {"per_person": 5}}
    assert annealed(request, 20)["costs"]["people disturbed"] == 0


def test_a_pinned_position_is_filled_up_to():
    result = annealed(road([A, B, C], [{}, {}]) | {"pin": {"vehicle": {"c": "truck"}, "position": {"c": 3}}})
    assert (set(column(result, "vehicle").values()), column(result, "position")["c"]) == ({"truck"}, 3)


def test_a_visits_candidates_are_its_vehicles_with_ready_edits():
    request = road([A, B, C], [{"capacity": 12, "end": None}, {"start": 3, "capacity": 1}])
    solution = {
        family: values | {"b": None if family == "vehicle" else 0} for family, values in plan(a=10, c=40).items()
    }
    candidates = arcwise.check(request | {"solution": solution, "candidates": {"visit": "b"}})["candidates"]
    assert [(each["vehicle"], each["feasible"], each["delta"]) for each in candidates] == [
        ("van", True, 0),
        (None, True, 0),
        ("truck", False, 20),
    ]
    assert candidates[0]["set"] == {"vehicle": {"b": "van"}, "position": {"b": 2, "c": 3}, "start": {"b": 30, "c": 50}}


def test_suggestions_rank_a_visits_starts():
    request = road([A | {"windows": [12, 14]}], [{"hours": [0, 40]}]) | {"solution": plan(a=10)}
    suggestions = arcwise.check(request | {"suggest": {"variable": ["start", "a"]}})["suggestions"]
    assert sorted(each["value"] for each in suggestions if each["feasible"]) == [12, 13, 14]


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 100))])
def test_a_replan_with_new_visits_keeps_the_past_and_every_rule(seed):
    data = random_data(Random(seed), 16, 120)
    data["rules"] = [rule for rule in data["rules"] if rule["rule"] != "served"]
    before = annealed({"template": "routes", "data": data | {"visits": data["visits"][:12], "rules": []}}, 100)
    now = Random(seed).randint(10, 100)
    after = annealed({"template": "routes", "data": data, "start": before["solution"], "now": now}, 200)
    begun = [row for row in before["rows"] if row["vehicle"] and row["start"] < now]
    kept = [row for row in after["rows"] if row["vehicle"] and row["start"] < now]
    assert [[row[key] for key in ("visit", "vehicle", "position", "start")] for row in kept] == [
        [row[key] for key in ("visit", "vehicle", "position", "start")] for row in begun
    ]
    excused = {each["constraint"] for each in after["violations"] if each.get("past")}
    assert after["outcome"] in ("feasible", "optimal")
    assert Scorer(data).score(after["solution"]).broken <= excused | {"same_vehicle_as"}
