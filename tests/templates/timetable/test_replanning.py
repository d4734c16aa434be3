"""Conflicts, checks, pins and repairs speak in the records' ids."""

import pytest

from tests.solving import check_json, solve_json
from tests.templates.timetable.schools import broken_by, conflict_of, lesson, plan, request

WEEK = {"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "periods": 5}
LESSONS = lesson("a", "t", groups=["g"], count=2), lesson("b", "t", groups=["h"])
SMALL = {"days": ["Mon", "Tue"], "periods": 2, "rooms": ["r", "s"], "rules": [{"rule": "spread"}]}
PLAN = plan(a="Mon:1@r Tue:1@r", b="Mon:2@s")
STAY = {"start": PLAN, "change_cost": 1}


def thirty(**keys):
    return [{"id": f"l{number}", "count": 5, **keys} for number in range(6)]


@pytest.mark.parametrize(
    ("document", "name", "at"),
    [
        (request(*thirty(teachers=["t"]), **WEEK), "too many lessons", {"teacher": "t"}),
        (request(*thirty(groups=["g"]), **WEEK), "too many lessons", {"group": "g", "pupil": "g"}),
        (request(*thirty(), **WEEK, rooms=["r"]), "too many lessons", {"rooms": ["r"]}),
        (
            request(*thirty(needs=["lab"]), **WEEK, rooms=["r", {"id": "s", "tags": ["lab"]}]),
            "too many lessons",
            {"rooms": ["s"]},
        ),
        (
            request(
                *thirty(teachers=["t"]), **WEEK | {"periods": 6}, rules=[{"rule": "load", "teachers": "all", "max": 5}]
            ),
            "load",
            {"teacher": "t"},
        ),
        (
            request(
                *thirty(teachers=["t"]), days=range(6), periods=5, rules=[{"rule": "days", "teachers": "all", "max": 5}]
            ),
            "days",
            {"teacher": "t"},
        ),
    ],
)
def test_30_lessons_in_25_periods_are_a_conflict_without_a_search(document, name, at):
    result = solve_json(document | {"solver": {"name": "annealing", "max_steps": 1}})
    assert result["outcome"] == "infeasible"
    assert [(each["constraint"], each["at"]) for each in result["conflict"]] == [
        (name, at | {"needed": 30, "available": 25})
    ]


@pytest.mark.parametrize(
    ("document", "name", "at"),
    [
        (request(lesson("a", count=6), **WEEK, rules=[{"rule": "spread"}]), "spread", {"lesson": "a", "available": 5}),
        (request(lesson("a", "t", count=11, length=2), **WEEK), "too many lessons", {"teacher": "t", "available": 10}),
        (request(lesson("a", size=9), rooms=[{"id": "r", "capacity": 8}]), "no fitting room", {"lesson": "a"}),
        (request(lesson("a", length=3), breaks=[1]), "no fitting time", {"lesson": "a", "length": 3}),
    ],
)
def test_other_plain_impossibilities_name_their_cause(document, name, at):
    [(found_name, found_at)] = conflict_of(document)
    assert (found_name, {key: found_at[key] for key in at}) == (name, at)


def test_a_week_that_is_just_full_is_no_conflict():
    assert solve_json(request(*thirty(teachers=["t"])[:5], **WEEK))["solution"] is not None


def test_a_conflict_that_takes_a_search_names_its_rules():
    rules = [{"rule": "together", "name": "band", "lessons": ["a", "b"]}]
    conflict = conflict_of(request(lesson("a", "t"), lesson("b", "t"), rules=rules))
    assert ("band", {"lesson": "a", "other_lesson": "b", "meeting": 1}) in conflict
    assert ("clash", {"teacher": "t"}) in conflict


def test_a_check_names_who_clashes_and_who_is_away():
    document = request(*LESSONS, **SMALL, teachers=[{"id": "t", "unavailable": ["Tue:1"]}])
    broken = broken_by(document, plan(a="Mon:1@r Tue:1@r", b="Mon:1@s"))
    assert [(each["constraint"], each["pointer"], each["at"]) for each in broken] == [
        ("unavailable", "/data/teachers", {"teacher": "t", "lesson": "a", "meeting": 2}),
        ("clash", "/data/rules", {"teacher": "t"}),
    ]
    assert [(item["lesson"], item["meeting"]) for item in broken[1]["items"]] == [("a", 1), ("b", 1)]


def test_suggestions_tell_where_a_meeting_can_go():
    verdict = check_json(request(*LESSONS, **SMALL), PLAN, {"variable": ["time", "b", "1"]})
    assert {each["value"] for each in verdict["suggestions"] if each["feasible"]} == {"Mon:2", "Tue:2"}


def test_a_pin_holds_and_the_rest_makes_way():
    result = solve_json(request(*LESSONS, **SMALL) | STAY | {"pin": {"time": {"b": {"1": "Tue:1"}}}})
    assert result["solution"] == plan(a="Mon:1@r Tue:2@r", b="Tue:1@s")


def test_pins_that_clash_are_in_the_conflict():
    result = solve_json(request(*LESSONS, **SMALL) | {"pin": {"time": {"a": {"1": "Mon:1"}, "b": {"1": "Mon:1"}}}})
    assert sorted(each["constraint"] for each in result["conflict"]) == ["clash", "pin", "pin"]


@pytest.mark.parametrize(
    ("edit", "changes"),
    [
        ({"teachers": [{"id": "t", "unavailable": ["Tue:1"]}]}, [(["time", "a", 2], "Tue:2")]),
        ({"rooms": ["r", {"id": "s", "unavailable": ["Mon", "Tue"]}]}, [(["room", "b", 1], "r")]),
        ({"lessons": [lesson("new", "t"), *LESSONS[::-1]]}, []),
        ({"lessons": [LESSONS[0] | {"count": 1}]}, []),
        ({"days": ["Sun", "Mon", "Tue"], "periods": 3}, []),
    ],
)
def test_an_old_plan_fits_edited_records_and_moves_least(edit, changes):
    document = request(*LESSONS, **SMALL)
    result = solve_json(document | {"data": document["data"] | edit} | STAY)
    assert (result["outcome"], [(each["variable"], each["to"]) for each in result["changes"]]) == ("optimal", changes)


def test_a_waiver_lifts_one_absence():
    document = request(lesson("a", "t"), periods=1, teachers=[{"id": "t", "unavailable": ["Mon"]}])
    assert conflict_of(document)
    waiver = {"constraint": "unavailable", "at": {"teacher": "t", "lesson": "a"}}
    assert solve_json(document | {"waive": [waiver]})["solution"] == plan(a="Mon:1")


def test_the_users_constraints_read_a_times_day_and_period():
    constraints = ['time["b", 1].day == "Tue" and time["b", 1].period == 2']
    result = solve_json(request(*LESSONS, **SMALL) | STAY | {"constraints": constraints})
    assert result["solution"] == plan(a="Mon:1@r Tue:1@r", b="Tue:2@s")
