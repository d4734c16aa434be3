"""Collects the values of one variable that have support, and then removes the rest."""

from typing import Final

import cython

from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, has_holes, p_var, window
from solver.native.c import bit, int64, memset, p_uint64

WIDEST_MARKED: Final = 4096  # a wider domain only has its bounds narrowed


@cython.final
@cython.cclass
class Marks:
    """One serves a whole store, as propagators never interrupt each other."""

    _x: p_var
    _words: p_uint64
    _word_count: int64
    _least: int64
    _most: int64

    def __init__(self, store: Store) -> None:
        self._words = store.arena.uint64s(WIDEST_MARKED // 64)

    @cython.cfunc
    @cython.exceptval(check=False)
    def begin(self, x: p_var) -> cython.void:
        self._x = x
        self._least = x.upper + 1
        self._most = x.lower - 1
        self._word_count = ((x.upper - x.lower) >> 6) + 1 if x.upper - x.lower < WIDEST_MARKED else 0
        memset(self._words, 0, 8 * self._word_count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def mark(self, value: int64) -> cython.void:
        """The value must lie within the bounds."""
        self._least = min(self._least, value)
        self._most = max(self._most, value)
        if self._word_count:
            self._words[(value - self._x.lower) >> 6] |= bit((value - self._x.lower) & 63)

    @cython.cfunc
    @cython.exceptval(check=False)
    def mark_shared(self, other: p_var, offset: int64) -> cython.bint:
        """Marks the values that `other + offset` can take too. False if there is none."""
        x: p_var = self._x
        least: int64 = after(x, other.lower + offset - 1)
        most: int64 = min(x.upper, other.upper + offset)
        if least > most:
            return False
        if self._word_count and (has_holes(x) or has_holes(other) or least > x.lower or most < x.upper):
            is_shared: cython.bint = False
            for i in range((least - x.lower) >> 6, ((most - x.lower) >> 6) + 1):
                shared = window(x, x.lower + 64 * i) & window(other, x.lower + 64 * i - offset)
                self._words[i] |= shared
                is_shared |= shared != 0
            if not is_shared:
                return False
        else:
            memset(self._words, 255, 8 * self._word_count)
        self._least = min(self._least, least)
        self._most = max(self._most, most)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def keep(self, store: Store) -> cython.bint:
        start: int64 = self._x.lower
        store.work += 4 + self._word_count
        if not store.set_bounds(self._x, self._least, self._most):
            return False
        for i in range(self._word_count):
            if not store.keep(self._x, start + 64 * i, self._words[i]):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def restrict(self, store: Store, x: p_var, other: p_var, offset: int64) -> cython.bint:
        """Narrows x to the values of `other + offset`."""
        if not store.set_bounds(x, other.lower + offset, other.upper + offset):
            return False
        if not has_holes(other):
            return True
        self.begin(x)
        return self.mark_shared(other, offset) and self.keep(store)
