"""FlatZinc's functions of floats."""

from collections.abc import Callable
from math import log

from solver.flatzinc.integers import positions, undefined
from solver.flatzinc.terms import FlatTerms
from solver.language.selection import select_real
from solver.model.operators import Op

_TOTAL = Op.REAL_ABS, Op.REAL_MIN, Op.REAL_MAX, Op.REAL_PRODUCT, Op.SIN, Op.COS


def operation(op: Op) -> Callable[..., int]:
    def apply(terms: FlatTerms, *operands: int) -> int:
        if not operands:
            return undefined(terms)
        node = terms.nodes.make_real(op, [_as_real(terms, operand) for operand in operands])
        if op not in _TOTAL:  # 0 times it is 0 only where it is defined
            terms.require(terms.compare_reals([0], [node], 0, Op.REAL_EQUAL))
        return node

    return apply


def logarithm(base: int) -> Callable[[FlatTerms, int], int]:
    return lambda terms, node: terms.real_sum([1 / log(base)], [operation(Op.LOG)(terms, node)], 0)


def hyperbolic(sign: int) -> Callable[[FlatTerms, int], int]:
    """cosh with 1, and sinh with -1."""

    def apply(terms: FlatTerms, node: int) -> int:
        powers = [operation(Op.EXP)(terms, terms.real_sum([each], [node], 0)) for each in (1, -1)]
        return terms.real_sum([0.5, 0.5 * sign], powers, 0)

    return apply


def hyperbolic_tangent(terms: FlatTerms, node: int) -> int:
    return operation(Op.REAL_QUOTIENT)(terms, hyperbolic(-1)(terms, node), hyperbolic(1)(terms, node))


def compare(terms: FlatTerms, coefficients: list[float], nodes: list[int], limit: float, relation: str) -> int:
    """`<` and `!=` hold only by more than the tolerance."""
    op = {"==": Op.REAL_EQUAL, "!=": Op.REAL_EQUAL, "<=": Op.REAL_AT_MOST, "<": Op.REAL_AT_LEAST}[relation]
    holds = terms.compare_reals(coefficients, nodes, limit, op)
    return terms.nodes.negation(holds) if relation in ("!=", "<") else holds


def between(terms: FlatTerms, node: int, lower: float, upper: float) -> int:
    return terms.nodes.both(compare(terms, [-1], [node], -lower, "<="), compare(terms, [1], [node], upper, "<="))


def element(terms: FlatTerms, index: int, items: list[int]) -> int:
    if not (reach := positions(terms, index, len(items))):
        return undefined(terms)
    options = {position: _as_real(terms, items[position - 1]) for position in reach}
    return options[reach[0]] if len(reach) == 1 else select_real(terms.nodes, index, options)


def _as_real(terms: FlatTerms, node: int) -> int:
    return node if node >= 0 and terms.nodes.graph.is_real(node) else terms.real_sum([1], [node], 0)
