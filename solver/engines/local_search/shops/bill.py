"""The costs and the remaining constraints of a schedule, from scratch: a new order changes most starts anyway."""

import cython

from solver.engines.local_search.invariants.formulas import formula
from solver.engines.local_search.invariants.successions import succession
from solver.engines.local_search.network.kinds import NO_CELL, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import AFFINE, Link, carried, p_Cell, p_Link
from solver.engines.local_search.shops.shop import Shop
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random


@cython.final
@cython.cclass
class Bill:
    """A cell that keeps counts or loads between moves is taken to stay as it is."""

    link_count: int64
    _network: Network
    _arena: Arena
    _cells: Int32Vector
    _links: p_Link  # the inputs of those cells, one after another
    _constraints: Int32Vector
    _scratch: p_int64

    def __init__(self, network: Network, shop: Shop) -> None:
        self._network, self._arena = network, Arena()
        self._scratch = self._arena.int64s(network.memory_size)
        varies: p_uint8 = self._varying(shop)
        self._constraints = Int32Vector()
        index: int32
        for index in shop.other_constraints:
            if varies[index]:
                self._constraints.push(index)
        is_read: p_uint8 = self._arena.uint8s(network.size)
        for index in self._constraints.to_list() + network.costs.to_list():
            is_read[index] = True
        cells = []
        for index in range(network.size - 1, network.variable_count - 1, -1):
            if is_read[index] and varies[index]:
                cells.append(index)
                self.link_count += network.cells[index].input_count
                for position in range(network.cells[index].input_count):
                    is_read[network.input(index, position).source] = True
        self._cells = Int32Vector(reversed(cells))
        self._links = cython.cast(p_Link, self._arena.allocate(self.link_count, cython.sizeof(Link)))
        count: int64 = 0
        for index in reversed(cells):
            for position in range(network.cells[index].input_count):
                self._links[count] = network.input(index, position)[0]
                count += 1

    @cython.cfunc
    def _varying(self, shop: Shop) -> p_uint8:
        network: Network = self._network
        varies: p_uint8 = self._arena.uint8s(network.size)
        index: int32
        for index in [*shop.numbers, *shop.readers]:
            varies[index] = index != network.zero
        for index in range(network.variable_count, network.size):
            if network.cells[index].kind not in (Kind.COUNTER, Kind.OVERLAP, Kind.OVERLOAD):
                for position in range(network.cells[index].input_count):
                    varies[index] |= varies[network.input(index, position).source]
        return varies

    @cython.cfunc
    @cython.exceptval(check=False)
    def update(self, values: p_int64) -> float64:
        """Brings the cells up to date, the levels' totals among them, and returns the constraints' violation."""
        tables: p_int64 = self._network.tables.data
        links: p_Link = self._links
        for i in range(self._cells.size):
            cell: p_Cell = self._network.cells + self._cells.data[i]
            total: int64 = cell.constant
            if cell.kind <= Kind.ABS:
                for j in range(cell.input_count):
                    total += carried(links + j, values[links[j].source], tables)
                if cell.kind <= Kind.CLAMP:
                    total = min(max(total, cell.low), cell.high)
                else:
                    total = abs(total) if cell.kind == Kind.ABS else total == 0
            elif cell.kind == Kind.MAX:
                total = cell.low
                for j in range(cell.input_count):
                    total = max(total, carried(links + j, values[links[j].source], tables))
            elif cell.kind >= Kind.CIRCUIT:
                total = succession(self._network, values, self._scratch, cell)
            else:
                total = formula(self._network, values, cell)
            values[self._cells.data[i]] = total
            links = links + cell.input_count
        violation: float64 = 0
        for i in range(self._constraints.size):
            violation += values[self._constraints.data[i]]
        return violation

    @cython.cfunc
    def find_slacks(self, values: p_int64, slacks: p_float64) -> cython.void:
        """How far each cell can rise before anything costs more. It is negative for one that is past a due time."""
        network: Network = self._network
        index: int32
        for index in range(network.size):
            slacks[index] = INFINITY
        for index in self._constraints.to_list() + network.costs.to_list():
            slacks[index] = 0
        for index in reversed(self._cells.to_list()):
            cell: p_Cell = network.cells + index
            slack: float64 = slacks[index] + (cell.low - cell.constant if cell.kind == Kind.CLAMP else 0)
            for position in range(cell.input_count if cell.kind == Kind.CLAMP else 0):
                link: p_Link = network.input(index, position)
                slack -= carried(link, values[link.source], network.tables.data)
            for position in range(cell.input_count if cell.kind <= Kind.CLAMP or cell.kind == Kind.MAX else 0):
                link = network.input(index, position)
                if cell.kind == Kind.MAX:
                    slack = slacks[index] + values[index] - carried(link, values[link.source], network.tables.data)
                if link.kind == AFFINE and link.scale > 0:
                    slacks[link.source] = min(slacks[link.source], slack / link.scale)

    @cython.cfunc
    @cython.exceptval(check=False)
    def any_broken(self, values: p_int64, random: Random) -> int32:
        offset: int64 = random.below(self._constraints.size)
        for i in range(self._constraints.size):
            cell: int32 = self._constraints.data[(offset + i) % self._constraints.size]
            if values[cell]:
                return cell
        return NO_CELL

    @cython.cfunc
    @cython.exceptval(check=False)
    def culprit(self, values: p_int64, index: int32, random: Random) -> int32:
        """A variable that keeps the cell high, or NO_CELL."""
        network: Network = self._network
        while index >= network.variable_count:
            cell: p_Cell = network.cells + index
            offset: int64 = random.below(cell.input_count)
            value: int64 = values[index]
            parent: int32 = index
            index = NO_CELL
            for i in range(cell.input_count):
                link: p_Link = network.input(parent, cython.cast(int32, (offset + i) % cell.input_count))
                if cell.kind == Kind.MAX and carried(link, values[link.source], network.tables.data) != value:
                    continue
                if values[link.source] > network.low(link.source) and (link.kind != AFFINE or link.scale > 0):
                    index = link.source
                    break
        return index
