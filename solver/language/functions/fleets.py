"""`routes`, and the figures of a fleet: `route_lengths`, `route_loads`, `route_times` and `ready_times`."""

from itertools import chain, pairwise
from math import lcm
from typing import Any, NamedTuple

from solver.language.context import Context
from solver.language.data import is_number, plain, to_json
from solver.language.faults import ExpressionError, TooLargeError, quote
from solver.language.functions.tasks import parts_of
from solver.language.operations.access import index
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import numeric, to_number, whole
from solver.language.operations.encoding import encode_all
from solver.language.operations.forms import node_of, ratio, scale_of, undivided
from solver.language.operations.sequences import fixed_items
from solver.language.terms import Keyed, Kind, boolean, describe, is_data, kinds_of, node_number
from solver.model.fleet import Break, Figure, Fleet, Measure, Route, Stop
from solver.model.operators import LARGEST, Op

_STOP = ("vehicle", "position", "start", "duration", "place")
_VEHICLE = ("id", "origin", "destination", "opens", "breaks")
_LARGEST_SUM = 2**56  # of a fleet's times, or of a route's entries in a table: engines add a few of these


def routes(context: Context, stops: Any, vehicles: Any, times: Any = None) -> Any:
    nodes, fleet = context.nodes, _FleetNodes(context, stops, vehicles)
    conditions = [fleet.defined, nodes.at_most(fleet.figure(Figure(0, Measure.MISNUMBERED), 0, len(fleet.stops)), 0)]
    if times is not None:
        for ready, stop in zip(fleet.ready_times(times, None), fleet.stops, strict=True):
            conditions.append(nodes.at_most(nodes.linear({ready: 1, stop.start: -1}, 0), 0))
    return boolean(nodes.all_of(conditions))


def route_lengths(context: Context, stops: Any, vehicles: Any, distances: Any) -> Any:
    fleet = _FleetNodes(context, stops, vehicles)
    matrix = fleet.matrix(distances, "distance")
    longest = (len(fleet.stops) + 1) * matrix.largest
    lengths = (fleet.figure(Figure(matrix.table, Measure.LENGTH, of), 0, longest) for of in range(len(fleet.routes)))
    return [node_number(node, ratio(1, matrix.scale), fleet.defined) for node in lengths]


def route_loads(context: Context, stops: Any, vehicles: Any, amounts: Any, changes: Any = None) -> Any:
    fleet = _FleetNodes(context, stops, vehicles)
    count = len(fleet.stops)
    given = [
        *fleet.by_stop(amounts, "amounts"),
        *([0] * count if changes is None else fleet.by_stop(changes, "changes")),
    ]
    if min(given[:count], default=0) < 0:
        raise ExpressionError("an amount cannot be below 0. Give what is taken on and put off on the way as changes")
    scale = lcm(*{number.denominator for number in given})
    entries = [int(number * scale) for number in given]
    if sum(map(abs, entries)) > _LARGEST_SUM:
        raise TooLargeError
    table, most = context.nodes.graph.add_table(entries), sum(entry for entry in entries if entry > 0)
    loads = (fleet.figure(Figure(table, Measure.LOAD, of), 0, most) for of in range(len(fleet.routes)))
    return [node_number(node, ratio(1, scale), fleet.defined) for node in loads]


def route_times(context: Context, stops: Any, vehicles: Any, times: Any) -> Any:
    fleet = _FleetNodes(context, stops, vehicles)
    table, earliest, latest = fleet.clock(times)
    return [
        [
            node_number(fleet.figure(Figure(table, measure, of), earliest, latest), 1, fleet.defined)
            for measure in (Measure.LEAVES, Measure.RETURNS)
        ]
        for of in range(len(fleet.routes))
    ]


def ready_times(context: Context, stops: Any, vehicles: Any, times: Any, not_before: Any = None) -> Any:
    fleet = _FleetNodes(context, stops, vehicles)
    return [node_number(node, 1, fleet.defined) for node in fleet.ready_times(times, not_before)]


class _Matrix(NamedTuple):
    table: int
    scale: int  # an entry is the user's figure times this
    largest: int


class _FleetNodes:
    """Equal stops and vehicles make one FLEET node, whichever function they are given to."""

    def __init__(self, context: Context, stops: Any, vehicles: Any) -> None:
        self._context = context
        self._places: dict[Any, int] = {}
        items = [parts_of(context, item, _STOP, "stop") for item in fixed_items(context, stops, "a fleet's stops")]
        rows = [self._completed(item) for item in fixed_items(context, vehicles, "a fleet's vehicles")]
        context.budget.spend(16 * (len(items) + len(rows)))
        codes = encode_all(context, [item[0] for item in (*items, *rows)])
        self.stops = [self._stop(code, *item[1:]) for code, item in zip(codes, items, strict=False)]
        self.routes = [self._route(code, *row[1:]) for code, row in zip(codes[len(items) :], rows, strict=True)]
        self.defined = definedness(context, [items, rows])
        fleet = Fleet(self.stops, self.routes, len(self._places))
        for own in fleet.routes_by_vehicle().values():
            if any(self.routes[one].opens >= self.routes[other].opens for one, other in pairwise(own)):
                name = quote(to_json(rows[own[0]][0]))
                raise ExpressionError(f"the vehicle {name} is listed again, so it must open later than before")
        self._node = context.nodes.make(Op.FLEET, *fleet.pack(), 0, LARGEST)

    def figure(self, figure: Figure, lower: int, upper: int) -> int:
        return self._context.nodes.make(Op.ROUTE_FIGURE, [self._node], figure, lower, upper)

    def by_stop(self, listed: Any, noun: str) -> list[Any]:
        numbers = fixed_items(self._context, listed, noun)
        if len(numbers) != len(self.stops) or not all(map(is_data, numbers)):
            raise ExpressionError(f"{noun} must be data, with a number for each of the {len(self.stops)} stops")
        return list(map(numeric, numbers))

    def ready_times(self, times: Any, not_before: Any) -> list[int]:
        given = [] if not_before is None else self.by_stop(not_before, "not_before")
        limits = [whole(limit, "each of not_before") for limit in given]
        table, earliest, latest = self.clock(times, limits)
        limits = limits or [-LARGEST] * len(self.stops)
        return [self.figure(Figure(table, Measure.READY, *each), earliest, latest) for each in enumerate(limits)]

    def clock(self, times: Any, others: list[int] | None = None) -> tuple[int, int, int]:
        """The table of travel times, and bounds on any time that follows from them."""
        matrix, nodes = self.matrix(times, "travel time"), self._context.nodes
        if matrix.scale != 1:
            raise ExpressionError("each travel time must be a whole number. Use a finer unit")
        timed: list[Stop | Break] = [*self.stops, *(each for route in self.routes for each in route.breaks)]
        known = [0, *(others or ()), *(route.opens for route in self.routes)]
        known += [time for each in timed for time in (nodes.low(each.start), nodes.high(each.start) + each.duration)]
        if max(-min(known), max(known)) + sum(each.duration for each in timed) > _LARGEST_SUM:
            raise TooLargeError
        return matrix.table, min(known) - matrix.largest, max(known) + matrix.largest

    def matrix(self, given: Any, noun: str) -> _Matrix:
        """Over the places that the fleet has. To and from null it is 0."""
        context, key = self._context, ("matrix", id(given), tuple(self._places))
        if key not in context.memo:
            if type(given) is not Keyed and not (is_data(given) and kinds_of(given) & (Kind.LIST | Kind.OBJECT)):
                found = f"is {describe(given)}" if is_data(given) else "depends on a variable"
                raise ExpressionError(f"this must be data with a {noun} at [a][b] for places a and b, but it {found}")
            context.budget.spend(len(self._places) ** 2)
            entries, scale = list(chain.from_iterable(self._row(given, place, noun) for place in self._places)), 1
            if set(map(type, entries)) - {int}:
                scale = lcm(*{entry.denominator for entry in entries})
                entries = [int(entry * scale) for entry in entries]
            largest = max(entries, default=0)
            if largest * (len(self.stops) + 1) > _LARGEST_SUM:
                raise TooLargeError
            context.memo[key] = given, _Matrix(context.nodes.graph.add_table(entries), scale, largest)
        matrix: _Matrix = context.memo[key][1]
        return matrix

    def _row(self, matrix: Any, origin: Any, noun: str) -> list[Any]:
        if origin is None:
            return [0] * len(self._places)
        row = index(self._context, matrix, origin)
        if type(row) is tuple and set(map(type, row)) == {int} and min(row) >= 0:  # the usual case, at C speed
            width = len(row)
            entries = [row[to] if type(to) is int and 0 <= to < width else -1 for to in self._places]
        else:
            entries = [-1] * len(self._places)
        if -1 not in entries:
            return entries
        pairs = zip(entries, self._places, strict=True)
        return [self._entry(row, origin, to, noun) if entry < 0 else entry for entry, to in pairs]

    def _entry(self, row: Any, origin: Any, destination: Any, noun: str) -> Any:
        entry = 0 if destination is None else index(self._context, row, destination)
        if not is_number(entry) or entry < 0:
            leg = f"the {noun} from {quote(to_json(origin))} to {quote(to_json(destination))}"
            raise ExpressionError(f"{leg} must be a number in the data, at least 0, but it is {describe(entry)}")
        return +entry

    def _completed(self, vehicle: Any) -> list[Any]:
        parts = fixed_items(self._context, vehicle, "each vehicle") if kinds_of(vehicle) & Kind.LIST else ()
        if not 3 <= len(parts) <= len(_VEHICLE):
            raise ExpressionError(f"each vehicle must be ({', '.join(_VEHICLE)}), where the last two may be left out")
        if not is_data(next(iter(parts))):
            raise ExpressionError("a vehicle's id cannot depend on a variable")
        return [*parts, *(0, ())[len(parts) - 3 :]]

    def _stop(self, vehicle: int, position: Any, start: Any, duration: Any, place: Any) -> Stop:
        nodes = self._whole_node(position, "a stop's position"), self._whole_node(start, "a stop's start")
        return Stop(vehicle, *nodes, _duration(duration, "a stop's duration"), self._place(place))

    def _route(self, vehicle: int, origin: Any, destination: Any, opens: Any, breaks: Any) -> Route:
        context, pauses = self._context, []
        for item in fixed_items(context, breaks, "a vehicle's breaks"):
            start, duration = parts_of(context, item, ("start", "duration"), "break")
            pauses.append(Break(self._whole_node(start, "a break's start"), _duration(duration, "a break's duration")))
        places = self._place(origin), self._place(destination)
        return Route(context.nodes.low(vehicle), *places, whole(opens, "when a vehicle opens"), tuple(pauses))

    def _place(self, place: Any) -> int:
        if not is_data(place):
            raise ExpressionError("a place cannot depend on a variable. Make an optional stop for each place")
        return self._places.setdefault(plain(place), len(self._places))

    def _whole_node(self, value: Any, what: str) -> int:
        number = to_number(self._context, value)
        if number.is_real or scale_of(number := undivided(self._context.nodes, number)) != 1:
            raise ExpressionError(f"{what} must be a whole number")
        return node_of(self._context.nodes, number, 1)


def _duration(value: Any, what: str) -> int:
    duration: int = whole(value, what)
    if duration < 0:
        raise ExpressionError(f"{what} cannot be below 0")
    return duration
