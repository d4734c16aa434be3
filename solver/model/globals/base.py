"""What a global constraint tells the checker, conflicts and the engines about itself."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from solver.model.bounds import Bounds
from solver.model.graph import Graph
from solver.model.operators import Op

Item = list[int]  # a node, or a value, for each of a global's fields


class Builder(Protocol):
    """Makes the nodes of a decomposition. There are no new variables, so it also works negated and in local search."""

    def low(self, node: int) -> int: ...
    def high(self, node: int) -> int: ...
    def constant(self, value: int) -> int: ...
    def sum(self, nodes: Iterable[int]) -> int: ...
    def product(self, a: int, b: int) -> int: ...
    def equal(self, a: int, b: int) -> int: ...
    def less(self, a: int, b: int) -> int: ...
    def at_most(self, a: int, b: int) -> int: ...
    def negation(self, condition: int) -> int: ...
    def all_of(self, conditions: Iterable[int]) -> int: ...
    def any_of(self, conditions: Iterable[int]) -> int: ...
    def all_different(self, nodes: list[int]) -> int: ...
    def table(self, columns: list[int], rows: Iterable[Sequence[int]]) -> int: ...
    def select(self, selector: int, options: dict[int, int]) -> int:
        """The option at the selector's value; any of them if it has none there."""

    def look_up(self, a: int, b: int, entries: dict[tuple[int, int], int]) -> int:
        """The entry at the two nodes' values; anything if there is none."""

    def spend(self, work: int) -> None:
        """Counts work that makes no node towards the time limit."""


class Global:
    """A constraint over a list of items. Its node's children are the items' fields, and then its other arguments."""

    name: str  # of its function in the language
    op: Op
    fields: tuple[str, ...]

    def unpack(self, flat: list[Any], parameters: list[int]) -> list[Any]:
        """The items and then each other argument, from the node's children or their values."""
        width = len(self.fields)
        end = len(flat) - len(flat) % width
        return [[flat[first : first + width] for first in range(0, end, width)], *flat[end:]]

    def with_items(self, graph: Graph, node: int, items: list[Item]) -> tuple[list[int], list[int]]:
        """The children and parameters of the same constraint over only these items."""
        others = graph.children_of(node)[len(self.fields) * len(self.items(graph, node)) :]
        return [part for item in items for part in item] + others, graph.parameters_of(node)

    def items(self, graph: Graph, node: int) -> list[Item]:
        items: list[Item] = self.unpack(graph.children_of(node), graph.parameters_of(node))[0]
        return items

    def colliding(self, graph: Graph, node: int, bounds: Bounds) -> list[int]:
        """The positions of items that are sure to break it within these bounds. Those that collide stand together."""
        raise NotImplementedError

    def is_monotone(self, graph: Graph, node: int) -> bool:
        """Whether it still holds when items are left out, so that a conflict may name only a few."""
        return False

    def decompose(self, build: Builder, items: list[Item], *arguments: Any, **_: Any) -> int:
        """A Boolean of simpler operators with the same value."""
        raise NotImplementedError


class DecomposedGlobal(Global):
    """One that needs no code in any engine: a subclass names its arguments, and writes `holds` and `decompose`.

    The node's parameters are its place in the catalog, its number of items, and the length of each other argument.
    """

    op = Op.GLOBAL
    arguments: tuple[tuple[str, type], ...] = ()  # after the items: each a name, and `int` or `list`
    symbols: tuple[str, ...] = ()  # fields and arguments that are only tested for equality, so may be ids or text
    quantities: tuple[str, ...] = ()  # those that may be decimals, since scaling them all alike changes nothing
    may_drop_items = False  # see `is_monotone`

    def holds(self, items: list[Item], *arguments: Any, **_: Any) -> bool:
        """The definition, on values. The checker judges every engine by it."""
        raise NotImplementedError

    def unpack(self, flat: list[Any], parameters: list[int]) -> list[Any]:
        (_, count, *lengths), rest = parameters, iter(flat)
        unpacked: list[Any] = [[[next(rest) for _ in self.fields] for _ in range(count)]]
        for (_, kind), length in zip(self.arguments, lengths, strict=True):
            unpacked.append([next(rest) for _ in range(length)] if kind is list else next(rest))
        return unpacked

    def with_items(self, graph: Graph, node: int, items: list[Item]) -> tuple[list[int], list[int]]:
        children, (place, _, *lengths) = super().with_items(graph, node, items)
        return children, [place, len(items), *lengths]

    def colliding(self, graph: Graph, node: int, bounds: Bounds) -> list[int]:
        """A minimal set of the decided items, found by leaving out each in turn."""
        values = [bounds.value(child) for child in graph.children_of(node)]
        items, *arguments = self.unpack(values, graph.parameters_of(node))
        kept = {position: item for position, item in enumerate(items) if None not in item}
        is_open = None in values[len(items) * len(self.fields) :]
        if not self.is_monotone(graph, node) or is_open or self.holds(list(kept.values()), *arguments):
            return []
        for position in list(kept):
            if not self.holds([item for other, item in kept.items() if other != position], *arguments):
                del kept[position]
        return list(kept)

    def is_monotone(self, graph: Graph, node: int) -> bool:
        return self.may_drop_items
