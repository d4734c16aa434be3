"""Branching on which of two tasks comes first: in a no_overlap, or in a comparison of two wide variables."""

from typing import Final

import cython

from solver.engines.propagation.posting.terms import Choice
from solver.engines.propagation.propagators.no_overlap import Disjunctions
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int32, p_int64, p_uint8

_COMPARISON: Final = -1  # in place of a machine


@cython.final
@cython.cclass
class TaskOrder:
    count: int32  # of pairs
    _selected: int32
    _store: Store
    _machines: list[Disjunctions]
    _pairs: pp_var  # triples: the order, and the two starts
    _places: p_int64  # triples: the machine and the two tasks; or _COMPARISON, the gap and the literal
    _open: p_int32  # the pairs, those that are known to be ordered first
    _ordered_count: p_int64  # trailed

    def __init__(self, store: Store, choices: list[Choice]) -> None:
        self._store = store
        self._machines = [propagator for propagator in store.propagators if isinstance(propagator, Disjunctions)]
        room: int64 = len(choices) + sum([machine.count * (machine.count - 1) // 2 for machine in self._machines])
        self._pairs = cython.cast(pp_var, store.arena.allocate(3 * room, 8))
        self._places = store.arena.int64s(3 * room)
        self._open = store.arena.int32s(room)
        self._ordered_count = store.arena.int64s(1)
        for x, gap, y, literal in choices:
            self._add(store.variables[literal >> 1], store.variables[x], store.variables[y], _COMPARISON, gap, literal)
        for number in range(len(self._machines)):
            tasks: Disjunctions = self._machines[number]
            for i in range(tasks.count):
                for j in range(i + 1, tasks.count):
                    self._add(tasks.orders[i * tasks.count + j], tasks.starts[i], tasks.starts[j], number, i, j)

    @cython.cfunc
    def _add(self, order: p_var, x: p_var, y: p_var, machine: int64, first: int64, second: int64) -> cython.void:
        pair: pp_var = self._pairs + 3 * self.count
        place: p_int64 = self._places + 3 * self.count
        pair[0], pair[1], pair[2] = order, x, y
        place[0], place[1], place[2] = machine, first, second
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
        self._selected = best
        return self._pairs[3 * best] if best >= 0 else cython.NULL

    @cython.cfunc
    def preferred(self, hints: p_int64, has_hint: p_uint8) -> int64:
        """For the order just selected: the value that agrees with the hints, or else that leaves more room."""
        x: p_var = self._pairs[3 * self._selected + 1]
        y: p_var = self._pairs[3 * self._selected + 2]
        place: p_int64 = self._places + 3 * self._selected
        is_hinted: cython.bint = has_hint[x.number] != 0 and has_hint[y.number] != 0
        if place[0] != _COMPARISON:
            tasks: Disjunctions = self._machines[place[0]]
            return hints[x.number] < hints[y.number] if is_hinted else tasks.leaves_more_room(place[1], place[2])
        lead: int64 = (
            hints[y.number] - hints[x.number] if is_hinted else (y.upper - x.lower >> 1) + (y.lower - x.upper >> 1)
        )
        return (lead >= place[1]) == place[2] & 1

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
        place: p_int64 = self._places + 3 * pair
        if place[0] == _COMPARISON:
            return True
        tasks: Disjunctions = self._machines[place[0]]
        return tasks.is_active(place[1]) and tasks.is_active(place[2])
