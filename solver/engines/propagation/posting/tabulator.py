"""Lists the values of a small expression over a few variables, so that it can be propagated as a table."""

from typing import Final

import cython

from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, p_var
from solver.model.evaluator import Evaluator
from solver.model.graph import Graph
from solver.model.operators import Op
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Int32Vector, Int64Vector

_MOST_VISITS: Final = 200
_FIRST_ALLOWANCE: Final = 20_000_000  # evaluations of a node, for a whole model


@cython.final
@cython.cclass
class Tabulator:
    """`scope` opens an expression, and the other methods then read it."""

    evaluator: Evaluator
    allowance: int64
    _graph: Graph
    _store: Store
    _root: int32
    _variables: Int32Vector
    _nodes: Int32Vector
    _visited: p_int32
    _visit: int32
    _visits_left: int32

    def __init__(self, graph: Graph, store: Store) -> None:
        self.evaluator = Evaluator(graph)
        self.allowance = _FIRST_ALLOWANCE
        self._graph = graph
        self._store = store
        self._variables = Int32Vector()
        self._nodes = Int32Vector()
        self._visited = store.arena.int32s(graph.size)

    def scope(self, root: int32, most_variables: int32) -> list[int]:
        """The node's variables; or none, if they are too many or the expression is long."""
        self._root = root
        self._visit += 1
        self._visits_left = _MOST_VISITS
        self._variables.size = self._nodes.size = 0
        return self._variables.to_list() if self._gather(root, most_variables) else []

    def afford(self, combinations: int) -> bool:
        """Whether the allowance covers so many; if so, they are charged to it."""
        cost = combinations * self._nodes.size
        if cost > self.allowance:
            return False
        self.allowance -= cost
        return True

    def entries(self) -> Int64Vector:
        """For one variable: the expression at each integer within its bounds."""
        x: p_var = self._store.variables[self._variables.data[0]]
        entries: Int64Vector = Int64Vector()
        for value in range(x.lower, x.upper + 1):
            self.evaluator.values[x.number] = value
            entries.push(self._evaluate())
        return entries

    def rows(self, wanted: int64) -> Int64Vector:
        """The combinations of current values at which the expression has this value, one after another."""
        rows: Int64Vector = Int64Vector()
        self._enumerate(0, wanted, rows)
        return rows

    @cython.cfunc
    def _gather(self, node: int32, most_variables: int32) -> cython.bint:
        self._visits_left -= 1
        if self._visited[node] == self._visit or self._visits_left < 0:
            return self._visits_left >= 0
        self._visited[node] = self._visit
        if self._graph.op[node] == Op.VARIABLE:
            self._variables.push(node)
            return self._variables.size <= most_variables
        for i in range(self._graph.arity(node)):
            if not self._gather(self._graph.children(node)[i], most_variables):
                return False
        self._nodes.push(node)
        return True

    @cython.cfunc
    def _evaluate(self) -> int64:
        self._store.budget.spend(self._nodes.size)
        for i in range(self._nodes.size):
            self.evaluator.values[self._nodes.data[i]] = self.evaluator.compute(self._nodes.data[i])
        return self.evaluator.values[self._root]

    @cython.cfunc
    def _enumerate(self, column: int32, wanted: int64, rows: Int64Vector) -> cython.void:
        values: p_int64 = self.evaluator.values
        if column == self._variables.size:
            if self._evaluate() == wanted:
                for i in range(column):
                    rows.push(values[self._variables.data[i]])
            return
        x: p_var = self._store.variables[self._variables.data[column]]
        value: int64 = x.lower
        while value <= x.upper:
            values[x.number] = value
            self._enumerate(column + 1, wanted, rows)
            value = after(x, value)


def table_of(graph: Graph, node: int32, length: int64) -> Int64Vector:
    """A copy of a node's first entries in the graph's tables."""
    entries: Int64Vector = Int64Vector()
    for i in range(length):
        entries.push(graph.table(node)[i])
    return entries
