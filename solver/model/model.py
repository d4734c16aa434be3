"""A problem as the engines see it."""

from typing import Any

import cython

from solver.errors import Fault
from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.family import Family, family_of
from solver.model.graph import Graph
from solver.model.instances import Instances
from solver.model.phases import Phase
from solver.native.c import float64, int32

Cost = tuple[Any, ...]  # a total for each level, the most important first: integers, or floats in a model with reals


@cython.final
@cython.cclass
class Model:
    """Engines treat it as immutable. They take a variable's values from `domains`, which a transform may narrow."""

    graph: Graph
    domains: list[Domain]
    instances: Instances
    families: list[Family]
    has_reals: cython.bint
    tolerance: float64
    is_optimisation: cython.bint  # it has an objective or a soft constraint
    is_maximised: cython.bint  # only changes how the objective is reported: costs are always minimised
    priorities: list[int]  # of each level, descending to 0
    scales: list[int]  # a level's integer total, divided by this, is the user's figure
    start: dict[int, Any]  # where search begins, for some or all variables: a code in the domain, or a real
    phases: list[Phase]  # how its author would search it
    warnings: list[Fault]

    def __init__(self, graph: Graph, domains: list[Domain], instances: Instances) -> None:
        self.graph = graph
        self.domains = domains
        self.instances = instances
        self.families = []
        self.tolerance = 1e-6
        self.priorities = [0]
        self.scales = [1]
        self.start = {}
        self.phases = []
        self.warnings = []

    @cython.ccall
    def variable_count(self) -> int32:
        return len(self.domains)

    @cython.ccall
    def domain(self, variable: int32) -> Domain:
        return self.domains[variable]

    def replace(self, **changes: Any) -> "Model":
        """A copy that shares all but the given fields."""
        twin = Model(self.graph, self.domains, self.instances)
        for name in _COPIED:
            setattr(twin, name, getattr(self, name))
        for name, value in changes.items():
            setattr(twin, name, value)
        return twin

    def narrowed(self, domains: list[Domain]) -> "Model":
        """A copy with smaller domains, and what is left of the start."""
        start = {v: value for v, value in self.start.items() if domains[v].is_real or domains[v].contains(value)}
        return self.replace(domains=domains, start=start)

    def path_of(self, variable: int32) -> list[Any]:
        """A variable as a result names it: its family, then its keys."""
        family = family_of(self.families, variable)
        return [family.name, *family.keys_of(variable)]

    def nest(self, values: list[Any]) -> dict[str, Any]:
        """Something for each variable, shaped as a solution."""
        return {family.name: family.nest(values) for family in self.families}

    def decode(self, assignment: Assignment) -> dict[str, Any]:
        values = []
        variable: int32
        for variable in range(assignment.size):
            domain: Domain = self.domain(variable)
            if domain.is_real:
                values.append(assignment.reals[variable] + 0.0)  # adding 0.0 turns -0.0 into 0.0
            else:
                values.append(domain.decode(assignment.values[variable]))
        return self.nest(values)


_COPIED = (
    "families",
    "has_reals",
    "tolerance",
    "is_optimisation",
    "is_maximised",
    "priorities",
    "scales",
    "start",
    "phases",
    "warnings",
)
