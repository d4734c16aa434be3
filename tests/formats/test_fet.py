"""FET's files in and out. benchmarks/schools/meanings.py has FET itself confirm what each kind of constraint means."""

import re
from pathlib import Path
from random import Random

import pytest

from benchmarks.schools.meanings import KINDS, TinySchool, constraint, our_total, xml
from benchmarks.schools.timetables import check, solution_in
from schemas.formats.catalog import FORMATS
from solver import ProblemError
from tests.solving import solve_json

FET = FORMATS["fet"]
SCHOOL = (Path(__file__).parents[2] / "examples/school.fet").read_text()


def read(text, skip_unknown=False):
    return FET.read(text.encode(), skip_unknown=skip_unknown)


def data_of(text):
    return read(text).request["data"]


def adding(*constraints, to=SCHOOL):
    return to.replace("</Space_Constraints_List>", "".join(constraints) + "</Space_Constraints_List>")


def added_rules(text):
    return [{key: each[key] for key in each if key != "name"} for each in data_of(text)["rules"] if each not in RULES]


def in_version(version, mode=""):
    return SCHOOL.replace("6.8.5", version).replace("<Mode>Official</Mode>", mode)


def lesson_of(text, number):
    return data_of(text)["lessons"][number - 1]


RULES = data_of(SCHOOL)["rules"]
LAST_LINE = SCHOOL.count("\n") - 1


def test_activities_become_lessons_and_a_shared_subgroup_is_the_same_pupils():
    data = data_of(SCHOOL)
    assert data["lessons"][12] == {
        "id": "Science 7A #13",
        "subject": "Science",
        "tags": ["Practical"],
        "teachers": ["Marín"],
        "groups": ["7A"],
        "length": 2,
        "rooms": ["Lab"],
        "meta": {"activity": 13},
    }
    assert (len(data["lessons"]), data["closed"], data["lessons"][17]["rooms"]) == (18, ["*:4"], [])
    assert data["groups"][-1] == {"id": "Choir", "size": 14, "splits": [["7A singers", "7B singers"]]}


def test_the_export_locks_every_activity_where_the_solution_has_it_and_only_once():
    request = read(SCHOOL).request
    result = solve_json(request | {"threads": 1})
    locked = FET.write(SCHOOL.encode(), request, result)
    assert (result["objective"], solution_in(locked, request)) == (1.9, result["solution"])
    assert [locked.count(f"<ConstraintActivityPreferred{each}>".encode()) for each in ("StartingTime", "Room")] == [
        18,
        17,
    ]
    again = FET.read(locked, skip_unknown=False).request
    assert check(again, result["solution"])["objective"] == 1.9
    assert FET.write(locked, again, result) == locked


def test_after_the_records_are_edited_the_export_locks_the_same_rooms_and_refuses_what_the_file_lacks():
    request = read(SCHOOL).request
    result = solve_json(request | {"threads": 1})
    edited = request | {"data": request["data"] | {"rooms": request["data"]["rooms"][::-1]}}
    assert FET.write(SCHOOL.encode(), edited, result) == FET.write(SCHOOL.encode(), request, result)
    for change, lack in (({"lesson": "Latin"}, "meeting 1 of Latin"), ({"room": "Attic"}, "the room Attic")):
        with pytest.raises(ProblemError, match=f"lacks {lack}"):
            FET.write(SCHOOL.encode(), edited, {"rows": [result["rows"][0] | change]})


def test_version_7_spells_fields_differently_both_ways():
    slot = xml("Selected_Time_Slot", xml("Selected_Day", "Monday"), xml("Selected_Hour", "09:30"))
    fields = xml("Activity_Id", 1), slot, xml("Max_Number_of_Occupied_Time_Slots", 0)
    old = adding(constraint("ActivitiesOccupyMaxTimeSlotsFromSelection", *fields))
    new = re.sub("Selected_(?=Day|Hour)|(?<=Teacher)_Name", "", old).replace("6.8.5", "7.10.0")
    assert data_of(new) == data_of(old)
    row = {"lesson": "Maths 7A #1", "meeting": 1, "length": 1, "day": "Tuesday", "period": 2, "room": None}
    assert re.search(rb"<Day>Tuesday</Day>\s*<Hour>09:30<", FET.write(new.encode(), read(new).request, {"rows": [row]}))


@pytest.mark.parametrize(
    ("version", "mode", "per"),
    [("6.8.5", xml("Mode", "Mornings_Afternoons"), None), ("5.27.3-algeria9", "", "real day"), ("5.41.0", "", None)],
)
def test_hours_daily_meant_real_days_in_version_5_for_half_days(version, mode, per):
    text = adding(constraint("TeachersMaxHoursDaily", xml("Maximum_Hours_Daily", 3)), to=in_version(version, mode))
    assert [rule.get("per") for rule in data_of(text)["rules"] if rule["rule"] == "load"] == [per]


def test_teachers_of_version_5_for_morocco_teach_mornings_or_afternoons_but_for_the_exceptions():
    text = in_version("5.27.3-morocco8", xml("Exception_Teachers_One_Day_List", xml("Teacher", "Haddad")))
    limits = [(rule["teachers"], rule["max"]) for rule in data_of(text)["rules"] if rule["rule"] == "split_days"]
    assert limits == [(["Okafor", "Lindqvist", "Marín"], 0), (["Haddad"], 1)]


def test_in_block_planning_a_pupil_has_one_meeting_in_an_hour_of_all_days():
    data = data_of(in_version("6.8.5", xml("Mode", "Block_Planning")))
    assert data["windows"][0] == {"id": "08:30", "tags": ["block"], "times": ["*:1"]}
    assert [(rule["per"], rule["max"]) for rule in data["rules"] if rule["rule"] == "meetings"] == [("block", 1)] * 2


# FET 6.8.5's own verdicts on these files: its soft total, or None for a timetable that it does not accept.
VERDICTS = [
    ("Official", "~MinDaysBetweenActivities", 50, {0: 0.0, 1: 0.5}),
    ("Official", "~*MaxHoursDaily", 50, {1: 2.0, 2: 1.5}),
    ("Official", "~*MaxHoursContinuously", 50, {0: 1.0, 1: 0.0}),
    ("Official", "*MaxGapsPerWeek", 100, {2: None, 3: 0.0}),
    ("Official", "Teacher*MaxSpanPerDay", 100, {1: None, 2: 0.0}),
    ("Mornings_Afternoons", "Teacher*MaxGapsPerRealDay", 100, {2: None, 3: 0.0}),
    ("Mornings_Afternoons", "*MaxMorningsPerWeek", 100, {1: None, 2: 0.0}),
    ("Mornings_Afternoons", "Behavior", 100, {0: None, 1: 0.0}),
    ("Terms", "ActivitiesMaxInATerm", 100, {4: None, 5: 0.0}),
]


@pytest.mark.parametrize(("mode", "kind", "weight", "totals"), VERDICTS)
def test_a_timetable_gets_the_verdict_that_fet_gives_it(mode, kind, weight, totals):
    files = TinySchool(mode, Random(kind)).files(kind.strip("~"), KINDS[mode][kind], weight)
    assert {place: our_total(files[place]) for place in totals} == totals


def test_every_kind_is_read_with_all_its_fields():
    for mode, kinds in KINDS.items():
        school = TinySchool(mode, Random(1))
        for kind, fields in kinds.items():
            assert FET.read(school.files(kind.strip("~"), fields, 100)[-1], skip_unknown=True).warnings == [], kind


def slot(tag, hour):
    return xml(tag, xml("Day", "Monday"), xml("Hour", hour))


@pytest.mark.parametrize(
    ("kind", "fields", "rules"),
    [
        ("TeachersNoTwoConsecutiveDays", [], [{"rule": "run", "max": 1, "unit": "day"}]),
        (
            "TeachersMaxHoursDailyInInterval",
            [xml("Interval_Start_Hour", "09:30"), xml("Interval_End_Hour", "11:30"), xml("Maximum_Hours_Daily", 1)],
            [{"rule": "load", "max": 1, "times": ["*:2", "*:3"]}],
        ),
        (
            "TeachersPairOfMutuallyExclusiveTimeSlots",
            [slot("First_Time_Slot", "08:30"), slot("Second_Time_Slot", "13:30")],
            [{"rule": "split_days", "side": ["Monday:1"], "times": ["Monday:1", "Monday:5"], "unit": "week"}],
        ),
        (
            "TeachersActivityTagMinHoursDaily",
            [xml("Activity_Tag", "Practical"), xml("Minimum_Hours_Daily", 2), xml("Minimum_Days_With_Tag", 1)],
            [
                {"rule": "days", "lessons": ["Practical"], "min": 1},
                {"rule": "load", "lessons": ["Practical"], "min": 2},
            ],
        ),
    ],
)
def test_kinds_of_version_7_become_these_rules(kind, fields, rules):
    assert added_rules(adding(constraint(kind, *fields))) == [rule | {"teachers": "all"} for rule in rules]


def test_a_wish_for_a_room_makes_the_room_optional_and_a_hard_home_room_the_other_choice():
    wishes = [
        constraint("ActivityPreferredRoom", xml("Activity_Id", n), xml("Room", "Gym"), weight=80) for n in (1, 18)
    ]
    lessons = [lesson_of(adding(*wishes), number) for number in (1, 18)]
    assert [(each["rooms"], each.get("room_optional")) for each in lessons] == [
        (["Gym", "Room 1"], None),
        (["Gym"], True),
    ]
    assert added_rules(adding(*wishes)) == [
        {"rule": "only", "lessons": [each["id"] for each in lessons], "rooms": ["Gym"], "starts": True, "weight": 0.8}
    ]


def test_a_virtual_room_takes_real_ones_which_the_export_locks():
    sets = [xml("Set_of_Real_Rooms", xml("Real_Room", "Gym"), xml("Real_Room", other)) for other in ("Lab", "Room 1")]
    text = SCHOOL.replace(
        "</Rooms_List>", xml("Room", xml("Name", "Two"), xml("Virtual", "true"), *sets) + "</Rooms_List>"
    )
    real = xml("Real_Room", "Room 1"), xml("Real_Room", "Lab")
    text = adding(constraint("ActivityPreferredRoom", xml("Activity_Id", 18), xml("Room", "Two"), *real), to=text)
    request = read(text).request
    row = solve_json(request | {"threads": 1})["rows"][17]
    assert (row["room"], row["extra_rooms"]) == ("Two", ["Lab", "Room 1"])
    locked = FET.write(text.replace("".join(real), "").encode(), request, {"rows": [row]})
    assert re.search(rb"Real_Rooms>2<.*>\s*<Real_Room>Lab<.*>\s*<Real_Room>Room 1<", locked)


def test_a_wish_that_is_given_twice_counts_twice():
    wish = constraint("TeacherMaxHoursDaily", xml("Teacher", "Okafor"), xml("Maximum_Hours_Daily", 2), weight=50)
    assert [rule["teachers"] for rule in added_rules(adding(wish, wish))] == [["Okafor"], ["Okafor"]]


def test_names_that_look_alike_stay_two_and_are_exported_as_they_were():
    text = SCHOOL.replace("Room 2", "room 1 ")
    request = read(text).request
    assert [room["id"] for room in request["data"]["rooms"][:2]] == ["Room 1", "room 1  (2)"]
    row = {"lesson": "Maths 7B #4", "meeting": 1, "length": 1, "day": "Monday", "period": 1, "room": "room 1  (2)"}
    assert FET.write(text.encode(), request, {"rows": [row]}).count(b"<Room>room 1 </Room>") == 2


def test_what_is_inactive_is_left_out():
    text = adding(constraint("Unheard", xml("Active", "false"))).replace("<Active>true", "<Active>false", 1)
    assert (len(data_of(text)["lessons"]), data_of(text)["rules"][0]["sets"][0]) == (17, ["Maths 7A #2", "Maths 7A #3"])


@pytest.mark.parametrize(
    ("unknown", "said"),
    [
        (constraint("Unheard"), "ConstraintUnheard is a kind of constraint that is not understood."),
        (constraint("TeachersMaxGapsPerDay", xml("Max_Gaps", 1), xml("Twist", 2)), "has the option Twist"),
    ],
)
def test_what_is_not_understood_is_refused_with_its_line_or_else_a_warning(unknown, said):
    with pytest.raises(ProblemError, match=f"Line {LAST_LINE}: .*{said}"):
        read(adding(unknown))
    [warning] = read(adding(unknown), skip_unknown=True).warnings
    assert re.match(f"Line {LAST_LINE}: .*{said}", warning.detail)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "not well-formed XML"),
        (SCHOOL[:2000], r"not well-formed XML: .*line \d+"),
        ("<html/>", "not a file of FET"),
        ("<fet/>", "needs a Days_List"),
        ('<!DOCTYPE fet [<!ENTITY own "text">]><fet><Mode>&own;</Mode></fet>', "uses an entity"),
        (SCHOOL.replace("Official", "Lunar"), "Line 3: Mode must be one of"),
        (SCHOOL.replace("<Teacher>Okafor", "<Teacher>Okafer", 1), 'teacher "Okafer".*Did you mean "Okafor"'),
        (SCHOOL.replace("<Id>2<", "<Id>1<"), "the Id 1, which another activity has too"),
        (SCHOOL.replace("<Duration>1", "<Duration>one", 1), 'whole number as its Duration, not "one"'),
        (SCHOOL.replace(">95<", ">95,5<"), 'Weight_Percentage, not "95,5"'),
        (adding(constraint("ActivityEndsStudentsDay", xml("Activity_Id", 99))), "names the activity 99"),
        (adding(constraint("TeachersMaxMorningsPerWeek", xml("Max_Mornings_Per_Week", 1))), "needs the mode"),
        (adding(constraint("SubjectPreferredRoom", xml("Subject", "Sport"), xml("Room", "Lab"))), "none of the rooms"),
    ],
    ids=lambda each: each[:20],
)
def test_a_faulty_file_is_refused_with_its_cause(text, said):
    with pytest.raises(ProblemError, match=said):
        read(text)
