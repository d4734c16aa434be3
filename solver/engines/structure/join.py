"""The join of some relations and factors, one row at a time."""

from typing import Any

import cython

from solver.engines.structure.ranking import cost_tuple
from solver.engines.structure.relations import CHILD, SIBLING, Relations
from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.model import Cost, Model
from solver.native.budget import Budget
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector, Int64Vector
from solver.transform.factors import Factors
from solver.transform.groups import Groups

Operand = tuple[int, list[int]]  # a relation's place, and its variables in the order that the join has them


@cython.final
@cython.cclass
class Join:
    """A leapfrog join: each variable in turn takes a value that every relation's trie has below the earlier ones.

    Rows come in ascending order. The current one is in `row`, and in `factors.values`.
    """

    width: int32
    row: p_int64
    cost: p_int64
    first_changed: int32  # the first column in which the row differs from the one before
    nodes: int64
    _variables: Int32Vector
    _domains: list[Domain]
    _factors: Factors
    _relations: Relations
    _budget: Budget
    _arena: Arena
    _factors_at: Groups  # by the column that completes them
    _effort: p_int64  # of trying a value, by column
    _indices: p_int64  # of the row's values in their domains
    _partial_costs: p_int64  # of the columns before each
    _cursors_at: Groups  # a relation has a cursor for each of its columns
    _cursors: p_int64
    _origins: Int64Vector  # of each cursor: its relation's place, or 0 if it starts below the cursor before it
    _column: int32
    _fixed: int32

    def __init__(
        self,
        model: Model,
        variables: list[int],
        factors: Factors,
        chosen: list[int],
        relations: Relations,
        operands: list[Operand],
        budget: Budget,
    ) -> None:
        self.width = len(variables)
        self._variables = Int32Vector(variables)
        self._domains = [model.domains[variable] for variable in variables]
        self._factors, self._relations, self._budget = factors, relations, budget
        self._arena = Arena()
        self.row = self._arena.int64s(3 * self.width + (self.width + 1) * factors.levels)
        self._indices = self.row + self.width
        self._effort = self._indices + self.width
        self._partial_costs = self._effort + self.width
        self.cost = self._partial_costs + self.width * factors.levels
        columns = {variable: column for column, variable in enumerate(variables)}
        self._place_factors(chosen, columns)
        self._place_cursors(operands, columns)

    @cython.ccall
    def restart(self, fixed: int32) -> cython.void:
        """Begins again, with the first `fixed` variables as they are in `factors.values`: some row must agree."""
        self._fixed = self._column = fixed
        column: int32
        for column in range(min(fixed + 1, self.width)):
            self._enter(column)
            if column < fixed:
                domain: Domain = self._domains[column]
                self._indices[column] = domain.index_of(self._factors.values[self._variables.data[column]]) - 1
                self._advance(column)

    @cython.ccall
    def next_row(self) -> cython.bint:
        column: int32 = self._column
        if column == self.width:  # nothing is free, so there is just one row
            self._column = -1
            return True
        self.first_changed = column
        while column >= self._fixed:
            if not self._advance(column):
                column -= 1
                self.first_changed = min(self.first_changed, column)
            elif column + 1 < self.width:
                column += 1
                self._enter(column)
            else:
                break
        self._column = column
        return column >= self._fixed

    @cython.cfunc
    @cython.exceptval(check=False)
    def skip_rest(self, kept: int32) -> cython.void:
        """Passes over the other rows that begin with the same `kept` values."""
        self._column = kept - 1

    @cython.cfunc
    def row_count(self) -> Any:
        """The product of the counts of the rows that were joined."""
        count = None
        for cursor in range(self._origins.size - 1):
            if self._origins.data[cursor + 1]:
                ways = self._relations.counts[self._relations.cells.data[self._cursors[cursor] + CHILD]]
                count = ways if count is None else count * ways
        return 1 if count is None else count

    def row_cost(self) -> Cost:
        return cost_tuple(self.cost, self._factors.levels)

    def write_row(self, assignment: Assignment) -> None:
        for column in range(self.width):
            assignment.values[self._variables.data[column]] = self.row[column]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _enter(self, column: int32) -> cython.void:
        self._indices[column] = -1
        for i in range(self._cursors_at.first[column], self._cursors_at.first[column + 1]):
            cursor: int32 = self._cursors_at.items[i]
            origin: int64 = self._origins.data[cursor]
            self._cursors[cursor] = origin if origin else self._cursors[cursor - 1] + CHILD

    @cython.cfunc
    def _advance(self, column: int32) -> cython.bint:
        """Moves on to the column's next value that fits those before it."""
        domain: Domain = self._domains[column]
        index: int64 = self._indices[column] + 1
        while index < domain.size:
            self._budget.spend(self._effort[column])
            value: int64 = domain.value_at(index)
            reached: int64 = self._seek(column, value)
            if reached < value:
                return False
            if reached > value:
                index = domain.index_of(reached)
            elif self._admit(column, value):
                self._indices[column] = index
                self.nodes += 1
                return True
            else:
                index += 1
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _seek(self, column: int32, value: int64) -> int64:
        """The value if every relation has it; else a greater one to try next, or a lesser if one has run out."""
        cells: p_int64 = self._relations.cells.data
        cursors: p_int32 = self._cursors_at.items
        for i in range(self._cursors_at.first[column], self._cursors_at.first[column + 1]):
            node: int64 = self._cursors[cursors[i]]
            while cells[node] < value and cells[node + SIBLING]:
                node = cells[node + SIBLING]
            self._cursors[cursors[i]] = node
            if cells[node] != value:
                return cells[node]
        return value

    @cython.cfunc
    def _admit(self, column: int32, value: int64) -> cython.bint:
        levels: int32 = self._factors.levels
        cost: p_int64 = self._partial_costs + (column + 1) * levels
        for level in range(levels):
            cost[level] = cost[level - levels]
        self.row[column] = self._factors.values[self._variables.data[column]] = value
        for i in range(self._factors_at.first[column], self._factors_at.first[column + 1]):
            if not self._factors.apply(self._factors_at.items[i], cost):
                return False
        for i in range(self._cursors_at.first[column], self._cursors_at.first[column + 1]):
            cursor: int32 = self._cursors_at.items[i]
            if self._origins.data[cursor + 1]:  # the relation's last column
                for level in range(levels):
                    cost[level] += self._relations.cells.data[self._cursors[cursor] + CHILD + 1 + level]
        return True

    @cython.cfunc
    def _place_factors(self, chosen: list[int], columns: dict[int, int]) -> cython.void:
        keys: Int32Vector = Int32Vector()
        for i in range(self.width):
            self._effort[i] = 1
        for factor in chosen:
            column: int32 = max([columns[variable] for variable in self._factors.scope(factor)])
            keys.push(column)
            self._effort[column] += self._factors.effort(factor)
        self._factors_at = Groups(self.width, keys, Int32Vector(chosen))

    @cython.cfunc
    def _place_cursors(self, operands: list[Operand], columns: dict[int, int]) -> cython.void:
        keys: Int32Vector = Int32Vector()
        self._origins = Int64Vector()
        for place, scope in operands:
            for position, variable in enumerate(scope):
                keys.push(columns[variable])
                self._effort[keys.data[keys.size - 1]] += 1
                self._origins.push(0 if position else place)
        self._origins.push(-1)  # so that the last cursor, too, is followed by a beginning
        self._cursors_at = Groups(self.width, keys)
        self._cursors = self._arena.int64s(keys.size)
