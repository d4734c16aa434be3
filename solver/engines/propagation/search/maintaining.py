"""Search that propagates to a fixpoint after each decision, and after each refutation of one."""

from typing import Final

import cython

from solver.engines.monitor import Monitor
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.posting.poster import BY_BOUND, BY_NOGOOD
from solver.engines.propagation.posting.terms import StoreTerms
from solver.engines.propagation.propagators.linear import Cutoff
from solver.engines.propagation.propagators.nogoods import Nogoods
from solver.engines.propagation.search.phase_order import PhaseOrder
from solver.engines.propagation.search.task_order import TaskOrder
from solver.engines.propagation.search.tracer import Tracer
from solver.engines.propagation.search.tree import MOST_RANKED, TreeSearch
from solver.engines.propagation.search.variable_order import FewestValues, variable_order
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, before, is_fixed, p_var
from solver.model.assignment import Assignment
from solver.model.model import Model
from solver.model.operators import LARGEST
from solver.model.phases import Phase
from solver.native.c import int64, p_int64
from solver.native.memory import Int64Vector

_MOST_STEPPED: Final = 128  # values; a larger domain is halved once a value has failed
_EASY_IMPROVEMENT: Final = 8  # backtracks


@cython.cclass
class MaintainingSearch(TreeSearch):
    """A decision confines a variable to a value, or to one side of a value. With dom_wdeg it also returns to the last
    variable that failed, orders pairs of tasks before it fixes starts, and tries the best solution's values first.
    A model's own phases come before all that.
    """

    _branch: Int64Vector  # (variable, low, high, is_refuted) from the root down; refuted ones only for restarts
    _bound: Cutoff
    _nogoods: Nogoods
    _tasks: TaskOrder | None
    _phases: PhaseOrder | None
    _is_adaptive: cython.bint
    _is_first_dive: cython.bint
    _last_failed: p_var
    _last_refuted: p_var
    _order_in_hand: p_var
    _stride: int64  # how far below the cutoff to look next, while improvements come easily
    _gap: int64  # how wide the widest cost was at the root
    _leaps_above: int64  # a depth: after an improvement, it leaps once at each level that it climbs back to
    _improved_at: int64  # in backtracks

    def __init__(
        self,
        model: Model,
        settings: BacktrackingSettings,
        monitor: Monitor,
        store: Store,
        tracer: Tracer | None,
        costs: list[int],
        terms: StoreTerms,
        phases: list[Phase],
    ) -> None:
        TreeSearch.__init__(self, model, settings, monitor, store, tracer)
        self.order = variable_order(settings.variable_order, model, store, terms.origins)
        self._is_adaptive = settings.variable_order == "dom_wdeg" and tracer is None
        if any([phase.nodes for phase in phases]):
            self._phases = PhaseOrder(store, phases, self.order, self.random)
        if settings.restarts is None:
            self.may_restart = self._is_adaptive and (self._phases is None or self._phases.varies)
        tasks: TaskOrder = TaskOrder(store, terms.choices)
        self._tasks = tasks if self._is_adaptive and tasks.count else None
        self._is_first_dive = not model.start
        self._branch = Int64Vector()
        store.instance = BY_NOGOOD
        self._nogoods = Nogoods(store)
        store.instance = BY_BOUND
        self._bound = Cutoff(store, costs)
        if self.cutoff is not None:
            self._bound.lower_to(self.cutoff)

    def run(self) -> bool:
        holds: cython.bint = self.store.propagate()
        if holds:
            self._offer_bound()
        while holds:
            if self.should_stop():
                return False
            if self.is_counting and self.store.is_entailed():
                self.count_combinations()
                holds = self._recover(False)
                continue
            x: p_var = self._select()
            if x and self._decide(x):
                continue
            is_improved: cython.bint = not x and self._accept_solution()
            if not x and self.should_stop():
                return not self.store.depth
            holds = self._recover(is_improved)
        return True

    @cython.cfunc
    def _select(self) -> p_var:
        self._order_in_hand = cython.NULL
        if self._phases is not None and self._phases.select():
            return self._phases.chosen
        if self._last_failed and not is_fixed(self._last_failed):
            return self._last_failed
        if self._tasks is None:
            return self.order.select()
        x: p_var = self._tasks.earliest() if self._is_first_dive else cython.NULL
        if not x:
            x = self._order_in_hand = self._tasks.select(cython.cast(FewestValues, self.order).weights)
        return x if x else self.order.select()

    @cython.cfunc
    def _decide(self, x: p_var) -> cython.bint:
        if self.store.depth < self._leaps_above:
            self._leaps_above = self.store.depth
            for level in range(self._bound.arity):
                cost: p_var = self._bound.scope[level]
                if not is_fixed(cost):
                    stride: int64 = min(self._stride, (cost.upper - cost.lower + 1) >> 1)
                    return self._descend(cost, -LARGEST, cost.upper - stride)
        if self._phases is not None and x == self._phases.chosen and not self._follows_hint(x):
            self._phases.choose_values()
            return self._descend(x, self._phases.low, self._phases.high)
        value: int64 = self._choose_value(x)
        is_halved: cython.bint = self.is_split or (x == self._last_refuted and x.size > _MOST_STEPPED)
        if is_halved and x.size > 2:
            middle: int64 = x.lower + ((x.upper - x.lower) >> 1)
            return self._descend(x, -LARGEST, middle) if value <= middle else self._descend(x, middle + 1, LARGEST)
        holds: cython.bint = self._descend(x, value, value)
        if self._is_adaptive and not self.is_enumerating and x.number < self._assignment.size:
            self._last_failed = cython.NULL if holds else x
        return holds

    @cython.cfunc
    def _follows_hint(self, x: p_var) -> cython.bint:
        """In place of a phase's choice of value: a warm start, or after a restart the best solution."""
        return (self.may_restart or self.cutoff is None) and self.has_hint(x)

    @cython.cfunc
    def _choose_value(self, x: p_var) -> int64:
        if self._tasks is not None and x == self._order_in_hand and not self.is_random:
            return self._tasks.preferred(self._hints, self._has_hint)
        if self.has_hint(x):
            return self._hints[x.number]
        if self.is_random:
            return self.random_value(x)
        if self.is_lcv:
            return self._least_constraining(x)
        return x.lower

    @cython.cfunc
    def _least_constraining(self, x: p_var) -> int64:
        """Of its lowest values, the one after which propagation removes the fewest."""
        store: Store = self.store
        observer, store.observer = store.observer, None
        best: int64 = x.lower
        fewest: int64 = LARGEST
        value: int64 = x.lower
        for _ in range(min(x.size, MOST_RANKED)):
            store.push_level()
            store.assign(x, value)
            removed: int64 = self.count_removed() if store.propagate() else LARGEST
            store.pop_level()
            if removed < fewest:
                best, fewest = value, removed
            value = after(x, value)
        store.observer = observer
        return best

    @cython.cfunc
    def _descend(self, x: p_var, low: int64, high: int64) -> cython.bint:
        store: Store = self.store
        self.nodes += 1
        self.values_tried += low == high
        self._last_refuted = cython.NULL
        self._branch.reserve((self._branch.size | 4095) + 1)
        step: p_int64 = self._branch.data + self._branch.size
        step[0], step[1], step[2], step[3] = x.number, low, high, False
        self._branch.size += 4
        store.push_level()
        if low == high:
            store.assign(x, low)
        else:
            store.set_bounds(x, low, high)
        if self.tracer is not None and self.is_tracing():
            self.tracer.decide(x.number, x.lower, x.upper)
        if store.propagate():
            return True
        self.order.learn()
        return False

    @cython.cfunc
    def adopt_cutoff(self, guide: Assignment | None) -> cython.void:
        TreeSearch.adopt_cutoff(self, guide)
        self._bound.lower_to(self.cutoff or ())
        self._is_first_dive = False
        if self._is_adaptive and guide is not None:
            for i in range(self.store.count if self._tasks is not None else guide.size):
                x: p_var = self.store.variables[i]
                self._hints[i] = guide.values[i] if i < guide.size else x.lower
                self._has_hint[i] = i < guide.size or (guide is self._assignment and is_fixed(x))

    @cython.cfunc
    def _accept_solution(self) -> cython.bint:
        """Whether the cutoff has moved."""
        if not self.report_solution():
            return False
        strides_left: int64 = self._gap // (self._stride + 1)
        is_worth_leaping: cython.bint = self.backtracks - self._improved_at <= _EASY_IMPROVEMENT + (strides_left >> 6)
        self._stride = 2 * min(self._stride, self._gap >> 2) + 1 if is_worth_leaping else self._stride >> 1
        self._leaps_above = LARGEST if self._stride > 1 and not self.is_tracing() else 0
        self._improved_at = self.backtracks
        return True

    @cython.cfunc
    def _recover(self, is_improved: cython.bint) -> cython.bint:
        """Refutes decisions, from the deepest up, until propagation holds. False if none is left."""
        store: Store = self.store
        while store.depth:
            self.backtracks += 1
            store.pop_level()
            while self._branch.data[self._branch.size - 1]:
                self._branch.size -= 4
            step: p_int64 = self._branch.data + (self._branch.size - 4)
            step[3] = True
            if self.may_restart and (is_improved or self.backtracks >= self._next_restart):
                self._stride >>= 0 if is_improved else 2
                return self._restart()
            if not (self.may_restart and store.depth):
                self._branch.size -= 4
            if self._refute(store.variables[step[0]], step[1], step[2]):
                return True
            self.order.learn()
        return False

    @cython.cfunc
    def _refute(self, x: p_var, low: int64, high: int64) -> cython.bint:
        store: Store = self.store
        self._last_refuted = x
        if self.tracer is not None and self.is_tracing():
            low, high = after(x, low - 1), before(x, min(high, x.upper) + 1)
            store.exclude(x, low, high)
            self.tracer.backtrack(x.number, low, high)
        elif low == high:
            store.remove(x, low)
        else:
            store.exclude(x, low, high)
        return self._propagate_with_bound()

    @cython.cfunc
    def _restart(self) -> cython.bint:
        self.return_to_root()
        self._is_first_dive = False
        self._last_failed = self._last_refuted = cython.NULL
        length: int64 = self._branch.size // 4
        self._branch.size = 0
        if not self._nogoods.learn(self.store, self._branch.data, length):
            return False
        if self.store.observer is not None:
            self.store.observer(BY_NOGOOD, True)
        return self._propagate_with_bound()

    @cython.cfunc
    def _propagate_with_bound(self) -> cython.bint:
        if self.cutoff is not None:
            self.store.schedule(self._bound)
        if not self.store.propagate():
            return False
        if not self.store.depth:
            self._offer_bound()
        return True

    @cython.cfunc
    def _offer_bound(self) -> cython.void:
        """At the root: any solution that is still to be found costs at least this."""
        if self.model.is_optimisation:
            self._gap = max([self._bound.scope[level].size for level in range(self._bound.arity)])
            least = tuple([self._bound.scope[level].lower for level in range(self._bound.arity)])
            self.monitor.offer_bound(min(least, self.monitor.best_cost() or least))
