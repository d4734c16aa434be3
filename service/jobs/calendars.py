"""Published plans. A calendar is a record of its own in the jobs' storage, so that it outlives them."""

import hashlib
import json
import time
from dataclasses import asdict, dataclass, replace

from service.jobs import indexes
from service.jobs.storage import FORMAT, Change, Document, Entry, Span, Storage, check_format

_BY_OWNER, _EXPIRIES = "calendars", "calendar-expiries"
_PREFIX = "calendar-"  # no job's id has it


@dataclass(frozen=True)
class Subscription:
    id: str
    token: str
    only: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Calendar:
    id: str
    owner: str
    name: str
    job: str  # the one that is published
    line: str
    generation: int  # at least the job's, and higher with each publication
    published_at: float
    expires_at: float
    subjects: dict[str, dict[str, str]]  # the ids that can be subscribed to, each with its name
    events_bytes: int
    subscriptions: tuple[Subscription, ...] = ()
    revision: int = 0


def calendar_id(owner: str, line: str) -> str:
    return hashlib.sha256(f"calendar {owner} {line}".encode()).hexdigest()[:32]


class Calendars:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage

    def get(self, id_: str) -> Calendar | None:
        """Even one that has just expired."""
        return next(map(_from_record, self._storage.records([_PREFIX + id_])), None)

    def events_of(self, calendar: Calendar) -> tuple[Calendar | None, bytes | None]:
        """The calendar afresh, and its events."""
        record, events = self._storage.record_with(_PREFIX + calendar.id, "events")
        return _from_record(record) if record else None, events

    def owned_by(self, owner: str, limit: int) -> list[Calendar]:
        found = self._find(indexes.owned_by(owner, _BY_OWNER), limit)
        return [calendar for calendar in found if calendar.expires_at > time.time()]

    def save(self, before: Calendar | None, after: Calendar, events: bytes | None = None) -> Calendar | None:
        """None if it has changed since `before` was read."""
        revision = before.revision if before else 0
        after = replace(after, revision=revision + 1)
        documents: dict[Document, bytes] = {} if events is None else {"events": events}
        old, new = _entries_of(before), _entries_of(after)
        record = json.dumps({"format": FORMAT, **asdict(after)}, separators=(",", ":")).encode()
        change = Change(
            job_id=_PREFIX + after.id,
            revision=revision,
            record=record,
            documents=documents,
            added=new - old,
            removed=old - new,
        )
        return after if self._storage.commit(change) else None

    def delete(self, calendar: Calendar) -> bool:
        """False if it has changed since it was read."""
        key, entries = _PREFIX + calendar.id, _entries_of(calendar)
        return self._storage.commit(Change(job_id=key, revision=calendar.revision, record=None, removed=entries))

    def delete_expired(self, limit: int) -> None:
        for calendar in self._find(indexes.due_by(now := time.time(), _EXPIRIES), limit):
            if calendar.expires_at <= now:
                self.delete(calendar)

    def _find(self, span: Span, limit: int) -> list[Calendar]:
        ids = [_PREFIX + indexes.id_in(entry) for entry in self._storage.scan(span, limit)]
        return list(map(_from_record, self._storage.records(ids))) if ids else []


def _entries_of(calendar: Calendar | None) -> set[Entry]:
    if calendar is None:
        return set()
    owned = f"{calendar.owner}/{calendar.id}"
    return {(_BY_OWNER, owned), (_EXPIRIES, indexes.timed(calendar.expires_at, calendar.id))}


def _from_record(record: bytes) -> Calendar:
    fields = json.loads(record)
    check_format(fields.pop("format"))
    return Calendar(**fields | {"subscriptions": tuple(Subscription(**each) for each in fields["subscriptions"])})
