"""Indexing by a variable. Both are domain consistent, but on bounds for a value wider than WIDEST_MARKED."""

import cython

from solver.engines.propagation.creep import Inequality
from solver.engines.propagation.domains import ANY
from solver.engines.propagation.marks import Marks
from solver.engines.propagation.store import CHEAP, COSTLY, Propagator, Store
from solver.engines.propagation.variable import after, has, is_fixed, p_var
from solver.native.c import int64
from solver.native.memory import Int64Vector


@cython.cclass
class Lookup(Propagator):
    """result == entries[index + shift]."""

    _marks: Marks
    _entries: Int64Vector
    _shift: int64

    def __init__(self, store: Store, marks: Marks, index: int, entries: Int64Vector, shift: int64, result: int) -> None:
        self.enlist(store, [index, result], CHEAP if store.size(index) <= 64 else COSTLY)
        self._marks, self._entries, self._shift = marks, entries, shift
        self.is_idempotent = True
        self.watch_scope(store, ANY)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        index: p_var = self.scope[0]
        result: p_var = self.scope[1]
        if is_fixed(index):
            return store.assign(result, self._entries.data[index.lower + self._shift])
        store.work += 2 * index.size
        self._marks.begin(result)
        position: int64 = index.lower
        while position <= index.upper:
            entry: int64 = self._entries.data[position + self._shift]
            if has(result, entry):
                self._marks.mark(entry)
            elif not store.remove(index, position):
                return False
            position = after(index, position)
        return self._marks.keep(store)


@cython.cclass
class Element(Propagator):
    """result == items[index]."""

    _marks: Marks

    def __init__(self, store: Store, marks: Marks, index: int, items: list[int], result: int) -> None:
        self.enlist(store, [index, result, *items], CHEAP if len(items) <= 4 else COSTLY)
        self._marks = marks
        self.watch_scope(store, ANY)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        index: p_var = self.scope[0]
        result: p_var = self.scope[1]
        if not is_fixed(index):
            store.work += 4 * index.size
            if not self._filter_index(store, index, result):
                return False
        if not is_fixed(index):
            return True
        item: p_var = self.scope[2 + index.lower]
        return self._marks.restrict(store, result, item, 0) and self._marks.restrict(store, item, result, 0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _filter_index(self, store: Store, index: p_var, result: p_var) -> cython.bint:
        self._marks.begin(result)
        position: int64 = index.lower
        while position <= index.upper:
            item: p_var = self.scope[2 + position]
            if not self._marks.mark_shared(item, 0) and not store.remove(index, position):
                return False
            position = after(index, position)
        return self._marks.keep(store)

    def inequalities(self) -> list[Inequality]:
        if not is_fixed(self.scope[0]):
            return []
        result, item = self.scope[1].number, self.scope[2 + self.scope[0].lower].number
        return [(((result, 1), (item, -1)), 0), (((result, -1), (item, 1)), 0)]
