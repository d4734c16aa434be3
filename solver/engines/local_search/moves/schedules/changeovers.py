"""A machine with setup times, while a schedule is laid out."""

import cython

from solver.native.c import int32, int64, p_int64
from solver.native.memory import Arena


@cython.final
@cython.cclass
class Changeovers:
    """A task goes after those placed before it, since filling a gap could add setups. Only fixed ones lie ahead."""

    _times: p_int64
    _kind_count: int64
    _size: int32
    _passed: int32  # the tasks that the next one must follow
    _starts: p_int64
    _ends: p_int64
    _kinds: p_int64
    _arena: Arena

    def __init__(self, most_tasks: int32) -> None:
        self._arena = Arena()
        self._starts, self._ends = self._arena.int64s(most_tasks), self._arena.int64s(most_tasks)
        self._kinds = self._arena.int64s(most_tasks)

    @cython.cfunc
    @cython.exceptval(check=False)
    def clear(self, times: p_int64, kind_count: int64) -> cython.void:
        self._times, self._kind_count = times, kind_count
        self._size = self._passed = 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def earliest(self, start: int64, duration: int64, kind: int64) -> int64:
        place: int32 = self._passed
        while True:
            begin: int64 = start
            if place:
                begin = max(start, self._ends[place - 1] + self._time(self._kinds[place - 1], kind))
            if place == self._size or begin + duration + self._time(kind, self._kinds[place]) <= self._starts[place]:
                return begin
            place += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def add(self, start: int64, end: int64, kind: int64, is_fixed: cython.bint) -> cython.void:
        place: int32 = self._size
        while place and self._starts[place - 1] > start:
            self._starts[place], self._ends[place] = self._starts[place - 1], self._ends[place - 1]
            self._kinds[place] = self._kinds[place - 1]
            place -= 1
        self._starts[place], self._ends[place], self._kinds[place] = start, end, kind
        self._size += 1
        if not is_fixed:
            self._passed = max(self._passed, place) + 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _time(self, kind: int64, next_kind: int64) -> int64:
        return self._times[kind * self._kind_count + next_kind]
