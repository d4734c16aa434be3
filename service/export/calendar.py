"""Events as iCalendar (RFC 5545)."""

import json
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from uuid import NAMESPACE_OID, uuid5

import icalendar

from schemas.templates.template import Event

_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def write_calendar(name: str, events: Iterable[Event], planned_at: datetime) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Arcwise//Arcwise//EN")
    calendar.add("x-wr-calname", icalendar.vText(_writable(name)))
    for event in events:
        calendar.add_component(_entry(event, planned_at))
    text: bytes = calendar.to_ical()
    return text


def _entry(event: Event, planned_at: datetime) -> icalendar.Event:
    entry = icalendar.Event()
    entry.add("uid", str(uuid5(NAMESPACE_OID, json.dumps(["arcwise", *map(str, event.key)]))))
    entry.add("dtstamp", planned_at)
    entry.add("sequence", max(0, int((planned_at - _EPOCH).total_seconds())))  # so a later plan replaces an earlier
    entry.add("dtstart", _portable(event.start))
    if _portable(event.end) > _portable(event.start):
        entry.add("dtend", _portable(event.end))
    for name, text in (("summary", event.title), ("location", event.place), ("description", event.description)):
        if text:
            entry.add(name, _writable(text))
    return entry


def _portable(time: datetime) -> datetime:
    """UTC needs no definition of a zone in the file."""
    return time if time.tzinfo is None else time.astimezone(UTC)


def _writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text.replace("\r\n", "\n"))
