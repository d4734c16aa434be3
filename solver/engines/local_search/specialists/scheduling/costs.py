"""The costs and the side constraints of a schedule, from scratch: a new activity list changes most starts anyway."""

import cython

from solver.engines.local_search.invariants.dependencies import cone, dependants
from solver.engines.local_search.invariants.evaluation import evaluate, scratch_size
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, Kind
from solver.engines.local_search.invariants.records import (
    AFFINE,
    MATCH,
    Link,
    Operands,
    carried,
    operand,
    p_Invariant,
    p_Link,
)
from solver.engines.local_search.specialists.scheduling.shop import Shop
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int64
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random


@cython.final
@cython.cclass
class CostEvaluator:
    link_count: int64
    _invariants: InvariantGraph
    _arena: Arena
    _order: Int32Vector  # the invariants that vary with the schedule, inputs first
    _links: p_Link  # their inputs, side by side for the cache
    _constraints: Int32Vector
    _scratch: p_int64

    def __init__(self, invariants: InvariantGraph, shop: Shop) -> None:
        self._invariants, self._arena, self._constraints = invariants, Arena(), Int32Vector(shop.side_constraints)
        self._scratch = self._arena.int64s(scratch_size(invariants))
        varies = dependants(invariants, [*shop.task_of, *shop.readers])
        _, inner = cone(invariants, shop.side_constraints + invariants.costs.to_list()) or ([], [])
        self._order = Int32Vector([each for each in inner if varies[each]])
        for i in range(self._order.size):
            self.link_count += invariants.at[self._order.data[i]].input_count
        self._links = cython.cast(p_Link, self._arena.allocate(self.link_count, cython.sizeof(Link)))
        count: int64 = 0
        for i in range(self._order.size):
            for position in range(invariants.at[self._order.data[i]].input_count):
                self._links[count] = invariants.input(self._order.data[i], position)[0]
                count += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def update(self, values: p_int64) -> float64:
        """Brings the invariants up to date, the levels' totals among them, and returns the constraints' violation."""
        tables: p_int64 = self._invariants.tables.data
        links: p_Link = self._links
        for i in range(self._order.size):
            index: int32 = self._order.data[i]
            invariant: p_Invariant = self._invariants.at + index
            if invariant.kind == Kind.SUM or invariant.kind == Kind.CLAMP:  # these two branches are for speed alone
                total: int64 = invariant.constant
                for j in range(invariant.input_count):
                    total += carried(links + j, values[links[j].source], tables)
                values[index] = min(max(total, invariant.low), invariant.high)
            elif invariant.kind == Kind.MAX:
                total = invariant.low
                for j in range(invariant.input_count):
                    total = max(total, carried(links + j, values[links[j].source], tables))
                values[index] = total
            else:
                evaluate(self._invariants, values, self._scratch, index)
            links = links + invariant.input_count
        violation: float64 = 0
        for i in range(self._constraints.size):
            violation += values[self._constraints.data[i]]
        return violation

    @cython.cfunc
    def find_slacks(self, values: p_int64, slacks: p_float64) -> cython.void:
        """By index: how far it can rise before anything costs more. Negative for one that is past a due time."""
        invariants: InvariantGraph = self._invariants
        index: int32
        for index in range(invariants.size):
            slacks[index] = INFINITY
        for index in self._constraints.to_list() + invariants.costs.to_list():
            slacks[index] = 0
        for index in reversed(self._order.to_list()):
            invariant: p_Invariant = invariants.at + index
            slack: float64 = slacks[index]
            if invariant.kind == Kind.CLAMP:
                slack += invariant.low - invariant.constant
                for position in range(invariant.input_count):
                    slack -= operand(invariants.operands(values, index), position)
            elif invariant.kind != Kind.SUM and invariant.kind != Kind.MAX:
                continue
            for position in range(invariant.input_count):
                link: p_Link = invariants.input(index, position)
                if invariant.kind == Kind.MAX:
                    slack = slacks[index] + values[index] - operand(invariants.operands(values, index), position)
                if link.kind == AFFINE and link.scale > 0:
                    slacks[link.source] = min(slacks[link.source], slack / link.scale)

    @cython.cfunc
    @cython.exceptval(check=False)
    def sample_violated(self, values: p_int64, random: Random) -> int32:
        offset: int64 = random.below(self._constraints.size)
        for i in range(self._constraints.size):
            constraint: int32 = self._constraints.data[(offset + i) % self._constraints.size]
            if values[constraint]:
                return constraint
        return NO_INDEX

    @cython.cfunc
    @cython.exceptval(check=False)
    def sample_variable(self, values: p_int64, index: int32, random: Random) -> int32:
        """A variable that keeps the invariant high, or NO_INDEX."""
        invariants: InvariantGraph = self._invariants
        while index >= invariants.variable_count:
            parent: int32 = index
            count: int32 = invariants.at[parent].input_count
            inputs: Operands = invariants.operands(values, parent)
            offset: int64 = random.below(count)
            index = NO_INDEX
            for i in range(count):
                position: int32 = cython.cast(int32, (offset + i) % count)
                link: p_Link = invariants.input(parent, position)
                if invariants.at[parent].kind == Kind.MAX and operand(inputs, position) != values[parent]:
                    continue
                can_fall: cython.bint = values[link.source] > invariants.low(link.source)
                if link.kind == MATCH:
                    can_fall = operand(inputs, position) > min(link.scale, 0)
                if can_fall and (link.kind != AFFINE or link.scale > 0):
                    index = link.source
                    break
        return index
