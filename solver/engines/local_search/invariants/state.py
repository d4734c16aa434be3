"""The incremental evaluator. Its loops are in one module so that the C compiler can inline them."""

from typing import Final

import cython

from solver.engines.local_search.invariants.counters import enter_slot, leave_slot
from solver.engines.local_search.invariants.formulas import formula
from solver.engines.local_search.invariants.resources import update_resource
from solver.engines.local_search.invariants.successions import succession
from solver.engines.local_search.network.kinds import NO_CELL, NO_KEYS, Kind, Role
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import (
    AFFINE,
    HASHED_SLOT,
    MATCH,
    SLOT,
    TABULATED,
    Change,
    Entry,
    Journal,
    carried,
    head_count,
    p_Cell,
    p_Change,
    p_Entry,
    p_Journal,
    p_Link,
    ticket,
    write,
)
from solver.model.assignment import Assignment
from solver.native.budget import Budget
from solver.native.c import float64, free, int32, int64, memset, p_float64, p_int32, p_int64, p_uint8, realloc
from solver.native.memory import Arena, resized

_IDLE: Final = -2  # a cell's `next` while it is not queued
_FIRST_CAPACITY: Final = 1024


@cython.final
@cython.cclass
class State:
    """A value for each cell. A move is: `assign` some variables, `settle`, perhaps `price`, then `commit` or `undo`.

    More may be assigned after `settle` or `price`. A move must be priced before it is committed.
    """

    network: Network
    values: p_int64
    memory: p_int64
    level_count: int32
    cost: p_int64  # of each level, as last committed
    level_weight: p_float64  # how `price` makes one number of the levels
    work: int64  # links followed: a clock that is the same on every machine

    penalty: float64  # how much the open move has added to the weighted violations
    broken_count: int32  # with the open move
    violation: float64  # of all constraints, each in its typical steps, as last committed
    broken: p_int32  # constraints, as last committed
    changes: p_Change  # what the open move did, in order
    change_count: int32

    touched: p_int32  # the cells that have changed since `forget_touched`
    touched_count: int32

    _arena: Arena
    _cells: p_Cell
    _links: p_Link
    _first_link: p_int32
    _key_port: p_int32
    _tables: p_int64
    _journal: p_Journal
    _change_capacity: int64
    _priced_count: int32
    _committed_broken: int32
    _broken_position: p_int32
    _is_touched: p_uint8
    _queues: p_int32  # by depth
    _queued_count: int32

    def __init__(self, network: Network) -> None:
        self.network = network
        self._cells, self._links, self._tables = network.cells, network.links, network.tables.data
        self._first_link, self._key_port = network.first_link, network.key_port
        arena: Arena = Arena()
        self._arena = arena
        self.values = arena.int64s(network.size)
        self.memory = arena.int64s(network.memory_size)
        self.level_count = cython.cast(int32, network.costs.size)
        self.cost = arena.int64s(self.level_count)
        self.level_weight = arena.float64s(self.level_count)
        self.broken = arena.int32s(network.constraints.size)
        self._broken_position = arena.int32s(network.size)
        self.touched = arena.int32s(network.size)
        self._is_touched = arena.uint8s(network.size)
        self._queues = arena.int32s(network.depth + 1)
        memset(self._queues, NO_CELL, 4 * (network.depth + 1))
        self._journal = cython.cast(p_Journal, resized(cython.NULL, cython.sizeof(Journal)))
        memset(self._journal, 0, cython.sizeof(Journal))
        self._journal.entries = cython.cast(p_Entry, resized(cython.NULL, _FIRST_CAPACITY * cython.sizeof(Entry)))
        self.changes = cython.cast(p_Change, resized(cython.NULL, _FIRST_CAPACITY * cython.sizeof(Change)))
        self._journal.capacity = self._change_capacity = _FIRST_CAPACITY
        for variable in range(network.variable_count):
            self.values[variable] = network.low(variable)

    def __dealloc__(self) -> None:
        if self._journal:
            free(self._journal.entries)
        free(self._journal)
        free(self.changes)

    @cython.ccall
    def recompute(self, budget: Budget) -> cython.void:
        """Everything from scratch, after variables were written straight into `values`."""
        network: Network = self.network
        memset(self.memory, 0, 8 * network.memory_size)
        self.broken_count = 0
        self.violation = 0
        for index in range(network.variable_count, network.size):
            cell: p_Cell = self._cells + index
            cell.next = _IDLE
            cell.total = cell.constant
            for i in range(cell.input_count):
                cell.total += self._first_share(self._links + network.inputs[cell.first_input + i])
                self._journal.size = 0
                budget.spend(1)
            if cell.role != Role.UNUSED:
                self.values[index] = self._output(cell)
            if cell.weight > 0 and self.values[index] > 0:
                self._broken_position[index] = self.broken_count
                self.broken[self.broken_count] = index
                self.broken_count += 1
                self.violation += network.unit[index] * self.values[index]
        for level in range(self.level_count):
            self._cells[network.costs.data[level]].next = NO_CELL  # as if queued: nothing reads its value
            self.cost[level] = self._cells[network.costs.data[level]].total
        self._committed_broken = self.broken_count
        self.touched_count = -1
        self._close_move()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _first_share(self, link: p_Link) -> int64:
        share: int64 = carried(link, self.values[link.source], self._tables)
        if link.kind < SLOT:
            return share
        if link.kind == HASHED_SLOT:
            parameters: p_int64 = self.network.parameters_of(link.target)
            return enter_slot(self._journal, self.memory + parameters[0], parameters[1], share, link.source)
        self.memory[share] += ticket(link.source)
        return head_count(self.memory[share]) > 1

    @cython.ccall
    @cython.exceptval(check=False)
    def assign(self, variable: int32, value: int64) -> cython.void:
        old: int64 = self.values[variable]
        if old != value:
            self._set(variable, old, value)
            self._spread(variable, old, value, 0)

    @cython.ccall
    @cython.exceptval(check=False)
    def settle(self) -> float64:
        """Brings the hard constraints up to date, and returns `penalty`."""
        self._drain(0)
        return self.penalty

    @cython.ccall
    @cython.exceptval(check=False)
    def price(self) -> float64:
        """Brings the costs of a settled move up to date, and returns what it adds to their weighted sum."""
        for i in range(self._priced_count, self.change_count):
            self._spread(self.changes[i].cell, self.changes[i].old, self.changes[i].new, 1)
        self._drain(1)
        self._priced_count = self.change_count
        rise: float64 = 0
        for level in range(self.level_count):
            rise += self.level_weight[level] * self.cost_rise(level)
        return rise

    @cython.cfunc
    @cython.exceptval(check=False)
    def quote(self, variable: int32, value: int64) -> float64:
        """What one more change would add to a priced move, but for costs that depend on hard cells. Changes nothing."""
        journal_size: int64 = self._journal.size
        change_count: int32 = self.change_count
        for level in range(self.level_count):
            total: p_int64 = cython.address(self._cells[self.network.costs.data[level]].total)
            write(self._journal, total, total[0])
        old: int64 = self.values[variable]
        self._set(variable, old, value)
        self._spread(variable, old, value, 1)
        self._drain(1)
        rise: float64 = 0
        for level in range(self.level_count):
            entry: p_Entry = self._journal.entries + journal_size + level
            rise += self.level_weight[level] * (entry.address[0] - entry.old)
        self._roll_back(journal_size, change_count)
        return rise

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _roll_back(self, journal_size: int64, change_count: int32) -> cython.void:
        entries: p_Entry = self._journal.entries
        for i in range(self._journal.size - 1, journal_size - 1, -1):
            entries[i].address[0] = entries[i].old
        for j in range(self.change_count - 1, change_count - 1, -1):
            self.values[self.changes[j].cell] = self.changes[j].old
        self._journal.size, self.change_count = journal_size, change_count

    @cython.cfunc
    @cython.exceptval(check=False)
    def cost_rise(self, level: int32) -> int64:
        return self._cells[self.network.costs.data[level]].total - self.cost[level]

    @cython.ccall
    @cython.exceptval(check=False)
    def commit(self) -> cython.void:
        for i in range(self.change_count):
            change: p_Change = self.changes + i
            cell: int32 = change.cell
            if not self._is_touched[cell] and self.touched_count >= 0:
                self._is_touched[cell] = True
                self.touched[self.touched_count] = cell
                self.touched_count += 1
            if cell >= self.network.variable_count and self._cells[cell].weight > 0:
                self.violation += self.network.unit[cell] * (change.new - change.old)
                if (change.old > 0) != (change.new > 0):
                    self._list_broken(cell, change.new > 0)
        if self.broken_count == 0:
            self.violation = 0
        for level in range(self.level_count):
            self.cost[level] += self.cost_rise(level)
        self._close_move()

    @cython.ccall
    @cython.exceptval(check=False)
    def undo(self) -> cython.void:
        """The move must be settled."""
        self._roll_back(0, 0)
        for level in range(self.level_count if self._priced_count else 0):
            self._cells[self.network.costs.data[level]].total = self.cost[level]
        self.broken_count = self._committed_broken
        self._close_move()

    @cython.cfunc
    def forget_touched(self) -> cython.void:
        """Until this is called after `recompute`, `touched_count` is -1: anything may have changed."""
        if self.touched_count < 0:
            memset(self._is_touched, 0, self.network.size)
        for i in range(self.touched_count):
            self._is_touched[self.touched[i]] = False
        self.touched_count = 0

    @cython.cfunc
    def require_memory(self) -> cython.void:
        if self._journal.has_failed:
            raise MemoryError

    @cython.ccall
    def assignment(self) -> Assignment:
        return self.network.assignment_of(self.values)

    def costs(self) -> tuple[int, ...]:
        return tuple([self.cost[level] for level in range(self.level_count)])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _close_move(self) -> cython.void:
        self._journal.size = self.change_count = self._priced_count = 0
        self.penalty = 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _list_broken(self, cell: int32, is_broken: cython.bint) -> cython.void:
        if is_broken:
            self._broken_position[cell] = self._committed_broken
            self.broken[self._committed_broken] = cell
            self._committed_broken += 1
        else:
            self._committed_broken -= 1
            last: int32 = self.broken[self._committed_broken]
            self.broken[self._broken_position[cell]] = last
            self._broken_position[last] = self._broken_position[cell]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _set(self, cell: int32, old: int64, new: int64) -> cython.void:
        if self.change_count == self._change_capacity:
            self._extend_changes()
        change: p_Change = self.changes + self.change_count
        change.cell, change.old, change.new = cell, old, new
        self.change_count += 1
        self.values[cell] = new

    @cython.cfunc
    @cython.exceptval(check=False)
    def _extend_changes(self) -> cython.void:
        moved: cython.p_void = realloc(self.changes, 2 * self._change_capacity * cython.sizeof(Change))
        if moved == cython.NULL:
            self._journal.has_failed = True
            self.change_count = 0
        else:
            self.changes = cython.cast(p_Change, moved)
            self._change_capacity *= 2

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _add(self, target: int32, amount: int64) -> cython.void:
        cell: p_Cell = self._cells + target
        if cell.next == _IDLE:
            cell.next = self._queues[cell.depth]
            self._queues[cell.depth] = target
            self._queued_count += 1
            write(self._journal, cython.address(cell.total), cell.total + amount)
        else:
            cell.total += amount

    @cython.cfunc
    @cython.exceptval(check=False)
    def _spread(self, source: int32, old: int64, new: int64, to_soft: int32) -> cython.void:
        """Tells the source's hard dependants, or its soft ones, of a change."""
        ports: p_int32 = self._first_link + 2 * source + to_soft
        self.work += 1 + ports[1] - ports[0]
        for i in range(ports[0], ports[1]):
            link: p_Link = self._links + i
            amount: int64
            if link.kind == AFFINE:
                amount = link.scale * (new - old)
            elif link.kind == TABULATED:
                amount = link.scale * (self._tables[link.shift + new] - self._tables[link.shift + old])
            elif link.kind == MATCH:
                amount = link.scale * ((new == link.shift) - (old == link.shift))
            else:
                amount = self._change_slot(link, carried(link, old, self._tables), carried(link, new, self._tables))
            if amount:
                self._add(link.target, amount)
        if self._key_port[source] != NO_KEYS:
            self._spread_key(self._first_link + (self._key_port[source] + 2 * old + to_soft), -1)
            self._spread_key(self._first_link + (self._key_port[source] + 2 * new + to_soft), 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _spread_key(self, ports: p_int32, sign: int64) -> cython.void:
        self.work += ports[1] - ports[0]
        for i in range(ports[0], ports[1]):
            self._add(self._links[i].target, sign * self._links[i].scale)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _change_slot(self, link: p_Link, old: int64, new: int64) -> int64:
        """Returns the change in the counter's repeats."""
        if link.kind == HASHED_SLOT:
            parameters: p_int64 = self.network.parameters_of(link.target)
            slots: p_int64 = self.memory + parameters[0]
            was_repeat: int64 = leave_slot(self._journal, slots, parameters[1], old, link.source)
            return enter_slot(self._journal, slots, parameters[1], new, link.source) - was_repeat
        write(self._journal, self.memory + old, self.memory[old] - ticket(link.source))
        amount: int64 = (self.memory[new] != 0) - (self.memory[old] != 0)
        write(self._journal, self.memory + new, self.memory[new] + ticket(link.source))
        return amount

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _output(self, cell: p_Cell) -> int64:
        if cell.kind <= Kind.COUNTER:
            return min(max(cell.total, cell.low), cell.high)
        if cell.kind == Kind.IS_ZERO:
            return cell.total == 0
        if cell.kind == Kind.ABS:
            return abs(cell.total)
        self.work += min(cell.input_count, 4) if cell.kind == Kind.ELEMENT else cell.input_count
        if cell.kind >= Kind.CIRCUIT:
            return succession(self.network, self.values, self.memory, cell)
        if cell.kind >= Kind.OVERLAP:
            return update_resource(self.network, self.values, self.memory, self._journal, cell)
        return formula(self.network, self.values, cell)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _drain(self, is_soft: int32) -> cython.void:
        """Updates the queued cells, the shallowest first, so that each is computed once."""
        depth: int32 = 0
        while self._queued_count:
            index: int32 = self._queues[depth]
            self._queues[depth] = NO_CELL
            depth += 1
            while index != NO_CELL:
                cell: p_Cell = self._cells + index
                old: int64 = self.values[index]
                new: int64 = self._output(cell)
                if new != old:
                    self._set(index, old, new)
                    if cell.weight > 0:
                        self.penalty += cell.weight * (new - old)
                        self.broken_count += (new > 0) - (old > 0)
                    if is_soft or not cell.is_leaf:
                        self._spread(index, old, new, is_soft)
                index = cell.next
                cell.next = _IDLE
                self._queued_count -= 1
