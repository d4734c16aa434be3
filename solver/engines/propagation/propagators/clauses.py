"""Disjunctions of Booleans, with two watched literals."""

import cython

from solver.engines.propagation.domains import FIXED
from solver.engines.propagation.store import CHEAP, Propagator, Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var
from solver.native.c import int32, int64, p_int32


@cython.cclass
class Clauses(Propagator):
    """Any number of clauses, each domain consistent. The literal `2 * variable + value` says that it has that value."""

    _literals: p_int32  # each clause as its length, then its literals by position in the scope, the watched two first
    _watches: p_int32  # for each literal, room for every clause that it is in
    _first_watch: p_int32
    _watch_count: p_int32
    _end: int32  # of the last clause
    _witness: int32  # the clause that was last found unsatisfied

    def __init__(self, store: Store, clauses: list[list[int]]) -> None:
        """A clause has at least two literals, over distinct variables."""
        positions: dict[int, int] = {}
        total: int64 = sum(map(len, clauses))
        self._literals = store.arena.int32s(total + len(clauses))
        self._watches = store.arena.int32s(total)
        end: int32 = 0
        for clause in clauses:
            self._literals[end] = len(clause)
            for literal in clause:
                end += 1
                self._literals[end] = 2 * positions.setdefault(literal >> 1, len(positions)) + (literal & 1)
            end += 1
            store.budget.spend(len(clause))
        self.enlist(store, list(positions), CHEAP)
        self._end = end
        self._lay_out_watches(store, end)
        for i in range(self.arity):
            store.watch(self.scope[i], self, FIXED, i)

    @cython.cfunc
    def _lay_out_watches(self, store: Store, end: int32) -> cython.void:
        self._first_watch = store.arena.int32s(2 * self.arity + 1)
        self._watch_count = store.arena.int32s(2 * self.arity)
        clause: int32 = 0
        while clause < end:
            for i in range(self._literals[clause]):
                self._first_watch[self._literals[clause + 1 + i] + 1] += 1
            clause += self._literals[clause] + 1
        for literal in range(2 * self.arity):
            self._first_watch[literal + 1] += self._first_watch[literal]
        clause = 0
        while clause < end:
            _add_watch(self, self._literals[clause + 1], clause)
            _add_watch(self, self._literals[clause + 2], clause)
            clause += self._literals[clause] + 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_entailed(self, store: Store) -> cython.bint:
        first: int32 = self._witness
        while True:
            literals: p_int32 = self._literals + self._witness + 1
            length: int32 = self._literals[self._witness]
            i: int32 = 0
            while i < length and not _is_false(self.scope, literals[i] ^ 1):
                i += 1
            if i == length:
                return False
            self._witness = self._witness + length + 1 if self._witness + length + 1 < self._end else 0
            if self._witness == first:
                return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        for i in range(self.arity):
            if is_fixed(self.scope[i]) and not self.react(store, i):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: Store, tag: int32) -> cython.bint:
        scope: pp_var = self.scope
        falsified: int32 = 2 * tag + 1 - cython.cast(int32, scope[tag].lower)
        watches: p_int32 = self._watches + self._first_watch[falsified]
        store.work += 2 * self._watch_count[falsified]
        for w in range(self._watch_count[falsified] - 1, -1, -1):
            length: int32 = self._literals[watches[w]]
            literals: p_int32 = self._literals + watches[w] + 1
            other: int32 = literals[0] ^ literals[1] ^ falsified
            if _is_false(scope, other ^ 1):
                continue
            spare: int32 = 2
            while spare < length and _is_false(scope, literals[spare]):
                spare += 1
            if spare < length:
                literals[0], literals[1], literals[spare] = other, literals[spare], falsified
                _add_watch(self, literals[1], watches[w])
                self._watch_count[falsified] -= 1
                watches[w] = watches[self._watch_count[falsified]]
            elif not store.assign(scope[other >> 1], other & 1):
                for i in range(length):
                    store.blame(scope[literals[i] >> 1])
                return False
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _is_false(scope: pp_var, literal: int32) -> cython.bint:
    x: p_var = scope[literal >> 1]
    return x.lower + x.upper == 2 - 2 * (literal & 1)


@cython.cfunc
@cython.exceptval(check=False)
def _add_watch(clauses: Clauses, literal: int32, clause: int32) -> cython.void:
    clauses._watches[clauses._first_watch[literal] + clauses._watch_count[literal]] = clause
    clauses._watch_count[literal] += 1
