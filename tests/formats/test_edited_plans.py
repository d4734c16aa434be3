"""An exported plan: what it shows, and how it is planned again once it has been edited."""

import shutil
import subprocess
from datetime import datetime, time

import pytest

import arcwise
from service.export.files import export
from tests.formats.workbooks import EXAMPLES, ROUND, edited, exported, imported, in_short, refusal, shown

SHIFTS = [
    {"id": f"{kind}-{day}", "tags": [kind], "start": f"2026-03-0{day}T{start}:00", "end": f"2026-03-0{day}T{end}:00"}
    for day in (2, 3)
    for kind, start, end in (("early", "06", "14"), ("late", "14", "22"))
]
WARD = {
    "template": "roster",
    "data": {
        "people": [{"id": "a", "name": "Ada"}, "b", {"id": "c", "unavailable": [["2026-03-02", "2026-03-03"]]}],
        "shifts": SHIFTS,
    },
}
DUTIES = {"a": ["early-2", "early-3"], "b": ["late-2", "late-3"], "c": []}
ROSTER = {"works": {person: {each["id"]: each["id"] in own for each in SHIFTS} for person, own in DUTIES.items()}}

SCHOOL = {
    "template": "timetable",
    "data": {
        "days": ["Mon", "Tue"],
        "periods": 3,
        "rooms": ["r1", "r2"],
        "lessons": [
            {"id": "art", "name": "Art", "teachers": ["t1"], "groups": ["7A"], "length": 2},
            {"id": "maths", "teachers": ["t2"], "groups": ["7A"], "count": 2},
        ],
    },
}
WEEK = {
    "time": {"art": {"1": "Mon:1"}, "maths": {"1": "Mon:3", "2": "Tue:1"}},
    "room": {"art": {"1": "r1"}, "maths": {"1": "r2", "2": "r2"}},
}
ART, MATHS = "Art\n(t1, r1)", "maths\n(t2, r2)"


def duties(request):
    works = arcwise.solve(request)["solution"]["works"]
    return {person: [shift for shift, is_on in shifts.items() if is_on] for person, shifts in works.items()}


def test_a_roster_shows_people_by_days():
    book = shown(exported(WARD, ROSTER))
    assert list(book)[:4] == ["By person", "Rows", "Broken", "Settings"]
    assert book["By person"][2:] == [
        ["Person", "Mon\n2\nMar", "Tue\n3\nMar", "Hours"],
        ["Ada", "early", "early", "16"],
        ["b", "late", "late", "16"],
        ["c", "away", "0"],
    ]


def test_an_export_that_is_sent_again_unedited_keeps_its_records_and_plan():
    request = imported(exported(WARD, ROSTER)).request
    assert (in_short(request["data"]), request["start"], "pin" in request) == (WARD["data"], ROSTER, False)


def test_a_shift_typed_into_the_grid_changes_hands():
    request = imported(edited(exported(WARD, ROSTER), {"By person!C6": "Late"})).request
    assert request["pin"] == {"works": {"c": {"late-3": True}}}
    assert duties(request) == DUTIES | {"b": ["late-2"], "c": ["late-3"]}


def test_a_name_changed_in_the_rows_hands_the_shift_over():
    book = edited(exported(WARD, ROSTER), {"Rows!person 4": "c"})
    assert imported(book).request["pin"] == {"works": {"a": {"early-3": False}, "c": {"early-3": True}}}


def test_a_flexible_shift_shows_its_times_and_takes_others():
    day = {"id": "day", "start": ["08:00", "10:00"], "step": 60, "hours": [4, 6]}
    day["breaks"] = [{"if_over": 5, "minutes": 30, "after": [2, 3]}]
    data = {"from": "2026-03-02", "to": "2026-03-02", "people": ["a", "b"], "shift_types": [day]}
    request = {"template": "roster", "data": data | {"demand": [{"type": "day", "min": 1}]}}
    plan = {"works": {"a": {"2026-03-02-day": "08:00-14:00 break 11:00"}, "b": {"2026-03-02-day": None}}}

    file = exported(request, plan)

    def pinned(place, typed):
        pins = imported(edited(file, {place: typed})).request["pin"]["works"]
        return {person: shifts["2026-03-02-day"] for person, shifts in pins.items()}

    assert shown(file)["By person"][3] == ["a", "day\n(08:00-14:00 break 11:00)", "5.5"]
    assert in_short(imported(edited(file, {})).request["data"]) == request["data"]
    assert pinned("By person!B4", "9:00 - 13:00") == {"a": "09:00-13:00"}
    assert pinned("Rows!person 2", "b") == {"a": None, "b": "08:00-14:00 break 11:00"}
    assert pinned("Rows!end 2", "12:00") == {"a": "08:00-12:00"}


def test_a_new_person_can_be_given_a_line_of_the_grid():
    book = edited(exported(WARD, ROSTER), {"People!A5": "d", "By person!A7": "d", "By person!B7": "late"})
    assert imported(book).request["pin"] == {"works": {"d": {"late-2": True}}}


def test_a_deleted_persons_shifts_and_pins_go_with_them():
    file = exported(WARD | {"pin": {"works": {"b": {"late-2": True}}}}, ROSTER)
    result = arcwise.solve(imported(edited(file, {"People!A3": "d"})).request)
    assert ([row["person"] for row in result["rows"]][:3], result["warnings"]) == (["a", "d", "a"], [])


def test_a_new_absence_moves_only_what_it_must():
    book = edited(exported(WARD, ROSTER), {"People!unavailable 2": "2026-03-03 to 2026-03-04"})
    after = duties(imported(book).request)
    assert (after["a"], sorted(after["b"] + after["c"])) == (["early-2"], ["early-3", "late-2", "late-3"])
    assert {"late-2", "late-3"} <= set(after["b"])


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        (
            {"By person!B4": "night"},
            'By person!B4: "night" is not one shift of 2026-03-02. Its shifts are early, late.',
        ),
        ({"By person!A4": "Adda"}, 'By person!A4: "Adda" is no line of the exported grid'),
        ({"By person!B3": "Monday"}, "By person!B3: This heading has been changed."),
        ({"Rows!B2": "d"}, 'Rows!B2: There is no "d" in "people".'),
        ({"Rows!C2": "b"}, "Rows!C2: This follows from the rest. You can change: person, shift"),
        ({"Arcwise!A2": "~AAAA"}, "Arcwise: This hidden sheet has been changed."),
    ],
)
def test_an_edit_that_cannot_be_followed_is_refused_at_its_cell(edits, cause):
    book = edited(exported(WARD, ROSTER), edits)
    assert refusal(book).startswith(cause)


def test_one_persons_workbook_says_nothing_of_the_others():
    book = shown(exported(WARD, ROSTER, person="b"))
    assert list(book) == ["By person", "Rows"]
    assert book["By person"][3:] == [["b", "late", "late", "16"]]


def test_a_timetable_shows_a_week_for_each_class_teacher_and_room():
    book = shown(exported(SCHOOL, WEEK))
    assert list(book)[:3] == ["By class", "By teacher", "By room"]
    week = [["7A", "Mon", "Tue"], ["Period 1", ART, MATHS], ["Period 2", ART], ["Period 3", MATHS]]
    assert book["By class"][1:] == week


@pytest.mark.parametrize(
    ("edits", "pin"),
    [
        ({"By class!C4": None, "By class!C6": MATHS}, {"time": {"maths": {"2": "Tue:3"}}}),
        ({"By class!B4": "maths", "By class!B6": "art"}, {"time": {"art": {"1": "Mon:2"}, "maths": {"1": "Mon:1"}}}),
        ({"By class!B4": None, "By class!B6": ART}, {"time": {"art": {"1": "Mon:2"}}}),
        (
            {"By room!C9": None, "By room!C5": "maths"},
            {"time": {"maths": {"2": "Tue:2"}}, "room": {"maths": {"2": "r1"}}},
        ),
        ({"Rows!D2": "tue", "Rows!G2": "R2"}, {"time": {"art": {"1": "Tue:1"}}, "room": {"art": {"1": "r2"}}}),
    ],
    ids=["moved", "swapped with a double", "written over another", "to another room", "in the rows"],
)
def test_a_meeting_moves_to_where_it_is_put(edits, pin):
    book = edited(exported(SCHOOL, WEEK), edits)
    assert imported(book).request["pin"] == pin


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ({"By class!C4": None}, "By class!C4: maths has left this cell, but is in no other."),
        ({"By class!C6": "maths"}, "By class!C6: maths has no meeting to spare."),
        (
            {"By class!B5": None, "By class!C6": ART},
            "By class!B5: Art has left this cell, but is in no other. It takes 2",
        ),
        ({"By class!C4": "maths\n(t2, r1)"}, 'By class!C4: "maths (t2, r1)" has left no other cell.'),
        (
            {"By class!C4": None, "By class!C6": MATHS, "Rows!E4": 2},
            "Rows!E4: This edit contradicts the one in By class!C6.",
        ),
    ],
)
def test_a_move_that_is_only_half_made_is_refused(edits, cause):
    book = edited(exported(SCHOOL, WEEK), edits)
    assert refusal(book).startswith(cause)


def test_lessons_of_one_subject_show_as_it_and_move_each_to_a_place():
    lessons = [{"id": id_, "subject": "Art", "groups": ["7A"]} for id_ in "ab"]
    request = {"template": "timetable", "data": {"days": ["Mon", "Tue"], "periods": 2, "lessons": lessons}}
    plan = {"time": {"a": {"1": "Mon:1"}, "b": {"1": "Mon:2"}}, "room": {"a": {"1": None}, "b": {"1": None}}}
    edits = {"By class!B4": None, "By class!B5": None, "By class!C4": "Art", "By class!C5": "Art"}
    moved = imported(edited(exported(request, plan), edits)).request["pin"]
    assert moved == {"time": {"a": {"1": "Tue:1"}, "b": {"1": "Tue:2"}}}


@pytest.mark.parametrize(
    ("edits", "pin"),
    [
        ({"By machine!Starts at 4": datetime(2026, 3, 30, 8)}, {"start": {"cut": 2820}}),
        (
            {"By machine!Starts at 4": time(9, 30), "By machine!Machine 4": "Old saw"},
            {"start": {"cut": 90}, "machine": {"cut": "m2"}},
        ),
        ({"Rows!start 2": "15"}, {"start": {"cut": 15}}),
    ],
    ids=["past a change of the clocks", "a time of day and a name", "in minutes"],
)
def test_a_task_starts_where_and_when_it_is_put(edits, pin):
    data = {"zone": "Europe/Berlin", "origin": "2026-03-28T08:00", "machines": ["m1", {"id": "m2", "name": "Old saw"}]}
    request = {
        "template": "schedule",
        "data": data | {"tasks": [{"id": "cut", "duration": 60, "machines": ["m1", "m2"]}]},
    }
    file = exported(request, {"start": {"cut": 0}, "machine": {"cut": "m1"}})
    assert shown(file)["By machine"][2] == ["m1", datetime(2026, 3, 28, 8), datetime(2026, 3, 28, 9), "cut"]
    assert imported(edited(file, edits)).request["pin"] == pin
    assert refusal(edited(file, {"Rows!machine 2": None})).endswith("cut takes one of m1, m2. That is set in Tasks.")


def test_a_visit_takes_the_position_that_it_is_given():
    plan = {"vehicle": {"a": "van", "b": "van"}, "position": {"a": 1, "b": 2}, "start": {"a": 4, "b": 6}}
    file = exported(ROUND, plan)
    assert [row[:2] + row[4:] for row in shown(file)["By vehicle"][2:]] == [
        ["van", 1, "a", "mill", 4],
        ["van", 2, "b", "farm", 2],
    ]
    again = imported(edited(file, {"By vehicle!Position 5": 1})).request
    assert arcwise.solve(again)["solution"]["position"] == {"a": 2, "b": 1}
    assert imported(edited(file, {"By vehicle!Vehicle 4": None})).request["pin"] == {"vehicle": {"a": None}}


def test_a_plain_model_exports_its_rows():
    request = {"variables": {"x": [3]}, "rows": {"for": 'g in ["=a"]', "columns": {"guest": "g", "table": "x"}}}
    book = shown(export(request, arcwise.solve(request), "xlsx", {}, 0))
    assert book["Rows"] == [["guest", "table"], ["=a", 3]]


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_libreoffice_saves_an_export_with_the_same_records_and_plan(name, tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    request = EXAMPLES[name] | {"time_limit": 5, "stall_limit": 1}
    result = arcwise.solve(request)
    (tmp_path / "plan.xlsx").write_bytes(export(request, result, "xlsx", {}, 0))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    saving = ["--headless", "--convert-to", "xlsx", "--outdir", "again", "plan.xlsx"]
    subprocess.run(["soffice", profile, *saving], cwd=tmp_path, check=True, capture_output=True)
    again = imported((tmp_path / "again" / "plan.xlsx").read_bytes())
    assert in_short(again.request["data"]) == in_short(request["data"])
    assert (again.request["start"], again.request.get("pin"), again.warnings) == (
        result["solution"],
        request.get("pin"),
        [],
    )
