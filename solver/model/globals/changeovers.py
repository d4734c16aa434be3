"""CHANGEOVERS: each task has the setup that the task before it calls for, and that begins once the other has ended."""

from solver.model.bounds import Bounds
from solver.model.globals.base import Global
from solver.model.globals.tasks import TASK_FIELDS, Task, tasks_of
from solver.model.graph import Graph
from solver.model.operators import Op


class ChangeoversGlobal(Global):
    name = "changeovers"
    op = Op.CHANGEOVERS
    fields = TASK_FIELDS[op]

    def colliding(self, graph: Graph, node: int, bounds: Bounds) -> list[int]:
        """Each task whose setup is wrong, after the task before it. Only where no open task can come between."""
        tasks, wrong = tasks_of(graph, node), dict[int, None]()
        placed, unplaced = list[tuple[int, int]](), list[tuple[int, int]]()
        for position, task in enumerate(tasks):
            is_decided = None not in map(bounds.value, (task.start, task.duration, task.kind, task.present))
            if bounds.low(task.present) and bounds.high(task.duration) <= 0 and _lacks(task, 0, 0, bounds):
                wrong[position] = None
            elif bounds.high(task.present) and bounds.high(task.duration) > 0:
                (placed if is_decided else unplaced).append((bounds.low(task.start), position))
        windows = [(start, bounds.high(tasks[position].start)) for start, position in unplaced]
        before, since = None, None
        for start, position in sorted(placed):
            if not any(low <= start and (since is None or since <= high) for low, high in windows):
                setup, ready = (0, 0) if before is None else _after(graph, node, tasks[before], tasks[position], bounds)
                if _lacks(tasks[position], setup, ready, bounds):
                    wrong |= dict.fromkeys([position] if before is None else [before, position])
            before, since = position, start
        return list(wrong)


def _after(graph: Graph, node: int, before: Task, task: Task, bounds: Bounds) -> tuple[int, int]:
    """The setup between them, and when it may begin."""
    entry = bounds.low(before.kind) * graph.parameters_of(node)[1] + bounds.low(task.kind)
    return graph.table_of(node, 1, entry)[0], bounds.low(before.start) + bounds.low(before.duration)


def _lacks(task: Task, setup: int, ready: int, bounds: Bounds) -> bool:
    if not bounds.low(task.setup) <= setup <= bounds.high(task.setup):
        return True
    if setup:
        return bounds.high(task.setup_start) < ready
    return bounds.high(task.setup_start) < bounds.low(task.start) or bounds.high(task.start) < bounds.low(
        task.setup_start
    )
