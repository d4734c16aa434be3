"""The loop binding that each item of a global constraint came from."""

from typing import Any

from solver.language.context import Context
from solver.language.labels import label_of
from solver.language.operations.sequences import items_of, presence_of, value_of
from solver.language.terms import FALSE, NOWHERE_DEFINED, Number
from solver.model.conjuncts import conjuncts
from solver.model.globals.catalog import DECOMPOSED, GLOBAL_OPS, NATIVE, item_count
from solver.model.operators import Op

FUNCTIONS_WITH_ITEMS = {each.name for each in (*NATIVE.values(), *DECOMPOSED)}

_MOST_KEPT = 100_000

Origin = tuple[Any, ...] | None  # a loop's names, then the value of each; None for an item that no loop made


class Origins:
    """Keeps only so many in all, so that a huge model is no larger for them."""

    def __init__(self) -> None:
        self.room = _MOST_KEPT
        self._of_list: dict[int, tuple[Any, list[Origin]]] = {}  # by the id() of a list, which it keeps alive
        self._of_node: dict[int, dict[str, list[Origin]]] = {}  # and by pointer, since constraints may share a node

    def record(self, items: Any, origins: list[Origin]) -> None:
        if type(items) in (list, tuple) and len(items) == len(origins) <= self.room:
            self.room -= len(items)
            self._of_list[id(items)] = items, origins

    def join(self, context: Context, joined: Any, parts: list[Any]) -> None:
        if any(id(part) in self._of_list for part in parts):
            origins: list[Origin] = []
            for part in parts:
                origins += (
                    self._of_list[id(part)][1] if id(part) in self._of_list else [None] * len(items_of(context, part))
                )
            self.record(joined, origins)

    def attach(self, context: Context, holds: Any, items: Any) -> None:
        """`holds` is what a global constraint made of these items: its node, perhaps and that they are defined."""
        if id(items) not in self._of_list or type(holds) is not Number or holds.node < 0:
            return
        graph = context.nodes.graph
        for node in conjuncts(graph, [holds.node]):
            if (op := graph.op_of(node)) in GLOBAL_OPS:
                origins = [
                    origin for item, origin in zip(*self._of_list[id(items)], strict=True) if _is_in_node(op, item)
                ]
                if len(origins) == item_count(graph, node):
                    self.keep(node, context.pointer.removesuffix("/expr"), origins)

    def keep(self, node: int, pointer: str, origins: list[Origin]) -> None:
        self._of_node.setdefault(node, {}).setdefault(pointer, origins)

    def close(self) -> None:
        self._of_list = {}

    def of(self, node: int, pointer: str) -> list[Origin] | None:
        by_pointer = self._of_node.get(node, {})
        defined = (origins for place, origins in by_pointer.items() if place.startswith("/define/"))
        return by_pointer.get(pointer) or next(defined, None)


def _is_in_node(op: Op, item: Any) -> bool:
    if presence_of(item) == FALSE:
        return op == Op.CIRCUIT
    return op != Op.ALL_DIFFERENT or value_of(item) is not NOWHERE_DEFINED


def labelled(context: Context, origin: tuple[Any, ...]) -> dict[str, Any]:
    names, *values = origin
    return {name: label_of(context, value) for name, value in zip(names, values, strict=True)}
