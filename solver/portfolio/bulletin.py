"""What the parent of a race tells its children, in shared memory: the best solution, and whether to stop."""

import mmap
import struct
from zlib import crc32

from solver.model.assignment import Assignment, assignment_from_bytes

_HEADER = struct.Struct("<QI")  # the edition, and the checksum of its solution
_CLOSED = _HEADER.size
_CONTENT = 16


class Bulletin:
    """It takes no lock, since a paused child might hold one. A reader that catches it half written tries later."""

    def __init__(self, variable_count: int) -> None:
        self._memory = mmap.mmap(-1, _CONTENT + 8 * variable_count)
        self._posted = self._read = 0

    def post(self, solution: Assignment) -> None:
        content = solution.to_bytes()
        self._posted += 1
        self._memory[_CONTENT:] = content
        _HEADER.pack_into(self._memory, 0, self._posted, crc32(content))

    def news(self) -> Assignment | None:
        """The best solution, unless this process has had it already."""
        edition, checksum = _HEADER.unpack_from(self._memory)
        if edition == self._read or crc32(content := self._memory[_CONTENT:]) != checksum:
            return None
        self._read = edition
        return assignment_from_bytes(content)

    def close(self) -> None:
        self._memory[_CLOSED] = True

    def is_closed(self) -> bool:
        return bool(self._memory[_CLOSED])
