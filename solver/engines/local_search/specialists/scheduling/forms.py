"""Sums of links, such as a time lag that depends on a mode, and which way a variable moves an invariant."""

from collections.abc import Container
from typing import Final

import cython

from solver.engines.local_search.invariants.dependencies import cone
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import Kind
from solver.engines.local_search.invariants.records import AFFINE, HASHED_SLOT, SLOT, Link, carried, p_Link
from solver.native.c import int32, int64, p_int64
from solver.native.memory import Arena

Term = tuple[int, int, int, int]  # a link's source, kind, scale and shift

_DEEPEST: Final = 4
_MOST_ALTERNATIVES: Final = 8192
_RISES: Final = 1
_FALLS: Final = 2
_MONOTONE = {Kind.SUM, Kind.CLAMP, Kind.MIN, Kind.MAX, Kind.PRODUCT, Kind.DIVIDE, Kind.ELEMENT, Kind.SETUP_TIME}
_MONOTONE |= {Kind.PAUSE}  # it may fall, but never by more than the start rises, so the end does not


@cython.final
@cython.cclass
class Form:
    """The sum of some terms."""

    _links: p_Link
    _count: int32
    _tables: p_int64

    def __init__(self, terms: list[Term], invariants: InvariantGraph, arena: Arena) -> None:
        self._count, self._tables = len(terms), invariants.tables.data
        self._links = cython.cast(p_Link, arena.allocate(self._count, cython.sizeof(Link)))
        for i, (source, kind, scale, shift) in enumerate(terms):
            self._links[i] = Link(source, 0, kind, scale, shift)

    @cython.cfunc
    @cython.exceptval(check=False)
    def value(self, values: p_int64) -> int64:
        total: int64 = 0
        for i in range(self._count):
            total += carried(self._links + i, values[self._links[i].source], self._tables)
        return total


@cython.final
@cython.cclass
class TermReader:
    """Opens sums inside sums, and the variables that an equation defines, such as `end == start + duration`."""

    _invariants: InvariantGraph
    _defined: set[int]

    def __init__(self, invariants: InvariantGraph) -> None:
        self._invariants, self._defined = invariants, set(invariants.derived_from.to_list())

    def of_total(self, index: int32, factor: int64, depth: int32 = _DEEPEST) -> list[Term]:
        terms = [(self._invariants.zero, AFFINE, 0, factor * self._invariants.at[index].constant)]
        for position in range(self._invariants.at[index].input_count):
            terms += self.of_input(index, position, factor, depth)
        return terms

    def of_input(self, index: int32, position: int32, factor: int64, depth: int32 = _DEEPEST) -> list[Term]:
        link: p_Link = self._invariants.input(index, position)
        if link.kind not in (AFFINE, SLOT, HASHED_SLOT):  # those two carry an affine function too
            return [(link.source, link.kind, factor * link.scale, link.shift)]
        is_inner: cython.bint = link.source >= self._invariants.variable_count
        if depth and is_inner and (self._invariants.at[link.source].kind == Kind.SUM or link.source in self._defined):
            inner = self.of_total(link.source, factor * link.scale, depth - 1)
            return [(self._invariants.zero, AFFINE, 0, factor * link.shift), *inner]
        return [(link.source, AFFINE, factor * link.scale, factor * link.shift)]

    def alternatives(self, terms: list[Term]) -> list[list[Term]]:
        """Sums of which the greatest equals these terms: `max(a, b) + c` gives `a + c` and `b + c`."""
        found: list[list[Term]] = []
        pending = [terms]
        while pending and len(found) + len(pending) <= _MOST_ALTERNATIVES:
            each = pending.pop()
            extreme = next(filter(self._is_maximum, each), None)
            if extreme is None:
                found.append(each)
                continue
            each = [*each, (self._invariants.zero, AFFINE, 0, extreme[3])]
            each.remove(extreme)
            for position in range(self._invariants.at[cython.cast(int32, extreme[0])].input_count):
                pending.append(each + self.of_input(extreme[0], position, extreme[2]))
        return [terms] if pending else found

    def least(self, terms: list[Term]) -> int:
        """The least of their sum, if each term is least at one of its source's bounds."""
        total: int = 0
        for source, kind, scale, shift in terms:
            link: Link = Link(source, 0, kind, scale, shift)
            at_low = carried(cython.address(link), self._invariants.low(source), self._invariants.tables.data)
            at_high = carried(cython.address(link), self._invariants.high(source), self._invariants.tables.data)
            total += min(at_low, at_high)
        return total

    def _is_maximum(self, term: Term) -> bool:
        source, kind, scale, _ = term
        is_inner = kind == AFFINE and source >= self._invariants.variable_count
        return is_inner and self._invariants.kind_of(source) == (Kind.MAX if scale > 0 else Kind.MIN)


def helped_by_delay(invariants: InvariantGraph, roots: list[int], times: Container[int]) -> set[int]:
    """The times whose rise may lower one of the roots. A cost without any is *regular*: sooner is never worse."""
    variables, inner = cone(invariants, roots) or ([], [])
    effects = dict.fromkeys(roots, _RISES)  # on a root, of a rise in each
    index: int32
    for index in reversed(inner):
        for position in range(invariants.at[index].input_count):
            link: p_Link = invariants.input(index, position)
            effect: int32 = effects[index]
            if link.kind != AFFINE or invariants.at[index].kind not in _MONOTONE:
                effect = _RISES | _FALLS
            elif link.scale < 0 and effect != _RISES | _FALLS:
                effect ^= _RISES | _FALLS
            effects[link.source] = effects.get(link.source, 0) | effect
    return {variable for variable in variables if variable in times and effects[variable] & _FALLS}
