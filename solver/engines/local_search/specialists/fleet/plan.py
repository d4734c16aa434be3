"""Routes as linked lists, with a journal by which any change can be taken back."""

from typing import Final

import cython

from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.records import (
    Labels,
    Mark,
    Node,
    Score,
    Tour,
    p_Coupling,
    p_Labels,
    p_Node,
    p_RouteData,
    p_StopData,
    p_Tour,
)
from solver.engines.local_search.specialists.fleet.rules import NEVER
from solver.engines.local_search.specialists.fleet.side import Side
from solver.engines.local_search.specialists.fleet.timing import Timing
from solver.native.c import float64, free, int32, int64, memcpy, p_int32, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector, resized

_MOST_ROUNDS: Final = 8  # in which lags may delay one route, before they are taken to form a cycle


@cython.final
@cython.cclass
class Plan:
    """A change is `mark`, then `link`, `unlink` or `hold` for some stops, then `update`, and perhaps `roll_back`."""

    problem: Problem
    timing: Timing
    side: Side | None
    nodes: p_Node
    labels: p_Labels
    tours: p_Tour
    score: Score
    changed_routes: Int32Vector  # the journal's, of which some may repeat

    _arena: Arena
    _shortfall: int64
    _epoch: int64
    _saved_in: p_int64  # by route, the epoch in which it was last saved
    _changed_nodes: p_int32
    _old_nodes: p_Node
    _old_labels: p_Labels
    _old_tours: p_Tour
    _node_count: int64
    _node_capacity: int64
    _tour_capacity: int64
    _followed_nodes: int64  # how much of the journal the side model has seen
    _followed_tours: int64
    _stale: Int32Vector  # routes to refresh
    _is_stale: p_uint8
    _rounds: p_uint8

    def __init__(self, problem: Problem, side: Side | None) -> None:
        self.problem, self.timing, self._arena = problem, Timing(problem), Arena()
        self.side = None if side is None or side.is_empty else side
        count: int32 = problem.stop_count + 2 * problem.route_count
        self.nodes = cython.cast(p_Node, self._arena.allocate(count, cython.sizeof(Node)))
        self.labels = cython.cast(p_Labels, self._arena.allocate(count, cython.sizeof(Labels)))
        self.tours = cython.cast(p_Tour, self._arena.allocate(problem.route_count, cython.sizeof(Tour)))
        self.timing.attach(self.nodes, self.labels)
        self.changed_routes, self._stale = Int32Vector(), Int32Vector()
        self._saved_in, self._is_stale = (
            self._arena.int64s(problem.route_count),
            self._arena.uint8s(problem.route_count),
        )
        self._rounds = self._arena.uint8s(problem.route_count)
        index: int32
        for index in range(problem.stop_count):
            node: p_Node = self.nodes + index
            node.route, node.place = NO_ROUTE, problem.stops[index].place
            node.start, node.hold = problem.stops[index].idle_start, -NEVER
        for index in range(problem.route_count):
            origin: int32 = problem.stop_count + 2 * index
            self.nodes[origin].next, self.nodes[origin].place = origin + 1, problem.routes[index].origin
            self.nodes[origin + 1].previous, self.nodes[origin + 1].place = origin, problem.routes[index].destination
            self.nodes[origin].route = self.nodes[origin + 1].route = index
            self._refresh(index)
        self.inform_side()

    def __dealloc__(self) -> None:
        free(self._changed_nodes)
        free(self._old_nodes)
        free(self._old_labels)
        free(self._old_tours)

    @cython.cfunc
    def copy_from(self, other: "Plan") -> cython.void:
        """Its side model must then be informed."""
        count: int64 = self.problem.stop_count + 2 * self.problem.route_count
        memcpy(self.nodes, other.nodes, count * cython.sizeof(Node))
        memcpy(self.tours, other.tours, self.problem.route_count * cython.sizeof(Tour))
        if self.problem.is_scheduled:
            memcpy(self.labels, other.labels, count * cython.sizeof(Labels))
        self.score, self._shortfall = other.score, other._shortfall

    @cython.cfunc
    def inform_side(self) -> cython.void:
        """Of the whole plan."""
        if self.side is not None:
            for stop in range(self.problem.stop_count):
                self.side.follow_stop(stop, self.nodes, self.tours)
            for route in range(self.problem.route_count):
                self.side.follow_route(route, self.nodes, self.tours)
        self.rescore()
        self.forget()

    @cython.cfunc
    def forget(self) -> cython.void:
        """Empties the journal."""
        self._node_count = self.changed_routes.size = self._followed_nodes = self._followed_tours = 0
        self._epoch += 1
        if self.side is not None:
            self.side.forget()

    @cython.cfunc
    def mark(self) -> Mark:
        self._epoch += 1
        assignments: int64 = 0
        if self.side is not None:
            self.side.commit()
            assignments = self.side.assignments.size
        return Mark(self._node_count, self.changed_routes.size, assignments, self._shortfall, self.score)

    @cython.cfunc
    def roll_back(self, mark: Mark) -> cython.void:
        for i in range(self._node_count - 1, mark.nodes - 1, -1):
            self.nodes[self._changed_nodes[i]] = self._old_nodes[i]
        if self.problem.is_scheduled:
            for i in range(self._node_count - 1, mark.nodes - 1, -1):
                self.labels[self._changed_nodes[i]] = self._old_labels[i]
        for i in range(self.changed_routes.size - 1, mark.tours - 1, -1):
            self.tours[self.changed_routes.data[i]] = self._old_tours[i]
        self._node_count = self._followed_nodes = mark.nodes
        self.changed_routes.size = self._followed_tours = mark.tours
        self.score, self._shortfall = mark.score, mark.shortfall
        self._epoch += 1
        if self.side is not None:
            self.side.roll_back(mark.assignments)

    @cython.cfunc
    @cython.exceptval(check=False)
    def rise_over(self, score: Score) -> float64:
        violation: float64 = self.problem.hard_price * (self.score.violation - score.violation)
        return violation + (self.score.routes - score.routes) + (self.score.side - score.side)

    @cython.cfunc
    def link(self, stop: int32, after: int32) -> cython.void:
        node: p_Node = self.nodes + stop
        self._touch(self.nodes[after].route)
        self._save_node(stop)
        node.route, node.start = self.nodes[after].route, self.problem.stops[stop].opens
        self._join(stop, self.nodes[after].next)
        self._join(after, stop)

    @cython.cfunc
    def unlink(self, stop: int32) -> cython.void:
        node: p_Node = self.nodes + stop
        self._touch(node.route)
        self._join(node.previous, node.next)
        node.route, node.position, node.start = NO_ROUTE, 0, self.problem.stops[stop].idle_start

    @cython.cfunc
    def hold(self, stop: int32, time: int64) -> cython.void:
        """The stop starts no earlier. -NEVER lifts that."""
        node: p_Node = self.nodes + stop
        if node.route == NO_ROUTE:
            self._save_node(stop)
            node.start = max(time, self.problem.stops[stop].idle_start) if time > -NEVER else node.start
        else:
            self._touch(node.route)
        node.hold = time

    @cython.cfunc
    def loosen(self) -> cython.void:
        """After a removal: forgets how lags have delayed the changed routes, and all that are coupled to those."""
        problem: Problem = self.problem
        done: int64 = 0
        while problem.has_lags and done < self._stale.size:
            index: int32 = self.nodes[problem.stop_count + 2 * self._stale.data[done]].next
            done += 1
            while index < problem.stop_count:
                if problem.stops[index].coupling_count:
                    self.nodes[index].start = problem.stops[index].opens
                    self.touch_coupled(index)
                index = self.nodes[index].next

    @cython.cfunc
    def touch_coupled(self, index: int32) -> cython.void:
        """The routes that this stop may have delayed."""
        stop: p_StopData = self.problem.stops + index
        for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
            coupling: p_Coupling = self.problem.couplings + i
            if coupling.lag > -NEVER and self.nodes[coupling.other].route != NO_ROUTE:
                self._touch(self.nodes[coupling.other].route)

    @cython.cfunc
    def update(self) -> cython.bint:
        """Returns whether the routes are feasible. If they are not, the change must be taken back."""
        is_feasible: cython.bint = True
        done: int64 = 0
        while is_feasible and done < self._stale.size:
            route: int32 = self._stale.data[done]
            done += 1
            self._is_stale[route] = False
            self._rounds[route] += 1
            is_feasible = self._rounds[route] <= _MOST_ROUNDS and self._refresh(route)
            if is_feasible and self.problem.has_couplings:
                is_feasible = self._check_couplings(route)
        for i in range(self._stale.size):
            self._is_stale[self._stale.data[i]] = self._rounds[self._stale.data[i]] = 0
        self._stale.size = 0
        if is_feasible:
            self.rescore()
        return is_feasible

    @cython.cfunc
    def rescore(self) -> cython.void:
        self.score.violation = self._shortfall
        if self.side is None:
            return
        for i in range(self._followed_nodes, self._node_count):
            if self._changed_nodes[i] < self.problem.stop_count:
                self.side.follow_stop(self._changed_nodes[i], self.nodes, self.tours)
        for i in range(self._followed_tours, self.changed_routes.size):
            self.side.follow_route(self.changed_routes.data[i], self.nodes, self.tours)
        self._followed_nodes, self._followed_tours = self._node_count, self.changed_routes.size
        self._epoch += 1  # so that a route which changes again is followed again
        self.side.evaluate()
        self.score.violation += self.side.violation
        self.score.side = self.side.cost

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _join(self, first: int32, second: int32) -> cython.void:
        node: p_Node = self.nodes + first
        entry: int64 = node.place * self.problem.place_count + self.nodes[second].place
        node.next, self.nodes[second].previous = second, first
        is_empty: cython.bint = min(first, second) >= self.problem.stop_count
        node.leg = 0 if is_empty else self.problem.distances[entry]
        node.drive = 0 if is_empty else self.problem.times[entry]

    @cython.cfunc
    def _touch(self, route: int32) -> cython.void:
        if not self._is_stale[route]:
            self._is_stale[route] = True
            self._stale.push(route)
        if self._saved_in[route] == self._epoch:
            return
        self._saved_in[route] = self._epoch
        if self.changed_routes.size == self._tour_capacity:
            self._tour_capacity = 2 * self._tour_capacity + 16
            self._old_tours = cython.cast(p_Tour, resized(self._old_tours, self._tour_capacity * cython.sizeof(Tour)))
        self._old_tours[self.changed_routes.size] = self.tours[route]
        self.changed_routes.push(route)
        index: int32 = self.problem.stop_count + 2 * route
        destination: int32 = index + 1
        self._save_node(destination)
        while index != destination:
            self._save_node(index)
            index = self.nodes[index].next

    @cython.cfunc
    @cython.inline
    def _save_node(self, index: int32) -> cython.void:
        if self._node_count == self._node_capacity:
            self._extend_journal()
        self._changed_nodes[self._node_count], self._old_nodes[self._node_count] = index, self.nodes[index]
        if self.problem.is_scheduled:
            self._old_labels[self._node_count] = self.labels[index]
        self._node_count += 1

    @cython.cfunc
    def _extend_journal(self) -> cython.void:
        capacity: int64 = 2 * self._node_capacity + 256
        self._changed_nodes = cython.cast(p_int32, resized(self._changed_nodes, 4 * capacity))
        self._old_nodes = cython.cast(p_Node, resized(self._old_nodes, capacity * cython.sizeof(Node)))
        self._old_labels = cython.cast(p_Labels, resized(self._old_labels, capacity * cython.sizeof(Labels)))
        self._node_capacity = capacity

    @cython.cfunc
    @cython.exceptval(check=False)
    def _refresh(self, index: int32) -> cython.bint:
        route: p_RouteData = self.problem.routes + index
        tour: p_Tour = self.tours + index
        origin: p_Node = self.nodes + self.problem.stop_count + 2 * index
        cost: float64 = self._add_up(index, origin)
        if tour.length > route.farthest or not self._has_room(index, origin):
            return False
        if self.problem.has_positions and not self._check_positions(tour, origin):
            return False
        if self.problem.is_timed:
            if not (self.timing.schedule(index, tour) if self.problem.is_scheduled else self._time(route, origin)):
                return False
            tour.span = max(tour.busy, origin[1].free - origin.latest)
            duration: int64 = tour.returns - tour.leaves if self.problem.is_scheduled else tour.span
            if duration > route.longest:
                return False
            cost += route.duration_price * duration
            if self.problem.least_late_price:
                cost += route.late_price * max(0, tour.returns - route.due) + self._lateness(origin)
        cost += route.distance_price * tour.length + (route.fixed_price if tour.size else 0)
        self.score.routes += cost - tour.cost
        tour.cost = cost
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _add_up(self, index: int32, node: p_Node) -> float64:
        """Numbers the stops, and totals the route's legs and loads. Returns what its stops cost on it."""
        tour: p_Tour = self.tours + index
        stops: p_StopData = self.problem.stops
        stop_count: int32 = self.problem.stop_count
        load_count: int32 = self.problem.load_count
        size: int32 = 0
        length: int64 = node.leg
        busy: int64 = node.drive
        price: float64 = 0
        for kind in range(load_count):
            tour.load[kind] = 0
        while node.next < stop_count:
            stop: p_StopData = stops + node.next
            node = self.nodes + node.next
            size += 1
            node.position, node.busy = size, busy
            length += node.leg
            busy += stop.duration + node.drive
            price += stop.prices[index]
            for kind in range(load_count):
                tour.load[kind] += stop.amount[kind]
        tour.size, tour.length, tour.busy = size, length, busy
        self.nodes[node.next].busy = busy
        return price

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _has_room(self, index: int32, origin: p_Node) -> cython.bint:
        for kind in range(self.problem.load_count):
            room: int64 = self.problem.routes[index].capacity[kind] - self.tours[index].load[kind]
            node: p_Node = origin
            while self.problem.has_changes and room >= 0 and node.next < self.problem.stop_count:
                room -= self.problem.stops[node.next].change[kind]
                node = self.nodes + node.next
            if room < 0:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _check_positions(self, tour: p_Tour, node: p_Node) -> cython.bint:
        """A stop that stands too early is allowed, at a price, since others may yet be put before it."""
        self._shortfall -= tour.shortfall
        tour.first_open = tour.last_short = tour.shortfall = 0
        is_feasible: cython.bint = True
        while node.next < self.problem.stop_count:
            stop: p_StopData = self.problem.stops + node.next
            node = self.nodes + node.next
            is_feasible &= node.position <= stop.most_position
            if node.position == stop.most_position:
                tour.first_open = node.position
            if node.position < stop.least_position:
                tour.last_short = node.position
                tour.shortfall += stop.least_position - node.position
        self._shortfall += tour.shortfall
        return is_feasible

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _time(self, route: p_RouteData, origin: p_Node) -> cython.bint:
        """What `Timing.schedule` tells an insertion, where each stop has one window and there is nothing more."""
        stops: p_StopData = self.problem.stops
        stop_count: int32 = self.problem.stop_count
        node: p_Node = origin
        stop: p_StopData
        time: int64 = route.opens
        node.free = time
        while node.next < stop_count:
            stop = stops + node.next
            time = max(time + node.drive, stop.opens)
            if time > stop.closes:
                return False
            time += stop.duration
            node = self.nodes + node.next
            node.free = time
        origin[1].free, origin[1].latest = time + node.drive, route.closes
        time, node = route.closes, origin + 1
        while node.previous < stop_count:
            stop = stops + node.previous
            node = self.nodes + node.previous
            node.latest = time = min(time - node.drive - stop.duration, stop.closes)
        origin.latest = time - origin.drive
        return origin[1].free <= route.closes

    @cython.cfunc
    @cython.exceptval(check=False)
    def _lateness(self, node: p_Node) -> float64:
        cost: float64 = 0
        while node.next < self.problem.stop_count:
            stop: p_StopData = self.problem.stops + node.next
            node = self.nodes + node.next
            cost += stop.late_price * max(0, node.start - stop.due)
        return cost

    @cython.cfunc
    def _check_couplings(self, route: int32) -> cython.bint:
        """A route with a stop that a lag now delays is refreshed again."""
        problem: Problem = self.problem
        index: int32 = self.nodes[problem.stop_count + 2 * route].next
        while index < problem.stop_count:
            stop: p_StopData = problem.stops + index
            node: p_Node = self.nodes + index
            for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
                coupling: p_Coupling = problem.couplings + i
                other: p_Node = self.nodes + coupling.other
                if other.route == NO_ROUTE:
                    continue
                is_shared: cython.bint = problem.routes[other.route].vehicle == problem.routes[route].vehicle
                if coupling.avoids_vehicle if is_shared else coupling.shares_vehicle:
                    return False
                if coupling.lag > -NEVER and other.start < node.start + coupling.lag:
                    self._touch(other.route)
            index = node.next
        return True
