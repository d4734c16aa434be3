"""A plan's events, with those that earlier plans of its line had, in a form that can be stored."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from schemas.json_text import write_json
from schemas.templates.spellings import spelling_key
from schemas.templates.template import Event, Row, Template
from service.jobs.storage import check_format

_FORMAT = 1

Subjects = frozenset[tuple[str, str]]  # whose calendars an event is in, such as ("teacher", "t1")
Key = tuple[str, ...]


@dataclass
class EventLog:
    current: dict[Key, tuple[Event, Subjects]] = field(default_factory=dict)
    earlier: dict[Key, tuple[Event, Subjects]] = field(default_factory=dict)  # with everyone who has ever had it

    @classmethod
    def of(cls, records: Template, rows: list[Row]) -> "EventLog":
        """Raises ProblemError if the records give no dates."""
        return cls({_key(event): (event, _subjects(records, event.row)) for event in records.events(rows)})

    def follow(self, other: "EventLog") -> None:
        """Counts all of another plan's events as earlier ones."""
        for key, (event, subjects) in (*other.earlier.items(), *other.current.items()):
            self.earlier[key] = event, subjects | self.earlier.get(key, (event, frozenset()))[1]

    def select(self, only: dict[str, Any]) -> tuple[list[Event], list[Event]]:
        """The events of one calendar, such as `{"person": "n1"}`, and those that have left it."""
        wanted = {(subject, spelling_key(id_)) for subject, id_ in only.items()}
        held = {key: event for key, (event, subjects) in self.current.items() if wanted <= subjects}
        left = [event for key, (event, subjects) in self.earlier.items() if wanted <= subjects and key not in held]
        return list(held.values()), left

    def has_had(self, subject: str, id_: str) -> bool:
        return any((subject, spelling_key(id_)) in subjects for _, subjects in self.earlier.values())

    def as_document(self) -> bytes:
        parts = {name: list(_written(part.values())) for name, part in vars(self).items()}
        return write_json({"format": _FORMAT, **parts})

    @classmethod
    def from_document(cls, document: bytes | None) -> "EventLog":
        if not document:
            return cls()
        parts = json.loads(document)
        check_format(parts.pop("format"))
        return cls(**{name: {_key(each[0]): each for each in map(_read, part)} for name, part in parts.items()})


def _key(event: Event) -> Key:
    return tuple(map(str, event.key))


def _subjects(records: Template, row: Row) -> Subjects:
    return frozenset((subject, spelling_key(record.id)) for subject, record in records.concerned(row))


def _written(entries: Iterable[tuple[Event, Subjects]]) -> Iterator[dict[str, Any]]:
    for event, subjects in entries:
        times = {"start": event.start.isoformat(), "end": event.end.isoformat()}
        facts = {name: value for name, value in vars(event).items() if value and name != "row"}
        yield facts | times | {"zone": getattr(event.start.tzinfo, "key", None), "subjects": sorted(subjects)}


def _read(facts: dict[str, Any]) -> tuple[Event, Subjects]:
    subjects, zone = frozenset(map(tuple, facts.pop("subjects"))), facts.pop("zone")
    for name in ("start", "end"):
        time = datetime.fromisoformat(facts[name])
        facts[name] = time.astimezone(ZoneInfo(zone)) if zone else time
    return Event(**facts), subjects
