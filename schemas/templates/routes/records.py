"""The records of a `routes` request, as the schema builds them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from schemas.templates.records import Id, Record
from schemas.templates.rules import Selection

Span = tuple[int, int | None]  # both ends are included; None has no end
Amounts = float | list[float] | dict[str, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class Place(Record):
    lat: float | None = None
    lon: float | None = None


class Break(NamedTuple):
    duration: int
    earliest: int  # its first start, and its last
    latest: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Vehicle(Record):
    start: Id | None
    end: Id | None
    hours: list[Span] = field(default_factory=lambda: [(0, None)])
    max_duration: int | None = None
    capacity: Amounts | None = None
    fixed_cost: float = 0
    breaks: list[Break] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Lag:
    visit: Id
    min: int = 0
    max: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Visit(Record):
    place: Id | None = None
    duration: int = 0
    load: Amounts | None = None
    windows: list[Span] = field(default_factory=list)  # ascending and apart. Without any, it may start at any time
    needs: list[str] = field(default_factory=list)
    vehicles: Selection = "all"
    after: list[Id | Lag] = field(default_factory=list)
    same_vehicle_as: list[Id] = field(default_factory=list)
    together_with: list[Id] = field(default_factory=list)
    skip_cost: float | None = None

    @property
    def due(self) -> int | None:
        """The end of its last window."""
        return self.windows[-1][1] if self.windows else None


@dataclass(frozen=True, kw_only=True, eq=False)
class Tour:
    """One vehicle's day."""

    index: int
    vehicle: Vehicle
    day: int  # from 1
    opens: int
    closes: int | None
    next_opens: int | None  # when the vehicle's next day does
    origin: Place | None
    destination: Place | None
    breaks: dict[int, Break]  # in order of time, by their places in the vehicle's list
