"""Side constraints on a few tasks, of any form, and the next time at which a task satisfies one.

As one start rises, every invariant is piecewise linear in it. So the search for that time jumps from one breakpoint to
the next: `start % 3600 == 0` takes one jump, and an either-or two or three.
"""

from typing import Final

import cython

from solver.engines.local_search.invariants.evaluation import evaluate
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import UNBOUNDED, Kind
from solver.engines.local_search.invariants.records import (
    AFFINE,
    MATCH,
    TABULATED,
    Operands,
    operand,
    p_Invariant,
    p_Link,
)
from solver.model.calendars import steady_for
from solver.native.c import ceil_divide, int32, int64, p_int64
from solver.native.memory import Arena, Int32Vector

_MOST_JUMPS: Final = 200
_LONGEST_TABLE_SCAN: Final = 4096


@cython.final
@cython.cclass
class Check:
    inner: Int32Vector  # the invariants that it reads, inputs first, and last its own
    tasks: Int32Vector  # whose starts or modes it reads. It is checked when the last of them is placed
    delayable: Int32Vector  # those of them whose delay may satisfy it

    def __init__(self, inner: list[int], tasks: list[int], delayable: list[int]) -> None:
        self.inner, self.tasks, self.delayable = Int32Vector(inner), Int32Vector(tasks), Int32Vector(delayable)


@cython.final
@cython.cclass
class CheckEvaluator:
    work: int64
    _invariants: InvariantGraph
    _values: p_int64
    _scratch: p_int64
    _slopes: p_int64  # by index: how much it rises with the start, up to the next breakpoint
    _reach: int64  # the distance to that
    _arena: Arena

    @cython.cfunc
    def attach(self, invariants: InvariantGraph, values: p_int64, scratch: p_int64) -> cython.void:
        self._invariants, self._values, self._scratch, self._arena = invariants, values, scratch, Arena()
        self._slopes = self._arena.int64s(invariants.size)

    @cython.cfunc
    @cython.exceptval(check=False)
    def violation(self, check: Check) -> int64:
        for i in range(check.inner.size):
            evaluate(self._invariants, self._values, self._scratch, check.inner.data[i])
        self.work += 2 * check.inner.size
        return self._values[check.inner.data[check.inner.size - 1]]

    @cython.cfunc
    @cython.exceptval(check=False)
    def first_time(self, check: Check, variable: int32) -> int64:
        """The least later value of the variable that satisfies a check that was just found violated, or UNBOUNDED."""
        present: int64 = self._values[variable]
        found: int64 = UNBOUNDED
        self._slopes[variable] = 1
        for _ in range(_MOST_JUMPS):
            self._reach = UNBOUNDED
            for i in range(check.inner.size):
                self._slopes[check.inner.data[i]] = self._slope(check.inner.data[i])
            self.work += 2 * check.inner.size
            if self._reach > self._invariants.high(variable) - self._values[variable]:
                break
            self._values[variable] += self._reach
            if self.violation(check) == 0:
                found = self._values[variable]
                break
        self._values[variable], self._slopes[variable] = present, 0
        return found

    @cython.cfunc
    @cython.exceptval(check=False)
    def _slope(self, index: int32) -> int64:
        """It also shortens `_reach` to where this invariant's formula changes."""
        invariant: p_Invariant = self._invariants.at + index
        inputs: Operands = self._invariants.operands(self._values, index)
        value: int64 = self._values[index]
        total: int64 = invariant.constant
        slope: int64 = 0
        moving: int32 = 0
        for position in range(invariant.input_count):
            total += operand(inputs, position)
            slope += self._input_slope(index, position)
            moving += self._input_slope(index, position) != 0
        if moving == 0 or invariant.kind == Kind.SUM:
            return slope
        if invariant.kind == Kind.CLAMP:
            self._stop_at(total, slope, invariant.low)
            self._stop_at(total, slope, invariant.high)
            return slope if invariant.low < total < invariant.high else 0
        if invariant.kind == Kind.IS_ZERO or invariant.kind == Kind.ABS:
            self._stop_at(total, slope, 0)
            return 0 if invariant.kind == Kind.IS_ZERO else slope if total > 0 else -slope
        if invariant.kind == Kind.MIN or invariant.kind == Kind.MAX:
            for position in range(invariant.input_count):
                slope = self._input_slope(index, position) if operand(inputs, position) == value else slope
            for position in range(invariant.input_count):
                self._stop_at(operand(inputs, position), self._input_slope(index, position) - slope, value)
            return slope
        if invariant.kind == Kind.ELEMENT and self._input_slope(index, 0) == 0:
            return self._input_slope(index, 1 + cython.cast(int32, operand(inputs, 0)))
        if invariant.kind == Kind.PRODUCT and moving == 1:
            return slope * operand(inputs, self._input_slope(index, 0) != 0)
        is_division: cython.bint = invariant.kind == Kind.DIVIDE or invariant.kind == Kind.MODULO
        if is_division and self._input_slope(index, 1) == 0 and operand(inputs, 1) > 0:
            divisor: int64 = operand(inputs, 1)
            remainder: int64 = value if invariant.kind == Kind.MODULO else operand(inputs, 0) - value * divisor
            self._stop_at(remainder, slope, divisor if slope > 0 else -1)
            return slope if invariant.kind == Kind.MODULO else 0
        if invariant.kind in (Kind.WAIT, Kind.PAUSE) and moving == 1 and self._input_slope(index, 0) == 1:
            table: p_int64 = inputs.tables + inputs.parameters[0]
            is_waiting: cython.bint = invariant.kind == Kind.WAIT and value > 0
            steady: int64 = steady_for(table, operand(inputs, 2), operand(inputs, 0), operand(inputs, 1))
            self._reach = min(self._reach, value if is_waiting else steady)
            return -1 if is_waiting else 0
        self._reach = 1
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _input_slope(self, index: int32, position: int32) -> int64:
        """A match or a table is flat until its next different entry."""
        link: p_Link = self._invariants.input(index, position)
        slope: int64 = self._slopes[link.source]
        value: int64 = self._values[link.source]
        if link.kind == AFFINE or slope == 0:
            return link.scale * slope
        if link.kind == MATCH:
            self._stop_at(value, slope, link.shift)
            return 0
        if link.kind != TABULATED:
            self._reach = 1
            return 0
        entries: p_int64 = self._invariants.tables.data + link.shift
        low: int64 = self._invariants.low(link.source)
        high: int64 = self._invariants.high(link.source)
        steps: int64 = 1
        while steps < min(self._reach, _LONGEST_TABLE_SCAN) and low <= value + steps * slope <= high:
            if entries[value + steps * slope] != entries[value]:
                break
            steps += 1
        self._reach = steps
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _stop_at(self, value: int64, slope: int64, level: int64) -> cython.void:
        """A breakpoint is where `value + slope * t` reaches the level, or leaves it."""
        if slope != 0 and abs(level) != UNBOUNDED and (value == level or (value < level) == (slope > 0)):
            self._reach = min(self._reach, max(ceil_divide(abs(level - value), abs(slope)), 1))
