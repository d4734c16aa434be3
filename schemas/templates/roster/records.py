"""The records of a roster: as they were sent, and on the timeline."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from marshmallow import validate

from schemas.fields import Integer, about
from schemas.templates.moments import Moment
from schemas.templates.records import Id, Record
from schemas.templates.roster.times import NO_TIME, Interval

MOST_PEOPLE = 100_000


def count_field(description: str, **options: Any) -> Integer:
    return Integer(validate=validate.Range(min=0, max=MOST_PEOPLE), **about(description), **options)


class Leave(NamedTuple):
    first: date
    last: date
    hours: timedelta


@dataclass(frozen=True, kw_only=True, eq=False)
class Person(Record):
    unavailable: list[list[Moment]] = field(default_factory=list)
    leave: list[Leave] = field(default_factory=list)
    share: float = 1
    contract: timedelta | None = None  # in a week
    balance: timedelta = NO_TIME
    wage: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class GivenShift(Record):
    start: Moment
    end: Moment
    min: int
    ideal: int
    max: int
    needs: list[str] = field(default_factory=list)
    hours: timedelta | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class WorkPeriod:
    start: datetime  # in UTC
    end: datetime
    day: date
    paid: timedelta
    breaks: tuple[Interval, ...] = ()


class Option(NamedTuple):
    """One way to work a shift. Its times are counted from the shift's `start`."""

    start: timedelta
    end: timedelta
    paid: timedelta
    breaks: tuple[tuple[timedelta, timedelta], ...] = ()

    def overlap(self, start: timedelta, end: timedelta) -> timedelta:
        return max(NO_TIME, min(self.end, end) - max(self.start, start))

    def time_at_work(self, start: timedelta, end: timedelta) -> timedelta:
        """Of that interval, and not on a break."""
        if overlap := self.overlap(start, end):
            for begins, ends in self.breaks:
                overlap -= max(NO_TIME, min(ends, end) - max(begins, start))
        return overlap


@dataclass(frozen=True, kw_only=True, eq=False)
class Shift(Record, WorkPeriod):
    """A flexible one has `options`. Its `start` is then their earliest, and its `end` and `paid` their largest."""

    min: int
    ideal: int
    max: int
    needs: list[str]
    type: Id | None = None
    options: dict[str, Option] = field(default_factory=dict)  # by the value that stands for each in a solution

    def ways(self) -> list[Option]:
        return list(self.options.values()) or [Option(NO_TIME, self.end - self.start, self.paid)]

    def worked_as(self, value: Any) -> WorkPeriod:
        if not self.options:
            return self
        option, origin = self.options[value], self.start
        breaks = tuple(Interval(origin + start, origin + end) for start, end in option.breaks)
        return WorkPeriod(
            start=origin + option.start, end=origin + option.end, day=self.day, paid=option.paid, breaks=breaks
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class PastShift(WorkPeriod):
    person: Person
    shift: Id | None  # its id in the plan that it comes from
    tags: frozenset[str] | None  # None if they were left out
    pointer: str


class Step(NamedTuple):
    start: datetime
    end: datetime
    min: int
    ideal: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Curve(Record):
    """How many people should be at work, step by step."""

    needs: list[str]
    step: timedelta
    stretches: list[list[Step]]  # one for each day on which it begins


@dataclass(frozen=True)
class Scope:
    """What a rule measures. Shifts are in order of their starts."""

    people: tuple[Person, ...]
    shifts: tuple[Shift, ...]
    history: tuple[PastShift, ...]
    curves: tuple[Curve, ...] = ()
