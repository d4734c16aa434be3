"""Each plan on A4: whole sheets, which name the plan and cut nothing off."""

import pytest

from tests.console.plans import as_it_stands

TEACHER, ROOM = "Dr Wolfeschlegelsteinhausen-Bergerdorff", "Upper laboratory annexe 12"


def test_a_week_of_twelve_periods_with_split_lessons_and_long_names_takes_one_sheet_for_each_class(console, picture):
    halves = ["7A-french", "7A-spanish", "7A-latin"]
    lessons = [{"id": half, "teachers": [f"{TEACHER} {half}"], "groups": [half], "count": 12} for half in halves]
    lessons += [{"id": "art", "groups": ["7A"], "count": 12}, {"id": "music", "groups": ["7B"]}]
    data = {"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "periods": 12, "lessons": lessons}
    data |= {"groups": [{"id": "7A", "splits": [halves]}, "7B"], "rooms": [f"{ROOM}{n}" for n in range(5)]}
    data |= {"rules": [{"rule": "avoid", "times": ["Tue"], "weight": 1}]}
    plan = {"time": {}, "room": {}}
    for place, lesson in enumerate(lessons):
        meetings = range(1, lesson.get("count", 1) + 1)
        plan["time"][lesson["id"]] = {str(n): f"{'Mon' if place < 3 else 'Tue'}:{n}" for n in meetings}
        plan["room"][lesson["id"]] = {str(n): f"{ROOM}{place}" for n in meetings}
    console.show(as_it_stands("timetable", data, plan, name="Autumn term"))
    console.picture.get_by_label("Whose week").select_option("")

    overview, _, first, second = picture.printed()
    assert overview.startswith("All groups Autumn term")
    assert first.startswith("Group 7A Autumn term")
    assert first.count(ROOM) == 48
    assert "•" not in first
    assert second.endswith("4 of 4")


@pytest.mark.slow
def test_a_roster_is_printed_as_edited_with_its_key_and_one_person_as_a_list(console, picture):
    people = [{"id": n, "name": f"Nurse Featherstonehaugh {n}"} for n in range(30)]
    shifts = [
        {"id": n, "tags": ["night"], "start": f"2026-03-{n:02}T20:00", "end": f"2026-03-{n + 1:02}T06:00"}
        for n in range(1, 31)
    ]
    plan = {"works": {str(person): {str(n): n == person + 1 for n in range(1, 31)} for person in range(30)}}
    console.show(as_it_stands("roster", {"people": people, "shifts": shifts}, plan, name="Ward 4"))
    picture.part("duty", "0", "2026-03-01").focus()
    picture.press("Delete")
    picture.await_edits(1)

    first, second = picture.printed()
    assert first.startswith("1 March 2026 to 30 March 2026 Ward 4")
    assert "Open places" in first
    assert "N night · 20:00–06:00 Edited by hand" in first
    assert "On duty 0 1 1" in second
    console.picture.get_by_label("People", exact=True).select_option("person:2")
    [own] = picture.printed()
    assert "Day Shift Times Hours Tue 3 Mar Night 20:00–06:00 10" in own


def test_a_schedule_is_printed_as_a_chart_and_a_list_and_says_what_it_breaks(console, picture):
    tasks = [{"id": id_, "duration": 4, "machines": ["saw"]} for id_ in ("cut", "trim")]
    plan = {"start": {"cut": 0, "trim": 3}, "machine": {"cut": "saw", "trim": "saw"}}
    console.show(as_it_stands("schedule", {"tasks": tasks}, plan, name="Monday"))
    chart, listed = picture.printed()
    assert "Breaks a rule 1 hard rule broken" in chart
    assert listed.startswith("Tasks by machine Monday Machine Task Start End saw cut 0 4 saw trim 3 7")
