"""The items of a global constraint's node."""

from solver.model.graph import Graph
from solver.model.operators import Op

OPERATORS_WITH_ITEMS = (Op.ALL_DIFFERENT, Op.NO_OVERLAP, Op.CUMULATIVE, Op.CIRCUIT, Op.SETUP_GAPS)


def item_count(graph: Graph, node: int) -> int:
    op = graph.op_of(node)
    return graph.parameters_of(node)[0] if op == Op.ALL_DIFFERENT else graph.arity(node) // _width(op)


def parts_of_items(graph: Graph, node: int, positions: list[int]) -> list[list[int]]:
    """The children that make up each of these items, its presence included."""
    op, children, count = graph.op_of(node), graph.children_of(node), item_count(graph, node)
    if op == Op.ALL_DIFFERENT:
        return [children[position::count] for position in positions]
    return [children[_width(op) * position : _width(op) * (position + 1)] for position in positions]


def _width(op: Op) -> int:
    return 1 if op == Op.CIRCUIT else 3 if op == Op.NO_OVERLAP else 4
