"""Finds the variables that an equation defines. They are computed, not searched."""

import cython

from solver.engines.local_search.invariants.building.lowering import Lowering
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import Kind, Role
from solver.model.cones import Cone
from solver.model.graph import Graph
from solver.model.operators import NO_NODE, Op
from solver.native.budget import Budget
from solver.native.c import fabs, float64, int32, int64
from solver.native.memory import Int32Vector


@cython.cfunc
def define_variables(
    graph: Graph, lowering: Lowering, conditions: Int32Vector, given_count: int32, budget: Budget
) -> cython.void:
    """A variable is held within its bounds, and its equation stays a constraint, which breaks when they bind."""
    invariants: InvariantGraph = lowering.views.invariants
    candidates = []
    protected = invariants.analysis.decision_variables() | set(range(given_count))
    for i in range(conditions.size):
        variable: int32 = _defined_by(graph, invariants, conditions.data[i], protected)
        if variable != NO_NODE:
            candidates.append((variable, conditions.data[i]))
    if not candidates:
        return
    read: Cone = Cone(graph)  # what the definitions so far depend on: defining any of that could close a cycle
    equation: int32
    for variable, equation in sorted(candidates):
        if not invariants.is_searched(variable) or read.contains(variable):
            continue
        total: int32 = graph.children(equation)[0]
        read.nodes.size = 0
        for j in range(graph.arity(total)):
            if graph.children(total)[j] != variable:
                read.add(graph.children(total)[j])
        for k in range(read.nodes.size):
            lowering.lower(read.nodes.data[k])
            budget.spend(graph.arity(read.nodes.data[k]))
        if not read.contains(variable):
            _define(graph, lowering, variable, equation)


@cython.cfunc
def _defined_by(graph: Graph, invariants: InvariantGraph, equation: int32, protected: set[int]) -> int32:
    """The widest variable with a unit coefficient, if its domain covers much of what the other terms can sum to."""
    if graph.op[equation] != Op.EQUAL or graph.op[graph.children(equation)[0]] != Op.LINEAR:
        return NO_NODE
    total: int32 = graph.children(equation)[0]
    widest: int32 = NO_NODE
    width: float64 = 0
    all_widths: float64 = 0
    second_width: float64 = 0
    for i in range(graph.arity(total)):
        term: int32 = graph.children(total)[i]
        own: float64 = fabs(graph.parameters(total)[i + 1]) * (graph.upper[term] - graph.lower[term])
        all_widths += own
        is_free: cython.bint = graph.op[term] == Op.VARIABLE and invariants.is_searched(term) and term not in protected
        if is_free and abs(graph.parameters(total)[i + 1]) == 1 and invariants.domains.of(term).first_code < 0:
            if own > width or (own == width and term > widest):
                widest, width, own = term, own, width
            second_width = max(second_width, own)
    is_wide_enough: cython.bint = 3 * width > all_widths or (width > 1 and width > 2 * second_width)
    return widest if is_wide_enough and graph.arity(total) > 1 else NO_NODE


@cython.cfunc
def _define(graph: Graph, lowering: Lowering, variable: int32, equation: int32) -> cython.void:
    invariants: InvariantGraph = lowering.views.invariants
    total: int32 = graph.children(equation)[0]
    sign: int64 = graph.parameters(total)[1 + graph.children_of(total).index(variable)]
    first: int32 = lowering.sums.terms.size
    lowering.sums.add_constant(sign * (graph.parameters(equation)[0] - graph.parameters(total)[0]))
    for i in range(graph.arity(total)):
        if graph.children(total)[i] != variable:
            lowering.sums.add(lowering.nodes.view(graph.children(total)[i]), -sign * graph.parameters(total)[i + 1])
    low: int64 = invariants.low(variable)
    invariant: int32 = lowering.sums.close_invariant(first, Kind.CLAMP, low, invariants.high(variable))
    lowering.nodes.remember(variable, lowering.views.of(invariant))
    invariants.use(invariant, Role.SOFT)
    invariants.domains.keep_between(variable, low, low)
    invariants.derived.push(variable)
    invariants.derived_from.push(invariant)
    invariants.derived_key.push(0)
