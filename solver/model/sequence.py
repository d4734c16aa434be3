"""The order of the tasks of a SETUP_GAPS, a SETUP_TIME or a CHANGEOVERS."""

import cython

from solver.model.globals.tasks import DURATION, START
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Int64Vector
from solver.native.sorting import sort_pairs


@cython.cfunc
def sequence_tasks(
    tasks: p_int32, count: int32, width: int32, values: p_int64, starts: Int64Vector, positions: Int64Vector
) -> cython.void:
    """Fills the vectors with the tasks that occupy something, by start and then by position."""
    starts.size = positions.size = 0
    for i in range(count):
        task: p_int32 = tasks + width * i
        if values[task[width - 1]] and values[task[DURATION]] > 0:
            starts.push(values[task[START]])
            positions.push(i)
    sort_pairs(starts.data, positions.data, starts.size)
    first_tied: int64 = 0
    for end in range(1, starts.size + 1):
        if end == starts.size or starts.data[end] != starts.data[first_tied]:
            sort_pairs(positions.data + first_tied, cython.NULL, end - first_tied)
            first_tied = end
