"""A fleet: stops that `routes` gives to vehicles, and the figures that the model reads of them."""

from dataclasses import dataclass

from solver.model.fleet import Figure, Fleet, Measure
from solver.model.graph import Graph
from solver.model.operators import Op

MOST_BREAKS = 3  # of one route

_TIMED = Measure.LEAVES, Measure.RETURNS, Measure.READY


@dataclass(frozen=True)
class FleetRouting:
    """Each of the fleet's nodes is a constant, or a variable that stands nowhere else in it."""

    fleet: Fleet
    figures: dict[int, Figure]  # by node
    times: int | None  # the one table of travel times


def find_fleet(graph: Graph) -> FleetRouting | None:
    if not graph.has(Op.FLEET):
        return None
    ops = list(map(graph.op_of, range(graph.size)))
    if ops.count(Op.FLEET) > 1:
        return None
    node = ops.index(Op.FLEET)
    children = graph.children_of(node)
    fleet, variables = Fleet.unpack(children, graph.parameters_of(node)), [c for c in children if ops[c] != Op.CONSTANT]
    figures = {each: Figure(*graph.parameters_of(each)) for each, op in enumerate(ops) if op == Op.ROUTE_FIGURE}
    times = {figure.table for figure in figures.values() if figure.measure in _TIMED}
    are_own = len(set(variables)) == len(variables) and all(ops[each] == Op.VARIABLE for each in variables)
    if not are_own or len(times) > 1 or any(len(route.breaks) > MOST_BREAKS for route in fleet.routes):
        return None
    return FleetRouting(fleet, figures, next(iter(times), None)) if fleet.stops and fleet.routes else None


def without_figures(graph: Graph, conditions: dict[int, int]) -> dict[int, int]:
    """The conditions that read no fleet's figure, and so can be propagated without decomposing it."""
    readers: set[int] = set()
    for node in range(graph.size):
        if graph.op_of(node) == Op.FLEET or (readers and not readers.isdisjoint(graph.children_of(node))):
            readers.add(node)
    return {key: node for key, node in conditions.items() if node not in readers}
