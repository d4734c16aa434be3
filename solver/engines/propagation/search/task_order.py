"""Branching for no_overlap: which of two tasks comes first."""

import cython

from solver.engines.propagation.propagators.no_overlap import Disjunctions
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int32, p_int64


@cython.final
@cython.cclass
class TaskOrder:
    count: int32  # of pairs
    preferred: int64  # for the order just selected: the value that leaves more room
    _store: Store
    _machines: list[Disjunctions]
    _pairs: pp_var  # triples: the order, and the two starts
    _places: p_int32  # triples: the machine, and the two tasks
    _open: p_int32  # the pairs, those that are known to be ordered first
    _ordered_count: p_int64  # trailed

    def __init__(self, store: Store) -> None:
        self._store = store
        self._machines = [propagator for propagator in store.propagators if isinstance(propagator, Disjunctions)]
        room: int64 = sum([machine.count * (machine.count - 1) // 2 for machine in self._machines])
        self._pairs = cython.cast(pp_var, store.arena.allocate(3 * room, 8))
        self._places = store.arena.int32s(3 * room)
        self._open = store.arena.int32s(room)
        self._ordered_count = store.arena.int64s(1)
        for number in range(len(self._machines)):
            tasks: Disjunctions = self._machines[number]
            for i in range(tasks.count):
                for j in range(i + 1, tasks.count):
                    pair: pp_var = self._pairs + 3 * self.count
                    place: p_int32 = self._places + 3 * self.count
                    pair[0], pair[1], pair[2] = tasks.orders[i * tasks.count + j], tasks.starts[i], tasks.starts[j]
                    place[0], place[1], place[2] = number, i, j
                    self._open[self.count] = self.count
                    self.count += 1

    @cython.cfunc
    def select(self, weights: p_float64) -> p_var:
        """The order of the two active tasks with the least freedom for their failures; NULL if there is none."""
        ordered: int32 = cython.cast(int32, self._ordered_count[0])
        self._store.work += self.count - ordered
        best: int32 = -1
        freedom: float64 = INFINITY
        weight: float64 = 1
        for i in range(ordered, self.count):
            number: int32 = self._open[i]
            pair: pp_var = self._pairs + 3 * number
            if is_fixed(pair[0]):
                self._open[i], self._open[ordered] = self._open[ordered], number
                ordered += 1
                continue
            its_freedom: float64 = cython.cast(float64, pair[1].size) + pair[2].size
            its_weight: float64 = weights[pair[1].number] + weights[pair[2].number]
            if its_freedom * weight < freedom * its_weight and self._is_active(number):
                best, freedom, weight = number, its_freedom, its_weight
        self._store.write(self._ordered_count, ordered)
        if best < 0:
            return cython.NULL
        place: p_int32 = self._places + 3 * best
        tasks: Disjunctions = self._machines[place[0]]
        self.preferred = tasks.slack(place[1], place[2]) >= tasks.slack(place[2], place[1])
        return self._pairs[3 * best]

    @cython.cfunc
    def earliest(self) -> p_var:
        """The open start, of an active task, that can be earliest; NULL if there is none."""
        best: p_var = cython.NULL
        tasks: Disjunctions
        for tasks in self._machines:
            self._store.work += tasks.count
            for i in range(tasks.count):
                x: p_var = tasks.starts[i]
                if not is_fixed(x) and (not best or (x.lower - best.lower or x.upper - best.upper) < 0):
                    best = x if tasks.is_active(i) else best
        return best

    @cython.cfunc
    def _is_active(self, pair: int32) -> cython.bint:
        place: p_int32 = self._places + 3 * pair
        tasks: Disjunctions = self._machines[place[0]]
        return tasks.is_active(place[1]) and tasks.is_active(place[2])
