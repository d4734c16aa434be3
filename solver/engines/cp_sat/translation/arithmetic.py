"""The operators on numbers."""

from solver.engines.cp_sat.translation.dependencies import MOST_CHOICES
from solver.engines.cp_sat.translation.program import CpProgram, Sum, as_sum, constant, minus, plus, weighted
from solver.engines.cp_sat.translation.terms import CpTerms, SumRules
from solver.model.operators import Op

_BITS = {(0, 0), (0, 1), (1, 1)}


def largest(program: CpProgram, parts: list[Sum], bounds: tuple[int, int] | None = None) -> Sum:
    ranges = [program.bounds(part) for part in parts]
    lower, upper = max(low for low, _ in ranges), max(high for _, high in ranges)
    contenders = [part for part, (low, high) in zip(parts, ranges, strict=True) if high > lower or low == lower]
    if len(contenders) == 1 or lower == upper:
        return contenders[0]
    if bounds is not None:
        lower, upper = max(lower, bounds[0]), min(upper, bounds[1])
    result = Sum({program.integer(lower, upper, max(part.value(program.hints) for part in parts)): 1})
    program.post("lin_max", f"target{result.text()} " + " ".join(f"exprs{part.text()}" for part in contenders))
    return result


def select(program: CpProgram, options: list[tuple[int, Sum]]) -> Sum:
    """The sum that goes with the one literal that holds."""
    if not any(option.terms for _, option in options):
        least = min(option.constant for _, option in options)
        return weighted([(as_sum(literal), option.constant - least) for literal, option in options], least)
    ranges = [program.bounds(option) for _, option in options]
    hint = next(option for literal, option in options if program.holds(literal)).value(program.hints)
    result = Sum({program.integer(min(low for low, _ in ranges), max(high for _, high in ranges), hint): 1})
    for literal, option in options:
        program.require_within(minus(result, option), 0, 0, [literal])
    return result


def _select_literal(program: CpProgram, options: list[tuple[int, int]]) -> int:
    """As `select`, in clauses, which the linear relaxation can use."""
    result = program.boolean(any(program.holds(literal) and program.holds(option) for literal, option in options))
    for literal, option in options:
        program.require_any([~literal, ~option, result])
        program.require_any([~literal, option, ~result])
    return result


def _times(program: CpProgram, a: Sum, b: Sum) -> Sum:
    if not a.terms or not b.terms:
        return weighted([(a, b.constant)] if a.terms else [(b, a.constant)])
    a, b = program.affine(a), program.affine(b)
    corners = [x * y for x in program.bounds(a) for y in program.bounds(b)]
    lower = max(0, min(corners)) if a == b else min(corners)
    result = Sum({program.integer(lower, max(corners), a.value(program.hints) * b.value(program.hints)): 1})
    program.post("int_prod", f"target{result.text()} exprs{a.text()} exprs{b.text()}")
    return result


def _negated(total: Sum) -> Sum:
    return weighted([(total, -1)])


def _linear(terms: CpTerms, node: int) -> Sum:
    offset, *weights = terms.graph.parameters_of(node)
    return weighted(zip([terms.sum(child) for child in terms.graph.children_of(node)], weights, strict=True), offset)


def _product(terms: CpTerms, node: int) -> Sum:
    a, b = terms.graph.children_of(node)
    if not terms.analysis.is_fixed(a) and not terms.analysis.is_fixed(b):
        bits = [child for child in (a, b) if terms.graph.bounds_of(child) == (0, 1)]
        if len(bits) == 2:
            return as_sum(terms.program.all_of([terms.literal(a), terms.literal(b)]))
        if bits:
            bit, other = terms.literal(bits[0]), terms.affine(a + b - bits[0])
            return select(terms.program, [(bit, other), (~bit, constant(0))])
        return _times(terms.program, terms.affine(a), terms.affine(b))
    return _times(terms.program, terms.sum(a), terms.sum(b))


def _division(terms: CpTerms, node: int) -> Sum:
    """CP-SAT's division truncates, so this states `dividend = quotient * divisor + remainder` instead."""
    program, (a, b) = terms.program, terms.graph.children_of(node)
    dividend, divisor = terms.sum(a), terms.sum(b)
    is_zero = program.within(divisor, 0, 0)
    divisor = program.affine(plus(divisor, as_sum(is_zero)))
    (least, most), (low, high) = terms.bounds(a), program.bounds(divisor)
    quotients = [x // y for x in (least, most) for y in (low, high, -1, 1) if y and low <= y <= high]
    hints = divmod(dividend.value(program.hints), divisor.value(program.hints))
    quotient = Sum({program.integer(min(quotients), max(quotients), hints[0]): 1})
    remainder = Sum({program.integer(min(0, low + 1), max(0, high - 1), hints[1]): 1})
    program.require_within(minus(dividend, plus(_times(program, quotient, divisor), remainder)), 0, 0)
    is_positive = program.within(divisor, 1, None)
    program.require_within(remainder, 0, None, [is_positive])
    program.require_within(minus(remainder, divisor), None, -1, [is_positive])
    program.require_within(remainder, None, 0, [~is_positive])
    program.require_within(minus(remainder, divisor), 1, None, [~is_positive])
    if terms.graph.op_of(node) == Op.MODULO:
        return remainder
    return select(program, [(is_zero, constant(0)), (~is_zero, quotient)]) if terms.sum(b) != divisor else quotient


def _absolute(terms: CpTerms, node: int) -> Sum:
    total = terms.sum(terms.graph.children_of(node)[0])
    return largest(terms.program, [total, _negated(total)], terms.graph.bounds_of(node))


def _maximum(terms: CpTerms, node: int) -> Sum:
    parts = [terms.sum(child) for child in terms.graph.children_of(node)]
    return largest(terms.program, parts, terms.graph.bounds_of(node))


def _minimum(terms: CpTerms, node: int) -> Sum:
    lower, upper = terms.graph.bounds_of(node)
    parts = [_negated(terms.sum(child)) for child in terms.graph.children_of(node)]
    return _negated(largest(terms.program, parts, (-upper, -lower)))


def _lookup(terms: CpTerms, node: int) -> Sum:
    [index] = terms.graph.children_of(node)
    if by_index := terms.look_up(node):
        choices = {value: literal for value, literal in terms.choices(index).items() if value in by_index}
        return terms.sum_of_choices(choices, [by_index[value] for value in choices])
    lower, upper = terms.graph.bounds_of(index)
    table = terms.entries(node, upper - lower + 1)
    values = sorted(set(table))
    result = Sum({terms.program.integer(values[0], values[-1], terms.analysis.value(node), values): 1})
    position = minus(terms.affine(index), constant(lower))
    entries = " ".join(f"exprs{{offset:{value}}}" for value in table)
    terms.program.post("element", f"linear_index{position.text()} linear_target{result.text()} {entries}")
    return result


def _element(terms: CpTerms, node: int) -> Sum:
    program, (index, *options) = terms.program, terms.graph.children_of(node)
    if terms.analysis.is_fixed(index):
        return terms.sum(options[terms.analysis.value(index)])
    if terms.choice_count(index) <= MOST_CHOICES:
        choices = terms.choices(index)
    else:
        choices = {i: program.within(terms.affine(index), i, i) for i in range(len(options))}
    reachable = [(literal, options[i]) for i, literal in choices.items() if 0 <= i < len(options)]
    if all(terms.graph.bounds_of(option) in _BITS for _, option in reachable):
        return as_sum(_select_literal(program, [(literal, terms.literal(option)) for literal, option in reachable]))
    return select(program, [(literal, terms.affine(option)) for literal, option in reachable])


SUM_RULES: SumRules = {
    Op.LINEAR: _linear,
    Op.TUPLE: _linear,
    Op.PRODUCT: _product,
    Op.DIVIDE: _division,
    Op.MODULO: _division,
    Op.ABS: _absolute,
    Op.MIN: _minimum,
    Op.MAX: _maximum,
    Op.LOOKUP: _lookup,
    Op.ELEMENT: _element,
}
