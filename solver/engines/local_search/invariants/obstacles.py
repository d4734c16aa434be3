"""Who already holds a value that a variable wants, read off the constraints without making any move."""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.network.kinds import NO_CELL, NO_KEYS, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import (
    MATCH,
    SLOT,
    TABULATED_SLOT,
    carried,
    head_count,
    occupant,
    p_Cell,
    p_Link,
)
from solver.native.c import float64, int32, int64, p_float64, p_int32, p_int64
from solver.native.memory import Arena

_MOST_OBSTACLES: Final = 256
_LONGEST_SUM_READ: Final = 256


@cython.final
@cython.cclass
class Obstacles:
    """Knows `all_different` (on tuples too), `x != y`, and a limit on how many variables may have a value."""

    count: int32
    holders: p_int32  # a variable of each item that is in the way
    rival: int32  # the one to trade places with: the holder of the tuple, or else in the fullest constraint
    is_full: cython.bint  # that constraint has no value to spare
    _weights: p_float64  # of the certain clashes
    _owners: p_int32  # by cell: a variable that it depends on
    _relief: float64
    _rival_rank: float64
    _state: State
    _network: Network
    _arena: Arena

    def __init__(self, state: State) -> None:
        self._state = state
        self._network = state.network
        self._arena = Arena()
        self.holders = self._arena.int32s(_MOST_OBSTACLES)
        self._weights = self._arena.float64s(_MOST_OBSTACLES)
        network: Network = state.network
        self._owners = self._arena.int32s(network.size)
        for cell in range(network.size):
            if cell < network.variable_count:
                self._owners[cell] = cell
            elif network.cells[cell].input_count:
                self._owners[cell] = self._owners[network.input(cell, 0).source]
            else:
                self._owners[cell] = network.zero

    @cython.cfunc
    @cython.exceptval(check=False)
    def look(self, variable: int32, value: int64, partner: int32, partner_value: int64) -> cython.void:
        """`partner`, which may be NO_CELL, changes too: that matters in a tuple of both."""
        network: Network = self._network
        present: int64 = self._state.values[variable]
        self.count = 0
        self._relief = self._rival_rank = 0
        self.rival, self.is_full = NO_CELL, False
        for i in range(network.first_link[2 * variable], network.first_link[2 * variable + 1]):
            link: p_Link = network.links + i
            if link.kind == SLOT or link.kind == TABULATED_SLOT:
                self._look_in_counter(link, present, value)
            elif network.cells[link.target].kind == Kind.SUM:
                self._look_through_tuple(link, value, partner, partner_value)
            elif network.cells[link.target].kind == Kind.IS_ZERO:
                self._look_at_pair(link, value)
            elif link.kind == MATCH and link.shift == value:
                self._look_in_sum(link)
        self._state.work += network.first_link[2 * variable + 1] - network.first_link[2 * variable]
        if network.key_port[variable] != NO_KEYS:
            ports: p_int32 = network.first_link + (network.key_port[variable] + 2 * value)
            for i in range(ports[0], ports[1]):
                self._look_in_sum(network.links + i)

    @cython.cfunc
    @cython.exceptval(check=False)
    def least_penalty(self, leaving: int32) -> float64:
        """What the variable's own counters would add, if `leaving` gave way."""
        penalty: float64 = -self._relief
        for i in range(self.count):
            penalty += self._weights[i] if self.holders[i] != leaving else 0
        return penalty

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _note(self, holder: int32, weight: float64, rank: float64) -> cython.void:
        if self.count < _MOST_OBSTACLES:
            self.holders[self.count], self._weights[self.count] = holder, weight
            self.count += 1
        if rank > self._rival_rank:
            self.rival, self._rival_rank = holder, rank

    @cython.cfunc
    @cython.inline
    @cython.cdivision(True)
    @cython.exceptval(check=False)
    def _look_in_counter(self, link: p_Link, present: int64, value: int64) -> cython.void:
        network: Network = self._network
        cell: p_Cell = network.cells + link.target
        own: int64 = carried(link, present, network.tables.data)
        wanted: int64 = carried(link, value, network.tables.data)
        slot: int64 = self._state.memory[wanted]
        if cell.total and head_count(self._state.memory[own]) > 1:
            self._relief += cell.weight
        if head_count(slot) == 1 and wanted != own and cell.weight > 0:
            slot_count: float64 = network.parameters.data[cell.first_parameter + 1]
            self.is_full |= cell.input_count >= slot_count
            self._note(self._owners[occupant(slot)], cell.weight, min(1.0, cell.input_count / slot_count))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _look_through_tuple(self, link: p_Link, value: int64, partner: int32, partner_value: int64) -> cython.void:
        network: Network = self._network
        onward: p_Link = network.links + network.first_link[2 * link.target]
        if network.cells[link.target].is_leaf or onward.kind != SLOT or onward.source != link.target:
            return
        values: p_int64 = self._state.values
        place: int64 = values[link.target] + self._rise(link, value)
        if partner != NO_CELL:
            for i in range(network.first_link[2 * partner], network.first_link[2 * partner + 1]):
                place += self._rise(network.links + i, partner_value) if network.links[i].target == link.target else 0
        counter: p_Cell = network.cells + onward.target
        if not network.cells[link.target].low <= place <= network.cells[link.target].high or counter.weight == 0:
            return
        if counter.total and head_count(self._state.memory[onward.scale * values[link.target] + onward.shift]) > 1:
            self._relief += counter.weight
        slot: int64 = self._state.memory[onward.scale * place + onward.shift]
        if head_count(slot) == 1 and place != values[link.target]:
            self._note(self._owners[occupant(slot)], 0, 2)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _rise(self, link: p_Link, value: int64) -> int64:
        tables: p_int64 = self._network.tables.data
        return carried(link, value, tables) - carried(link, self._state.values[link.source], tables)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _look_at_pair(self, link: p_Link, value: int64) -> cython.void:
        cell: p_Cell = self._network.cells + link.target
        if cell.weight > 0 and cell.total == 0:
            self._relief += cell.weight
        elif cell.weight > 0 and cell.input_count == 2 and cell.total + self._rise(link, value) == 0:
            other: p_Link = self._network.input(link.target, self._network.input(link.target, 0) == link)
            self._note(self._owners[other.source], cell.weight, 1e-3)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _look_in_sum(self, link: p_Link) -> cython.void:
        network: Network = self._network
        cell: p_Cell = network.cells + link.target
        is_full: cython.bint = cell.weight > 0 and cell.total <= 0 < cell.total + link.scale
        for position in range(cell.input_count if is_full and cell.input_count <= _LONGEST_SUM_READ else 0):
            other: p_Link = network.links + network.inputs[cell.first_input + position]
            is_counted: cython.bint = other.kind == MATCH and self._state.values[other.source] == other.shift
            if is_counted and other.scale > 0 and other.source != link.source:
                self._note(self._owners[other.source], 0, 1e-3 * cell.input_count)
                self._state.work += position >> 1
                return
