"""The invariants of tables, global constraints, runs and gaps."""

from typing import Final

import cython

from solver.engines.local_search.invariants.building.nodes import NodeViews
from solver.engines.local_search.invariants.building.sums import Sums
from solver.engines.local_search.invariants.building.views import Views, ViewStack
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import UNBOUNDED, WIDEST_TABLE, WORD_BITS, Kind
from solver.engines.local_search.invariants.records import (
    AFFINE,
    HASHED_SLOT,
    SLOT,
    TABULATED,
    TABULATED_SLOT,
    View,
    p_View,
)
from solver.model.globals.tasks import CUMULATIVE_WIDTH, DURATION, NO_OVERLAP_WIDTH
from solver.model.graph import Graph
from solver.model.operators import LARGEST, Op, UnknownOperatorError
from solver.native.c import bit, float64, int32, int64, p_int32, p_int64
from solver.native.memory import Int64Vector

GLOBAL_CONSTRAINTS = {
    Op.TABLE,
    Op.ALL_DIFFERENT,
    Op.NO_OVERLAP,
    Op.CUMULATIVE,
    Op.CIRCUIT,
    Op.SETUP_GAPS,
    Op.CHANGEOVERS,
    Op.OPEN,
}
_SUCCESSIONS = {
    Op.CIRCUIT: Kind.CIRCUIT,
    Op.SETUP_GAPS: Kind.SETUP_GAPS,
    Op.SETUP_TIME: Kind.SETUP_TIME,
    Op.CHANGEOVERS: Kind.CHANGEOVERS,
}

_SLOTS_PER_ITEM: Final = 64  # a counter that would need more is hashed
_SPARE_SLOTS: Final = 1024
_MOST_GRID_POINTS: Final = 1024
_LONGEST_PROFILE: Final = 65536
_LONGEST_PROFILED_TASK: Final = 256


@cython.final
@cython.cclass
class GlobalConstraints:
    _graph: Graph
    _nodes: NodeViews
    _views: Views
    _sums: Sums
    _invariants: InvariantGraph
    _distances: dict[int, int]
    _words: dict[tuple[int, ...], int]
    _grids: dict[tuple[int, ...], int]

    def __init__(self, graph: Graph, nodes: NodeViews, views: Views, sums: Sums) -> None:
        self._graph = graph
        self._nodes = nodes
        self._views = views
        self._sums = sums
        self._invariants = views.invariants
        self._distances = {}
        self._words = {}
        self._grids = {}

    @cython.cfunc
    def lowered(self, node: int32) -> View:
        op: int32 = self._graph.op[node]
        if op == Op.RUNS or op == Op.GAPS:
            return self._sequence(node)
        if op == Op.COUNT_DISTINCT:
            return self._count_distinct(node)
        if op == Op.SETUP_TIME:
            return self._views.of(self._succession(node))
        if op == Op.PAUSE:
            return self._views.of(self._on_calendar(node, Kind.PAUSE, self._graph.upper[node]))
        if op == Op.TABLE and self._grid_size(node) <= _MOST_GRID_POINTS:
            return self._grid(node)
        return self._views.match(self.distance(node), 0)

    @cython.cfunc
    def distance(self, node: int32) -> int32:
        """The invariant that says how far a table or a global constraint is from holding."""
        if node not in self._distances:
            op: int32 = self._graph.op[node]
            if op == Op.TABLE:
                self._distances[node] = self._row_distance(node)
            elif op == Op.OPEN:
                self._distances[node] = self._on_calendar(node, Kind.WAIT, UNBOUNDED)
            elif op == Op.CIRCUIT or op == Op.SETUP_GAPS or op == Op.CHANGEOVERS:
                self._distances[node] = self._succession(node)
            elif op == Op.NO_OVERLAP or op == Op.CUMULATIVE:
                self._distances[node] = self._resource(node)
            elif op == Op.ALL_DIFFERENT:
                self._distances[node] = self._counter(node)
            else:
                raise UnknownOperatorError(op)
        return self._distances[node]

    @cython.cfunc
    def _row_distance(self, node: int32) -> int32:
        first: int32 = self._nodes.push_children(node, self._sums.terms)
        invariant: int32 = self._views.combined(Kind.ROW_DISTANCE, self._sums.terms, first, 0, self._graph.arity(node))
        self._invariants.parameters.push(self._graph.parameters(node)[0])
        self._invariants.parameters.push(self._graph.parameters(node)[1])
        return invariant

    @cython.cfunc
    def _grid_size(self, node: int32) -> float64:
        size: float64 = 1
        for i in range(self._graph.arity(node)):
            child: int32 = self._graph.children(node)[i]
            size *= self._graph.upper[child] - self._graph.lower[child] + 1
        return size

    @cython.cfunc
    def _grid(self, node: int32) -> View:
        """A small table is a look-up at the columns' place in mixed radix."""
        graph: Graph = self._graph
        first: int32 = self._sums.terms.size
        shape = [graph.parameters(node)[0], graph.parameters(node)[1]]
        size: int64 = 1
        for i in range(graph.arity(node) - 1, -1, -1):
            child: int32 = graph.children(node)[i]
            self._sums.add(self._views.scaled(self._nodes.view(child), 1, -graph.lower[child]), size)
            size *= graph.upper[child] - graph.lower[child] + 1
            shape += [graph.lower[child], graph.upper[child]]
        key = tuple(shape)
        if key not in self._grids:
            self._grids[key] = self._store_grid(node, size)
        place: int32 = self._sums.close_invariant(first, Kind.CLAMP, 0, size - 1)
        return View(place, TABULATED, self._grids[key], 1, 0, 0, 1)

    @cython.cfunc
    def _store_grid(self, node: int32, size: int64) -> int64:
        graph: Graph = self._graph
        tables: Int64Vector = self._invariants.tables
        offset: int64 = tables.size
        for _ in range(size):
            tables.push(0)
        width: int32 = graph.arity(node)
        for row in range(graph.parameters(node)[1]):
            place: int64 = 0
            for i in range(width):
                child: int32 = graph.children(node)[i]
                place *= graph.upper[child] - graph.lower[child] + 1
                place += graph.table(node)[row * width + i] - graph.lower[child]
            tables.data[offset + place] = 1
        return offset

    @cython.cfunc
    def _count_distinct(self, node: int32) -> View:
        repeats: View = self._views.of(self._counter(node))
        count: int64 = self._graph.parameters(node)[0]
        first: int32 = self._sums.terms.size
        self._sums.add(repeats, -1)
        if self._graph.arity(node) == count:
            self._sums.add_constant(count)
        for i in range(count, self._graph.arity(node)):
            self._sums.add(self._nodes.view(self._graph.children(node)[i]), 1)
        return self._sums.close(first, Kind.SUM, self._graph.lower[node], self._graph.upper[node])

    @cython.cfunc
    def _counter(self, node: int32) -> int32:
        invariants: InvariantGraph = self._invariants
        children: p_int32 = self._graph.children(node)
        count: int32 = cython.cast(int32, self._graph.parameters(node)[0])
        low: int64 = LARGEST
        high: int64 = -LARGEST
        for i in range(count):
            item: View = self._nodes.view(children[i])
            low, high = min(low, item.low), max(high, item.high)
        is_optional: cython.bint = self._graph.arity(node) > count
        is_hashed: cython.bint = high - low > cython.cast(int64, count) * _SLOTS_PER_ITEM + _SPARE_SLOTS
        rewritten: ViewStack = ViewStack()  # only the items that need it, so that a huge constraint takes no room
        for i in range(count):
            item = self._nodes.view(children[i])
            if is_optional:
                item = self._if_present(item, self._nodes.view(children[count + i]), high + 1 + i)
            if is_optional or item.kind != AFFINE:
                is_direct: cython.bint = item.kind == TABULATED and item.scale == 1 and not is_hashed
                is_direct = is_direct or item.kind == AFFINE
                rewritten.push(item if is_direct else self._views.of(self._views.invariant_for(item)))
        slot_count: int64 = _hash_size(count) if is_hashed else high - low + 1 + (count if is_optional else 0)
        start: int64 = invariants.claim_memory(2 * slot_count if is_hashed else slot_count)
        invariant: int32 = invariants.add_invariant(Kind.COUNTER, 0, max(count - 1, 1))
        invariants.parameters.push(start)
        invariants.parameters.push(slot_count)
        invariants.parameters.push(high - low + 1)
        taken: int32 = 0
        for i in range(count):
            item = self._nodes.view(children[i])
            if is_optional or item.kind != AFFINE:
                item = rewritten.data[taken]
                taken += 1
            if is_hashed:
                invariants.add_link(item.source, HASHED_SLOT, item.scale, item.shift)
            elif item.kind == AFFINE:
                invariants.add_link(item.source, SLOT, item.scale, item.shift - low + start)
            else:
                invariants.add_link(item.source, TABULATED_SLOT, item.shift - low + start, item.key)
        return invariant

    @cython.cfunc
    def _if_present(self, item: View, present: View, private: int64) -> View:
        """An absent item takes a value of its own, and so repeats nothing."""
        if present.low == present.high:
            return item if present.low else self._views.constant(private)
        if item.low == item.high:
            return self._views.scaled(present, item.low - private, private)
        if item.source == present.source and self._invariants.span(item.source) <= WIDEST_TABLE:
            for offset in range(self._views.table_size(item.source)):
                value: int64 = self._invariants.low(item.source) + offset
                shown: int64 = min(max(self._views.at(item, value), item.low), item.high)
                self._views.entries[offset] = shown if self._views.at(present, value) else private
            return self._views.tabulated(item.source)
        terms: ViewStack = self._sums.terms
        terms.push(present)
        terms.push(self._views.constant(private))
        terms.push(item)
        return self._views.of(self._views.combined(Kind.ELEMENT, terms, terms.size - 3, item.low, private))

    @cython.cfunc
    def _resource(self, node: int32) -> int32:
        invariants: InvariantGraph = self._invariants
        is_unary: cython.bint = self._graph.op[node] == Op.NO_OVERLAP
        count: int32 = self._graph.arity(node) // (NO_OVERLAP_WIDTH if is_unary else CUMULATIVE_WIDTH)
        first: int32 = self._nodes.push_children(node, self._sums.terms)
        tasks: p_View = self._sums.terms.data + first
        earliest: int64 = LARGEST
        latest: int64 = -LARGEST
        capacity: p_View = tasks + CUMULATIVE_WIDTH * count
        is_profiled: cython.bint = not is_unary and 0 <= capacity.low == capacity.high and count > 0
        for i in range(count if is_profiled else 0):
            earliest = min(earliest, tasks[CUMULATIVE_WIDTH * i].low)
            latest = max(latest, tasks[CUMULATIVE_WIDTH * i].high)
            is_profiled = is_profiled and tasks[CUMULATIVE_WIDTH * i + DURATION].high <= _LONGEST_PROFILED_TASK
        is_profiled = is_profiled and latest - earliest <= _LONGEST_PROFILE
        times: int64 = latest - earliest + _LONGEST_PROFILED_TASK if is_profiled else 0
        kind: int32 = Kind.OVERLAP if is_unary else Kind.OVERLOAD
        invariant: int32 = self._views.combined(kind, self._sums.terms, first, 0, UNBOUNDED)
        invariants.parameters.push(invariants.claim_memory(1 + 4 * cython.cast(int64, count) + times))
        invariants.parameters.push(times)
        invariants.parameters.push(earliest)
        return invariant

    @cython.cfunc
    def _on_calendar(self, node: int32, kind: int32, high: int64) -> int32:
        first: int32 = self._nodes.push_children(node, self._sums.terms)
        invariant: int32 = self._views.combined(kind, self._sums.terms, first, 0, high)
        self._invariants.parameters.push(self._graph.parameters(node)[0])
        return invariant

    @cython.cfunc
    def _succession(self, node: int32) -> int32:
        graph: Graph = self._graph
        op: int32 = graph.op[node]
        kind: int32 = _SUCCESSIONS[graph.op_of(node)]
        first: int32 = self._nodes.push_children(node, self._sums.terms)
        high: int64 = graph.upper[node] if op == Op.SETUP_TIME else UNBOUNDED
        invariant: int32 = self._views.combined(kind, self._sums.terms, first, 0, high)
        self._invariants.parameters.push(self._invariants.claim_memory(2 * graph.arity(node)))
        for parameter in graph.parameters_of(node):
            self._invariants.parameters.push(parameter)
        return invariant

    @cython.cfunc
    def _sequence(self, node: int32) -> View:
        graph: Graph = self._graph
        terms: ViewStack = self._sums.terms
        first: int32 = terms.size
        for start in range(0, graph.arity(node), WORD_BITS):
            terms.push(self._views.of(self._word(node, start)))
        is_runs: cython.bint = graph.op[node] == Op.RUNS
        kind: int32 = Kind.RUNS if is_runs else Kind.GAPS
        invariant: int32 = self._views.combined(kind, terms, first, graph.lower[node], graph.upper[node])
        parameters: p_int64 = graph.parameters(node)
        self._invariants.parameters.push(parameters[0] if is_runs else 0)
        self._invariants.parameters.push(parameters[1] if is_runs else 0)
        self._invariants.parameters.push(graph.arity(node))
        return self._views.of(invariant)

    @cython.cfunc
    def _word(self, node: int32, start: int32) -> int32:
        """The node's children from `start` on, as the bits of one invariant."""
        count: int32 = min(WORD_BITS, self._graph.arity(node) - start)
        flags = tuple([self._graph.children(node)[start + i] for i in range(count)])
        if flags not in self._words:
            first: int32 = self._sums.terms.size
            for position in range(count):
                self._sums.add(self._nodes.view(flags[position]), bit(position))
            self._words[flags] = self._sums.close_invariant(first, Kind.SUM, 0, bit(count) - 1)
        return self._words[flags]


@cython.cfunc
def _hash_size(count: int64) -> int64:
    size: int64 = 8
    while size < 2 * count + 2:
        size *= 2
    return size
