"""The node of each FlatZinc term, and the sums and comparisons that most constraints come down to."""

from math import inf
from typing import Any, Final

import cython

from solver.flatzinc.syntax import FlatArray, FlatVariable, Type
from solver.language.node_builder import NodeBuilder
from solver.language.nodes import Nodes
from solver.language.operations.forms import compare_with_zero, form
from solver.language.selection import among, clamped
from solver.language.terms import TRUE
from solver.model.graph import Graph
from solver.model.operators import Op
from solver.native.c import int32

_WIDEST_UNCLAMPED: Final = 2147483648  # past this, bounds that grow along a chain of definitions are cut back


@cython.final
@cython.cclass
class FlatTerms:
    nodes: Nodes
    build: Any  # a NodeBuilder
    conditions: list[int]  # what the constraint in hand needs so far
    memo: dict[Any, Any]
    _graph: Graph
    _known: dict[int, tuple[Any, Any]]  # tighter bounds, which hold in every solution

    def __init__(self, nodes: Nodes) -> None:
        self.nodes, self.build, self._graph = nodes, NodeBuilder(nodes), nodes.graph
        self.conditions, self.memo, self._known = [], {}, {}

    @cython.ccall
    def node(self, value: Any) -> int32:
        if type(value) is FlatVariable:
            return cython.cast(FlatVariable, value).node
        if type(value) is float:
            return self.nodes.make_real(Op.REAL_LINEAR, (), [value])
        return self.nodes.constant(+value)

    @cython.ccall
    def operands(self, arguments: list[Any], signature: tuple[int, ...]) -> list[Any]:
        """Nodes for the arguments that may be variables, and the others as they are. An array becomes a list."""
        operands = []
        for i in range(len(signature)):
            wanted: int32 = signature[i]
            if not wanted & Type.ARRAY:
                operands.append(self.node(arguments[i]) if wanted & Type.VAR else arguments[i])
                continue
            array: FlatArray = arguments[i]
            self.nodes.budget.spend(len(array.items))
            if wanted & Type.VAR and array.nodes is None:
                array.nodes = [self.node(item) for item in array.items]
            operands.append(array.nodes if wanted & Type.VAR else array.items)
        return operands

    @cython.ccall
    def require(self, condition: int32) -> cython.void:
        if condition != TRUE:
            self.conditions.append(condition)

    @cython.ccall
    def bounds(self, node: int32) -> tuple[Any, Any]:
        """In a solution."""
        known = self._known.get(node)
        return (self.nodes.low(node), self.nodes.high(node)) if known is None else known

    @cython.ccall
    def confine(self, node: int32, lower: Any, upper: Any) -> cython.void:
        """Requires an integer to lie within these, unless that is known."""
        low, high = self.bounds(node)
        if low < lower:
            self.require(self.nodes.at_least(node, lower))
        if high > upper:
            self.require(self.nodes.at_most(node, upper))
        if (low < lower or high > upper) and max(low, lower) <= min(high, upper):
            self._known[node] = max(low, lower), min(high, upper)

    @cython.ccall
    def within_domain(self, node: int32, variable: FlatVariable) -> int32:
        """The node for a variable that has this value."""
        if variable.type == Type.BOOL:
            return node
        if variable.type == Type.FLOAT:
            if variable.lower != -inf:
                self.require(self.compare_reals([1], [node], variable.lower, Op.REAL_AT_LEAST))
            if variable.upper != inf:
                self.require(self.compare_reals([1], [node], variable.upper, Op.REAL_AT_MOST))
            return node
        self.confine(node, variable.lower, variable.upper)
        if variable.values is not None and not self._takes_only(node, variable.values):
            self.require(among(self.nodes, node, sorted(variable.values)))
        if max(-self.nodes.low(node), self.nodes.high(node)) > _WIDEST_UNCLAMPED:
            return clamped(self.nodes, node, *self.bounds(node))
        return node

    @cython.ccall
    def sum(self, coefficients: list[Any], nodes: list[int], constant: Any) -> int32:
        terms: dict[int, Any] = {}
        total: int32 = self.nodes.linear(terms, constant + self._gather(coefficients, nodes, terms))
        lower = upper = constant
        for i in range(len(nodes)):
            low, high = self.bounds(nodes[i])
            lower += coefficients[i] * (low if coefficients[i] > 0 else high)
            upper += coefficients[i] * (high if coefficients[i] > 0 else low)
        low, high = self.bounds(total)
        if (low < lower or high > upper) and max(low, lower) <= min(high, upper):
            self._known[total] = max(low, lower), min(high, upper)
        return total

    @cython.ccall
    def compare(self, coefficients: list[Any], nodes: list[int], limit: Any, relation: str) -> int32:
        """A sum with a limit. The relation is one of ==, != and <=."""
        terms: dict[int, Any] = {}
        constant = self._gather(coefficients, nodes, terms) - limit
        if relation == "!=":
            return self.nodes.negation(compare_with_zero(self.nodes, form(terms, constant), "=="))
        return compare_with_zero(self.nodes, form(terms, constant), relation)

    def real_sum(self, coefficients: list[Any], nodes: list[int], constant: Any) -> int:
        terms: dict[int, Any] = {}
        for coefficient, node in zip(coefficients, nodes, strict=True):
            if self.nodes.is_fixed(node):
                constant += coefficient * self.nodes.low(node)
            elif self._graph.op[node] == Op.REAL_LINEAR and not self._graph.arity(node):
                constant += coefficient * self._graph.real_parameters(node)[0]
            else:
                terms[node] = terms.get(node, 0) + coefficient
        children = sorted(terms)
        return self.nodes.make_real(Op.REAL_LINEAR, children, [constant] + [terms[child] for child in children])

    def compare_reals(self, coefficients: list[Any], nodes: list[int], limit: Any, op: int) -> int:
        return self.nodes.make(op, [self.real_sum(coefficients, nodes, -limit)], (), 0, 1)

    @cython.cfunc
    def _gather(self, coefficients: list[Any], nodes: list[int], terms: dict[int, Any]) -> Any:
        """Fills in the coefficient of each node, seeing through `a * x + b`, and returns the constant."""
        constant: Any = 0
        for i in range(len(nodes)):
            node: int32 = nodes[i]
            coefficient = coefficients[i]
            if self.nodes.is_fixed(node):
                constant += coefficient * self.nodes.low(node)
                continue
            if self._graph.op[node] == Op.LINEAR and self._graph.arity(node) == 1:
                constant += coefficient * self._graph.parameters(node)[0]
                coefficient *= self._graph.parameters(node)[1]
                node = self._graph.children(node)[0]
            coefficient += terms.pop(node, 0)
            if coefficient:
                terms[node] = coefficient
        return constant

    @cython.cfunc
    def _takes_only(self, node: int32, values: Any) -> cython.bint:
        if node < 0 or self._graph.op[node] != Op.LOOKUP:
            return False
        index: int32 = self._graph.children(node)[0]
        low, high = self.bounds(index)
        self.nodes.budget.spend(high - low)
        return bool(values.issuperset(self._graph.table_of(node, high - low + 1, low - self._graph.lower[index])))
