"""Traces a violation or a cost back to the conflicted variables: those whose change could lessen it."""

from typing import Final

import cython

from solver.engines.local_search.invariants.counters import find_slot
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, Kind
from solver.engines.local_search.invariants.records import (
    AFFINE,
    HASHED_SLOT,
    MATCH,
    carried,
    head_count,
    p_Invariant,
    p_Link,
)
from solver.engines.local_search.invariants.resources import is_overloaded
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.invariants.successions import is_in_sequence
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random

_DOWN: Final = -1  # the way that an invariant's value should go; 0 is either way
_DRAWS: Final = 12  # before the inputs are scanned
_LONG: Final = 512  # inputs: among so many, the contributing ones are listed once and then drawn from that list
_MOST_ENTRIES_READ: Final = 64


@cython.final
@cython.cclass
class Conflicts:
    conflicted: Int32Vector  # after `gather`
    counts: p_int32  # after `gather`: how many violations, or costs, each of those has a part in
    cause: p_int32  # after `gather`: one of them
    _state: State
    _invariants: InvariantGraph
    _random: Random
    _arena: Arena
    _listed: dict[int, Int32Vector]
    _pending: Int32Vector
    _visited: p_int32
    _visit: int32

    def __init__(self, state: State, random: Random) -> None:
        self._state = state
        self._invariants = state.invariants
        self._random = random
        self._arena = Arena()
        self._listed = {}
        self._pending = Int32Vector()
        self.conflicted = Int32Vector()

    @cython.cfunc
    def sample_violated(self) -> int32:
        """A random violated constraint or, if there is none, the cost of a random level."""
        if self._state.violated_count:
            return self._state.violated[self._random.below(self._state.violated_count)]
        return self._invariants.costs.data[self._random.below(self._state.level_count)]

    @cython.cfunc
    def sample_variable(self, invariant: int32) -> int32:
        """Descends through random contributing inputs to a variable. At a dead end it returns any variable."""
        invariants: InvariantGraph = self._invariants
        way: int32 = _DOWN
        while invariant >= invariants.variable_count:
            way = self._way_of_inputs(invariant, way)
            position: int32 = self._sample_input(invariant, way)
            if position < 0:
                break
            link: p_Link = invariants.input(invariant, position)
            invariant, way = link.source, _way_of_source(link, way)
        if invariants.is_searched(invariant):
            return invariant
        return invariants.searched.data[self._random.below(invariants.searched.size)]

    @cython.cfunc
    def gather(self) -> cython.void:
        """Lists every variable that contributes to a violation or, if there is none, to a cost."""
        invariants: InvariantGraph = self._invariants
        self._begin_gathering()
        for j in range(self._state.violated_count):
            self._gather_below(self._state.violated[j])
        for level in range(0 if self._state.violated_count else self._state.level_count):
            self._gather_below(invariants.costs.data[level])
        if self.conflicted.size == 0:
            self._add_conflicted(self.sample_variable(NO_INDEX), NO_INDEX)

    @cython.ccall
    def variables_of(self, constraint: int32) -> list[int]:
        """Those that contribute to its violation."""
        self._begin_gathering()
        self._gather_below(constraint)
        return self.conflicted.to_list()

    @cython.cfunc
    def _begin_gathering(self) -> cython.void:
        if self.counts == cython.NULL:
            self.counts = self._arena.int32s(self._invariants.variable_count)
            self.cause = self._arena.int32s(self._invariants.variable_count)
            self._visited = self._arena.int32s(self._invariants.size)
        for i in range(self.conflicted.size):
            self.counts[self.conflicted.data[i]] = 0
        self.conflicted.size = 0
        self._visit = self._visit % 2_000_000_000 + 1

    @cython.cfunc
    def _gather_below(self, root: int32) -> cython.void:
        invariants: InvariantGraph = self._invariants
        pending: Int32Vector = self._pending
        pending.push(4 * root + _DOWN + 1)
        while pending.size:
            pending.size -= 1
            invariant: int32 = pending.data[pending.size] >> 2
            way: int32 = self._way_of_inputs(invariant, (pending.data[pending.size] & 3) - 1)
            self._state.work += invariants.at[invariant].input_count
            for position in range(invariants.at[invariant].input_count):
                link: p_Link = invariants.input(invariant, position)
                if not self._contributes(invariant, position, way):
                    continue
                if link.source < invariants.variable_count:
                    self._add_conflicted(link.source, root)
                elif self._visited[link.source] != self._visit:
                    self._visited[link.source] = self._visit
                    pending.push(4 * link.source + _way_of_source(link, way) + 1)

    @cython.cfunc
    def _add_conflicted(self, variable: int32, cause: int32) -> cython.void:
        if self.counts[variable] == 0:
            self.conflicted.push(variable)
        self.counts[variable] += 1
        self.cause[variable] = cause

    @cython.cfunc
    @cython.exceptval(check=False)
    def _way_of_inputs(self, index: int32, way: int32) -> int32:
        invariant: p_Invariant = self._invariants.at + index
        if invariant.kind == Kind.ABS or (invariant.kind == Kind.IS_ZERO and invariant.total):
            return _DOWN if invariant.total > 0 else -_DOWN
        is_monotone: cython.bint = invariant.kind in (Kind.SUM, Kind.CLAMP, Kind.COUNTER, Kind.MIN, Kind.MAX)
        return way if is_monotone or Kind.OVERLAP <= invariant.kind <= Kind.SETUP_TIME else 0

    @cython.cfunc
    def _sample_input(self, invariant: int32, way: int32) -> int32:
        count: int32 = self._invariants.at[invariant].input_count
        position: int32 = 0
        for _ in range(min(_DRAWS, 2 * count)):
            position = cython.cast(int32, self._random.below(count))
            if self._contributes(invariant, position, way):
                return position
        if count >= _LONG:
            return self._sample_listed(invariant, way)
        self._state.work += count
        for _ in range(count):
            position = position + 1 if position + 1 < count else 0
            if self._contributes(invariant, position, way):
                return position
        return -1

    @cython.cfunc
    def _sample_listed(self, invariant: int32, way: int32) -> int32:
        """Draws from a cached list of contributing inputs. Entries are dropped when stale, and now and then anyway."""
        if invariant not in self._listed:
            self._listed[invariant] = Int32Vector()
        candidates: Int32Vector = self._listed[invariant]
        count: int32 = self._invariants.at[invariant].input_count
        for is_fresh in range(2):
            for listed in range(count if is_fresh else 0):
                if self._contributes(invariant, listed, way):
                    candidates.push(listed)
            self._state.work += count * is_fresh
            while candidates.size:
                drawn: int64 = self._random.below(candidates.size)
                position: int32 = candidates.data[drawn]
                contributes: cython.bint = self._contributes(invariant, position, way)
                if not contributes or self._random.below(count) < _LONG:
                    candidates.size -= 1
                    candidates.data[drawn] = candidates.data[candidates.size]
                if contributes:
                    return position
        return -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _contributes(self, index: int32, position: int32, way: int32) -> cython.bint:
        invariants: InvariantGraph = self._invariants
        invariant: p_Invariant = invariants.at + index
        link: p_Link = invariants.links + invariants.inputs[invariant.first_input + position]
        share: int64 = carried(link, self._state.values[link.source], invariants.tables.data)
        if invariant.kind == Kind.COUNTER and way and self._is_repeat(link, share) != (way == _DOWN):
            return False
        if link.source < invariants.variable_count and invariants.domains.size(link.source) == 1:
            return False
        if way == 0 or invariant.kind == Kind.COUNTER or invariant.kind == Kind.CIRCUIT:
            return True
        values: p_int64 = self._state.values
        if invariant.kind in (Kind.SETUP_GAPS, Kind.SETUP_TIME):
            return way != _DOWN or is_in_sequence(invariants.operands(values, index), position)
        if invariant.kind in (Kind.OVERLAP, Kind.OVERLOAD):
            return way != _DOWN or is_overloaded(invariants.operands(values, index), self._state.memory, position)
        if invariant.kind == (Kind.MAX if way == _DOWN else Kind.MIN) and share != self._state.values[index]:
            return False
        return self._can_move(link, share, way)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_repeat(self, link: p_Link, slot: int64) -> cython.bint:
        slots: p_int64 = self._state.memory
        if link.kind == HASHED_SLOT:
            slots += self._invariants.parameters_of(link.target)[0]
            slot = find_slot(slots, self._invariants.parameters_of(link.target)[1], slot)
        return head_count(slots[slot]) > 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _can_move(self, link: p_Link, share: int64, way: int32) -> cython.bint:
        if link.kind == MATCH:
            return (share == 0) == ((link.scale > 0) == (way > 0))
        low: int64 = self._invariants.low(link.source)
        high: int64 = self._invariants.high(link.source)
        if link.kind == AFFINE:
            return self._state.values[link.source] != (high if (link.scale > 0) == (way > 0) else low)
        for value in range(low, min(high + 1, low + _MOST_ENTRIES_READ)):
            other: int64 = carried(link, value, self._invariants.tables.data)
            if other != share and (other > share) == (way > 0):
                return True
        return high >= low + _MOST_ENTRIES_READ


@cython.cfunc
@cython.exceptval(check=False)
def _way_of_source(link: p_Link, way: int32) -> int32:
    if link.kind == AFFINE:
        return way if link.scale > 0 else -way
    return -way if link.kind == MATCH and link.shift == 0 and link.scale > 0 else 0
