"""Strong path consistency, maintained over the binary constraints."""

from typing import Final

import cython

from solver.engines.propagation.domains import ANY
from solver.engines.propagation.store import LAST, Propagator, Store
from solver.engines.propagation.variable import has
from solver.native.c import bit, int32, int64, memset, p_int32, p_int64, p_uint8, p_uint64, trailing_zeros, uint64
from solver.native.memory import Int64Vector

MOST_VALUES: Final = 64
_WORK_AT_A_TIME: Final = 20_000


@cython.cclass
class PathConsistency(Propagator):
    """PC-2 over every pair of the variables, with a word of bits for each value's partners."""

    _width: int64  # the most values that a variable has
    _values: p_int64  # each variable's, by rank
    _alive: p_uint64  # trailed: each variable's ranks
    _relations: p_uint64  # trailed: [i, j, a] holds the ranks of j that go with rank a of i
    _waiting: p_int32  # a stack of pairs that have changed. After a backtrack it may hold more, which does no harm
    _waiting_count: int32
    _is_waiting: p_uint8

    def __init__(self, store: Store, variables: list[int]) -> None:
        self.enlist(store, variables, LAST)
        self._width = max([store.size(variable) for variable in variables])
        pairs: int64 = self.arity * self.arity
        self._values = store.arena.int64s(self.arity * self._width)
        self._alive = store.arena.uint64s(self.arity)
        self._relations = store.arena.uint64s(pairs * self._width)
        memset(self._relations, 255, 8 * pairs * self._width)
        self._waiting = store.arena.int32s(pairs)
        self._is_waiting = store.arena.uint8s(pairs)
        rank: int32
        for i in range(self.arity):
            for rank, value in enumerate(store.values(variables[i])):
                self._values[i * self._width + rank] = value
                self._alive[i] |= bit(rank)
        self.watch_scope(store, ANY)

    def forbid(self, store: Store, i: int32, j: int32, rows: Int64Vector) -> None:
        """Rules out these pairs of values, for the variables at two positions in the scope."""
        first = {value: rank for rank, value in enumerate(store.values(self.scope[i].number))}
        second = {value: rank for rank, value in enumerate(store.values(self.scope[j].number))}
        for row in range(rows.size // 2):
            self._drop(store, i, j, first[rows.data[2 * row]], bit(second[rows.data[2 * row + 1]]))

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        pause: int64 = store.work + _WORK_AT_A_TIME
        changes: int64 = store.changes
        for i in range(self.arity):
            self._read_domain(store, i)
        while self._waiting_count and store.work < pause and store.changes == changes:
            self._waiting_count -= 1
            pair: int32 = self._waiting[self._waiting_count]
            self._is_waiting[pair] = False
            i, k = pair // self.arity, pair % self.arity
            if not (self._revise_arc(store, i, k) and self._revise_arc(store, k, i)):
                return False
            for j in range(self.arity):
                if j != i and j != k:
                    self._revise_path(store, i, k, j)
                    self._revise_path(store, k, i, j)
        if self._waiting_count:
            store.schedule(self)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _read_domain(self, store: Store, i: int32) -> cython.void:
        alive: uint64 = self._alive[i]
        for rank in range(self._width):
            if not has(self.scope[i], self._values[i * self._width + rank]):
                alive &= ~bit(rank)
        if alive != self._alive[i]:
            store.write(cython.cast(p_int64, self._alive + i), alive)
            for j in range(self.arity):
                if j != i:
                    _await(self, i, j)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _revise_arc(self, store: Store, i: int32, j: int32) -> cython.bint:
        for rank in range(self._width):
            is_lost: cython.bint = self._alive[i] & bit(rank) != 0 and not _relation(self, i, j)[rank] & self._alive[j]
            if is_lost and not store.remove(self.scope[i], self._values[i * self._width + rank]):
                store.blame(self.scope[i])
                store.blame(self.scope[j])
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _revise_path(self, store: Store, i: int32, k: int32, j: int32) -> cython.void:
        """Drops the pairs of i and j that no value of k joins."""
        ranks: uint64 = self._alive[i]
        while ranks:
            rank: int32 = trailing_zeros(ranks)
            ranks &= ranks - 1
            lost: uint64 = _relation(self, i, j)[rank] & self._alive[j]
            middles: uint64 = _relation(self, i, k)[rank] & self._alive[k]
            store.work += 2
            while lost and middles:
                lost &= ~_relation(self, k, j)[trailing_zeros(middles)]
                middles &= middles - 1
            if lost:
                self._drop(store, i, j, rank, lost)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _drop(self, store: Store, i: int32, j: int32, rank: int32, lost: uint64) -> cython.void:
        row: p_uint64 = _relation(self, i, j) + rank
        store.write(cython.cast(p_int64, row), row[0] & ~lost)
        while lost:
            row = _relation(self, j, i) + trailing_zeros(lost)
            store.write(cython.cast(p_int64, row), row[0] & ~bit(rank))
            lost &= lost - 1
        _await(self, i, j)


@cython.cfunc
@cython.exceptval(check=False)
def _relation(network: PathConsistency, i: int32, j: int32) -> p_uint64:
    return network._relations + (i * network.arity + j) * network._width


@cython.cfunc
@cython.exceptval(check=False)
def _await(network: PathConsistency, i: int32, j: int32) -> cython.void:
    pair: int32 = min(i, j) * network.arity + max(i, j)
    if not network._is_waiting[pair]:
        network._is_waiting[pair] = True
        network._waiting[network._waiting_count] = pair
        network._waiting_count += 1
