from dataclasses import dataclass
from typing import Generic, Self, TypeVar

from solver.native.c import p_float64, p_int64

_T = TypeVar("_T")

class StopData:
    duration: int
    prices: p_float64  # by route; infinite where it may not go
    amount: p_int64  # by kind of load: carried for the whole route
    change: p_int64  # and taken on here, or put off
    opens: int  # its first start, and its last
    closes: int
    place: int
    least_position: int
    most_position: int
    first_window: int
    window_count: int
    first_coupling: int
    coupling_count: int
    group: int  # the first of the stops that are served all or none
    next_in_group: int
    is_timed: bool  # it waits for its vehicle
    is_anchored: bool  # something reads its start, which therefore is not put off to spare waiting
    is_fixed: bool  # to one route and position
    sets_out: int  # the drive to it begins no earlier
    due: int
    preferred: int  # a start, or NEVER
    idle_start: int  # while it is left out
    late_price: float
    skip_price: float

class RouteData:
    origin: int  # places
    destination: int
    kind: int  # routes of one kind are interchangeable
    break_count: int
    vehicle: int
    opens: int
    closes: int
    first_start: int  # a stop that starts outside these is on another of the vehicle's routes
    last_start: int
    longest: int
    farthest: int
    due: int
    fixed_price: float
    distance_price: float
    duration_price: float
    late_price: float
    capacity: p_int64
    break_opens: p_int64  # each break's first start, and its last
    break_closes: p_int64
    break_duration: p_int64

@dataclass
class Coupling:
    """What ties a stop to another."""

    other: int
    needs: bool  # it is served only if the other is
    is_needed: bool
    shares_vehicle: bool
    avoids_vehicle: bool
    lag: int  # the least time from its start to the other's
    reverse_lag: int  # and from the other's to its own
    idle_reverse_lag: int  # the same, even if either is left out

class Node:
    """A stop, or one end of a route, as it stands in a plan."""

    next: int
    previous: int
    route: int  # NO_ROUTE while it is left out
    position: int
    place: int
    leg: int  # the distance to the next, and the time
    drive: int
    busy: int  # driving and service from the route's origin up to its start
    free: int  # the earliest end of its service
    latest: int  # the last start that leaves the rest of the route feasible
    start: int
    hold: int  # the search has chosen that it starts no earlier

class Labels:
    """A node's `free` and `latest` for each number of breaks taken before it."""

    free: p_int64
    latest: p_int64
    punctual: int  # the last start that makes nothing later than it is already

class Tour:
    """A route as it stands in a plan."""

    size: int
    first_open: int  # the stops up to this position can move back no further
    last_short: int  # the last position whose stop must move back
    shortfall: int  # by how many positions in all
    length: int
    busy: int
    span: int  # a lower bound on its duration, exact for one window a stop and no breaks
    cost: float
    load: p_int64  # of its stops' amounts
    leaves: int
    returns: int
    break_start: p_int64

@dataclass
class Score:
    """Kept in parts, since their sum would lose the small ones."""

    violation: float
    routes: float
    side: float

@dataclass
class Mark:
    """A plan's state: the sizes of its journals, and its totals."""

    nodes: int
    tours: int
    assignments: int
    shortfall: int
    score: Score

class _Pointer(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, value: _T) -> None: ...
    def __add__(self, offset: int) -> Self: ...

class p_StopData(StopData, _Pointer[StopData]): ...
class p_RouteData(RouteData, _Pointer[RouteData]): ...
class p_Coupling(Coupling, _Pointer[Coupling]): ...
class p_Node(Node, _Pointer[Node]): ...
class p_Labels(Labels, _Pointer[Labels]): ...
class p_Tour(Tour, _Pointer[Tour]): ...
