"""The `timetable` template."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.template import Event, Row, Template
from schemas.templates.timetable import base_model
from schemas.templates.timetable.events import events_of
from schemas.templates.timetable.grids import Weeks, rooms_in
from schemas.templates.timetable.phrases import ROOM, TIME, each_meeting, ids
from schemas.templates.timetable.records import Given, Lesson
from schemas.templates.timetable.replanning import TimetableReplanning
from schemas.templates.timetable.rules.catalog import RULES
from schemas.templates.timetable.schema import TimetableDataSchema
from schemas.templates.timetable.school import School
from schemas.templates.timetable.shared_model import SharedModel
from schemas.templates.timetable.shortages import Shortages
from schemas.templates.timetable.wording import TimetableWording


class Timetable(Template):
    name = "timetable"
    summary = "A time and a room for every meeting of a school's lessons."
    schema = TimetableDataSchema
    columns: tuple[str, ...] = ("lesson", "meeting", "day", "period", "length", "room", "teachers", "groups")
    row_key, row_place = ("lesson", "meeting"), ("day", "period", "length", "room", "extra_rooms", "teachers")

    def __init__(self, data: Given, diagnostics: Diagnostics) -> None:
        self._given = data
        self._school = School(data, diagnostics)
        if self._school.extra_rooms:
            self.columns = (*self.columns, "extra_rooms")
        _check_dates(data, diagnostics)

    def write(self, builder: ProblemBuilder) -> None:
        model = SharedModel(self._school, builder)
        base_model.declare(self._school, builder)
        base_model.require(model)
        for kind in RULES:
            kind.write_all(self._school.rules_of(kind.kind), model)
        if not builder.request.get("waive") and builder.request.get("now") is None:  # either may lift a rule
            Shortages(model).write()

    def rows(self, solution: dict[str, Any]) -> list[Row]:
        school, week, rows = self._school, self._school.week, []
        for lesson in school.lessons:
            for meeting, length in enumerate(lesson.lengths, 1):
                slot = week.slots.get(solution["time"][str(lesson.id)][str(meeting)])
                rows.append(
                    {
                        "lesson": lesson.id,
                        "meeting": meeting,
                        "day": None if slot is None else week.days[slot // week.periods],
                        "period": None if slot is None else slot % week.periods + 1,
                        "length": length,
                        "room": solution["room"][str(lesson.id)][str(meeting)],
                        "teachers": ids(dict.fromkeys(school.teachers[each] for each in lesson.teachers)),
                        "groups": ids(dict.fromkeys(school.groups[each] for each in lesson.groups)),
                    }
                )
                if school.extra_rooms:
                    extra = solution["extra_room"][str(lesson.id)][str(meeting)].values()
                    rows[-1]["extra_rooms"] = [room for room in extra if room is not None]
        return rows

    def decisions(self) -> Json:
        return {"for": each_meeting("lessons"), "columns": {"time": TIME, "room": ROOM}}

    def replanning(self) -> TimetableReplanning:
        return TimetableReplanning(self._school, self._given)

    def wording(self) -> TimetableWording:
        return TimetableWording(self._school, self.references())

    def references(self) -> dict[str, RecordIndex[Any]]:
        school = self._school
        words: list[tuple[RecordIndex[Any], str]] = [
            (school.lessons, "lesson other_lesson lessons"),
            (school.teachers, "teacher teachers"),
            (school.groups, "group groups pupil"),
            (school.rooms, "room rooms extra_rooms"),
            (school.subjects, "subject"),
        ]
        return {word: index for index, listed in words for word in listed.split()}

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        return {"teacher": self._school.teachers, "group": self._school.groups, "room": self._school.rooms}

    def concerned(self, row: Row) -> Iterator[tuple[str, Any]]:
        yield from self._attending[self._school.lessons[row["lesson"]]]
        yield from (("room", self._school.rooms[room]) for room in rooms_in(row))

    @cached_property
    def _attending(self) -> dict[Lesson, list[tuple[str, Any]]]:
        """A group has every lesson that any of its pupils attends."""
        attending: dict[Lesson, list[tuple[str, Any]]] = {lesson: [] for lesson in self._school.lessons}
        for subject, role in (("teacher", self._school.staff), ("group", self._school.pupils)):
            for record in role.index:
                for lesson in role.lessons_of([record]):
                    attending[lesson].append((subject, record))
        return attending

    def layout(self) -> Weeks:
        return Weeks(self._school, self._given)

    def events(self, rows: list[Row]) -> Iterator[Event]:
        return events_of(self._school, self._given, rows)


def _check_dates(given: Given, diagnostics: Diagnostics) -> None:
    if given.first_day is not None and (date.max - given.first_day).days < len(given.days):
        diagnostics.fault("/data/first_day", "This is too late a date.")
    if given.clock is not None and len(given.clock) != given.periods:
        diagnostics.fault(
            "/data/clock", f"Must have an entry for each of {given.periods} periods, not {len(given.clock)}."
        )
    previous = None
    for place, (start, end) in enumerate(given.clock or ()):
        if end <= start or (previous is not None and start < previous):
            diagnostics.fault(f"/data/clock/{place}", "A period must end after it starts, and follow the one before.")
        previous = end
