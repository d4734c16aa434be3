"""Sequence-dependent setup times: `no_overlap` with `setup=`, `setup_time` and `changeovers`."""

from itertools import chain, pairwise
from math import lcm
from typing import Any

from solver.language.context import Context
from solver.language.data import reduced
from solver.language.faults import ExpressionError, TooLargeError
from solver.language.functions.task_kinds import TaskKinds, time_between
from solver.language.functions.tasks import columns_of, in_one_unit, no_overlap_node, parts_of
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import numeric
from solver.language.operations.forms import ratio
from solver.language.operations.sequences import items_of, presence_of
from solver.language.terms import FALSE, NOWHERE_DEFINED, TRUE, boolean, constant_number, is_data, node_number
from solver.model.operators import LARGEST, Op

USAGE = "setup_time(((start, duration, kind) for ...), setup=times)"

_PARTS = ("start", "duration", "kind")


def no_overlap_with_setups(context: Context, tasks: Any, times: Any) -> Any:
    items = items_of(context, tasks)
    if is_data(items):
        return all(time <= gap for time, gap in _times_and_gaps(context, items, times))
    machine = _SetupTasks(context, items, times)
    return boolean(context.nodes.all_of([machine.defined, machine.no_overlap(), machine.setup_gaps()]))


def setup_time(context: Context, tasks: Any, setup: Any = ...) -> Any:
    if setup is ...:
        raise ExpressionError(f"wrong arguments for setup_time: write {USAGE}")
    items = items_of(context, tasks)
    if is_data(items):
        return reduced(sum(time for time, _ in _times_and_gaps(context, items, setup)))
    machine = _SetupTasks(context, items, setup)
    return node_number(machine.setup_time(), ratio(1, machine.scale), machine.defined)


def changeovers(context: Context, tasks: Any, setups: Any) -> Any:
    nodes, items = context.nodes, items_of(context, tasks)
    rows = [parts_of(context, item, (*_PARTS, "setup", "setup_start")) for item in items]
    if is_data(items):
        return _have_their_setups(context, rows, setups)
    columns, presences, defined = columns_of(context, items, [[*row[:2], *row[3:]] for row in rows], 4)
    starts, durations, chosen, setup_starts = columns
    kinds = [row[2] for item, row in zip(items, rows, strict=True) if presence_of(item) != FALSE]
    task_kinds = TaskKinds(context, kinds)
    table = task_kinds.table(setups)
    if None in table or any(setup.denominator != 1 for setup in table):
        raise ExpressionError("changeovers needs a whole number for the setup between any two kinds")
    starts, durations, setup_starts = in_one_unit(context, starts, durations, setup_starts)
    chosen, [one] = in_one_unit(context, chosen, [constant_number(1)])
    parts = zip(starts, durations, task_kinds.nodes(), chosen, setup_starts, presences, strict=True)
    parameters = [nodes.graph.add_table([setup * nodes.low(one) for setup in table]), len(task_kinds.codes)]
    holds = nodes.make(Op.CHANGEOVERS, [*chain.from_iterable(parts)], parameters, int(not starts), 1)
    has_kinds = [
        nodes.implication(each, definedness(context, kind)) for each, kind in zip(presences, kinds, strict=True)
    ]
    return boolean(nodes.all_of([defined, *has_kinds, holds]))


def _have_their_setups(context: Context, rows: list[Any], setups: Any) -> bool:
    """Of tasks that are data."""
    last_kind, ready = ..., 0
    tasks = [
        (numeric(start), numeric(length), kind, numeric(setup), numeric(at)) for start, length, kind, setup, at in rows
    ]
    for start, duration, kind, setup, setup_start in sorted(tasks, key=lambda task: task[0]):
        due = time_between(context, setups, last_kind, kind) if last_kind is not ... and duration > 0 else 0
        if setup != due or not (setup_start >= ready if setup else setup_start == start):
            return False
        if duration > 0:
            last_kind, ready = kind, start + duration
    return True


class _SetupTasks:
    """The tasks as nodes, and the times between their kinds as a table, in units of 1 / `scale`."""

    def __init__(self, context: Context, items: Any, times: Any) -> None:
        self._context = context
        nodes = context.nodes
        rows = [parts_of(context, item, _PARTS) for item in items]
        (starts, durations), self._presences, defined = columns_of(context, items, [row[:2] for row in rows], 2)
        rows = [row for item, row in zip(items, rows, strict=True) if presence_of(item) != FALSE]
        kinds = TaskKinds(context, [kind if _can_occupy(duration) else NOWHERE_DEFINED for _, duration, kind in rows])
        table = kinds.table(times)

        unit = constant_number(ratio(1, lcm(*{time.denominator for time in table if time})))
        self._starts, self._durations, [_, one] = in_one_unit(context, starts, durations, [unit, constant_number(1)])
        self.scale = nodes.low(one)
        self._table = [int((time or 0) * self.scale) for time in table]
        self._kinds, self._kind_count = kinds.nodes(), len(kinds.codes)
        self._require_64_bits()

        conditions = [
            nodes.implication(present, definedness(context, row[2]))
            for row, present in zip(rows, self._presences, strict=True)
        ]
        if None in table:
            conditions.append(nodes.at_most(self._sum_of([int(time is None) for time in table]), 0))
        self.defined = nodes.all_of([defined, *conditions])

    def no_overlap(self) -> int:
        return no_overlap_node(self._context, self._starts, self._durations, self._presences)

    def setup_gaps(self) -> int:
        return self._node(Op.SETUP_GAPS, self._table, 1) if len(self._starts) > 1 and any(self._table) else TRUE

    def setup_time(self) -> int:
        return self._sum_of(self._table)

    def _sum_of(self, table: list[int]) -> int:
        return self._node(Op.SETUP_TIME, table, max(0, len(self._starts) - 1) * max(table, default=0))

    def _node(self, op: Op, table: list[int], upper: int) -> int:
        nodes = self._context.nodes
        children = [*chain.from_iterable(zip(self._starts, self._durations, self._kinds, self._presences, strict=True))]
        return nodes.make(op, children, [nodes.graph.add_table(table), self._kind_count], 0, upper)

    def _require_64_bits(self) -> None:
        """Refuses tasks for which a start, plus all durations and setups, could overflow 64 bits."""
        nodes = self._context.nodes
        starts, durations = (
            [max(-nodes.low(node), nodes.high(node)) for node in column] for column in (self._starts, self._durations)
        )
        if max(starts, default=0) + sum(durations) + len(starts) * max(self._table, default=0) > LARGEST:
            raise TooLargeError


def _can_occupy(duration: Any) -> bool:
    return not is_data(duration) or numeric(duration) > 0


def _times_and_gaps(context: Context, items: Any, times: Any) -> list[tuple[Any, Any]]:
    """Between neighbours among tasks that are data."""
    rows = (parts_of(context, item, _PARTS) for item in items)
    tasks = [(numeric(start), numeric(duration), kind) for start, duration, kind in rows]
    sequence = sorted((task for task in tasks if task[1] > 0), key=lambda task: task[0])
    return [
        (time_between(context, times, kind, next_kind), next_start - start - duration)
        for (start, duration, kind), (next_start, _, next_kind) in pairwise(sequence)
    ]
