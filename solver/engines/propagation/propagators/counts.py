"""How many items have a value, and how many values the items have."""

import cython

from solver.engines.propagation.domains import ANY, BOUNDS
from solver.engines.propagation.store import CHEAP, COSTLY, Propagator, Store
from solver.engines.propagation.variable import after, has, is_fixed, p_var, pp_var
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.sorting import sort_pairs


@cython.cclass
class Count(Propagator):
    """total == how many variables have their wanted values. Domain consistent over distinct variables."""

    _count: int32
    _wanted: p_int64
    _open: p_int32  # the items, the undecided ones first
    _places: p_int32  # of each item in `_open`
    _tally: p_int64  # trailed: how many are undecided, and how many have their value

    def __init__(self, store: Store, items: list[tuple[int, int]], total: int) -> None:
        self.enlist(store, [*[variable for variable, _ in items], total], CHEAP)
        self._count = len(items)
        self._wanted = store.pack([value for _, value in items])
        self._open = store.arena.int32s(self._count)
        self._places = store.arena.int32s(self._count)
        self._tally = store.pack([self._count, 0])
        for i in range(self._count):
            self._open[i] = self._places[i] = i
            store.watch(self.scope[i], self, ANY, i)
        store.watch(self.scope[self._count], self, BOUNDS, self._count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        store.work += self._count
        for i in range(self._count):
            _decide(self, store, i)
        return self.react(store, self._count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        if tag < self._count and not _decide(self, store, tag):
            return True
        total: p_var = self.scope[self._count]
        undecided: int64 = self._tally[0]
        sure: int64 = self._tally[1]
        if not store.set_bounds(total, sure, sure + undecided):
            return False
        is_full: cython.bint = total.upper == sure
        if not undecided or not (is_full or total.lower == sure + undecided):
            return True
        store.work += undecided
        store.write(self._tally, 0)
        store.write(self._tally + 1, total.lower)
        for i in range(undecided):
            x: p_var = self.scope[self._open[i]]
            wanted: int64 = self._wanted[self._open[i]]
            if not (store.remove(x, wanted) if is_full else store.assign(x, wanted)):
                return False
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _decide(count: Count, store: Store, item: int32) -> cython.bint:
    """Whether an undecided item has just been decided."""
    last: int32 = cython.cast(int32, count._tally[0]) - 1
    place: int32 = count._places[item]
    if place > last:
        return False
    if has(count.scope[item], count._wanted[item]):
        if not is_fixed(count.scope[item]):
            return False
        store.write(count._tally + 1, count._tally[1] + 1)
    count._open[place], count._open[last] = count._open[last], item
    count._places[count._open[place]], count._places[item] = place, last
    store.write(count._tally, last)
    return True


@cython.cclass
class CountDistinct(Propagator):
    """total == how many values the present items have. It reasons from the values that are already in use."""

    _count: int32
    _present: pp_var
    _used: p_int64  # ascending
    _used_count: int32
    _hopeful: p_int32  # the items that may yet bring a new value

    def __init__(self, store: Store, items: list[int], present: list[int], total: int) -> None:
        self.enlist(store, [*items, *present, total], COSTLY)
        self._count = len(items)
        self._present = self.scope + self._count
        self._used = store.arena.int64s(self._count)
        self._hopeful = store.arena.int32s(self._count)
        self.watch_scope(store, ANY)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        total: p_var = self.scope[2 * self._count]
        self._collect_used(store)
        hopeful_count: int32 = 0
        needs_new: cython.bint = False
        for i in range(self._count):
            if store.is_interrupted():
                return True
            if self._present[i].upper and self._can_be_new(store, self.scope[i]):
                self._hopeful[hopeful_count] = i
                hopeful_count += 1
                needs_new = needs_new or (self._present[i].lower == 1 and not self._can_be_old(store, self.scope[i]))
        if not store.set_bounds(total, self._used_count + needs_new, self._used_count + hopeful_count):
            return False
        for i in range(hopeful_count):
            if store.is_interrupted():
                return True
            if total.upper == self._used_count and not self._bring_none(store, self._hopeful[i]):
                return False
            if total.lower == self._used_count + hopeful_count and not self._bring_one(store, self._hopeful[i]):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _collect_used(self, store: Store) -> cython.void:
        found: int32 = 0
        for i in range(self._count):
            if self._present[i].lower and is_fixed(self.scope[i]):
                self._used[found] = self.scope[i].lower
                found += 1
        sort_pairs(self._used, cython.NULL, found)
        store.work += 4 * self._count + 8 * found
        self._used_count = 0
        for i in range(found):
            if not i or self._used[i] != self._used[self._used_count - 1]:
                self._used[self._used_count] = self._used[i]
                self._used_count += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _used_from(self, value: int64) -> int32:
        low: int32 = 0
        high: int32 = self._used_count
        while low < high:
            middle: int32 = (low + high) >> 1
            if self._used[middle] < value:
                low = middle + 1
            else:
                high = middle
        return low

    @cython.cfunc
    @cython.exceptval(check=False)
    def _can_be_new(self, store: Store, x: p_var) -> cython.bint:
        if x.size > self._used_count:
            return True
        value: int64 = x.lower
        for i in range(self._used_from(x.lower), self._used_count):
            store.work += 1
            if self._used[i] > value or value > x.upper:
                break
            if self._used[i] == value:
                value = after(x, value)
        return value <= x.upper

    @cython.cfunc
    @cython.exceptval(check=False)
    def _can_be_old(self, store: Store, x: p_var) -> cython.bint:
        for i in range(self._used_from(x.lower), self._used_from(x.upper + 1)):
            store.work += 1
            if has(x, self._used[i]):
                return True
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _bring_none(self, store: Store, item: int32) -> cython.bint:
        x: p_var = self.scope[item]
        if not self._can_be_old(store, x):
            return store.assign(self._present[item], 0)
        if not self._present[item].lower:
            return True
        store.work += self._used_count
        for i in range(1, self._used_count):
            store.exclude(x, self._used[i - 1] + 1, self._used[i] - 1)
        return store.set_bounds(x, self._used[0], self._used[self._used_count - 1])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _bring_one(self, store: Store, item: int32) -> cython.bint:
        store.work += self._used_count
        for i in range(self._used_count):
            if not store.remove(self.scope[item], self._used[i]):
                return False
        return store.assign(self._present[item], 1)
