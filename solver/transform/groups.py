"""Many short lists in two flat arrays."""

import cython

from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector


@cython.final
@cython.cclass
class Groups:
    """Group k is `items[first[k]:first[k + 1]]`: the items whose key is k, in the order given.

    Without `items`, an item is its key's position. One with a negative key is in no group.
    """

    first: p_int64
    items: p_int32
    _arena: Arena

    def __init__(self, count: int32, keys: Int32Vector, items: Int32Vector | None = None) -> None:
        self._arena = Arena()
        self.first = self._arena.int64s(count + 2)
        self.items = self._arena.int32s(keys.size)
        i: int64
        for i in range(keys.size):
            if keys.data[i] >= 0:
                self.first[keys.data[i] + 2] += 1
        for i in range(count):
            self.first[i + 2] += self.first[i + 1]
        for i in range(keys.size):
            if keys.data[i] >= 0:
                self.items[self.first[keys.data[i] + 1]] = cython.cast(int32, i) if items is None else items.data[i]
                self.first[keys.data[i] + 1] += 1

    @cython.ccall
    @cython.exceptval(check=False)
    def size(self, group: int32) -> int64:
        return self.first[group + 1] - self.first[group]

    @cython.ccall
    def members(self, group: int32) -> list[int]:
        return [self.items[i] for i in range(self.first[group], self.first[group + 1])]
