"""Tasks on one machine. A task is (start, duration, present), and is *active* when present with a positive duration."""

import cython

from solver.engines.propagation.creep import Inequality
from solver.engines.propagation.domains import BOUNDS, FIXED, LOWER
from solver.engines.propagation.store import CHEAP, LAST, Propagator, Redundant, Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.model.operators import LARGEST
from solver.native.c import int32, int64, p_int32, p_int64


@cython.cclass
class Disjunctions(Propagator):
    """One of each two active tasks ends before the other starts. A Boolean records which, for search to branch on.

    It is set only once both are active, so that the model's variables determine it.
    """

    count: int32
    starts: pp_var
    orders: pp_var  # [i * count + j], and its mirror: 1 when the task with the lower index comes first
    _durations: pp_var
    _present: pp_var
    _gaps: p_int64  # [i * count + j]: the least time from i's end to j's start, if i comes first; or NULL for none
    _is_plain: cython.bint  # every task is active, with a fixed duration

    def __init__(self, store: Store, tasks: list[tuple[int, int, int]]) -> None:
        self.enlist(store, [task[part] for part in range(3) for task in tasks], CHEAP)
        count: int32 = len(tasks)
        self.count = count
        self.starts, self._durations, self._present = self.scope, self.scope + count, self.scope + 2 * count
        self.orders = cython.cast(pp_var, store.arena.allocate(count * count, 8))
        self._is_plain = True
        for i in range(count):
            self._is_plain = self._is_plain and self.is_active(i) and is_fixed(self._durations[i])
            store.watch(self.starts[i], self, BOUNDS, i)
            store.watch(self._durations[i], self, LOWER, i)
            store.watch(self._present[i], self, FIXED, i)
            for j in range(i):
                number: int32 = store.add_range(0, 1)
                self.orders[i * count + j] = self.orders[j * count + i] = store.variables[number]
                store.watch(store.variables[number], self, FIXED, count + j * count + i)
            store.budget.spend(8 * i)

    @cython.cfunc
    def require_gap(self, store: Store, first: int32, second: int32, gap: int64) -> cython.void:
        if not self._gaps:
            self._gaps = store.arena.int64s(self.count * self.count)
        self._gaps[first * self.count + second] = max(gap, _gap(self, first, second))

    @cython.cfunc
    @cython.exceptval(check=False)
    def fits(self, first: int32, second: int32) -> cython.bint:
        return _slack(self, first, second) >= 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_active(self, task: int32) -> cython.bint:
        return self._present[task].lower > 0 and self._durations[task].lower > 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def leaves_more_room(self, first: int32, second: int32) -> cython.bint:
        return _slack(self, first, second) >= _slack(self, second, first)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        for task in range(self.count):
            if not self.react(store, task):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        count: int32 = self.count
        if tag >= count:
            return _separate(self, store, tag // count - 1, tag % count)
        store.work += 2 * count
        for other in range(count):
            if other != tag and not _separate(self, store, min(tag, other), max(tag, other)):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _drop_one(self, store: Store, i: int32, j: int32) -> cython.bint:
        """Two tasks cannot both be active."""
        comes_along: cython.bint = self._present[i] == self._present[j] and self._durations[i].lower > 0
        if not (self.is_active(i) or comes_along):
            return True
        if self._durations[j].lower > 0:
            return store.assign(self._present[j], 0)
        return not self._present[j].lower or store.set_upper(self._durations[j], 0)

    def inequalities(self) -> list[Inequality]:
        found: list[Inequality] = []
        for i in range(self.count):
            for j in range(self.count):
                order: p_var = self.orders[i * self.count + j]
                if i != j and is_fixed(order) and order.lower == (i < j):
                    terms = (self.starts[i].number, 1), (self._durations[i].number, 1), (self.starts[j].number, -1)
                    found.append((terms, -_gap(self, i, j)))
        return found


@cython.cfunc
@cython.exceptval(check=False)
def _gap(tasks: Disjunctions, first: int32, second: int32) -> int64:
    return tasks._gaps[first * tasks.count + second] if tasks._gaps else 0


@cython.cfunc
@cython.exceptval(check=False)
def _slack(tasks: Disjunctions, first: int32, second: int32) -> int64:
    """The room that is left if the tasks come in this order; negative if they cannot."""
    length: int64 = max(1, tasks._durations[first].lower) + _gap(tasks, first, second)
    return tasks.starts[second].upper - tasks.starts[first].lower - length


@cython.cfunc
@cython.exceptval(check=False)
def _separate(tasks: Disjunctions, store: Store, i: int32, j: int32) -> cython.bint:
    order: p_var = tasks.orders[i * tasks.count + j]
    if not is_fixed(order):
        fits: cython.bint = _slack(tasks, i, j) >= 0
        fits_reversed: cython.bint = _slack(tasks, j, i) >= 0
        if fits and fits_reversed:
            return True
        if not tasks._is_plain and not (tasks.is_active(i) and tasks.is_active(j)):
            return fits or fits_reversed or (tasks._drop_one(store, i, j) and tasks._drop_one(store, j, i))
        store.assign(order, fits)
    if not order.lower:
        i, j = j, i
    first: p_var = tasks.starts[i]
    second: p_var = tasks.starts[j]
    gap: int64 = _gap(tasks, i, j)
    length: int64 = tasks._durations[i].lower + gap
    if (
        (first.lower + length <= second.lower or store.set_lower(second, first.lower + length))
        and (first.upper + length <= second.upper or store.set_upper(first, second.upper - length))
        and (tasks._is_plain or store.set_upper(tasks._durations[i], second.upper - first.lower - gap))
    ):
        return True
    store.blame(first)
    store.blame(second)
    store.blame(order)
    return False


@cython.cclass
class EdgeFinding(Redundant):
    """A task that cannot fit before the end of a set of others comes after them all, or is absent. And mirrored.

    Nuijten's quadratic algorithm, on the least durations.
    """

    _count: int32
    _starts: pp_var
    _durations: pp_var
    _present: pp_var
    _orders: p_int32  # the tasks by earliest start, as last sorted; then the same for the mirror
    _earliest: p_int64  # by position in that order, as are the rest
    _latest: p_int64  # the latest end; LARGEST for a task that may not be there
    _lengths: p_int64
    _finishes: p_int64  # the earliest end of the set's tasks from this position on
    _raised: p_int64

    def __init__(self, store: Store, tasks: list[tuple[int, int, int]]) -> None:
        self.enlist(store, [task[part] for part in range(3) for task in tasks], LAST)
        count: int32 = len(tasks)
        self._count = count
        self._starts, self._durations, self._present = self.scope, self.scope + count, self.scope + 2 * count
        self._orders = store.arena.int32s(2 * count)
        for i in range(count):
            self._orders[i] = self._orders[count + i] = i
        self._earliest = store.arena.int64s(count)
        self._latest = store.arena.int64s(count)
        self._lengths = store.arena.int64s(count)
        self._finishes = store.arena.int64s(count)
        self._raised = store.arena.int64s(count)
        self.watch_scope(store, BOUNDS)

    @cython.cfunc
    @cython.exceptval(check=False)
    def tighten(self, store: Store) -> cython.bint:
        store.work += 2 * self._count * (self._count + 4)
        for is_mirrored in range(2):
            self._load(is_mirrored)
            for k in range(self._count):
                if self._latest[k] != LARGEST and not self._find_edges(self._latest[k]):
                    return False
            if not self._apply(store, is_mirrored):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _load(self, is_mirrored: int32) -> cython.void:
        order: p_int32 = self._orders + is_mirrored * self._count
        for i in range(self._count):
            task: int32 = order[i]
            start: p_var = self._starts[task]
            earliest: int64 = -start.upper - max(0, self._durations[task].lower) if is_mirrored else start.lower
            hole: int32 = i
            while hole and self._earliest[hole - 1] > earliest:
                self._earliest[hole], order[hole] = self._earliest[hole - 1], order[hole - 1]
                hole -= 1
            self._earliest[hole], order[hole] = earliest, task
        for i in range(self._count):
            start = self._starts[order[i]]
            self._lengths[i] = max(0, self._durations[order[i]].lower)
            is_sure: cython.bint = self._present[order[i]].lower > 0 and self._lengths[i] > 0
            self._latest[i] = self._earliest[i] + start.upper - start.lower + self._lengths[i] if is_sure else LARGEST
            self._raised[i] = self._earliest[i]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_edges(self, deadline: int64) -> cython.bint:
        """For the set of tasks that must end by the deadline. False if they cannot."""
        load: int64 = 0
        finish: int64 = -LARGEST
        for i in range(self._count - 1, -1, -1):
            if self._latest[i] <= deadline:
                load += self._lengths[i]
                finish = max(finish, self._earliest[i] + load)
                if finish > deadline:
                    return False
            self._finishes[i] = finish
        passed: int64 = -LARGEST
        for i in range(self._count):
            if self._latest[i] <= deadline:
                passed = max(passed, self._earliest[i] + load)
                load -= self._lengths[i]
            elif passed + self._lengths[i] > deadline:
                self._raised[i] = max(self._raised[i], finish)
            elif self._earliest[i] + load + self._lengths[i] > deadline:
                self._raised[i] = max(self._raised[i], self._finishes[i])
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _apply(self, store: Store, is_mirrored: int32) -> cython.bint:
        for i in range(self._count):
            if self._raised[i] == self._earliest[i] or not self._lengths[i]:
                continue
            task: int32 = self._orders[is_mirrored * self._count + i]
            start: p_var = self._starts[task]
            lower: int64 = start.lower if is_mirrored else self._raised[i]
            upper: int64 = -self._raised[i] - self._lengths[i] if is_mirrored else start.upper
            if lower > upper and not store.assign(self._present[task], 0):
                return False
            if self._present[task].lower and not store.set_bounds(start, lower, upper):
                return False
        return True
