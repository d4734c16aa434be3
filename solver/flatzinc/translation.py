"""Turns a parsed file's constraints and objective into instances."""

from typing import Any

import cython

from solver.flatzinc import integers
from solver.flatzinc.syntax import POINTER, FlatConstraint, FlatModel, FlatVariable, Type, refusal, type_of
from solver.flatzinc.terms import FlatTerms
from solver.language.faults import ExpressionError
from solver.language.nodes import Nodes
from solver.language.terms import FALSE, TRUE
from solver.model.instances import Instances, Source
from solver.model.operators import NO_NODE, Op
from solver.native.c import float64, int32, p_int64


@cython.final
@cython.cclass
class Translation:
    """An instance is named by its builtin and its line. That of a definition says that its value is in the domain."""

    terms: FlatTerms
    instances: Instances
    has_false_instance: cython.bint
    _nodes: Nodes
    _sources: dict[str, int]
    _line: int32

    def __init__(self, model: FlatModel, computed: list[FlatVariable], nodes: Nodes, has_reals: bool) -> None:
        self.terms, self.instances, self._nodes, self._sources = FlatTerms(nodes), Instances([]), nodes, {}
        variable: FlatVariable
        constraint: FlatConstraint
        try:
            for variable in model.variables:
                if variable.lower >= variable.upper:
                    self._fix(variable)
            for variable in computed:
                variable.node = self.terms.within_domain(self._node_of(variable.definition), variable)
                self._add(variable.definition.name)
            definitions = {variable.definition for variable in computed}
            for constraint in model.constraints:
                if constraint not in definitions:
                    self._require(constraint)
            if model.objective is not None:
                self._add_objective(model.objective, -1 if model.goal == "maximize" else 1, has_reals)
        except ExpressionError as error:
            raise refusal(self._line, error.as_fault(POINTER).detail) from None

    @cython.cfunc
    def _fix(self, variable: FlatVariable) -> cython.void:
        self._line = variable.line
        variable.node = self.terms.node(variable.lower)
        self.terms.require(TRUE if variable.lower == variable.upper else FALSE)
        self._add("domain")

    @cython.cfunc
    def _node_of(self, constraint: FlatConstraint) -> int32:
        """Of a relation, or of a function's value."""
        self._line = constraint.line
        signature, apply, result = constraint.builtin[:3]
        arguments: list[Any] = constraint.arguments[1:] if result == 0 else constraint.arguments
        node: int32 = apply(self.terms, *self.terms.operands(arguments, signature))
        return node

    @cython.cfunc
    def _require(self, constraint: FlatConstraint) -> cython.void:
        node: int32 = self._node_of(constraint)
        if constraint.builtin.result is not None:
            result = constraint.arguments[constraint.builtin.result]
            node = self._equal(node, result, constraint.builtin.result_type)
        self.terms.require(node)
        self._add(constraint.name)

    @cython.cfunc
    def _equal(self, node: int32, result: Any, of_type: int32) -> int32:
        if of_type & Type.FLOAT:
            return self.terms.compare_reals([1, -1], [node, self.terms.node(result)], 0, Op.REAL_EQUAL)
        if not type_of(result) & Type.VAR:
            return self._nodes.equal(node, +result)
        if of_type & Type.BOOL:
            return integers.equivalence(self.terms, node, result.node)
        return int(self.terms.build.equal(node, result.node))

    @cython.cfunc
    def _add(self, name: str) -> cython.void:
        conditions: list[int] = self.terms.conditions
        if not conditions:
            return
        condition: int32 = conditions[0] if len(conditions) == 1 else self._nodes.all_of(conditions)
        conditions.clear()
        self.has_false_instance |= condition == FALSE
        if name not in self._sources:
            self._sources[name] = len(self.instances.sources)
            self.instances.sources.append(Source("constraint", name, POINTER, ("line",)))
        self.instances.add(self._sources[name], (self._line,), self._nodes.concrete(condition), NO_NODE, 0, 0)

    def _add_objective(self, objective: Any, sign: int, has_reals: bool) -> None:
        total = self.terms.real_sum if has_reals else self.terms.sum
        amount: int32 = self._nodes.concrete(total([sign], [self.terms.node(objective)], 0))
        one: float64 = 1
        weight = cython.cast(p_int64, cython.address(one))[0] if has_reals else 1
        self.instances.sources.append(Source("objective", "objective", POINTER))
        self.instances.add(len(self.instances.sources) - 1, (), self._nodes.concrete(TRUE), amount, weight, 0)
