"""What the two search loops share."""

from collections import Counter
from math import prod
from typing import Final

import cython

from solver.engines.monitor import Monitor
from solver.engines.pool import Pool
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.search.tracer import Tracer
from solver.engines.propagation.search.variable_order import VariableOrder
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, has, p_snapshot, p_var
from solver.model.assignment import Assignment
from solver.model.model import Cost, Model
from solver.native.c import INFINITY, float64, int32, int64, p_int64, p_uint8
from solver.native.random import Random

_WORK_BETWEEN_LOOKS: Final = 50_000
_MOST_UNCOUNTED: Final = 1_000_000_000_000
_FIRST_RESTART: Final = 100  # backtracks
_RESTART_GROWTH: Final = 1.3
MOST_RANKED: Final = 1024  # values that `lcv` and `random` list; a larger domain is halved first


@cython.cclass
class TreeSearch:
    nodes: int64
    values_tried: int64
    backtracks: int64
    restarts: int64
    model: Model
    monitor: Monitor
    store: Store
    tracer: Tracer | None
    order: VariableOrder
    random: Random
    is_lcv: cython.bint
    is_random: cython.bint
    is_split: cython.bint
    may_restart: cython.bint
    is_enumerating: cython.bint  # it has a solution and no objective, so what only helps to find one is switched off
    is_counting: cython.bint  # enough solutions have been kept, so that the rest need only be counted
    cutoff: Cost | None
    _uncounted: int64  # solutions that the monitor has not been told of
    _assignment: Assignment
    _hints: p_int64  # the value to try first
    _has_hint: p_uint8
    _next_look: int64
    _next_restart: int64
    _restart_interval: float64

    def __init__(
        self, model: Model, settings: BacktrackingSettings, monitor: Monitor, store: Store, tracer: Tracer | None
    ) -> None:
        self.model, self.monitor, self.store, self.tracer = model, monitor, store, tracer
        self.random = Random(monitor.seed)
        self.is_lcv, self.is_random = settings.value_order == "lcv", settings.value_order == "random"
        self.is_split = settings.branching == "split"
        self.may_restart = bool(settings.restarts)
        self.cutoff = monitor.cutoff()
        self._assignment = Assignment(model.variable_count())
        self._hints = store.arena.int64s(store.count)
        self._has_hint = store.arena.uint8s(store.count)
        for variable, value in model.start.items():
            self._hints[variable], self._has_hint[variable] = value, True
        self._restart_interval = self._next_restart = _FIRST_RESTART

    def run(self) -> bool:
        """Whether it searched everything."""
        raise NotImplementedError

    @cython.cfunc
    def should_stop(self) -> cython.bint:
        if self.store.work < self._next_look:
            return False
        self._next_look = self.store.work + _WORK_BETWEEN_LOOKS
        self.report_count()
        if self.monitor.should_stop():
            return True
        if self.model.is_optimisation and self.monitor.cutoff() != self.cutoff:  # another engine has done better
            self.adopt_cutoff(self.monitor.best())
        return False

    @cython.cfunc
    def count_combinations(self) -> cython.void:
        """Where every combination of the values that are left is a solution."""
        product: int64 = 1
        self.store.work += self._assignment.size
        for i in range(self._assignment.size):
            if cython.cast(float64, product) * self.store.variables[i].size > _MOST_UNCOUNTED:
                sizes = Counter([self.store.variables[v].size for v in range(self._assignment.size)])
                self.monitor.offer_count(self.monitor.pool.count + prod([size**times for size, times in sizes.items()]))
                return
            product *= self.store.variables[i].size
        self._uncounted += product

    @cython.ccall
    def report_count(self) -> cython.void:
        if self._uncounted:
            self.monitor.offer_count(self.monitor.pool.count + self._uncounted)
            self._uncounted = 0

    @cython.cfunc
    def adopt_cutoff(self, guide: Assignment | None) -> cython.void:
        self.cutoff = self.monitor.cutoff()

    @cython.cfunc
    def report_solution(self) -> cython.bint:
        """Offers the fixed variables, and says whether the cutoff has moved."""
        if self.is_counting:
            self.count_combinations()
            return False
        for i in range(self._assignment.size):
            self._assignment.values[i] = self.store.variables[i].lower
        self.monitor.offer_next(self._assignment)
        self.store.work += self._assignment.size
        self._next_look = 0
        if self.is_tracing():
            self.tracer.note("solution")  # type: ignore[union-attr]
        if not self.model.is_optimisation:
            self.is_enumerating, self.may_restart = True, False
            self.is_counting = self._may_count()
            return False
        if self.monitor.cutoff() == self.cutoff:
            return False
        self.adopt_cutoff(self._assignment)
        return True

    @cython.cfunc
    def _may_count(self) -> cython.bint:
        """Not while the monitor watches for a solution that it has had before, or for a stall."""
        pool: Pool = self.monitor.pool
        if pool.wanted is not None or len(pool.kept) < pool.keep or pool.fingerprints:
            return False
        return self.monitor.stall_limit == INFINITY and not self.is_tracing()

    @cython.cfunc
    def is_tracing(self) -> cython.bint:
        if self.tracer is not None and self.tracer.is_full:
            self.tracer = None
        return self.tracer is not None

    @cython.cfunc
    def return_to_root(self) -> cython.void:
        while self.store.depth:
            self.store.pop_level()
        self.restarts += 1
        if self.backtracks >= self._next_restart:
            self._restart_interval *= _RESTART_GROWTH
        self._next_restart = self.backtracks + cython.cast(int64, self._restart_interval)
        if self.is_tracing():
            self.tracer.note("restart")  # type: ignore[union-attr]

    @cython.cfunc
    @cython.exceptval(check=False)
    def has_hint(self, x: p_var) -> cython.bint:
        return self._has_hint[x.number] != 0 and has(x, self._hints[x.number])

    @cython.cfunc
    @cython.exceptval(check=False)
    def random_value(self, x: p_var) -> int64:
        if x.size > MOST_RANKED:
            return after(x, x.lower + self.random.below(x.upper - x.lower + 1) - 1)
        value: int64 = x.lower
        for _ in range(self.random.below(x.size)):
            value = after(x, value)
        return value

    @cython.cfunc
    @cython.exceptval(check=False)
    def count_removed(self) -> int64:
        """The values that the deepest level took from the model's variables."""
        removed: float64 = 0
        count: int32 = self._assignment.size
        for i in range(self.store.level_start(), self.store.snapshot_count):
            snapshot: p_snapshot = self.store.snapshots + i
            if snapshot.variable.number < count:
                removed += snapshot.size - snapshot.variable.size
        return cython.cast(int64, min(removed, 1e18))
