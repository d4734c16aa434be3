"""A resource's load over time, as a step function."""

from typing import Final

import cython

from solver.engines.local_search.invariants.kinds import UNBOUNDED
from solver.native.c import int32, int64, memmove, p_int64
from solver.native.memory import Arena

_STRIDE: Final = 16  # steps


@cython.final
@cython.cclass
class Profile:
    """`_loads[i]` holds from `_times[i]` until the next time.

    It starts from the load of the fixed tasks. Those may be a calendar's shifts for years ahead, so their steps are
    copied only as far as they are needed.
    """

    capacity: int64
    size: int32
    _times: p_int64
    _loads: p_int64
    fixed: "Profile"
    _copied: int32  # of its steps
    _copied_until: int64  # the time of the last of those
    _arena: Arena

    def __init__(self, most_tasks: int32, has_fixed: cython.bint = True) -> None:
        self._arena = Arena()
        if has_fixed:
            self.fixed = Profile(most_tasks, False)
            self.fixed.clear(0)
        self._times = self._arena.int64s(2 * most_tasks + 4)
        self._loads = self._arena.int64s(2 * most_tasks + 4)

    @cython.cfunc
    @cython.exceptval(check=False)
    def clear(self, capacity: int64) -> cython.void:
        self.capacity, self.size, self._copied = capacity, 1, 1
        self._copied_until = UNBOUNDED if self.fixed is None else -UNBOUNDED
        self._times[0], self._loads[0] = -UNBOUNDED, 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def earliest(self, start: int64, duration: int64, demand: int64, is_timed: cython.bint) -> int64:
        """The first time from `start` on at which the task fits; after all the others, if it never does.

        For a task whose duration depends on its start, it is the end of the last overload that this start meets.
        """
        self._copy_past(start + duration)
        step: int32 = self._step_at(start)
        end: int64 = start + duration
        while step + 1 < self.size and self._times[step] < end:
            if self._loads[step] + demand > self.capacity:
                start = self._times[step + 1]
                if not is_timed:
                    end = start + duration
                    self._copy_past(end)
            step += 1
        return start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _copy_past(self, time: int64) -> cython.void:
        """Up to the first fixed step after that time. No other task reaches beyond the steps that were copied."""
        while self._copied_until <= time:
            if self._copied == self.fixed.size:
                self._copied_until = UNBOUNDED
                return
            self._times[self.size] = self._copied_until = self.fixed._times[self._copied]
            self._loads[self.size] = self.fixed._loads[self._copied]
            self.size, self._copied = self.size + 1, self._copied + 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def add(self, start: int64, end: int64, demand: int64) -> cython.void:
        self._copy_past(end)
        first: int32 = self._split(start)
        for step in range(first, self._split(end)):
            self._loads[step] += demand

    @cython.cfunc
    @cython.exceptval(check=False)
    def remove(self, start: int64, end: int64, demand: int64) -> cython.void:
        """There is room for two steps for each task that is present, so this one's must go."""
        self.add(start, end, -demand)
        self._join(end)
        self._join(start)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _join(self, time: int64) -> cython.void:
        step: int32 = self._step_at(time)
        if step and self._loads[step] == self._loads[step - 1]:
            self.size -= 1
            memmove(self._times + step, self._times + step + 1, 8 * (self.size - step))
            memmove(self._loads + step, self._loads + step + 1, 8 * (self.size - step))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _step_at(self, time: int64) -> int32:
        step: int32 = self.size - 1
        while step > _STRIDE and self._times[step - _STRIDE] > time:  # tasks come roughly in order of time
            step -= _STRIDE
        while self._times[step] > time:
            step -= 1
        return step

    @cython.cfunc
    @cython.exceptval(check=False)
    def _split(self, time: int64) -> int32:
        step: int32 = self._step_at(time)
        if self._times[step] == time:
            return step
        memmove(self._times + step + 1, self._times + step, 8 * (self.size - step))
        memmove(self._loads + step + 1, self._loads + step, 8 * (self.size - step))
        self._times[step + 1] = time
        self.size += 1
        return step + 1
