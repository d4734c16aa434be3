"""Puts a stop where it costs least."""

from typing import Final

import cython

from solver.engines.local_search.specialists.fleet.plan import Plan
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, NO_STOP, Problem
from solver.engines.local_search.specialists.fleet.records import (
    Mark,
    p_Coupling,
    p_Node,
    p_RouteData,
    p_StopData,
    p_Tour,
)
from solver.engines.local_search.specialists.fleet.rules import NEVER
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random

_BLINK: Final = 0.01  # the chance that a place is passed over
_FEW_ROUTES: Final = 12  # so few are all searched
_NEAR: Final = 30  # otherwise, those of so many neighbours
_MOST_TRIES: Final = 24
_GROUP_TRIES: Final = 3


@cython.final
@cython.cclass
class Recreate:
    """Joining segments estimates each place. Where that is not exact, the most promising are tried in the plan."""

    breadth: int32  # how many routes' best places are compared, where the side costs can differ

    _plan: Plan
    _problem: Problem
    _random: Random
    _is_exact: cython.bint
    _arena: Arena
    _places: p_int32  # the nodes after which the stop in hand may go, and each one's estimate
    _estimates: p_float64
    _count: int32
    _bound: float64  # a place that costs this much is of no use
    _opens: int64  # the stop's starts, as far as its partners allow
    _closes: int64
    _turn: int64
    _scanned_in: p_int64  # by route, the turn in which it last was
    _settled_in: p_int64
    _spares: p_int32  # by kind, a route that was empty when last looked at
    _next_of_kind: p_int32  # a ring
    _barred: Int32Vector  # routes
    _chosen: Int32Vector

    def __init__(self, plan: Plan, random: Random) -> None:
        problem: Problem = plan.problem
        self._plan, self._problem, self._random, self._arena, self.breadth = plan, problem, random, Arena(), _MOST_TRIES
        self._is_exact = plan.side is None and not (
            problem.is_scheduled or problem.has_changes or problem.has_positions
        )
        self._places = self._arena.int32s(problem.stop_count + problem.route_count)
        self._estimates = self._arena.float64s(problem.stop_count + problem.route_count)
        self._scanned_in, self._settled_in = (
            self._arena.int64s(problem.route_count),
            self._arena.int64s(problem.route_count),
        )
        self._spares, self._next_of_kind = (
            self._arena.int32s(problem.kind_count),
            self._arena.int32s(problem.route_count),
        )
        self._barred, self._chosen = Int32Vector(), Int32Vector()
        route: int32
        for route in range(problem.route_count):
            self._spares[problem.routes[route].kind] = route
        for route in range(problem.route_count - 1, -1, -1):  # the last of a kind first leads to itself
            kind: int32 = problem.routes[route].kind
            self._next_of_kind[route], self._spares[kind] = self._spares[kind], route
        for route in range(problem.route_count):
            if self._next_of_kind[route] == route:
                self._next_of_kind[route] = self._spares[problem.routes[route].kind]

    @cython.cfunc
    def serve(self, stop: int32, is_forced: cython.bint) -> cython.void:
        """With the rest of its group, unless leaving them out costs less and they are not forced."""
        stops: p_StopData = self._problem.stops
        member: int32 = stops[stop].group
        worth: float64 = 0
        while member != NO_STOP:
            worth += stops[member].skip_price if self._plan.nodes[member].route == NO_ROUTE else 0
            member = stops[member].next_in_group
        if stops[stops[stop].group].next_in_group == NO_STOP:
            self._insert(stop, INFINITY if is_forced else worth)
        else:
            self._serve_group(stops[stop].group, INFINITY if is_forced else worth)

    @cython.cfunc
    def _serve_group(self, first: int32, limit: float64) -> cython.void:
        """The first member tries a few routes, since its best place may leave the others none."""
        plan: Plan = self._plan
        self._chosen.size = 0
        tried: Int32Vector = Int32Vector()
        for _ in range(_GROUP_TRIES):
            mark: Mark = plan.mark()
            leader: int32 = NO_STOP
            member: int32 = first
            tried.size = 0
            while member != NO_STOP:
                if plan.nodes[member].route == NO_ROUTE:
                    barred: int64 = self._barred.size
                    self._barred.size = barred if leader == NO_STOP else 0
                    is_placed: cython.bint = self._insert(member, INFINITY)
                    self._barred.size = barred
                    if not is_placed:
                        break
                    leader = member if leader == NO_STOP else leader
                    tried.push(member)
                    tried.push(plan.nodes[member].previous)
                member = self._problem.stops[member].next_in_group
            if member == NO_STOP and plan.rise_over(mark.score) < limit:
                limit, self._chosen, tried = plan.rise_over(mark.score), tried, self._chosen
            if leader != NO_STOP:
                self._barred.push(plan.nodes[leader].route)
            plan.roll_back(mark)
            if leader == NO_STOP:
                break
        self._barred.size = 0
        for i in range(0, self._chosen.size, 2):
            self._place(self._chosen.data[i], self._chosen.data[i + 1])

    @cython.cfunc
    def _place(self, stop: int32, after: int32) -> cython.bint:
        self._plan.link(stop, after)
        return self._plan.update()

    @cython.cfunc
    def _insert(self, stop: int32, limit: float64) -> cython.bint:
        self._find_places(stop, limit if self._plan.side is None else INFINITY)
        if self._count == 0:
            return False
        if not self._is_exact:
            return self._try_places(stop, limit)
        if self._place(stop, self._places[self._count - 1]):
            return True
        self._plan.unlink(stop)  # a detour was a short cut, which the estimate does not expect
        self._plan.update()
        return False

    @cython.cfunc
    def _try_places(self, stop: int32, limit: float64) -> cython.bint:
        """In order of their estimates, until none can beat the best. Side costs may fall, and are not estimated."""
        plan: Plan = self._plan
        may_gain: cython.bint = plan.side is not None and plan.side.may_fall_with(stop)
        left: int32 = self.breadth if may_gain else _MOST_TRIES
        best: int32 = NO_STOP
        cheapest: int32 = self._cheapest()
        for _ in range(_MOST_TRIES):
            if cheapest < 0 or left == 0 or (not may_gain and self._estimates[cheapest] >= limit):
                break
            after: int32 = self._places[cheapest]
            estimate: float64 = self._estimates[cheapest]
            self._estimates[cheapest] = INFINITY
            mark: Mark = plan.mark()
            rise: float64 = plan.rise_over(mark.score) if self._place(stop, after) else INFINITY
            if rise < INFINITY and plan.score.violation <= mark.score.violation:
                left -= 1
                if may_gain and plan.score.routes - mark.score.routes <= estimate:
                    self._settled_in[plan.nodes[after].route] = self._turn
            cheapest = self._cheapest()
            if rise < limit:
                best, limit = after, rise
                if cheapest < 0 or left == 0 or (not may_gain and self._estimates[cheapest] >= limit):
                    return True
            plan.roll_back(mark)
        return best != NO_STOP and self._place(stop, best)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _cheapest(self) -> int32:
        best: int32 = -1
        least: float64 = INFINITY
        for i in range(self._count):
            if self._estimates[i] < least and self._settled_in[self._plan.nodes[self._places[i]].route] != self._turn:
                best, least = i, self._estimates[i]
        return best

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_places(self, index: int32, limit: float64) -> cython.void:
        """If estimates are exact, the last place is the best."""
        problem: Problem = self._problem
        nodes: p_Node = self._plan.nodes
        self._turn += 1
        self._count, self._bound = 0, limit
        self._opens, self._closes = max(problem.stops[index].opens, nodes[index].hold), problem.stops[index].closes
        for i in range(self._barred.size):
            self._scanned_in[self._barred.data[i]] = self._turn
        if problem.stops[index].coupling_count:
            self._heed_partners(index)
        if self._opens > self._closes:
            return
        if problem.route_count > _FEW_ROUTES:
            neighbours: p_int32 = problem.neighbours + cython.cast(int64, index) * problem.neighbour_count
            for i in range(min(problem.neighbour_count, _NEAR)):
                if nodes[neighbours[i]].route != NO_ROUTE:
                    self._scan(index, nodes[neighbours[i]].route)
            for i in range(max(0, self._plan.changed_routes.size - _NEAR), self._plan.changed_routes.size):
                self._scan(index, self._plan.changed_routes.data[i])
            for kind in range(problem.kind_count):
                if self._find_spare(kind):
                    self._scan(index, self._spares[kind])
        if self._count == 0:
            for route in range(problem.route_count):
                if self._plan.tours[route].size or problem.route_count <= _FEW_ROUTES:
                    self._scan(index, route)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _find_spare(self, kind: int32) -> cython.bint:
        if self._plan.side is not None:
            self._spares[kind] = self._next_of_kind[self._spares[kind]]
        first: int32 = self._spares[kind]
        while self._plan.tours[self._spares[kind]].size:
            self._spares[kind] = self._next_of_kind[self._spares[kind]]
            if self._spares[kind] == first:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _heed_partners(self, index: int32) -> cython.void:
        problem: Problem = self._problem
        stop: p_StopData = problem.stops + index
        for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
            coupling: p_Coupling = problem.couplings + i
            other: p_Node = self._plan.nodes + coupling.other
            if other.route == NO_ROUTE:
                continue
            if coupling.reverse_lag > -NEVER:
                self._opens = max(self._opens, other.start + coupling.reverse_lag)
            if coupling.lag > -NEVER:
                self._closes = min(self._closes, other.latest - coupling.lag)
            if coupling.shares_vehicle or coupling.avoids_vehicle:
                for route in range(problem.route_count):
                    is_shared: cython.bint = problem.routes[route].vehicle == problem.routes[other.route].vehicle
                    if coupling.avoids_vehicle if is_shared else coupling.shares_vehicle:
                        self._scanned_in[route] = self._turn

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _scan(self, index: int32, route: int32) -> cython.void:
        if self._scanned_in[route] == self._turn:
            return
        self._scanned_in[route] = self._turn
        stop: p_StopData = self._problem.stops + index
        for kind in range(self._problem.load_count):
            if self._plan.tours[route].load[kind] + stop.amount[kind] > self._problem.routes[route].capacity[kind]:
                return
        if stop.prices[route] < INFINITY:
            self._scan_places(index, route)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _scan_places(self, index: int32, number: int32) -> cython.void:
        problem: Problem = self._problem
        stop: p_StopData = problem.stops + index
        route: p_RouteData = problem.routes + number
        tour: p_Tour = self._plan.tours + number
        nodes: p_Node = self._plan.nodes
        there: p_int64 = problem.distances_to + stop.place * problem.place_count
        on: p_int64 = problem.distances + stop.place * problem.place_count
        base: float64 = stop.prices[number] + (0 if tour.size else route.fixed_price)
        is_timed: cython.bint = problem.is_timed and stop.is_timed
        ends: int64 = self._opens + stop.duration
        first: int32 = tour.first_open
        last: int32 = min(tour.size, stop.most_position - 1)
        for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
            coupling: p_Coupling = problem.couplings + i
            if is_timed and nodes[coupling.other].route == number:
                first = max(first, nodes[coupling.other].position) if coupling.reverse_lag > 0 else first
                last = min(last, nodes[coupling.other].position - 1) if coupling.lag > 0 else last
        following: int32 = problem.stop_count + 2 * number
        for position in range(last + 1):
            after: int32 = following
            node: p_Node = nodes + after
            following = node.next
            if position < first or (is_timed and nodes[following].latest < ends):
                continue
            if is_timed and node.free > self._closes:
                return
            detour: int64 = there[node.place] + on[nodes[following].place] - node.leg
            estimate: float64 = base + route.distance_price * detour
            if problem.has_positions:
                short: int32 = max(0, stop.least_position - position - 1) - (position < tour.last_short)
                estimate += problem.hard_price * short
            if estimate >= self._bound or tour.length + detour > route.farthest:
                continue
            if is_timed:
                estimate += self._time_cost(stop, number, after)
            if estimate < self._bound and self._random.uniform() >= _BLINK:
                self._places[self._count], self._estimates[self._count] = after, estimate
                self._count += 1
                self._bound = estimate if self._is_exact else self._bound

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _time_cost(self, stop: p_StopData, number: int32, after: int32) -> float64:
        """What the stop adds in duration and lateness; infinite if there is no time for it."""
        problem: Problem = self._problem
        route: p_RouteData = problem.routes + number
        node: p_Node = self._plan.nodes + after
        following: p_Node = self._plan.nodes + node.next
        there: int64 = problem.times_to[stop.place * problem.place_count + node.place]
        on: int64 = problem.times[stop.place * problem.place_count + following.place]
        start: int64 = max(max(node.free, stop.sets_out) + there, self._opens)
        if stop.window_count > 1:
            start = self._plan.timing.open_at(stop, start)
        arrival: int64 = start + stop.duration + on
        if start > min(self._closes, route.last_start) or arrival > following.latest:
            return INFINITY
        if route.break_count and not self._plan.timing.fits(number, stop, after, self._opens, there, on):
            return INFINITY
        cost: float64 = 0
        if problem.has_durations:
            tour: p_Tour = self._plan.tours + number
            origin: p_Node = self._plan.nodes + problem.stop_count + 2 * number
            head: int64 = following.busy - node.drive + there
            tail: int64 = tour.busy - following.busy
            leaves: int64 = min(origin.latest, min(self._closes, following.latest - on - stop.duration) - head)
            span: int64 = max(head + stop.duration + on + tail, max(origin[1].free, arrival + tail) - leaves)
            if span > route.longest:
                return INFINITY
            cost = route.duration_price * (span - tour.span)
        if problem.least_late_price:
            cost += stop.late_price * max(0, start - stop.due)
            cost += problem.least_late_price * max(0, arrival - self._plan.labels[node.next].punctual)
        return cost
