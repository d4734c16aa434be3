"""The incremental evaluator. Its loops are in one module so that the C compiler can inline them."""

from typing import Final

import cython

from solver.engines.local_search.invariants.counters import enter_slot, leave_slot
from solver.engines.local_search.invariants.formulas import formula
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, NO_KEYS, Kind, Role
from solver.engines.local_search.invariants.records import (
    AFFINE,
    HASHED_SLOT,
    MATCH,
    SLOT,
    TABULATED,
    Change,
    Entry,
    Journal,
    Operands,
    carried,
    head_count,
    p_Change,
    p_Entry,
    p_Invariant,
    p_Journal,
    p_Link,
    ticket,
    write,
)
from solver.engines.local_search.invariants.resources import update_resource
from solver.engines.local_search.invariants.successions import succession
from solver.model.assignment import Assignment
from solver.native.budget import Budget
from solver.native.c import float64, free, int32, int64, memset, p_float64, p_int32, p_int64, p_uint8, realloc
from solver.native.memory import Arena, resized

_IDLE: Final = -2  # an invariant's `next` while it is not queued
_FIRST_CAPACITY: Final = 1024


@cython.final
@cython.cclass
class State:
    """The value of every variable and invariant.

    A move is `assign` for some variables, `violation_delta`, perhaps `cost_delta`, and then `commit` or `undo`. More
    may be assigned after either delta. A move needs both before it is committed.
    """

    invariants: InvariantGraph
    values: p_int64
    memory: p_int64
    level_count: int32
    cost: p_int64  # of each level, as last committed
    level_weight: p_float64  # how `cost_delta` makes one number of the levels
    work: int64  # links followed: a clock that is the same on every machine

    penalty: float64  # how much the open move has added to the weighted violations
    violated_count: int32  # with the open move
    violation: float64  # of all constraints, each in its typical steps, as last committed
    violated: p_int32  # constraints, as last committed
    changes: p_Change  # what the open move did, in order
    change_count: int32

    touched: p_int32  # the invariants that have changed since `forget_touched`
    touched_count: int32

    _arena: Arena
    _at: p_Invariant
    _links: p_Link
    _first_link: p_int32
    _key_port: p_int32
    _tables: p_int64
    _journal: p_Journal
    _change_capacity: int64
    _priced_count: int32
    _committed_violated: int32
    _violated_position: p_int32
    _is_touched: p_uint8
    _queues: p_int32  # by depth
    _queued_count: int32

    def __init__(self, invariants: InvariantGraph) -> None:
        self.invariants = invariants
        self._at, self._links, self._tables = invariants.at, invariants.links, invariants.tables.data
        self._first_link, self._key_port = invariants.first_link, invariants.key_port
        arena: Arena = Arena()
        self._arena = arena
        self.values = arena.int64s(invariants.size)
        self.memory = arena.int64s(invariants.memory_size)
        self.level_count = cython.cast(int32, invariants.costs.size)
        self.cost = arena.int64s(self.level_count)
        self.level_weight = arena.float64s(self.level_count)
        self.violated = arena.int32s(invariants.constraints.size)
        self._violated_position = arena.int32s(invariants.size)
        self.touched = arena.int32s(invariants.size)
        self._is_touched = arena.uint8s(invariants.size)
        self._queues = arena.int32s(invariants.depth + 1)
        memset(self._queues, NO_INDEX, 4 * (invariants.depth + 1))
        self._journal = cython.cast(p_Journal, resized(cython.NULL, cython.sizeof(Journal)))
        memset(self._journal, 0, cython.sizeof(Journal))
        self._journal.entries = cython.cast(p_Entry, resized(cython.NULL, _FIRST_CAPACITY * cython.sizeof(Entry)))
        self.changes = cython.cast(p_Change, resized(cython.NULL, _FIRST_CAPACITY * cython.sizeof(Change)))
        self._journal.capacity = self._change_capacity = _FIRST_CAPACITY
        for variable in range(invariants.variable_count):
            self.values[variable] = invariants.low(variable)

    def __dealloc__(self) -> None:
        if self._journal:
            free(self._journal.entries)
        free(self._journal)
        free(self.changes)

    @cython.ccall
    def recompute(self, budget: Budget) -> cython.void:
        """Everything from scratch, after variables were written straight into `values`."""
        invariants: InvariantGraph = self.invariants
        memset(self.memory, 0, 8 * invariants.memory_size)
        self.violated_count = 0
        self.violation = 0
        for index in range(invariants.variable_count, invariants.size):
            invariant: p_Invariant = self._at + index
            invariant.next = _IDLE
            invariant.total = invariant.constant
            for i in range(invariant.input_count):
                invariant.total += self._first_share(self._links + invariants.inputs[invariant.first_input + i])
                self._journal.size = 0
                budget.spend(1)
            if invariant.role != Role.UNUSED:
                self.values[index] = self._output(index)
            if invariant.weight > 0 and self.values[index] > 0:
                self._violated_position[index] = self.violated_count
                self.violated[self.violated_count] = index
                self.violated_count += 1
                self.violation += invariants.unit[index] * self.values[index]
        for level in range(self.level_count):
            self._at[invariants.costs.data[level]].next = NO_INDEX  # as if queued: nothing reads its value
            self.cost[level] = self._at[invariants.costs.data[level]].total
        self._committed_violated = self.violated_count
        self.touched_count = -1
        self._close_move()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _first_share(self, link: p_Link) -> int64:
        share: int64 = carried(link, self.values[link.source], self._tables)
        if link.kind < SLOT:
            return share
        if link.kind == HASHED_SLOT:
            parameters: p_int64 = self.invariants.parameters_of(link.target)
            return enter_slot(self._journal, self.memory + parameters[0], parameters[1], share, link.source)
        self.memory[share] += ticket(link.source)
        return head_count(self.memory[share]) > 1

    @cython.ccall
    @cython.exceptval(check=False)
    def assign(self, variable: int32, value: int64) -> cython.void:
        old: int64 = self.values[variable]
        if old != value:
            self._set(variable, old, value)
            self._propagate(variable, old, value, 0)

    @cython.ccall
    @cython.exceptval(check=False)
    def violation_delta(self) -> float64:
        """Brings the hard constraints up to date, and returns what the open move adds to their weighted violation."""
        self._drain(0)
        return self.penalty

    @cython.ccall
    @cython.exceptval(check=False)
    def cost_delta(self) -> float64:
        """After `violation_delta`: updates the costs, and returns what the move adds to their weighted sum."""
        for i in range(self._priced_count, self.change_count):
            self._propagate(self.changes[i].invariant, self.changes[i].old, self.changes[i].new, 1)
        self._drain(1)
        self._priced_count = self.change_count
        rise: float64 = 0
        for level in range(self.level_count):
            rise += self.level_weight[level] * self.cost_rise(level)
        return rise

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _roll_back(self, journal_size: int64, change_count: int32) -> cython.void:
        entries: p_Entry = self._journal.entries
        for i in range(self._journal.size - 1, journal_size - 1, -1):
            entries[i].address[0] = entries[i].old
        for j in range(self.change_count - 1, change_count - 1, -1):
            self.values[self.changes[j].invariant] = self.changes[j].old
        self._journal.size, self.change_count = journal_size, change_count

    @cython.cfunc
    @cython.exceptval(check=False)
    def cost_rise(self, level: int32) -> int64:
        return self._at[self.invariants.costs.data[level]].total - self.cost[level]

    @cython.ccall
    @cython.exceptval(check=False)
    def commit(self) -> cython.void:
        for i in range(self.change_count):
            change: p_Change = self.changes + i
            invariant: int32 = change.invariant
            if not self._is_touched[invariant] and self.touched_count >= 0:
                self._is_touched[invariant] = True
                self.touched[self.touched_count] = invariant
                self.touched_count += 1
            if invariant >= self.invariants.variable_count and self._at[invariant].weight > 0:
                self.violation += self.invariants.unit[invariant] * (change.new - change.old)
                if (change.old > 0) != (change.new > 0):
                    self._list_violated(invariant, change.new > 0)
        if self.violated_count == 0:
            self.violation = 0
        for level in range(self.level_count):
            self.cost[level] += self.cost_rise(level)
        self._close_move()

    @cython.ccall
    @cython.exceptval(check=False)
    def undo(self) -> cython.void:
        """Takes the open move back. `violation_delta` must have been called since the last `assign`."""
        self._roll_back(0, 0)
        for level in range(self.level_count if self._priced_count else 0):
            self._at[self.invariants.costs.data[level]].total = self.cost[level]
        self.violated_count = self._committed_violated
        self._close_move()

    @cython.cfunc
    def forget_touched(self) -> cython.void:
        """Until this is called after `recompute`, `touched_count` is -1: anything may have changed."""
        if self.touched_count < 0:
            memset(self._is_touched, 0, self.invariants.size)
        for i in range(self.touched_count):
            self._is_touched[self.touched[i]] = False
        self.touched_count = 0

    @cython.cfunc
    def require_memory(self) -> cython.void:
        if self._journal.has_failed:
            raise MemoryError

    @cython.ccall
    def assignment(self) -> Assignment:
        return self.invariants.assignment_of(self.values)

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
    def _list_violated(self, invariant: int32, is_broken: cython.bint) -> cython.void:
        if is_broken:
            self._violated_position[invariant] = self._committed_violated
            self.violated[self._committed_violated] = invariant
            self._committed_violated += 1
        else:
            self._committed_violated -= 1
            last: int32 = self.violated[self._committed_violated]
            self.violated[self._violated_position[invariant]] = last
            self._violated_position[last] = self._violated_position[invariant]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _set(self, invariant: int32, old: int64, new: int64) -> cython.void:
        if self.change_count == self._change_capacity:
            self._extend_changes()
        change: p_Change = self.changes + self.change_count
        change.invariant, change.old, change.new = invariant, old, new
        self.change_count += 1
        self.values[invariant] = new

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
        invariant: p_Invariant = self._at + target
        if invariant.next == _IDLE:
            invariant.next = self._queues[invariant.depth]
            self._queues[invariant.depth] = target
            self._queued_count += 1
            write(self._journal, cython.address(invariant.total), invariant.total + amount)
        else:
            invariant.total += amount

    @cython.cfunc
    @cython.exceptval(check=False)
    def _propagate(self, source: int32, old: int64, new: int64, to_soft: int32) -> cython.void:
        """Propagates a change to the source's hard dependants, or to its soft ones."""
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
            self._propagate_key(self._first_link + (self._key_port[source] + 2 * old + to_soft), -1)
            self._propagate_key(self._first_link + (self._key_port[source] + 2 * new + to_soft), 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _propagate_key(self, ports: p_int32, sign: int64) -> cython.void:
        self.work += ports[1] - ports[0]
        for i in range(ports[0], ports[1]):
            self._add(self._links[i].target, sign * self._links[i].scale)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _change_slot(self, link: p_Link, old: int64, new: int64) -> int64:
        """Returns the change in the counter's repeats."""
        if link.kind == HASHED_SLOT:
            parameters: p_int64 = self.invariants.parameters_of(link.target)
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
    def _output(self, index: int32) -> int64:
        invariant: p_Invariant = self._at + index
        if invariant.kind <= Kind.COUNTER:
            return min(max(invariant.total, invariant.low), invariant.high)
        if invariant.kind == Kind.IS_ZERO:
            return invariant.total == 0
        if invariant.kind == Kind.ABS:
            return abs(invariant.total)
        self.work += min(invariant.input_count, 4) if invariant.kind == Kind.ELEMENT else invariant.input_count
        inputs: Operands = self.invariants.operands(self.values, index)
        if invariant.kind in (Kind.CIRCUIT, Kind.SETUP_GAPS, Kind.SETUP_TIME, Kind.CHANGEOVERS):
            return succession(inputs, self.memory + inputs.parameters[0])
        if invariant.kind in (Kind.OVERLAP, Kind.OVERLOAD):
            return update_resource(inputs, self.memory, self._journal)
        return formula(inputs)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _drain(self, is_soft: int32) -> cython.void:
        """Updates the queued invariants, the shallowest first, so that each is computed once."""
        depth: int32 = 0
        while self._queued_count:
            index: int32 = self._queues[depth]
            self._queues[depth] = NO_INDEX
            depth += 1
            while index != NO_INDEX:
                invariant: p_Invariant = self._at + index
                old: int64 = self.values[index]
                new: int64 = self._output(index)
                if new != old:
                    self._set(index, old, new)
                    if invariant.weight > 0:
                        self.penalty += invariant.weight * (new - old)
                        self.violated_count += (new > 0) - (old > 0)
                    if is_soft or not invariant.is_leaf:
                        self._propagate(index, old, new, is_soft)
                index = invariant.next
                invariant.next = _IDLE
                self._queued_count -= 1
