"""The invariants that read their inputs one by one, and keep nothing between changes."""

from typing import Final

import cython

from solver.engines.local_search.invariants.kinds import WORD_BITS, Kind
from solver.engines.local_search.invariants.records import Operands, operand
from solver.model.calendars import pause_in, wait_for
from solver.native.c import count_bits, floor_divide, int32, int64, leading_zeros, p_int64, trailing_zeros, uint64

_MOST_COMPARED_ENTRIES: Final = 4096
_LONGEST_WAIT: Final = 1073741824  # keeps a violation within 64 bits


@cython.cfunc
@cython.exceptval(check=False)
def formula(inputs: Operands) -> int64:
    if inputs.kind == Kind.RUNS:
        return _runs(inputs)
    if inputs.kind == Kind.GAPS:
        return _gaps(inputs)
    if inputs.kind == Kind.ROW_DISTANCE:
        return _row_distance(inputs)
    first: int64 = operand(inputs, 0)
    if inputs.kind == Kind.ELEMENT:
        return operand(inputs, 1 + first)
    if inputs.kind == Kind.MIN or inputs.kind == Kind.MAX:
        for i in range(1, inputs.count):
            other: int64 = operand(inputs, i)
            first = min(first, other) if inputs.kind == Kind.MIN else max(first, other)
        return first
    second: int64 = operand(inputs, 1)
    if inputs.kind == Kind.WAIT:
        return min(wait_for(inputs.tables + inputs.parameters[0], operand(inputs, 2), first, second), _LONGEST_WAIT)
    if inputs.kind == Kind.PAUSE:
        return pause_in(inputs.tables + inputs.parameters[0], operand(inputs, 2), first, second)
    if inputs.kind == Kind.PRODUCT or second == 0:
        return first * second
    quotient: int64 = floor_divide(first, second)
    return quotient if inputs.kind == Kind.DIVIDE else first - quotient * second


@cython.cfunc
@cython.exceptval(check=False)
def _runs(inputs: Operands) -> int64:
    by_length: p_int64 = inputs.tables + inputs.parameters[0]
    with_edges: cython.bint = inputs.parameters[1] != 0
    total: int64 = 0
    start: int64 = -1  # of the run that is open
    for i in range(inputs.count):
        word: uint64 = operand(inputs, i)
        turns: uint64 = (word ^ (word << 1 | (start >= 0))) << (64 - WORD_BITS) >> (64 - WORD_BITS)
        while turns:
            position: int64 = i * WORD_BITS + trailing_zeros(turns)
            turns &= turns - 1
            if start >= 0 and (with_edges or (start > 0 and position < inputs.parameters[2])):
                total += by_length[position - start]
            start = position if start < 0 else -1
    return total + by_length[inputs.parameters[2] - start] if start >= 0 and with_edges else total


@cython.cfunc
@cython.exceptval(check=False)
def _gaps(inputs: Operands) -> int64:
    first: int64 = -1
    last: int64 = -2
    count: int64 = 0
    for i in range(inputs.count):
        word: uint64 = operand(inputs, i)
        if word:
            first = i * WORD_BITS + trailing_zeros(word) if first < 0 else first
            last = i * WORD_BITS + 63 - leading_zeros(word)
            count += count_bits(word)
    return last - first + 1 - count


@cython.cfunc
@cython.exceptval(check=False)
def _row_distance(inputs: Operands) -> int64:
    rows: p_int64 = inputs.tables + inputs.parameters[0]
    width: int32 = inputs.count
    if _is_row(inputs, rows, inputs.parameters[1]):
        return 0
    nearest: int32 = width if inputs.parameters[1] * width <= _MOST_COMPARED_ENTRIES else 1
    row: int64 = 0
    while nearest > 1 and row < inputs.parameters[1]:
        misses: int32 = 0
        for column in range(width):
            misses += rows[row * width + column] != operand(inputs, column)
        nearest = min(nearest, misses)
        row += 1
    return nearest


@cython.cfunc
@cython.exceptval(check=False)
def _is_row(inputs: Operands, rows: p_int64, high: int64) -> cython.bint:
    low: int64 = 0
    while low < high:
        middle: int64 = (low + high) >> 1
        order: int64 = 0
        column: int32 = 0
        while order == 0 and column < inputs.count:
            order = rows[middle * inputs.count + column] - operand(inputs, column)
            column += 1
        if order == 0:
            return True
        if order < 0:
            low = middle + 1
        else:
            high = middle
    return False
