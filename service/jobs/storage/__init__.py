"""What the store needs of a database: records swapped atomically and durably, and sorted indexes beside them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from service.config import ConfigError

FORMAT = 1
ID_LENGTH = 32

Document = Literal["request", "result", "events"]  # the last is for calendars
Entry = tuple[str, str]  # an index's name, and a string in it


class UnavailableError(Exception):
    """The database cannot be reached, or cannot write. A write that raised this may still have happened."""


class QueueFullError(Exception):
    """A change's `bound` has been reached."""


@dataclass(frozen=True)
class Span:
    """The entries of an index that lie strictly between two strings."""

    index: str
    after: str = ""
    before: str = "~"


@dataclass(frozen=True, kw_only=True)
class Change:
    """One atomic write, made only if the job is still at `revision` (0: does not exist)."""

    job_id: str
    revision: int
    record: bytes | None  # None deletes the job and its documents
    documents: Mapping[Document, bytes] = field(default_factory=dict)
    added: Collection[Entry] = ()
    removed: Collection[Entry] = ()
    counts: Mapping[str, float] = field(default_factory=dict)
    bound: tuple[Span, int] | None = None  # the span must hold fewer entries than this
    notify: bool = False

    @property
    def is_new_job(self) -> bool:
        return self.revision == 0


class Storage(Protocol):
    def prepare(self) -> list[str]:
        """Raises ConfigError if the database is unfit to hold jobs, or has another format. Returns warnings."""

    def commit(self, change: Change) -> bool:
        """Whether the change was made. If so, it is on disk.

        As the database fills up, it refuses new jobs first, then results. It never refuses a deletion.
        """

    def reindex(self, added: Collection[Entry], removed: Collection[Entry]) -> None: ...

    def records(self, job_ids: Sequence[str]) -> list[bytes]:
        """In the order asked for, without those that do not exist."""

    def record_with(self, job_id: str, document: Document) -> tuple[bytes | None, bytes | None]:
        """A record and one of its documents, as they were at one instant."""

    def scan(self, span: Span, limit: int, *, backwards: bool = False) -> list[str]: ...

    def first(self, spans: Sequence[Span], *, backwards: bool) -> bytes | None:
        """The record of the first job in the first of these spans that has any. An entry ends in its job's id."""

    def count(self, span: Span) -> int: ...

    def counters(self) -> dict[str, float]: ...

    def count_request(self, name: str, minute: int) -> int:
        """For the rate limit: counts one more request in this minute, and gives the total. Need not be durable."""

    def listen(self, on_change: Callable[[str], None]) -> None:
        """From a thread of its own, passes on the id of each change that has `notify` set. Some may be missed."""

    def close(self) -> None:
        """Closes the idle connections, which must not cross a fork."""


def check_format(found: int) -> None:
    if found != FORMAT:
        raise ConfigError(f"The store holds format {found}, and this version of Arcwise reads format {FORMAT}.")
