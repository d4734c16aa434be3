"""`no_overlap` and `cumulative`."""

from collections import defaultdict
from itertools import accumulate, chain
from math import lcm
from typing import Any

from solver.language.context import Context
from solver.language.faults import ExpressionError, TooLargeError
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import numeric, to_number
from solver.language.operations.forms import node_of, scale_of, settled
from solver.language.operations.sequences import fixed_items, items_of, presence_of, value_of
from solver.language.terms import FALSE, NOWHERE_DEFINED, Kind, Number, boolean, describe, is_data, kinds_of
from solver.model.operators import LARGEST, Op


def no_overlap(context: Context, tasks: Any) -> Any:
    items = items_of(context, tasks)
    rows = [_parts(context, item, ("start", "duration")) for item in items]
    if is_data(items):
        return _peak_load([(*row, 1) for row in rows]) <= 1
    (starts, durations), presences, defined = _columns(context, items, rows, 2)
    starts, durations = _in_one_unit(context, starts, durations)
    children = [*chain.from_iterable(zip(starts, durations, presences, strict=True))]
    return boolean(
        context.nodes.both(defined, context.nodes.make(Op.NO_OVERLAP, children, (), int(len(starts) < 2), 1))
    )


def cumulative(context: Context, tasks: Any, capacity: Any) -> Any:
    nodes = context.nodes
    items = items_of(context, tasks)
    rows = [_parts(context, item, ("start", "duration", "demand")) for item in items]
    if is_data(items) and is_data(capacity):
        return _peak_load(rows) <= numeric(capacity)
    limit = to_number(context, capacity)
    (starts, durations, demands), presences, defined = _columns(context, items, rows, 3)
    starts, durations = _in_one_unit(context, starts, durations)
    demands, [most] = _in_one_unit(context, demands, [limit])
    if sum(max(-nodes.low(demand), nodes.high(demand)) for demand in demands) > LARGEST // 2:
        raise TooLargeError
    children = [*chain.from_iterable(zip(starts, durations, demands, presences, strict=True)), most]
    holds = nodes.make(Op.CUMULATIVE, children, (), 0, 1) if starts else nodes.at_least(most, 0)
    return boolean(nodes.all_of([defined, limit.defined, holds]))


def _parts(context: Context, item: Any, names: tuple[str, ...]) -> Any:
    task = value_of(item)
    if task is NOWHERE_DEFINED:
        return [task] * len(names)
    parts = fixed_items(context, task, "a task") if kinds_of(task) & Kind.LIST else None
    if parts is None or len(parts) != len(names):
        found = describe(task) if parts is None else f"a list of {len(parts)}"
        raise ExpressionError(f"each task must be ({', '.join(names)}), but this is {found}")
    return parts


def _columns(context: Context, items: Any, rows: list[Any], width: int) -> tuple[list[list[Any]], list[int], int]:
    """The numbers of the tasks that can be present, their presences, and the condition that they are defined."""
    nodes = context.nodes
    tasks = [
        ([to_number(context, part) for part in row], presence_of(item)) for item, row in zip(items, rows, strict=True)
    ]
    defined = nodes.all_of([nodes.implication(present, definedness(context, parts)) for parts, present in tasks])
    tasks = [(parts, present) for parts, present in tasks if present != FALSE]
    return [[parts[i] for parts, _ in tasks] for i in range(width)], [present for _, present in tasks], defined


def _in_one_unit(context: Context, *columns: list[Number]) -> list[list[Any]]:
    if any(number.is_real for column in columns for number in column):
        raise ExpressionError("no_overlap and cumulative cannot take real variables. Use integers in a finer unit")
    exact = [[settled(context.nodes, number) for number in column] for column in columns]
    scale = lcm(*{scale_of(number) for column in exact for number in column})
    return [[node_of(context.nodes, number, scale) for number in column] for column in exact]


def _peak_load(tasks: list[Any]) -> Any:
    changes: dict[Any, Any] = defaultdict(int)
    for start, duration, demand in (map(numeric, task) for task in tasks):
        if duration > 0:
            changes[start] += demand
            changes[start + duration] -= demand
    return max(accumulate((changes[time] for time in sorted(changes)), initial=0))
