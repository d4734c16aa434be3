"""`no_overlap` and `cumulative`."""

from collections import defaultdict
from itertools import accumulate, chain
from typing import Any

from solver.language.context import Context
from solver.language.faults import TooLargeError
from solver.language.functions.setups import no_overlap_with_setups
from solver.language.functions.tasks import columns_of, in_one_unit, no_overlap_node, parts_of
from solver.language.operations.conversion import numeric, to_number
from solver.language.operations.sequences import items_of
from solver.language.terms import boolean, is_data
from solver.model.operators import LARGEST, Op


def no_overlap(context: Context, tasks: Any, setup: Any = ...) -> Any:
    if setup is not ...:
        return no_overlap_with_setups(context, tasks, setup)
    items = items_of(context, tasks)
    rows = [parts_of(context, item, ("start", "duration")) for item in items]
    if is_data(items):
        return _peak_load([(*row, 1) for row in rows]) <= 1
    (starts, durations), presences, defined = columns_of(context, items, rows, 2)
    starts, durations = in_one_unit(context, starts, durations)
    return boolean(context.nodes.both(defined, no_overlap_node(context, starts, durations, presences)))


def cumulative(context: Context, tasks: Any, capacity: Any) -> Any:
    nodes = context.nodes
    items = items_of(context, tasks)
    rows = [parts_of(context, item, ("start", "duration", "demand")) for item in items]
    if is_data(items) and is_data(capacity):
        return _peak_load(rows) <= numeric(capacity)
    limit = to_number(context, capacity)
    (starts, durations, demands), presences, defined = columns_of(context, items, rows, 3)
    starts, durations = in_one_unit(context, starts, durations)
    demands, [most] = in_one_unit(context, demands, [limit])
    if sum(max(-nodes.low(demand), nodes.high(demand)) for demand in demands) > LARGEST // 2:
        raise TooLargeError
    children = [*chain.from_iterable(zip(starts, durations, demands, presences, strict=True)), most]
    holds = nodes.make(Op.CUMULATIVE, children, (), 0, 1) if starts else nodes.at_least(most, 0)
    return boolean(nodes.all_of([defined, limit.defined, holds]))


def _peak_load(tasks: list[Any]) -> Any:
    changes: dict[Any, Any] = defaultdict(int)
    for start, duration, demand in (map(numeric, task) for task in tasks):
        if duration > 0:
            changes[start] += demand
            changes[start + duration] -= demand
    return max(accumulate((changes[time] for time in sorted(changes)), initial=0))
