"""Seeded random numbers, the same on every machine."""

from typing import Final

import cython

from solver.native.c import float64, int64, multiply_high, uint64

# SplitMix64's constants, as signed integers.
_STEP: Final = -7046029254386353131
_FIRST_MIX: Final = -4658895280553007687
_SECOND_MIX: Final = -7723592293110705685


@cython.cfunc
@cython.exceptval(check=False)
def scramble(word: uint64) -> uint64:
    word = (word ^ (word >> 30)) * cython.cast(uint64, _FIRST_MIX)
    word = (word ^ (word >> 27)) * cython.cast(uint64, _SECOND_MIX)
    return word ^ (word >> 31)


@cython.final
@cython.cclass
class Random:
    _state: uint64

    def __init__(self, seed: int) -> None:
        self._state = scramble(seed % 2**64)

    @cython.ccall
    @cython.exceptval(check=False)
    def word(self) -> uint64:
        self._state += cython.cast(uint64, _STEP)
        return scramble(self._state)

    @cython.ccall
    @cython.exceptval(check=False)
    def below(self, limit: int64) -> int64:
        """An integer in [0, limit)."""
        return multiply_high(self.word(), limit)

    @cython.ccall
    @cython.exceptval(check=False)
    def uniform(self) -> float64:
        """A real in [0, 1)."""
        return cython.cast(int64, self.word() >> 11) / 9007199254740992.0
