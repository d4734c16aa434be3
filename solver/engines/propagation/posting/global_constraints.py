"""Posts all_different, circuit, no_overlap with its setups, and cumulative."""

from typing import Any

from solver.engines.propagation.posting.tabulator import table_of
from solver.engines.propagation.posting.terms import Item, StoreTerms, TaskVariables
from solver.engines.propagation.propagators.all_different import AllDifferent, OptionalAllDifferent
from solver.engines.propagation.propagators.changeovers import Changeovers
from solver.engines.propagation.propagators.circuit import Connected, NoSubtour
from solver.engines.propagation.propagators.comparison import Within
from solver.engines.propagation.propagators.cumulative import Cumulative
from solver.engines.propagation.propagators.evaluated import Evaluated
from solver.engines.propagation.propagators.hall import MOST_MATCHED, HallIntervals, Matching
from solver.engines.propagation.propagators.no_overlap import Disjunctions, EdgeFinding
from solver.engines.propagation.propagators.setup_gaps import SetupGaps
from solver.engines.propagation.propagators.setup_time import SetupTime
from solver.model.globals.tasks import TASK_FIELDS, capacity_of, tasks_of
from solver.model.operators import LARGEST, Op, UnknownOperatorError
from solver.native.memory import Int64Vector

_MOST_ORDERED_TASKS = 300
_MOST_TASKS_WITH_NEIGHBOURS = 500
_MOST_EDGE_FINDING_TASKS = 2000
_MOST_SORTED_ITEMS = 100_000
_LARGEST_TIME = LARGEST // 4  # so that no sum in edge finding or in Hall intervals overflows


def define_global(terms: StoreTerms, node: int, control: int) -> None:
    """While the control is not true, every item is as good as absent; and a check of the whole decides the rest."""
    _post_evaluated(terms, node, control)
    enforce_global(terms, node, control)


def enforce_global(terms: StoreTerms, node: int, control: int) -> None:
    """It holds if the control is true."""
    op = terms.graph.op_of(node)
    children, parameters = terms.parts_of(node)
    if op == Op.ALL_DIFFERENT:
        _enforce_all_different(terms, children[: parameters[0]], children[parameters[0] :], control)
    elif op == Op.NO_OVERLAP:
        _post_no_overlap(terms, _tasks(terms, node, control))
    elif op == Op.SETUP_GAPS:
        _enforce_setup_gaps(terms, node, control)
    elif op == Op.CHANGEOVERS:
        Changeovers(terms.store, _tasks(terms, node, control), *_times(terms, node))
    elif op == Op.CIRCUIT:
        _enforce_all_different(terms, children, [], control)
        successors = [terms.item(child) for child in children]
        NoSubtour(terms.store, successors, control)
        Connected(terms.store, successors, control)
    elif op == Op.CUMULATIVE:
        Cumulative(terms.store, _tasks(terms, node, control), _capacity(terms, capacity_of(terms.graph, node), control))
    else:
        raise UnknownOperatorError(op)


def define_setup_time(terms: StoreTerms, node: int, result: int) -> None:
    tasks = _tasks(terms, node, terms.true)
    if len(tasks) <= _MOST_TASKS_WITH_NEIGHBOURS:
        SetupTime(terms.store, tasks, *_times(terms, node), terms.machines.get(tuple(_without_kinds(tasks))), result)
    else:
        _post_evaluated(terms, node, result)


def post_hall_sets(terms: StoreTerms, items: list[Item], present: list[int]) -> None:
    """For items that are known to differ: matching where their values are few, and intervals where they are not."""
    if not 2 < len(items) <= _MOST_SORTED_ITEMS:
        return
    bounds = [bound + offset for variable, offset in items for bound in terms.store.bounds(variable)]
    sure = [item for item, is_there in zip(items, present, strict=True) if is_there == terms.true]
    if len(items) <= MOST_MATCHED and max(bounds) - min(bounds) < MOST_MATCHED:
        Matching(terms.store, items, present)
    elif len(sure) > 2 and max(map(abs, bounds)) < _LARGEST_TIME:
        HallIntervals(terms.store, sure)


def _enforce_all_different(terms: StoreTerms, nodes: list[int], presences: list[int], control: int) -> None:
    items = [terms.item(node) for node in nodes]
    present = [_presence(terms, node, control) for node in presences] or [control] * len(items)
    sure = [item for item, is_there in zip(items, present, strict=True) if is_there == terms.true]
    if len(sure) < len(items):
        OptionalAllDifferent(terms.store, items, present)
    else:
        AllDifferent(terms.store, items)
    if len(set(sure)) < len(sure):
        terms.clauses.append([])
    post_hall_sets(terms, items, present)


def _enforce_setup_gaps(terms: StoreTerms, node: int, control: int) -> None:
    tasks = _tasks(terms, node, control)
    machine = _post_no_overlap(terms, _without_kinds(tasks))
    if len(tasks) <= _MOST_TASKS_WITH_NEIGHBOURS:
        SetupGaps(terms.store, tasks, *_times(terms, node), machine)
    elif control == terms.true:
        _post_evaluated(terms, node, control)


def _tasks(terms: StoreTerms, node: int, control: int) -> list[Any]:
    """A tuple of variables for each task, in the order of the operator's fields."""
    tasks, (*fields, _) = tasks_of(terms.graph, node), TASK_FIELDS[terms.graph.op_of(node)]
    columns = [terms.variables([getattr(task, field) for task in tasks]) for field in fields]
    return list(zip(*columns, [_presence(terms, task.present, control) for task in tasks], strict=True))


def _without_kinds(tasks: list[tuple[int, int, int, int]]) -> list[TaskVariables]:
    return [(start, duration, present) for start, duration, _, present in tasks]


def _times(terms: StoreTerms, node: int) -> tuple[Int64Vector, int]:
    kind_count = terms.graph.parameters_of(node)[1]
    return table_of(terms.graph, node, kind_count**2), kind_count


def _post_evaluated(terms: StoreTerms, node: int, result: int) -> None:
    Evaluated(terms.store, terms.tabulator.evaluator, node, terms.variables(terms.graph.children_of(node)), result)


def _post_no_overlap(terms: StoreTerms, tasks: list[TaskVariables]) -> Disjunctions | None:
    """Once for the same tasks, so that their setups build on the same orders. Very many tasks have no orders."""
    store, key = terms.store, tuple(tasks)
    if key in terms.machines:
        return terms.machines[key]
    terms.machines[key] = Disjunctions(store, tasks) if len(tasks) <= _MOST_ORDERED_TASKS else None
    if terms.machines[key] is None:
        Cumulative(store, [(start, duration, terms.true, present) for start, duration, present in tasks], terms.true)
    largest = max((abs(bound) for task in tasks for variable in task for bound in store.bounds(variable)), default=0)
    if 2 < len(tasks) <= _MOST_EDGE_FINDING_TASKS and largest < _LARGEST_TIME // 2:
        EdgeFinding(store, tasks)
    return terms.machines[key]


def _presence(terms: StoreTerms, node: int, control: int) -> int:
    """A variable that is true when both the node and the control are."""
    present = terms.variable(node)
    if terms.true in (present, control):
        return control if present == terms.true else present
    both = terms.add(node, 0, 1)
    terms.clauses += [
        [2 * both, 2 * present + 1],
        [2 * both, 2 * control + 1],
        [2 * both + 1, 2 * present, 2 * control],
    ]
    return both


def _capacity(terms: StoreTerms, node: int, control: int) -> int:
    """While the control may be false, a capacity that may be negative gives way to one that is not."""
    capacity = terms.variable(node)
    lower, upper = terms.store.bounds(capacity)
    if control == terms.true or lower >= 0:
        return capacity
    suffices = terms.add(node, 0, 1)
    Within(terms.store, capacity, 0, LARGEST, suffices, 1)
    terms.clauses.append([2 * control, 2 * suffices + 1])
    return terms.constant(max(0, upper))
