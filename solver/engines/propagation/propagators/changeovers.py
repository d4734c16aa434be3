"""CHANGEOVERS, by forward checking."""

import cython

from solver.engines.propagation.domains import FIXED
from solver.engines.propagation.store import COSTLY, Propagator, Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.model.globals.tasks import CHANGEOVER_WIDTH, DURATION, KIND, SETUP, SETUP_START, START
from solver.native.c import int32, int64
from solver.native.memory import Int64Vector


@cython.cclass
class Changeovers(Propagator):
    """Gives a task its setup as soon as the task before it is known."""

    _setups: Int64Vector
    _kind_count: int64

    def __init__(self, store: Store, tasks: list[tuple[int, ...]], setups: Int64Vector, kind_count: int64) -> None:
        self.enlist(store, [variable for task in tasks for variable in task], COSTLY)
        self._setups, self._kind_count = setups, kind_count
        self.watch_scope(store, FIXED)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        for first in range(0, self.arity, CHANGEOVER_WIDTH):
            store.work += 1
            task: pp_var = self.scope + first
            if task[CHANGEOVER_WIDTH - 1].lower and task[DURATION].upper <= 0 and not _go_without(store, task):
                return False
            if _is_placed(task) and not self._follow(store, first):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _follow(self, store: Store, own: int32) -> cython.bint:
        """Finds the last of those that may come before the task at `own`, by start and then by position."""
        task: pp_var = self.scope + own
        before: pp_var = cython.NULL
        latest: int64 = 0
        store.work += self.arity // CHANGEOVER_WIDTH
        first: int32
        for first in range(0, self.arity, CHANGEOVER_WIDTH):
            other: pp_var = self.scope + first
            limit: int64 = task[START].lower - (first > own)
            if first == own or not other[CHANGEOVER_WIDTH - 1].upper or other[DURATION].upper <= 0:
                continue
            if other[START].lower <= limit and (not before or min(other[START].upper, limit) >= latest):
                before, latest = other, min(other[START].upper, limit)
        if not before:
            return _go_without(store, task)
        if not _is_placed(before):
            return True
        setup: int64 = self._setups.data[before[KIND].lower * self._kind_count + task[KIND].lower]
        if setup == 0:
            return _go_without(store, task)
        ready: int64 = latest + before[DURATION].lower
        return store.assign(task[SETUP], setup) and store.set_lower(task[SETUP_START], ready)


@cython.cfunc
@cython.exceptval(check=False)
def _is_placed(task: pp_var) -> cython.bint:
    is_there: cython.bint = task[CHANGEOVER_WIDTH - 1].lower != 0 and task[DURATION].lower > 0
    return is_there and is_fixed(task[START]) and is_fixed(task[DURATION]) and is_fixed(task[KIND])


@cython.cfunc
@cython.exceptval(check=False)
def _go_without(store: Store, task: pp_var) -> cython.bint:
    start: p_var = task[START]
    return store.assign(task[SETUP], 0) and store.set_bounds(task[SETUP_START], start.lower, start.upper)
