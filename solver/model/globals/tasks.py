"""The tasks of NO_OVERLAP, CUMULATIVE, SETUP_GAPS, SETUP_TIME and CHANGEOVERS, by named fields."""

from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter
from typing import Final, NamedTuple

from solver.model.bounds import Bounds
from solver.model.graph import Graph
from solver.model.operators import NO_NODE, Op

TASK_FIELDS = {
    Op.NO_OVERLAP: ("start", "duration", "present"),
    Op.CUMULATIVE: ("start", "duration", "demand", "present"),
    Op.SETUP_GAPS: ("start", "duration", "kind", "present"),
    Op.SETUP_TIME: ("start", "duration", "kind", "present"),
    Op.CHANGEOVERS: ("start", "duration", "kind", "setup", "setup_start", "present"),
}

# The same for compiled loops: where each field lies among a task's children. Its presence is always the last.
START: Final = 0
DURATION: Final = 1
DEMAND: Final = 2
KIND: Final = 2
SETUP: Final = 3
SETUP_START: Final = 4
NO_OVERLAP_WIDTH: Final = 3
CUMULATIVE_WIDTH: Final = 4
SETUP_WIDTH: Final = 4
CHANGEOVER_WIDTH: Final = 6


class Task(NamedTuple):
    """Its nodes. It occupies nothing if it is absent, or its duration is not positive."""

    start: int
    duration: int
    present: int
    demand: int = NO_NODE  # in a CUMULATIVE
    kind: int = NO_NODE  # where there are setups
    setup: int = NO_NODE  # in a CHANGEOVERS
    setup_start: int = NO_NODE


def as_tasks(op: Op, items: Iterable[list[int]]) -> list[Task]:
    return [Task(**dict(zip(TASK_FIELDS[op], item, strict=True))) for item in items]


def tasks_of(graph: Graph, node: int) -> list[Task]:
    op, children = graph.op_of(node), graph.children_of(node)
    width = len(TASK_FIELDS[op])
    return as_tasks(op, (children[first : first + width] for first in range(0, len(children) - width + 1, width)))


def capacity_of(graph: Graph, cumulative: int) -> int:
    return graph.children_of(cumulative)[-1]


def overloading(tasks: list[Task], capacity: int, bounds: Bounds) -> list[int]:
    """The positions of the tasks whose compulsory parts pass the capacity. One without a demand takes 1."""
    changes = []
    for position, task in enumerate(tasks):
        demand = 1 if task.demand == NO_NODE else bounds.low(task.demand)
        begin, end = bounds.high(task.start), bounds.low(task.start) + bounds.low(task.duration)
        if begin < end and demand and bounds.low(task.present):
            changes += [(begin, demand, position), (end, -demand, position)]
    load = 0
    found: list[int] = []
    running: set[int] = set()  # and not yet found
    for _, at_once in groupby(sorted(changes), itemgetter(0)):
        for _, change, position in at_once:
            load += change
            if change > 0:
                running.add(position)
            else:
                running.discard(position)
        if load > capacity:
            found += sorted(running)
            running.clear()
    return found
