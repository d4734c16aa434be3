"""What a partial assignment has already decided."""

from typing import Any

import cython

from solver.check.checker import Checker
from solver.check.collisions import Collisions
from solver.model.assignment import assignment_of
from solver.model.bounds import Bounds
from solver.model.evaluator import Evaluator
from solver.model.globals.catalog import GLOBAL_OPS
from solver.model.graph import Graph
from solver.model.instances import Instances
from solver.model.operators import Op
from solver.native.c import int32, int64, p_int32, p_int64, p_uint8, uint8
from solver.native.memory import Arena


@cython.final
@cython.cclass
class PartialCheck:
    """Bounds each node over every way to fill in the open variables. It may miss a verdict, but gives no wrong one.

    The checker must have run on some completion, whose values stand for the nodes that depend on no open variable.
    """

    collisions: Collisions
    _graph: Graph
    _instances: Instances
    _evaluator: Evaluator
    _arena: Arena
    _is_known: p_uint8
    _lower: p_int64
    _upper: p_int64

    def __init__(self, checker: Checker, given: dict[int, Any]) -> None:
        self._graph, self._instances, self._evaluator = checker.model.graph, checker.model.instances, checker.evaluator
        self._arena = Arena()
        self._is_known = self._arena.uint8s(self._graph.size)
        self._lower = self._arena.int64s(self._graph.size)
        self._upper = self._arena.int64s(self._graph.size)
        self.collisions = Collisions(self._evaluator)
        bounds: Bounds = self.collisions.bounds
        bounds.owner, bounds.lower, bounds.upper = self._arena, self._lower, self._upper
        variable_count: int32 = checker.model.variable_count()
        node: int32
        for node in range(self._graph.size):
            self.refresh(node, node < variable_count and node not in given)

    @cython.ccall
    def is_decided(self, instance: int32) -> cython.bint:
        """Whether it is broken, or else what it costs, is the same however the rest is filled in."""
        condition: int32 = self._instances.condition.data[instance]
        if self._instances.is_hard(instance) or not self._is_known[condition] or not self._lower[condition]:
            return self._is_known[condition] != 0
        return self._is_known[self._instances.amount.data[instance]] != 0

    def is_known(self, node: int32) -> bool:
        return self._is_known[node] != 0

    @cython.cfunc
    def refresh(self, node: int32, is_open: cython.bint) -> cython.bint:
        """Bounds a node from its children and its value. Returns whether that changed anything."""
        lower: int64 = self._lower[node]
        upper: int64 = self._upper[node]
        was_known: uint8 = self._is_known[node]
        is_known: cython.bint = not is_open
        for i in range(self._graph.arity(node)):
            is_known = is_known and self._is_known[self._graph.children(node)[i]] != 0
        if is_known:
            self._lower[node] = self._upper[node] = self._evaluator.values[node]
        else:
            self._lower[node], self._upper[node] = self._graph.lower[node], self._graph.upper[node]
            self._tighten(node)
        self._is_known[node] = is_known or (self._lower[node] == self._upper[node] and not self._graph.is_real(node))
        return lower != self._lower[node] or upper != self._upper[node] or was_known != self._is_known[node]

    @cython.cfunc
    def _tighten(self, node: int32) -> cython.void:
        op: uint8 = self._graph.op[node]
        children: p_int32 = self._graph.children(node)
        parameters: p_int64 = self._graph.parameters(node)
        count: int32 = self._graph.arity(node)
        if count == 0:
            return
        lower: int64 = self._lower[children[0]]
        upper: int64 = self._upper[children[0]]
        if op == Op.LINEAR or op == Op.TUPLE:
            lower = upper = parameters[0]
            for i in range(count):
                lower += parameters[i + 1] * (self._lower if parameters[i + 1] > 0 else self._upper)[children[i]]
                upper += parameters[i + 1] * (self._upper if parameters[i + 1] > 0 else self._lower)[children[i]]
        elif op == Op.MIN or op == Op.AND:
            for i in range(count):
                lower, upper = min(lower, self._lower[children[i]]), min(upper, self._upper[children[i]])
        elif op == Op.MAX or op == Op.OR:
            for i in range(count):
                lower, upper = max(lower, self._lower[children[i]]), max(upper, self._upper[children[i]])
        elif op == Op.ELEMENT and lower == upper:
            lower, upper = self._lower[children[1 + lower]], self._upper[children[1 + lower]]
        elif op == Op.NOT:
            lower, upper = 1 - upper, 1 - lower
        elif op == Op.AT_MOST:
            lower, upper = upper <= parameters[0], lower <= parameters[0]
        elif op == Op.AT_LEAST:
            lower, upper = lower >= parameters[0], upper >= parameters[0]
        elif (op == Op.EQUAL or op == Op.NOT_EQUAL) and not lower <= parameters[0] <= upper:
            lower = upper = op == Op.NOT_EQUAL
        elif op in GLOBAL_OPS:
            lower, upper = 0, not self.collisions.of(node)
        else:
            return
        self._lower[node], self._upper[node] = lower, upper


def broken_by(checker: Checker, given: dict[int, Any]) -> list[int]:
    """Instances that these values break, however the rest is filled in."""
    if not given or checker.run(assignment_of(given, checker.model.domains)):
        return []
    partial = PartialCheck(checker, given)
    return [instance for instance in checker.broken.to_list() if partial.is_decided(instance)]
