"""The variables, and what the fields demand of them.

Every meeting may take every time and room, so that whatever rules one out is a constraint: a check can name it, a
waiver can lift it, and an old solution still fits when the records change.
"""

from typing import Any

from schemas.templates.builder import ProblemBuilder
from schemas.templates.timetable.phrases import LENGTH, MEETING, ROOM, TIME, each_meeting, ids, keeps_out
from schemas.templates.timetable.records import Lesson, Room
from schemas.templates.timetable.school import Role, School
from schemas.templates.timetable.shared_model import SharedModel

_EACH_EXTRA = "number in range(1, lesson.extra_rooms + 1)"


def declare(school: School, builder: ProblemBuilder) -> None:
    week = school.week
    builder.data |= {
        "periods": week.periods,
        "days": week.day_records(),
        "times": week.time_records(),
        "teachers": [each.as_data() for each in school.teachers],
        "groups": [each.as_data() | {"size": each.size} for each in school.groups],
        "rooms": [_room_record(school, room) for room in school.rooms],
        "lessons": [_lesson_record(school, lesson) for lesson in school.lessons],
        "meetings": {str(each.id): list(range(1, len(each.lengths) + 1)) for each in school.lessons},
        "length": {
            str(each.id): {str(meeting): length for meeting, length in enumerate(each.lengths, 1)}
            for each in school.lessons
        },
    }
    times, rooms = builder.define("any_time", "times + [None]"), builder.define("any_room", "rooms + [None]")
    builder.variables["time"] = {"for": each_meeting("lessons"), "values": times}
    builder.variables["room"] = {"for": each_meeting("lessons"), "values": f"{rooms} if lesson.needs_room else [None]"}
    if school.extra_rooms:
        builder.variables["extra_room"] = {"for": f"{each_meeting('lessons')} for {_EACH_EXTRA}", "values": rooms}


def require(model: SharedModel) -> None:
    school, builder = model.school, model.builder
    if any(length > 1 for lesson in school.lessons for length in lesson.lengths):
        builder.require(
            "length",
            "/data/lessons",
            f"{TIME} is None or {TIME}.until_break >= {LENGTH}",
            for_=f"{each_meeting('lessons')} if {LENGTH} > 1",
            message=f"{MEETING} runs into a break, or past the end of the day",
        )
    if school.week.closed:
        closed = builder.store("closed", school.week.starts_reaching(school.week.closed, school.longest))
        message = f"{MEETING} is at a time that is closed"
        builder.require("closed", "/data/closed", keeps_out(closed), for_=each_meeting("lessons"), message=message)
    _require_available(school, builder, school.staff, "teacher")
    _require_available(school, builder, school.pupils, "group")
    if school.fitting_rooms:
        _require_rooms(model)


def _room_record(school: School, room: Room) -> dict[str, Any]:
    building = school.building_of(room)
    return room.as_data() | {"capacity": room.capacity, "building": building and building.id}


def _lesson_record(school: School, lesson: Lesson) -> dict[str, Any]:
    subject = school.subject_of(lesson)
    return lesson.as_data() | {
        "subject": subject and subject.id,
        "teachers": ids(dict.fromkeys(school.teachers[each] for each in lesson.teachers)),
        "groups": ids(dict.fromkeys(school.groups[each] for each in lesson.groups)),
        "count": len(lesson.lengths),
        "size": school.sizes[lesson],
        "needs_room": lesson in school.fitting_rooms,
        "rooms": ids(school.fitting_rooms.get(lesson, ())),
        "room_optional": lesson.room_optional,
        "extra_rooms": school.extra_rooms.get(lesson, 0),
    }


def _require_available(school: School, builder: ProblemBuilder, role: Role, name: str) -> None:
    absences = []
    for record in role.index:
        if times := school.unavailable[record]:
            lessons = dict.fromkeys(lesson for person in role.members([record]) for lesson in person.lessons)
            starts = school.week.starts_reaching(times, school.longest)
            absences.append({"id": record.id, "lessons": ids(lessons), "unavailable": starts})
    if absences:
        builder.require(
            "unavailable",
            f"/data/{role.index.key}",
            keeps_out(f"{name}.unavailable"),
            for_=f"{name} in {builder.store(f'absent_{name}s', absences)} for {each_meeting(f'{name}.lessons')}",
            message=f"{MEETING} is at a time when {{{name}}} is unavailable",
        )


def _require_rooms(model: SharedModel) -> None:
    school, builder = model.school, model.builder
    housed = each_meeting("lessons if lesson.needs_room")
    builder.require(
        "rooms",
        "/data/lessons",
        f"{ROOM} is None or {ROOM} in lesson.rooms",
        for_=housed,
        message=f"{MEETING} is in a room that is not among its choices, is too small, or lacks what it needs",
    )
    builder.require(
        "time and room",
        "/data/lessons",
        f"({TIME} is None) == ({ROOM} is None)",
        for_=each_meeting("lessons if lesson.needs_room and not lesson.room_optional"),
        message=f"{MEETING} needs both a time and a room, or neither",
    )
    if any(lesson.room_optional for lesson in school.fitting_rooms):
        builder.require(
            "time and room",
            "/data/lessons",
            f"{TIME} is not None or {ROOM} is None",
            for_=each_meeting("lessons if lesson.needs_room and lesson.room_optional"),
            message=f"{MEETING} has a room but no time",
        )
    if school.extra_rooms:
        _require_extra_rooms(school, builder)
    if blocked := {room: times for room in school.rooms if (times := school.unavailable[room])}:
        builder.require(
            "unavailable",
            "/data/rooms",
            f"not any({model.in_rooms_at(blocked)})",
            for_=housed,
            message=f"{MEETING} is in a room that is unavailable then",
        )


def _require_extra_rooms(school: School, builder: ProblemBuilder) -> None:
    choices = [
        [[None, None]]
        + [
            [room.id, other]
            for room, takes in school.takes.items()
            for other in (ids(takes[place]) if place < len(takes) else [None])
        ]
        for place in range(max(school.extra_rooms.values()))
    ]
    builder.require(
        "rooms",
        "/data/rooms",
        f"({ROOM}, extra_room[lesson, meeting, number]) in {builder.store('taken_rooms', choices)}[number - 1]",
        for_=f"{each_meeting('lessons')} for {_EACH_EXTRA}",
        message="Extra room {number} of meeting {meeting} of {lesson} is not one that its room takes",
    )
