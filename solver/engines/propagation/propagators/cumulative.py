"""Tasks that share a resource. A task is (start, duration, demand, present)."""

from typing import Final

import cython

from solver.engines.propagation.domains import BOUNDS
from solver.engines.propagation.store import COSTLY, Propagator, Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.native.c import int32, int64, p_int64
from solver.native.sorting import sort_pairs

_FOREVER: Final = 9223372036854775807


@cython.cclass
class Cumulative(Propagator):
    """Time-tabling: the load that is certain stays within the capacity, and no task starts where it would not fit."""

    _count: int32
    _times: p_int64  # where each step of the profile begins; the first and the last are endless
    _loads: p_int64
    _step_count: int32
    _own: p_int64  # for each task, the start, end and height of what it adds to the profile

    def __init__(self, store: Store, tasks: list[tuple[int, int, int, int]], capacity: int) -> None:
        self.enlist(store, [*[variable for task in tasks for variable in task], capacity], COSTLY)
        self._count = len(tasks)
        self._times = store.arena.int64s(2 * self._count + 2)
        self._loads = store.arena.int64s(2 * self._count + 2)
        self._own = store.arena.int64s(3 * self._count)
        self.watch_scope(store, BOUNDS)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        capacity: p_var = self.scope[4 * self._count]
        peak: int64 = self._build_profile(store)
        if not store.set_lower(capacity, peak):
            return False
        for i in range(self._count):
            if store.is_interrupted():
                break
            task: pp_var = self.scope + 4 * i
            if task[1].lower <= 0 or task[2].lower <= 0 or not task[3].upper or peak + task[2].lower <= capacity.upper:
                continue
            if not (is_fixed(task[0]) and task[3].lower) and not self._fit(store, i, capacity.upper - task[2].lower):
                store.blame(task[0])
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _build_profile(self, store: Store) -> int64:
        """Returns its peak. A demand that may be negative counts wherever its task may be."""
        events: int32 = 0
        for i in range(self._count):
            task: pp_var = self.scope + 4 * i
            own: p_int64 = self._own + 3 * i
            own[2] = task[2].lower
            if own[2] < 0 and task[3].upper and task[1].upper > 0:
                own[0], own[1] = task[0].lower, task[0].upper + task[1].upper
            elif own[2] > 0 and task[3].lower and task[0].upper < task[0].lower + task[1].lower:
                own[0], own[1] = task[0].upper, task[0].lower + task[1].lower
            else:
                own[2] = 0
                continue
            self._times[events + 1], self._loads[events + 1] = own[0], own[2]
            self._times[events + 2], self._loads[events + 2] = own[1], -own[2]
            events += 2
        sort_pairs(self._times + 1, self._loads + 1, events)
        store.work += 4 * self._count + 8 * events
        self._times[0] = -_FOREVER
        last: int32 = 0
        for event in range(1, events + 1):
            load: int64 = self._loads[last] + self._loads[event]
            last += self._times[event] != self._times[last]
            self._times[last], self._loads[last] = self._times[event], load
        self._step_count = last + 1
        self._times[last + 1] = _FOREVER
        peak: int64 = 0
        for step in range(last):
            peak = max(peak, self._loads[step])
        return peak

    @cython.cfunc
    @cython.exceptval(check=False)
    def _fit(self, store: Store, i: int32, room: int64) -> cython.bint:
        """Moves a task's start clear of the steps where the others' load is above `room`."""
        start: p_var = self.scope[4 * i]
        length: int64 = self.scope[4 * i + 1].lower
        present: p_var = self.scope[4 * i + 3]
        earliest: int64 = start.lower
        step: int32 = _step_at(self, earliest)
        while earliest <= start.upper and self._times[step] < earliest + length:
            if _load_of_others(self, i, step) > room:
                earliest = self._times[step + 1]
            step += 1
            store.work += 1
        if earliest > start.upper:
            return store.assign(present, 0)
        if not present.lower:
            return True
        latest: int64 = start.upper
        step = _step_at(self, latest + length - 1)
        while step >= 0 and self._times[step + 1] > latest:
            if _load_of_others(self, i, step) > room:
                latest = self._times[step] - length
            step -= 1
            store.work += 1
        return store.set_bounds(start, earliest, latest)


@cython.cfunc
@cython.exceptval(check=False)
def _step_at(profile: Cumulative, time: int64) -> int32:
    low: int32 = 0
    high: int32 = profile._step_count - 1
    while low < high:
        middle: int32 = (low + high + 1) >> 1
        if profile._times[middle] <= time:
            low = middle
        else:
            high = middle - 1
    return low


@cython.cfunc
@cython.exceptval(check=False)
def _load_of_others(profile: Cumulative, task: int32, step: int32) -> int64:
    own: p_int64 = profile._own + 3 * task
    return profile._loads[step] - (own[2] if own[0] <= profile._times[step] < own[1] else 0)
