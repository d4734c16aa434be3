"""The invariants about what follows what: circuits, and setups between tasks. Their memory is only scratch."""

from typing import Final

import cython

from solver.engines.local_search.invariants.kinds import Kind
from solver.engines.local_search.invariants.records import Operands, operand
from solver.model.globals.tasks import CHANGEOVER_WIDTH, DURATION, KIND, SETUP, SETUP_START, SETUP_WIDTH
from solver.native.c import int32, int64, p_int64
from solver.native.sorting import sort_pairs

_LARGEST_TERM: Final = 1073741824  # keeps a violation within 64 bits
_UNREACHED: Final = 0
_REACHED: Final = -1


@cython.cfunc
@cython.exceptval(check=False)
def succession(inputs: Operands, scratch: p_int64) -> int64:
    if inputs.kind == Kind.CIRCUIT:
        return _distance_from_a_tour(inputs, scratch)
    return _wrong_setups(inputs, scratch) if inputs.kind == Kind.CHANGEOVERS else _setups(inputs, scratch)


@cython.cfunc
@cython.exceptval(check=False)
def _distance_from_a_tour(inputs: Operands, heads: p_int64) -> int64:
    count: int32 = inputs.count
    marks: p_int64 = heads + count  # in the end, the number from 1 of the walk that came by first
    for stop in range(count):
        heads[stop], marks[stop] = operand(inputs, stop), _UNREACHED
    repeats: int64 = 0
    for stop in range(count):
        repeats += marks[heads[stop]] == _REACHED
        marks[heads[stop]] = _REACHED
    cycles: int64 = 0
    for stop in range(count):
        here: int64 = stop
        while marks[here] <= 0:
            marks[here] = stop + 1
            here = heads[here]
        cycles += marks[here] == stop + 1 and heads[here] != here
    return repeats + max(cycles - 1, 0)


@cython.cfunc
@cython.exceptval(check=False)
def _setups(inputs: Operands, starts: p_int64) -> int64:
    times: p_int64 = inputs.tables + inputs.parameters[1]
    firsts: p_int64 = starts + inputs.count // SETUP_WIDTH  # where those of each task begin
    count: int64 = _sequence(inputs, starts, firsts)
    total: int64 = 0
    for i in range(1, count):
        row: int64 = operand(inputs, firsts[i - 1] + KIND) * inputs.parameters[2]
        time: int64 = times[row + operand(inputs, firsts[i] + KIND)]
        if inputs.kind == Kind.SETUP_GAPS:
            ready: int64 = starts[i - 1] + operand(inputs, firsts[i - 1] + DURATION) + time
            time = min(max(ready - starts[i], 0), _LARGEST_TERM)
        total += time
    return total


@cython.cfunc
@cython.exceptval(check=False)
def _wrong_setups(inputs: Operands, starts: p_int64) -> int64:
    total: int64 = 0
    for first in range(0, inputs.count, CHANGEOVER_WIDTH):
        if operand(inputs, first + CHANGEOVER_WIDTH - 1) and operand(inputs, first + SETUP):
            total += operand(inputs, first + DURATION) <= 0
        elif operand(inputs, first + CHANGEOVER_WIDTH - 1):
            total += min(abs(operand(inputs, first + SETUP_START) - operand(inputs, first)), _LARGEST_TERM)
    firsts: p_int64 = starts + inputs.count
    for i in range(_sequence(inputs, starts, firsts)):
        setup: int64 = 0
        if i:
            row: int64 = operand(inputs, firsts[i - 1] + KIND) * inputs.parameters[2]
            setup = inputs.tables[inputs.parameters[1] + row + operand(inputs, firsts[i] + KIND)]
        total += setup != operand(inputs, firsts[i] + SETUP)
        if setup:
            ready: int64 = starts[i - 1] + operand(inputs, firsts[i - 1] + DURATION)
            total += min(max(ready - operand(inputs, firsts[i] + SETUP_START), 0), _LARGEST_TERM)
    return total


@cython.cfunc
@cython.exceptval(check=False)
def _sequence(inputs: Operands, starts: p_int64, firsts: p_int64) -> int64:
    """Lists the tasks that occupy something, by start and then by position, and returns how many they are."""
    count: int64 = 0
    for task in range(inputs.count // _width(inputs)):
        first: int32 = task * _width(inputs)
        if is_in_sequence(inputs, first):
            starts[count], firsts[count] = operand(inputs, first), first
            count += 1
    sort_pairs(starts, firsts, count)
    first_tied: int64 = 0
    for end in range(1, count + 1):
        if end == count or starts[end] != starts[first_tied]:
            if end - first_tied > 1:
                sort_pairs(firsts + first_tied, cython.NULL, end - first_tied)
            first_tied = end
    return count


@cython.cfunc
@cython.exceptval(check=False)
def is_in_sequence(inputs: Operands, position: int32) -> cython.bint:
    """Whether the task that this input belongs to occupies something."""
    first: int32 = position - position % _width(inputs)
    return operand(inputs, first + _width(inputs) - 1) != 0 and operand(inputs, first + DURATION) > 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _width(inputs: Operands) -> int32:
    return CHANGEOVER_WIDTH if inputs.kind == Kind.CHANGEOVERS else SETUP_WIDTH
