"""The model's hard constraints and costs as terms, and those on a sum of options as linear constraints."""

from itertools import pairwise
from math import gcd
from typing import Final

import cython

from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, Kind
from solver.engines.local_search.invariants.records import AFFINE, MATCH, carried, p_Invariant, p_Link
from solver.engines.local_search.specialists.rostering.matrix import CONSTANT, MIXED, OUTSIDE, Matrix
from solver.native.c import INFINITY, fabs, float64, int32, int64, p_int64
from solver.native.memory import Int32Vector, Int64Vector

DEEPEST: Final = 32  # sums within sums that are opened
_LONGEST_CHAIN: Final = 4  # invariants above a term's base
_MOST_SCANNED: Final = 4096  # totals at which a term's shape is checked one by one
_BREAKPOINTS = (0, 1, 2, 4, 8)  # of a convex cost's pieces, in steps from its least


@cython.final
@cython.cclass
class Term:
    """A hard constraint, or some costs of one level, as a function of one invariant: its base."""

    base: int32
    is_hard: cython.bint
    weight: float64  # of a unit of cost or violation
    unit: float64  # its first weight; if it is hard, that at which a typical step counts as 1
    _invariants: InvariantGraph
    _constraint: int32
    _links: Int64Vector  # the number of each link that carries a cost, then its factor

    def __init__(self, invariants: InvariantGraph, base: int32, weight: float64, constraint: int32 = NO_INDEX) -> None:
        self._invariants, self.base, self.weight, self._constraint = invariants, base, weight, constraint
        self.is_hard, self.unit, self._links = constraint != NO_INDEX, weight, Int64Vector()

    @cython.cfunc
    def add_cost(self, link: int32, factor: int64) -> cython.void:
        self._links.push(link)
        self._links.push(factor)

    @cython.cfunc
    def amount(self, value: int64) -> int64:
        """The violation or the cost, when the base has this value."""
        amount: int64 = self._value_of(self._constraint, value) if self.is_hard else 0
        for i in range(0, self._links.size, 2):
            amount += self._links.data[i + 1] * self._carried(self._invariants.links + self._links.data[i], value)
        return amount

    @cython.cfunc
    def cost(self, value: int64) -> float64:
        amount: int64 = self.amount(value)
        return INFINITY if self.is_hard and amount else self.weight * amount

    @cython.cfunc
    def _carried(self, link: p_Link, value: int64) -> int64:
        return carried(link, self._value_of(link.source, value), self._invariants.tables.data)

    @cython.cfunc
    def _value_of(self, index: int32, value: int64) -> int64:
        if index == self.base:
            return value
        if self._invariants.at[index].kind == Kind.PRODUCT:
            factor: int64 = self._carried(self._invariants.input(index, 0), value)
            return factor * self._carried(self._invariants.input(index, 1), value)
        total: int64 = self._invariants.at[index].constant
        for i in range(self._invariants.at[index].input_count):
            total += self._carried(self._invariants.input(index, i), value)
        return output(self._invariants.at + index, total)


@cython.cfunc
@cython.exceptval(check=False)
def link_number(invariants: InvariantGraph, index: int32, position: int32) -> int32:
    """Of that input, in `invariants.links`."""
    return invariants.inputs[invariants.at[index].first_input + position]


@cython.cfunc
def base_of(invariants: InvariantGraph, index: int32) -> int32:
    """The first invariant, from this one down, that is not a function of just one other."""
    for _ in range(_LONGEST_CHAIN):
        if index < invariants.variable_count or invariants.at[index].input_count == 0:
            break
        if not is_additive(invariants.at + index) and invariants.at[index].kind != Kind.PRODUCT:
            break
        for i in range(1, invariants.at[index].input_count):
            if invariants.input(index, i).source != invariants.input(index, 0).source:
                return index
        index = invariants.input(index, 0).source
    return index


@cython.cfunc
@cython.exceptval(check=False)
def is_additive(invariant: p_Invariant) -> cython.bint:
    """Whether its value is a function of its total."""
    return invariant.kind in (Kind.SUM, Kind.CLAMP, Kind.IS_ZERO, Kind.ABS)


@cython.cfunc
@cython.exceptval(check=False)
def output(invariant: p_Invariant, total: int64) -> int64:
    if invariant.kind in (Kind.SUM, Kind.CLAMP):
        return min(max(total, invariant.low), invariant.high)
    return total == 0 if invariant.kind == Kind.IS_ZERO else min(abs(total), invariant.high)


@cython.final
@cython.cclass
class Limit:
    """Each unit by which `sign * (total - bound)` is above 0 costs `weight`, which is infinite if that is forbidden."""

    total: "Sum"
    sign: int64
    bound: int64
    weight: float64

    def __init__(self, total: "Sum", sign: int64, bound: int64, weight: float64) -> None:
        self.total, self.sign, self.bound, self.weight = total, sign, bound, weight


@cython.final
@cython.cclass
class Sum:
    """The total of a term's base, as a constant plus the amounts of the options that are taken."""

    invariant: int32
    constant: int64  # without what variables outside the roster add
    options: Int32Vector  # those with an amount
    amounts: Int64Vector
    net: int64  # the sum of the amounts
    largest: int64  # of the amounts' sizes
    smallest: int64
    least: int64  # of the total
    most: int64
    is_exact: cython.bint  # whether the limits cost just what the term does, but for a constant
    is_scanned: cython.bint  # whether that was checked at every total
    reads_outside: cython.bint  # variables outside the roster add to it too
    _spacing: int64  # the totals differ by multiples of this
    _term: Term
    _matrix: Matrix

    def __init__(self, term: Term, matrix: Matrix) -> None:
        self.invariant, self._term, self._matrix = term.base, term, matrix
        self.options, self.amounts = Int32Vector(), Int64Vector()

    @cython.cfunc
    def read(self, values: p_int64) -> cython.bint:
        """Returns False if the total is no such sum. `values` gives those of the constants and targets."""
        if not is_additive(self._matrix.invariants.at + self.invariant):
            return False
        variables: set[int] = set()
        is_sum: cython.bint = self._add(self.invariant, 1, values, variables, 0)
        for variable in sorted(variables):
            self._take_amounts(variable)
        self.least, self.most = self.least + self.constant, self.most + self.constant
        return is_sum and self.largest > 0

    @cython.cfunc
    def _take_amounts(self, variable: int32) -> cython.void:
        """Out of the matrix's scratch."""
        scratch: p_int64 = self._matrix.scratch
        first: int32 = self._matrix.first_option[variable]
        least: int64 = scratch[first]
        most: int64 = scratch[first]
        for option in range(first, first + self._matrix.invariants.domains.size(variable)):
            amount: int64 = scratch[option]
            least, most, scratch[option] = min(least, amount), max(most, amount), 0
            if amount:
                self.options.push(cython.cast(int32, option))
                self.amounts.push(amount)
                self.net += amount
                if abs(amount) != self.largest:
                    self._spacing = gcd(self._spacing, amount)
                    self.smallest = min(self.smallest or abs(amount), abs(amount))
                    self.largest = max(self.largest, abs(amount))
        self.least, self.most = self.least + least, self.most + most

    @cython.cfunc
    def _add(self, index: int32, scale: int64, values: p_int64, variables: set[int], depth: int32) -> cython.bint:
        matrix: Matrix = self._matrix
        invariants: InvariantGraph = matrix.invariants
        self.constant += scale * invariants.at[index].constant
        for i in range(invariants.at[index].input_count):
            link: p_Link = invariants.input(index, i)
            source: int32 = link.source
            if matrix.row[source] == CONSTANT or (matrix.row[source] == MIXED and matrix.row[index] >= 0):
                self.constant += scale * carried(link, values[source], invariants.tables.data)
            elif matrix.row[source] == OUTSIDE:
                at_low: int64 = scale * carried(link, invariants.low(source), invariants.tables.data)
                at_high: int64 = scale * carried(link, invariants.high(source), invariants.tables.data)
                self._spacing, self.reads_outside = 1, True
                self.least += min(at_low, at_high, scale * link.scale if link.kind == MATCH else at_low)
                self.most += max(at_low, at_high, scale * link.scale if link.kind == MATCH else at_low)
            elif source < invariants.variable_count:
                variables.add(source)
                first: int32 = matrix.first_option[source]
                for option in range(first, first + invariants.domains.size(source)):
                    matrix.scratch[option] += scale * carried(link, matrix.value.data[option], invariants.tables.data)
            else:
                is_sum: cython.bint = link.kind == AFFINE and invariants.at[source].kind == Kind.SUM
                if (
                    not is_sum
                    or depth == DEEPEST
                    or not self._add(source, scale * link.scale, values, variables, depth + 1)
                ):
                    return False
        return True

    @cython.cfunc
    def _cost(self, total: int64) -> float64:
        return self._term.cost(output(self._matrix.invariants.at + self.invariant, total))

    def limits(self) -> list[Limit] | None:
        """Where the cost begins to rise on each side of its least, and how fast. None if it ever falls again."""
        count: int64 = (self.most - self.least) // self._spacing
        self.is_exact, self.is_scanned = True, count < _MOST_SCANNED
        stride: int64 = self._spacing * (1 + count // _MOST_SCANNED)
        best: int64 = self.least
        for i in range((self.most - self.least) // stride + 1):
            if self._cost(self.least + i * stride) < self._cost(best):
                best = self.least + i * stride
        limits: list[Limit] = []
        if not self._scan(best, -1, self.least, stride, limits) or not self._scan(best, 1, self.most, stride, limits):
            return None
        return None if self._term.is_hard and (self._cost(best) or not self.is_exact) else limits

    def pieces(self) -> list[Limit] | None:
        """Limits that add up to a convex cost at a few totals round its least. None if it is not convex there."""
        step: int64 = self._spacing * max(1, self.largest // self._spacing // 4)
        best: int64 = self.least
        beyond: int64 = self.most
        while best < beyond:
            middle: int64 = best + (beyond - best) // self._spacing // 2 * self._spacing
            is_falling: cython.bint = self._cost(middle + self._spacing) < self._cost(middle)
            best, beyond = (middle + self._spacing, beyond) if is_falling else (best, middle)
        limits: list[Limit] = []
        for sign in (-1, 1):
            slope: float64 = 0
            for near, far in pairwise([min(max(best + sign * step * n, self.least), self.most) for n in _BREAKPOINTS]):
                steeper: float64 = (self._cost(far) - self._cost(near)) / abs(far - near) if far != near else slope
                if steeper < slope * (1 - 1e-9):
                    return None
                if steeper > slope * (1 + 1e-9):
                    limits.append(Limit(self, sign, near, steeper - slope))
                slope = steeper
        return limits

    @cython.cfunc
    def _scan(self, best: int64, sign: int64, end: int64, stride: int64, limits: list[Limit]) -> cython.bint:
        """Adds the limit between the best total and the end, if there is one. Returns False if the cost falls."""
        lowest: float64 = self._cost(best)
        bound: int64 = best
        beyond: int64 = end + sign
        while abs(beyond - bound) > 1:
            middle: int64 = bound + (beyond - bound) // 2
            bound, beyond = (middle, beyond) if self._cost(middle) <= lowest else (bound, middle)
        step: int64 = min(self.largest, abs(end - bound))
        weight: float64 = (self._cost(bound + sign * step) - lowest) / step if step else 0
        previous: float64 = lowest
        for i in range(abs(end - best) // stride + 1):
            cost: float64 = self._cost(best + sign * i * stride)
            excess: int64 = sign * (best - bound) + i * stride
            if cost < previous:
                return False
            self.is_exact &= cost == INFINITY or fabs(cost - lowest - (weight * excess if excess > 0 else 0)) < 1e-9
            previous = cost
        if weight > 0:
            limits.append(Limit(self, sign, bound, weight))
        return True
