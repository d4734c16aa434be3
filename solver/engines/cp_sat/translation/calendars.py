"""OPEN and PAUSE. For each length and calendar that a task may have, they restrict its start to a union of ranges.

A pause takes few values, such as none, a night or a weekend. So it needs few Booleans, however long the calendar is.
"""

from collections import defaultdict
from collections.abc import Iterator

from solver.engines.cp_sat.translation.dependencies import MOST_CHOICES
from solver.engines.cp_sat.translation.program import TRUE, Sum, constant
from solver.engines.cp_sat.translation.terms import CpTerms, LiteralRules, SumRules
from solver.engines.cp_sat.translation.variables import Choices
from solver.errors import Fault, ProblemError
from solver.model.calendars import pause_steps, starts_that_fit
from solver.model.operators import Op

_MOST_RANGES = 3_000_000


def require_open(terms: CpTerms, node: int) -> None:
    _tie_open(terms, node, TRUE)


def _open(terms: CpTerms, node: int) -> int:
    literal = terms.program.boolean(bool(terms.analysis.value(node)))
    _tie_open(terms, node, literal)
    return literal


def _tie_open(terms: CpTerms, node: int, literal: int) -> None:
    start = terms.affine(terms.graph.children_of(node)[0])
    least, most = terms.program.bounds(start)
    for duration, calendar, conditions in _cases(terms, node):
        fitting = starts_that_fit(terms.graph, node, calendar, duration, least, most)
        _require(terms, start, fitting, [*conditions, literal])
        if literal != TRUE:
            ends = [least - 1, *(end for each in fitting for end in each), most + 1]
            gaps = [(last + 1, first - 1) for last, first in zip(ends[::2], ends[1::2], strict=True)]
            _require(terms, start, gaps, [*conditions, ~literal])


def _pause(terms: CpTerms, node: int) -> Sum:
    program, start = terms.program, terms.affine(terms.graph.children_of(node)[0])
    cases = [
        (pause_steps(terms.graph, node, calendar, work, *program.bounds(start)), conditions)
        for work, calendar, conditions in _cases(terms, node)
    ]
    values = sorted({value for steps, _ in cases for value in steps})
    if len(values) == 1:
        return constant(*values)
    literals = {value: program.boolean(value == terms.analysis.value(node)) for value in values}
    program.require_exactly_one(literals.values())
    for steps, conditions in cases:
        for value, literal in literals.items():
            _require(terms, start, steps.get(value, []), [*conditions, literal])
    return terms.sum_of_choices(literals, values)


def _require(terms: CpTerms, start: Sum, ranges: list[tuple[int, int]], only_if: list[int]) -> None:
    terms.program.range_count += len(ranges)
    if terms.program.range_count > _MOST_RANGES:
        raise ProblemError(Fault("/solver", "cp_sat cannot take so many tasks on calendars this long. Use auto."))
    terms.program.require_among(start, ranges, only_if)


def _cases(terms: CpTerms, node: int) -> Iterator[tuple[int, int, list[int]]]:
    """Each length and calendar, with the literals that choose them."""
    _, lengths, calendars = terms.graph.children_of(node)
    by_calendar = _choices(terms, calendars)
    for length, has_length in _choices(terms, lengths).items():
        for calendar, has_calendar in by_calendar.items():
            if 0 <= calendar < terms.graph.parameters_of(node)[1]:
                yield length, calendar, [has_length, has_calendar]


def _choices(terms: CpTerms, node: int) -> Choices:
    """A selection between a few numbers has only those values, however far apart they are."""
    op, children = terms.graph.op_of(node), terms.graph.children_of(node)
    is_plain = terms.analysis.is_fixed(node) or terms.analysis.base(node) is not None
    if is_plain or op not in (Op.ELEMENT, Op.LOOKUP, Op.LINEAR) or (op == Op.LINEAR and len(children) > 1):
        if terms.choice_count(node) > MOST_CHOICES and not terms.columns(node):
            detail = f"cp_sat cannot take work on a calendar that has more than {MOST_CHOICES} possible lengths."
            raise ProblemError(Fault("/solver", f"{detail} Use backtracking or annealing."))
        return terms.choices(node)
    parameters, (low, high) = terms.graph.parameters_of(node), terms.graph.bounds_of(children[0])
    ways = defaultdict(list)
    for index, is_chosen in _choices(terms, children[0]).items():
        if op == Op.LINEAR:
            ways[parameters[0] + parameters[1] * index].append(is_chosen)
        elif op == Op.LOOKUP and low <= index <= high:
            ways[terms.graph.table_of(node, 1, index - low)[0]].append(is_chosen)
        elif low <= index <= high:
            for value, literal in _choices(terms, children[1 + index]).items():
                ways[value].append(terms.program.all_of([is_chosen, literal]))
    return {value: terms.program.one_of(literals) for value, literals in ways.items()}


LITERAL_RULES: LiteralRules = {Op.OPEN: _open}
SUM_RULES: SumRules = {Op.PAUSE: _pause}
