"""The least of several cost vectors, and the number of ways to reach it."""

from typing import Any

import cython

from solver.native.c import int32, p_int64
from solver.native.memory import Arena


@cython.final
@cython.cclass
class Best:
    is_found: cython.bint
    cost: p_int64
    ways: Any  # of any size
    _levels: int32
    _arena: Arena

    def __init__(self, levels: int32) -> None:
        self._levels = levels
        self._arena = Arena()
        self.cost = self._arena.int64s(levels)

    @cython.cfunc
    @cython.exceptval(check=False)
    def admit(self, cost: p_int64) -> cython.bint:
        """Whether this cost is now the least. The caller then adds its ways, which restart from 0 if it is less."""
        level: int32 = 0
        if self.is_found:
            while level < self._levels and cost[level] == self.cost[level]:
                level += 1
            if level == self._levels:
                return True
            if cost[level] > self.cost[level]:
                return False
        for level in range(self._levels):
            self.cost[level] = cost[level]
        self.is_found = True
        self.ways = 0
        return True
