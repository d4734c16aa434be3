"""Days and hours, as they are written and as they are held."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from marshmallow import validate

from schemas.fields import Either, Integer, ListOf, Number, Text, refuse
from schemas.templates.moments import DateText, MomentText
from schemas.templates.weekdays import weekdays_in

HOUR, MINUTE, SECOND = timedelta(hours=1), timedelta(minutes=1), timedelta(seconds=1)
NO_TIME = timedelta(0)
MOST_DAYS = 1_100

_MOST_HOURS = 100_000


class Interval(NamedTuple):
    """In UTC, since Python subtracts and compares two times of any other one zone by the wall clock."""

    start: datetime
    end: datetime


@dataclass(frozen=True)
class Days:
    weekdays: frozenset[int] = frozenset()  # Monday is 0
    dates: frozenset[date] = frozenset()

    def __contains__(self, day: date) -> bool:
        return day in self.dates or day.weekday() in self.weekdays


class DaysText(Either):
    """Weekdays, ranges of them, and dates: "Mon-Wed, Sat", or a list of such."""

    def __init__(self, **options: Any) -> None:
        super().__init__('days such as "Mon-Fri" or "2026-12-25"', {str: Text(), list: ListOf(Text())}, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Days:
        given = super()._deserialize(value)
        words = [word.strip() for word in (given if isinstance(given, str) else ",".join(given)).split(",")]
        dates: list[Any] = [DateText().deserialize(word) for word in words if word[:1].isdigit()]
        weekdays = [number for word in words if not word[:1].isdigit() for number in weekdays_in(word)]
        return Days(frozenset(weekdays), frozenset(dates))


class StartAndEnd(ListOf):
    def __init__(self, **options: Any) -> None:
        super().__init__(MomentText(), validate=validate.Length(equal=2, error="Must be [start, end]."), **options)


class Hours(Number):
    """Read to the millisecond, so that 7.333333333333333 is exactly 7 h 20 min."""

    least = 0

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not self.least <= (hours := super()._deserialize(value)) <= _MOST_HOURS:
            refuse(f"a number of hours from {self.least:,} to {_MOST_HOURS:,}", value)
        return timedelta(milliseconds=round(hours * 3_600_000))


class SignedHours(Hours):
    least = -_MOST_HOURS


class Minutes(Integer):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not 1 <= (minutes := super()._deserialize(value)) <= 1440:
            refuse("a number of minutes from 1 to 1,440", value)
        return minutes * MINUTE


def in_units(duration: timedelta, unit: timedelta) -> int | float:
    return duration / unit if duration % unit else duration // unit


def in_seconds(duration: timedelta) -> int | float:
    """Unlike hours, seconds are a decimal that the language holds exactly."""
    return in_units(duration, SECOND)


def spoken(duration: timedelta) -> str:
    hours, rest = divmod(duration, HOUR)
    return f"{hours:,} h {rest.total_seconds() / 60:g} min" if rest else f"{hours:,} hour{'s' * (hours != 1)}"
