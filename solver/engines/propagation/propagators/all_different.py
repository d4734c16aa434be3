"""all_different by value: a fixed item's value leaves the others. An item is `variable + offset`."""

import cython

from solver.engines.propagation.domains import FIXED
from solver.engines.propagation.store import CHEAP, Propagator, Store
from solver.engines.propagation.variable import has, is_fixed, p_var, pp_var
from solver.native.c import int32, int64, p_int32, p_int64


@cython.cclass
class AllDifferent(Propagator):
    _items: p_int32  # those whose value has not yet left the others come first
    _variables: pp_var  # in that order, as are the offsets
    _offsets: p_int64
    _places: p_int32  # of each item in that order
    _open_count: p_int64  # trailed

    def __init__(self, store: Store, items: list[tuple[int, int]]) -> None:
        self.enlist(store, [variable for variable, _ in items], CHEAP)
        self._offsets = store.pack([offset for _, offset in items])
        self._variables = store.gather([variable for variable, _ in items])
        self._items = store.arena.int32s(self.arity)
        self._places = store.arena.int32s(self.arity)
        self._open_count = store.pack([self.arity])
        for i in range(self.arity):
            self._items[i] = self._places[i] = i
            store.watch(self.scope[i], self, FIXED, i)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_entailed(self, store: Store) -> cython.bint:
        return self._open_count[0] <= 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        for i in range(self.arity):
            if is_fixed(self.scope[i]) and not store.is_interrupted() and not self.react(store, i):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        count: int32 = cython.cast(int32, self._open_count[0]) - 1
        place: int32 = self._places[tag]
        if place > count:
            return True
        x: p_var = self._variables[place]
        offset: int64 = self._offsets[place]
        self._items[place], self._items[count] = self._items[count], tag
        self._variables[place], self._variables[count] = self._variables[count], x
        self._offsets[place], self._offsets[count] = self._offsets[count], offset
        self._places[self._items[place]], self._places[tag] = place, count
        store.write(self._open_count, count)
        store.work += count
        y: p_var = store.remove_from_each(self._variables, self._offsets, count, x.lower + offset)
        if y:
            store.blame(x)
            store.blame(y)
        return not y


@cython.cclass
class OptionalAllDifferent(Propagator):
    """Among the items that are present."""

    _count: int32
    _offsets: p_int64
    _present: pp_var

    def __init__(self, store: Store, items: list[tuple[int, int]], present: list[int]) -> None:
        self.enlist(store, [variable for variable, _ in items] + present, CHEAP)
        self._count = len(items)
        self._offsets = store.pack([offset for _, offset in items])
        self._present = self.scope + self._count
        for i in range(self._count):
            store.watch(self.scope[i], self, FIXED, i)
            store.watch(self._present[i], self, FIXED, i)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        for i in range(self._count):
            if is_fixed(self.scope[i]) and not self.react(store, i):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        if not self._present[tag].upper or store.is_interrupted():
            return True
        store.work += 2 * self._count
        for i in range(self._count):
            if i != tag and not (self._separate(store, tag, i) and self._separate(store, i, tag)):
                store.blame(self.scope[tag])
                store.blame(self.scope[i])
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _separate(self, store: Store, source: int32, target: int32) -> cython.bint:
        value: int64 = self.scope[source].lower + self._offsets[source] - self._offsets[target]
        if not is_fixed(self.scope[source]) or not has(self.scope[target], value):
            return True
        if self._present[source].lower and self._present[target].lower:
            return store.remove(self.scope[target], value)
        comes_along: cython.bint = self._present[source].lower == 1 or self._present[source] == self._present[target]
        return not (comes_along and is_fixed(self.scope[target])) or store.assign(self._present[target], 0)
