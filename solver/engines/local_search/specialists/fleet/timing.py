"""When a route's stops and breaks start, with several windows, lags and a limit on its duration.

A label is the number of breaks taken before a stop. A backward pass gives the latest start for each label, and a
forward pass the earliest. The schedule is the path through the labels that returns first.
"""

from typing import Final

import cython

from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.records import (
    p_Coupling,
    p_Labels,
    p_Node,
    p_RouteData,
    p_StopData,
    p_Tour,
)
from solver.engines.local_search.specialists.fleet.rules import NEVER
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Arena

_LABELS: Final = 4
_MOST_DELAYS: Final = 6  # of the departure, to keep within the longest duration


@cython.final
@cython.cclass
class Timing:
    """Its arrays are by a stop's place on the route in hand, from 0. The destination comes last."""

    _problem: Problem
    _nodes: p_Node
    _labels: p_Labels
    _route: p_RouteData
    _tour: p_Tour
    _origin: int32
    _size: int32
    _arena: Arena
    _order: p_int32
    _drive: p_int64  # to it
    _floor: p_int64
    _ceiling: p_int64
    _earliest: p_int64  # by label too
    _latest: p_int64
    _break_starts: p_int64  # as the last `_arrival` placed them
    _starts: p_int64  # by label, of a stop that is being tried

    def __init__(self, problem: Problem) -> None:
        self._problem, self._arena = problem, Arena()
        count: int64 = problem.stop_count + 1
        self._order, self._drive = self._arena.int32s(count), self._arena.int64s(count)
        self._floor, self._ceiling = self._arena.int64s(count), self._arena.int64s(count)
        self._earliest, self._latest = self._arena.int64s(_LABELS * count), self._arena.int64s(_LABELS * count)
        self._break_starts, self._starts = self._arena.int64s(_LABELS), self._arena.int64s(_LABELS)

    @cython.cfunc
    @cython.exceptval(check=False)
    def attach(self, nodes: p_Node, labels: p_Labels) -> cython.void:
        self._nodes, self._labels = nodes, labels

    @cython.cfunc
    @cython.exceptval(check=False)
    def schedule(self, index: int32, tour: p_Tour) -> cython.bint:
        """Sets the route's starts, and what an insertion is tested by. Returns whether it is feasible."""
        route: p_RouteData = self._problem.routes + index
        departs: int64 = route.opens
        for attempt in range(_MOST_DELAYS):
            self._take_up(index, tour)
            self._backward(route.closes)
            if not self._forward(departs, 0):
                return False
            if attempt == 0:
                self._publish()
            self._trace(departs)
            if self._problem.has_durations:
                self._put_off(departs)
            if tour.returns - tour.leaves <= route.longest:
                return True
            if tour.busy > route.longest:
                return False
            departs = tour.returns - route.longest
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def tidy(self, index: int32, tour: p_Tour) -> cython.void:
        """Finishes a feasible route's schedule, where the search had no need to."""
        if not self._problem.is_scheduled:
            self.schedule(index, tour)
        if not self._problem.has_durations:
            self._take_up(index, tour)
            self._put_off(self._route.opens)

    @cython.cfunc
    @cython.exceptval(check=False)
    def fits(self, index: int32, stop: p_StopData, after: int32, opens: int64, there: int64, on: int64) -> cython.bint:
        """Whether the stop can follow that node with the breaks placed anew, given the drives `there` and `on`."""
        route: p_RouteData = self._problem.routes + index
        free: p_int64 = self._labels[after].free
        latest: p_int64 = self._labels[self._nodes[after].next].latest
        departs: int64 = max(route.opens, stop.sets_out)
        for label in range(route.break_count + 1):
            arrival: int64 = NEVER
            for taken in range(label + 1):
                arrival = min(arrival, self._arrival(route, free[taken], departs, there, taken, label))
            end: int64 = self.open_at(stop, max(arrival, opens)) + stop.duration
            for until in range(label, route.break_count + 1):
                arrival = self._arrival(route, end, -NEVER, on, label, until)
                if arrival < NEVER and arrival <= latest[until]:
                    return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def open_at(self, stop: p_StopData, time: int64) -> int64:
        """The stop's first start from that time on, or NEVER."""
        if time > stop.closes:
            return NEVER
        if stop.window_count == 1:
            return max(time, stop.opens)
        return max(time, self._window(stop, time)[0])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _open_until(self, stop: p_StopData, time: int64) -> int64:
        if time < stop.opens:
            return -NEVER
        if time >= stop.closes or stop.window_count == 1:
            return min(time, stop.closes)
        window: p_int64 = self._window(stop, time)
        return time if window[0] <= time else window[-1]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _window(self, stop: p_StopData, time: int64) -> p_int64:
        """The first that is not over by then."""
        windows: p_int64 = self._problem.windows.data + 2 * stop.first_window
        low: int32 = 0
        high: int32 = stop.window_count - 1
        while low < high:
            middle: int32 = (low + high) >> 1
            if windows[2 * middle + 1] < time:
                low = middle + 1
            else:
                high = middle
        return windows + 2 * low

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _arrival(
        self, route: p_RouteData, free: int64, departs: int64, drive: int64, taken: int32, until: int32
    ) -> int64:
        """When a drive is over, and with it the breaks from number `taken` up to `until`, each at its earliest."""
        if free >= NEVER:
            return NEVER
        time: int64 = max(free, departs)
        for i in range(taken, until):
            start: int64 = max(free, route.break_opens[i])
            if start > route.break_closes[i]:
                return NEVER
            self._break_starts[i], free = start, start + route.break_duration[i]
            if free > time:
                drive -= min(drive, max(0, start - time))
                time = free
        return time + drive

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _departure(self, time: int64, drive: int64, taken: int32, until: int32) -> int64:
        """The reverse of `_arrival`."""
        route: p_RouteData = self._route
        if time <= -NEVER:
            return -NEVER
        for i in range(until - 1, taken - 1, -1):
            start: int64 = min(time - route.break_duration[i], route.break_closes[i])
            if start < route.break_opens[i]:
                return -NEVER
            drive -= min(drive, time - start - route.break_duration[i])
            time = start
        return time - drive

    @cython.cfunc
    @cython.exceptval(check=False)
    def _take_up(self, index: int32, tour: p_Tour) -> cython.void:
        problem: Problem = self._problem
        self._route, self._tour, self._size = problem.routes + index, tour, tour.size
        self._origin = problem.stop_count + 2 * index
        node: p_Node = self._nodes + self._origin
        for i in range(self._size):
            self._order[i], self._drive[i] = node.next, node.drive
            stop: p_StopData = problem.stops + node.next
            node = self._nodes + node.next
            floor: int64 = max(node.hold, self._route.first_start)
            for j in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
                coupling: p_Coupling = problem.couplings + j
                other: p_Node = self._nodes + coupling.other
                lag: int64 = coupling.idle_reverse_lag if other.route == NO_ROUTE else coupling.reverse_lag
                if lag > -NEVER:
                    floor = max(floor, other.start + lag)
            self._floor[i], self._ceiling[i] = floor, self._route.last_start
        self._order[self._size], self._drive[self._size] = node.next, node.drive

    @cython.cfunc
    @cython.exceptval(check=False)
    def _backward(self, deadline: int64) -> cython.void:
        """A break that is not taken by the end of the route is taken after it."""
        breaks: int32 = self._route.break_count
        following: p_int64 = self._latest + _LABELS * self._size
        is_timed: cython.bint = True
        for label in range(breaks + 1):
            following[label] = min(deadline, self._route.break_closes[label]) if label < breaks else deadline
        for i in range(self._size - 1, -1, -1):
            stop: p_StopData = self._problem.stops + self._order[i]
            latest: p_int64 = self._latest + _LABELS * i
            for label in range(breaks + 1):
                end: int64 = -NEVER if is_timed else NEVER
                for until in range(label, breaks + 1):
                    end = max(end, self._departure(following[until], self._drive[i + 1], label, until))
                latest[label] = self._open_until(stop, min(end - stop.duration, self._ceiling[i]))
            following, is_timed = latest, stop.is_timed

    @cython.cfunc
    @cython.exceptval(check=False)
    def _forward(self, departs: int64, first: int32) -> cython.bint:
        breaks: int32 = self._route.break_count
        for i in range(first, self._size + 1):
            earliest: p_int64 = self._earliest + _LABELS * i
            stop: p_StopData = self._problem.stops + self._order[i] if i < self._size else cython.NULL
            is_feasible: cython.bint = False
            for label in range(breaks + 1):
                start: int64 = NEVER
                if stop and not stop.is_timed:
                    start = self._untimed_start(stop, self._floor[i], label)
                else:
                    for taken in range(label + 1 if i else 1):
                        start = min(start, self._arrival_at(i, departs, taken, label))
                    if stop:
                        start = self.open_at(stop, max(start, self._floor[i]))
                earliest[label] = start if start <= self._latest[_LABELS * i + label] else NEVER
                is_feasible |= earliest[label] < NEVER
            if not is_feasible:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _arrival_at(self, i: int32, departs: int64, taken: int32, label: int32) -> int64:
        stops: p_StopData = self._problem.stops
        sets_out: int64 = stops[self._order[i]].sets_out if i < self._size else -NEVER
        if i == 0:
            return self._arrival(self._route, -NEVER, max(departs, sets_out), self._drive[0], 0, label)
        free: int64 = self._earliest[_LABELS * (i - 1) + taken] + stops[self._order[i - 1]].duration
        return self._arrival(self._route, free, sets_out, self._drive[i], taken, label)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _untimed_start(self, stop: p_StopData, floor: int64, label: int32) -> int64:
        """Such a stop has one label: the breaks that cannot follow it are behind it."""
        start: int64 = self.open_at(stop, floor)
        passed: int32 = 0
        while passed < self._route.break_count and self._route.break_closes[passed] < start + stop.duration:
            passed += 1
        return start if label == passed else NEVER

    @cython.cfunc
    @cython.exceptval(check=False)
    def _publish(self) -> cython.void:
        route: p_RouteData = self._route
        punctual: int64 = NEVER
        for i in range(self._size, -1, -1):
            node: p_Node = self._nodes + self._order[i]
            labels: p_Labels = self._labels + self._order[i]
            stop: p_StopData = self._problem.stops + self._order[i] if i < self._size else cython.NULL
            duration: int64 = stop.duration if stop else 0
            node.free, node.latest = NEVER, -NEVER
            for label in range(route.break_count + 1):
                labels.free[label] = min(self._earliest[_LABELS * i + label] + duration, NEVER)
                labels.latest[label] = NEVER if stop and not stop.is_timed else self._latest[_LABELS * i + label]
                node.free, node.latest = min(node.free, labels.free[label]), max(node.latest, labels.latest[label])
            labels.punctual = max(node.free - duration, min(punctual - duration, stop.due if stop else route.due))
            punctual = labels.punctual - self._drive[i]
        origin: p_Node = self._nodes + self._origin
        origin.free, origin.latest = route.opens, self._nodes[origin.next].latest - origin.drive
        for label in range(route.break_count + 1):
            self._labels[self._origin].free[label] = NEVER if label else -NEVER

    @cython.cfunc
    @cython.exceptval(check=False)
    def _trace(self, departs: int64) -> cython.void:
        """Follows the labels back from the first return. A break comes as late on the route as delays nothing."""
        route: p_RouteData = self._route
        tour: p_Tour = self._tour
        returns: p_int64 = self._earliest + _LABELS * self._size
        label: int32 = 0
        for other in range(1, route.break_count + 1):
            label = other if returns[other] < returns[label] else label
        tour.returns = free = returns[label]
        for j in range(label, route.break_count):
            tour.break_start[j] = max(free, route.break_opens[j])
            free = tour.break_start[j] + route.break_duration[j]
        for i in range(self._size, -1, -1):
            start: int64 = self._earliest[_LABELS * i + label]
            self._nodes[self._order[i]].start = start
            taken: int32 = 0
            if i < self._size and not self._problem.stops[self._order[i]].is_timed:
                while i and taken < route.break_count and self._earliest[_LABELS * (i - 1) + taken] >= NEVER:
                    taken += 1
                for j in range(taken, label):
                    tour.break_start[j] = route.break_opens[j]
            elif label:
                while self._arrival_at(i, departs, taken, label) > start and taken < label:
                    taken += 1
                for j in range(taken, label):
                    tour.break_start[j] = self._break_starts[j]
            label = taken
        first: int64 = self._nodes[self._order[0]].start
        tour.leaves = drive_until(route, tour.break_start, route.break_count, first, self._drive[0])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _put_off(self, departs: int64) -> cython.void:
        """Leaves as late as it can without returning later, making a stop late, or moving one that is anchored."""
        if self._size == 0 or self._tour.returns - self._tour.leaves <= self._tour.busy:
            return
        for i in range(self._size):
            stop: p_StopData = self._problem.stops + self._order[i]
            start: int64 = self._nodes[self._order[i]].start
            if stop.is_anchored:
                self._floor[i] = self._ceiling[i] = start
            else:
                self._ceiling[i] = min(self._ceiling[i], max(start, stop.due))
        self._backward(self._tour.returns)
        leaves: int64 = self._tour.leaves
        chosen: int32 = -1
        for label in range(self._route.break_count + 1):
            self._earliest[label] = NEVER
            if max(self._arrival_at(0, departs, 0, label), self._floor[0]) <= self._latest[label]:
                later: int64 = drive_until(self._route, self._break_starts, label, self._latest[label], self._drive[0])
                if later > leaves:
                    leaves, chosen = later, label
        if chosen >= 0:
            self._earliest[chosen] = self._latest[chosen]
            if self._forward(departs, 1):
                self._trace(departs)


@cython.cfunc
@cython.exceptval(check=False)
def drive_until(route: p_RouteData, break_starts: p_int64, count: int32, time: int64, drive: int64) -> int64:
    """When a drive must begin to end then, if it pauses for the first `count` breaks."""
    for i in range(count - 1, -1, -1):
        end: int64 = break_starts[i] + route.break_duration[i]
        if time - drive < end and break_starts[i] < time:
            drive -= max(0, time - end)
            time = break_starts[i]
    return time - drive
