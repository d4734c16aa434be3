"""The side constraints as a model of their own, in which the fleet's variables and figures are given from outside."""

from solver.engines.local_search.specialists.fleet.rules import Rules
from solver.model.domain import range_domain
from solver.model.graph import Graph
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.native.budget import Budget
from solver.transform.decompose import decompose


class SideModel:
    """Its variables are the nodes of the whole model that are `given`, and then its variables that are `free`."""

    def __init__(self, rules: Rules, budget: Budget) -> None:
        whole = rules.model
        self._whole = whole.graph
        conditions = [max(literal, ~literal) for literal in rules.side_conditions]
        nodes = self._cone([*conditions, *(node for node, _, _ in rules.side_costs)], budget)
        owned = {
            *rules.routing.figures,
            *(node for node in rules.routing.fleet.pack()[0] if node < whole.variable_count()),
        }
        self.given = [node for node in nodes if node in owned]
        self.free = [node for node in nodes if node < whole.variable_count() and node not in owned]

        graph = Graph()
        graph.tables = whole.graph.tables
        renamed = {node: graph.commit(Op.VARIABLE, *whole.graph.bounds_of(node)) for node in self.given + self.free}
        for node in nodes:
            if node not in renamed:
                children = [renamed[child] for child in whole.graph.children_of(node)]
                renamed[node] = graph.copy_node(whole.graph, node, children)
        graph.push_parameter(1)
        always = graph.commit(Op.CONSTANT, 1, 1)
        instances = Instances(whole.instances.sources)
        for literal, node in zip(rules.side_conditions, conditions, strict=True):
            if literal < 0:
                graph.push_child(renamed[node])
            instances.add(0, (), graph.commit(Op.NOT, 0, 1) if literal < 0 else renamed[node], NO_NODE, 0, 0)
        for node, coefficient, level in rules.side_costs:
            instances.add(0, (), always, renamed[node], coefficient, level)
        domains = [range_domain(*whole.graph.bounds_of(node)) for node in self.given]
        model = Model(graph, domains + [whole.domains[variable] for variable in self.free], instances)
        model.priorities, model.scales, model.is_optimisation = whole.priorities, whole.scales, whole.is_optimisation
        model.start = {renamed[variable]: whole.start[variable] for variable in self.free if variable in whole.start}
        self.model = decompose(model, budget)

    def _cone(self, roots: list[int], budget: Budget) -> list[int]:
        """The nodes that they read, in order, down to the figures."""
        found: set[int] = set()
        while roots:
            if (node := roots.pop()) not in found:
                found.add(node)
                budget.spend(32)
                roots += [] if self._whole.op_of(node) == Op.ROUTE_FIGURE else self._whole.children_of(node)
        return sorted(found)
