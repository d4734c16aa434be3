"""Propagators, and the loop that runs them to a fixpoint."""

from collections.abc import Callable
from typing import Final

import cython

from solver.engines.propagation.creep import Inequality, is_contradictory
from solver.engines.propagation.domains import FIXED, Domains
from solver.engines.propagation.variable import Watcher, after, has, has_holes, is_fixed, p_var, p_watcher, pp_var
from solver.model.operators import LARGEST
from solver.native.budget import Budget, OutOfTimeError
from solver.native.c import int32, int64, p_int32, p_int64
from solver.native.memory import Int32Vector, resized

# Priorities: a propagator waits until no cheaper one does.
CHEAP: Final = 0
COSTLY: Final = 1
LAST: Final = 2

QUEUED: Final = -1  # the tag of a watcher that wants `propagate` later, rather than `react` at once

_WORK_BETWEEN_LOOKS: Final = 30_000
_LEAST_CREEP: Final = 2_000
_MOST_CULPRITS: Final = 64
_MOST_BLAMED_TOGETHER: Final = 4
_LONGEST_REST: Final = 64


@cython.cclass
class Propagator:
    """A subclass sets its scope and watches it. `propagate` works from any state; it and `react` say False to fail."""

    scope: pp_var
    arity: int32
    instance: int32  # the one that it was posted for
    priority: int32
    is_idempotent: cython.bint  # its own narrowings need not wake it
    _is_queued: cython.bint
    _wakes_at: int64  # in the store's work
    _next: cython.p_void

    @cython.cfunc
    def enlist(self, store: "Store", scope: list[int], priority: int32) -> cython.void:
        self.scope = store.gather(scope)
        self.arity = len(scope)
        self.priority = priority
        self.instance = store.instance
        store.propagators.append(self)
        store.budget.spend(8 + self.arity)

    @cython.cfunc
    def watch_scope(self, store: "Store", events: int32) -> cython.void:
        for i in range(self.arity):
            store.watch(self.scope[i], self, events, QUEUED)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: "Store") -> cython.bint:
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def react(self, store: "Store", tag: int32) -> cython.bint:
        """Answers an event on the variable that it watches under this tag."""
        return self.propagate(store)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_entailed(self, store: "Store") -> cython.bint:
        """At a fixpoint: True only if it can rule out nothing more, and its result is fixed."""
        for i in range(self.arity):
            if not is_fixed(self.scope[i]):
                return False
        return True

    def inequalities(self) -> list[Inequality]:
        """Linear inequalities that it enforces on bounds just now."""
        return []


@cython.cclass
class Redundant(Propagator):
    """Stronger reasoning about a constraint that another propagator decides. While it finds nothing, it runs rarely."""

    _rest: int64  # the work that others do before it runs again, for each unit of its own

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_entailed(self, store: "Store") -> cython.bint:
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def tighten(self, store: "Store") -> cython.bint:
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: "Store") -> cython.bint:
        work: int64 = store.work
        changes: int64 = store.changes
        holds: cython.bint = self.tighten(store)
        if not holds:
            self._rest >>= 2
        elif store.changes > changes:
            self._rest -= (self._rest + 3) >> 2
        else:
            self._rest = min(self._rest + 1, _LONGEST_REST)
        self._wakes_at = store.work + (self._rest >> 1) * (store.work - work)
        return holds


@cython.cclass
class Store(Domains):
    budget: Budget
    propagators: list[Propagator]
    instance: int32  # the one that is being posted
    work: int64  # in steps of a few nanoseconds
    most_work: int64  # past this it acts as if the budget were spent
    revisions: int64
    culprits: p_int32  # the variables behind the last failure
    culprit_count: int32
    touched: Int32Vector | None  # if set, collects the variables that change; the reader clears `is_touched`
    observer: Callable[[int, bool], None] | None  # told, after each propagator, its instance and whether it held
    _heads: p_int64
    _tails: p_int64
    _started_count: int64
    _next_look: int64
    _interruption: BaseException | None
    _witness: int64  # the propagator that was last found not to be entailed

    def __init__(self, budget: Budget) -> None:
        Domains.__init__(self)
        self.budget = budget
        self.propagators = []
        self.instance = -1
        self.most_work = LARGEST
        self.culprits = self.arena.int32s(_MOST_CULPRITS)
        self._heads = self.arena.int64s(LAST + 1)
        self._tails = self.arena.int64s(LAST + 1)

    @cython.cfunc
    def watch(self, x: p_var, propagator: Propagator, events: int32, tag: int32) -> cython.void:
        if is_fixed(x):
            return
        count: int32 = x.watcher_count
        if count & (count - 1) == 0:
            x.watchers = cython.cast(p_watcher, resized(x.watchers, max(1, 2 * count) * cython.sizeof(Watcher)))
        x.watcher_count += 1
        if events != FIXED:
            x.watchers[count] = x.watchers[x.eager_count]
            count = x.eager_count
            x.eager_count += 1
        watcher: p_watcher = x.watchers + count
        watcher.propagator = cython.cast(cython.p_void, propagator)
        watcher.events = events
        watcher.tag = tag

    @cython.cfunc
    @cython.exceptval(check=False)
    def schedule(self, propagator: Propagator) -> cython.void:
        _schedule(self, propagator)

    @cython.cfunc
    @cython.exceptval(check=False)
    def blame(self, x: p_var) -> cython.void:
        """A failing propagator may name the variables at fault. Otherwise its scope is blamed."""
        if self.culprit_count < _MOST_CULPRITS:
            self.culprits[self.culprit_count] = x.number
            self.culprit_count += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_interrupted(self) -> cython.bint:
        """A propagator that may run long asks this as it goes, and if so returns True at once."""
        if self.work >= self._next_look and self._interruption is None:
            try:
                _look_at_clock(self)
            except BaseException as interruption:
                self._interruption = interruption
                self._next_look = 0
        return self._interruption is not None

    @cython.cfunc
    def is_entailed(self) -> cython.bint:
        """At a fixpoint: True only if every combination of the values that are left is a solution."""
        count: int64 = len(self.propagators)
        for _ in range(count):
            if not cython.cast(Propagator, self.propagators[self._witness]).is_entailed(self):
                return False
            self._witness = self._witness + 1 if self._witness + 1 < count else 0
        self.work += count
        return True

    @cython.cfunc
    def touch(self, x: p_var) -> cython.void:
        _touch(self, x)

    @cython.ccall
    def propagate(self) -> cython.bint:
        """False if the domains hold no solution: the level must then be undone. Raises once the budget is spent."""
        self.culprit_count = 0
        holds: cython.bint = (self._started_count == len(self.propagators) or _start(self)) and _settle(self)
        self._running = 0
        if self.is_out_of_memory:
            raise MemoryError
        return holds

    @cython.ccall
    def pop_level(self) -> cython.void:
        while self._told_count < self._changed_count:
            _changed_at(self, self._told_count).events = 0
            self._told_count += 1
        while _next_queued(self):
            pass
        if self.touched is not None:
            for i in range(self.level_start(), self.snapshot_count):
                _touch(self, (self.snapshots + i).variable)
        self.undo_level()

    @cython.ccall
    def bounds(self, variable: int32) -> tuple[int, int]:
        return self.variables[variable].lower, self.variables[variable].upper

    @cython.ccall
    def size(self, variable: int32) -> int64:
        return self.variables[variable].size

    def is_small(self, variable: int32) -> bool:
        return self.variables[variable].is_small != 0

    @cython.ccall
    def contains(self, variable: int32, value: int64) -> cython.bint:
        return has(self.variables[variable], value)

    @cython.ccall
    def values(self, variable: int32) -> list[int]:
        x: p_var = self.variables[variable]
        values = []
        value: int64 = x.lower
        while value <= x.upper:
            values.append(value)
            value = after(x, value)
        return values

    def ranges(self, variable: int32) -> list[tuple[int, int]]:
        """The domain as its stretches of consecutive values, in time that does not depend on their width."""
        x: p_var = self.variables[variable]
        if not has_holes(x):
            return [(x.lower, x.upper)]
        if x.is_small or x.is_dense or x.codes:
            pieces = [(value, value) for value in self.values(variable)]
        else:
            holes = sorted([x.holes[i] for i in range(x.word) if x.lower < x.holes[i] < x.upper])
            edges = zip([x.lower - 1, *holes], [*holes, x.upper + 1], strict=True)
            pieces = [(below + 1, above - 1) for below, above in edges if above - below > 1]
        ranges = pieces[:1]
        for low, high in pieces[1:]:
            ranges.append((ranges.pop()[0] if ranges[-1][1] + 1 == low else low, high))
        return ranges

    @cython.ccall
    def narrow(self, variable: int32, lower: int64, upper: int64) -> cython.bint:
        return self.set_bounds(self.variables[variable], lower, upper)

    @cython.ccall
    def discard(self, variable: int32, low: int64, high: int64) -> cython.bint:
        return self.exclude(self.variables[variable], low, high)

    def changed(self) -> list[int]:
        """The variables whose watchers are still to be told."""
        return [_changed_at(self, i).number for i in range(self._told_count, self._changed_count)]


@cython.cfunc
@cython.exceptval(check=False)
def _changed_at(store: Store, position: int64) -> p_var:
    return store._changed[position & (store._variable_capacity - 1)]


@cython.cfunc
def _start(store: Store) -> cython.bint:
    """Runs the new propagators forward and then backward, which settles a chain of any length in two passes."""
    fresh = store.propagators[store._started_count :]
    store._started_count = len(store.propagators)
    propagator: Propagator
    for propagator in fresh + fresh[::-1]:
        if propagator.priority != CHEAP:
            _schedule(store, propagator)
        elif not _run(store, propagator, QUEUED):
            return False
        if store.work >= store._next_look:
            _look_at_clock(store)
    return True


@cython.cfunc
def _settle(store: Store) -> cython.bint:
    steps: int64 = 0
    patience: int64 = _LEAST_CREEP + 4 * cython.cast(int64, store.count)
    moving: set[int] | None = None
    while True:
        if store.work >= store._next_look:
            _look_at_clock(store)
        if store._told_count == store._changed_count:
            queued: cython.p_void = _next_queued(store)
            if not queued:
                return True
            if not _run(store, cython.cast(Propagator, queued), QUEUED):
                return False
            continue
        x: p_var = _changed_at(store, store._told_count)
        store._told_count += 1
        if not _notify(store, x):
            return False
        steps += 1
        if steps > patience:
            moving = moving or set()
            moving.add(x.number)
            if steps > patience + patience // 4:
                if _creeps_to_failure(store, moving, patience):
                    return False
                moving = None
                patience *= 4


@cython.cfunc
def _notify(store: Store, x: p_var) -> cython.bint:
    events: int32 = x.events
    changed_by: cython.p_void = cython.cast(cython.p_void, x.changed_by)
    x.events = 0
    if store.touched is not None:
        _touch(store, x)
    count: int32 = x.watcher_count if events & FIXED else x.eager_count
    store.work += count + 1
    for i in range(count):
        watcher: p_watcher = x.watchers + i
        if not watcher.events & events:
            continue
        if watcher.tag != QUEUED:
            if not _run(store, cython.cast(Propagator, watcher.propagator), watcher.tag):
                return False
        elif watcher.propagator != changed_by or not cython.cast(Propagator, watcher.propagator).is_idempotent:
            _schedule(store, cython.cast(Propagator, watcher.propagator))
    return True


@cython.cfunc
def _run(store: Store, propagator: Propagator, tag: int32) -> cython.bint:
    store.revisions += 1
    store.work += 2
    store._running = cython.cast(int64, cython.cast(cython.p_void, propagator))
    holds: cython.bint = propagator.propagate(store) if tag == QUEUED else propagator.react(store, tag)
    if not holds or store.observer is not None:
        _account(store, propagator, holds)
    return holds


@cython.cfunc
def _account(store: Store, propagator: Propagator, holds: cython.bint) -> cython.void:
    if store.observer is not None:
        store.observer(propagator.instance, holds)
    if not holds and not store.culprit_count:
        for i in range(propagator.arity):
            if propagator.arity <= _MOST_BLAMED_TOGETHER or propagator.scope[i].saved_at == store.depth:
                store.blame(propagator.scope[i])


@cython.cfunc
@cython.exceptval(check=False)
def _schedule(store: Store, propagator: Propagator) -> cython.void:
    if propagator._is_queued or (propagator._wakes_at > store.work and store.depth):
        return
    propagator._is_queued = True
    propagator._next = cython.NULL
    address: cython.p_void = cython.cast(cython.p_void, propagator)
    if store._heads[propagator.priority]:
        cython.cast(Propagator, cython.cast(cython.p_void, store._tails[propagator.priority]))._next = address
    else:
        store._heads[propagator.priority] = cython.cast(int64, address)
    store._tails[propagator.priority] = cython.cast(int64, address)


@cython.cfunc
@cython.exceptval(check=False)
def _next_queued(store: Store) -> cython.p_void:
    for priority in range(LAST + 1):
        address: cython.p_void = cython.cast(cython.p_void, store._heads[priority])
        if address:
            store._heads[priority] = cython.cast(int64, cython.cast(Propagator, address)._next)
            cython.cast(Propagator, address)._is_queued = False
            return address
    return cython.NULL


@cython.cfunc
def _touch(store: Store, x: p_var) -> cython.void:
    if not x.is_touched and store.touched is not None:
        x.is_touched = True
        store.touched.push(x.number)


@cython.cfunc
def _look_at_clock(store: Store) -> cython.void:
    if store._interruption is not None:
        interruption, store._interruption = store._interruption, None
        raise interruption
    store._next_look = store.work + _WORK_BETWEEN_LOOKS
    if store.is_out_of_memory:
        raise MemoryError
    if store.work > store.most_work or store.budget.is_spent():
        raise OutOfTimeError


@cython.cfunc
def _creeps_to_failure(store: Store, moving: set[int], effort: int64) -> cython.bint:
    """Whether the propagators that keep nudging these variables' bounds contradict each other."""
    involved: dict[Propagator, None] = {}
    number: int32
    for number in moving:
        x: p_var = store.variables[number]
        for i in range(x.eager_count):
            involved[cython.cast(Propagator, (x.watchers + i).propagator)] = None
    inequalities = []
    for propagator in involved:
        inequalities.extend(propagator.inequalities())
        store.budget.spend(64)
    if not is_contradictory(inequalities, moving, store.bounds, effort, store.budget):
        return False
    for number in moving:
        store.blame(store.variables[number])
    return True
