"""The `Builder` through which global constraints write their decompositions."""

from collections import Counter
from collections.abc import Iterable, Sequence

from solver.language.nodes import Nodes
from solver.language.operations.forms import product_node
from solver.language.selection import CodeMap, select, table
from solver.model.operators import Op
from solver.model.precedences import linear_form


class NodeBuilder:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes

    def low(self, node: int) -> int:
        return int(self._nodes.low(node))

    def high(self, node: int) -> int:
        return int(self._nodes.high(node))

    def constant(self, value: int) -> int:
        return self._nodes.constant(value)

    def sum(self, nodes: Iterable[int]) -> int:
        return self._nodes.linear(*self._opened((node, 1) for node in nodes))

    def product(self, a: int, b: int) -> int:
        return product_node(self._nodes, a, b)

    def equal(self, a: int, b: int) -> int:
        return self._nodes.equal(*self._difference(a, b))

    def less(self, a: int, b: int) -> int:
        node, limit = self._difference(a, b)
        return self._nodes.at_most(node, limit - 1)

    def at_most(self, a: int, b: int) -> int:
        return self._nodes.at_most(*self._difference(a, b))

    def negation(self, condition: int) -> int:
        return self._nodes.negation(condition)

    def all_of(self, conditions: Iterable[int]) -> int:
        return self._nodes.all_of(list(conditions))

    def any_of(self, conditions: Iterable[int]) -> int:
        return self._nodes.any_of(list(conditions))

    def all_different(self, nodes: list[int]) -> int:
        return self._nodes.make(Op.ALL_DIFFERENT, nodes, [len(nodes)], int(len(nodes) < 2), 1)

    def table(self, columns: list[int], rows: Iterable[Sequence[int]]) -> int:
        return table(self._nodes, columns, rows)

    def select(self, selector: int, options: dict[int, int]) -> int:
        if self._nodes.is_fixed(selector):
            return options.get(self.low(selector), next(iter(options.values())))
        return select(self._nodes, selector, options)

    def look_up(self, a: int, b: int, entries: dict[tuple[int, int], int]) -> int:
        seconds = [second for _, second in entries]
        radix = max(seconds) - min(seconds) + 1
        index = self._nodes.linear({a: radix + 1} if a == b else {a: radix, b: 1}, 0)
        by_index = {radix * first + second: entry for (first, second), entry in entries.items()}
        return CodeMap(by_index).of(self._nodes, index)

    def spend(self, work: int) -> None:
        self._nodes.budget.spend(work)

    def _difference(self, a: int, b: int) -> tuple[int, int]:
        terms, constant = self._opened([(a, 1), (b, -1)])
        return self._nodes.linear(terms, 0), -constant

    def _opened(self, signed: Iterable[tuple[int, int]]) -> tuple[dict[int, int], int]:
        """A flat sum and a constant, which is how the language writes a sum and the engines recognise it."""
        terms, constant = Counter[int](), 0
        for node, sign in signed:
            parts, offset = linear_form(self._nodes.graph, self._nodes.concrete(node), sign)
            terms.update(parts)
            constant += offset
        return dict(terms), constant
