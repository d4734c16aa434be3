"""A timetable's records."""

import datetime
from dataclasses import dataclass, field
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from schemas.templates.records import Id, Record
from schemas.templates.rules import Rule

MOST_PERIODS = 100  # in a day
MOST_TIMES = 2_000
MOST_MEETINGS = 20_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Window(Record):
    times: list[Id]


@dataclass(frozen=True, kw_only=True, eq=False)
class Teacher(Record):
    unavailable: list[Id] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class Group(Record):
    unavailable: list[Id] = field(default_factory=list)
    size: int = 0
    splits: list[list[Id]] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class Room(Record):
    unavailable: list[Id] = field(default_factory=list)
    capacity: int | None = None
    building: Id | None = None
    takes: list[list[Id]] = field(default_factory=list)  # it stands for one room of each list


@dataclass(frozen=True, kw_only=True, eq=False)
class Lesson(Record):
    subject: Id | None = None
    teachers: list[Id] = field(default_factory=list)
    groups: list[Id] = field(default_factory=list)
    lengths: list[int] = field(default_factory=lambda: [1])  # of each meeting
    size: int | None = None
    rooms: list[Id] | None = None
    needs: list[str] = field(default_factory=list)
    room_optional: bool = False


@dataclass(frozen=True, kw_only=True)
class Day:
    id: Id
    weekday: int | None = None  # from 0 for Monday
    week: int | None = None  # of a cycle, from 1
    date: datetime.date | None = None


@dataclass(frozen=True, kw_only=True)
class Term:
    from_: date
    to: date
    pauses: bool = False  # a week of holidays takes no turn in the cycle


@dataclass(frozen=True, kw_only=True)
class Given:
    """A request's `data`."""

    days: list[Id]
    day_records: list[Day]
    periods: int
    lessons: list[Lesson]
    breaks: list[int] = field(default_factory=list)
    closed: list[Id] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    clock: list[list[timedelta]] | None = None
    first_day: date | None = None
    term: Term | None = None
    holidays: list[tuple[date, date]] = field(default_factory=list)  # both ends included
    zone: ZoneInfo | None = None
    subjects: list[Record] | None = None
    teachers: list[Teacher] | None = None
    groups: list[Group] | None = None
    rooms: list[Room] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
