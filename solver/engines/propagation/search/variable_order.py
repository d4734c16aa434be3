"""Which variable to branch on. One is *open* while it has several values, or awaits its assignment."""

from typing import Final

import cython

from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import p_var
from solver.model.cones import Cone
from solver.model.graph import Graph
from solver.model.model import Model
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int32, p_int64
from solver.native.memory import Int32Vector

_FEWEST_IN_A_TREE: Final = 1500
_MOST_NODES_BLAMED: Final = 48
_GROWTH: Final = 1.0002  # of each failure's weight over the last one's
_HEAVIEST: Final = 1e100


@cython.cclass
class VariableOrder:
    """As declared."""

    store: Store
    count: int32
    _open: p_int32  # the variables, those that are known to be closed first
    _closed_count: p_int64  # trailed

    def __init__(self, model: Model, store: Store) -> None:
        self.store = store
        self.count = model.variable_count()
        self._open = store.arena.int32s(self.count)
        for i in range(self.count):
            self._open[i] = i
        self._closed_count = store.arena.int64s(1)

    @cython.cfunc
    def select(self) -> p_var:
        """NULL if none is open."""
        first: int64 = self._closed_count[0]
        while first < self.count and not _is_open(self.store.variables[first]):
            first += 1
        self.store.write(self._closed_count, first)
        return self.store.variables[first] if first < self.count else cython.NULL

    @cython.cfunc
    def learn(self) -> cython.void:
        """From the store's last failure."""


@cython.cclass
class FewestValues(VariableOrder):
    """The least size for its weight, and then the first declared. Many variables are kept in a tournament tree."""

    weights: p_float64  # of every variable in the store
    _winners: p_int32  # node i is the better of nodes 2i and 2i + 1, and node count + v is variable v
    _scores: p_float64

    def __init__(self, model: Model, store: Store) -> None:
        VariableOrder.__init__(self, model, store)
        self.weights = store.arena.float64s(store.count)
        for i in range(store.count):
            self.weights[i] = 1

    @cython.cfunc
    def select(self) -> p_var:
        if self.count >= _FEWEST_IN_A_TREE:
            return self._select_in_tree()
        best: p_var = cython.NULL
        size: float64 = INFINITY
        weight: float64 = 1
        for i in range(self.skip_closed(), self.count):
            x: p_var = self.store.variables[self._open[i]]
            gain: float64 = size * self.weights[x.number] - x.size * weight
            if gain > 0 or (gain == 0 and x.number < best.number):
                best, size, weight = x, x.size, self.weights[x.number]
        return best

    @cython.cfunc
    @cython.exceptval(check=False)
    def skip_closed(self) -> int32:
        """Where the open variables begin in `_open`."""
        closed: int32 = cython.cast(int32, self._closed_count[0])
        self.store.work += self.count - closed
        for i in range(closed, self.count):
            if not _is_open(self.store.variables[self._open[i]]):
                self._open[i], self._open[closed] = self._open[closed], self._open[i]
                closed += 1
        self.store.write(self._closed_count, closed)
        return closed

    @cython.cfunc
    def _select_in_tree(self) -> p_var:
        touched: Int32Vector | None = self.store.touched
        if touched is None:
            self.store.touched = touched = Int32Vector(range(self.count))
            self._winners = self.store.arena.int32s(2 * self.count)
            self._scores = self.store.arena.float64s(self.count)
        is_rebuilt: cython.bint = touched.size > self.count // 8
        self.store.work += self.count if is_rebuilt else 16 * touched.size
        for i in range(touched.size):
            x: p_var = self.store.variables[touched.data[i]]
            x.is_touched = False
            if x.number < self.count:
                self._scores[x.number] = x.size / self.weights[x.number] if _is_open(x) else INFINITY
                self._winners[self.count + x.number] = x.number
                node: int32 = 0 if is_rebuilt else (self.count + x.number) >> 1
                while node:
                    _replay(self, node)
                    node >>= 1
        touched.size = 0
        for node in range(self.count - 1 if is_rebuilt else 0, 0, -1):
            _replay(self, node)
        return self.store.variables[self._winners[1]] if self._scores[self._winners[1]] < INFINITY else cython.NULL


@cython.cclass
class MostFailures(FewestValues):
    """dom/wdeg. A variable's weight starts at its degree, and grows with each failure that it takes part in."""

    _graph: Graph
    _origins: p_int32  # the node behind each variable of the store, or -1
    _increment: float64
    _visits_left: int32

    def __init__(self, model: Model, store: Store, origins: dict[int, int]) -> None:
        FewestValues.__init__(self, model, store)
        self._graph = model.graph
        self._increment = 1
        self._origins = store.arena.int32s(store.count)
        for i in range(store.count):
            self._origins[i] = i if i < self.count else origins.get(i, -1)
        children: Int32Vector = model.graph.all_children
        for edge in range(children.size):
            if children.data[edge] < self.count:
                self.weights[children.data[edge]] += 1

    @cython.cfunc
    def learn(self) -> cython.void:
        for i in range(self.store.culprit_count):
            culprit: int32 = self.store.culprits[i]
            if culprit >= self.count:
                self.weights[culprit] += self._increment
            self._visits_left = _MOST_NODES_BLAMED
            if self._origins[culprit] >= 0:
                self._blame(self._origins[culprit])
        self._increment *= _GROWTH
        if self._increment > _HEAVIEST:
            for i in range(self.store.count):
                self.weights[i] = max(self.weights[i] / _HEAVIEST, 1 / _HEAVIEST)
            self._increment /= _HEAVIEST
            self._rescore(0, self.count)

    @cython.cfunc
    def _blame(self, node: int32) -> cython.void:
        self._visits_left -= 1
        if node < self.count:
            self.weights[node] += self._increment
            self._rescore(node, node + 1)
        elif self._graph.arity(node) <= self._visits_left:
            for i in range(self._graph.arity(node)):
                self._blame(self._graph.children(node)[i])

    @cython.cfunc
    def _rescore(self, first: int32, end: int32) -> cython.void:
        if self.store.touched is not None:
            for number in range(first, end):
                self.store.touched.push(number)


@cython.cclass
class FewestValuesThenDegree(FewestValues):
    """Ties go to the variable in the most instances with another that is open."""

    _first_member: Int32Vector  # of each instance
    _members: Int32Vector
    _witnesses: p_int32  # where each instance's last search for an open member ended
    _instances: list[Int32Vector]  # of each variable

    def __init__(self, model: Model, store: Store) -> None:
        FewestValues.__init__(self, model, store)
        self._first_member, self._members = Int32Vector([0]), Int32Vector()
        self._witnesses = store.arena.int32s(model.instances.size)
        self._instances = [Int32Vector() for _ in range(self.count)]
        cone: Cone = Cone(model.graph)
        for instance in range(model.instances.size):
            cone.clear()
            cone.add(model.instances.condition.data[instance])
            if not model.instances.is_hard(instance):
                cone.add(model.instances.amount.data[instance])
            store.budget.spend(1 + cone.nodes.size + cone.variables.size)
            for i in range(cone.variables.size):
                self._members.push(cone.variables.data[i])
                self._instances[cone.variables.data[i]].push(instance)
            self._first_member.push(cython.cast(int32, self._members.size))

    @cython.cfunc
    def select(self) -> p_var:
        best: p_var = cython.NULL
        best_degree: int32 = -1
        first: int32 = self.skip_closed()
        for i in range(first, self.count):
            x: p_var = self.store.variables[self._open[i]]
            best = x if not best or x.size < best.size else best
        for i in range(first, self.count):
            x = self.store.variables[self._open[i]]
            if x.size == best.size:
                degree: int32 = self._degree(x.number)
                if degree > best_degree or (degree == best_degree and x.number < best.number):
                    best, best_degree = x, degree
        return best

    @cython.cfunc
    def _degree(self, variable: int32) -> int32:
        instances: Int32Vector = self._instances[variable]
        degree: int32 = 0
        for i in range(instances.size):
            instance: int32 = instances.data[i]
            members: p_int32 = self._members.data + self._first_member.data[instance]
            length: int32 = self._first_member.data[instance + 1] - self._first_member.data[instance]
            for _ in range(length):
                self.store.work += 1
                member: int32 = members[self._witnesses[instance]]
                if member != variable and _is_open(self.store.variables[member]):
                    degree += 1
                    break
                self._witnesses[instance] = (
                    self._witnesses[instance] + 1 if self._witnesses[instance] + 1 < length else 0
                )
        return degree


@cython.cfunc
@cython.exceptval(check=False)
def _is_open(x: p_var) -> cython.bint:
    return x.size > 1 or x.is_unassigned


@cython.cfunc
@cython.exceptval(check=False)
def _replay(order: FewestValues, node: int32) -> cython.void:
    a: int32 = order._winners[2 * node]
    b: int32 = order._winners[2 * node + 1]
    is_first: cython.bint = order._scores[a] < order._scores[b] or (order._scores[a] == order._scores[b] and a < b)
    order._winners[node] = a if is_first else b


def variable_order(name: str, model: Model, store: Store, origins: dict[int, int]) -> VariableOrder:
    if name == "dom_wdeg":
        return MostFailures(model, store, origins)
    if name == "mrv_degree":
        return FewestValuesThenDegree(model, store)
    return FewestValues(model, store) if name == "mrv" else VariableOrder(model, store)
