"""Draws a change to a route. Most join a stop to one of its nearest."""

from typing import Final

import cython

from solver.engines.local_search.rounds.round import NEIGHBOURS, NO_STOP
from solver.engines.local_search.rounds.route import SKIPPED, Route
from solver.native.c import int32, uint64
from solver.native.random import Random

_SHORT: Final = 3  # stops in a short stretch
_NEARBY: Final = 6  # positions


@cython.final
@cython.cclass
class Edits:
    _route: Route
    _random: Random
    _bits: uint64

    def __init__(self, route: Route, random: Random) -> None:
        self._route, self._random = route, random

    @cython.cfunc
    @cython.exceptval(check=False)
    def draft(self, may_skip: cython.bint) -> cython.bint:
        """Returns whether it drafted anything. Unless it `may_skip`, the same stops are visited."""
        route: Route = self._route
        self._bits = self._random.word()
        tail: int32 = cython.cast(int32, self._random.below(route.round.size if may_skip else route.length))
        tail = tail if may_skip else route.order[tail]
        head: int32 = self._head_for(tail)
        here: int32 = route.position[tail]
        there: int32 = route.position[head]
        if here == SKIPPED:
            there = cython.cast(int32, self._random.below(route.length)) if there == SKIPPED else there
            return self._visit(tail, there + 1 if self._below(2) else there or route.length)
        if may_skip and self._below(4) == 0:
            return self._replace(here, here + 1, NO_STOP)
        if there == SKIPPED:
            return may_skip and self._visit(head, here + 1)
        there = there or route.length
        kind: int32 = self._below(8)
        if kind < 3:
            shift: int32 = self._below(2)
            return self._reverse(min(here, there) + shift, max(here, there) + shift)
        if kind == 3:
            return self._exchange(here + 1, self._end(here + 1), there, self._end(there), False)
        if kind == 4:
            return self._exchange(here + 1, here + 1, there + 1 - self._short(), there + 1, True)
        if kind == 5:
            return self._exchange(here + 1 - self._short(), here + 1, there, there, False)
        return self._exchange(here + 1, here + 1, there, self._end(there), False)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _head_for(self, tail: int32) -> int32:
        route: Route = self._route
        way: int32 = self._below(16)
        if way == 0:
            return cython.cast(int32, self._random.below(route.round.size))
        if way < 3 and route.position[tail] != SKIPPED:
            return route.order[min(max(route.position[tail] + self._below(2 * _NEARBY + 1) - _NEARBY, 0), route.length)]
        return route.round.neighbours[tail * NEIGHBOURS + self._below(NEIGHBOURS)]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _end(self, start: int32) -> int32:
        """Of a stretch: a short one, one whose removal leaves a short arc, or one that reaches a depot."""
        route: Route = self._route
        way: int32 = self._below(4)
        if way == 0:
            return route.position[self._head_for(route.order[start - 1])] or route.length
        if way > 1 or route.round.clocks.variables.size == 1:
            return start + self._short()
        while start < route.length and not route.round.is_depot[route.order[start]]:
            start += 1
        return start

    @cython.cfunc
    @cython.exceptval(check=False)
    def _visit(self, stop: int32, place: int32) -> cython.bint:
        """Besides the stop at that place, or instead of it."""
        return self._replace(place, place + (self._below(3) == 0), stop)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _replace(self, start: int32, end: int32, stop: int32) -> cython.bint:
        route: Route = self._route
        if start == 0 or end > route.length:
            return False
        if start < end and not route.round.allows(route.order[start], route.order[start]):
            return False
        route.draft_replacement(start, end, stop)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _reverse(self, start: int32, end: int32) -> cython.bint:
        """2-opt."""
        route: Route = self._route
        if start == 0 or end > route.length or end - start < 2:
            return False
        route.begin_draft(start)
        route.append(start, end, True)
        route.append(end, route.length, False)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _exchange(self, start: int32, end: int32, other: int32, other_end: int32, reverses: cython.bint) -> cython.bint:
        """Two stretches trade places. If one is empty, this is or-opt."""
        route: Route = self._route
        if other < start:
            start, end, other, other_end = other, other_end, start, end
        if not 0 < start <= end <= other <= other_end <= route.length:
            return False
        if (start < end) + (end < other) + (other < other_end) < 2:
            return False
        route.begin_draft(start)
        route.append(other, other_end, reverses)
        route.append(end, other, False)
        route.append(start, end, reverses)
        route.append(other_end, route.length, False)
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _short(self) -> int32:
        return max(1, self._below(_SHORT + 1))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _below(self, limit: int32) -> int32:
        """For small limits, so that one random word serves a whole draft."""
        drawn: int32 = cython.cast(int32, (self._bits & 255) * limit >> 8)
        self._bits = self._bits >> 5 | self._bits << 59
        return drawn
