"""Nodes whose value another node selects: look-ups, elements and sets."""

from collections.abc import Iterable, Sequence
from itertools import chain, compress
from math import prod
from operator import contains

from solver.language.faults import TooLargeError
from solver.language.nodes import Nodes
from solver.language.terms import FALSE, TRUE
from solver.model.operators import LARGEST, Op


class CodeMap:
    """An integer for each of some codes; its value elsewhere does not matter. Analysed once, and applied often."""

    def __init__(self, entries: dict[int, int]) -> None:
        self._codes = sorted(entries)
        self._entries = entries
        self._least = min(entries.values(), default=0)
        self._most = max(entries.values(), default=0)
        if max(-self._least, self._most) > LARGEST:
            raise TooLargeError
        self._ones = [code for code in self._codes if entries[code] == 1]
        self._zeros = [code for code in self._codes if entries[code] == 0]
        self._shifts = {value - code for code, value in entries.items()}
        self._tables: dict[tuple[int, int], int] = {}
        self._made: dict[int, int] = {}  # by selector

    def of(self, nodes: Nodes, selector: int) -> int:
        if selector not in self._made:
            self._made[selector] = self._make(nodes, selector)
        return self._made[selector]

    def _make(self, nodes: Nodes, selector: int) -> int:
        if self._least == self._most or nodes.is_fixed(selector):
            return nodes.constant(self._entries.get(nodes.low(selector), self._least))
        if (self._least, self._most) == (0, 1):
            if len(self._zeros) == 1:
                return nodes.negation(nodes.equal(selector, self._zeros[0]))
            return among(nodes, selector, self._ones)
        if len(self._shifts) == 1:
            return nodes.affine(selector, 1, *self._shifts)
        index, codes = _dense_index(nodes, selector, self._codes)
        if nodes.is_fixed(index):
            return nodes.constant(self._entries.get(codes[0], self._least))
        bounds = (nodes.low(selector), nodes.high(selector))
        if bounds not in self._tables:
            self._tables[bounds] = nodes.graph.add_table([self._entries.get(code, self._least) for code in codes])
        return nodes.make(Op.LOOKUP, [index], [self._tables[bounds], nodes.low(index)], self._least, self._most)


def select(nodes: Nodes, selector: int, options: dict[int, int]) -> int:
    """The integer node that stands at the selector's code."""
    distinct = set(options.values())
    if len(distinct) == 1:
        return distinct.pop()
    if all(map(nodes.is_fixed, distinct)):
        return CodeMap({code: nodes.low(node) for code, node in options.items()}).of(nodes, selector)
    index, *children = _element_children(nodes, selector, options)
    if len(children) == 1:
        return children[0]
    if len(children) == 2 and all(map(nodes.is_boolean, children)):
        for condition, chosen, other in ((index, children[1], children[0]), (nodes.negation(index), *children)):
            if other == FALSE:
                return nodes.both(condition, chosen)
            if other == TRUE:
                return nodes.implication(condition, chosen)
    lower, upper = min(map(nodes.low, children)), max(map(nodes.high, children))
    return nodes.make(Op.ELEMENT, [index, *children], (), lower, upper)


def select_real(nodes: Nodes, selector: int, options: dict[int, int]) -> int:
    return nodes.make_real(Op.REAL_ELEMENT, _element_children(nodes, selector, options))


def among(nodes: Nodes, node: int, ascending: Sequence[int]) -> int:
    """Whether the node takes one of these values."""
    if ascending and ascending[-1] - ascending[0] >= len(ascending):
        lower, upper = nodes.low(node), nodes.high(node)
        ascending = [value for value in ascending if lower <= value <= upper]
    if len(ascending) <= 1:
        return nodes.equal(node, ascending[0]) if ascending else FALSE
    if ascending[-1] - ascending[0] < len(ascending):
        return nodes.both(nodes.at_least(node, ascending[0]), nodes.at_most(node, ascending[-1]))
    return nodes.make(Op.TABLE, [node], [nodes.graph.add_table(ascending), len(ascending)], 0, 1)


def table(nodes: Nodes, columns: list[int], rows: Iterable[Sequence[int]]) -> int:
    """Whether the nodes' values form one of the rows."""
    bounds = [range(nodes.low(column), nodes.high(column) + 1) for column in columns]
    is_open = [not nodes.is_fixed(column) for column in columns]
    kept = sorted({tuple(compress(row, is_open)) for row in rows if all(map(contains, bounds, row))})
    columns = list(compress(columns, is_open))
    nodes.budget.spend(len(kept) * len(columns))
    if not kept or len(kept) == prod(each.stop - each.start for each in bounds):
        return TRUE if kept else FALSE
    if len(columns) == 1:
        return among(nodes, columns[0], [value for (value,) in kept])
    return nodes.make(Op.TABLE, columns, [nodes.graph.add_table(chain.from_iterable(kept)), len(kept)], 0, 1)


def extremum(nodes: Nodes, op: int, children: Iterable[int]) -> int:
    """MIN or MAX."""
    distinct = sorted(set(children))
    pick = min if op == Op.MIN else max
    lower, upper = pick(map(nodes.low, distinct)), pick(map(nodes.high, distinct))
    return distinct[0] if len(distinct) == 1 else nodes.make(op, distinct, (), lower, upper)


def clamped(nodes: Nodes, node: int, lower: int, upper: int) -> int:
    """A node whose bounds lie within these, and which is the same as this one there."""
    if nodes.low(node) < lower:
        node = extremum(nodes, Op.MAX, [node, nodes.constant(lower)])
    return extremum(nodes, Op.MIN, [node, nodes.constant(upper)]) if nodes.high(node) > upper else node


def _element_children(nodes: Nodes, selector: int, options: dict[int, int]) -> list[int]:
    index, codes = _dense_index(nodes, selector, sorted(options))
    filler = next(iter(options.values()))
    return [nodes.affine(index, 1, -nodes.low(index)), *(options.get(code, filler) for code in codes)]


def _dense_index(nodes: Nodes, selector: int, codes: list[int]) -> tuple[int, Sequence[int]]:
    """A node with narrow bounds that tells the codes apart, and the code that each value within them stands for."""
    affordable = 4 * len(codes) + 64
    if codes[-1] - codes[0] > affordable:
        steps = [nodes.at_least(selector, code) for code in codes[1:]]
        rank = nodes.linear({step: 1 for step in steps if step >= 0}, steps.count(TRUE))
        return rank, codes[nodes.low(rank) : nodes.high(rank) + 1]
    if nodes.high(selector) - nodes.low(selector) > affordable:
        selector = extremum(nodes, Op.MAX, [selector, nodes.constant(codes[0])])
        selector = extremum(nodes, Op.MIN, [selector, nodes.constant(codes[-1])])
    return selector, range(nodes.low(selector), nodes.high(selector) + 1)
