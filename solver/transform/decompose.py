"""Rewrites the global constraints that an engine lacks in simpler operators."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from solver.errors import Fault, ProblemError
from solver.language.faults import ExpressionError
from solver.language.node_builder import NodeBuilder
from solver.language.nodes import Nodes
from solver.model.cones import Cone
from solver.model.fleet import Fleet
from solver.model.globals.catalog import global_of
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.model.phases import renamed_phases
from solver.native.budget import Budget
from solver.native.memory import Int64Vector
from solver.transform.fleets import FleetDecomposition

_MOST_NEW_NODES = 10_000_000


def decompose(model: Model, budget: Budget, also: Collection[Op] = (), keep: Collection[str] = ()) -> Model:
    """Rewrites fleets, each DecomposedGlobal whose name is not in `keep`, and `also` these operators.

    Variables and instances keep their numbers, so the original's checker can judge the new model's solutions.
    """
    whole, ops = model.graph, {Op.GLOBAL, Op.FLEET, Op.ROUTE_FIGURE, *also}
    if not any(map(whole.has, ops)):
        return model
    nodes = Nodes(budget, whole.size + _MOST_NEW_NODES)
    graph, renamed = nodes.graph, {NO_NODE: NO_NODE}
    graph.tables, nodes.domains = Int64Vector(whole.tables.to_list()), model.domains
    for variable in range(model.variable_count()):
        renamed[variable] = graph.copy_node(whole, variable, [])
    nodes.close_variables()
    fleets: dict[int, FleetDecomposition] = {}
    used = _used_nodes(model) if whole.has(Op.FLEET) else set()
    for node in range(model.variable_count(), whole.size):
        budget.spend(16 + whole.arity(node))
        children = [renamed[child] for child in whole.children_of(node)]
        if (op := whole.op_of(node)) == Op.FLEET:
            fleet = Fleet.unpack(children, whole.parameters_of(node))
            fleets[node], renamed[node] = FleetDecomposition(nodes, whole, fleet), NO_NODE
        elif op == Op.ROUTE_FIGURE:
            with _refusing("fleet", '. Use "auto" or "annealing"'):
                renamed[node] = fleets[whole.children_of(node)[0]].figure(node, node in used)
        elif op not in ops or (constraint := global_of(whole, node)).name in keep:
            renamed[node] = graph.copy_node(whole, node, children)
        else:
            with _refusing(constraint.name):
                holds = constraint.decompose(
                    NodeBuilder(nodes), *constraint.unpack(children, whole.parameters_of(node))
                )
            # Its parents may need it to be no constant, and no other node's twin. An AND ignores its parameter.
            renamed[node] = nodes.make(Op.AND, [holds], [node], 0, 1)
    instances, phases = _renamed_instances(model.instances, renamed), renamed_phases(model.phases, renamed)
    return model.replace(graph=graph, instances=instances, phases=phases)


def _used_nodes(model: Model) -> set[int]:
    cone = Cone(model.graph)
    for root in {*model.instances.condition.to_list(), *model.instances.amount.to_list()} - {NO_NODE}:
        cone.add(root)
    return set(cone.nodes.to_list())


@contextmanager
def _refusing(name: str, advice: str = "") -> Iterator[None]:
    try:
        yield
    except ExpressionError as error:
        raise ProblemError(Fault("/solver", f"this {name} is too large to decompose: {error.detail}{advice}")) from None


def _renamed_instances(original: Instances, renamed: dict[int, int]) -> Instances:
    instances = Instances(original.sources)
    columns = [each.to_list() for each in (original.source, original.condition, original.amount, original.weight)]
    rows = zip(original.bindings, original.level.to_list(), *columns, strict=True)
    for binding, level, source, condition, amount, weight in rows:
        instances.add(source, binding, renamed[condition], renamed[amount], weight, level)
    return instances
