"""The penalty of every value of a variable at once, read off its constraints without making any move."""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.network.kinds import NO_KEYS, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import (
    AFFINE,
    HASHED_SLOT,
    carried,
    head_count,
    p_Cell,
    p_Choices,
    p_Link,
)
from solver.native.c import float64, int32, int64, p_float64, p_int32, p_int64, p_uint8
from solver.native.memory import Arena

WIDEST_SCAN: Final = 512
_UNKNOWN: Final = 0
_READABLE: Final = 1
_TANGLED: Final = 2


@cython.final
@cython.cclass
class Penalties:
    """Works for a variable whose hard links each lead straight to a constraint of their own."""

    by_offset: p_float64  # after `scan`: the rise in the penalty, by the value less the variable's lower bound
    _state: State
    _network: Network
    _arena: Arena
    _verdicts: p_uint8

    def __init__(self, state: State) -> None:
        self._state = state
        self._network = state.network
        self._arena = Arena()
        self.by_offset = self._arena.float64s(WIDEST_SCAN)
        self._verdicts = self._arena.uint8s(state.network.variable_count)

    @cython.cfunc
    def scan(self, variable: int32) -> cython.bint:
        """Returns whether it could."""
        network: Network = self._network
        if self._verdicts[variable] == _UNKNOWN:
            self._verdicts[variable] = _READABLE if self._is_readable(variable) else _TANGLED
        if self._verdicts[variable] == _TANGLED:
            return False
        choices: p_Choices = network.domains.of(variable)
        span: int64 = choices.high - choices.low + 1
        for offset in range(span):
            self.by_offset[offset] = 0
        self._add_links(variable, choices.low, span)
        if network.key_port[variable] != NO_KEYS:
            self._add_keyed_links(variable, choices.low, span)
        present: float64 = self.by_offset[self._state.values[variable] - choices.low]
        for offset in range(span):
            self.by_offset[offset] -= present
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_links(self, variable: int32, low: int64, span: int64) -> cython.void:
        network: Network = self._network
        tables: p_int64 = network.tables.data
        memory: p_int64 = self._state.memory
        by_offset: p_float64 = self.by_offset
        present: int64 = self._state.values[variable]
        self._state.work += span + network.first_link[2 * variable + 1] - network.first_link[2 * variable]
        for i in range(network.first_link[2 * variable], network.first_link[2 * variable + 1]):
            link: p_Link = network.links + i
            cell: p_Cell = network.cells + link.target
            if cell.kind == Kind.IS_ZERO and link.kind == AFFINE and abs(link.scale) == 1:
                clash: int64 = present - cell.total * link.scale - low
                if 0 <= clash < span:
                    by_offset[clash] += cell.weight
                continue
            share: int64 = carried(link, present, tables)
            for offset in range(span):
                other: int64 = carried(link, low + offset, tables)
                if cell.kind == Kind.COUNTER:
                    by_offset[offset] += cell.weight * (head_count(memory[other]) > (other == share))
                else:
                    by_offset[offset] += cell.weight * _output(cell, cell.total - share + other)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_keyed_links(self, variable: int32, low: int64, span: int64) -> cython.void:
        network: Network = self._network
        held: p_int32 = network.first_link + (network.key_port[variable] + 2 * self._state.values[variable])
        for i in range(held[0], held[1]):
            network.cells[network.links[i].target].total -= network.links[i].scale
        for offset in range(span):
            ports: p_int32 = network.first_link + (network.key_port[variable] + 2 * (low + offset))
            self._state.work += ports[1] - ports[0]
            for i in range(ports[0], ports[1]):
                cell: p_Cell = network.cells + network.links[i].target
                rise: int64 = _output(cell, cell.total + network.links[i].scale) - _output(cell, cell.total)
                self.by_offset[offset] += cell.weight * rise
        for i in range(held[0], held[1]):
            network.cells[network.links[i].target].total += network.links[i].scale

    @cython.cfunc
    def _is_readable(self, variable: int32) -> cython.bint:
        network: Network = self._network
        if network.span(variable) > WIDEST_SCAN:
            return False
        plain: set[int] = set()
        if not self._has_own_targets(2 * variable, plain):
            return False
        if network.key_port[variable] != NO_KEYS:
            for value in range(network.low(variable), network.high(variable) + 1):
                keyed: set[int] = set()
                if not self._has_own_targets(network.key_port[variable] + 2 * value, keyed) or keyed & plain:
                    return False
        return True

    def _has_own_targets(self, port: int32, targets: set[int]) -> bool:
        for i in range(self._network.first_link[port], self._network.first_link[port + 1]):
            link: p_Link = self._network.links + i
            cell: p_Cell = self._network.cells + link.target
            if not cell.is_leaf or cell.kind > Kind.ABS or link.kind == HASHED_SLOT or link.target in targets:
                return False
            targets.add(link.target)
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _output(cell: p_Cell, total: int64) -> int64:
    if cell.kind <= Kind.CLAMP:
        return min(max(total, cell.low), cell.high)
    return total == 0 if cell.kind == Kind.IS_ZERO else abs(total)
