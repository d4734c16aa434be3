"""FLEET and ROUTE_FIGURE: how their parameters are laid out, and the definition of each figure."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, islice, pairwise
from typing import ClassVar, NamedTuple, Self

from solver.model.graph import Graph
from solver.model.operators import LARGEST


class Stop(NamedTuple):
    """The first three are nodes, or their values."""

    vehicle: int
    position: int
    start: int
    duration: int
    place: int


class Break(NamedTuple):
    start: int  # a node, or its value
    duration: int


class Route(NamedTuple):
    """A vehicle may have several, in order of `opens`. A stop is on the last that opens by its start, or the first."""

    vehicle: int  # the value of a stop's `vehicle`
    origin: int
    destination: int
    opens: int
    breaks: tuple[Break, ...]  # in order of time


@dataclass(frozen=True)
class Fleet:
    """A route takes its stops in order of position, and those of one position in the order listed."""

    stops: list[Stop]
    routes: list[Route]
    place_count: int  # the width of a matrix

    def pack(self) -> tuple[list[int], list[int]]:
        """The children and the parameters of its node."""
        children = [node for stop in self.stops for node in stop[:3]]
        parameters = [self.place_count, len(self.stops), len(self.routes)]
        parameters += [number for stop in self.stops for number in stop[3:]]
        for route in self.routes:
            children += [each.start for each in route.breaks]
            parameters += [*route[:4], len(route.breaks), *(each.duration for each in route.breaks)]
        return children, parameters

    @classmethod
    def unpack(cls, children: list[int], parameters: list[int]) -> Self:
        """From its node's children, or their values."""
        child, number = iter(children), iter(parameters)
        place_count, stop_count, route_count = islice(number, 3)
        stops = [Stop(*each) for each in islice(zip(child, child, child, number, number, strict=False), stop_count)]
        routes = []
        for _ in range(route_count):
            vehicle, origin, destination, opens, count = islice(number, 5)
            breaks = tuple(Break(next(child), next(number)) for _ in range(count))
            routes.append(Route(vehicle, origin, destination, opens, breaks))
        return cls(stops, routes, place_count)

    def routes_by_vehicle(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for index, route in enumerate(self.routes):
            found.setdefault(route.vehicle, []).append(index)
        return found


class Measure(IntEnum):
    """What a figure measures. Its table is a matrix by places, but for a load's."""

    MISNUMBERED = 0  # the stops whose position is not their place on their route, from 1, or 0 if they are on none
    LENGTH = 1  # of a route; 0 if it is empty
    LOAD = 2  # a route's peak. The table has each stop's amount for the whole route, and then each one's change
    LEAVES = 3  # the latest at which a route can begin; `opens` if it is empty
    RETURNS = 4  # the earliest at which it can end; `opens` if it is empty
    READY = 5  # when a stop can start, given what comes before it; its start if it is on no route


class Figure(NamedTuple):
    """The parameters of a ROUTE_FIGURE."""

    table: int
    measure: int
    of: int = 0  # a route, or for READY a stop
    sets_out: int = -LARGEST  # for READY: the drive to the stop begins no earlier


def drive_from(time: int, travel: int, breaks: tuple[Break, ...]) -> int:
    """When a drive ends, if it pauses for each break."""
    for start, duration in breaks:
        if start < time + travel and time < start + duration:
            travel -= max(0, start - time)
            time = start + duration
    return time + travel


def drive_until(time: int, travel: int, breaks: tuple[Break, ...]) -> int:
    """When a drive must begin to end then."""
    return -drive_from(-time, travel, tuple(Break(-start - duration, duration) for start, duration in breaks[::-1]))


class Figures:
    """The figures of a fleet whose nodes have values. The last is kept, since its figures are asked for in turn."""

    _last: ClassVar["Figures | None"] = None

    def __init__(self, values: list[int], parameters: list[int]) -> None:
        self.digest = hash(array("q", values + parameters).tobytes()) & LARGEST
        self._fleet = Fleet.unpack(values, parameters)
        stops, routes, by_vehicle = self._fleet.stops, self._fleet.routes, self._fleet.routes_by_vehicle()
        self._orders: list[list[int]] = [[] for _ in routes]
        self._places: dict[int, tuple[int, int]] = {}  # of each stop that is served: its route, and how many precede it
        for index in sorted(range(len(stops)), key=lambda index: stops[index].position):
            if own := by_vehicle.get(stops[index].vehicle):
                route = max((each for each in own if routes[each].opens <= stops[index].start), default=own[0])
                self._places[index] = route, len(self._orders[route])
                self._orders[route].append(index)
        Figures._last = self

    @classmethod
    def recent(cls, digest: int) -> "Figures | None":
        last = cls._last
        return last if last is not None and last.digest == digest else None

    def value(self, graph: Graph, node: int) -> int:
        figure, fleet = Figure(*graph.parameters_of(node)), self._fleet

        def between(origin: int, destination: int) -> int:
            return graph.table_of(node, 1, origin * fleet.place_count + destination)[0]

        if figure.measure == Measure.MISNUMBERED:
            return sum(stop.position != self._places.get(i, (0, -1))[1] + 1 for i, stop in enumerate(fleet.stops))
        if figure.measure == Measure.READY:
            return self._ready(figure, between)
        route, order = fleet.routes[figure.of], self._orders[figure.of]
        if not order:
            return route.opens if figure.measure in (Measure.LEAVES, Measure.RETURNS) else 0
        if figure.measure == Measure.LOAD:
            amounts, changes = (
                [graph.table_of(node, 1, first + stop)[0] for stop in order] for first in (0, len(fleet.stops))
            )
            return sum(amounts) + max(accumulate(changes, initial=0))
        stops = [fleet.stops[stop] for stop in order]
        if figure.measure == Measure.LENGTH:
            places = [route.origin, *(stop.place for stop in stops), route.destination]
            return sum(between(*leg) for leg in pairwise(places))
        if figure.measure == Measure.LEAVES:
            return drive_until(stops[0].start, between(route.origin, stops[0].place), route.breaks)
        last = stops[-1]
        return drive_from(last.start + last.duration, between(last.place, route.destination), route.breaks)

    def _ready(self, figure: Figure, between: Callable[[int, int], int]) -> int:
        """The vehicle has arrived, and each break that begins before the stop ends is over."""
        stop = self._fleet.stops[figure.of]
        if figure.of not in self._places:
            return stop.start
        index, rank = self._places[figure.of]
        route = self._fleet.routes[index]
        place, free = route.origin, route.opens
        if rank:
            previous = self._fleet.stops[self._orders[index][rank - 1]]
            place, free = previous.place, previous.start + previous.duration
        arrival = drive_from(max(free, figure.sets_out), between(place, stop.place), route.breaks)
        rested = (start + duration for start, duration in route.breaks if start < stop.start + stop.duration)
        return max((arrival, *rested))
