"""Calendars, and the spans of time that they and `unavailable` list."""

from datetime import timedelta
from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import Either, ListOf, ObjectOf, about, quoted
from schemas.templates.clock import LATEST_TIME, Time
from schemas.templates.moments import DAY, DateText
from schemas.templates.records import RecordSchema
from schemas.templates.schedule.open_hours import OpenHours
from schemas.templates.schedule.records import Calendar
from schemas.templates.weekdays import WEEKDAYS, ClockText, weekdays_in


class _WholeDay(DateText):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        super()._deserialize(value)
        return [Time(-LATEST_TIME, ends_day=is_end).deserialize(value) for is_end in (False, True)]


class _Span(ListOf):
    def __init__(self) -> None:
        super().__init__(Time())

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        """A date may lie before `origin`, so the two are put in order before they are cut off at 0."""
        span = super()._deserialize(value)
        if len(span) != 2 or Time(-LATEST_TIME).deserialize(value[0]) >= Time(-LATEST_TIME).deserialize(value[1]):
            raise ValidationError("Must be [start, end], with the start before the end.")
        return span


class Spans(ListOf):
    """Those that touch or overlap become one."""

    def __init__(self, description: str) -> None:
        span = Either('[start, end], or a date such as "2026-12-25"', {list: _Span(), str: _WholeDay()})
        super().__init__(span, **about(f"{description} Each is `[start, end)`, or a date for that whole day."))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        return OpenHours((start, end) for start, end in super()._deserialize(value)).spans


class _Weekly(ObjectOf):
    def __init__(self, **options: Any) -> None:
        span = ListOf(
            ClockText(), validate=validate.Length(equal=2, error='Must be [from, to], as ["06:00", "14:00"].')
        )
        super().__init__(ListOf(span), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        weekly: dict[int, list[tuple[timedelta, timedelta]]] = {}
        for days, spans in super()._deserialize(value).items():
            try:
                for day in dict.fromkeys(day for word in days.split(",") for day in weekdays_in(word.strip())):
                    if day in weekly:
                        raise ValidationError(
                            f"{quoted(days)} gives {WEEKDAYS[day]} again. Give each day's hours once."
                        )
                    weekly[day] = [(start, end if end > start else end + DAY) for start, end in spans]
            except ValidationError as error:
                raise ValidationError({(days,): error.messages}) from None
        return {day: spans for day, spans in weekly.items() if spans}


class ScheduleCalendarSchema(RecordSchema):
    makes = Calendar

    weekly = _Weekly(**about('Local hours by day, as `{"Mon-Fri": [["06:00", "22:00"]]}`. They may pass midnight.'))
    closed = Spans("Holidays and shutdowns.")
    open = Spans("Overtime. It holds even where `closed` says otherwise.")
