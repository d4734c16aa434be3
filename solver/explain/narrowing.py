"""Weakens a condition by leaving items out of the global constraints that it requires."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.explain.setups import has_few_kinds, times_among, without_implied
from solver.model.graph import Graph
from solver.model.items import parts_of_items
from solver.model.operators import Op

_DEEPEST = 3  # all(implies(c, all_different(...)) for ...), whose items may be undefined

Kept = dict[int, list[int]]  # for a global constraint's node, the positions of the items that stay


@dataclass(frozen=True)
class Rewritten:
    """A Boolean that is not in the graph."""

    op: Op
    children: Sequence["Term"]
    parameters: Sequence[int] = ()
    table: Sequence[int] = ()  # if it has one, its place comes before the parameters


Term = int | Rewritten


def narrowable(graph: Graph, node: int, depth: int = 0) -> Iterator[int]:
    """The global constraints with fewer items of which the condition holds at least as often."""
    op = graph.op_of(node)
    if op in (Op.AND, Op.OR) and depth < _DEEPEST:
        for child in _parts(graph, node):
            yield from narrowable(graph, child, depth + 1)
    elif op == Op.CUMULATIVE:
        if all(graph.bounds_of(demand)[0] >= 0 for demand in graph.children_of(node)[2::4]):
            yield node
    elif op in (Op.ALL_DIFFERENT, Op.NO_OVERLAP) or (op == Op.SETUP_GAPS and has_few_kinds(graph, node)):
        yield node


def narrowed(graph: Graph, node: int, kept: Kept, depth: int = 0) -> Term | None:
    """None if nothing is left to require."""
    if node in kept:
        return _with_items(graph, node, kept[node])
    if not kept or depth == _DEEPEST or (op := graph.op_of(node)) not in (Op.AND, Op.OR):
        return node
    parts = [narrowed(graph, child, kept, depth + 1) for child in _parts(graph, node)]
    left = [part for part in parts if part is not None]
    if not left or (op == Op.OR and len(left) < len(parts)):
        return None
    return left[0] if len(left) == 1 else Rewritten(op, left)


def _parts(graph: Graph, junction: int) -> list[int]:
    children = graph.children_of(junction)
    return without_implied(graph, children) if graph.op_of(junction) == Op.AND else children


def _with_items(graph: Graph, node: int, positions: list[int]) -> Term | None:
    op = graph.op_of(node)
    if len(positions) < (1 if op == Op.CUMULATIVE else 2):
        return None
    items = parts_of_items(graph, node, positions)
    if op == Op.ALL_DIFFERENT:
        return Rewritten(op, [part for column in zip(*items, strict=True) for part in column], [len(items)])
    if op == Op.SETUP_GAPS:
        kind_count, times = graph.parameters_of(node)[1], times_among(graph, node, positions)
        return Rewritten(op, [part for item in items for part in item], [kind_count], times)
    capacity = graph.children_of(node)[-1:] if op == Op.CUMULATIVE else []
    return Rewritten(op, [part for item in items for part in item] + capacity)
