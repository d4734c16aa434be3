"""Each node of a model as a linear term.

A term is never below its node's value if the node is pushed down, never above it if it is pushed up, and can always
equal it. So a convex cost needs no integer column, and only a true choice does.
"""

from collections.abc import Sequence

from solver.engines.continuous.linear.program import Affine, LinearProgram, NotLinearError, combine, negation, scaled
from solver.engines.continuous.polarity import child_polarity
from solver.model.graph import Graph
from solver.model.model import Model
from solver.model.operators import REAL_COMPARISONS, Op

SUMS = (Op.LINEAR, Op.TUPLE, Op.CONSTANT, Op.REAL_LINEAR)
AT_MOST = (Op.AT_MOST, Op.REAL_AT_MOST)
AT_LEAST = (Op.AT_LEAST, Op.REAL_AT_LEAST)
EQUAL = (Op.EQUAL, Op.REAL_EQUAL)
_GREATEST = (Op.MAX, Op.REAL_MAX, Op.OR)
_LEAST = (Op.MIN, Op.REAL_MIN, Op.AND)
_ELEMENTS = (Op.ELEMENT, Op.REAL_ELEMENT)
_MOST_BINARIES = 1_000_000
_NAMES = {
    Op.REAL_POWER: "a power",
    Op.DIVIDE: '"//"',
    Op.MODULO: '"%"',
    Op.TABLE: "a table",
    Op.SETUP_GAPS: "setup times",
    Op.OPEN: "a calendar",
}


def trends(graph: Graph, node: int) -> Sequence[float]:
    """For each child: positive if the node rises with it, negative if it falls, and 0 if it may do either."""
    op, count = graph.op_of(node), graph.arity(node)
    if op in SUMS:
        return _parameters(graph, node)[1:]
    if op in _ELEMENTS:
        return [0, *[1] * (count - 1)]
    return [1 if op in _GREATEST + _LEAST + AT_LEAST else -1 if op in (*AT_MOST, Op.NOT) else 0] * count


def _parameters(graph: Graph, node: int) -> Sequence[float]:
    return graph.real_parameters_of(node) if graph.is_real(node) else graph.parameters_of(node)


class LinearTerms:
    def __init__(self, model: Model, program: LinearProgram) -> None:
        self._model, self._graph, self._program = model, model.graph, program
        self.of: dict[int, Affine] = {}
        self._binaries: dict[int, dict[int, Affine]] = {}
        for variable, domain in enumerate(model.domains):
            least, most = (domain.real_lower, domain.real_upper) if domain.is_real else (domain.lower, domain.upper)
            self.of[variable] = program.add_column(least, most, is_integer=not domain.is_real)
        for variable, domain in enumerate(model.domains):
            if domain.codes is not None:
                self._binaries_of(variable)

    def add(self, node: int, polarity: int) -> None:
        """After its children."""
        if node not in self.of:
            self.of[node] = self._term(node, polarity)

    def difference(self, comparison: int) -> tuple[Affine, float]:
        """Its left side less its right, and the least by which it must miss to be false."""
        term = self.of[self._graph.children_of(comparison)[0]]
        if self._graph.op_of(comparison) in REAL_COMPARISONS:
            return term, 2 * self._model.tolerance
        return scaled(term, 1, -self._graph.parameters_of(comparison)[0]), 1.0

    def _term(self, node: int, polarity: int) -> Affine:
        graph, program = self._graph, self._program
        op, children = graph.op_of(node), graph.children_of(node)
        terms = [self.of[child] for child in children]
        if op in SUMS:
            constant, *coefficients = _parameters(graph, node)
            return combine(zip(terms, coefficients, strict=True), constant)
        if op is Op.NOT:
            return negation(terms[0])
        if op in (Op.ABS, Op.REAL_ABS):
            return program.greatest([terms[0], scaled(terms[0], -1)], polarity)
        if op in _GREATEST:
            return program.greatest(terms, polarity, op is Op.OR)
        if op in _LEAST:
            opposites = [negation(term) for term in terms]
            return negation(program.greatest(opposites, child_polarity(polarity, -1), op is Op.AND))
        if op in AT_MOST + AT_LEAST:
            difference, clearance = self.difference(node)
            return program.at_most_zero(scaled(difference, 1 if op in AT_MOST else -1), polarity, clearance)
        if op in EQUAL:
            return self._equality(node, polarity)
        if op is Op.NOT_EQUAL:
            return negation(self._equality(node, child_polarity(polarity, -1)))
        if op is Op.LOOKUP:
            first, last = graph.bounds_of(children[0])
            entries = graph.table_of(node, last - first + 1)
            return combine((binary, entries[value - first]) for value, binary in self._binaries_of(children[0]).items())
        if op in _ELEMENTS:
            binaries = self._binaries_of(children[0])
            return program.chosen(list(binaries.values()), [terms[1 + index] for index in binaries], polarity)
        if op in (Op.PRODUCT, Op.REAL_PRODUCT):
            return self._product(children, polarity)
        if op is Op.REAL_QUOTIENT:
            least, most = program.bounds(terms[1])
            if least == most != 0:
                return scaled(terms[0], 1 / least)
            raise NotLinearError("a division by a variable")
        raise NotLinearError(_NAMES.get(op, f'"{op.name.lower()}"'))

    def _equality(self, node: int, polarity: int) -> Affine:
        program, (child,) = self._program, self._graph.children_of(node)
        if self._graph.op_of(node) not in REAL_COMPARISONS and self._has_few_values(child):
            return self._binaries_of(child).get(self._graph.parameters_of(node)[0], {})
        difference, clearance = self.difference(node)
        misses = [negation(program.at_most_zero(scaled(difference, sign), polarity, clearance)) for sign in (1, -1)]
        return negation(program.greatest(misses, child_polarity(polarity, -1), are_binaries=True))

    def _has_few_values(self, node: int) -> bool:
        return node in self._binaries or (
            self._graph.op_of(node) is Op.VARIABLE and self._model.domain(node).size <= 200
        )

    def _product(self, factors: list[int], polarity: int) -> Affine:
        for first, second in (factors, factors[::-1]):
            least, most = self._program.bounds(self.of[first])
            if least == most:
                return scaled(self.of[second], least)
        for first, second in (factors, factors[::-1]):
            if not self._graph.is_real(first) and self._graph.bounds_of(first) == (0, 1):
                return self._program.chosen([negation(self.of[first]), self.of[first]], [{}, self.of[second]], polarity)
        raise NotLinearError("a product of variables")

    def _binaries_of(self, node: int) -> dict[int, Affine]:
        """For each value that an integer node may take, whether it does."""
        if node not in self._binaries:
            least, most = self._graph.bounds_of(node)
            count, values = most - least + 1, iter(range(least, most + 1))
            if self._graph.op_of(node) is Op.VARIABLE:
                count, values = self._model.domain(node).size, iter(self._model.domain(node).values())
            if count > _MOST_BINARIES:
                raise NotLinearError(f"an index with more than {_MOST_BINARIES:,} values")
            if (least, most, count) == (0, 1, 2):
                self._binaries[node] = {0: negation(self.of[node]), 1: self.of[node]}
            else:
                self._binaries[node] = binaries = dict(zip(values, self._program.one_of(count), strict=True))
                self._program.add_row(
                    combine([(self.of[node], -1), *((f, value) for value, f in binaries.items())]), 0, 0
                )
        return self._binaries[node]
