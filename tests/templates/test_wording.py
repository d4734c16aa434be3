"""Clashes and pins are put in a planner's words, with no variable or loop index in them."""

from tests.solving import check_json, solve_json

SCHOOL = {
    "days": ["Mon", "Tue"],
    "periods": 3,
    "teachers": [{"id": "t1", "name": "Ada"}, "t2", "t3"],
    "rooms": [{"id": "r1", "name": "Lab"}, "r2"],
    "lessons": [
        {"id": "sci", "name": "Science", "teachers": ["t1"], "length": 2},
        {"id": "mus", "name": "Music", "teachers": ["t1"], "count": 2},
        {"id": "art", "teachers": ["t2"]},
    ],
}
SHOP = {"tasks": [{"id": id_, "name": id_.title(), "duration": 3, "machines": ["saw"]} for id_ in ("cut", "trim")]}


def broken(template, data, solution):
    verdict = check_json({"template": template, "data": data}, solution)
    return [each["message"] for each in verdict["violations"] if each["hard"]]


def test_a_clash_names_both_lessons_the_period_that_they_share_and_the_room():
    plan = {
        "time": {"sci": {"1": "Mon:1"}, "mus": {"1": "Mon:2", "2": "Tue:1"}, "art": {"1": "Tue:1"}},
        "room": {"sci": {"1": "r1"}, "mus": {"1": "r2", "2": "r1"}, "art": {"1": "r1"}},
    }
    assert broken("timetable", SCHOOL, plan) == [
        "Ada has two meetings at once (Science and meeting 1 of Music, on Mon 2)",
        "Lab has two meetings at once (meeting 2 of Music and art, on Tue 1)",
    ]


def test_a_conflict_of_pins_reads_as_a_sentence():
    pin = {"time": {"sci": {"1": "Mon:1"}, "mus": {"2": "Mon:1"}}}
    assert solve_json({"template": "timetable", "data": SCHOOL, "pin": pin})["conflict_message"] == (
        "There is no solution. Every attempt runs into one of these: "
        "Ada has two meetings at once (Science and meeting 2 of Music, on Mon 1); "
        "Science is pinned to Mon 1; and meeting 2 of Music is pinned to Mon 1."
    )


def test_tasks_that_overlap_and_their_pins_are_named():
    data = SHOP | {"origin": "2026-03-02T06:00Z"}
    result = solve_json({"template": "schedule", "data": data, "pin": {"start": {"cut": 0, "trim": 1}}})
    assert [each["message"] for each in result["conflict"]] == [
        "saw must run one task at a time (Cut and Trim)",
        "The start of Cut is pinned to 2026-03-02 06:00",
        "The start of Trim is pinned to 2026-03-02 06:01",
    ]


def test_a_pinned_shift_names_the_person_and_the_shift():
    people = [{"id": 1, "name": "Ada", "unavailable": [["2026-03-02", "2026-03-03"]]}]
    shifts = [{"id": "early", "start": "2026-03-02T06:00", "end": "2026-03-02T14:00"}]
    request = {
        "template": "roster",
        "data": {"people": people, "shifts": shifts},
        "pin": {"works": {"1": {"early": True}}},
    }
    assert solve_json(request)["conflict"][-1]["message"] == "Ada is pinned to early"
