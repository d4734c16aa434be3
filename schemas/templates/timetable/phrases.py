"""The pieces of expression that many constraints share, and the data that they loop over."""

from collections.abc import Iterable
from typing import Any

from schemas.templates.records import Id, Record
from schemas.templates.timetable.school import Person

TIME = "time[lesson, meeting]"
ROOM = "room[lesson, meeting]"
LENGTH = "length[lesson][meeting]"
OTHER_TIME = "time[other_lesson, other_meeting]"
OTHER_LENGTH = "length[other_lesson][other_meeting]"
PARTS = f"range(min({LENGTH}, periods))"  # a meeting's periods, from 0
MEETING = "Meeting {meeting} of {lesson}"
BOTH_MEETINGS = "Meeting {meeting} of {lesson} and meeting {other_meeting} of {other_lesson}"


def each_meeting(lessons: str) -> str:
    """The clauses of a loop, less the first `for`."""
    return f"lesson in {lessons} for meeting in meetings[lesson]"


def each_part(lessons: str) -> str:
    return f"{each_meeting(lessons)} for part in {PARTS}"


def keeps_out(starts: str, value: str = TIME) -> str:
    """`starts` is what `Week.starts_reaching` gives."""
    return f"all({value} not in {starts}[part] for part in {PARTS})"


def attending(lessons: str, time: str, start: str = TIME) -> str:
    """A generator with a Boolean for each way in which one of the lessons can be going on at a time."""
    return f"{start} == times[{time}.slot - part] for {each_part(lessons)} if part < {time}.period"


def counted(number: int, things: str) -> str:
    """From "period(s)" to "1 period" or "2 periods"."""
    return f"{number} {things.replace('(s)', '' if number == 1 else 's')}"


def beyond(most: int) -> str:
    """How a message on a figure above its limit ends."""
    return "{excess} more than {limit}" if most else "where the limit is 0"


def ids(records: Iterable[Record]) -> list[Id]:
    return [record.id for record in records]


def named(people: Iterable[Person]) -> list[Any]:
    """What a role's `loop` goes through."""
    return [list(person.names) if len(person.names) > 1 else person.names[0] for person in people]


def key_of(person: Person) -> str:
    return str(person.names[-1])
