"""all_different by Hall sets: where k items have only k values between them, no other item may take one."""

from typing import Final

import cython

from solver.engines.propagation.domains import ANY, BOUNDS
from solver.engines.propagation.store import LAST, QUEUED, Redundant, Store
from solver.engines.propagation.variable import is_fixed, p_var, pp_var, window
from solver.native.c import bit, int32, int64, memcpy, memset, p_int32, p_int64, p_uint64, trailing_zeros, uint64
from solver.native.sorting import sort_pairs

MOST_MATCHED: Final = 2048  # items, and values


@cython.cclass
class HallIntervals(Redundant):
    """Bounds consistent, by the algorithm of López-Ortiz, Quimper, Tromp and van Beek."""

    _offsets: p_int64
    _keys: p_int64
    _by_start: p_int64  # the items, in the order of their intervals' starts
    _by_end: p_int64
    _start_ranks: p_int32  # of each item, in `_edges`
    _end_ranks: p_int32
    _edges: p_int64  # the distinct starts and ends, ascending, between two sentinels
    _room: p_int64  # values still free below each edge
    _full: p_int32  # leads from an edge past the stretches that are used up
    _hall: p_int32  # leads from an edge past the Hall interval that it is in

    def __init__(self, store: Store, items: list[tuple[int, int]]) -> None:
        self.enlist(store, [variable for variable, _ in items], LAST)
        self._offsets = store.pack([offset for _, offset in items])
        self._keys = store.arena.int64s(2 * self.arity)
        self._by_start = store.pack(list(range(self.arity)))
        self._by_end = store.pack(list(range(self.arity)))
        self._start_ranks = store.arena.int32s(self.arity)
        self._end_ranks = store.arena.int32s(self.arity)
        self._edges = store.arena.int64s(2 * self.arity + 2)
        self._room = store.arena.int64s(2 * self.arity + 2)
        self._full = store.arena.int32s(2 * self.arity + 2)
        self._hall = store.arena.int32s(2 * self.arity + 2)
        self.watch_scope(store, BOUNDS)

    @cython.cfunc
    @cython.exceptval(check=False)
    def tighten(self, store: Store) -> cython.bint:
        store.work += 16 * self.arity
        last: int32 = self._rank()
        if not self._sweep(store, last, False):
            return False
        for i in range((last + 1) // 2):
            self._edges[i], self._edges[last - i] = self._edges[last - i], self._edges[i]
        for i in range(last + 1):
            self._edges[i] = 1 - self._edges[i]
        return self._sweep(store, last, True)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _rank(self) -> int32:
        """Fills `_edges` from the half-open intervals, and returns the last one's index."""
        starts: p_int64 = self._keys
        ends: p_int64 = self._keys + self.arity
        for i in range(self.arity):
            starts[i] = self.scope[self._by_start[i]].lower + self._offsets[self._by_start[i]]
            ends[i] = self.scope[self._by_end[i]].upper + self._offsets[self._by_end[i]] + 1
        _resort(starts, self._by_start, self.arity)
        _resort(ends, self._by_end, self.arity)
        self._edges[0] = starts[0] - 2
        last: int32 = 0
        started: int32 = 0
        for ended in range(self.arity):
            while started < self.arity and starts[started] < ends[ended]:
                last += starts[started] != self._edges[last]
                self._edges[last] = starts[started]
                self._start_ranks[self._by_start[started]] = last
                started += 1
            last += ends[ended] != self._edges[last]
            self._edges[last] = ends[ended]
            self._end_ranks[self._by_end[ended]] = last
        self._edges[last + 1] = self._edges[last] + 2
        return last + 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _sweep(self, store: Store, last: int32, is_mirrored: cython.bint) -> cython.bint:
        """Gives each item, by ascending end, the least free value; and moves its start past any Hall interval."""
        edges: p_int64 = self._edges
        for i in range(1, last + 1):
            self._full[i] = self._hall[i] = i - 1
            self._room[i] = edges[i] - edges[i - 1]
        for i in range(self.arity):
            item: int64 = self._by_start[self.arity - 1 - i] if is_mirrored else self._by_end[i]
            start: int32 = last - self._end_ranks[item] if is_mirrored else self._start_ranks[item]
            end: int32 = last - self._start_ranks[item] if is_mirrored else self._end_ranks[item]
            free: int32 = _follow(self._full, start + 1)
            stretch: int32 = self._full[free]
            self._room[free] -= 1
            if not self._room[free]:
                self._full[free] = free + 1
                free = _follow(self._full, free + 1)
                self._full[free] = stretch
            _shorten(self._full, start + 1, free, free)
            if self._room[free] < edges[free] - edges[end]:
                return False
            if self._hall[start] > start:
                past: int32 = _follow(self._hall, self._hall[start])
                if is_mirrored and not store.set_upper(self.scope[item], -edges[past] - self._offsets[item]):
                    return False
                if not is_mirrored and not store.set_lower(self.scope[item], edges[past] - self._offsets[item]):
                    return False
                _shorten(self._hall, start, past, past)
            if self._room[free] == edges[free] - edges[end]:
                _shorten(self._hall, self._hall[end], stretch - 1, end)
                self._hall[end] = stretch - 1
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _resort(keys: p_int64, items: p_int64, count: int32) -> cython.void:
    """Insertion suits the few that have moved since the last time."""
    if count > 128:
        sort_pairs(keys, items, count)
        return
    for i in range(1, count):
        key: int64 = keys[i]
        item: int64 = items[i]
        hole: int32 = i
        while hole and keys[hole - 1] > key:
            keys[hole], items[hole] = keys[hole - 1], items[hole - 1]
            hole -= 1
        keys[hole], items[hole] = key, item


@cython.cfunc
@cython.exceptval(check=False)
def _follow(links: p_int32, at: int32) -> int32:
    while links[at] > at:
        at = links[at]
    return at


@cython.cfunc
@cython.exceptval(check=False)
def _shorten(links: p_int32, at: int32, end: int32, target: int32) -> cython.void:
    while at != end:
        following: int32 = links[at]
        links[at] = target
        at = following


@cython.cclass
class Matching(Redundant):
    """Régin's algorithm, on bit sets of values. With AllDifferent, which sees to the fixed items, domain consistent."""

    _offsets: p_int64
    _present: pp_var  # it leaves out the items that may be absent
    _least: int64  # the value of bit 0
    _width: int32  # of a set, in words
    _open: p_int32  # the items that are not fixed
    _rows: p_uint64  # each item's values; then, in the search for components, all that it reaches
    _matched: p_int32  # each item's value, kept from run to run; -1 for none
    _owners: p_int32  # each matched value's item
    _free: p_uint64  # unmatched values; then also those from which one can be reached
    _unseen: p_uint64
    _stacked: p_uint64  # for each depth of the search, the values whose components are unfinished

    def __init__(self, store: Store, items: list[tuple[int, int]], present: list[int]) -> None:
        self.enlist(store, [variable for variable, _ in items], LAST)
        self._offsets = store.pack([offset for _, offset in items])
        self._present = store.gather(present)
        self._least = min([store.bounds(variable)[0] + offset for variable, offset in items])
        most: int64 = max([store.bounds(variable)[1] + offset for variable, offset in items])
        self._width = cython.cast(int32, (most - self._least) // 64 + 1)
        self._open = store.arena.int32s(self.arity)
        self._rows = store.arena.uint64s(self.arity * self._width)
        self._matched = store.arena.int32s(self.arity)
        self._owners = store.arena.int32s(64 * self._width)
        self._free = store.arena.uint64s(self._width)
        self._unseen = store.arena.uint64s(self._width)
        self._stacked = store.arena.uint64s((self.arity + 1) * self._width)
        self.watch_scope(store, ANY)
        for item in range(self.arity):
            store.watch(self._present[item], self, ANY, QUEUED)

    @cython.cfunc
    @cython.exceptval(check=False)
    def tighten(self, store: Store) -> cython.bint:
        store.work += self.arity
        count: int32 = self._load(store)
        if not count:
            return True
        store.work += 12 * count * self._width
        for i in range(count):
            if self._matched[self._open[i]] < 0:
                memset(self._unseen, 255, 8 * self._width)
                if not self._augment(store, self._open[i]):
                    return False
        for word in range(self._width):
            self._unseen[word] = ~self._free[word]
            self._stacked[word] = 0
        for i in range(count):
            value: int32 = self._matched[self._open[i]]
            if self._unseen[value >> 6] & bit(value & 63):
                self._visit(store, value, self._stacked)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _load(self, store: Store) -> int32:
        """Reads the open items, and returns their number; or 0 where they have too many values for a Hall set."""
        count: int32 = 0
        fewest: int64 = self.arity
        for item in range(self.arity):
            if not is_fixed(self.scope[item]) and self._present[item].lower:
                self._open[count] = item
                count += 1
                fewest = min(fewest, self.scope[item].size)
        if fewest >= count:
            return 0
        memset(self._free, 255, 8 * self._width)
        for i in range(count):
            item = self._open[i]
            row: p_uint64 = self._rows + item * self._width
            for word in range(self._width):
                row[word] = window(self.scope[item], self._least + 64 * word - self._offsets[item])
            value: int32 = self._matched[item]
            if value >= 0 and row[value >> 6] & self._free[value >> 6] & bit(value & 63):
                _match(self, item, value)
            else:
                self._matched[item] = -1
        return count

    @cython.cfunc
    @cython.exceptval(check=False)
    def _augment(self, store: Store, item: int32) -> cython.bint:
        row: p_uint64 = self._rows + item * self._width
        store.work += 2 * self._width
        for word in range(self._width):
            if row[word] & self._free[word]:
                _match(self, item, 64 * word + trailing_zeros(row[word] & self._free[word]))
                return True
        for word in range(self._width):
            while row[word] & self._unseen[word]:
                value: int32 = 64 * word + trailing_zeros(row[word] & self._unseen[word])
                self._unseen[word] ^= bit(value & 63)
                if self._augment(store, self._owners[value]):
                    _match(self, item, value)
                    return True
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _visit(self, store: Store, value: int32, earlier: p_uint64) -> cython.void:
        """Finishes the strong components that can be reached from a value, and adds what is left to `earlier`."""
        width: int32 = self._width
        reach: p_uint64 = self._rows + self._owners[value] * width
        stacked: p_uint64 = earlier + width
        for word in range(width):
            stacked[word] = earlier[word]
        stacked[value >> 6] |= bit(value & 63)
        self._unseen[value >> 6] ^= bit(value & 63)
        for word in range(width):
            while reach[word] & self._unseen[word]:
                following: int32 = 64 * word + trailing_zeros(reach[word] & self._unseen[word])
                self._visit(store, following, stacked)
                for other in range(width):
                    reach[other] |= self._rows[self._owners[following] * width + other]
        leads_back: uint64 = 0
        leads_out: uint64 = 0
        for word in range(width):
            leads_back |= reach[word] & earlier[word]
            leads_out |= reach[word] & self._free[word]
        if leads_back:
            memcpy(earlier, stacked, 8 * width)
            return
        for word in range(width):
            stacked[word] ^= earlier[word]
            self._free[word] |= stacked[word] if leads_out else 0
        self._confine(store, stacked, self._free if leads_out else stacked)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _confine(self, store: Store, component: p_uint64, kept: p_uint64) -> cython.void:
        for word in range(self._width):
            members: uint64 = component[word]
            while members:
                item: int32 = self._owners[64 * word + trailing_zeros(members)]
                members &= members - 1
                x: p_var = self.scope[item]
                for other in range(self._width):
                    if self._rows[item * self._width + other] & ~kept[other]:
                        store.keep(x, self._least + 64 * other - self._offsets[item], kept[other])


@cython.cfunc
@cython.exceptval(check=False)
def _match(matching: Matching, item: int32, value: int32) -> cython.void:
    matching._matched[item] = value
    matching._owners[value] = item
    matching._free[value >> 6] &= ~bit(value & 63)
