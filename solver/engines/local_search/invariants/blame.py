"""Traces a violation or a cost back to the variables that could lessen it."""

from typing import Final

import cython

from solver.engines.local_search.invariants.counters import find_slot
from solver.engines.local_search.invariants.resources import is_crowded
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.invariants.successions import is_in_sequence
from solver.engines.local_search.network.kinds import NO_CELL, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import (
    AFFINE,
    HASHED_SLOT,
    MATCH,
    carried,
    head_count,
    p_Cell,
    p_Link,
)
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random

_DOWN: Final = -1  # the way that a cell's value should go; 0 is either way
_DRAWS: Final = 12  # before the inputs are scanned
_LONG: Final = 512  # inputs: the guilty ones among so many are listed once, and then drawn from that list
_MOST_ENTRIES_READ: Final = 64


@cython.final
@cython.cclass
class Blame:
    conflicted: Int32Vector  # after `gather`
    counts: p_int32  # after `gather`: how many violations, or costs, each of those has a part in
    cause: p_int32  # after `gather`: one of them
    _state: State
    _network: Network
    _random: Random
    _arena: Arena
    _suspects: dict[int, Int32Vector]
    _pending: Int32Vector
    _visited: p_int32
    _visit: int32

    def __init__(self, state: State, random: Random) -> None:
        self._state = state
        self._network = state.network
        self._random = random
        self._arena = Arena()
        self._suspects = {}
        self._pending = Int32Vector()
        self.conflicted = Int32Vector()

    @cython.cfunc
    def any_trouble(self) -> int32:
        """A broken constraint or, if there is none, the total of a level."""
        if self._state.broken_count:
            return self._state.broken[self._random.below(self._state.broken_count)]
        return self._network.costs.data[self._random.below(self._state.level_count)]

    @cython.cfunc
    def culprit(self, cell: int32) -> int32:
        """A variable to blame for the cell's being high; any variable, if the trail ends elsewhere."""
        network: Network = self._network
        way: int32 = _DOWN
        while cell >= network.variable_count:
            way = self._way_of_inputs(cell, way)
            position: int32 = self._guilty_input(cell, way)
            if position < 0:
                break
            link: p_Link = network.input(cell, position)
            cell, way = link.source, _way_of_source(link, way)
        return cell if network.is_searched(cell) else network.searched.data[self._random.below(network.searched.size)]

    @cython.cfunc
    def gather(self) -> cython.void:
        """Lists every variable to blame for a violation or, if there is none, for a cost."""
        network: Network = self._network
        if self.counts == cython.NULL:
            self.counts = self._arena.int32s(network.variable_count)
            self.cause = self._arena.int32s(network.variable_count)
            self._visited = self._arena.int32s(network.size)
        for i in range(self.conflicted.size):
            self.counts[self.conflicted.data[i]] = 0
        self.conflicted.size = 0
        self._visit = self._visit % 2_000_000_000 + 1
        for j in range(self._state.broken_count):
            self._gather_below(self._state.broken[j])
        for level in range(0 if self._state.broken_count else self._state.level_count):
            self._gather_below(network.costs.data[level])
        if self.conflicted.size == 0:
            self._accuse(self.culprit(NO_CELL), NO_CELL)

    @cython.cfunc
    def _gather_below(self, root: int32) -> cython.void:
        network: Network = self._network
        pending: Int32Vector = self._pending
        pending.push(4 * root + _DOWN + 1)
        while pending.size:
            pending.size -= 1
            cell: int32 = pending.data[pending.size] >> 2
            way: int32 = self._way_of_inputs(cell, (pending.data[pending.size] & 3) - 1)
            self._state.work += network.cells[cell].input_count
            for position in range(network.cells[cell].input_count):
                link: p_Link = network.input(cell, position)
                if not self._is_guilty(cell, position, way):
                    continue
                if link.source < network.variable_count:
                    self._accuse(link.source, root)
                elif self._visited[link.source] != self._visit:
                    self._visited[link.source] = self._visit
                    pending.push(4 * link.source + _way_of_source(link, way) + 1)

    @cython.cfunc
    def _accuse(self, variable: int32, cause: int32) -> cython.void:
        if self.counts[variable] == 0:
            self.conflicted.push(variable)
        self.counts[variable] += 1
        self.cause[variable] = cause

    @cython.cfunc
    @cython.exceptval(check=False)
    def _way_of_inputs(self, index: int32, way: int32) -> int32:
        cell: p_Cell = self._network.cells + index
        if cell.kind == Kind.ABS or (cell.kind == Kind.IS_ZERO and cell.total):
            return _DOWN if cell.total > 0 else -_DOWN
        is_monotone: cython.bint = cell.kind <= Kind.COUNTER or cell.kind == Kind.MIN or cell.kind == Kind.MAX
        return way if is_monotone or cell.kind >= Kind.OVERLAP else 0

    @cython.cfunc
    def _guilty_input(self, cell: int32, way: int32) -> int32:
        count: int32 = self._network.cells[cell].input_count
        position: int32 = 0
        for _ in range(min(_DRAWS, 2 * count)):
            position = cython.cast(int32, self._random.below(count))
            if self._is_guilty(cell, position, way):
                return position
        if count >= _LONG:
            return self._suspect(cell, way)
        self._state.work += count
        for _ in range(count):
            position = position + 1 if position + 1 < count else 0
            if self._is_guilty(cell, position, way):
                return position
        return -1

    @cython.cfunc
    def _suspect(self, cell: int32, way: int32) -> int32:
        """A suspect is dropped when found innocent, and now and then anyway, so that newer ones get listed."""
        if cell not in self._suspects:
            self._suspects[cell] = Int32Vector()
        suspects: Int32Vector = self._suspects[cell]
        count: int32 = self._network.cells[cell].input_count
        for is_fresh in range(2):
            for listed in range(count if is_fresh else 0):
                if self._is_guilty(cell, listed, way):
                    suspects.push(listed)
            self._state.work += count * is_fresh
            while suspects.size:
                drawn: int64 = self._random.below(suspects.size)
                position: int32 = suspects.data[drawn]
                is_guilty: cython.bint = self._is_guilty(cell, position, way)
                if not is_guilty or self._random.below(count) < _LONG:
                    suspects.size -= 1
                    suspects.data[drawn] = suspects.data[suspects.size]
                if is_guilty:
                    return position
        return -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_guilty(self, index: int32, position: int32, way: int32) -> cython.bint:
        network: Network = self._network
        cell: p_Cell = network.cells + index
        link: p_Link = network.links + network.inputs[cell.first_input + position]
        share: int64 = carried(link, self._state.values[link.source], network.tables.data)
        if cell.kind == Kind.COUNTER and way and self._is_repeat(link, share) != (way == _DOWN):
            return False
        if link.source < network.variable_count and network.domains.size(link.source) == 1:
            return False
        if way == 0 or cell.kind == Kind.COUNTER or cell.kind == Kind.CIRCUIT:
            return True
        if cell.kind >= Kind.SETUP_GAPS:
            return way != _DOWN or is_in_sequence(network, self._state.values, cell, position)
        if cell.kind >= Kind.OVERLAP:
            return way != _DOWN or is_crowded(network, self._state.values, self._state.memory, cell, position)
        if cell.kind == (Kind.MAX if way == _DOWN else Kind.MIN) and share != self._state.values[index]:
            return False
        return self._can_go(link, share, way)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_repeat(self, link: p_Link, slot: int64) -> cython.bint:
        slots: p_int64 = self._state.memory
        if link.kind == HASHED_SLOT:
            slots += self._network.parameters_of(link.target)[0]
            slot = find_slot(slots, self._network.parameters_of(link.target)[1], slot)
        return head_count(slots[slot]) > 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _can_go(self, link: p_Link, share: int64, way: int32) -> cython.bint:
        if link.kind == MATCH:
            return (share == 0) == ((link.scale > 0) == (way > 0))
        low: int64 = self._network.low(link.source)
        high: int64 = self._network.high(link.source)
        if link.kind == AFFINE:
            return self._state.values[link.source] != (high if (link.scale > 0) == (way > 0) else low)
        for value in range(low, min(high + 1, low + _MOST_ENTRIES_READ)):
            other: int64 = carried(link, value, self._network.tables.data)
            if other != share and (other > share) == (way > 0):
                return True
        return high >= low + _MOST_ENTRIES_READ


@cython.cfunc
@cython.exceptval(check=False)
def _way_of_source(link: p_Link, way: int32) -> int32:
    if link.kind == AFFINE:
        return way if link.scale > 0 else -way
    return -way if link.kind == MATCH and link.shift == 0 and link.scale > 0 else 0
