"""Setup times as they bear on two tasks that need not be neighbours."""

import cython

from solver.native.budget import Budget
from solver.native.c import int64, p_int64
from solver.native.memory import Int64Vector


@cython.ccall
def least_gaps(times: Int64Vector, kind_count: int64, lengths: dict[int, int], budget: Budget) -> Int64Vector:
    """From each kind to each, if tasks of some kinds, and at least these lengths, may come between.

    A short rinse can be quicker than the setup from black to white, so this is a shortest path (Floyd and Warshall).
    """
    gaps: Int64Vector = Int64Vector(times.to_list())
    between: int64
    length: int64
    for between, length in lengths.items():
        budget.spend(1 + kind_count * kind_count // 16)
        onward: p_int64 = gaps.data + between * kind_count
        for first in range(kind_count):
            row: p_int64 = gaps.data + first * kind_count
            through: int64 = row[between] + length
            for second in range(kind_count):
                row[second] = min(row[second], through + onward[second])
    return gaps
