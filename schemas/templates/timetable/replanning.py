"""A timetable's past, and where a meeting could go."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import product
from typing import Any, ClassVar

from marshmallow import ValidationError, validate

from schemas.fields import Integer, about, quoted, refuse
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.moments import MomentText
from schemas.templates.records import Id, Identifier
from schemas.templates.replanning import Candidate, Decision, GivenPlan, Replanning, wanted_record
from schemas.templates.spellings import spelling_key
from schemas.templates.timetable.dates import first_dates_of
from schemas.templates.timetable.phrases import MEETING, TIME, ids
from schemas.templates.timetable.records import Given, Lesson, Room
from schemas.templates.timetable.school import School
from solver import ProblemError


class WantedMeetingSchema(StrictSchema):
    lesson = Identifier(required=True, **about("Ranks the times for one of its meetings, each with the best room."))
    meeting = Integer(validate=validate.Range(min=1), **about("1 by default."))


class TimetableReplanning(Replanning):
    """Its clock counts the week's slots."""

    activity, activity_phrase = ("lesson", "meeting"), MEETING
    axes: ClassVar = dict.fromkeys(("time", "room", "extra_room"), ("lesson",))
    wanted = WantedMeetingSchema

    def __init__(self, school: School, given: Given) -> None:
        self._school, self._given, week = school, given, school.week
        self._slots = {spelling_key(id_): slot for id_, slot in week.slots.items()}

    def read_time(self, value: Any) -> float:
        for word in (value, f"{value}:1"):
            if spelling_key(word) in self._slots:
                return self._slots[spelling_key(word)]
        try:
            moment = MomentText().deserialize(value)
        except ValidationError:
            week = self._school.week
            refuse(f"a time such as {quoted(week.ids[0])}, a day, or a date and time", value)
        return self._slot_at(moment if isinstance(moment, datetime) else datetime.combine(moment, time.min))

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        school = self._school
        for lesson in school.lessons:
            teachers = tuple(ids(dict.fromkeys(school.teachers[each] for each in lesson.teachers)))
            for meeting in range(1, len(lesson.lengths) + 1):
                key = (lesson.id, meeting)
                if not plan.has("time", *key):
                    continue
                given = plan.get_nullable("time", *key)
                slot = None if given is None else self._slots.get(spelling_key(given))
                yield Decision(("time", *key), given if slot is None else school.week.ids[slot], key, slot, teachers)
                for variable in self._room_variables(lesson, meeting):
                    if plan.has(*variable):
                        room = plan.get_nullable(*variable)
                        room = school.rooms[room].id if room is not None and room in school.rooms else room
                        yield Decision(variable, room, key, slot, teachers)

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        school, held = self._school, {each.activity for each in begun}
        waiting = [
            {"id": lesson.id, "waiting": [n for n in range(1, len(lesson.lengths) + 1) if (lesson.id, n) not in held]}
            for lesson in school.lessons
        ]
        if now:
            builder.state_past(
                f"{TIME} not in {builder.store('elapsed', school.week.ids[: int(now)])}",
                for_=f"lesson in {builder.store('waiting', waiting)} for meeting in lesson.waiting",
                message=f"{MEETING} has not been held, so it cannot be before now",
            )
        for each in begun:
            if each.variable[0] != "time" and each.value is not None and each.value not in school.rooms:
                detail = f"{school.lessons[each.activity[0]].name} met in {quoted(str(each.value))} before now."
                builder.diagnostics.ambiguity("/now", f'{detail} Keep that room, and make it "unavailable".')

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        lesson, meeting = wanted_record(self._school.lessons, wanted, "lesson"), wanted.get("meeting", 1)
        if meeting > len(lesson.lengths):
            raise ValidationError({"meeting": f"{lesson.name} has only {len(lesson.lengths)}."})
        variables = [("time", lesson.id, meeting), ("room", lesson.id, meeting)]
        variables += self._room_variables(lesson, meeting)[1:]
        for when, rooms in product(self._school.week.ids[int(now or 0) :], self._room_choices(lesson)):
            yield Candidate({"time": when, "room": rooms[0]}, dict(zip(variables, (when, *rooms), strict=True)))

    def _room_variables(self, lesson: Lesson, meeting: int) -> list[tuple[Any, ...]]:
        if lesson not in self._school.fitting_rooms:
            return []
        extras = range(1, self._school.extra_rooms.get(lesson, 0) + 1)
        return [("room", lesson.id, meeting), *(("extra_room", lesson.id, meeting, number) for number in extras)]

    def _room_choices(self, lesson: Lesson) -> Iterator[tuple[Id | None, ...]]:
        """A room, and then a value for each extra room."""
        school = self._school
        rooms: list[Room | None] = list(school.fitting_rooms.get(lesson, ()))
        for room in [*rooms, None] if lesson.room_optional or not rooms else rooms:
            for taken in product(*map(ids, school.takes.get(room, ()) if room else ())):
                yield room.id if room else None, *taken, *[None] * (school.extra_rooms.get(lesson, 0) - len(taken))

    def _slot_at(self, moment: datetime) -> int:
        """The first that has not begun."""
        given = self._given
        if moment.tzinfo is not None:
            if given.zone is None:
                raise ValidationError('Without a "zone" in the data, times are local. Leave the offset out.')
            moment = moment.astimezone(given.zone).replace(tzinfo=None)
        if given.term is not None:
            raise ValidationError('With a "term", each meeting repeats, so a date does not say which have been held.')
        try:
            dates = first_dates_of(given)
        except ProblemError:
            dates = []
        if not dates or (given.clock is None and moment.time() != time.min):
            raise ValidationError('A date needs "first_day" in the data, and a time of day needs "clock".')
        starts = [start for start, _ in given.clock] if given.clock else [timedelta(0)] * given.periods
        return sum(datetime.combine(day, time.min) + start < moment for day in dates for start in starts)
