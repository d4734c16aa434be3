"""The part of the costs that each variable decides alone."""

import cython

from solver.engines.local_search.network.kinds import NO_KEYS, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import AFFINE, carried, p_Cell, p_Link
from solver.native.c import float64, int32, int64, p_float64, p_int32
from solver.native.memory import Arena, Int32Vector


@cython.final
@cython.cclass
class Slopes:
    """Follows sums down from some weighted cells. If `is_loose`, it takes a clamp or a maximum for a sum too."""

    _network: Network
    _is_loose: cython.bint
    _arena: Arena
    _slopes: p_float64  # what a unit of each cell's value costs
    _first: p_int32  # by variable, in `_priced`
    _priced: Int32Vector  # links

    def __init__(self, network: Network, weights: dict[int, float], is_loose: bool) -> None:
        self._network, self._is_loose = network, is_loose
        self._arena = Arena()
        self._slopes = self._arena.float64s(network.size)
        cell: int32
        for cell, weight in weights.items():
            self._slopes[cell] = weight
        for cell in range(network.size - 1, network.variable_count - 1, -1):
            for position in range(network.cells[cell].input_count if self._slopes[cell] and self._adds(cell) else 0):
                link: p_Link = network.input(cell, position)
                if link.kind == AFFINE:
                    self._slopes[link.source] += self._slopes[cell] * link.scale
        self._first, self._priced = self._arena.int32s(network.variable_count + 1), Int32Vector()
        for variable in range(network.variable_count):
            for i in range(network.first_link[2 * variable], network.first_link[2 * variable + 2]):
                if self._is_priced(network.links[i].target):
                    self._priced.push(i)
            self._first[variable + 1] = cython.cast(int32, self._priced.size)

    @cython.cfunc
    @cython.exceptval(check=False)
    def cost(self, variable: int32, value: int64) -> float64:
        """Up to a constant."""
        network: Network = self._network
        total: float64 = 0
        for i in range(self._first[variable], self._first[variable + 1]):
            link: p_Link = network.links + self._priced.data[i]
            total += self._charge(link.target, carried(link, value, network.tables.data))
        if network.key_port[variable] != NO_KEYS:
            ports: p_int32 = network.first_link + (network.key_port[variable] + 2 * value)
            for i in range(ports[0], ports[2]):
                target: int32 = network.links[i].target
                if self._is_priced(target):
                    total += self._charge(target, network.links[i].scale) - self._charge(target, 0)
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def has_cost(self, variable: int32) -> cython.bint:
        return self._first[variable] < self._first[variable + 1] or self._network.key_port[variable] != NO_KEYS

    @cython.cfunc
    @cython.exceptval(check=False)
    def _adds(self, cell: int32) -> cython.bint:
        kind: int32 = self._network.cells[cell].kind
        return kind == Kind.SUM or (self._is_loose and (kind == Kind.CLAMP or kind == Kind.MAX))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_priced(self, index: int32) -> cython.bint:
        cell: p_Cell = self._network.cells + index
        is_hinge: cython.bint = cell.input_count == 1 and (cell.kind == Kind.CLAMP or cell.kind == Kind.ABS)
        return self._slopes[index] != 0 and (is_hinge or self._adds(index))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _charge(self, index: int32, share: int64) -> float64:
        cell: p_Cell = self._network.cells + index
        if self._adds(index):
            return self._slopes[index] * share
        total: int64 = cell.constant + share
        return self._slopes[index] * (abs(total) if cell.kind == Kind.ABS else min(max(total, cell.low), cell.high))
