"""Events as iCalendar (RFC 5545)."""

import json
import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from math import gcd
from uuid import NAMESPACE_OID, uuid5

import icalendar

from schemas.templates.template import Event

_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})
_YEAR = timedelta(days=366)


def write_calendar(
    name: str,
    events: Iterable[Event],
    planned_at: datetime,
    *,
    cancelled: Iterable[Event] = (),
    line: str | None = None,
    generation: int = 0,
) -> bytes:
    """`line` tells one plan's UIDs from another's. It is None where calendars already hold UIDs made without one."""
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Arcwise//Arcwise//EN")
    calendar.add("x-wr-calname", _Text(name))
    # A later plan replaces an earlier, even within one second. An event that has moved to another's calendar is
    # cancelled at a lower number than it now has, so that whoever imports both keeps it.
    sequence = max(0, int((planned_at - _EPOCH).total_seconds())) + 2 * generation
    entries = [(event, _entry(event, line, planned_at, sequence)) for event in events]
    for event in cancelled:
        entries.append((event, entry := _entry(event, line, planned_at, max(0, sequence - 1))))
        entry.add("status", "CANCELLED")
    for component in (*_zones([event for event, _ in entries]), *(entry for _, entry in entries)):
        calendar.add_component(component)
    text: bytes = calendar.to_ical()
    return text


class _Text(icalendar.vText):
    """The library's own takes a backslash and an N for a line break."""

    def to_ical(self) -> bytes:
        return _UNWRITABLE.sub(" ", self.replace("\r\n", "\n")).translate(_ESCAPES).encode()


def _entry(event: Event, line: str | None, planned_at: datetime, sequence: int) -> icalendar.Event:
    entry = icalendar.Event()
    names = ["arcwise", *map(str, event.key)]
    entry.add("uid", str(uuid5(NAMESPACE_OID, json.dumps(names if line is None else [line, names]))))
    entry.add("dtstamp", planned_at)
    entry.add("sequence", sequence)
    start, end = (time if _is_on_the_wall_clock(event) else time.astimezone(UTC) for time in (event.start, event.end))
    entry.add("dtstart", start)
    if end > start:
        entry.add("dtend", end)
    if event.later_weeks:
        step, last = gcd(*event.later_weeks), event.later_weeks[-1]
        entry.add("rrule", {"freq": "weekly", "interval": step, "count": last // step + 1})
        if skipped := sorted(set(range(step, last, step)).difference(event.later_weeks)):
            entry.add("exdate", [start + timedelta(weeks=week) for week in skipped])
    for name, text in (("summary", event.title), ("location", event.place), ("description", event.description)):
        if text:
            entry.add(name, _Text(text))
    return entry


def _is_on_the_wall_clock(event: Event) -> bool:
    """What repeats keeps its local time when the clocks change. All else is in UTC, which needs no definition."""
    return event.start.tzinfo is None or bool(event.later_weeks)


def _zones(events: list[Event]) -> list[icalendar.Timezone]:
    if not events:  # a calendar must hold some component
        return [icalendar.Timezone.from_tzid("UTC")]
    zoned = [event for event in events if event.start.tzinfo and event.later_weeks]
    if not zoned:
        return []
    first = min(event.start.date() for event in zoned) - _YEAR
    last = max(event.start.date() + timedelta(weeks=event.later_weeks[-1]) for event in zoned) + _YEAR
    zones = dict.fromkeys(event.start.tzinfo for event in zoned if event.start.tzinfo)
    return [icalendar.Timezone.from_tzinfo(zone, first_date=first, last_date=last) for zone in zones]
