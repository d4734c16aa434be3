"""A CP-SAT model in the making, as protobuf text, which is far quicker to write from Python than its objects.

A literal is a Boolean variable's number, or `~number` for its negation. Each variable also gets its value at the
model's start, since CP-SAT keeps a hint through its presolve only if the hint is complete.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.errors import Fault, ProblemError
from solver.model.operators import LARGEST

TRUE, FALSE = 0, ~0


def too_large() -> ProblemError:
    detail = "cp_sat cannot take this model: its numbers could overflow 64 bits. Narrow them, or use backtracking."
    return ProblemError(Fault("/solver", detail))


class Sum(NamedTuple):
    terms: dict[int, int]  # coefficients by variable, none of them 0
    constant: int = 0

    def value(self, values: Sequence[int]) -> int:
        return self.constant + sum([coefficient * values[variable] for variable, coefficient in self.terms.items()])

    def text(self) -> str:
        return f"{{vars:{list(self.terms)} coeffs:{list(self.terms.values())} offset:{self.constant}}}"


def constant(value: int) -> Sum:
    return Sum({}, value)


def as_sum(literal: int) -> Sum:
    if literal in (TRUE, FALSE):
        return constant(int(literal == TRUE))
    return Sum({literal: 1}) if literal > 0 else Sum({~literal: -1}, 1)


def weighted(parts: Iterable[tuple[Sum, int]], offset: int = 0) -> Sum:
    terms: dict[int, int] = {}
    for part, weight in parts:
        offset += weight * part.constant
        for variable, coefficient in part.terms.items():
            terms[variable] = terms.get(variable, 0) + weight * coefficient
    return Sum({variable: coefficient for variable, coefficient in terms.items() if coefficient}, offset)


def plus(a: Sum, b: Sum) -> Sum:
    return weighted([(a, 1), (b, 1)])


def minus(a: Sum, b: Sum) -> Sum:
    return weighted([(a, 1), (b, -1)])


def how_many(literals: Iterable[int]) -> Sum:
    return weighted([(as_sum(literal), 1) for literal in literals])


class CpProgram:
    def __init__(self) -> None:
        self.hints: list[int] = []
        self.hinted: Sequence[int] | None = ()  # the variables whose hints are stated; None for all
        self.interval_count = 0
        self.range_count = 0  # of starts on calendars
        self.conditional_count = 0  # of sums that are limited only under a condition
        self.has_long_sums = False
        self.has_circuits = False
        self._widest = self._largest_coefficient = 0  # of any variable or sum so far
        self._lower: list[int] = []
        self._upper: list[int] = []
        self._lines: list[str] = []
        self._constraint_count = 0
        self._definitions: dict[object, int] = {}
        self.integer(1, 1, 1)

    def variable_count(self) -> int:
        return len(self.hints)

    def take_text(self) -> str:
        """What was added since the last call."""
        lines, self._lines = self._lines, []
        return "\n".join(lines)

    def integer(self, lower: int, upper: int, hint: int, values: Iterable[int] | None = None) -> int:
        """A new variable. `values`, if given, are ascending and include both bounds."""
        if lower < -LARGEST or upper > LARGEST:
            raise too_large()
        self._lines.append(f"variables{{domain:{[lower, upper] if values is None else _ranges(values)}}}")
        self._widest = max(self._widest, upper - lower)
        self._lower.append(lower)
        self._upper.append(upper)
        self.hints.append(hint)
        return len(self.hints) - 1

    def boolean(self, hint: bool) -> int:
        return self.integer(0, 1, int(hint))

    def holds(self, literal: int) -> bool:
        """At the hints."""
        return self.hints[literal] == 1 if literal >= 0 else self.hints[~literal] == 0

    def bounds(self, total: Sum) -> tuple[int, int]:
        lower = upper = total.constant
        for variable, coefficient in total.terms.items():
            a, b = coefficient * self._lower[variable], coefficient * self._upper[variable]
            lower, upper = (lower + a, upper + b) if coefficient > 0 else (lower + b, upper + a)
        if upper - lower > self._largest_coefficient:  # otherwise it sets neither record
            self._widest = max(self._widest, upper - lower)
            self._largest_coefficient = max(self._largest_coefficient, *map(abs, total.terms.values()))
        return lower, upper

    def has_large_sums(self) -> bool:
        """Whether one might span 2^31 after presolve, which multiplies sums into others and expands look-ups."""
        return self._widest * max(self._largest_coefficient, 2**11) >= 2**31

    def post(self, kind: str, fields: str, only_if: Sequence[int] = ()) -> int:
        """Adds a constraint, and returns its number."""
        enforcement = f"enforcement_literal:{list(only_if)} " if only_if else ""
        self._lines.append(f"constraints{{{enforcement}{kind}{{{fields}}}}}")
        self._constraint_count += 1
        return self._constraint_count - 1

    def minimise(self, total: Sum) -> None:
        self.bounds(total)  # for has_large_sums
        self._lines.append(f"objective{{vars:{list(total.terms)} coeffs:{list(total.terms.values())}}}")

    def branch_on(self, expressions: list[Sum], variable_choice: str, value_choice: str) -> None:
        choices = f"variable_selection_strategy:{variable_choice} domain_reduction_strategy:{value_choice}"
        self._lines.append(f"search_strategy{{{' '.join(f'exprs{each.text()}' for each in expressions)} {choices}}}")

    def adopt_hints(self, values: list[int]) -> None:
        self.hints, self.hinted = list(values), None

    def state_hints(self) -> None:
        if variables := list(range(len(self.hints)) if self.hinted is None else self.hinted):
            self._lines.append(f"solution_hint{{vars:{variables} values:{[self.hints[v] for v in variables]}}}")

    def require_any(self, literals: Iterable[int]) -> None:
        open_ones = [literal for literal in literals if literal != FALSE]
        if TRUE not in open_ones:
            self.post("bool_or", f"literals:{open_ones}")

    def require_at_most_one(self, literals: Iterable[int]) -> None:
        if len(open_ones := [literal for literal in literals if literal != FALSE]) > 1:
            self.post("at_most_one", f"literals:{open_ones}")

    def require_exactly_one(self, literals: Iterable[int]) -> None:
        self.post("exactly_one", f"literals:{[literal for literal in literals if literal != FALSE]}")

    def require_within(self, total: Sum, lower: int | None, upper: int | None, only_if: Sequence[int] = ()) -> None:
        least, most, lower, upper = self._clip(total, lower, upper)
        if (lower, upper) != (least, most):
            self.require_among(total, [(lower, upper)], only_if)

    def require_outside(self, total: Sum, lower: int | None, upper: int | None, only_if: Sequence[int] = ()) -> None:
        least, most, lower, upper = self._clip(total, lower, upper)
        if lower <= upper:
            self.require_among(total, [(least, lower - 1), (upper + 1, most)], only_if)

    def within(self, total: Sum, lower: int | None, upper: int | None) -> int:
        """The literal of `lower <= total <= upper`."""
        least, most, lower, upper = self._clip(total, lower, upper)
        if lower > upper or (lower, upper) == (least, most):
            return FALSE if lower > upper else TRUE
        if len(total.terms) == 1:
            [variable] = total.terms
            if (self._lower[variable], self._upper[variable]) == (0, 1):
                when_false, when_true = (lower <= total.constant + x <= upper for x in (0, total.terms[variable]))
                return variable if when_true else ~variable if when_false else FALSE
        if upper == most:
            return ~self.within(total, None, lower - 1)
        key = (frozenset(total.terms.items()), lower - total.constant, upper - total.constant)
        if key not in self._definitions:
            literal = self._definitions[key] = self.boolean(lower <= total.value(self.hints) <= upper)
            self.require_within(total, lower, upper, [literal])
            self.require_outside(total, lower, upper, [~literal])
        return self._definitions[key]

    def all_of(self, literals: Iterable[int]) -> int:
        key = frozenset(literals) - {TRUE}
        if FALSE in key or any(~literal in key for literal in key):
            return FALSE
        if len(key) <= 1:
            return next(iter(key), TRUE)
        if key not in self._definitions:
            members = sorted(key)
            literal = self._definitions[key] = self.boolean(all(map(self.holds, members)))
            self.post("bool_and", f"literals:{members}", [literal])
            self.require_any([literal, *(~member for member in members)])
        return self._definitions[key]

    def any_of(self, literals: Iterable[int]) -> int:
        return ~self.all_of([~literal for literal in literals])

    def one_of(self, exclusive: Sequence[int]) -> int:
        """As `any_of`, and with a tighter relaxation, for literals of which at most one can hold."""
        key = frozenset(~literal for literal in exclusive)
        if len(key) <= 1 or TRUE in key or FALSE in key:
            return self.any_of(exclusive)
        if key not in self._definitions:
            self._definitions[key] = self.boolean(not any(map(self.holds, exclusive)))
            self.require_exactly_one([self._definitions[key], *exclusive])
        return ~self._definitions[key]

    def affine(self, total: Sum, bounds: tuple[int, int] | None = None) -> Sum:
        """The same value over at most one variable, as most of CP-SAT's constraints want it."""
        if len(total.terms) <= 1:
            return total
        key = ("sum", frozenset(total.terms.items()), total.constant)
        if key not in self._definitions:
            self._definitions[key] = self.integer(*(bounds or self.bounds(total)), total.value(self.hints))
            self.require_within(minus(total, Sum({self._definitions[key]: 1})), 0, 0)
        return Sum({self._definitions[key]: 1})

    def _clip(self, total: Sum, lower: int | None, upper: int | None) -> tuple[int, int, int, int]:
        least, most = self.bounds(total)
        return least, most, least if lower is None else max(lower, least), most if upper is None else min(upper, most)

    def require_among(self, total: Sum, ranges: list[tuple[int, int]], only_if: Sequence[int]) -> None:
        domain = [end - total.constant for lower, upper in ranges if lower <= upper for end in (lower, upper)]
        if not domain:
            self.require_any([~literal for literal in only_if])
        elif FALSE not in only_if:
            if max(-domain[0], domain[-1]) > 2 * LARGEST:
                raise too_large()
            self.has_long_sums = self.has_long_sums or len(total.terms) > 3
            self.conditional_count += bool(only_if) and len(total.terms) > 1
            fields = f"vars:{list(total.terms)} coeffs:{list(total.terms.values())} domain:{domain}"
            self.post("linear", fields, [literal for literal in only_if if literal != TRUE])


def _ranges(values: Iterable[int]) -> list[int]:
    ends: list[int] = []
    for value in values:
        if ends and ends[-1] == value - 1:
            ends[-1] = value
        else:
            ends += [value, value]
    return ends
