"""Shift types, demand, curves and flexible shifts."""

import pytest

from solver import ProblemError
from tests.solving import check_json, solve_json
from tests.templates.roster.wards import at, date_of, shift, solved, worked

NIGHT = {"id": "night", "start": "19:30", "end": "07:30"}
LUNCH = {"if_over": 6, "minutes": 60, "after": [3, 4]}
PHONES = {"id": "phones", "start": ["08:00", "10:00"], "step": 60, "hours": [2, 8], "breaks": [LUNCH]}
LEAST_HOURS = {"rule": "cost", "weight": 1}


def plan(types, demand, *rules, days=1, people=("p",), **data):
    people = [{"wage": 1} | (each if isinstance(each, dict) else {"id": each}) for each in people]
    records = {"people": people, "shift_types": types, "demand": demand, "rules": list(rules)}
    return {"template": "roster", "data": {"from": date_of(0), "to": date_of(days - 1)} | records | data}


def curve(*least, **keys):
    return {"from": at(0, 8), "step": 60, "min": list(least), **keys}


def times(document):
    return {person: list(row.values()) for person, row in solved(document)["solution"]["works"].items()}


def test_a_date_overrides_its_weekday_and_that_overrides_every_day():
    demand = [{"min": 1}, {"days": "Fri-Sun", "min": 2}, {"days": [date_of(5)], "min": 3}, {"days": "tue", "min": 0}]
    document = plan([NIGHT], [{"type": "night"} | each for each in demand], days=7, shifts=[shift("extra", 1)])
    assert [(each["id"], each["min"]) for each in solved(document)["shifts"]] == [
        ("2026-05-04-night", 1),
        ("extra", 1),
        ("2026-05-06-night", 1),
        ("2026-05-07-night", 1),
        ("2026-05-08-night", 2),
        ("2026-05-09-night", 3),
        ("2026-05-10-night", 2),
    ]


def test_a_night_keeps_its_clock_times_when_the_clocks_go_back():
    dates = {"zone": "Europe/London", "from": "2026-10-24", "to": "2026-10-24"}
    [row] = solved(plan([NIGHT], [{"type": "night"}], **dates))["rows"]
    assert (row["start"], row["end"], row["hours"]) == ("2026-10-24T19:30:00+01:00", "2026-10-25T07:30:00+00:00", 13)


def test_ideal_is_a_wish_that_a_dearer_one_outweighs():
    demand = [{"type": "night", "min": 1, "ideal": 2}]
    assert len(solved(plan([NIGHT], demand, people="pqr"))["rows"]) == 2
    assert solved(plan([NIGHT], demand, LEAST_HOURS, people="pqr"))["costs"] == {"cover": 0, "ideal": 1, "cost": 12}
    assert len(solved(plan([NIGHT], demand, LEAST_HOURS, {"rule": "ideal", "weight": 13}, people="pqr"))["rows"]) == 2


def test_a_curve_sets_a_flexible_shifts_start_length_and_break():
    assert times(plan([PHONES], [curve(0, 1, 1, 1)], LEAST_HOURS)) == {"p": ["09:00-12:00"]}
    document = plan([PHONES], [curve(1, 1, 1, 1, 0, 1, 1)], LEAST_HOURS)
    [row] = solved(document)["rows"]
    assert (row["end"], row["hours"]) == ("2026-05-04T15:00:00+00:00", 6)
    assert row["breaks"] == [["2026-05-04T12:00:00+00:00", "2026-05-04T13:00:00+00:00"]]


def test_nobody_counts_on_a_break_or_without_the_skill():
    people = ["p", {"id": "q", "tags": ["spanish"]}]
    document = plan([PHONES], [curve(*[2] * 7), curve(1, 1, needs=["spanish"])], people=people)
    works = {"p": {"2026-05-04-phones": "08:00-15:00 break 11:00"}, "q": {"2026-05-04-phones": "09:00-11:00"}}
    verdict = check_json(document, {"works": works})
    assert [each["present"] for each in verdict["coverage"]] == [[1, 2, 2, 0, 1, 1, 1], [0, 1]]
    assert verdict["violations"][-1]["message"] == (
        'the demand for "spanish" at 2026-05-04T08:00:00+00:00 is staffed by 0, 1 short of the 1 that it needs'
    )


def test_a_night_in_history_counts_towards_the_next_mornings_curve():
    assert times(plan([PHONES], [curve(1, 1, 1, 1)], LEAST_HOURS, history=[worked(-1, 22, 12)])) == {
        "p": ["10:00-12:00"]
    }


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, "08:00-12:00"),
        ({"people": [{"id": "p", "wage": 1, "unavailable": [[at(0, 0), at(0, 9)]]}]}, "09:00-12:00"),
        ({"history": [worked(-1, 15)], "rules": [LEAST_HOURS, {"rule": "rest", "hours": 11}]}, "10:00-12:00"),
        ({"rules": [LEAST_HOURS, {"rule": "avoid", "during": [at(0, 11), at(0, 12)]}]}, "08:00-11:00"),
        ({"rules": [LEAST_HOURS, {"rule": "want", "during": [at(0, 12), at(0, 13)]}]}, "08:00-13:00"),
        ({"shift_types": [PHONES | {"end": "10:00"}]}, "08:00-10:00"),
    ],
)
def test_rules_see_the_times_that_are_chosen(change, expected):
    document = plan([PHONES], [curve(1, 1, 1, 1)], LEAST_HOURS)
    assert times(document | {"data": document["data"] | change}) == {"p": [expected]}


def test_a_daily_curve_follows_the_wall_clock():
    dates = {"zone": "Europe/Berlin", "from": "2026-03-29", "to": "2026-03-29"}
    [day] = solved(plan([PHONES], [{"from": "01:00", "step": 60, "min": [1, 2, 3]}], **dates))["coverage"]
    assert (day["times"], day["min"]) == (["2026-03-29T01:00:00+01:00", "2026-03-29T03:00:00+02:00"], [1, 3])


def test_rows_with_names_types_and_breaks_are_history_as_they_are():
    people, types = [{"id": "p", "name": "Pat"}], [PHONES | {"name": "Phones"}]
    rows = solved(plan(types, [curve(1, 1, 1, 1, 0, 1, 1)], LEAST_HOURS, people=people))["rows"]
    rules = [{"rule": "work_run", "shifts": ["phones"], "max": 1}]
    tomorrow = {"from": date_of(1), "to": date_of(1), "history": rows}
    assert times(plan(types, [{"type": "phones", "min": 1}], *rules, people=people, **tomorrow)) == {"p": [None]}


@pytest.mark.parametrize(
    ("types", "demand", "pointer", "words"),
    [
        ([NIGHT], [{"type": "nigth"}], "/data/demand/0/type", 'Did you mean "night"?'),
        ([NIGHT], [{"type": "night", "days": "Mo-Fr"}], "/data/demand/0/days", "is not a day"),
        ([NIGHT], [{"type": "night", "days": d} for d in ("Mon-Sun", "Sat")], "/data/demand/1", "for Saturday"),
        ([NIGHT], [{"type": "night", "min": 2, "ideal": 1}], "/data/demand/0/ideal", 'below "min"'),
        ([NIGHT], [{"type": "night", "days": "Sun"}], "/data/demand", "makes no shift"),
        ([NIGHT], [{"min": 1}], "/data/demand/0", 'Needs a "type"'),
        ([NIGHT], [curve(1, 1, ideal=[2])], "/data/demand/0/ideal", "Has 1 step"),
        ([NIGHT], [curve(1) | {"from": at(9)}], "/data/demand/0/from", "but the plan"),
        ([{"id": "t", "start": "08:00"}], [], "/data/shift_types/0", 'Needs "end"'),
        ([PHONES | {"end": "09:00"}], [], "/data/shift_types/0/end", "No shift"),
        ([PHONES | {"breaks": [LUNCH | {"if_over": 1}]}], [], "/data/shift_types/0/breaks", "a shift of 2 hours"),
        ([PHONES | {"step": 1}], [], "/data/shift_types/0", "more than 4,000 choices"),
    ],
)
def test_a_fault_is_refused_at_its_place(types, demand, pointer, words):
    with pytest.raises(ProblemError) as refusal:
        solve_json(plan(types, demand))
    [fault] = refusal.value.faults
    assert (fault.pointer, words in fault.detail) == (pointer, True), fault


def test_a_row_of_history_has_the_tags_of_its_type():
    rule = {"rule": "work_run", "shifts": ["unsocial"], "max": 1}
    document = plan([NIGHT | {"tags": ["unsocial"]}], [{"type": "night"}], rule, history=[worked(-1, type="night")])
    assert times(document) == {"p": [False]}


def test_demand_by_weekday_needs_the_plans_dates_and_demand_by_date_gives_them():
    def without_dates(days):
        data = {"people": ["p"], "shift_types": [NIGHT], "demand": [{"type": "night", "days": days}]}
        return {"template": "roster", "data": data}

    assert len(solved(without_dates([date_of(0), date_of(3)]))["rows"]) == 2
    with pytest.raises(ProblemError, match='"from" is required'):
        solve_json(without_dates("Mon"))
