"""The value of each operator, computed from scratch: the definition that everything else must agree with."""

import cython

from solver.model.assignment import Assignment
from solver.model.calendars import pause_in, wait_for
from solver.model.fleet import Figures
from solver.model.globals.catalog import DECOMPOSED
from solver.model.globals.tasks import (
    CHANGEOVER_WIDTH,
    CUMULATIVE_WIDTH,
    DEMAND,
    DURATION,
    KIND,
    NO_OVERLAP_WIDTH,
    SETUP,
    SETUP_START,
    SETUP_WIDTH,
    START,
)
from solver.model.graph import Graph
from solver.model.operators import Op, UnknownOperatorError
from solver.model.real_values import real_value
from solver.model.sequence import sequence_tasks
from solver.native.c import (
    fabs,
    float64,
    floor_divide,
    int32,
    int64,
    memset,
    p_float64,
    p_int32,
    p_int64,
    p_uint8,
    uint8,
)
from solver.native.memory import Arena, Int64Vector
from solver.native.sorting import sort_pairs


@cython.final
@cython.cclass
class Evaluator:
    """Holds a value for each node. In a model with reals, `reals` has every node's value, the integers' too."""

    graph: Graph
    values: p_int64
    reals: p_float64
    _tolerance: float64
    _arena: Arena
    _keys: Int64Vector
    _payload: Int64Vector

    def __init__(self, graph: Graph, has_reals: cython.bint = False, tolerance: float64 = 0.0) -> None:
        self.graph = graph
        self._tolerance = tolerance
        self._arena = Arena()
        self._keys = Int64Vector()
        self._payload = Int64Vector()
        self.values = self._arena.int64s(graph.size)
        if has_reals:
            self.reals = self._arena.float64s(graph.size)

    @cython.ccall
    def evaluate_all(self, assignment: Assignment) -> cython.void:
        """The assignment must lie within the domains."""
        node: int32
        for node in range(self.graph.size):
            op: uint8 = self.graph.op[node]
            if op == Op.REAL_VARIABLE:
                self.reals[node] = assignment.reals[node]
            elif self.reals and self.graph.is_real(node):
                self.reals[node] = real_value(self.graph, node, self.reals)
            else:
                self.values[node] = assignment.values[node] if op == Op.VARIABLE else self.compute(node)
                if self.reals:
                    self.reals[node] = self.values[node]

    def evaluate_some(self, variable: int32, value: int64, nodes: list[int]) -> None:
        """Integer nodes that read only that variable, children first."""
        self.values[variable] = value
        node: int32
        for node in nodes:
            self.values[node] = self.compute(node)

    def value_of(self, node: int32) -> int | float:
        if self.graph.is_real(node):
            return self.reals[node]
        return self.values[node]

    @cython.cfunc
    def compute(self, node: int32) -> int64:
        """An integer node's value, from its children's `values`."""
        op: uint8 = self.graph.op[node]
        children: p_int32 = self.graph.all_children.data + self.graph.first_child[node]
        parameters: p_int64 = self.graph.all_parameters.data + self.graph.first_parameter[node]
        count: int32 = self.graph.first_child[node + 1] - self.graph.first_child[node]
        values: p_int64 = self.values
        result: int64
        if op == Op.VARIABLE:
            return values[node]
        if op == Op.CONSTANT:
            return parameters[0]
        first: int64 = values[children[0]] if count else 0
        if op == Op.LINEAR or op == Op.TUPLE:
            result = parameters[0]
            for i in range(count):
                result += parameters[i + 1] * values[children[i]]
            return result
        elif op == Op.EQUAL:
            return first == parameters[0]
        elif op == Op.NOT_EQUAL:
            return first != parameters[0]
        elif op == Op.AT_MOST:
            return first <= parameters[0]
        elif op == Op.AT_LEAST:
            return first >= parameters[0]
        elif op == Op.NOT:
            return 1 - first
        elif op == Op.MIN or op == Op.AND:
            for i in range(1, count):
                first = min(first, values[children[i]])
            return first
        elif op == Op.MAX or op == Op.OR:
            for i in range(1, count):
                first = max(first, values[children[i]])
            return first
        elif op == Op.LOOKUP:
            return self.graph.tables.data[parameters[0] + first - parameters[1]]
        elif op == Op.ELEMENT:
            return values[children[1 + first]]
        elif op == Op.ABS:
            return abs(first)
        elif op == Op.PRODUCT:
            return first * values[children[1]]
        elif op == Op.DIVIDE:
            return floor_divide(first, values[children[1]]) if values[children[1]] else 0
        elif op == Op.MODULO:
            return first % values[children[1]] if values[children[1]] else 0
        elif op == Op.TABLE:
            return self._is_row(children, count, self.graph.table(node), parameters[1])
        elif op == Op.ALL_DIFFERENT:
            return self._count_distinct(children, count, parameters[0]) == self._keys.size
        elif op == Op.COUNT_DISTINCT:
            return self._count_distinct(children, count, parameters[0])
        elif op == Op.NO_OVERLAP:
            return self._peak_load(children, count // NO_OVERLAP_WIDTH, False) <= 1
        elif op == Op.CUMULATIVE:
            return self._peak_load(children, count // CUMULATIVE_WIDTH, True) <= values[children[count - 1]]
        elif op == Op.GAPS:
            return self._gaps(children, count)
        elif op == Op.RUNS:
            return self._runs(children, count, self.graph.table(node), parameters[1] != 0)
        elif op == Op.CIRCUIT:
            return self._is_circuit(children, count)
        elif op == Op.SETUP_GAPS or op == Op.SETUP_TIME:
            count //= SETUP_WIDTH
            return self._setups(children, count, self.graph.table(node), parameters[1], op == Op.SETUP_TIME)
        elif op == Op.CHANGEOVERS:
            return self._has_setups(children, count // CHANGEOVER_WIDTH, self.graph.table(node), parameters[1])
        elif op == Op.OPEN:
            return wait_for(self.graph.table(node), values[children[2]], first, values[children[1]]) == 0
        elif op == Op.PAUSE:
            return pause_in(self.graph.table(node), values[children[2]], first, values[children[1]])
        elif op == Op.REAL_EQUAL:
            return fabs(self.reals[children[0]]) <= self._tolerance
        elif op == Op.REAL_AT_MOST:
            return self.reals[children[0]] <= self._tolerance
        elif op == Op.REAL_AT_LEAST:
            return self.reals[children[0]] >= -self._tolerance
        elif op == Op.GLOBAL:
            return self._holds(node)
        elif op == Op.FLEET:
            return self._fresh_figures(node).digest
        elif op == Op.ROUTE_FIGURE:
            return (Figures.recent(first) or self._fresh_figures(children[0])).value(self.graph, node)
        raise UnknownOperatorError(op)

    def _fresh_figures(self, node: int32) -> Figures:
        values = [self.values[self.graph.children(node)[i]] for i in range(self.graph.arity(node))]
        return Figures(values, self.graph.parameters_of(node))

    def _holds(self, node: int32) -> bool:
        constraint = DECOMPOSED[self.graph.parameters(node)[0]]
        values = [self.values[self.graph.children(node)[i]] for i in range(self.graph.arity(node))]
        return bool(constraint.holds(*constraint.unpack(values, self.graph.parameters_of(node))))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_row(self, columns: p_int32, width: int32, rows: p_int64, row_count: int64) -> cython.bint:
        low: int64 = 0
        high: int64 = row_count
        while low < high:
            middle: int64 = (low + high) >> 1
            column: int32 = 0
            while column < width and rows[middle * width + column] == self.values[columns[column]]:
                column += 1
            if column == width:
                return True
            if rows[middle * width + column] < self.values[columns[column]]:
                low = middle + 1
            else:
                high = middle
        return False

    @cython.cfunc
    def _count_distinct(self, children: p_int32, count: int32, item_count: int64) -> int64:
        """Leaves the present items' values in `_keys`."""
        self._keys.reserve(item_count)
        keys: p_int64 = self._keys.data
        size: int64 = 0
        for i in range(item_count):
            if count == item_count or self.values[children[item_count + i]]:
                keys[size] = self.values[children[i]]
                size += 1
        self._keys.size = size
        if size == 0:
            return 0
        least: int64 = keys[0]
        most: int64 = keys[0]
        for i in range(size):
            least, most = min(least, keys[i]), max(most, keys[i])
        distinct: int64 = 0
        if most - least > 16 * size + 64:
            sort_pairs(keys, cython.NULL, size)
            for i in range(size):
                distinct += i == 0 or keys[i] != keys[i - 1]
            return distinct
        self._payload.reserve((most - least) // 8 + 1)
        seen: p_uint8 = cython.cast(p_uint8, self._payload.data)
        memset(seen, 0, most - least + 1)
        for i in range(size):
            distinct += not seen[keys[i] - least]
            seen[keys[i] - least] = True
        return distinct

    @cython.cfunc
    def _peak_load(self, children: p_int32, task_count: int32, has_demands: cython.bint) -> int64:
        times: Int64Vector = self._keys
        changes: Int64Vector = self._payload
        times.size = changes.size = 0
        width: int32 = CUMULATIVE_WIDTH if has_demands else NO_OVERLAP_WIDTH
        for i in range(task_count):
            task: p_int32 = children + width * i
            if self.values[task[width - 1]] and self.values[task[DURATION]] > 0:
                demand: int64 = self.values[task[DEMAND]] if has_demands else 1
                times.push(self.values[task[START]])
                changes.push(demand)
                times.push(self.values[task[START]] + self.values[task[DURATION]])
                changes.push(-demand)
        sort_pairs(times.data, changes.data, times.size)
        load: int64 = 0
        peak: int64 = 0
        for event in range(times.size):
            load += changes.data[event]
            if event + 1 == times.size or times.data[event + 1] != times.data[event]:
                peak = max(peak, load)
        return peak

    @cython.cfunc
    @cython.exceptval(check=False)
    def _gaps(self, booleans: p_int32, count: int32) -> int64:
        gaps: int64 = 0
        previous: int32 = -1
        for i in range(count):
            if self.values[booleans[i]]:
                gaps += i - previous - 1 if previous >= 0 else 0
                previous = i
        return gaps

    @cython.cfunc
    @cython.exceptval(check=False)
    def _runs(self, booleans: p_int32, count: int32, by_length: p_int64, with_edges: cython.bint) -> int64:
        total: int64 = 0
        length: int32 = 0
        for i in range(count + 1):
            if i < count and self.values[booleans[i]]:
                length += 1
            elif length:
                if with_edges or (length < i and i < count):
                    total += by_length[length]
                length = 0
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_circuit(self, successors: p_int32, count: int32) -> cython.bint:
        first: int64 = 0
        visited: int32 = 0
        for i in range(count):
            if self.values[successors[i]] != i:
                first = i
                visited += 1
        here: int64 = first
        for step in range(visited):
            here = self.values[successors[here]]
            if here == first:
                return step + 1 == visited
        return visited == 0

    @cython.cfunc
    def _setups(self, tasks: p_int32, count: int32, times: p_int64, kind_count: int64, is_sum: cython.bint) -> int64:
        sequence_tasks(tasks, count, SETUP_WIDTH, self.values, self._keys, self._payload)
        values: p_int64 = self.values
        total: int64 = 0
        for i in range(1, self._payload.size):
            before: p_int32 = tasks + SETUP_WIDTH * self._payload.data[i - 1]
            after: p_int32 = tasks + SETUP_WIDTH * self._payload.data[i]
            time: int64 = times[values[before[KIND]] * kind_count + values[after[KIND]]]
            if not is_sum and values[before[START]] + values[before[DURATION]] + time > values[after[START]]:
                return False
            total += time
        return total if is_sum else 1

    @cython.cfunc
    def _has_setups(self, tasks: p_int32, count: int32, setups: p_int64, kind_count: int64) -> cython.bint:
        values: p_int64 = self.values
        for i in range(count):
            task: p_int32 = tasks + CHANGEOVER_WIDTH * i
            is_apart: cython.bint = values[task[SETUP_START]] != values[task[START]]
            if values[task[CHANGEOVER_WIDTH - 1]] and (
                values[task[DURATION]] <= 0 if values[task[SETUP]] else is_apart
            ):
                return False
        sequence_tasks(tasks, count, CHANGEOVER_WIDTH, values, self._keys, self._payload)
        for place in range(self._payload.size):
            before: p_int32 = tasks + CHANGEOVER_WIDTH * self._payload.data[max(place - 1, 0)]
            after: p_int32 = tasks + CHANGEOVER_WIDTH * self._payload.data[place]
            setup: int64 = setups[values[before[KIND]] * kind_count + values[after[KIND]]] if place else 0
            is_early: cython.bint = values[after[SETUP_START]] < values[before[START]] + values[before[DURATION]]
            if values[after[SETUP]] != setup or (setup and is_early):
                return False
        return True
