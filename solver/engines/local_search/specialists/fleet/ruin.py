"""Chooses the stops that a step takes out, and the order in which they go back."""

from typing import Final

import cython

from solver.engines.local_search.specialists.fleet.plan import Plan
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, NO_STOP, Problem
from solver.engines.local_search.specialists.fleet.records import p_Coupling, p_Node, p_StopData
from solver.native.c import INFINITY, float64, int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector, Int64Vector
from solver.native.random import Random
from solver.native.sorting import sort_pairs

_LONGEST_STRING: Final = 10
_SPLIT_RATE: Final = 0.5
_SPLIT_DEPTH: Final = 0.1  # the chance that the part which a split string keeps grows no longer
_WHOLE_ROUTE_RATE: Final = 0.02
_LONGEST_WHOLE_ROUTE: Final = 30
_MOST_WAITING: Final = 10  # stops that were left out already, and get another try


@cython.final
@cython.cclass
class Ruin:
    pending: Int32Vector  # the stops to insert

    _plan: Plan
    _problem: Problem
    _random: Random
    _arena: Arena
    _turn: int64
    _pending_in: p_int64  # by stop, the turn in which it last was
    _ruined_in: p_int64  # by route
    _cut_at: p_int32  # by route, the position at which it last was
    _gaps: Int32Vector  # the nodes after which strings were removed
    _first: Int32Vector  # stops on their way to another place
    _second: Int32Vector
    _keys: Int64Vector
    _order: Int64Vector

    def __init__(self, plan: Plan, random: Random) -> None:
        self._plan, self._problem, self._random, self._arena = plan, plan.problem, random, Arena()
        self.pending, self._keys, self._order = Int32Vector(), Int64Vector(), Int64Vector()
        self._pending_in = self._arena.int64s(plan.problem.stop_count)
        self._ruined_in = self._arena.int64s(plan.problem.route_count)
        self._cut_at = self._arena.int32s(plan.problem.route_count)
        self._gaps, self._first, self._second = Int32Vector(), Int32Vector(), Int32Vector()

    @cython.cfunc
    @cython.exceptval(check=False)
    def begin(self) -> cython.void:
        self._turn += 1
        self.pending.size = self._gaps.size = 0

    @cython.cfunc
    def remove_strings(self, seed: int32, mean_count: float64, mean_route: float64) -> cython.void:
        """A string from each of a few routes that pass near the seed. A route that passes again may lose another."""
        nodes: p_Node = self._plan.nodes
        longest: float64 = max(1.0, min(_LONGEST_STRING, mean_route, mean_count))
        strings: int32 = 1 + cython.cast(int32, self._random.uniform() * (4 * mean_count / (1 + longest) - 1))
        neighbours: p_int32 = self._problem.neighbours + cython.cast(int64, seed) * self._problem.neighbour_count
        waiting: int32 = 0
        for i in range(-1, self._problem.neighbour_count):
            stop: int32 = seed if i < 0 else neighbours[i]
            route: int32 = nodes[stop].route
            if route == NO_ROUTE:
                if self._pending_in[stop] != self._turn and waiting < _MOST_WAITING:
                    waiting += 1
                    self.take(stop)
            elif self._problem.stops[stop].is_fixed:
                continue
            elif self._ruined_in[route] != self._turn or abs(nodes[stop].position - self._cut_at[route]) > 2 * longest:
                self._ruined_in[route], self._cut_at[route] = self._turn, nodes[stop].position
                self._remove_string(stop, longest, i < 0)
                strings -= 1
                if strings <= 0:
                    return

    @cython.cfunc
    def _remove_string(self, stop: int32, longest: float64, is_seed: cython.bint) -> cython.void:
        """A split string keeps a part in its middle."""
        nodes: p_Node = self._plan.nodes
        size: int32 = self._plan.tours[nodes[stop].route].size
        length: int32 = min(size, 1 + cython.cast(int32, self._random.uniform() * min(size, longest)))
        if is_seed and size <= _LONGEST_WHOLE_ROUTE and self._random.uniform() < _WHOLE_ROUTE_RATE:
            length = size
        kept: int32 = 0
        if 1 < length < size and self._random.uniform() < _SPLIT_RATE:
            kept = 1
            while length + kept < size and self._random.uniform() > _SPLIT_DEPTH:
                kept += 1
        position: int32 = nodes[stop].position
        earliest: int32 = max(1, position - length - kept + 1)
        first: int32 = earliest + self._random.below(min(position, size - length - kept + 1) - earliest + 1)
        gap: int32 = 1 + self._random.below(length - 1) if kept else 0
        while nodes[stop].previous < self._problem.stop_count and nodes[stop].position > first:
            stop = nodes[stop].previous
        self._gaps.push(nodes[stop].previous)
        for i in range(length + kept):
            if stop >= self._problem.stop_count:  # a group's removal has shortened the route
                return
            following: int32 = nodes[stop].next
            if not gap <= i < gap + kept:
                self.take(stop)
            stop = following

    @cython.cfunc
    def reconnect(self) -> cython.void:
        """Joins the routes otherwise at two of the gaps, which insertions alone would hardly ever do.

        Within a route, what lies between them is reversed. Two routes exchange their tails, their heads, or both.
        """
        nodes: p_Node = self._plan.nodes
        if self._gaps.size < 2:
            return
        one: int32 = self._gaps.data[0]
        other: int32 = self._gaps.data[1 + self._random.below(self._gaps.size - 1)]
        if one == other or NO_ROUTE in (nodes[one].route, nodes[other].route):
            return
        origin: int32 = self._problem.stop_count + 2 * nodes[one].route
        other_origin: int32 = self._problem.stop_count + 2 * nodes[other].route
        if origin == other_origin:
            if nodes[one].position > nodes[other].position:
                one, other = other, one
            if self._cut(one, other, self._first):
                self._paste(self._first, one, True)
            return
        choice: int64 = self._random.below(5)
        after, other_after = (one, other) if choice < 2 else (origin, other_origin)
        last, other_last = (
            (one, other) if choice in (2, 3) else (nodes[origin + 1].previous, nodes[other_origin + 1].previous)
        )
        if self._cut(after, last, self._first):
            if self._cut(other_after, other_last, self._second):
                self._paste(self._second, after, False)
                after = other_after
            self._paste(self._first, after, False)

    @cython.cfunc
    def _cut(self, after: int32, last: int32, stops: Int32Vector) -> cython.bint:
        """Unlinks those from the node after one up to another, unless any is fixed."""
        stops.size = 0
        while after != last:
            after = self._plan.nodes[after].next
            if self._problem.stops[after].is_fixed:
                return False
            stops.push(after)
        for i in range(stops.size):
            self._plan.unlink(stops.data[i])
        return True

    @cython.cfunc
    def _paste(self, stops: Int32Vector, after: int32, is_reversed: cython.bint) -> cython.void:
        """One that may not go on that route is left to be inserted."""
        route: int32 = self._plan.nodes[after].route
        for i in range(stops.size):
            stop: int32 = stops.data[i]
            if self._problem.stops[stop].prices[route] < INFINITY:
                self._plan.link(stop, after)
                after = after if is_reversed else stop
            elif self._pending_in[stop] != self._turn:
                self._pending_in[stop] = self._turn
                self.pending.push(stop)

    @cython.cfunc
    def take(self, stop: int32) -> cython.void:
        """Out of its route, if it is on one, with the rest of its group."""
        stops: p_StopData = self._problem.stops
        member: int32 = stops[stop].group
        while member != NO_STOP:
            is_served: cython.bint = self._plan.nodes[member].route != NO_ROUTE
            if is_served and not stops[member].is_fixed:
                if stops[member].coupling_count:
                    self._plan.touch_coupled(member)
                self._plan.unlink(member)
                is_served = False
            if not is_served and self._pending_in[member] != self._turn:
                self._pending_in[member] = self._turn
                self.pending.push(member)
            member = stops[member].next_in_group

    @cython.cfunc
    def remove_orphans(self) -> cython.bint:
        """Takes out each stop that is served without one that it needs. Returns whether there were any."""
        nodes: p_Node = self._plan.nodes
        has_removed: cython.bint = False
        done: int64 = 0
        while done < self.pending.size:
            index: int32 = self.pending.data[done]
            stop: p_StopData = self._problem.stops + index
            done += 1
            for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
                coupling: p_Coupling = self._problem.couplings + i
                is_served: cython.bint = nodes[index].route != NO_ROUTE
                if is_served != (nodes[coupling.other].route != NO_ROUTE):
                    orphan: int32 = index if is_served else coupling.other
                    if (coupling.needs if is_served else coupling.is_needed) and not self._problem.stops[
                        orphan
                    ].is_fixed:
                        self.take(orphan)
                        has_removed, done = True, 0
        return has_removed

    @cython.cfunc
    def sort(self) -> cython.void:
        """By one of several orders, drawn at random. The stops that cost most to leave out often go first."""
        problem: Problem = self._problem
        choice: int64 = self._random.below(15 if problem.is_timed else 11)
        depot: p_int64 = (
            problem.distances + problem.place_count * problem.routes[self._random.below(problem.route_count)].origin
        )
        self._keys.size = self._order.size = 0
        dearest: float64 = 0
        for i in range(self.pending.size):
            stop: p_StopData = problem.stops + self.pending.data[i]
            key: int64 = self._random.below(1 << 30)
            if choice >= 13:
                key = stop.closes - stop.opens
            elif choice >= 11:
                key = stop.opens if choice == 11 else -stop.closes
            elif choice >= 8:
                key = depot[stop.place] if choice == 8 else -depot[stop.place]
            elif choice >= 4 and problem.load_count:
                key = -stop.amount[0]
            self._keys.push(key)
            self._order.push(self.pending.data[i])
            dearest = max(dearest, stop.skip_price)
        sort_pairs(self._keys.data, self._order.data, self._keys.size)
        threshold: float64 = dearest if self._random.below(4) else 0
        self.pending.size = 0
        for turn in range(2):
            for i in range(self._order.size):
                if (problem.stops[self._order.data[i]].skip_price < threshold) == turn:
                    self.pending.push(self._order.data[i])
