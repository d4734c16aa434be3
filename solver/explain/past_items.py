"""A global constraint without the collisions among its fixed items, which still keeps the open items clear of them."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from solver.language.nodes import Nodes
from solver.model.bounds import Bounds
from solver.model.globals.base import Item
from solver.model.globals.catalog import global_of
from solver.model.globals.tasks import Task, capacity_of, overloading, tasks_of
from solver.model.operators import NO_NODE, Op


class Trimmed(NamedTuple):
    node: int
    positions: list[int]  # of the old item that each new one stands for
    colliding: list[int]


def without_past_collisions(nodes: Nodes, node: int, known: Bounds) -> Trimmed | None:
    """None if items cannot be left out of this constraint. With no such collision, its `node` is the same."""
    graph = nodes.graph
    op, constraint = graph.op_of(node), global_of(graph, node)
    items = constraint.items(graph, node)
    if op in (Op.NO_OVERLAP, Op.CUMULATIVE):
        colliding, stand_ins = _profile(nodes, node, known)
        dropped = set(colliding)
    elif op == Op.SETUP_GAPS:
        (colliding, dropped), stand_ins = _short_setups(nodes, node, known), []
    elif constraint.is_monotone(graph, node):
        (colliding, dropped), stand_ins = _surplus(nodes, node, known), []
    else:
        return None
    kept = [(position, item) for position, item in enumerate(items) if position not in dropped] + stand_ins
    trimmed = _with_items(nodes, node, [item for _, item in kept]) if dropped else node
    return Trimmed(trimmed, [position for position, _ in kept], colliding)


def _with_items(nodes: Nodes, node: int, items: list[Item]) -> int:
    children, parameters = global_of(nodes.graph, node).with_items(nodes.graph, node, items)
    return nodes.make(nodes.graph.op_of(node), children, parameters, 0, 1)


def _fixed(nodes: Nodes, node: int, known: Bounds) -> dict[int, Task]:
    """The tasks that are sure to occupy something, by position."""
    return {
        position: task
        for position, task in enumerate(tasks_of(nodes.graph, node))
        if all(known.value(part) is not None for part in task if part != NO_NODE)
        and known.low(task.present)
        and known.low(task.duration) > 0
    }


def _profile(nodes: Nodes, node: int, known: Bounds) -> tuple[list[int], list[tuple[int, Item]]]:
    """The fixed tasks that overload it, and tasks that take the same up to the capacity."""
    is_unary = nodes.graph.op_of(node) == Op.NO_OVERLAP
    capacity = 1 if is_unary else known.high(capacity_of(nodes.graph, node))
    fixed = _fixed(nodes, node, known)
    positions = list(fixed)
    colliding = [positions[each] for each in overloading(list(fixed.values()), capacity, known)]
    changes: Counter[int] = Counter()
    begins = {}
    for position in colliding:
        task = fixed[position]
        begins[position], demand = known.low(task.start), 1 if is_unary else known.low(task.demand)
        changes[begins[position]] += demand
        changes[begins[position] + known.low(task.duration)] -= demand
    load, stand_ins = 0, []
    for begin, end in pairwise(sorted(changes)):
        load += changes[begin]
        if load > 0:
            running = (
                each for each in colliding if begins[each] <= begin < begins[each] + known.low(fixed[each].duration)
            )
            fields = [begin, end - begin, 1] if is_unary else [begin, end - begin, min(load, capacity), 1]
            stand_ins.append((next(running), [nodes.concrete(nodes.constant(each)) for each in fields]))
    return colliding, stand_ins


def _short_setups(nodes: Nodes, node: int, known: Bounds) -> tuple[list[int], set[int]]:
    """The fixed neighbours that lack room for their setup. Of each pair, the one that ends first is dropped."""
    graph, fixed = nodes.graph, _fixed(nodes, node, known)
    ends = {position: known.low(task.start) + known.low(task.duration) for position, task in fixed.items()}

    def lacks_room(before: int, after: int) -> bool:
        entry = known.low(fixed[before].kind) * graph.parameters_of(node)[1] + known.low(fixed[after].kind)
        return ends[before] + graph.table_of(node, 1, entry)[0] > known.low(fixed[after].start)

    in_order = sorted(fixed, key=lambda position: known.low(fixed[position].start))
    kept: list[int] = []
    for position in in_order:
        if kept and ends[kept[-1]] > ends[position]:
            continue
        while kept and lacks_room(kept[-1], position):
            kept.pop()
        kept.append(position)
    colliding = dict.fromkeys(each for pair in pairwise(in_order) if lacks_room(*pair) for each in pair)
    return list(colliding), fixed.keys() - kept


def _surplus(nodes: Nodes, node: int, known: Bounds) -> tuple[list[int], set[int]]:
    """The items that are sure to collide, and enough of them to leave out so that none does."""
    graph = nodes.graph
    constraint = global_of(graph, node)
    items = constraint.items(graph, node)
    kept, colliding = list(range(len(items))), dict[int, None]()
    while found := constraint.colliding(graph, _with_items(nodes, node, [items[each] for each in kept]), known):
        colliding |= dict.fromkeys(kept[each] for each in found)
        del kept[found[-1]]
    return list(colliding), set(range(len(items))).difference(kept)
