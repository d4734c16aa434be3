"""OPEN and PAUSE, on the least start. The scope of both is (start, length, calendar, result)."""

import cython

from solver.engines.propagation.domains import ANY
from solver.engines.propagation.store import CHEAP, Propagator, Store
from solver.engines.propagation.variable import after, is_fixed, p_var
from solver.model.calendars import NEVER, pause_in, steady_for, wait_for
from solver.native.c import int64, p_int64
from solver.native.memory import Int64Vector


@cython.cclass
class OnCalendar(Propagator):
    _tables: Int64Vector
    _offset: int64

    def __init__(self, store: Store, scope: list[int], tables: Int64Vector, offset: int64) -> None:
        self.enlist(store, scope, CHEAP)
        self._tables, self._offset = tables, offset
        self.watch_scope(store, ANY)


@cython.cclass
class IsOpen(OnCalendar):
    """The start waits for the first opening that is long enough, in any calendar that it can still reach."""

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        start: p_var = self.scope[0]
        duration: p_var = self.scope[1]
        calendar: p_var = self.scope[2]
        result: p_var = self.scope[3]
        least: int64 = NEVER
        each: int64 = calendar.lower
        while each <= calendar.upper:
            store.work += 8
            wait: int64 = wait_for(self._tables.data + self._offset, each, start.lower, duration.lower)
            if wait > start.upper - start.lower and result.lower and not store.remove(calendar, each):
                return False
            least, each = min(least, wait), after(calendar, each)
        if least > start.upper - start.lower:
            return store.assign(result, 0)
        if result.lower:
            return store.set_lower(start, start.lower + least)
        if is_fixed(start) and is_fixed(duration) and is_fixed(calendar):
            return store.assign(result, 1)
        return True


@cython.cclass
class Pause(OnCalendar):
    """Once the work and the calendar are known, the pause is a step function of the start."""

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        start: p_var = self.scope[0]
        work: p_var = self.scope[1]
        calendar: p_var = self.scope[2]
        result: p_var = self.scope[3]
        table: p_int64 = self._tables.data + self._offset
        while is_fixed(work) and is_fixed(calendar):
            store.work += 16
            time: int64 = pause_in(table, calendar.lower, start.lower, work.lower)
            steady: int64 = steady_for(table, calendar.lower, start.lower, work.lower)
            if steady > start.upper - start.lower:
                return store.assign(result, time)
            if result.lower <= time <= result.upper:
                break
            if not store.set_lower(start, start.lower + steady):
                return False
        return True
