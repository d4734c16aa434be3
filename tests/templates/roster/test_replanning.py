"""Conflicts, checks and repairs speak in the records' ids."""

from tests.solving import check_json
from tests.templates.roster.wards import (
    at,
    conflict_of,
    daily,
    date_of,
    request,
    shift,
    shifts_of,
    solution_of,
    solved,
    verdict_on,
)

REST = {"rule": "rest", "name": "a night's sleep", "hours": 11}
TURNAROUND = request([shift("late", 0, 14), shift("early", 1, 6)], REST, people="pq")


def test_violations_name_the_people_shifts_and_days():
    document = request(
        [shift("late", 0, 14, needs=["icu"]), shift("early", 1, 6)],
        REST,
        {"rule": "hours", "max": 12, "per": "week"},
        people=["p", {"id": "q", "tags": ["icu"], "unavailable": [[at(1), at(2)]]}],
    )
    broken = verdict_on(document, p=["late", "early"], q=["early"])["violations"]
    assert [(each["constraint"], each["pointer"], each["at"]) for each in broken] == [
        ("max", "/data/shifts", {"shift": "early"}),
        ("needs", "/data/shifts", {"person": "p", "shift": "late"}),
        ("unavailable", "/data/people", {"person": "q", "shift": "early"}),
        ("a night's sleep", "/data/rules/0", {"person": "p", "day": date_of(1), "shifts": ["late", "early"]}),
        ("hours", "/data/rules/1", {"person": "p", "week": date_of(0)}),
    ]


def test_a_pin_holds_and_the_rest_fits_round_it():
    for shift_id, other in (("late", "early"), ("early", "late")):
        assert shifts_of("q", TURNAROUND | {"pin": {"works": {"p": {shift_id: True}}}}) == [other]


def test_pins_that_break_a_rule_are_a_conflict_and_a_waiver_lifts_it():
    pinned = TURNAROUND | {"pin": {"works": {"p": {"late": True, "early": True}}}}
    assert "p has less than 11 hours of rest between shifts on 2026-05-05" in [
        each["message"] for each in conflict_of(pinned)
    ]
    waiver = {"constraint": "a night's sleep", "at": {"person": "p"}}
    assert shifts_of("p", pinned | {"waive": [waiver]}) == ["late", "early"]


def test_suggestions_say_whether_someone_can_take_a_shift():
    plan = solution_of(TURNAROUND, p=["late"], q=[])
    for person, can in (("p", False), ("q", True)):
        verdict = check_json(TURNAROUND, plan, {"variable": ["works", person, "early"]})
        assert [each["feasible"] for each in verdict["suggestions"] if each["value"]] == [can]


def test_an_old_plan_fits_edited_records_and_changes_least():
    old = solution_of(request(daily(4)), p=[0, 1], q=[2], gone=[3])
    people = [{"id": "p", "unavailable": [[date_of(1), date_of(2)]]}, "q"]
    edited = request([*daily(3), shift("new", 2, 12)], people=people)
    result = solved(edited | {"start": old, "change_cost": 1})
    assert [(row["shift"], row["person"]) for row in result["rows"]] == [(0, "p"), (1, "q"), (2, "q"), ("new", "p")]
    assert [(each["variable"], each["to"]) for each in result["changes"]] == [
        (["works", "p", 1], False),
        (["works", "q", 1], True),
    ]


def test_the_users_constraints_read_the_records():
    apart = {"for": "shift in shifts if 'busy' in shift.tags", "expr": "not works['p', shift]"}
    assert shifts_of("p", request([shift("a", 0, tags=["busy"]), shift("b", 1)]) | {"constraints": [apart]}) == ["b"]
