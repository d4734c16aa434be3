"""Turns each hard condition into invariants that say how far it is from holding, or into narrower domains."""

from typing import Final

import cython

from solver.engines.local_search.invariants.building.global_constraints import GLOBAL_CONSTRAINTS
from solver.engines.local_search.invariants.building.lowering import Lowering
from solver.engines.local_search.invariants.building.sums import Sums
from solver.engines.local_search.invariants.building.views import Views
from solver.engines.local_search.invariants.domains import Domains
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, UNBOUNDED, Kind, Role
from solver.engines.local_search.invariants.records import AFFINE, View
from solver.model.conjuncts import conjuncts
from solver.model.graph import Graph
from solver.model.operators import LARGEST, Op
from solver.native.budget import Budget
from solver.native.c import ceil_divide, floor_divide, int32, int64, p_uint8
from solver.native.memory import Arena, Int64Vector

_DEEPEST_DISTANCE: Final = 3  # below this many junctions, a condition only holds or does not
_MOST_FILTERED_VALUES: Final = 4096


@cython.final
@cython.cclass
class Violations:
    _graph: Graph
    _lowering: Lowering
    _views: Views
    _sums: Sums
    _invariants: InvariantGraph
    _arena: Arena
    _required: p_uint8  # by node: bit 0 if it must be false, bit 1 if it must be true
    _codes: Int64Vector
    _given_count: int32  # so many of the first variables keep their domains

    def __init__(self, graph: Graph, lowering: Lowering, given_count: int32) -> None:
        self._given_count = given_count
        self._graph = graph
        self._lowering = lowering
        self._views = lowering.views
        self._sums = lowering.sums
        self._invariants = lowering.views.invariants
        self._arena = Arena()
        self._required = self._arena.uint8s(graph.size)
        self._codes = Int64Vector()

    @cython.cfunc
    def require(self, conditions: list[int], budget: Budget) -> cython.void:
        """Each conjunct becomes a constraint, with a weight of its own. `~node` is a node that must be false."""
        conjunct: int32
        for conjunct in conjuncts(self._graph, conditions, True):
            holds: cython.bint = conjunct >= 0
            node: int32 = conjunct if holds else ~conjunct
            budget.spend(4)
            if self._required[node] & (1 << holds):
                continue
            self._required[node] |= 1 << holds
            if holds and self._forbids_every_term(node):
                self.require([~term for term in self._graph.children_of(self._graph.children(node)[0])], budget)
            elif not self._bounds_a_variable(node, holds):
                invariant: int32 = self._impose(self._distance(node, holds, _DEEPEST_DISTANCE))
                if self._graph.op[node] in GLOBAL_CONSTRAINTS and self._is_graded(node, holds, _DEEPEST_DISTANCE):
                    self._invariants.constraint_of[node] = self._lowering.global_constraints.distance(node)
                elif invariant != NO_INDEX and not (holds and self._graph.op[node] in GLOBAL_CONSTRAINTS):
                    self._invariants.constraint_of[conjunct] = invariant

    @cython.cfunc
    def _forbids_every_term(self, node: int32) -> cython.bint:
        """`count(...) <= 0` is a rule on each item."""
        graph: Graph = self._graph
        if graph.op[node] != Op.AT_MOST and graph.op[node] != Op.EQUAL:
            return False
        total: int32 = graph.children(node)[0]
        if graph.op[total] != Op.LINEAR or graph.parameters(node)[0] != graph.parameters(total)[0]:
            return False
        for i in range(graph.arity(total)):
            term: int32 = graph.children(total)[i]
            if graph.parameters(total)[i + 1] <= 0 or graph.lower[term] != 0 or graph.upper[term] != 1:
                return False
        return True

    @cython.cfunc
    def _bounds_a_variable(self, node: int32, holds: cython.bint) -> cython.bint:
        op: int32 = self._graph.op[node]
        if op != Op.AT_MOST and op != Op.AT_LEAST and op != (Op.EQUAL if holds else Op.NOT_EQUAL):
            return False
        view: View = self._lowering.nodes.view(self._graph.children(node)[0])
        domains: Domains = self._invariants.domains
        is_variable: cython.bint = view.kind == AFFINE and self._invariants.is_searched(view.source)
        if not is_variable or view.source < self._given_count or domains.of(view.source).first_code >= 0:
            return False
        limit: int64 = self._graph.parameters(node)[0] - view.shift
        is_equation: cython.bint = op == Op.EQUAL or op == Op.NOT_EQUAL
        if not holds and not is_equation:
            limit += 1 if op == Op.AT_MOST else -1
        is_ceiling: cython.bint = ((op == Op.AT_MOST) == holds) == (view.scale > 0)
        low: int64 = self._invariants.low(view.source)
        high: int64 = self._invariants.high(view.source)
        if is_equation or is_ceiling:
            high = min(high, floor_divide(limit, view.scale))
        if is_equation or not is_ceiling:
            low = max(low, ceil_divide(limit, view.scale))
        if low <= high:
            domains.keep_between(view.source, low, high)
        return low <= high

    @cython.cfunc
    def _impose(self, distance: View) -> int32:
        """Returns the constraint's invariant, or NO_INDEX if it needs none."""
        invariants: InvariantGraph = self._invariants
        may_narrow: cython.bint = self._given_count <= distance.source < invariants.variable_count
        if distance.high == 0 or (may_narrow and self._filters_a_domain(distance)):
            return NO_INDEX
        invariant: int32 = self._views.invariant_for(distance)
        if invariants.at[invariant].weight == 0:
            invariants.at[invariant].weight = 1
            invariants.constraints.push(invariant)
            invariants.use(invariant, Role.HARD)
        return invariant

    @cython.cfunc
    def _filters_a_domain(self, distance: View) -> cython.bint:
        domains: Domains = self._invariants.domains
        size: int64 = domains.size(distance.source)
        self._codes.size = 0
        for rank in range(size if size <= _MOST_FILTERED_VALUES else 0):
            value: int64 = domains.value_at(distance.source, rank)
            if self._views.at(distance, value) == 0:
                self._codes.push(value)
        if 0 < self._codes.size < size:
            domains.keep_only(distance.source, self._codes)
        return self._codes.size > 0

    @cython.cfunc
    def _distance(self, node: int32, holds: cython.bint, depth: int32) -> View:
        """The violation: 0 when the truth of the node is `holds`, and otherwise positive.

        It is max(0, a - b) for `a <= b`, |a - b| for `a == b`, the sum over an `and`, and the least over an `or`.
        """
        graph: Graph = self._graph
        op: int32 = graph.op[node]
        truth: View = self._lowering.nodes.view(node)
        if depth == 0 or truth.source < self._invariants.variable_count or not self._is_graded(node, holds, depth):
            if (op == Op.AND or op == Op.OR) and truth.source >= self._invariants.variable_count:
                return self._lowering.junction(node, (op == Op.AND) != holds)
            return self._views.negated(truth) if holds else truth
        if op == Op.NOT:
            return self._distance(graph.children(node)[0], not holds, depth)
        if op == Op.AND or op == Op.OR:
            return self._junction(node, holds, depth)
        if op in GLOBAL_CONSTRAINTS:
            return self._views.of(self._lowering.global_constraints.distance(node))
        term: View = self._lowering.nodes.view(graph.children(node)[0])
        limit: int64 = graph.parameters(node)[0]
        if op == Op.EQUAL or op == Op.NOT_EQUAL:
            return self._lowering.shifted(term, 1, -limit, Kind.ABS, UNBOUNDED)
        sign: int64 = 1 if (op == Op.AT_MOST) == holds else -1
        return self._lowering.shifted(term, sign, (not holds) - sign * limit, Kind.CLAMP, UNBOUNDED)

    @cython.cfunc
    def _is_graded(self, node: int32, holds: cython.bint, depth: int32) -> cython.bint:
        """Whether its violation can be more than 0 or 1."""
        graph: Graph = self._graph
        op: int32 = graph.op[node]
        if depth == 0 or self._lowering.nodes.view(node).source < self._invariants.variable_count:
            return False
        if op == Op.NOT:
            child: int32 = graph.children(node)[0]
            return graph.op[child] != Op.NOT and self._is_graded(child, not holds, depth)
        if op == (Op.OR if holds else Op.AND):
            for i in range(graph.arity(node)):
                if not self._is_graded(graph.children(node)[i], holds, depth - 1):
                    return False
            return True
        if op == Op.EQUAL or op == Op.NOT_EQUAL:
            return (op == Op.EQUAL) == holds
        if op in GLOBAL_CONSTRAINTS:
            return holds
        return op == Op.AT_MOST or op == Op.AT_LEAST or op == Op.AND or op == Op.OR

    @cython.cfunc
    def _junction(self, node: int32, holds: cython.bint, depth: int32) -> View:
        """The sum of the parts' distances if all are needed, and otherwise the least."""
        count: int32 = self._graph.arity(node)
        needs_all: cython.bint = (self._graph.op[node] == Op.AND) == holds
        first: int32 = self._sums.terms.size
        for i in range(count):
            part: View = self._distance(self._graph.children(node)[i], holds, depth - 1)
            if needs_all and part.high > LARGEST // count:
                part = self._lowering.shifted(part, 1, 0, Kind.CLAMP, LARGEST // count)
            self._sums.add(part, 1)
        if needs_all:
            return self._sums.close(first, Kind.SUM, 0, UNBOUNDED)
        return self._sums.close_extreme(first, Kind.MIN)
