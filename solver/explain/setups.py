"""The setups that still bind some of a machine's tasks when the others are left out."""

from solver.model.graph import Graph
from solver.model.items import item_count, parts_of_items
from solver.model.operators import Op
from solver.native.budget import Budget
from solver.native.memory import Int64Vector
from solver.transform.detours import least_gaps

_MOST_KINDS = 200  # each attempt takes time in their cube


def has_few_kinds(graph: Graph, node: int) -> bool:
    return graph.parameters_of(node)[1] <= _MOST_KINDS


def times_among(graph: Graph, node: int, kept: list[int]) -> list[int]:
    """A task that is left out might have shortened a setup by coming between two others, and may still do so."""
    others = sorted(set(range(item_count(graph, node))).difference(kept))
    lengths: dict[int, int] = {}
    for _, duration, kind, _ in parts_of_items(graph, node, others):
        (shortest, longest), (first, last) = graph.bounds_of(duration), graph.bounds_of(kind)
        length = max(1, shortest)
        for each in range(first, last + 1) if longest > 0 else ():
            lengths[each] = min(length, lengths.get(each, length))
    offset, kind_count = graph.parameters_of(node)
    times = Int64Vector(graph.tables.to_list()[offset : offset + kind_count**2])
    return least_gaps(times, kind_count, lengths, Budget()).to_list()


def without_implied(graph: Graph, conjuncts: list[int]) -> list[int]:
    """Less each NO_OVERLAP that has its SETUP_GAPS beside it, so that a conflict names a task only once."""
    implied = [
        [child for place, child in enumerate(graph.children_of(node)) if place % 4 != 2]
        for node in conjuncts
        if graph.op_of(node) == Op.SETUP_GAPS and has_few_kinds(graph, node)
    ]
    return [node for node in conjuncts if graph.op_of(node) != Op.NO_OVERLAP or graph.children_of(node) not in implied]
