"""What a partial assignment has already decided."""

import cython

from solver.check.checker import Checker
from solver.model.evaluator import Evaluator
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

    _graph: Graph
    _instances: Instances
    _evaluator: Evaluator
    _arena: Arena
    _is_known: p_uint8
    _lower: p_int64
    _upper: p_int64

    def __init__(self, checker: Checker, open_variables: set[int]) -> None:
        self._graph, self._instances, self._evaluator = checker.model.graph, checker.model.instances, checker.evaluator
        self._arena = Arena()
        self._is_known = self._arena.uint8s(self._graph.size)
        self._lower = self._arena.int64s(self._graph.size)
        self._upper = self._arena.int64s(self._graph.size)
        node: int32
        for node in range(self._graph.size):
            is_known: cython.bint = node not in open_variables
            for i in range(self._graph.arity(node)):
                is_known = is_known and self._is_known[self._graph.children(node)[i]] != 0
            if is_known:
                self._lower[node] = self._upper[node] = self._evaluator.values[node]
            else:
                self._lower[node], self._upper[node] = self._graph.lower[node], self._graph.upper[node]
                self._tighten(node)
            self._is_known[node] = is_known or (
                self._lower[node] == self._upper[node] and not self._graph.is_real(node)
            )

    def is_settled(self, instance: int32) -> bool:
        """Whether its condition is the same however the rest is filled in."""
        return self._is_known[self._instances.condition.data[instance]] != 0

    def is_priced(self, instance: int32) -> bool:
        """Whether its amount is the same however the rest is filled in."""
        return self._instances.is_hard(instance) or self._is_known[self._instances.amount.data[instance]] != 0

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
        elif op == Op.ALL_DIFFERENT:
            lower, upper = 0, not self._has_repeat(node)
        elif op == Op.NO_OVERLAP or op == Op.CUMULATIVE:
            lower, upper = 0, not self._is_overloaded(node)
        else:
            return
        self._lower[node], self._upper[node] = lower, upper

    def _has_repeat(self, node: int32) -> bool:
        children = self._graph.children_of(node)
        count = self._graph.parameters(node)[0]
        values = [
            self._lower[children[i]]
            for i in range(count)
            if self._is_known[children[i]] and (len(children) == count or self._lower[children[count + i]])
        ]
        return len(set(values)) < len(values)

    def _is_overloaded(self, node: int32) -> bool:
        """By the parts of the tasks that are sure to be there."""
        children = self._graph.children_of(node)
        is_cumulative = self._graph.op[node] == Op.CUMULATIVE
        capacity = self._upper[children.pop()] if is_cumulative else 1
        width = 4 if is_cumulative else 3
        changes = []
        for first in range(0, len(children), width):
            start, duration = children[first], children[first + 1]
            demand = self._lower[children[first + 2]] if is_cumulative else 1
            if demand < 0:
                return False
            begin, end = self._upper[start], self._lower[start] + self._lower[duration]
            if begin < end and self._lower[children[first + width - 1]]:
                changes += [(begin, demand), (end, -demand)]
        load = 0
        for _, change in sorted(changes):
            load += change
            if load > capacity:
                return True
        return False
