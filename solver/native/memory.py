"""C arrays whose life Python manages. Indexing them is unchecked."""

from collections.abc import Iterable

import cython

from solver.native.c import calloc, free, int32, int64, p_float64, p_int32, p_int64, p_uint8, p_uint64, realloc


@cython.cfunc
def resized(block: cython.p_void, size: int64) -> cython.p_void:
    """The block at a new size in bytes. On failure the old one is still the caller's to free."""
    moved: cython.p_void = realloc(block, max(size, 1))
    if moved == cython.NULL:
        raise MemoryError
    return moved


@cython.final
@cython.cclass
class Int32Vector:
    """A growing array. `data` moves when it grows; set `size` to shrink it."""

    data: p_int32
    size: int64
    _capacity: int64

    def __init__(self, values: Iterable[int] = ()) -> None:
        for value in values:
            self.push(value)

    def __dealloc__(self) -> None:
        free(self.data)

    @cython.ccall
    def push(self, value: int32) -> cython.void:
        if self.size == self._capacity:
            self.reserve(self.size + self.size // 2 + 8)
        self.data[self.size] = value
        self.size += 1

    @cython.cfunc
    def reserve(self, capacity: int64) -> cython.void:
        if capacity > self._capacity:
            self.data = cython.cast(p_int32, resized(self.data, 4 * capacity))
            self._capacity = capacity

    def to_list(self) -> list[int]:
        return [self.data[i] for i in range(self.size)]


@cython.final
@cython.cclass
class Int64Vector:
    """As Int32Vector."""

    data: p_int64
    size: int64
    _capacity: int64

    def __init__(self, values: Iterable[int] = ()) -> None:
        for value in values:
            self.push(value)

    def __dealloc__(self) -> None:
        free(self.data)

    @cython.ccall
    def push(self, value: int64) -> cython.void:
        if self.size == self._capacity:
            self.reserve(self.size + self.size // 2 + 8)
        self.data[self.size] = value
        self.size += 1

    @cython.cfunc
    def reserve(self, capacity: int64) -> cython.void:
        if capacity > self._capacity:
            self.data = cython.cast(p_int64, resized(self.data, 8 * capacity))
            self._capacity = capacity

    def to_list(self) -> list[int]:
        return [self.data[i] for i in range(self.size)]


@cython.final
@cython.cclass
class Arena:
    """Hands out zeroed arrays that live as long as it does: whoever keeps an array keeps the arena too."""

    _blocks: p_int64
    _count: int64
    _capacity: int64

    def __dealloc__(self) -> None:
        for i in range(self._count):
            free(cython.cast(cython.p_void, self._blocks[i]))
        free(self._blocks)

    @cython.cfunc
    def allocate(self, count: int64, item_size: int64) -> cython.p_void:
        if self._count == self._capacity:
            self._blocks = cython.cast(p_int64, resized(self._blocks, 8 * (2 * self._capacity + 4)))
            self._capacity = 2 * self._capacity + 4
        block: cython.p_void = calloc(max(count, 1), item_size)
        if block == cython.NULL:
            raise MemoryError
        self._blocks[self._count] = cython.cast(int64, block)
        self._count += 1
        return block

    @cython.cfunc
    def uint8s(self, count: int64) -> p_uint8:
        return cython.cast(p_uint8, self.allocate(count, 1))

    @cython.cfunc
    def int32s(self, count: int64) -> p_int32:
        return cython.cast(p_int32, self.allocate(count, 4))

    @cython.cfunc
    def int64s(self, count: int64) -> p_int64:
        return cython.cast(p_int64, self.allocate(count, 8))

    @cython.cfunc
    def uint64s(self, count: int64) -> p_uint64:
        return cython.cast(p_uint64, self.allocate(count, 8))

    @cython.cfunc
    def float64s(self, count: int64) -> p_float64:
        return cython.cast(p_float64, self.allocate(count, 8))
