"""The request that a re-plan makes of its parent's."""

import pytest

from schemas.replan.request import Replan, plan_to_start_from
from solver import ProblemError
from tests.solving import solve_json

SHIFTS = [{"id": f"d{day}", "start": f"2026-10-0{day}T08:00", "end": f"2026-10-0{day}T16:00"} for day in (1, 2)]
WARD = {
    "template": "roster",
    "data": {
        "people": ["ada", {"id": "ben", "tags": ["agency"]}],
        "shifts": SHIFTS,
        "history": [{"person": "ben", "start": "2026-09-30T08:00", "end": "2026-09-30T16:00"}],
        "rules": [
            {"rule": "avoid", "people": ["agency"], "weight": 1},
            {"rule": "shifts", "name": "few", "people": ["ada", "ben"], "max": 1},
        ],
    },
}
PLAN = {"works": {"ada": {"d1": True, "d2": False}, "ben": {"d1": False, "d2": True}}}


def patched(data, patch):
    return Replan({"variables": {}, "data": data}, None, {"patch": patch}).request["data"]


def fault_of(parent, plan, body):
    with pytest.raises(ProblemError) as refusal:
        Replan(parent, plan, body)
    return refusal.value.faults[0].pointer, refusal.value.faults[0].detail


@pytest.mark.parametrize(
    ("data", "patch", "expected"),
    [
        ({"a": {"b": 1, "c": 2}}, {"a": {"b": None, "d": {"e": None}}}, {"a": {"c": 2, "d": {}}}),
        ({"a": [1, 2]}, {"a": [3]}, {"a": [3]}),
        (
            {"a": [{"id": 1, "x": 1}, {"id": 2}]},
            {"a": {"1": {"x": None}, "2": None, "3": {}}},
            {"a": [{"id": 1}, {"id": 3}]},
        ),
        ({"a": ["r", "g"]}, {"a": {"r": None, "b": {}}}, {"a": ["g", "b"]}),
        (
            {"a": [{"id": "x", "b": [{"id": "y"}]}]},
            {"a": {"x": {"b": {"y": {"n": 1}}}}},
            {"a": [{"id": "x", "b": [{"id": "y", "n": 1}]}]},
        ),
    ],
)
def test_a_patch_merges_objects_and_addresses_records_by_id(data, patch, expected):
    assert patched(data, patch) == expected


@pytest.mark.parametrize(
    ("patch", "pointer", "detail"),
    [
        ({"people": {"bem": None}}, "/patch/people/bem", 'There is no "bem" to remove. Did you mean "ben"?'),
        (
            {"people": {"ada": 3}},
            "/patch/people/ada",
            "Must be an object of the keys to change, or null to remove the record.",
        ),
        (
            {"people": {"ada": {"id": "eve"}}},
            "/patch/people/ada/id",
            "An id cannot change. Remove the record, and add another.",
        ),
        ({"people": {"ada": {}, "Ada ": {}}}, "/patch/people/Ada ", 'This is "ada", typed another way. Give it once.'),
        ({"history": {"0": None}}, "/patch/history", "The items of this list have no ids. Give the whole list."),
        ({"shifts": {"d3": {"end": "2026-10-03"}}}, "/patch/shifts/d3/start", 'The key "start" is required.'),
    ],
)
def test_a_faulty_patch_is_refused_at_its_own_place(patch, pointer, detail):
    assert fault_of(WARD, PLAN, {"patch": patch}) == (pointer, detail)


def test_a_removed_person_leaves_the_history_the_rules_the_pins_and_the_waivers():
    parent = WARD | {"pin": {"works": {"ben": {"d2": True}}}, "waive": [{"constraint": "few", "at": {"person": "ben"}}]}
    request = Replan(parent, PLAN, {"patch": {"people": {"BEN": None, "cy": {}}}}).request
    assert (request["data"]["history"], request["data"]["rules"][1]["people"]) == ([], ["ada"])
    assert (request["pin"], request["waive"]) == ({"works": {}}, [])
    assert solve_json(request | {"change_cost": 1})["changes"] == [
        {"variable": ["works", "cy", "d2"], "from": False, "to": True}
    ]


def test_whole_new_data_takes_the_pins_of_what_is_gone_along_too():
    parent = WARD | {"pin": {"works": {"ben": {"d1": False, "d2": True}}}}
    request = Replan(parent, PLAN, {"data": WARD["data"] | {"shifts": SHIFTS[:1]}}).request
    assert (request["pin"], request["start"]["works"]["ada"]) == ({"works": {"ben": {"d1": False}}}, {"d1": True})


def test_rules_are_patched_by_name_and_waivers_follow_their_pointers():
    parent = WARD | {"waive": [{"constraint": "/data/rules/1"}, {"constraint": "avoid"}]}
    patch = {"rules": {"avoid": None, "few": {"max": 2}, "break": {"rule": "rest", "hours": 11}}}
    request = Replan(parent, PLAN, {"patch": patch}).request
    assert [(rule["name"], rule.get("max")) for rule in request["data"]["rules"]] == [("few", 2), ("break", None)]
    assert request["waive"] == [{"constraint": "/data/rules/0"}]


def test_a_list_that_was_left_out_keeps_the_records_that_others_named():
    lessons = [{"id": "art", "teachers": ["t1"]}, {"id": "gym", "teachers": ["t2"]}]
    school = {"template": "timetable", "data": {"days": ["Mon"], "periods": 2, "lessons": lessons}}
    request = Replan(school, None, {"patch": {"teachers": {"t2": {"unavailable": ["Mon:1"]}}}}).request
    assert request["data"]["teachers"] == ["t1", {"id": "t2", "unavailable": ["Mon:1"]}]


def test_a_cancelled_order_takes_its_tasks_along():
    tasks = [{"id": "a", "job": "x", "duration": 1}, {"id": "b", "job": "y", "duration": 1}]
    plan = {"start": {"a": 0, "b": 0}}
    request = Replan({"template": "schedule", "data": {"tasks": tasks}}, plan, {"patch": {"jobs": {"x": None}}}).request
    assert (request["data"]["tasks"], request["start"]) == (tasks[1:], {"start": {"b": 0}})


def test_edits_are_laid_over_the_pins_and_a_null_lifts_one():
    parent = {
        "variables": {"x": {"shape": [3], "min": 0, "max": 5}, "y": [1, 3]},
        "pin": {"x": [1, 2], "y": 1},
    }
    body = {"set": {"x": {"0": None, "2": 4}, "y": 3}, "objective": {"maximize": "x[0]"}}
    result = solve_json(Replan(parent, {"x": [1, 2, 3], "y": 1}, body).request)
    assert (result["solution"], len(result["changes"])) == ({"x": [5, 2, 4], "y": 3}, 3)


def test_any_other_key_replaces_the_parents_and_null_takes_it_away():
    parent = WARD | {"seed": 1, "name": "ward", "change_cost": 1, "change_priority": 1, "search": False}
    assert Replan(parent, PLAN, {"seed": 2, "change_cost": None}).request == WARD | {
        "seed": 2,
        "name": "ward",
        "start": PLAN,
    }


def test_a_replan_that_failed_passes_on_the_plan_that_it_started_from():
    attempt = {"solution": None, "closest": {"x": 2}}
    assert plan_to_start_from({"start": {"x": 1}}, attempt) is None
    assert (
        plan_to_start_from({"start": {"x": 1}, "relax": True}, attempt) == plan_to_start_from({}, attempt) == {"x": 2}
    )
