# A variable's current domain, and inline ways to read it. domains.py changes it; variable.pyi describes it to mypy.
from solver.native.c cimport bit, count_bits, int32, int64, leading_zeros, p_int64, p_uint64, trailing_zeros, uint8, uint64

ctypedef struct Watcher:
    void* propagator
    int32 tag
    int32 events

# The bounds are always members. What lies between them is held in one of three ways:
#   small   at most 64 wide: `word` has a bit for each member, counted from `base`
#   dense   `bits` has a bit for each value from `base`; it is made at the first hole, and is stale outside the bounds
#   sparse  the `codes` (or every integer), less the first `word` entries of a hashed stack of holes
ctypedef struct Variable:
    int64 lower
    int64 upper
    int64 size
    uint64 word
    int64 base
    int32 saved_at  # the depth at which the first four fields were last put on the trail
    uint8 is_small
    uint8 is_dense
    uint8 events  # what has happened since its watchers were last told
    uint8 is_touched
    int64 changed_by  # the address of the propagator behind all those events, or 0 if several were
    Watcher* watchers  # those that wait for it to be fixed come last
    int32 eager_count
    int32 watcher_count
    int32 number
    uint8 is_unassigned  # for the textbook search, which assigns even a variable that has one value left
    p_uint64 bits
    int64 length  # of `bits`, in words; or of `codes`
    p_int64 codes
    p_int64 holes  # three arrays of `hole_capacity`: values, links, and bucket heads. A link is an index plus 1
    int64 hole_capacity
    int64 linked_count

ctypedef struct Snapshot:
    Variable* variable
    int64 lower
    int64 upper
    int64 size
    uint64 word
    int32 saved_at

ctypedef Variable* p_var
ctypedef Variable** pp_var
ctypedef Watcher* p_watcher
ctypedef Snapshot* p_snapshot

cdef inline bint is_fixed(p_var x) noexcept:
    return x.lower == x.upper

cdef inline bint has_holes(p_var x) noexcept:
    return x.size <= x.upper - x.lower

cdef inline uint64 low_bits(int64 count) noexcept:
    return ~<uint64>0 if count >= 64 else 0 if count <= 0 else bit(count) - 1

cdef inline int64 rank_of(p_var x, int64 value) noexcept:
    """How many of a sparse variable's codes lie below the value."""
    cdef int64 low = 0, high = x.length, middle
    if x.codes == NULL:
        return value - x.base
    while low < high:
        middle = (low + high) >> 1
        if x.codes[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline int64 code_at(p_var x, int64 rank) noexcept:
    return x.base + rank if x.codes == NULL else x.codes[rank]

cdef inline p_int64 bucket_of(p_var x, int64 value) noexcept:
    return x.holes + 2 * x.hole_capacity + ((<uint64>value * 11400714819323198485ULL >> 32) & (x.hole_capacity - 1))

cdef inline bint is_hole(p_var x, int64 value) noexcept:
    cdef int64 link = bucket_of(x, value)[0] if x.word else 0
    while link and (link > <int64>x.word or x.holes[link - 1] != value):
        link = x.holes[x.hole_capacity + link - 1]
    return link != 0

cdef inline bint has(p_var x, int64 value) noexcept:
    if value < x.lower or value > x.upper:
        return False
    if x.is_small:
        return x.word >> (value - x.base) & 1
    if not has_holes(x):
        return True
    if x.is_dense:
        return x.bits[(value - x.base) >> 6] >> ((value - x.base) & 63) & 1
    return code_at(x, rank_of(x, value)) == value and not is_hole(x, value)

cdef inline uint64 may_have(p_var x, int64 value) noexcept:
    """1 or 0, without a branch on the value: exact for a small variable, and by its bounds for another."""
    cdef uint64 position = value - x.base
    if x.is_small:
        return (position < 64) & x.word >> (position & 63)
    return <uint64>(value - x.lower) <= <uint64>(x.upper - x.lower)

cdef inline int64 after(p_var x, int64 value) noexcept:
    """The least member above the value, or else something above the upper bound."""
    cdef int64 position
    cdef uint64 word
    if value < x.lower:
        return x.lower
    if value >= x.upper or not has_holes(x):
        return value + 1
    position = value + 1 - x.base
    if x.is_small:
        return value + 1 + trailing_zeros(x.word >> position)
    if x.is_dense:
        word = x.bits[position >> 6] & ~low_bits(position & 63)
        position >>= 6
        while not word:
            position += 1
            word = x.bits[position]
        return x.base + 64 * position + trailing_zeros(word)
    position = rank_of(x, value + 1)
    while is_hole(x, code_at(x, position)):
        position += 1
    return code_at(x, position)

cdef inline int64 before(p_var x, int64 value) noexcept:
    """The greatest member below the value, which must lie above the lower bound and at most 1 past the upper."""
    cdef int64 position = value - 1 - x.base
    cdef uint64 word
    if not has_holes(x):
        return value - 1
    if x.is_small:
        return value - 1 - leading_zeros(x.word << (63 - position))
    if x.is_dense:
        word = x.bits[position >> 6] & low_bits((position & 63) + 1)
        position >>= 6
        while not word:
            position -= 1
            word = x.bits[position]
        return x.base + 64 * position + 63 - leading_zeros(word)
    position = rank_of(x, value) - 1
    while is_hole(x, code_at(x, position)):
        position -= 1
    return code_at(x, position)

cdef inline uint64 window(p_var x, int64 start) noexcept:
    """A bit for each member among the 64 values from `start`."""
    cdef int64 position = start - x.base, value
    cdef uint64 word = 0
    if start > x.upper or start + 63 < x.lower:
        return 0
    if x.is_small:
        return x.word >> position if position >= 0 else x.word << -position
    if not has_holes(x):
        word = ~word
    elif not x.is_dense:
        value = after(x, start - 1)
        while value <= x.upper and value < start + 64:
            word |= bit(value - start)
            value = after(x, value)
    elif position < 0:
        word = x.bits[0] << -position
    else:  # `bits` has a spare word at its end
        word = x.bits[position >> 6] >> (position & 63) | x.bits[(position >> 6) + 1] << 1 << (63 - (position & 63))
    return word & low_bits(x.upper - start + 1) & ~low_bits(x.lower - start)

cdef inline int64 count_between(p_var x, int64 low, int64 high) noexcept:
    """The members from `low` to `high`, both within the bounds."""
    cdef int64 count = 0, i
    if not has_holes(x):
        return high - low + 1
    if x.is_small or x.is_dense:
        while low <= high:
            count += count_bits(window(x, low) & low_bits(high - low + 1))
            low += 64
        return count
    if low == high:
        return has(x, low)
    for i in range(<int64>x.word):
        count += low <= x.holes[i] <= high
    return rank_of(x, high + 1) - rank_of(x, low) - count
