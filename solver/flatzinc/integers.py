"""FlatZinc's functions of integers and Booleans. Each requires what it needs in order to be defined."""

from typing import Any

from solver.flatzinc.terms import FlatTerms
from solver.language.faults import TooLargeError
from solver.language.operations.forms import product_node
from solver.language.selection import CodeMap, among, clamped, extremum, select
from solver.language.terms import FALSE, TRUE
from solver.model.operators import Op

_MOST_EXPONENTS = 128


def equivalence(terms: FlatTerms, a: int, b: int) -> int:
    return terms.nodes.both(terms.nodes.implication(a, b), terms.nodes.implication(b, a))


def difference(terms: FlatTerms, a: int, b: int) -> int:
    return equivalence(terms, a, terms.nodes.negation(b))


def clause(terms: FlatTerms, positive: list[int], negative: list[int]) -> int:
    return terms.nodes.any_of([*positive, *map(terms.nodes.negation, negative)])


def parity(terms: FlatTerms, conditions: list[int]) -> int:
    """As a balanced tree, which propagates fully."""
    if len(conditions) < 2:
        return conditions[0] if conditions else FALSE
    half = len(conditions) // 2
    return difference(terms, parity(terms, conditions[:half]), parity(terms, conditions[half:]))


def member(terms: FlatTerms, node: int, values: range | frozenset[int]) -> int:
    if isinstance(values, range):
        return terms.nodes.both(terms.nodes.at_least(node, values.start), terms.nodes.at_most(node, values.stop - 1))
    terms.nodes.budget.spend(len(values))
    return among(terms.nodes, node, sorted(values))


def absolute(terms: FlatTerms, node: int) -> int:
    nodes, (low, high) = terms.nodes, terms.bounds(node)
    if low >= 0 or high <= 0:
        return terms.sum([1 if low >= 0 else -1], [node], 0)
    return nodes.make(Op.ABS, [node], (), 0, max(-nodes.low(node), nodes.high(node)))


def least(terms: FlatTerms, items: list[int]) -> int:
    return _extreme(terms, Op.MIN, items)


def greatest(terms: FlatTerms, items: list[int]) -> int:
    return _extreme(terms, Op.MAX, items)


def _extreme(terms: FlatTerms, op: Op, items: list[int]) -> int:
    if not items:
        return undefined(terms)
    if all(map(terms.nodes.is_boolean, items)):
        return terms.nodes.all_of(items) if op == Op.MIN else terms.nodes.any_of(items)
    return extremum(terms.nodes, op, items)


def position_of_greatest(terms: FlatTerms, items: list[int], sign: int, first: int) -> int:
    """The earliest, counted from `first`. With a sign of -1, of the least."""
    if not items:
        return undefined(terms)
    nodes, positions = terms.nodes, range(first, first + len(items))
    keys = [terms.sum([sign * len(items)], [item], -rank) for rank, item in enumerate(items)]  # which never tie
    top = extremum(nodes, Op.MAX, keys)
    is_top = [terms.compare([1, -1], [top, key], 0, "<=") for key in keys]
    position = terms.sum(list(positions), is_top, 0)
    terms.confine(position, positions[0], positions[-1])
    for each, holds in zip(positions, is_top, strict=True):  # implied, but the sum alone would propagate little
        terms.require(equivalence(terms, nodes.equal(position, each), holds))
    return clamped(nodes, position, positions[0], positions[-1])


def quotient(terms: FlatTerms, a: int, b: int) -> int:
    """It rounds towards zero, where the model's operator rounds down."""
    nodes, (dividend, divisor) = terms.nodes, _magnitudes(terms, a, b)
    divisors = [d for d in (nodes.low(divisor), -1, 0, 1, nodes.high(divisor)) if d in _reach(terms, divisor)]
    corners = [n // d if d else 0 for n in (nodes.low(dividend), nodes.high(dividend)) for d in divisors]
    size = nodes.make(Op.DIVIDE, [dividend, divisor], (), min(corners), max(corners))
    return _signed(terms, size, difference(terms, _is_negative(terms, a), _is_negative(terms, b)))


def remainder(terms: FlatTerms, a: int, b: int) -> int:
    """It has the sign of the dividend."""
    nodes, (dividend, divisor) = terms.nodes, _magnitudes(terms, a, b)
    lower, upper = min(0, nodes.low(divisor) + 1), max(0, nodes.high(divisor) - 1)
    if nodes.is_fixed(dividend) and nodes.is_fixed(divisor):
        lower = upper = nodes.low(dividend) % (nodes.low(divisor) or 1)
    return _signed(terms, nodes.make(Op.MODULO, [dividend, divisor], (), lower, upper), _is_negative(terms, a))


def _magnitudes(terms: FlatTerms, a: int, b: int) -> tuple[int, int]:
    terms.require(terms.nodes.negation(terms.nodes.equal(b, 0)))
    return absolute(terms, a), absolute(terms, b)


def _reach(terms: FlatTerms, node: int) -> range:
    return range(terms.nodes.low(node), terms.nodes.high(node) + 1)


def _is_negative(terms: FlatTerms, node: int) -> int:
    return FALSE if terms.bounds(node)[0] >= 0 else terms.nodes.at_most(node, -1)


def _signed(terms: FlatTerms, size: int, is_negative: int) -> int:
    if is_negative == FALSE:
        return size
    return int(terms.build.select(is_negative, {0: size, 1: terms.sum([-1], [size], 0)}))


def power(terms: FlatTerms, base: int, exponent: int) -> int:
    nodes, (low, high) = terms.nodes, terms.bounds(exponent)
    if high - low > _MOST_EXPONENTS:
        raise TooLargeError
    terms.require(nodes.implication(nodes.equal(base, 0), nodes.at_least(exponent, 0)))
    return int(terms.build.select(exponent, {each: _fixed_power(terms, base, each) for each in range(low, high + 1)}))


def _fixed_power(terms: FlatTerms, base: int, exponent: int) -> int:
    nodes = terms.nodes
    if exponent < 0:  # 1 div base ** -exponent
        return terms.sum([1, -1 if exponent % 2 else 1], [nodes.equal(base, 1), nodes.equal(base, -1)], 0)
    result = TRUE
    for digit in f"{exponent:b}":
        result = product_node(nodes, result, result)
        if digit == "1":
            result = product_node(nodes, result, base)
    return result


def positions(terms: FlatTerms, index: int, length: int) -> range:
    """Those that an index from 1 can take."""
    terms.confine(index, 1, length)
    low, high = terms.bounds(index)
    return range(max(low, 1), min(high, length) + 1)


def look_up(terms: FlatTerms, index: int, entries: list[int]) -> int:
    if not (reach := positions(terms, index, len(entries))):
        return undefined(terms)
    index, shift = _as_tuple(terms, index)
    key = id(entries), reach, shift
    if key not in terms.memo:
        terms.memo[key] = CodeMap({position - shift: +entries[position - 1] for position in reach})
    return int(terms.memo[key].of(terms.nodes, index))


def _as_tuple(terms: FlatTerms, index: int) -> tuple[int, int]:
    """`width * row + column + c` as the TUPLE by which engines know a grid, and by how much that is less."""
    nodes, graph = terms.nodes, terms.nodes.graph
    if index >= 0 and graph.op_of(index) == Op.LINEAR and graph.arity(index) == 2:
        (unit, column), (width, row) = sorted(
            zip(graph.parameters_of(index)[1:], graph.children_of(index), strict=True)
        )
        if unit == 1 and nodes.high(column) - nodes.low(column) < width:
            first = width * nodes.low(row) + nodes.low(column)
            return nodes.linear({row: width, column: 1}, -first, Op.TUPLE), nodes.low(index)
    return index, 0


def element(terms: FlatTerms, index: int, items: list[int]) -> int:
    if not (reach := positions(terms, index, len(items))):
        return undefined(terms)
    return select(terms.nodes, index, {position: items[position - 1] for position in reach})


def first_that_holds(terms: FlatTerms, conditions: list[int], options: list[int]) -> int:
    """The last option is the `else`."""
    if not options:
        return undefined(terms)
    chosen: Any = options[-1]
    for condition, option in zip(conditions[-2::-1], options[-2::-1], strict=True):
        chosen = terms.build.select(condition, {0: chosen, 1: option})
    return int(chosen)


def undefined(terms: FlatTerms) -> int:
    terms.require(FALSE)
    return FALSE
