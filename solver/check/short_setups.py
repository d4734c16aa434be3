"""Which neighbours on a machine leave too little room for their setup."""

from dataclasses import dataclass
from itertools import pairwise

import cython

from solver.model.graph import Graph
from solver.native.c import int32, p_int32, p_int64


@dataclass(frozen=True)
class _Task:
    position: int
    earliest: int
    latest: int
    length: int  # the least, if it occupies anything
    kind: int | None  # None while that is open


@cython.cfunc
def short_setups(graph: Graph, node: int32, lower: p_int64, upper: p_int64) -> list[int]:
    """The tasks of a SETUP_GAPS that are sure to lack room, within these bounds on each node, in order of time."""
    placed, open_ones = [], []
    for position in range(graph.arity(node) // 4):
        parts: p_int32 = graph.children(node) + 4 * position
        start, duration, kind, present = parts[0], parts[1], parts[2], parts[3]
        known_kind = lower[kind] if lower[kind] == upper[kind] else None
        task = _Task(position, lower[start], upper[start], max(1, lower[duration]), known_kind)
        if lower[present] and lower[duration] > 0 and lower[start] == upper[start]:
            placed.append((task.earliest, position, task))
        elif upper[present] and upper[duration] > 0:
            open_ones.append(task)
    found: dict[int, None] = {}
    for (_, _, before), (_, _, after) in pairwise(sorted(placed)):
        is_short = before.earliest + before.length + _time(graph, node, before, after) > after.earliest
        if is_short and not _may_be_bridged(graph, node, before, after, open_ones):
            found[before.position] = found[after.position] = None
    return list(found)


def _may_be_bridged(graph: Graph, node: int32, before: _Task, after: _Task, others: list[_Task]) -> bool:
    """By tasks with quicker setups. One of them must fit, even if the setups on both sides are the quickest."""
    begin = before.earliest + before.length + min([_time(graph, node, before, task) for task in others], default=0)
    end = after.earliest - min([_time(graph, node, task, after) for task in others], default=0)
    return any(max(task.earliest, begin) <= min(task.latest, end - task.length) for task in others)


def _time(graph: Graph, node: int32, before: _Task, after: _Task) -> int:
    if before.kind is None or after.kind is None:
        return 0
    return graph.table(node)[before.kind * graph.parameters(node)[1] + after.kind]
