"""A fleet's rules as C records, with each stop's nearest neighbours."""

from typing import Final

import cython

from solver.engines.local_search.specialists.fleet.records import (
    Coupling,
    RouteData,
    StopData,
    p_Coupling,
    p_RouteData,
    p_StopData,
)
from solver.engines.local_search.specialists.fleet.rules import NEVER, PairRules, Rules
from solver.model.fleet import Measure
from solver.model.graph import Graph
from solver.native.budget import Budget
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int32, p_int64
from solver.native.memory import Arena, Int64Vector

NO_ROUTE: Final = -1
NO_STOP: Final = -1

_MOST_NEIGHBOURS: Final = 100
_MOST_KINDS: Final = 40  # side constraints may tell any two routes apart. Of more, the empty ones take turns
_WAIT_WEIGHT: Final = 0.2
_LATENESS_WEIGHT: Final = 1.0


@cython.final
@cython.cclass
class Problem:
    """Nodes are the stops, and then each route's origin and destination."""

    stop_count: int32
    route_count: int32
    place_count: int64
    load_count: int32
    kind_count: int32
    stops: p_StopData
    routes: p_RouteData
    couplings: p_Coupling
    windows: Int64Vector  # the first start and the last of each
    hard_price: float64
    least_late_price: float64  # 0 if nothing has one

    # By places. Those named `to` are transposed, so that all the legs to one place lie side by side.
    distances: p_int64
    distances_to: p_int64
    times: p_int64
    times_to: p_int64
    given_distances: p_int64  # by the model's numbers for the places
    given_places: p_int32  # that number for each

    neighbours: p_int32  # of each stop, the nearest first
    neighbour_count: int32

    is_timed: cython.bint  # times can rule a route out, or cost something
    is_scheduled: cython.bint  # and joining segments does not tell exactly how
    has_durations: cython.bint  # how long a route lasts matters
    has_changes: cython.bint  # of load, on the way
    has_positions: cython.bint
    has_couplings: cython.bint
    has_lags: cython.bint

    _places: p_int32  # by the model's numbers
    _graph: Graph
    _arena: Arena

    def __init__(self, rules: Rules, watched: set[int], budget: Budget) -> None:
        """`watched` are the variables and figures that side constraints read."""
        fleet = rules.routing.fleet
        self._graph, self._arena, self.windows = rules.model.graph, Arena(), Int64Vector()
        self.stop_count, self.route_count, self.place_count = len(fleet.stops), len(fleet.routes), fleet.place_count
        self.load_count, self.hard_price = len(rules.loads), rules.hard_price
        self.stops = cython.cast(p_StopData, self._arena.allocate(self.stop_count, cython.sizeof(StopData)))
        self.routes = cython.cast(p_RouteData, self._arena.allocate(self.route_count, cython.sizeof(RouteData)))
        lengths = [figure.table for figure in rules.routing.figures.values() if figure.measure == Measure.LENGTH]
        known = [table for table in (rules.distances, *lengths, rules.routing.times) if table is not None]
        self.given_distances = self._table(known[0] if known else None)
        self._number_places()
        self.distances = self._renumbered(self.given_distances)
        is_same: cython.bint = self._table(rules.routing.times) == self.given_distances
        self.times = self.distances if is_same else self._renumbered(self._table(rules.routing.times))
        self.distances_to = self._transposed(self.distances)
        self.times_to = self.distances_to if self.times == self.distances else self._transposed(self.times)
        rows = self._read_stops(rules, watched)
        self._read_routes(rules, rows, is_each_apart=len(watched) > 0 and self.route_count <= _MOST_KINDS)
        self._read_couplings(rules)
        self._classify(rules, watched)
        self._find_neighbours(budget)

    @cython.cfunc
    def _table(self, table: object) -> p_int64:
        if table is None:
            return self._arena.int64s(self.place_count * self.place_count)
        return self._graph.tables.data + cython.cast(int64, table)

    @cython.cfunc
    def _number_places(self) -> cython.void:
        """Along a nearest-neighbour tour, so that the legs between nearby places share lines of the cache."""
        count: int32 = self.place_count
        self.given_places, self._places = self._arena.int32s(count), self._arena.int32s(count)
        order: p_int32 = self.given_places
        for i in range(count):
            order[i] = i
        for i in range(1, count):
            row: p_int64 = self.given_distances + order[i - 1] * self.place_count
            nearest: int32 = i
            for j in range(i + 1, count):
                nearest = j if row[order[j]] < row[order[nearest]] else nearest
            order[i], order[nearest] = order[nearest], order[i]
            self._places[order[i]] = i

    @cython.cfunc
    def _renumbered(self, given: p_int64) -> p_int64:
        width: int64 = self.place_count
        matrix: p_int64 = self._arena.int64s(width * width)
        for i in range(width):
            for j in range(width):
                matrix[i * width + j] = given[self.given_places[i] * width + self.given_places[j]]
        return matrix

    @cython.cfunc
    def _transposed(self, matrix: p_int64) -> p_int64:
        width: int64 = self.place_count
        is_symmetric: cython.bint = True
        for i in range(width):
            for j in range(i):
                is_symmetric &= matrix[i * width + j] == matrix[j * width + i]
        if is_symmetric:
            return matrix
        transposed: p_int64 = self._arena.int64s(width * width)
        for i in range(width):
            for j in range(width):
                transposed[j * width + i] = matrix[i * width + j]
        return transposed

    def _read_stops(self, rules: Rules, watched: set[int]) -> list[list[float]]:
        """Returns the distinct rows of prices."""
        rows = []
        first_with: dict[int, int] = {}
        index: int32
        kind: int32
        for index, (given, own) in enumerate(zip(rules.routing.fleet.stops, rules.stops, strict=True)):
            stop: p_StopData = self.stops + index
            stop.duration, stop.due, stop.late_price = given.duration, own.due, own.late_price
            stop.place = self._places[cython.cast(int32, given.place)]
            prices = rules.route_prices(index)
            twin: int32 = first_with.setdefault(id(prices), index)
            stop.prices = self._row(prices) if twin == index else self.stops[twin].prices
            rows += [prices] if twin == index else []
            stop.least_position, stop.most_position = (
                min(max(bound, least), self.stop_count + 1)
                for bound, least in ((own.positions[0][0], 1), (own.positions[-1][1], 0))
            )
            may_be_idle = own.positions[0][0] <= 0 and prices[-1] < INFINITY
            stop.skip_price = prices[-1] if may_be_idle else self.hard_price
            stop.is_fixed = stop.least_position == stop.most_position and prices.count(INFINITY) == self.route_count
            stop.first_window, stop.window_count = self.windows.size // 2, len(own.windows)
            for first, last in own.windows:
                self.windows.push(first)
                self.windows.push(last)
            stop.opens, stop.closes = (own.windows[0][0], own.windows[-1][1]) if own.windows else (NEVER, -NEVER)
            stop.is_timed, stop.sets_out = own.sets_out is not None, -NEVER if own.sets_out is None else own.sets_out
            stop.is_anchored = given.start in watched or not stop.is_timed
            stop.preferred, stop.idle_start = NEVER if own.preferred is None else own.preferred, own.idle_windows[0][0]
            for first, last in own.idle_windows:
                stop.idle_start = stop.preferred if first <= stop.preferred <= last else stop.idle_start
            for kind in range(self.load_count):
                table: p_int64 = self._graph.tables.data + cython.cast(int64, rules.loads[kind])
                stop.amount[kind], stop.change[kind] = table[index], table[self.stop_count + index]
                self.has_changes |= stop.change[kind] != 0
        return rows

    @cython.cfunc
    def _row(self, prices: list[float]) -> p_float64:
        row: p_float64 = self._arena.float64s(self.route_count)
        for route in range(self.route_count):
            row[route] = prices[route]
        return row

    def _read_routes(self, rules: Rules, rows: list[list[float]], is_each_apart: bool) -> None:
        fleet = rules.routing.fleet
        kinds: dict[object, int] = {}
        index: int32
        i: int32
        for own_routes in fleet.routes_by_vehicle().values():
            for day, index in enumerate(own_routes):
                given, own = fleet.routes[index], rules.routes[index]
                route: p_RouteData = self.routes + index
                route.vehicle, route.opens = given.vehicle, given.opens
                route.origin = self._places[cython.cast(int32, given.origin)]
                route.destination = self._places[cython.cast(int32, given.destination)]
                route.first_start = route.opens if day else -NEVER
                route.last_start = fleet.routes[own_routes[day + 1]].opens - 1 if index != own_routes[-1] else NEVER
                route.closes, route.longest, route.farthest, route.due = own.closes, own.longest, own.farthest, own.due
                route.fixed_price, route.distance_price = own.fixed_price, own.distance_price
                route.duration_price, route.late_price = own.duration_price, own.late_price
                for i in range(self.load_count):
                    route.capacity[i] = own.capacities.get(rules.loads[i], NEVER)
                route.break_count = len(given.breaks)
                for i in range(route.break_count):
                    route.break_duration[i] = given.breaks[i].duration
                    route.break_opens[i], route.break_closes[i] = own.breaks[i]
                _keep_breaks_in_order(route)
                is_apart = is_each_apart or len(own_routes) > 1
                lengths = tuple([each.duration for each in given.breaks])
                traits = index if is_apart else (given[1:4], repr(own), lengths, tuple([row[index] for row in rows]))
                route.kind = kinds.setdefault(traits, len(kinds))
        self.kind_count = len(kinds)

    def _read_couplings(self, rules: Rules) -> None:
        pairs = sorted({*rules.pairs, *[(other, one) for one, other in rules.pairs]})
        self.couplings = cython.cast(p_Coupling, self._arena.allocate(len(pairs), cython.sizeof(Coupling)))
        groups = [[member] for member in range(self.stop_count)]
        index: int32
        one: int32
        other: int32
        for index, (one, other) in enumerate(pairs):
            there, back = rules.pairs.get((one, other), PairRules()), rules.pairs.get((other, one), PairRules())
            flags = there.needs, back.needs, there.shares_vehicle, there.avoids_vehicle
            self.couplings[index] = Coupling(
                other, flags[0], flags[1], flags[2], flags[3], there.least_lag, back.least_lag, back.idle_lag
            )
            stop: p_StopData = self.stops + one
            stop.first_coupling = index - stop.coupling_count
            stop.coupling_count += 1
            if max(there.least_lag, back.least_lag) > -NEVER:
                stop.is_anchored = self.has_lags = True
            if there.needs and back.needs and groups[one] is not groups[other]:
                groups[one] += groups[other]
                for member in groups[other]:
                    groups[member] = groups[one]
        self.has_couplings = len(pairs) > 0
        for group in {id(group): group for group in groups}.values():
            # A load is put off before it is taken on, so that it is never aboard for longer than in the end.
            members = [member for _, member in sorted([(self._net_change(member), member) for member in group])]
            for one, other in zip(members, [*members[1:], NO_STOP], strict=True):
                self.stops[one].group, self.stops[one].next_in_group = members[0], other

    def _net_change(self, index: int32) -> int:
        return sum([self.stops[index].change[kind] for kind in range(self.load_count)])

    def _classify(self, rules: Rules, watched: set[int]) -> None:
        figures = rules.routing.figures
        late_prices = [each.late_price for each in rules.stops] + [each.late_price for each in rules.routes]
        self.least_late_price = min([price for price in late_prices if price], default=0)
        reads_times = any(
            [
                figures[node].table == rules.routing.times and figures[node].measure >= Measure.LEAVES
                for node in watched
                if node in figures
            ]
        )
        self.has_durations = reads_times
        self.is_scheduled = reads_times or self.has_lags or self.least_late_price > 0
        longest_leg: int64 = 0
        for i in range(self.place_count * self.place_count):
            longest_leg = max(longest_leg, self.times[i])
        work: int64 = longest_leg
        last_opening: int64 = -NEVER
        first_closing: int64 = NEVER
        for index in range(self.stop_count):
            stop: p_StopData = self.stops + index
            is_read: cython.bint = rules.routing.fleet.stops[index].start in watched
            is_odd: cython.bint = not stop.is_timed and rules.routing.times is not None
            self.is_scheduled |= is_read or is_odd or stop.window_count > 1 or stop.sets_out > -NEVER
            self.has_positions |= stop.least_position > 1 or stop.most_position < self.stop_count
            work += stop.duration + longest_leg
            last_opening, first_closing = max(last_opening, stop.opens), min(first_closing, stop.closes)
        for index in range(self.route_count):
            route: p_RouteData = self.routes + index
            self.is_scheduled |= route.break_count > 0 or route.last_start < NEVER
            self.has_durations |= route.longest < NEVER or route.duration_price > 0
            last_opening, first_closing = max(last_opening, route.opens), min(first_closing, route.closes)
        self.has_durations |= any(
            [each.start in watched for given in rules.routing.fleet.routes for each in given.breaks]
        )
        can_bind: cython.bint = rules.routing.times is not None and last_opening + work > first_closing
        self.is_timed = self.is_scheduled or self.has_durations or can_bind

    @cython.cfunc
    def _find_neighbours(self, budget: Budget) -> cython.void:
        count: int32 = min(self.stop_count - 1, _MOST_NEIGHBOURS)
        self.neighbour_count, self.neighbours = count, self._arena.int32s(cython.cast(int64, self.stop_count) * count)
        gaps: p_float64 = self._arena.float64s(count + 1)
        pace: float64 = self._distance_per_time()
        stop: int32
        other: int32
        for stop in range(self.stop_count):
            nearest: p_int32 = self.neighbours + cython.cast(int64, stop) * count
            found: int32 = 0
            for other in range(self.stop_count):
                gap: float64 = self._proximity(self.stops + stop, self.stops + other, pace)
                if other != stop and (found < count or gap < gaps[count - 1]):
                    found += found < count
                    hole: int32 = found - 1
                    while hole and gaps[hole - 1] > gap:
                        gaps[hole], nearest[hole] = gaps[hole - 1], nearest[hole - 1]
                        hole -= 1
                    gaps[hole], nearest[hole] = gap, other
            budget.spend(self.stop_count)

    @cython.cfunc
    def _distance_per_time(self) -> float64:
        distance: float64 = 0
        time: float64 = 0
        for i in range(self.place_count * self.place_count if self.is_timed else 0):
            distance += self.distances[i]
            time += self.times[i]
        return distance / time if time else 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _proximity(self, one: p_StopData, other: p_StopData, pace: float64) -> float64:
        """The distance, with the waiting and lateness that cannot be avoided, in the better direction."""
        entry: int64 = one.place * self.place_count + other.place
        there: float64 = self.distances[entry] + pace * _mismatch(one, other, self.times[entry])
        return min(there, self.distances_to[entry] + pace * _mismatch(other, one, self.times_to[entry]))


@cython.cfunc
@cython.exceptval(check=False)
def _mismatch(first: p_StopData, second: p_StopData, drive: int64) -> float64:
    wait: int64 = max(0, second.opens - first.closes - first.duration - drive)
    lateness: int64 = max(0, first.opens + first.duration + drive - min(second.closes, second.due))
    return _WAIT_WEIGHT * wait + _LATENESS_WEIGHT * lateness


@cython.cfunc
@cython.exceptval(check=False)
def _keep_breaks_in_order(route: p_RouteData) -> cython.void:
    for i in range(1, route.break_count):
        route.break_opens[i] = max(route.break_opens[i], route.break_opens[i - 1] + route.break_duration[i - 1])
    for i in range(route.break_count - 2, -1, -1):
        route.break_closes[i] = min(route.break_closes[i], route.break_closes[i + 1] - route.break_duration[i])
