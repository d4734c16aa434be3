"""The cells about what follows what: rounds, and setups between tasks. Their memory is only scratch."""

from typing import Final

import cython

from solver.engines.local_search.network.kinds import Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import carried, p_Cell, p_Link
from solver.native.c import int32, int64, p_int64
from solver.native.sorting import sort_pairs

_LARGEST_TERM: Final = 1073741824  # keeps a violation within 64 bits
_UNREACHED: Final = 0
_REACHED: Final = -1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _read(network: Network, values: p_int64, cell: p_Cell, position: int64) -> int64:
    link: p_Link = network.links + network.inputs[cell.first_input + position]
    return carried(link, values[link.source], network.tables.data)


@cython.cfunc
@cython.exceptval(check=False)
def succession(network: Network, values: p_int64, memory: p_int64, cell: p_Cell) -> int64:
    scratch: p_int64 = memory + network.parameters.data[cell.first_parameter]
    if cell.kind == Kind.CIRCUIT:
        return _distance_from_a_round(network, values, scratch, cell)
    return _setups(network, values, scratch, cell)


@cython.cfunc
@cython.exceptval(check=False)
def _distance_from_a_round(network: Network, values: p_int64, heads: p_int64, cell: p_Cell) -> int64:
    count: int32 = cell.input_count
    marks: p_int64 = heads + count  # in the end, the number from 1 of the walk that came by first
    for stop in range(count):
        heads[stop], marks[stop] = _read(network, values, cell, stop), _UNREACHED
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
def _setups(network: Network, values: p_int64, starts: p_int64, cell: p_Cell) -> int64:
    parameters: p_int64 = network.parameters.data + cell.first_parameter
    times: p_int64 = network.tables.data + parameters[1]
    inputs: p_int64 = starts + cell.input_count // 4  # where those of each task begin
    count: int64 = _sequence(network, values, cell, starts, inputs)
    total: int64 = 0
    for i in range(1, count):
        row: int64 = _read(network, values, cell, inputs[i - 1] + 2) * parameters[2]
        time: int64 = times[row + _read(network, values, cell, inputs[i] + 2)]
        if cell.kind == Kind.SETUP_GAPS:
            ready: int64 = starts[i - 1] + _read(network, values, cell, inputs[i - 1] + 1) + time
            time = min(max(ready - starts[i], 0), _LARGEST_TERM)
        total += time
    return total


@cython.cfunc
@cython.exceptval(check=False)
def _sequence(network: Network, values: p_int64, cell: p_Cell, starts: p_int64, inputs: p_int64) -> int64:
    """Lists the tasks that occupy something, by start and then by position, and returns how many they are."""
    count: int64 = 0
    for first in range(0, cell.input_count, 4):
        if is_in_sequence(network, values, cell, first):
            starts[count], inputs[count] = _read(network, values, cell, first), first
            count += 1
    sort_pairs(starts, inputs, count)
    first_tied: int64 = 0
    for end in range(1, count + 1):
        if end == count or starts[end] != starts[first_tied]:
            if end - first_tied > 1:
                sort_pairs(inputs + first_tied, cython.NULL, end - first_tied)
            first_tied = end
    return count


@cython.cfunc
@cython.exceptval(check=False)
def is_in_sequence(network: Network, values: p_int64, cell: p_Cell, position: int32) -> cython.bint:
    """Whether the task that this input belongs to occupies something."""
    return _read(network, values, cell, position | 3) != 0 and _read(network, values, cell, (position & ~3) + 1) > 0
