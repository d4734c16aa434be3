"""Each field alone changes the answer, and a wrong one is refused at its pointer."""

from datetime import datetime

import pytest

from schemas.request import load_submission
from solver import ProblemError
from tests.solving import solve_json
from tests.templates.timetable.schools import broken_by, lesson, places, plan, request

A = lesson("a", "t", groups=["g"])
ROOMS = [{"id": "small", "capacity": 10, "tags": ["lab"]}, {"id": "large", "capacity": 30}, "yard"]
CLOCK = [["08:00", "08:45"], ["09:00", "09:45"], ["10:00", "10:45"]]


@pytest.mark.parametrize(
    ("keys", "data", "times"),
    [
        ({}, {}, "Mon:1 Mon:2 Mon:3"),
        ({}, {"periods": 2}, "Mon:1 Mon:2"),
        ({}, {"days": ["A", 2], "periods": 1}, "A:1 2:1"),
        ({}, {"closed": ["Mon:2"]}, "Mon:1 Mon:3"),
        ({}, {"days": ["Mon", "Tue"], "closed": ["Mon", "*:1"]}, "Tue:2 Tue:3"),
        ({"length": 2}, {}, "Mon:1 Mon:2"),
        ({"length": 2}, {"breaks": [1]}, "Mon:2"),
        ({"length": 2}, {"closed": ["Mon:3"]}, "Mon:1"),
        ({"length": 2}, {"days": ["Mon", "Tue"], "periods": 2}, "Mon:1 Tue:1"),
        ({}, {"teachers": [{"id": "t", "unavailable": ["Mon:1"]}]}, "Mon:2 Mon:3"),
        ({}, {"groups": [{"id": "g", "unavailable": ["Mon:2"]}]}, "Mon:1 Mon:3"),
        ({}, {"groups": [{"id": "all", "splits": [["g", "h"]], "unavailable": ["Mon:2"]}]}, "Mon:1 Mon:3"),
        ({}, {"groups": [{"id": "g", "splits": [["h"]]}, {"id": "h", "unavailable": ["Mon:2"]}]}, "Mon:1 Mon:3"),
        ({"length": 2}, {"rooms": [{"id": "r", "unavailable": ["Mon:3"]}]}, "Mon:1"),
        ({}, {"windows": [{"id": "w", "tags": ["noon"], "times": ["*:2"]}], "closed": ["Noon"]}, "Mon:1 Mon:3"),
        ({"meta": {"closed": ["Mon"]}}, {}, "Mon:1 Mon:2 Mon:3"),
    ],
)
def test_a_field_leaves_a_lesson_these_times(keys, data, times):
    assert places(A | keys, **data) == {"a": set(times.split())}


@pytest.mark.parametrize(
    ("keys", "size", "rooms"),
    [
        ({}, 0, {"small", "large", "yard"}),
        ({"rooms": ["small", "yard"]}, 0, {"small", "yard"}),
        ({"rooms": []}, 0, {None}),
        ({"needs": ["lab"]}, 0, {"small"}),
        ({"needs": ["Lab "]}, 0, {"small"}),
        ({"rooms": ["small"], "room_optional": True}, 0, {"small", None}),
        ({}, 11, {"large", "yard"}),
        ({"groups": ["g", "h"]}, 11, {"yard"}),
        ({"size": 10}, 11, {"small", "large", "yard"}),
    ],
)
def test_a_field_leaves_a_lesson_these_rooms(keys, size, rooms):
    groups = [{"id": "g", "size": size}, {"id": "h", "size": 20}]
    assert places(A | keys, key="room", periods=1, rooms=ROOMS, groups=groups) == {"a": rooms}


def test_count_and_a_list_of_lengths_make_a_row_for_each_meeting():
    rows = solve_json(request(A | {"count": 2, "length": [1, 2]}, breaks=[2], rooms=["r"]))["rows"]
    alike = {"lesson": "a", "day": "Mon", "room": "r", "teachers": ["t"], "groups": ["g"]}
    assert rows == [alike | {"meeting": 1, "period": 3, "length": 1}, alike | {"meeting": 2, "period": 1, "length": 2}]


@pytest.mark.parametrize(
    ("one", "other", "may_meet_at_once"),
    [
        ({"teachers": ["t"]}, {"teachers": ["u"]}, True),
        ({"teachers": ["t", "u"]}, {"teachers": ["u"]}, False),
        ({"groups": ["7A"]}, {"groups": ["7B"]}, True),
        ({"groups": ["7A", "7B"]}, {"groups": ["7B"]}, False),
        ({"groups": ["boys"]}, {"groups": ["girls"]}, True),
        ({"groups": ["boys"]}, {"groups": ["7A"]}, False),
        ({"groups": ["boys"]}, {"groups": ["french"]}, False),
        ({"groups": ["beginners"]}, {"groups": ["latin"]}, True),
        ({"groups": ["beginners"]}, {"groups": ["girls"]}, False),
    ],
)
def test_only_lessons_that_share_no_teacher_or_pupil_meet_at_once(one, other, may_meet_at_once):
    splits = [["boys", "girls"], ["french", "latin"]]
    groups = [{"id": "7A", "splits": splits}, {"id": "french", "splits": [["beginners", "fluent"]]}, "7B"]
    result = solve_json(request(lesson("a") | one, lesson("b") | other, periods=1, groups=groups))
    assert (result["solution"] is not None) == may_meet_at_once


def test_a_meeting_without_a_room_makes_no_component_of_its_own():
    result = solve_json(request(lesson("a", "t", count=3)) | {"solver": "backtracking"})
    assert (result["stats"]["components"], result["solution"]["room"]) == (1, {"a": dict.fromkeys("123")})


def test_a_room_holds_one_meeting_at_a_time_for_all_its_length():
    document = request(lesson("a", length=2), lesson("b"), rooms=["r", "s"])
    assert [len(broken_by(document, plan(a="Mon:1@r", b=b))) for b in ("Mon:2@r", "Mon:2@s", "Mon:3@r")] == [1, 0, 0]


def test_a_room_that_takes_others_occupies_one_of_each_list():
    rooms = ["r", "s", "hall", {"id": "pair", "takes": [["r", "s"], ["hall"]]}]
    document = request(lesson("a", rooms=["pair"]), lesson("b", rooms=["r"]), periods=1, rooms=rooms)
    result = solve_json(document)
    assert [(row["room"], row["extra_rooms"]) for row in result["rows"]] == [("pair", ["s", "hall"]), ("r", [])]
    records = load_submission(document, 60).template.records
    assert records.columns[-1] == "extra_rooms"
    assert [("room", records.subjects()["room"]["hall"]) in records.concerned(row) for row in result["rows"]] == [
        True,
        False,
    ]
    document["data"]["lessons"][1]["rooms"] = ["hall"]
    assert solve_json(document)["outcome"] == "infeasible"


def test_clock_and_first_day_date_the_events():
    def events(**data):
        document = request(A | {"length": 2}, days=["Mon", "Tue"], closed=["Mon", "*:1"], **data)
        return list(load_submission(document, 60).template.records.events(solve_json(document)["rows"]))

    [event] = events(clock=CLOCK, first_day="2026-09-07")
    assert (event.start, event.end) == tuple(map(datetime.fromisoformat, ("2026-09-08T09:00", "2026-09-08T10:45")))
    with pytest.raises(ProblemError, match="/data/first_day"):
        events(clock=CLOCK)
    [event] = events(clock=[*CLOCK[:2], ["23:00", "24:00"]], first_day="2026-09-07")
    assert event.end == datetime.fromisoformat("2026-09-09T00:00")


def with_rule(kind, **keys):
    return request(A, lesson("b", count=2), rules=[{"rule": kind, **keys}])


@pytest.mark.parametrize(
    ("document", "pointer"),
    [
        (request(A, teachers=["u"]), "/lessons/0/teachers/0"),
        (request(A, groups=["h"]), "/lessons/0/groups/0"),
        (request(A | {"rooms": ["r", "s"]}, rooms=["r"]), "/lessons/0/rooms/1"),
        (request(A | {"rooms": [], "needs": ["lab"]}), "/lessons/0/needs"),
        (request(A | {"teacher": "t"}), "/lessons/0/teacher"),
        (request(A | {"count": -1}), "/lessons/0/count"),
        (request(A | {"length": 0}), "/lessons/0/length"),
        (request(A | {"count": 3, "length": [1, 2]}), "/lessons/0/length"),
        (request(A, A), "/lessons/1/id"),
        (request(*(lesson(n, count=2000) for n in range(11))), "/lessons"),
        (request(A, days=[]), "/days"),
        (request(A, days=["Mon", "Mon"]), "/days/1"),
        (request(A, days=range(21), periods=100), "/days"),
        (request(A, periods=0), "/periods"),
        (request(A, breaks=[4]), "/breaks/0"),
        (request(A, closed=["Mon:4"]), "/closed/0"),
        (request(A, teachers=[{"id": "t", "unavailable": ["Mon", "Tue"]}]), "/teachers/0/unavailable/1"),
        (request(A, groups=[{"id": "g", "splits": [["g", "h"]]}]), "/groups/0/splits"),
        (request(A, groups=[{"id": "g", "splits": [[f"{n}a", f"{n}b"] for n in range(20)]}]), "/groups/0/splits"),
        (request(A, rooms=[{"id": "r", "capacity": -1}]), "/rooms/0/capacity"),
        (request(A, clock=CLOCK[:2]), "/clock"),
        (request(A, clock=[CLOCK[0], CLOCK[2], CLOCK[1]]), "/clock/2"),
        (request(A, first_day="Monday"), "/first_day"),
        (request(A, days=["Mon", "mon "]), "/days/1"),
        (request(A, windows=[{"id": "Mon", "times": ["*:1"]}]), "/windows/0"),
        (request(A, windows=[{"id": "A", "tags": ["week"], "times": ["*:1"]}]), "/windows/0"),
        (request(A | {"subject": "art"}, subjects=["maths"]), "/lessons/0/subject"),
        (request(A, rooms=[{"id": "r", "takes": [["r"]]}]), "/rooms/0/takes"),
        (with_rule("load", teachers="all", max=1, per="term"), "/rules/0/per"),
        (with_rule("load", teachers="all", min=1, allowance=1), "/rules/0/allowance"),
        (with_rule("spread", sets=[["a", "c"]]), "/rules/0/sets/0/1"),
        (with_rule("spread", sets=[["a"]], pooled=True), "/rules/0/sets"),
        (with_rule("variety", teachers="all", max=1, of=["a", "c"]), "/rules/0/of/1"),
        (with_rule("gap"), "/rules/0/rule"),
        (with_rule("gaps"), "/rules/0"),
        (with_rule("gaps", teachers="all", groups="all"), "/rules/0"),
        (with_rule("gaps", teachers=["u"]), "/rules/0/teachers/0"),
        (with_rule("load", teachers="all"), "/rules/0"),
        (with_rule("run", teachers="all"), "/rules/0/max"),
        (with_rule("avoid"), "/rules/0"),
        (with_rule("avoid", times=["Sun"]), "/rules/0/times/0"),
        (with_rule("only", rooms=["r"]), "/rules/0/rooms/0"),
        (with_rule("spread", apart=0), "/rules/0/apart"),
        (with_rule("together", lessons=["a", "b"]), "/rules/0/lessons/1"),
        (with_rule("ordered", lessons=["a", "c"]), "/rules/0/lessons/1"),
    ],
)
def test_a_fault_is_refused_at_its_pointer(document, pointer):
    with pytest.raises(ProblemError) as refusal:
        solve_json(document)
    assert [fault.pointer for fault in refusal.value.faults] == [f"/data{pointer}"]
