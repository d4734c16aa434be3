"""Posts all_different, no_overlap and cumulative."""

from solver.engines.propagation.posting.terms import Item, Terms
from solver.engines.propagation.propagators.all_different import AllDifferent, OptionalAllDifferent
from solver.engines.propagation.propagators.comparison import Within
from solver.engines.propagation.propagators.cumulative import Cumulative
from solver.engines.propagation.propagators.evaluated import Evaluated
from solver.engines.propagation.propagators.hall import MOST_MATCHED, HallIntervals, Matching
from solver.engines.propagation.propagators.no_overlap import Disjunctions, EdgeFinding
from solver.model.operators import LARGEST, Op

GLOBALS = frozenset({Op.ALL_DIFFERENT, Op.NO_OVERLAP, Op.CUMULATIVE})

_MOST_ORDERED_TASKS = 300
_MOST_EDGE_FINDING_TASKS = 2000
_MOST_SORTED_ITEMS = 100_000
_LARGEST_TIME = LARGEST // 4  # so that no sum in edge finding or in Hall intervals overflows


def define_global(terms: Terms, node: int, flag: int) -> None:
    """While the flag is not true, every item is as good as absent; and a check of the whole decides the rest."""
    Evaluated(terms.store, terms.tabulator.evaluator, node, terms.variables(terms.graph.children_of(node)), flag)
    enforce_global(terms, node, flag)


def enforce_global(terms: Terms, node: int, flag: int) -> None:
    """It holds if the flag is true."""
    op = terms.graph.op_of(node)
    children, parameters = terms.parts_of(node)
    if op == Op.ALL_DIFFERENT:
        _enforce_all_different(terms, children[: parameters[0]], children[parameters[0] :], flag)
    elif op == Op.NO_OVERLAP:
        starts, durations = terms.variables(children[0::3]), terms.variables(children[1::3])
        present = [_presence(terms, child, flag) for child in children[2::3]]
        _post_no_overlap(terms, list(zip(starts, durations, present, strict=True)))
    else:
        starts, durations, demands = (terms.variables(children[part:-1:4]) for part in range(3))
        present = [_presence(terms, child, flag) for child in children[3:-1:4]]
        tasks = list(zip(starts, durations, demands, present, strict=True))
        Cumulative(terms.store, tasks, _capacity(terms, children[-1], flag))


def post_hall_sets(terms: Terms, items: list[Item], present: list[int]) -> None:
    """For items that are known to differ: matching where their values are few, and intervals where they are not."""
    if not 2 < len(items) <= _MOST_SORTED_ITEMS:
        return
    bounds = [bound + offset for variable, offset in items for bound in terms.store.bounds(variable)]
    sure = [item for item, is_there in zip(items, present, strict=True) if is_there == terms.true]
    if len(items) <= MOST_MATCHED and max(bounds) - min(bounds) < MOST_MATCHED:
        Matching(terms.store, items, present)
    elif len(sure) > 2 and max(map(abs, bounds)) < _LARGEST_TIME:
        HallIntervals(terms.store, sure)


def _enforce_all_different(terms: Terms, nodes: list[int], presences: list[int], flag: int) -> None:
    items = [terms.item(node) for node in nodes]
    present = [_presence(terms, node, flag) for node in presences] or [flag] * len(items)
    sure = [item for item, is_there in zip(items, present, strict=True) if is_there == terms.true]
    if len(sure) < len(items):
        OptionalAllDifferent(terms.store, items, present)
    else:
        AllDifferent(terms.store, items)
    if len(set(sure)) < len(sure):
        terms.clauses.append([])
    post_hall_sets(terms, items, present)


def _post_no_overlap(terms: Terms, tasks: list[tuple[int, int, int]]) -> None:
    store = terms.store
    if len(tasks) <= _MOST_ORDERED_TASKS:
        Disjunctions(store, tasks)
    else:
        Cumulative(store, [(start, duration, terms.true, present) for start, duration, present in tasks], terms.true)
    largest = max((abs(bound) for task in tasks for variable in task for bound in store.bounds(variable)), default=0)
    if 2 < len(tasks) <= _MOST_EDGE_FINDING_TASKS and largest < _LARGEST_TIME // 2:
        EdgeFinding(store, tasks)


def _presence(terms: Terms, node: int, flag: int) -> int:
    """A variable that is true when both the node and the flag are."""
    present = terms.variable(node)
    if terms.true in (present, flag):
        return flag if present == terms.true else present
    both = terms.add(node, 0, 1)
    terms.clauses += [[2 * both, 2 * present + 1], [2 * both, 2 * flag + 1], [2 * both + 1, 2 * present, 2 * flag]]
    return both


def _capacity(terms: Terms, node: int, flag: int) -> int:
    """While the flag may be false, a capacity that may be negative gives way to one that is not."""
    capacity = terms.variable(node)
    lower, upper = terms.store.bounds(capacity)
    if flag == terms.true or lower >= 0:
        return capacity
    suffices = terms.add(node, 0, 1)
    Within(terms.store, capacity, 0, LARGEST, suffices, 1)
    terms.clauses.append([2 * flag, 2 * suffices + 1])
    return terms.constant(max(0, upper))
