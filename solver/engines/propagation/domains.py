"""The variables' domains, the ways to narrow them, and the trail that undoes it.

A narrowing returns False, and changes nothing, where it would leave no value. None of them raises: when memory runs
out they set `is_out_of_memory`, which the store looks at before it reports any result.
"""

from typing import Final

import cython

from solver.engines.propagation.variable import (
    Snapshot,
    Variable,
    after,
    before,
    bucket_of,
    count_between,
    has,
    is_fixed,
    low_bits,
    may_have,
    p_snapshot,
    p_var,
    pp_var,
    window,
)
from solver.model.domain import Domain
from solver.native.c import (
    bit,
    calloc,
    count_bits,
    free,
    int32,
    int64,
    leading_zeros,
    memcpy,
    memset,
    p_int64,
    p_uint64,
    realloc,
    trailing_zeros,
    uint64,
)
from solver.native.memory import Arena, Int64Vector, resized

# Events, as bits.
LOWER: Final = 1
UPPER: Final = 2
BOUNDS: Final = 3
HOLE: Final = 4  # may also come with a change of bounds
ANY: Final = 7
FIXED: Final = 8

WIDEST_DENSE: Final = 65536
_WIDTH_PER_DENSE_CODE: Final = 64
_FIRST_CAPACITY: Final = 256


@cython.cclass
class Domains:
    arena: Arena
    count: int32
    variables: pp_var
    depth: int32
    changes: int64  # how many narrowings there have been
    is_out_of_memory: cython.bint
    snapshots: p_snapshot
    snapshot_count: int64
    _snapshot_capacity: int64
    _cells: p_int64  # pairs of an address and what it held
    _cell_count: int64
    _cell_capacity: int64
    _levels: Int64Vector  # the two counts, as each level began
    _variable_capacity: int64  # a power of 2, and more than their count
    _changed: pp_var  # a ring of that size: the variables whose watchers are still to be told
    _told_count: int64
    _changed_count: int64
    _running: int64  # the address of the propagator
    _listed: list[Domain]  # kept alive for their codes

    def __init__(self) -> None:
        self.arena = Arena()
        self._levels = Int64Vector()
        self._listed = []
        self._snapshot_capacity = self._cell_capacity = _FIRST_CAPACITY
        self.snapshots = cython.cast(p_snapshot, resized(cython.NULL, _FIRST_CAPACITY * cython.sizeof(Snapshot)))
        self._cells = cython.cast(p_int64, resized(cython.NULL, _FIRST_CAPACITY * 16))

    def __dealloc__(self) -> None:
        for number in range(self.count):
            x: p_var = self.variables[number]
            free(x.bits)
            free(x.holes)
            free(x.watchers)
            free(x)
        free(self.variables)
        free(self._changed)
        free(self.snapshots)
        free(self._cells)

    @cython.ccall
    def add_range(self, lower: int64, upper: int64) -> int32:
        """The number of a new variable."""
        if self.count + 1 >= self._variable_capacity:
            self._grow()
        x: p_var = cython.cast(p_var, resized(cython.NULL, cython.sizeof(Variable)))
        memset(x, 0, cython.sizeof(Variable))
        x.lower = x.base = lower
        x.upper = upper
        x.size = upper - lower + 1
        x.is_small = x.size <= 64
        x.is_dense = 64 < x.size <= WIDEST_DENSE
        x.word = low_bits(x.size) if x.is_small else 0
        x.length = (x.size >> 6) + 2
        x.number = self.count
        self.variables[self.count] = x
        self.count += 1
        return x.number

    @cython.cfunc
    def _grow(self) -> cython.void:
        old: int64 = self._variable_capacity
        self.variables = cython.cast(pp_var, resized(self.variables, 8 * max(16, 2 * old)))
        self._changed = cython.cast(pp_var, resized(self._changed, 8 * max(16, 2 * old)))
        memcpy(self._changed + old, self._changed, 8 * old)
        self._variable_capacity = max(16, 2 * old)

    @cython.ccall
    def add_domain(self, domain: Domain) -> int32:
        number: int32 = self.add_range(domain.lower, domain.upper)
        if domain.codes is None:
            return number
        x: p_var = self.variables[number]
        codes: p_int64 = domain.codes.data
        if x.is_small:
            x.word = 0
            for i in range(domain.size):
                x.word |= bit(codes[i] - x.base)
        elif x.is_dense and x.size <= _WIDTH_PER_DENSE_CODE * (domain.size + 4):
            x.bits = cython.cast(p_uint64, resized(cython.NULL, 8 * x.length))
            memset(x.bits, 0, 8 * x.length)
            for i in range(domain.size):
                x.bits[(codes[i] - x.base) >> 6] |= bit((codes[i] - x.base) & 63)
        else:
            self._listed.append(domain)
            x.is_dense = False
            x.codes = codes
            x.length = domain.size
        x.size = domain.size
        return number

    @cython.cfunc
    def gather(self, numbers: list[int]) -> pp_var:
        """These variables, in an array that lives as long as they do."""
        gathered: pp_var = cython.cast(pp_var, self.arena.allocate(len(numbers), 8))
        for i in range(len(numbers)):
            number: int32 = numbers[i]
            gathered[i] = self.variables[number]
        return gathered

    @cython.cfunc
    def pack(self, values: list[int]) -> p_int64:
        packed: p_int64 = self.arena.int64s(len(values))
        for i in range(len(values)):
            packed[i] = values[i]
        return packed

    @cython.ccall
    def push_level(self) -> cython.void:
        """Only at a fixpoint."""
        if self._levels.size == 2 * self.depth:
            self._levels.push(0)
            self._levels.push(0)
        self._levels.data[2 * self.depth] = self.snapshot_count
        self._levels.data[2 * self.depth + 1] = self._cell_count
        self.depth += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def level_start(self) -> int64:
        """The first snapshot of the deepest level: from there on, one for each variable that it changed."""
        return self._levels.data[2 * self.depth - 2]

    @cython.cfunc
    @cython.exceptval(check=False)
    def undo_level(self) -> cython.void:
        self.depth -= 1
        first: int64 = self._levels.data[2 * self.depth]
        for i in range(first, self.snapshot_count):
            snapshot: p_snapshot = self.snapshots + i
            x: p_var = snapshot.variable
            x.lower = snapshot.lower
            x.upper = snapshot.upper
            x.size = snapshot.size
            x.word = snapshot.word
            x.saved_at = snapshot.saved_at
        self.snapshot_count = min(first, self.snapshot_count)
        first = self._levels.data[2 * self.depth + 1]
        for i in range(self._cell_count - 1, first - 1, -1):
            cython.cast(p_int64, self._cells[2 * i])[0] = self._cells[2 * i + 1]
        self._cell_count = min(first, self._cell_count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def write(self, cell: p_int64, value: int64) -> cython.void:
        """Changes a cell until this level is undone."""
        _write(self, cell, value)

    @cython.cfunc
    @cython.exceptval(check=False)
    def set_lower(self, x: p_var, value: int64) -> cython.bint:
        if value <= x.lower:
            return True
        if value > x.upper:
            return False
        if x.is_small:
            _set_word(self, x, x.word >> (value - x.base) << (value - x.base))
            return True
        _remember(self, x)
        value = after(x, value - 1)
        x.size -= count_between(x, x.lower, value - 1)
        x.lower = value
        _announce(self, x, LOWER)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def set_upper(self, x: p_var, value: int64) -> cython.bint:
        if value >= x.upper:
            return True
        if value < x.lower:
            return False
        if x.is_small:
            _set_word(self, x, x.word & (bit(value - x.base + 1) - 1))
            return True
        _remember(self, x)
        value = before(x, value + 1)
        x.size -= count_between(x, value + 1, x.upper)
        x.upper = value
        _announce(self, x, UPPER)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def set_bounds(self, x: p_var, lower: int64, upper: int64) -> cython.bint:
        """Unlike the others, it may raise the lower bound and then fail."""
        return (lower <= x.lower or self.set_lower(x, lower)) and (upper >= x.upper or self.set_upper(x, upper))

    @cython.cfunc
    @cython.exceptval(check=False)
    def assign(self, x: p_var, value: int64) -> cython.bint:
        if not has(x, value):
            return False
        if not is_fixed(x):
            _remember(self, x)
            events: int32 = (LOWER if value > x.lower else 0) | (UPPER if value < x.upper else 0)
            x.lower = x.upper = value
            x.size = 1
            if x.is_small:
                x.word = bit(value - x.base)
            _announce(self, x, events)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def remove(self, x: p_var, value: int64) -> cython.bint:
        if not has(x, value):
            return True
        if is_fixed(x):
            return False
        if x.is_small:
            _set_word(self, x, x.word & ~bit(value - x.base))
        elif value == x.lower:
            self.set_lower(x, value + 1)
        elif value == x.upper:
            self.set_upper(x, value - 1)
        else:
            _remember(self, x)
            if _clear_bit(self, x, value - x.base) if x.is_dense else _push_hole(x, value):
                x.size -= 1
                _announce(self, x, HOLE)
            else:
                self.is_out_of_memory = True
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def remove_from_each(self, variables: pp_var, offsets: p_int64, count: int32, value: int64) -> p_var:
        """Removes `value - offset` from each. Returns one that has no other value, or else NULL."""
        for first in range(0, count, 64):
            hits: uint64 = 0  # found first, since a branch for each variable would often be mispredicted
            for i in range(min(64, count - first)):
                hits |= may_have(variables[first + i], value - offsets[first + i]) << i
            while hits:
                i = first + trailing_zeros(hits)
                hits &= hits - 1
                x: p_var = variables[i]
                word: uint64 = x.word & ~bit((value - offsets[i] - x.base) & 63)
                if x.is_small and 0 != word != x.word:
                    _set_word(self, x, word)
                elif not self.remove(x, value - offsets[i]):
                    return x
        return cython.cast(p_var, cython.NULL)

    @cython.cfunc
    @cython.exceptval(check=False)
    def keep(self, x: p_var, start: int64, kept: uint64) -> cython.bint:
        """Of the 64 values from `start`, removes those without a bit. It may remove some and then fail."""
        lost: uint64 = window(x, start) & ~kept
        if lost and x.is_small:
            lost = lost << (start - x.base) if start >= x.base else lost >> (x.base - start)
            if lost == x.word:
                return False
            _set_word(self, x, x.word & ~lost)
            return True
        while lost:
            if not self.remove(x, start + trailing_zeros(lost)):
                return False
            lost &= lost - 1
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def exclude(self, x: p_var, low: int64, high: int64) -> cython.bint:
        """Removes a range; but from the inside of a domain, only one that is short enough to list."""
        if low > high:
            return True
        if low <= x.lower:
            return self.set_lower(x, high + 1)
        if high >= x.upper:
            return self.set_upper(x, low - 1)
        if x.is_small or x.is_dense or x.codes or high - low < 64:
            value: int64 = after(x, low - 1)
            while value <= high:
                self.remove(x, value)
                value = after(x, value)
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _remember(domains: Domains, x: p_var) -> cython.void:
    """Always writes a snapshot, which is faster than a branch, but keeps only the first of each level."""
    if domains.snapshot_count == domains._snapshot_capacity:
        _grow_snapshots(domains)
    snapshot: p_snapshot = domains.snapshots + domains.snapshot_count
    domains.snapshot_count += x.saved_at != domains.depth
    snapshot.variable = x
    snapshot.lower = x.lower
    snapshot.upper = x.upper
    snapshot.size = x.size
    snapshot.word = x.word
    snapshot.saved_at = x.saved_at
    x.saved_at = domains.depth


@cython.cfunc
@cython.exceptval(check=False)
def _announce(domains: Domains, x: p_var, events: int32) -> cython.void:
    domains.changes += 1
    is_first: int64 = x.events == 0
    domains._changed[domains._changed_count & (domains._variable_capacity - 1)] = x
    domains._changed_count += is_first
    x.changed_by = domains._running * (is_first | (x.changed_by == domains._running))
    x.events |= events | FIXED * (x.size == 1)


@cython.cfunc
@cython.exceptval(check=False)
def _set_word(domains: Domains, x: p_var, word: uint64) -> cython.void:
    """Gives a small variable fewer members, but at least one."""
    _remember(domains, x)
    lost: uint64 = x.word ^ word
    lower: int64 = x.base + trailing_zeros(word)
    upper: int64 = x.base + 63 - leading_zeros(word)
    events: int32 = HOLE | LOWER * (lower > x.lower) | UPPER * (upper < x.upper)
    x.size = count_bits(word) if lost & (lost - 1) else x.size - 1
    x.word = word
    x.lower = lower
    x.upper = upper
    _announce(domains, x, events)


@cython.cfunc
@cython.exceptval(check=False)
def _write(domains: Domains, cell: p_int64, value: int64) -> cython.void:
    if domains.depth:
        if domains._cell_count == domains._cell_capacity:
            _grow_cells(domains)
        domains._cells[2 * domains._cell_count] = cython.cast(int64, cell)
        domains._cells[2 * domains._cell_count + 1] = cell[0]
        domains._cell_count += 1
    cell[0] = value


@cython.cfunc
@cython.exceptval(check=False)
def _clear_bit(domains: Domains, x: p_var, position: int64) -> cython.bint:
    if not x.bits:
        x.bits = cython.cast(p_uint64, calloc(x.length, 8))
        if not x.bits:
            return False
        memset(x.bits, 255, 8 * x.length)
    _write(domains, cython.cast(p_int64, x.bits + (position >> 6)), x.bits[position >> 6] & ~bit(position & 63))
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _push_hole(x: p_var, value: int64) -> cython.bint:
    count: int64 = x.word
    while x.linked_count > count:  # holes that backtracking has dropped
        x.linked_count -= 1
        bucket_of(x, x.holes[x.linked_count])[0] = x.holes[x.hole_capacity + x.linked_count]
    if count == x.hole_capacity:
        holes: p_int64 = cython.cast(p_int64, calloc(3 * max(4, 2 * count), 8))
        if not holes:
            return False
        memcpy(holes, x.holes, 8 * count)
        free(x.holes)
        x.holes = holes
        x.hole_capacity = max(4, 2 * count)
        x.linked_count = 0
    x.holes[count] = value
    x.word = count + 1
    while x.linked_count <= count:
        bucket: p_int64 = bucket_of(x, x.holes[x.linked_count])
        x.holes[x.hole_capacity + x.linked_count] = bucket[0]
        x.linked_count += 1
        bucket[0] = x.linked_count
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _grow_snapshots(domains: Domains) -> cython.void:
    block: cython.p_void = realloc(domains.snapshots, 2 * domains._snapshot_capacity * cython.sizeof(Snapshot))
    if block:
        domains.snapshots = cython.cast(p_snapshot, block)
        domains._snapshot_capacity *= 2
    else:
        domains.is_out_of_memory = True
        domains.snapshot_count -= 1


@cython.cfunc
@cython.exceptval(check=False)
def _grow_cells(domains: Domains) -> cython.void:
    block: cython.p_void = realloc(domains._cells, 32 * domains._cell_capacity)
    if block:
        domains._cells = cython.cast(p_int64, block)
        domains._cell_capacity *= 2
    else:
        domains.is_out_of_memory = True
        domains._cell_count -= 1
