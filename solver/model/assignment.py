"""A value for each variable."""

from hashlib import blake2b
from typing import Any

import cython

from solver.model.domain import Domain
from solver.native.c import float64, int32, int64, memcpy, p_float64, p_int64, p_uint8
from solver.native.memory import Arena


@cython.final
@cython.cclass
class Assignment:
    """`values[v]` is a discrete variable's code, and `reals[v]` a real one's value: two views of the same memory."""

    size: int32
    values: p_int64
    reals: p_float64
    _arena: Arena

    def __init__(self, size: int32) -> None:
        self.size = size
        self._arena = Arena()
        self.values = self._arena.int64s(size)
        self.reals = cython.cast(p_float64, self.values)

    @cython.ccall
    def copy(self) -> "Assignment":
        twin: Assignment = Assignment(self.size)
        memcpy(twin.values, self.values, 8 * cython.cast(int64, self.size))
        return twin

    def get(self, variable: int32) -> int:
        return self.values[variable]

    def set(self, variable: int32, code: int64) -> None:
        self.values[variable] = code

    def get_real(self, variable: int32) -> float:
        return self.reals[variable]

    def set_real(self, variable: int32, value: float64) -> None:
        self.reals[variable] = value

    def to_bytes(self) -> bytes:
        return bytes(cython.cast(p_uint8, self.values)[: 8 * cython.cast(int64, self.size)])  # type: ignore[index]

    def fingerprint(self) -> bytes:
        content = self.to_bytes()
        return content if len(content) <= 256 else blake2b(content, digest_size=16).digest()


def assignment_from_bytes(content: bytes) -> Assignment:
    assignment: Assignment = Assignment(len(content) // 8)
    memcpy(assignment.values, cython.cast(p_uint8, content), len(content))
    return assignment


def assignment_of(values: dict[int, Any], domains: list[Domain]) -> Assignment:
    """From codes and reals by variable. One that is left out takes some value of its domain."""
    assignment: Assignment = Assignment(len(domains))
    variable: int32
    for variable in range(assignment.size):
        domain: Domain = domains[variable]
        if domain.is_real:
            assignment.reals[variable] = values.get(variable, min(max(0.0, domain.real_lower), domain.real_upper))
        else:
            assignment.values[variable] = values.get(variable, domain.lower)
    return assignment
