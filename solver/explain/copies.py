"""Models made of some of a model's instances. The original is left as it is."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from solver.explain.narrowing import Kept, Rewritten, Term, narrowed
from solver.model.cones import Cone
from solver.model.family import Family
from solver.model.graph import Graph
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.native.budget import Budget
from solver.native.memory import Int64Vector

Selection = dict[int, Kept]  # instances, and what is kept of their global constraints

[REAL_ONE] = struct.unpack("q", struct.pack("d", 1.0))


@dataclass(frozen=True)
class _Copy:
    graph: Graph
    renamed: dict[int, int]

    def add(self, term: Term) -> int:
        if isinstance(term, int):
            return self.renamed[term]
        for child in [self.add(child) for child in term.children]:
            self.graph.push_child(child)
        if term.table:
            shared = self.graph.tables.to_list()  # with the original, which must not grow
            self.graph.tables = Int64Vector(chain(shared, term.table))
            self.graph.push_parameter(len(shared))
        for parameter in term.parameters:
            self.graph.push_parameter(parameter)
        return self.graph.commit(term.op, 0, 1)


class Copier:
    def __init__(self, model: Model, budget: Budget) -> None:
        self._model = model
        self._budget = budget
        self._cone = Cone(model.graph)
        self._sources = model.instances.source.to_list()
        self.conditions = model.instances.condition.to_list()

    def alone(self, selection: Selection) -> tuple[Model, list[int]]:
        """Their conditions, without costs, over just the variables that they read; and those variables."""
        model = self._model
        terms = {
            instance: term
            for instance, kept in selection.items()
            if (term := narrowed(model.graph, self.conditions[instance], kept)) is not None
        }
        self._gather(leaf for term in terms.values() for leaf in _leaves(term))
        variables = sorted(self._cone.variables.to_list())
        copy = self._copy(variables)
        instances = Instances(model.instances.sources)
        for instance, term in terms.items():
            instances.add(self._sources[instance], model.instances.bindings[instance], copy.add(term), NO_NODE, 0, 0)
        part = Model(copy.graph, [model.domains[variable] for variable in variables], instances)
        part.families = [Family("x", 0, len(variables), (len(variables),))]
        part.has_reals = model.has_reals and any(map(copy.graph.is_real, range(copy.graph.size)))
        part.tolerance = model.tolerance
        part.start = {i: model.start[variable] for i, variable in enumerate(variables) if variable in model.start}
        return part, variables

    def without(self, dropped: set[int]) -> Model:
        instances = Instances(self._model.instances.sources)
        for instance, amount, weight, level in self._costs():
            if instance not in dropped:
                binding = self._model.instances.bindings[instance]
                instances.add(self._sources[instance], binding, self.conditions[instance], amount, weight, level)
        return self._model.replace(instances=instances, warnings=[])

    def softened(self, breakable: set[int]) -> Model:
        """Breaking one of these costs 1, on a level above the model's own costs. No other condition is kept."""
        model = self._model
        amounts = [amount for amount in model.instances.amount.to_list() if amount != NO_NODE]
        self._gather([*(self.conditions[instance] for instance in breakable), *amounts])
        copy = self._copy(range(model.variable_count()))
        copy.graph.push_parameter(1)
        always = copy.graph.commit(Op.CONSTANT, 1, 1)
        instances = Instances(model.instances.sources)
        for instance, amount, weight, level in self._costs():
            source, binding = self._sources[instance], model.instances.bindings[instance]
            if instance in breakable:
                is_broken = copy.add(Rewritten(Op.NOT, [self.conditions[instance]]))
                instances.add(source, binding, always, is_broken, REAL_ONE if model.has_reals else 1, 0)
            if amount != NO_NODE:
                instances.add(source, binding, always, copy.add(amount), weight, level + 1)
        soft = model.replace(graph=copy.graph, instances=instances, phases=[], warnings=[], is_optimisation=True)
        if model.is_optimisation:
            soft.priorities, soft.scales = [model.priorities[0] + 1, *model.priorities], [1, *model.scales]
        return soft

    def _costs(self) -> Iterator[tuple[int, int, int, int]]:
        instances = self._model.instances
        columns = instances.amount.to_list(), instances.weight.to_list(), instances.level.to_list()
        for row in zip(range(instances.size), *columns, strict=True):
            self._budget.spend(8)
            yield row

    def _gather(self, roots: Iterable[int]) -> None:
        self._cone.clear()
        for root in roots:
            self._budget.spend(4)
            self._cone.add(root)

    def _copy(self, variables: Iterable[int]) -> _Copy:
        whole, graph = self._model.graph, Graph()
        graph.tables = whole.tables
        renamed: dict[int, int] = {}
        for node in [*variables, *self._cone.nodes.to_list()]:
            self._budget.spend(16 + whole.arity(node))
            renamed[node] = graph.copy_node(whole, node, [renamed[child] for child in whole.children_of(node)])
        return _Copy(graph, renamed)


def _leaves(term: Term) -> list[int]:
    return [term] if isinstance(term, int) else [leaf for child in term.children for leaf in _leaves(child)]
