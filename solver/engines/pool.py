"""The solutions found so far: as many as were asked for, the best first."""

from bisect import bisect_right
from typing import Any

import cython

from solver.model.assignment import Assignment
from solver.model.model import Cost


@cython.final
@cython.cclass
class Pool:
    """Without an objective every cost is (0,), so the same rules give "the first N" and "all"."""

    wanted: int | None  # None is all of them: with an objective, all the optimal ones
    keep: int
    count: Any  # of any size
    kept: list[Assignment]  # the best, even when `keep` is 0
    costs: list[Cost]  # ascending. When all are wanted, just the one that they share
    fingerprints: set[bytes]  # of those that might be found again

    def __init__(self, wanted: int | None, keep: int) -> None:
        self.wanted = wanted
        self.keep = keep
        self.count = 0
        self.kept = []
        self.costs = []
        self.fingerprints = set()

    @cython.ccall
    def cutoff(self) -> Cost | None:
        """The greatest cost that is still of use; None while any is. Integer costs only."""
        if self.wanted is None:
            return self.costs[0] if self.costs else None
        if self.count < self.wanted:
            return None
        worst = self.costs[-1]
        return (*worst[:-1], worst[-1] - 1)

    @cython.ccall
    def add(self, assignment: Assignment, cost: Cost) -> cython.bint:
        """Takes a copy of a new solution, if it is good enough."""
        if self.wanted is None:
            if self.costs and cost > self.costs[0]:
                return False
            if not self.costs or cost < self.costs[0]:
                self.costs, self.kept, self.count = [cost], [], 0
            rank = self.count
        else:
            rank = bisect_right(self.costs, cost)
            if rank >= self.wanted:
                return False
            self.costs.insert(rank, cost)
            if len(self.costs) > self.wanted:
                self.costs.pop()
        self.count = self.count + 1 if self.wanted is None else min(self.count + 1, self.wanted)
        room = max(1, min(self.keep, self.count))
        if rank < room:
            self.kept.insert(rank, assignment.copy())
            del self.kept[room:]
        return True
