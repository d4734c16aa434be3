"""How a model's conditions and costs speak of a fleet. A literal is a node, or `~node` for its negation."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.model.conjuncts import conjuncts
from solver.model.evaluator import Evaluator
from solver.model.graph import Graph
from solver.model.operators import COMPARISONS, CONNECTIVES, Op
from solver.model.precedences import linear_form

Span = tuple[int, int]  # both ends are included

_MOST_LEAVES, _DEEPEST = 4, 12
_MOST_TRIED_VALUES = 20_000


class Inequality(NamedTuple):
    """`sum(coefficient * node) <= limit`."""

    terms: dict[int, int]
    limit: int


class Terms:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._evaluator = graph, Evaluator(graph)
        self._leaves: dict[int, frozenset[int] | None] = {}
        self._tables: dict[Hashable, tuple[int, ...]] = {}
        self._spans: dict[Hashable, list[Span]] = {}

    def leaves(self, literal: int, depth: int = 0) -> frozenset[int] | None:
        """The variables and figures that it reads. None if they are many."""
        node = max(literal, ~literal)
        if self._graph.op_of(node) in (Op.VARIABLE, Op.ROUTE_FIGURE):
            return frozenset([node])
        if node not in self._leaves and depth < _DEEPEST:
            found: frozenset[int] | None = frozenset()
            for child in self._graph.children_of(node):
                own = self.leaves(child, depth + 1)
                found = None if own is None or found is None or len(found | own) > _MOST_LEAVES else found | own
                if found is None:
                    break
            self._leaves[node] = found
        return self._leaves.get(node)

    def disjuncts(self, literal: int) -> list[int]:
        return [~part for part in conjuncts(self._graph, [~literal], True)]

    def inequalities(self, literal: int) -> list[Inequality]:
        """All that it says, or none if it says more than linear inequalities."""
        graph, found = self._graph, []
        for part in conjuncts(graph, [literal], True):
            holds, node = part >= 0, max(part, ~part)
            op = graph.op_of(node)
            if op in (Op.VARIABLE, Op.ROUTE_FIGURE):
                found.append(Inequality({node: -1}, -1) if holds else Inequality({node: 1}, 0))
                continue
            if op in (Op.AT_MOST, Op.AT_LEAST):
                signs, strictness = [1 if (op == Op.AT_MOST) == holds else -1], int(not holds)
            elif op == (Op.EQUAL if holds else Op.NOT_EQUAL):
                signs, strictness = [1, -1], 0
            else:
                return []
            for sign in signs:
                terms, constant = linear_form(graph, graph.children_of(node)[0], sign)
                found.append(Inequality(terms, sign * graph.parameters_of(node)[0] - constant - strictness))
        return found

    def comparison(self, literal: int) -> tuple[int, int, bool] | None:
        """Two nodes, and whether it says that they are equal or that they differ."""
        graph, node = self._graph, max(literal, ~literal)
        if graph.op_of(node) in (Op.EQUAL, Op.NOT_EQUAL):
            terms, constant = linear_form(graph, graph.children_of(node)[0])
            if sorted(terms.values()) == [-1, 1] and constant == graph.parameters_of(node)[0]:
                one, other = terms
                return one, other, (graph.op_of(node) == Op.EQUAL) == (literal >= 0)
        return None

    def excess(self, node: int) -> tuple[int, int] | None:
        """`x` and `limit`, if the node is `max(0, x - limit)`."""
        graph = self._graph
        if graph.op_of(node) == Op.MAX and graph.arity(node) == 2:
            for zero, other in (children := graph.children_of(node), children[::-1]):
                terms, constant = linear_form(graph, other)
                if graph.bounds_of(zero) == (0, 0) and list(terms.values()) == [1]:
                    return next(iter(terms)), -constant
        return None

    def table(self, literal: int, variable: int, values: tuple[int, ...]) -> tuple[int, ...]:
        """Of a literal or a number that reads only that variable. Terms of one shape share their table."""
        key = self._shape(literal), values
        if key not in self._tables:
            self._tables[key] = tuple(self._values([literal], variable, values))
        return self._tables[key]

    def spans(self, literals: list[int], variable: int) -> list[Span] | None:
        """Where any of some literals of that variable holds. None if it would take too long to tell."""
        lower, upper = self._graph.bounds_of(variable)
        firsts: Sequence[int] | None = self._turning_points(literals, lower, upper)
        if firsts is not None:
            return self._holding(literals, variable, firsts, upper)
        if upper - lower > _MOST_TRIED_VALUES:
            return None
        if (key := tuple(map(self._shape, literals))) not in self._spans:
            self._spans[key] = self._holding(literals, variable, range(lower, upper + 1), upper)
        return self._spans[key]

    def _holding(self, literals: list[int], variable: int, firsts: Sequence[int], upper: int) -> list[Span]:
        stretches = zip(pairwise([*firsts, upper + 1]), self._values(literals, variable, firsts), strict=True)
        return joined((first, following - 1) for (first, following), holds in stretches if holds)

    def _turning_points(self, literals: list[int], lower: int, upper: int) -> list[int] | None:
        """The values from which the literals keep their truth until the next, if they only compare the variable."""
        graph, points, pending = self._graph, {lower}, [max(each, ~each) for each in literals]
        while pending:
            node = pending.pop()
            if graph.op_of(node) in CONNECTIVES:
                pending += graph.children_of(node)
                continue
            terms, constant = (
                linear_form(graph, graph.children_of(node)[0]) if graph.op_of(node) in COMPARISONS else ({}, 0)
            )
            if [graph.op_of(each) for each in terms] != [Op.VARIABLE]:
                return None
            root = (graph.parameters_of(node)[0] - constant) // next(iter(terms.values()))
            points |= {root, root + 1}
        return sorted(point for point in points if lower <= point <= upper)

    def _values(self, literals: list[int], variable: int, values: Iterable[int]) -> list[int]:
        """For each value of the variable, the largest among the literals."""
        nodes, pending = set(), [max(each, ~each) for each in literals]
        while pending:
            if (node := pending.pop()) not in nodes:
                nodes.add(node)
                pending += self._graph.children_of(node)
        order, value_of, found = sorted(nodes - {variable}), self._evaluator.value_of, []
        for value in values:
            self._evaluator.evaluate_some(variable, value, order)
            found.append(int(max(value_of(each) if each >= 0 else 1 - value_of(~each) for each in literals)))
        return found

    def _shape(self, literal: int) -> Hashable:
        graph, node = self._graph, max(literal, ~literal)
        children = tuple(map(self._shape, graph.children_of(node)))
        return literal >= 0, graph.op_of(node), graph.bounds_of(node), tuple(graph.parameters_of(node)), children


def joined(ascending: Iterable[Span]) -> list[Span]:
    found: list[Span] = []
    for first, last in ascending:
        if found and found[-1][1] + 1 == first:
            first = found.pop()[0]
        found.append((first, last))
    return found


def overlap(some: list[Span], others: list[Span]) -> list[Span]:
    found, i, j = [], 0, 0
    while i < len(some) and j < len(others):
        if (first := max(some[i][0], others[j][0])) <= (last := min(some[i][1], others[j][1])):
            found.append((first, last))
        i, j = i + (some[i][1] == last), j + (others[j][1] == last)
    return found
