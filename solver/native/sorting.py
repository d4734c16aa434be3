"""Sorting C arrays."""

import cython

from solver.native.c import int64, p_int64


@cython.cfunc
@cython.exceptval(check=False)
def sort_pairs(keys: p_int64, payload: p_int64, count: int64) -> cython.void:
    """Sorts `keys` upward, and moves `payload` (which may be NULL) along. A Shell sort: in place, and not stable."""
    gap: int64 = 1
    i: int64
    while gap < count // 3:
        gap = gap * 9 // 4 + 1
    while gap > 0:
        for i in range(gap, count):
            key: int64 = keys[i]
            carried: int64 = payload[i] if payload else 0
            hole: int64 = i
            while hole >= gap and keys[hole - gap] > key:
                keys[hole] = keys[hole - gap]
                if payload:
                    payload[hole] = payload[hole - gap]
                hole -= gap
            keys[hole] = key
            if payload:
                payload[hole] = carried
        gap = 1 if gap == 2 else gap * 4 // 9
