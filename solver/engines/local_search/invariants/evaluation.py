"""Computes any invariant from scratch, for a search that works on a copy of the state's values."""

import cython

from solver.engines.local_search.invariants.formulas import formula
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import Kind
from solver.engines.local_search.invariants.records import Operands, operand, p_Invariant
from solver.engines.local_search.invariants.resources import resource_violation
from solver.engines.local_search.invariants.successions import succession
from solver.native.c import int32, int64, p_int64
from solver.native.sorting import sort_pairs


@cython.ccall
def scratch_size(invariants: InvariantGraph) -> int64:
    most: int64 = 0
    for index in range(invariants.variable_count, invariants.size):
        most = max(most, invariants.at[index].input_count)
    return 2 * most


@cython.cfunc
@cython.exceptval(check=False)
def evaluate(invariants: InvariantGraph, values: p_int64, scratch: p_int64, index: int32) -> cython.void:
    """Sets `values[index]` from the values of its inputs."""
    invariant: p_Invariant = invariants.at + index
    inputs: Operands = invariants.operands(values, index)
    if inputs.kind == Kind.COUNTER:
        values[index] = _repeats(inputs, scratch)
    elif inputs.kind in (Kind.SUM, Kind.CLAMP, Kind.IS_ZERO, Kind.ABS):
        total: int64 = invariant.constant
        for position in range(inputs.count):
            total += operand(inputs, position)
        total = total == 0 if inputs.kind == Kind.IS_ZERO else abs(total) if inputs.kind == Kind.ABS else total
        values[index] = min(max(total, invariant.low), invariant.high)
    elif inputs.kind in (Kind.OVERLAP, Kind.OVERLOAD):
        values[index] = resource_violation(inputs, scratch)
    elif inputs.kind in (Kind.CIRCUIT, Kind.SETUP_GAPS, Kind.SETUP_TIME, Kind.CHANGEOVERS):
        values[index] = succession(inputs, scratch)
    else:
        values[index] = formula(inputs)


@cython.cfunc
@cython.exceptval(check=False)
def _repeats(inputs: Operands, slots: p_int64) -> int64:
    for position in range(inputs.count):
        slots[position] = operand(inputs, position)
    sort_pairs(slots, cython.NULL, inputs.count)
    repeats: int64 = 0
    for position in range(1, inputs.count):
        repeats += slots[position] == slots[position - 1]
    return repeats
