"""Finds the variables that are start times, and the hard constraints that order them or share a resource."""

import cython

from solver.engines.local_search.network.kinds import NO_CELL, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import AFFINE, p_Cell, p_Link
from solver.native.c import int32
from solver.native.memory import Int32Vector

Lag = tuple[int, int, int]  # a variable, a later one, and the cell that is positive if they are too close


@cython.final
@cython.cclass
class Tasks:
    """Each list has an entry for each task, a flat run of the tuples named beside it."""

    variables: Int32Vector  # the start of each task
    predecessors: list[Int32Vector]  # (task, cell)
    rivals: list[Int32Vector]  # in an either-or: (task, the cell if that goes first, the cell if this does)
    uses: list[Int32Vector]  # (resource, the position of the start among its inputs)
    resources: Int32Vector  # cells
    numbers: dict[int, int]  # of the task that each variable starts
    _network: Network

    def __init__(self, network: Network) -> None:
        self._network = network
        self.variables, self.resources = Int32Vector(), Int32Vector()
        self.predecessors, self.rivals, self.uses, self.numbers = [], [], [], {}
        lags: list[Lag] = []
        constraint: int32
        for constraint in network.constraints.to_list():
            if network.cells[constraint].kind in (Kind.OVERLAP, Kind.OVERLOAD, Kind.SETUP_GAPS):
                self._add_resource(constraint)
            elif network.cells[constraint].kind == Kind.MIN and network.cells[constraint].input_count == 2:
                self._add_either_or(constraint)
        for constraint in network.constraints.to_list() if self.numbers else ():
            lags += self._lags(constraint)
        for earlier, later, cell in lags:
            _extend(self.predecessors[self._task(later)], self._task(earlier), cell)

    def _task(self, variable: int) -> int:
        if variable not in self.numbers:
            self.numbers[variable] = self.variables.size
            self.variables.push(variable)
            for lists in (self.predecessors, self.rivals, self.uses):
                lists.append(Int32Vector())
        return self.numbers[variable]

    def _add_resource(self, cell: int32) -> None:
        network: Network = self._network
        width: int32 = 3 if network.cells[cell].kind == Kind.OVERLAP else 4
        for position in range(0, network.cells[cell].input_count - width + 1, width):
            link: p_Link = network.input(cell, position)
            if (
                link.source < network.variable_count
                and link.kind == AFFINE
                and link.scale == (link.source != network.zero)
            ):
                _extend(self.uses[self._task(link.source)], self.resources.size, position)
        self.resources.push(cell)

    def _add_either_or(self, cell: int32) -> None:
        sides = [self._lags(self._network.input(cell, side).source) for side in range(2)]
        for one, other, if_one_first in sides[0]:
            for if_other_first in [lag[2] for lag in sides[1] if lag[:2] == (other, one)]:
                _extend(self.rivals[self._task(other)], self._task(one), if_one_first, if_other_first)
                _extend(self.rivals[self._task(one)], self._task(other), if_other_first, if_one_first)

    def _lags(self, index: int32) -> list[Lag]:
        """The cell as `earlier + anything <= later`, if it is that. The widest such variables are the times."""
        network: Network = self._network
        cell: p_Cell = network.cells + index
        if index < network.variable_count or cell.kind != Kind.CLAMP or cell.low != 0 or cell.high <= 1:
            return []
        ends = {1: NO_CELL, -1: NO_CELL}
        for i in range(cell.input_count):
            link: p_Link = network.input(index, i)
            if link.kind == AFFINE and link.scale in ends and link.source < network.variable_count:
                rival: int32 = ends[link.scale]
                if rival == NO_CELL or network.span(link.source) > network.span(rival):
                    ends[link.scale] = link.source
        return [] if NO_CELL in ends.values() else [(ends[1], ends[-1], index)]


def _extend(vector: Int32Vector, *words: int) -> None:
    for word in words:
        vector.push(word)
