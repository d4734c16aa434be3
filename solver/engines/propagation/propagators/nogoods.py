"""What restarts remember: sets of decisions that lead nowhere new."""

from typing import Final

import cython

from solver.engines.propagation.domains import BOUNDS, FIXED
from solver.engines.propagation.store import CHEAP, Propagator, Store
from solver.engines.propagation.variable import has, p_var
from solver.native.c import int32, int64, p_int32, p_int64, p_uint8
from solver.native.memory import Int32Vector, Int64Vector

_HEADER: Final = 3
_BUCKETS: Final = 4096


@cython.cclass
class Nogoods(Propagator):
    """The decisions of a nogood do not all hold. Each nogood watches two that do not hold yet.

    A decision confines a variable to one value, or to one side of a value. Watches on the first kind are listed by a
    hash of both, and the others by variable. A watch is the place of a link: `2 * nogood + side`.
    """

    _decisions: Int64Vector  # triples: a variable, and the bounds that it is given
    _nogoods: Int32Vector  # each as the links of its two watches, its length, and its decisions, the watched two first
    _heads: p_int32
    _is_watched: p_uint8

    def __init__(self, store: Store) -> None:
        self.enlist(store, [], CHEAP)
        self._decisions = Int64Vector()
        self._nogoods = Int32Vector([0])  # so that link 0 ends a list
        self._heads = store.arena.int32s(_BUCKETS + store.count)
        self._is_watched = store.arena.uint8s(2 * store.count)

    @cython.cfunc
    def learn(self, store: Store, branch: p_int64, length: int64) -> cython.bint:
        """At the root, from a branch of (variable, low, high, is_refuted). False if nothing is left to search."""
        taken: Int32Vector = Int32Vector()
        for i in range(length):
            step: p_int64 = branch + 4 * i
            taken.push(cython.cast(int32, self._decisions.size))
            for part in range(3):
                self._decisions.push(step[part])
            if step[3]:
                store.budget.spend(taken.size)
                if not self._add(store, taken):
                    return False
                taken.size -= 1
        return True

    @cython.cfunc
    def _add(self, store: Store, decisions: Int32Vector) -> cython.bint:
        nogood: int32 = cython.cast(int32, self._nogoods.size)
        for _ in range(_HEADER):
            self._nogoods.push(0)
        for i in range(decisions.size - 1, -1, -1):
            if not _holds(self, store, decisions.data[i]):
                self._nogoods.push(decisions.data[i])
        record: p_int32 = self._nogoods.data + nogood
        record[2] = cython.cast(int32, self._nogoods.size) - nogood - _HEADER
        if record[2] < 2:
            self._nogoods.size = nogood
            return record[2] == 1 and _refute(self, store, record[_HEADER])
        for i in range(record[2]):
            parts: p_int64 = self._decisions.data + record[_HEADER + i]
            kind: int32 = 2 * cython.cast(int32, parts[0]) + (parts[1] != parts[2])
            if not self._is_watched[kind]:
                self._is_watched[kind] = True
                store.watch(store.variables[kind >> 1], self, BOUNDS if kind & 1 else FIXED, kind)
        _link(self, nogood, 0)
        _link(self, nogood, 1)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        link: p_int32 = _list_of(self, tag >> 1, store.variables[tag >> 1].lower, tag & 1 == 1)
        while link[0]:
            store.work += 2
            nogood: int32 = link[0] >> 1
            side: int32 = link[0] & 1
            record: p_int32 = self._nogoods.data + nogood
            decisions: p_int32 = record + _HEADER
            if not _holds(self, store, decisions[side]) or _is_ruled_out(self, store, decisions[1 - side]):
                link = record + side
                continue
            spare: int32 = 2
            while spare < record[2] and _holds(self, store, decisions[spare]):
                spare += 1
            if spare < record[2]:
                decisions[side], decisions[spare] = decisions[spare], decisions[side]
                link[0] = record[side]
                _link(self, nogood, side)
            elif _refute(self, store, decisions[1 - side]):
                link = record + side
            else:
                store.blame(store.variables[tag >> 1])
                return False
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _list_of(nogoods: Nogoods, variable: int64, value: int64, is_range: cython.bint) -> p_int32:
    return nogoods._heads + (_BUCKETS + variable if is_range else (107 * variable + value) & (_BUCKETS - 1))


@cython.cfunc
@cython.exceptval(check=False)
def _link(nogoods: Nogoods, nogood: int32, side: int32) -> cython.void:
    record: p_int32 = nogoods._nogoods.data + nogood
    parts: p_int64 = nogoods._decisions.data + record[_HEADER + side]
    head: p_int32 = _list_of(nogoods, parts[0], parts[1], parts[1] != parts[2])
    record[side] = head[0]
    head[0] = 2 * nogood + side


@cython.cfunc
@cython.exceptval(check=False)
def _holds(nogoods: Nogoods, store: Store, decision: int32) -> cython.bint:
    parts: p_int64 = nogoods._decisions.data + decision
    x: p_var = store.variables[parts[0]]
    return parts[1] <= x.lower and x.upper <= parts[2]


@cython.cfunc
@cython.exceptval(check=False)
def _is_ruled_out(nogoods: Nogoods, store: Store, decision: int32) -> cython.bint:
    parts: p_int64 = nogoods._decisions.data + decision
    x: p_var = store.variables[parts[0]]
    return not has(x, parts[1]) if parts[1] == parts[2] else x.upper < parts[1] or x.lower > parts[2]


@cython.cfunc
@cython.exceptval(check=False)
def _refute(nogoods: Nogoods, store: Store, decision: int32) -> cython.bint:
    parts: p_int64 = nogoods._decisions.data + decision
    return store.exclude(store.variables[parts[0]], parts[1], parts[2])
