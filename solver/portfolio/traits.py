"""What kind of problem a model is, as far as its structure tells."""

from collections.abc import Iterator

from solver.model.model import Model
from solver.model.operators import Op
from solver.native.budget import Budget

_HUGE_NODES = 2_000_000
_SAMPLE = 200


def is_huge(model: Model) -> bool:
    """Too large to translate for CP-SAT as a whole."""
    return model.graph.size > _HUGE_NODES


def is_colouring(model: Model) -> bool:
    """Whether its constraints mostly say that two things differ."""
    conditions = model.instances.condition.to_list()
    sample = [model.graph.op_of(node) for node in conditions[:: 1 + len(conditions) // _SAMPLE]]
    return 2 * sample.count(Op.NOT_EQUAL) > len(sample)


def is_placement(model: Model, budget: Budget) -> bool:
    """Whether its variables are kept apart in groups, as a timetable's lessons are."""
    groups = _required(model, {Op.ALL_DIFFERENT}, budget)
    return sum(len(model.graph.children_of(node)) for node in groups) >= model.variable_count()


def task_starts(model: Model, budget: Budget) -> list[int]:
    """The start nodes of the tasks on resources that must not be overloaded."""
    graph, starts = model.graph, set()
    for node in _required(model, {Op.NO_OVERLAP, Op.CUMULATIVE}, budget):  # setup times come with a NO_OVERLAP
        starts.update(graph.children_of(node)[: -1 : 3 if graph.op_of(node) == Op.NO_OVERLAP else 4])
    return sorted(node for node in starts if graph.op_of(node) != Op.CONSTANT)


def setup_pair_count(model: Model, budget: Budget) -> int:
    """How many ordered pairs of tasks may have a setup time between them."""
    return sum((len(model.graph.children_of(node)) // 4) ** 2 for node in _required(model, {Op.SETUP_GAPS}, budget))


def rounds(model: Model, budget: Budget) -> list[list[int]]:
    """For each circuit that must hold, the nodes that say which position follows each."""
    return [model.graph.children_of(node) for node in sorted(_required(model, {Op.CIRCUIT}, budget))]


def _required(model: Model, ops: set[Op], budget: Budget) -> Iterator[int]:
    """The nodes with these operators that every solution makes true."""
    graph = model.graph
    pending, seen = set(model.instances.condition.to_list()), set()
    while pending:
        seen.add(node := pending.pop())
        budget.spend(4)
        op = graph.op_of(node)
        if op == Op.AND:
            pending.update(child for child in graph.children_of(node) if child not in seen)
        elif op in ops:
            yield node
