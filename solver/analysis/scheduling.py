"""Scheduling: tasks that share machines and resources, or of which one must end before the other starts."""

from dataclasses import dataclass

from solver.analysis.structure import Structure
from solver.model.globals.tasks import tasks_of
from solver.model.graph import Graph
from solver.model.operators import NO_NODE, Op
from solver.model.precedences import linear_form, precedences

_RESOURCES = Op.SETUP_GAPS, Op.CHANGEOVERS, Op.NO_OVERLAP, Op.CUMULATIVE
_PAIR_WEIGHTS = {Op.SETUP_GAPS: 1, Op.CHANGEOVERS: 10}  # by how hard they are for a solver with a Boolean for each


@dataclass(frozen=True)
class Scheduling(Structure):
    """`maintained` has the `no_overlap`, `changeovers` and `cumulative`."""

    resources: list[int]  # those that no other implies: machines with setups, other machines, and then the rest
    starts: list[int]  # the start node of each task on a resource, but for constants
    variables: list[int]  # those that are a start, but for an offset, on a resource, on a calendar or in a disjunction
    setup_pair_count: int  # ordered pairs of tasks that may have a setup time between them, weighted


def find_scheduling(graph: Graph, conjuncts: list[int]) -> Scheduling | None:
    found = [node for node in conjuncts if graph.op_of(node) in _RESOURCES]
    resources = {node: tasks_of(graph, node) for op in _RESOURCES for node in found if graph.op_of(node) == op}
    setups = [tasks for node, tasks in resources.items() if graph.op_of(node) == Op.SETUP_GAPS]
    starts = sorted({task.start for tasks in resources.values() for task in tasks})
    starts = [node for node in starts if graph.op_of(node) != Op.CONSTANT]
    times = [*starts, *(task.setup_start for tasks in resources.values() for task in tasks if task.setup != NO_NODE)]
    times += [graph.children_of(node)[0] for node in conjuncts if graph.op_of(node) == Op.OPEN]
    variables = {_variable_behind(graph, node) for node in times} - {NO_NODE}
    for node in conjuncts:
        if graph.op_of(node) == Op.OR:
            variables.update(_disjunctive_pair(graph, node))
    if not starts and not variables:
        return None
    # Where setups are kept, the same tasks cannot overlap.
    implied = {tuple(task._replace(kind=NO_NODE) for task in tasks) for tasks in setups}
    needed = [node for node, tasks in resources.items() if tuple(tasks) not in implied]
    pairs = sum(_PAIR_WEIGHTS.get(graph.op_of(node), 0) * len(tasks) ** 2 for node, tasks in resources.items())
    return Scheduling(found, needed, starts, sorted(variables), pairs)


def _variable_behind(graph: Graph, start: int) -> int:
    """The x of `x + offset`, where the offset is a constant or has fewer values than x."""
    terms, _ = linear_form(graph, start)
    widest = max(terms, key=lambda node: graph.bounds_of(node)[1] - graph.bounds_of(node)[0], default=NO_NODE)
    return widest if terms.get(widest) == 1 and graph.op_of(widest) == Op.VARIABLE else NO_NODE


def _disjunctive_pair(graph: Graph, either: int) -> list[int]:
    """The a and b of `a + p <= b or b + q <= a`, which may have further alternatives."""
    orders = [child for child in graph.children_of(either) if graph.op_of(child) in (Op.AT_MOST, Op.AT_LEAST)]
    if len(orders) < 2:
        return []
    arcs = {(each.earlier, each.later) for order in orders for each in precedences(graph, order)}
    return [earlier for earlier, later in arcs if (later, earlier) in arcs and NO_NODE not in (earlier, later)]
