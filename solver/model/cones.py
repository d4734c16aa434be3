"""The part of the graph below a node."""

import cython

from solver.model.graph import Graph
from solver.model.operators import Op
from solver.native.c import int32, p_int32
from solver.native.memory import Arena, Int32Vector


@cython.final
@cython.cclass
class Cone:
    """Gathers the nodes that some roots depend on, in time proportional to their number. Reusable."""

    variables: Int32Vector  # in the order first met
    nodes: Int32Vector  # all the others, children before parents
    _graph: Graph
    _arena: Arena
    _visited: p_int32
    _visit: int32
    _stack: Int32Vector

    def __init__(self, graph: Graph) -> None:
        self.variables = Int32Vector()
        self.nodes = Int32Vector()
        self._graph = graph
        self._arena = Arena()
        self._visited = self._arena.int32s(graph.size)
        self._visit = 1
        self._stack = Int32Vector()

    @cython.ccall
    def clear(self) -> cython.void:
        self._visit += 1
        self.variables.size = self.nodes.size = 0

    @cython.ccall
    def add(self, root: int32) -> cython.void:
        stack: Int32Vector = self._stack
        stack.push(root)
        while stack.size:
            stack.size -= 1
            node: int32 = stack.data[stack.size]
            if node < 0:  # marks a node whose children are done
                self.nodes.push(~node)
            elif self._visited[node] != self._visit:
                self._visited[node] = self._visit
                if self._graph.op[node] == Op.VARIABLE or self._graph.op[node] == Op.REAL_VARIABLE:
                    self.variables.push(node)
                    continue
                stack.push(~node)
                for i in range(self._graph.arity(node) - 1, -1, -1):
                    stack.push(self._graph.children(node)[i])

    @cython.ccall
    @cython.exceptval(check=False)
    def contains(self, node: int32) -> cython.bint:
        return self._visited[node] == self._visit
