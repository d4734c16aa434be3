"""Which items of a global constraint collide."""

from itertools import groupby
from operator import itemgetter

import cython

from solver.check.short_setups import short_setups
from solver.model.evaluator import Evaluator
from solver.model.graph import Graph
from solver.model.items import OPERATORS_WITH_ITEMS
from solver.model.operators import Op
from solver.native.c import int32, int64, p_int32, p_int64, uint8
from solver.native.memory import Arena, Int64Vector
from solver.native.sorting import sort_pairs


@cython.cfunc
def has_items(op: uint8) -> cython.bint:
    return op >= Op.ALL_DIFFERENT and op in OPERATORS_WITH_ITEMS  # the first test spares most nodes the second


@cython.final
@cython.cclass
class Collisions:
    """Reads bounds on each node, which at first are the evaluator's values, and finds what is sure within them."""

    _graph: Graph
    _owner: object  # of the bounds
    _lower: p_int64
    _upper: p_int64

    def __init__(self, evaluator: Evaluator) -> None:
        self._graph, self._owner = evaluator.graph, evaluator
        self._lower = self._upper = evaluator.values

    @cython.cfunc
    def look_at(self, arena: Arena, lower: p_int64, upper: p_int64) -> cython.void:
        self._owner, self._lower, self._upper = arena, lower, upper

    def globals_behind(self, root: int32, wanted: cython.bint) -> list[int]:
        """The global constraints whose being false keeps a Boolean from the wanted truth."""
        found = []
        pending = [2 * cython.cast(int64, root) + wanted]
        seen = set()
        while pending:
            step: int64 = pending.pop()
            node: int32 = cython.cast(int32, step // 2)
            wanted = step % 2 != 0
            if self._lower[node] != self._upper[node] or self._lower[node] != 1 - wanted or step in seen:
                continue
            seen.add(step)
            op: uint8 = self._graph.op[node]
            if op == Op.AND or op == Op.OR or op == Op.NOT:
                for i in range(self._graph.arity(node) - 1, -1, -1):
                    pending.append(2 * cython.cast(int64, self._graph.children(node)[i]) + (wanted != (op == Op.NOT)))
            elif wanted and has_items(op):
                found.append(node)
        return found

    @cython.ccall
    def of(self, node: int32) -> list[int]:
        """Their positions. Those that collide with one another are listed together."""
        op: uint8 = self._graph.op[node]
        if op == Op.ALL_DIFFERENT:
            return self._repeated(node, self._graph.parameters(node)[0])
        if op == Op.CIRCUIT:
            return self._repeated(node, self._graph.arity(node)) or self._on_short_rounds(node)
        if op == Op.SETUP_GAPS:
            overlapping = set(self._overloading(node))  # the NO_OVERLAP beside it reports those
            short = short_setups(self._graph, node, self._lower, self._upper)
            return [task for task in short if task not in overlapping]
        return self._overloading(node)

    @cython.cfunc
    def _repeated(self, node: int32, count: int64) -> list[int]:
        children: p_int32 = self._graph.children(node)
        values: Int64Vector = Int64Vector()
        positions: Int64Vector = Int64Vector()
        for i in range(count):
            is_there: cython.bint = self._graph.arity(node) == count or self._lower[children[count + i]] != 0
            if is_there and self._lower[children[i]] == self._upper[children[i]]:
                values.push(self._lower[children[i]])
                positions.push(i)
        sort_pairs(values.data, positions.data, values.size)
        repeated = []
        for i in range(values.size):
            value: int64 = values.data[i]
            if (i > 0 and values.data[i - 1] == value) or (i + 1 < values.size and values.data[i + 1] == value):
                repeated.append((value, positions.data[i]))
        return [position for _, position in sorted(repeated)]

    def _on_short_rounds(self, node: int32) -> list[int]:
        """The rounds that close without a stop that is not skipped; of several, all but the longest."""
        following = {}
        visited_count = 0
        for stop, child in enumerate(self._graph.children_of(node)):
            if not self._lower[child] <= stop <= self._upper[child]:
                visited_count += 1
                if self._lower[child] == self._upper[child]:
                    following[stop] = self._lower[child]
        rounds = []
        for first in list(following):
            path, here = [], first
            while here in following:
                path.append(here)
                here = following.pop(here)
            if here == first and 0 < len(path) < visited_count:
                rounds.append(path)
        if len(rounds) > 1:
            rounds.remove(max(rounds, key=len))
        return [stop for path in rounds for stop in path]

    def _overloading(self, node: int32) -> list[int]:
        """By the parts of the tasks that are sure to be there."""
        children = self._graph.children_of(node)
        is_cumulative = self._graph.op[node] == Op.CUMULATIVE
        capacity = self._upper[children.pop()] if is_cumulative else 1
        width = 3 if self._graph.op[node] == Op.NO_OVERLAP else 4
        changes = []
        for first in range(0, len(children), width):
            start, duration = children[first], children[first + 1]
            demand = self._lower[children[first + 2]] if is_cumulative else 1
            if demand < 0:
                return []
            begin, end = self._upper[start], self._lower[start] + self._lower[duration]
            if begin < end and demand and self._lower[children[first + width - 1]]:
                changes += [(begin, demand, first // width), (end, -demand, first // width)]
        load = 0
        found: list[int] = []
        running: set[int] = set()  # and not yet found
        for _, at_once in groupby(sorted(changes), itemgetter(0)):
            for _, change, task in at_once:
                load += change
                if change > 0:
                    running.add(task)
                else:
                    running.discard(task)
            if load > capacity:
                found += sorted(running)
                running.clear()
        return found
