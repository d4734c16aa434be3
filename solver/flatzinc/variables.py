"""Declares the decision variables. Those of an output array stay together, as a family with its indexes as keys."""

from collections.abc import Iterable
from itertools import product
from math import inf
from typing import Any

from solver.flatzinc.syntax import FlatModel, FlatVariable, Type, refusal
from solver.language.data import LARGEST_INTEGER
from solver.language.domains import ASSUMED_BOUND, booleans
from solver.language.nodes import Nodes
from solver.model.domain import Domain, listed_domain, range_domain, real_domain
from solver.model.family import Family
from solver.model.operators import NO_NODE
from solver.request import Variable


class DecisionVariables:
    """`widened` gives other bounds in place of the assumed ones, by name."""

    def __init__(self, model: FlatModel, nodes: Nodes, widened: dict[str, Variable]) -> None:
        self.variables: list[FlatVariable] = []
        self.families: list[Family] = []
        self.unbounded: dict[str, Variable] = {}  # the integers that lack a bound, as the language would declare them
        self._nodes, self._widened = nodes, widened
        self._domains: dict[Any, Domain] = {}
        for output in model.outputs:
            if output.axes and output.items:
                self._add_family(output.name, zip(product(*output.axes), output.items, strict=True))
        for variable in model.variables:
            if _is_pending(variable):
                self.families.append(Family(variable.name, len(self.variables), 1, ()))
                self._add(variable)
        nodes.close_variables()

    def _add_family(self, name: str, members: Iterable[tuple[tuple[int, ...], Any]]) -> None:
        first, keys = len(self.variables), list[Any]()
        for key, item in members:
            if type(item) is FlatVariable and _is_pending(item) and not _lacks_a_bound(item):
                keys.append(key)
                self._add(item)
        if keys:
            self.families.append(Family(name, first, len(keys), None, keys))

    def _add(self, variable: FlatVariable) -> None:
        lower, upper = self._assumed(variable) if _lacks_a_bound(variable) else (variable.lower, variable.upper)
        key = variable.type, lower, upper, variable.values
        if key not in self._domains:
            self._domains[key] = _domain(variable, lower, upper)
        variable.node = len(self.variables)
        self.variables.append(variable)
        self._nodes.add_variables(self._domains[key], 1)

    def _assumed(self, variable: FlatVariable) -> tuple[Any, Any]:
        lower, upper = (None if abs(bound) == inf else bound for bound in (variable.lower, variable.upper))
        self.unbounded[variable.name] = Variable(type="integer", min=lower, max=upper)
        if (given := self._widened.get(variable.name)) is not None:
            return given.min, given.max
        reach = max(ASSUMED_BOUND, 2 * abs(lower or upper or 0))
        return -reach if lower is None else lower, reach if upper is None else upper


def _is_pending(variable: FlatVariable) -> bool:
    """One with a single value, or none, is a constant."""
    return variable.node == NO_NODE and variable.definition is None and variable.lower < variable.upper


def _lacks_a_bound(variable: FlatVariable) -> bool:
    return bool(variable.type == Type.INT and variable.upper - variable.lower == inf)


def _domain(variable: FlatVariable, lower: Any, upper: Any) -> Domain:
    if variable.type == Type.FLOAT:
        return real_domain(lower, upper)
    if max(-lower, upper) > LARGEST_INTEGER:
        raise refusal(variable.line, f"a variable's values must lie within ±2^53 ({LARGEST_INTEGER:,}).")
    if variable.values is not None:
        return listed_domain(variable.values)
    return booleans().domain if variable.type == Type.BOOL else range_domain(lower, upper)
