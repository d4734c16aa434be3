"""How a search's state differs from the start, and ways to undo some of that."""

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.search import Search
from solver.native.c import float64, int32
from solver.native.memory import Int32Vector


@cython.final
@cython.cclass
class Changes:
    """Made when the state is at the start. A variable that has no start, or has lost it, always counts as changed."""

    weight: float64  # of a change, in the state's weighted cost
    _search: Search
    _state: State
    _start: dict[int, int]

    def __init__(self, search: Search, level: int32, weight: float64) -> None:
        self._search, self._state = search, search.state
        self.weight = self._state.level_weight[level] * weight
        given, size = search.model.start, search.invariants.model_size
        self._start = {v: value for v, value in self.values().items() if v >= size or given.get(v) == value}

    def values(self) -> dict[int, int]:
        searched: Int32Vector = self._search.invariants.searched
        self._state.work += searched.size
        return {searched.data[i]: self._state.values[searched.data[i]] for i in range(searched.size)}

    def assign(self, values: dict[int, int]) -> None:
        for variable, value in values.items():
            self._state.assign(variable, value)
        self._state.violation_delta()
        self._state.cost_delta()
        self._state.commit()

    def cost(self) -> float:
        """In changes."""
        total: float64 = 0
        for level in range(self._state.level_count):
            total += self._state.level_weight[level] * self._state.cost[level]
        return total / self.weight

    def violated(self) -> list[int]:
        return [self._state.violated[i] for i in range(self._state.violated_count)]

    def take_back(self, count: int32, reach: float64) -> bool:
        """Some changes and then, each time with the chance `reach`, those that collide. False if there are none."""
        search: Search = self._search
        changed = [variable for variable, value in self.values().items() if value != self._start.get(variable)]
        if not changed:
            return False
        back, left = [changed[search.random.below(len(changed))] for _ in range(count)], set(changed)
        while back:
            left.difference_update(back)
            self.assign({each: self._start.get(each, search.another_value(each)) for each in back})
            colliding = [variable for each in self.violated() for variable in search.conflicts.variables_of(each)]
            back = sorted(left.intersection(colliding)) if search.random.uniform() < reach else []
        return True
