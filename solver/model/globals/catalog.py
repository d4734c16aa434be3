"""Every global constraint."""

from solver.model.globals.all_different import AllDifferentGlobal
from solver.model.globals.base import DecomposedGlobal, Global
from solver.model.globals.bin_packing import BinPacking
from solver.model.globals.changeovers import ChangeoversGlobal
from solver.model.globals.circuit import CircuitGlobal
from solver.model.globals.cumulative import CumulativeGlobal
from solver.model.globals.global_cardinality import GlobalCardinality
from solver.model.globals.inverse import Inverse
from solver.model.globals.no_overlap import NoOverlapGlobal
from solver.model.globals.no_overlap_2d import NoOverlap2D
from solver.model.globals.regular import Regular
from solver.model.globals.setup_gaps import SetupGapsGlobal
from solver.model.globals.value_precede import ValuePrecede
from solver.model.graph import Graph
from solver.model.operators import Op

# These have an operator of their own, and code in the engines.
NATIVE: dict[Op, Global] = {
    each.op: each
    for each in (
        AllDifferentGlobal(),
        ChangeoversGlobal(),
        CircuitGlobal(),
        CumulativeGlobal(),
        NoOverlapGlobal(),
        SetupGapsGlobal(),
    )
}

# List a new global here.
DECOMPOSED: list[DecomposedGlobal] = [
    BinPacking(),
    GlobalCardinality(),
    Inverse(),
    NoOverlap2D(),
    Regular(),
    ValuePrecede(),
]
BY_NAME = {each.name: each for each in DECOMPOSED}

GLOBAL_OPS = frozenset({*NATIVE, Op.GLOBAL})


def global_of(graph: Graph, node: int) -> Global:
    op = graph.op_of(node)
    return DECOMPOSED[graph.parameters_of(node)[0]] if op == Op.GLOBAL else NATIVE[op]


def item_count(graph: Graph, node: int) -> int:
    return len(global_of(graph, node).items(graph, node))


def parts_of_items(graph: Graph, node: int, positions: list[int]) -> list[list[int]]:
    """The children that make up each of these items, its presence included."""
    items = global_of(graph, node).items(graph, node)
    return [items[position] for position in positions]
