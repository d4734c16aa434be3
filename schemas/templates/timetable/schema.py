"""The schema of a timetable's `data`."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import Either, Flag, Integer, ListOf, Text, about
from schemas.strict import Object
from schemas.templates.records import DataSchema, Identifier, Records, RecordSchema
from schemas.templates.rules import Rules
from schemas.templates.timetable.date_schemas import TimetableDaySchema, TimetableHolidaySchema, TimetableTermSchema
from schemas.templates.timetable.fields import TimeOfDay, Times
from schemas.templates.timetable.records import (
    MOST_MEETINGS,
    MOST_PERIODS,
    MOST_TIMES,
    Day,
    Given,
    Group,
    Lesson,
    Room,
    Teacher,
    Window,
)
from schemas.templates.timetable.rules.catalog import RULES
from schemas.templates.zones import Zone

_MOST_RECORDS = validate.Length(max=5_000, error="At most {max:,} are allowed.")
_MOST_HOLIDAYS = validate.Length(max=500, error="At most {max} are allowed.")


def _within(least: int, most: int | None = None, **options: Any) -> Integer:
    return Integer(validate=validate.Range(min=least, max=most), **options)


class TimetableWindowSchema(RecordSchema):
    makes = Window

    times = ListOf(Identifier(), required=True, **about('Each is written "Mon:3", "Mon" or "*:3".'))


class TimetableSubjectSchema(RecordSchema):
    """What a lesson teaches."""


class TimetableTeacherSchema(RecordSchema):
    makes = Teacher

    unavailable = Times("When they cannot teach.")


class TimetableGroupSchema(RecordSchema):
    makes = Group

    unavailable = Times("When its pupils cannot be taught.")
    size = _within(0, 10**9, **about("How many seats it needs. 0 by default."))
    splits = ListOf(
        ListOf(Identifier(), validate=validate.Length(min=1, error="A split needs a part.")),
        **about("Ways to divide it into groups. Only parts of the same split may meet at once."),
    )


class TimetableRoomSchema(RecordSchema):
    makes = Room

    unavailable = Times("When it cannot be used.")
    capacity = _within(0, allow_none=True, **about("Its seats. Any number by default."))
    building = Identifier(allow_none=True, **about("The building that it is in."))
    takes = ListOf(
        ListOf(Identifier(), validate=validate.Length(min=1, error="Needs a room.")),
        validate=validate.Length(max=100, error="At most {max} are allowed."),
        **about("Makes it stand for several rooms: a meeting in it takes one room of each list."),
    )


class TimetableLessonSchema(RecordSchema):
    makes = Lesson

    subject = Identifier(allow_none=True, **about("What it teaches."))
    teachers = ListOf(Identifier(), **about("All of them attend."))
    groups = ListOf(Identifier(), **about("All of them attend."))
    count = _within(0, MOST_TIMES, **about("How many meetings it has. 1 by default."))
    length = Either(
        "an integer or a list of them",
        {float: _within(1, MOST_PERIODS), list: ListOf(_within(1, MOST_PERIODS))},
        **about("The periods of every meeting, or of each. 1 by default."),
    )
    size = _within(0, allow_none=True, **about("The seats that it needs. The sum of its groups' by default."))
    rooms = ListOf(Identifier(), allow_none=True, **about("The rooms to choose from. All by default; [] needs none."))
    needs = ListOf(Text(), **about("Tags that its room must have."))
    room_optional = Flag(**about("Its meetings may be held without a room."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        length = loaded.pop("length", 1)
        count = loaded.pop("count", len(length) if isinstance(length, list) else 1)
        if isinstance(length, list) and len(length) != count:
            raise ValidationError({"length": f"Must have a length for each of {count} meetings, not {len(length)}."})
        if loaded.get("needs") and loaded.get("rooms") == []:
            raise ValidationError({"needs": 'A lesson whose "rooms" is [] has no room that could have these tags.'})
        return super().build(loaded | {"lengths": length if isinstance(length, list) else [length] * count})


class TimetableDataSchema(DataSchema):
    """A school's week, people, rooms, lessons and rules."""

    days = ListOf(
        Either("an id or an object", Identifier().by_type | {dict: Object(TimetableDaySchema)}),
        required=True,
        validate=validate.Length(min=1),
        **about("In order. For calendars, a day may have a weekday or a date."),
    )
    periods = _within(1, MOST_PERIODS, required=True, **about("How many a day. They are numbered from 1."))
    breaks = ListOf(_within(1), **about("Periods followed by a break, which no meeting spans."))
    closed = Times("Times that are never used.")
    windows = Records(
        TimetableWindowSchema, validate=_MOST_RECORDS, **about("Named sets of times, such as half-days or terms.")
    )
    clock = ListOf(
        ListOf(
            TimeOfDay(error_messages={"invalid": 'Must be a time of day, such as "08:45".'}),
            validate=validate.Length(equal=2, error="Must be a start and an end."),
        ),
        allow_none=True,
        **about('Each period\'s start and end, as ["08:00", "08:45"]. Only for calendars.'),
    )
    first_day = fields.Date(
        allow_none=True,
        error_messages={"invalid": 'Must be a date, such as "2026-09-07".'},
        **about("The date on which the timetable begins. Only for calendars."),
    )
    term = Object(TimetableTermSchema, allow_none=True, **about("The dates through which it repeats, in calendars."))
    holidays = ListOf(
        Object(TimetableHolidaySchema), validate=_MOST_HOLIDAYS, **about("Dates that a calendar leaves empty.")
    )
    zone = Zone(allow_none=True, **about('Of `clock`, such as "Europe/Berlin". Without one, the reader\'s own.'))
    lessons = Records(TimetableLessonSchema, required=True, **about("What is to be placed."))
    subjects = Records(TimetableSubjectSchema, validate=_MOST_RECORDS, **about("Left out, they come from the lessons."))
    teachers = Records(TimetableTeacherSchema, validate=_MOST_RECORDS, **about("Left out, they come from the lessons."))
    groups = Records(TimetableGroupSchema, validate=_MOST_RECORDS, **about("Left out, they come from the lessons."))
    rooms = Records(TimetableRoomSchema, validate=_MOST_RECORDS, **about("Without any, no lesson needs one."))
    rules = Rules("timetable", RULES)

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Given:
        days = [day if isinstance(day, Day) else Day(id=day) for day in loaded.pop("days")]
        given = Given(days=[day.id for day in days], day_records=days, **loaded)
        if (times := len(given.days) * given.periods) > MOST_TIMES:
            raise ValidationError({"days": f"These make {times:,} periods in all; at most {MOST_TIMES:,} are allowed."})
        if (meetings := sum(len(lesson.lengths) for lesson in given.lessons)) > MOST_MEETINGS:
            raise ValidationError(
                {"lessons": f"They have {meetings:,} meetings; at most {MOST_MEETINGS:,} are allowed."}
            )
        return given
