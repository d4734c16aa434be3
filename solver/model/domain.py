"""The values that a variable may take."""

from collections.abc import Iterable
from typing import Any

import cython

from solver.native.c import float64, int64
from solver.native.memory import Int64Vector


@cython.final
@cython.cclass
class Domain:
    """A set of integer codes, never empty, or an interval of reals. Immutable, and shared between variables.

    Codes of numbers keep the numbers' order and spacing. Strings and records have one code throughout a model,
    numbered as they are first seen. Codes may lie far apart, and a range may be 2^54 wide.
    """

    lower: int64
    upper: int64
    size: int64
    codes: Int64Vector | None  # ascending; None when every code from `lower` to `upper` is there
    labels: dict[int, Any] | None  # the JSON value of each code; None when a code is its own value
    is_real: cython.bint
    real_lower: float64
    real_upper: float64

    @cython.ccall
    @cython.exceptval(check=False)
    def value_at(self, index: int64) -> int64:
        return self.lower + index if self.codes is None else self.codes.data[index]

    @cython.ccall
    @cython.exceptval(check=False)
    def index_of(self, code: int64) -> int64:
        """The code's rank, or -1 if it is not in the domain."""
        if code < self.lower or code > self.upper:
            return -1
        if self.codes is None:
            return code - self.lower
        low: int64 = 0
        high: int64 = self.size - 1
        while low < high:
            middle: int64 = (low + high) >> 1
            if self.codes.data[middle] < code:
                low = middle + 1
            else:
                high = middle
        return low if self.codes.data[low] == code else -1

    @cython.ccall
    @cython.exceptval(check=False)
    def contains(self, code: int64) -> cython.bint:
        return self.index_of(code) >= 0

    @cython.ccall
    def decode(self, code: int64) -> Any:
        return code if self.labels is None else self.labels[code]

    def values(self) -> Iterable[int]:
        return range(self.lower, self.upper + 1) if self.codes is None else self.codes.to_list()


def range_domain(lower: int64, upper: int64, labels: dict[int, Any] | None = None) -> Domain:
    domain: Domain = Domain()
    domain.lower, domain.upper, domain.size = lower, upper, upper - lower + 1
    domain.labels = labels
    return domain


def listed_domain(codes: Iterable[int], labels: dict[int, Any] | None = None) -> Domain:
    ascending = sorted(set(codes))
    domain: Domain = range_domain(ascending[0], ascending[-1], labels)
    if len(ascending) < domain.size:
        domain.codes = Int64Vector(ascending)
        domain.size = len(ascending)
    return domain


def real_domain(lower: float64, upper: float64) -> Domain:
    """A missing bound is infinite."""
    domain: Domain = range_domain(0, 0)
    domain.is_real = True
    domain.real_lower, domain.real_upper = lower, upper
    return domain
