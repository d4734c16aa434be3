"""A few of a model's variables, and some terms over them, as a small model of their own."""

from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import cython

from solver.model.cones import Cone
from solver.model.domain import Domain
from solver.model.family import Family, Key, family_of
from solver.model.graph import Graph
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.model.phases import renamed_phases
from solver.native.c import int32, int64, p_int32, p_uint8
from solver.native.memory import Arena, Int64Vector
from solver.transform.terms import ModelTerms


@dataclass(frozen=True)
class _PartOfFamily(Family):
    """Lets a submodel name its variables as the user does."""

    whole: Any = None
    members: list[int] = field(default_factory=list)

    def keys_of(self, variable: int) -> tuple[Key, ...]:
        keys: tuple[Key, ...] = self.whole.keys_of(self.members[variable - self.first])
        return keys


@cython.final
@cython.cclass
class Submodel:
    """`select` a part, then ask for its `signature` or `model`. Each takes time in the size of the part alone."""

    _whole: Model
    _terms: ModelTerms
    _cone: Cone
    _arena: Arena
    _renamed: p_int32
    _variables: list[int]
    _selected: list[int]
    _words: Int64Vector

    def __init__(self, whole: Model, terms: ModelTerms) -> None:
        self._whole = whole
        self._terms = terms
        self._cone = Cone(whole.graph)
        self._arena = Arena()
        self._renamed = self._arena.int32s(whole.graph.size)
        self._words = Int64Vector()

    @cython.ccall
    def select(self, variables: list[int], terms: list[int]) -> cython.void:
        """Both ascending. The variables include all that the terms read, and are numbered from 0 in the submodel."""
        self._variables, self._selected = variables, terms
        self._cone.clear()
        term: int32
        for term in terms:
            self._cone.add(self._terms.node.data[term])
        count: int32 = 0
        variable: int32
        for variable in variables:
            self._renamed[variable] = count
            count += 1
        for i in range(self._cone.nodes.size):
            self._renamed[self._cone.nodes.data[i]] = count + i

    @cython.ccall
    def signature(self) -> bytes:
        """Parts with the same signature are the same problem."""
        graph: Graph = self._whole.graph
        words: Int64Vector = self._words
        words.size = 0
        words.push(len(self._variables))
        variable: int32
        for variable in self._variables:
            self._sign_domain(self._whole.domain(variable))
        words.push(self._cone.nodes.size)
        for i in range(self._cone.nodes.size):
            node: int32 = self._cone.nodes.data[i]
            words.push(graph.op[node])
            words.push(graph.arity(node))
            for j in range(graph.arity(node)):
                words.push(self._renamed[graph.children(node)[j]])
            for j in range(graph.first_parameter[node], graph.first_parameter[node + 1]):
                words.push(graph.all_parameters.data[j])
        term: int32
        for term in self._selected:
            instance: int32 = self._terms.instance.data[term]
            words.push(self._renamed[self._terms.node.data[term]])
            words.push(self._terms.coefficient.data[term] * self._whole.instances.weight.data[instance])
            words.push(self._whole.instances.level.data[instance])
        return bytes(cython.cast(p_uint8, words.data)[: 8 * words.size])  # type: ignore[index]

    def model(self, domains: list[Domain], with_costs: cython.bint) -> Model:
        """Its costs leave out the terms' `constant`."""
        graph: Graph = self._copy_graph()
        instances: Instances = Instances(self._whole.instances.sources)
        sums: dict[int, dict[int, int]] = {}
        term: int32
        for term in self._selected:
            instance: int32 = self._terms.instance.data[term]
            node: int32 = self._renamed[self._terms.node.data[term]]
            if not self._terms.coefficient.data[term]:
                self._add_instance(instances, instance, node, NO_NODE)
            elif with_costs:
                summands = sums.setdefault(instance, {})
                summands[node] = summands.get(node, 0) + self._terms.coefficient.data[term]
        for instance, summands in sums.items():
            graph.push_parameter(1)
            always: int32 = graph.commit(Op.CONSTANT, 1, 1)
            self._add_instance(instances, instance, always, _add_sum(graph, summands))
        part: Model = Model(graph, domains, instances)
        part.is_optimisation = len(sums) > 0
        part.priorities, part.scales = self._whole.priorities, self._whole.scales
        part.families = self._families()
        if self._whole.phases:
            members = [*self._variables, *self._cone.nodes.to_list()]
            part.phases = renamed_phases(self._whole.phases, {node: self._renamed[node] for node in members})
        if start := self._whole.start:
            given = [(i, start[variable]) for i, variable in enumerate(self._variables) if variable in start]
            part.start = {i: value for i, value in given if domains[i].contains(value)}
        return part

    @cython.cfunc
    def _sign_domain(self, domain: Domain) -> cython.void:
        self._words.push(domain.lower)
        self._words.push(domain.upper)
        self._words.push(domain.size)
        if domain.codes is None:
            return
        if domain.size > 32:  # long lists are shared, so their address will do
            self._words.push(cython.cast(int64, domain.codes.data))
            return
        for i in range(domain.size):
            self._words.push(domain.codes.data[i])

    @cython.cfunc
    def _copy_graph(self) -> Graph:
        whole: Graph = self._whole.graph
        graph: Graph = Graph()
        graph.tables = whole.tables
        node: int32
        for node in self._variables:
            graph.commit(Op.VARIABLE, whole.lower[node], whole.upper[node])
        for i in range(self._cone.nodes.size):
            node = self._cone.nodes.data[i]
            children = [self._renamed[whole.children(node)[j]] for j in range(whole.arity(node))]
            self._renamed[node] = graph.copy_node(whole, node, children)
        return graph

    @cython.cfunc
    def _add_instance(self, instances: Instances, original: int32, condition: int32, amount: int32) -> cython.void:
        whole: Instances = self._whole.instances
        weight: int64 = 0 if amount == NO_NODE else whole.weight.data[original]
        level: int32 = whole.level.data[original]
        instances.add(whole.source.data[original], whole.bindings[original], condition, amount, weight, level)

    def _families(self) -> list[Family]:
        families: list[Family] = []
        first = 0
        for name, group in groupby(self._variables, lambda variable: family_of(self._whole.families, variable).name):
            members = list(group)
            family = family_of(self._whole.families, members[0])
            families.append(_PartOfFamily(name, first, len(members), (len(members),), whole=family, members=members))
            first += len(members)
        return families


@cython.cfunc
def _add_sum(graph: Graph, summands: dict[int, int]) -> int32:
    lower: int64 = 0
    upper: int64 = 0
    count: int32 = 0
    node: int32
    coefficient: int64
    if len(summands) == 1:
        for node, coefficient in summands.items():
            if coefficient == 1:
                return node
    graph.push_parameter(0)
    for node, coefficient in summands.items():
        if coefficient:
            graph.push_child(node)
            graph.push_parameter(coefficient)
            lower += min(coefficient * graph.lower[node], coefficient * graph.upper[node])
            upper += max(coefficient * graph.lower[node], coefficient * graph.upper[node])
            count += 1
    return graph.commit(Op.LINEAR if count else Op.CONSTANT, lower, upper)
