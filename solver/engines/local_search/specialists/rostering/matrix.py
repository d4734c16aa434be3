"""The roster's variables, and which of them each invariant reads."""

from typing import Final

import cython

from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import Kind, Role
from solver.native.c import int32, p_int32, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector, Int64Vector

# What an invariant reads, if not the variables of one row.
CONSTANT: Final = -1
OUTSIDE: Final = -2  # only variables that are not the roster's
MIXED: Final = -3

_LONG: Final = 4  # positions


@cython.final
@cython.cclass
class Matrix:
    """An option is a value of a variable. Those of one variable are numbered in the order of its domain.

    A cost may set one row against a target that all rows make up, such as its fair part of their total. One row hardly
    moves such a target, so the cost counts as that row's own, with the target held at its value.
    """

    invariants: InvariantGraph
    rows: list[list[int]]  # the searched variables of each, by position
    first_option: p_int32  # by variable
    variable: Int32Vector  # by option
    value: Int64Vector  # by option
    row: p_int32  # by invariant: the one row that it reads, or else CONSTANT, OUTSIDE or MIXED
    first: p_int32  # by invariant of one row: the first position that it reads
    last: p_int32
    has_target: p_uint8  # by invariant of one row
    targets: list[int]
    scratch: p_int64  # by option: 0 between uses
    _arena: Arena

    def __init__(self, invariants: InvariantGraph, rows: list[list[int]]) -> None:
        self.invariants, self.rows, self.variable, self.value = invariants, rows, Int32Vector(), Int64Vector()
        arena: Arena = Arena()
        self._arena, self.first_option, self.row = arena, arena.int32s(invariants.size), arena.int32s(invariants.size)
        self.first, self.last = arena.int32s(invariants.size), arena.int32s(invariants.size)
        for index in range(invariants.size):
            self.row[index] = OUTSIDE if invariants.is_searched(index) else CONSTANT
        variable: int32
        for number, variables in enumerate(rows):
            for position, variable in enumerate(variables):
                self.row[variable], self.first[variable], self.last[variable] = number, position, position
                self.first_option[variable] = cython.cast(int32, self.value.size)
                for rank in range(invariants.domains.size(variable)):
                    self.variable.push(variable)
                    self.value.push(invariants.domains.value_at(variable, rank))
        self.has_target, self.targets, self.scratch = arena.uint8s(invariants.size), [], arena.int64s(self.value.size)
        for index in range(invariants.variable_count, invariants.size):
            self._gather(index, -1)
            target: int32 = self._target_of(index) if self.row[index] == MIXED else -1
            if target >= 0:
                self.row[index], self.last[index] = CONSTANT, 0
                self._gather(index, target)
                self.has_target[index] = True
                self.targets.append(target)

    @cython.cfunc
    def _gather(self, index: int32, skipped: int32) -> cython.void:
        """Sets what an invariant reads, from its inputs."""
        for i in range(self.invariants.at[index].input_count):
            source: int32 = self.invariants.input(index, i).source
            if source == skipped or self.row[source] == CONSTANT:
                continue
            if self.row[index] == CONSTANT:
                self.row[index], self.first[index] = self.row[source], self.first[source]
            self.row[index] = self.row[index] if self.row[source] == self.row[index] else MIXED
            self.first[index] = min(self.first[index], self.first[source])
            self.last[index] = max(self.last[index], self.last[source])
            self.has_target[index] |= self.has_target[source]

    @cython.cfunc
    def _target_of(self, index: int32) -> int32:
        """Its one input that reads long stretches of several rows, if it is a soft sum of that and one row. Else -1."""
        kind: int32 = self.invariants.at[index].kind
        if self.invariants.at[index].role != Role.SOFT or kind not in (Kind.SUM, Kind.ABS):
            return -1
        row: int32 = CONSTANT
        target: int32 = -1
        for i in range(self.invariants.at[index].input_count):
            source: int32 = self.invariants.input(index, i).source
            if self.row[source] == MIXED and target < 0 and self.last[source] - self.first[source] >= _LONG:
                target = source
            elif self.row[source] >= 0 and row in (CONSTANT, self.row[source]):
                row = self.row[source]
            elif self.row[source] != CONSTANT:
                return -1
        return target if row >= 0 else -1
