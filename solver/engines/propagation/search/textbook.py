"""Backtracking as the textbooks give it: assign a variable each of its values in turn, with forward checking or not."""

from typing import Final

import cython

from solver.engines.monitor import Monitor
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.search.checks import Checks
from solver.engines.propagation.search.tracer import Tracer
from solver.engines.propagation.search.tree import MOST_RANKED, TreeSearch
from solver.engines.propagation.search.variable_order import variable_order
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, before, p_var
from solver.model.model import Model
from solver.model.operators import LARGEST
from solver.native.c import int64, p_int64
from solver.native.memory import Int64Vector
from solver.native.sorting import sort_pairs

_MOST_LISTED: Final = 64  # values, in ascending order; a larger domain is halved first, which tries them in the same
_FRAME: Final = 3


@cython.cclass
class TextbookSearch(TreeSearch):
    """An *option* is a range of a variable's values: one value to assign, or a half to search."""

    _checks: Checks
    _looks_ahead: cython.bint
    _learns: cython.bint
    _frames: Int64Vector  # for each depth: the variable, where its options begin, and the next of them to try
    _options: Int64Vector  # pairs of bounds
    _ranks: p_int64
    _values: p_int64

    def __init__(
        self, model: Model, settings: BacktrackingSettings, monitor: Monitor, store: Store, tracer: Tracer | None
    ) -> None:
        TreeSearch.__init__(self, model, settings, monitor, store, tracer)
        self.order = variable_order(settings.variable_order, model, store, {})
        self._checks = Checks(model, store)
        self._looks_ahead = settings.inference == "forward_checking"
        self._learns = settings.variable_order == "dom_wdeg"
        self._frames, self._options = Int64Vector(), Int64Vector()
        self._ranks, self._values = store.arena.int64s(MOST_RANKED), store.arena.int64s(MOST_RANKED)
        for i in range(store.count):
            store.variables[i].is_unassigned = True

    def run(self) -> bool:
        if not (self._checks.start(self._looks_ahead) and self._is_within_cutoff() and self.store.propagate()):
            return True
        self._open_frame(cython.NULL)
        while self._frames.size:
            if self.should_stop():
                return False
            if self.may_restart and self.backtracks >= self._next_restart:
                self._restart()
            frame: p_int64 = self._frames.data + (self._frames.size - _FRAME)
            x: p_var = self.store.variables[frame[0]]
            if self._advance(x, frame):
                self._open_frame(x if x.is_unassigned and not self.is_split else cython.NULL)
            elif frame[2] == self._options.size:
                self._options.size = frame[1]
                self._frames.size -= _FRAME
                self._retreat()
        return True

    @cython.cfunc
    def _open_frame(self, x: p_var) -> cython.void:
        """For this variable or else the next; with none left, there is a solution."""
        x = x if x else self.order.select()
        if not x:
            self.may_restart = False  # nothing here remembers what has been found
            self.report_solution()
            self._retreat()
            return
        self._frames.push(x.number)
        self._frames.push(self._options.size)
        self._frames.push(self._options.size)
        if x.size > (2 if self.is_split else MOST_RANKED if self.is_lcv or self.is_random else _MOST_LISTED):
            self._list_halves(x)
        else:
            self._list_values(x)

    @cython.cfunc
    def _advance(self, x: p_var, frame: p_int64) -> cython.bint:
        """Enters the next option that passes its checks. False if that fails, or if there is none."""
        self._checks.take_up(x)
        while frame[2] < self._options.size:
            low: int64 = self._options.data[frame[2]]
            high: int64 = self._options.data[frame[2] + 1]
            frame[2] += 2
            self.values_tried += low == high
            if low < high or self._checks.admits(x, low):
                return self._enter(x, low, high)
            if self.tracer is not None and self.is_tracing():
                self.tracer.reject(x.number, low, self._checks.failed_instance())
            self._learn()
        return False

    @cython.cfunc
    def _enter(self, x: p_var, low: int64, high: int64) -> cython.bint:
        self.nodes += 1
        self.store.push_level()
        self.store.set_bounds(x, low, high)
        x.is_unassigned = low < high
        self.store.touch(x)
        if self.tracer is not None and self.is_tracing():
            self.tracer.decide(x.number, low, high)
        if low == high and not self._checks.commit(x, self._looks_ahead):
            self._learn()
        elif self._is_within_cutoff():
            return self.store.propagate()  # there are no propagators: it only takes note of the changes
        self._retreat()
        return False

    @cython.cfunc
    def _retreat(self) -> cython.void:
        """Leaves the option that the deepest frame is in."""
        if not self.store.depth:
            return
        frame: p_int64 = self._frames.data + (self._frames.size - _FRAME)
        x: p_var = self.store.variables[frame[0]]
        self.backtracks += 1
        self.store.pop_level()
        x.is_unassigned = True
        self.store.touch(x)
        if self.tracer is not None and self.is_tracing():
            self.tracer.backtrack(x.number, self._options.data[frame[2] - 2], self._options.data[frame[2] - 1])

    @cython.cfunc
    def _restart(self) -> cython.void:
        for i in range(0, self._frames.size, _FRAME):
            self.store.variables[self._frames.data[i]].is_unassigned = True
            self.store.touch(self.store.variables[self._frames.data[i]])
        self._frames.size = self._options.size = 0
        self.return_to_root()
        self._open_frame(cython.NULL)

    @cython.cfunc
    def _learn(self) -> cython.void:
        if self._learns:
            self._checks.blame_failed()
            self.order.learn()

    @cython.cfunc
    def _is_within_cutoff(self) -> cython.bint:
        return self.cutoff is None or self._checks.is_within(self.cutoff)

    @cython.cfunc
    def _list_halves(self, x: p_var) -> cython.void:
        middle: int64 = x.lower + ((x.upper - x.lower) >> 1)
        first: int64 = self.random_value(x) if self.is_random else x.lower
        if self.has_hint(x):
            first = self._hints[x.number]
        elif self.is_lcv and x.size <= MOST_RANKED:
            self._rank_values(x)
            first = self._values[0]
        for half in range(2):
            is_lower: cython.bint = (first <= middle) != half
            self._options.push(x.lower if is_lower else after(x, middle))
            self._options.push(before(x, middle + 1) if is_lower else x.upper)

    @cython.cfunc
    def _list_values(self, x: p_var) -> cython.void:
        self._rank_values(x)
        has_hint: cython.bint = self.has_hint(x)
        for _ in range(2 * has_hint):
            self._options.push(self._hints[x.number])
        for i in range(x.size):
            if not has_hint or self._values[i] != self._hints[x.number]:
                self._options.push(self._values[i])
                self._options.push(self._values[i])

    @cython.cfunc
    def _rank_values(self, x: p_var) -> cython.void:
        """Fills `_values`, in the order asked for."""
        value: int64 = x.lower
        for i in range(x.size):
            self._values[i] = value
            if self.is_lcv:
                self._ranks[i] = min(self._count_ruled_out(x, value), LARGEST // MOST_RANKED) * MOST_RANKED + i
            elif self.is_random:
                self._ranks[i] = self.random.below(LARGEST)
            value = after(x, value)
        if self.is_lcv or self.is_random:
            sort_pairs(self._ranks, self._values, x.size)

    @cython.cfunc
    def _count_ruled_out(self, x: p_var, value: int64) -> int64:
        """What forward checking would remove after this value."""
        store: Store = self.store
        observer, store.observer = store.observer, None
        store.push_level()
        store.assign(x, value)
        x.is_unassigned = False
        removed: int64 = self.count_removed() if self._checks.commit(x, True) else LARGEST
        store.pop_level()
        x.is_unassigned = True
        store.observer = observer
        return removed
