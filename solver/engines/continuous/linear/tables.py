"""Lets plain Python read a look-up's entries."""

import cython

from solver.model.graph import Graph
from solver.native.c import int32


def table_of(graph: Graph, lookup: int32) -> list[int]:
    index: int32 = graph.children(lookup)[0]
    return [graph.table(lookup)[i] for i in range(cython.cast(int32, graph.upper[index] - graph.lower[index] + 1))]
