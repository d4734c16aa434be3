"""The records of a schedule, as they were sent."""

from dataclasses import dataclass, field
from datetime import timedelta

from schemas.templates.records import Id, Record
from schemas.templates.rules import Selection

Span = tuple[int, int]  # [start, end)


@dataclass(frozen=True, kw_only=True)
class Lag:
    """From the end of `task` to the start of the one that waits for it."""

    task: Id
    min: int = 0
    max: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Task(Record):
    duration: int | None = None
    machines: list[Id] | dict[str, int] = field(default_factory=list)
    uses: dict[str, int] = field(default_factory=dict)
    job: Id | None = None
    family: Id | None = None
    after: list[Id | Lag] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)
    pausable: bool = False
    unattended: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Job(Record):
    release: int = 0
    due: int | None = None
    importance: float = 1
    skip_cost: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Calendar(Record):
    weekly: dict[int, list[tuple[timedelta, timedelta]]] | None = None  # from each weekday's midnight; Monday is 0
    closed: list[Span] = field(default_factory=list)
    open: list[Span] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class Holder(Record):
    """What a task holds while it runs."""

    calendar: Id | None = None
    unavailable: list[Span] = field(default_factory=list)  # in order, and apart


@dataclass(frozen=True, kw_only=True, eq=False)
class Machine(Holder):
    pass


@dataclass(frozen=True, kw_only=True, eq=False)
class Worker(Holder):
    pass


@dataclass(frozen=True, kw_only=True)
class Crew:
    count: int
    calendar: Id | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Resource(Holder):
    capacity: int | list[Crew]

    @property
    def varies(self) -> bool:
        return isinstance(self.capacity, list)

    @property
    def most(self) -> int:
        """There is never more, although there may never be so much."""
        return sum(crew.count for crew in self.capacity) if isinstance(self.capacity, list) else self.capacity


@dataclass(frozen=True, kw_only=True, eq=False)
class Setup:
    from_: Id | list[Id]
    to: Id | list[Id]
    time: int
    machines: Selection = "all"
    uses: dict[str, int] = field(default_factory=dict)
    attended: bool = False
    pausable: bool = False
