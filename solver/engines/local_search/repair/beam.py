"""Beam search for a chain of reassignments, each of which lessens a violation that the ones before it left."""

from heapq import heappush, heapreplace
from typing import Any, Final

import cython

from solver.engines.local_search.invariants.conflicts import Conflicts
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.neighbourhoods.layout import Layout
from solver.engines.local_search.search import Search, fingerprint_of
from solver.native.c import INFINITY, float64, int32, int64, p_int32, p_int64, p_uint8, uint64
from solver.native.memory import Arena, Int32Vector

_MOST_VALUES: Final = 128  # of a wider domain, so many are drawn
_MOST_VARIABLES: Final = 12
_MOST_COMPARED: Final = 4  # violated constraints, of which the one with the fewest ways out is repaired first
_PER_VIOLATION_LEFT: Final = 0.5  # so that of two chains, the one that also repairs more is taken
_TOLERANCE: Final = 1e-6


@cython.final
@cython.cclass
class ChainBeam:
    """A chain scores cost + `greed` * estimate + noise, where the estimate is of the things that must yet move.

    It is complete once no violation is beyond what is allowed. Costs are counted in changes of `change_weight` each.
    """

    greed: float64
    noise: float64
    _search: Search
    _state: State
    _invariants: InvariantGraph
    _change_weight: float64
    _arena: Arena
    _allowed: p_int64  # the violation that each constraint may keep
    _thing: p_int32  # of each variable: the first of those that describe one thing, such as a lesson's time and room
    _is_moved: p_uint8  # each variable, by the chain
    _counted: p_int64  # the estimate in which each thing, or each constraint, was last counted
    _estimates: int64
    _standing_count: int32  # of violations, with the chain in the state
    _excessive: Int32Vector
    _before: dict[int, int]  # the values that the chain in the state has replaced
    _width: int32
    _next: list[Any]  # a heap with the worst first: minus the score, the fingerprint, the cost and the chain
    _cutoff: float64  # the score that a chain must be below to enter it
    _seen: set[int]
    _best: dict[int, int] | None
    _best_cost: float64
    _best_score: float64

    def __init__(self, search: Search, change_weight: float64) -> None:
        self._search, self._state, self._invariants = search, search.state, search.invariants
        self._change_weight = change_weight
        self._arena = Arena()
        self._allowed = self._arena.int64s(search.invariants.size)
        self._is_moved = self._arena.uint8s(search.invariants.size)
        self._counted = self._arena.int64s(search.invariants.size)
        self._thing = self._arena.int32s(search.invariants.variable_count)
        layout: Layout = Layout(search)
        variable: int32
        for variable in search.invariants.searched.to_list():
            self._thing[variable] = variable
            partner: int32 = layout.partner[variable]
            while partner != variable:
                self._thing[variable] = min(self._thing[variable], partner)
                partner = layout.partner[partner]
        self._excessive = Int32Vector()
        self._before = {}

    def repair(self, target: int32, width: int32, depth: int32, most_cost: float64) -> bool:
        """Lessens the target's violation without adding to another, or with NO_INDEX ends every violation.

        Returns whether it found a chain that costs no more, and made it. Otherwise the state is as it was.
        """
        state: State = self._state
        standing = [state.violated[i] for i in range(state.violated_count)]
        constraint: int32
        for constraint in standing if target != NO_INDEX else ():
            self._allowed[constraint] = state.values[constraint] - (constraint == target)
        self._width, self._seen = width, set()
        self._best, self._best_cost, self._best_score = None, most_cost + _TOLERANCE, INFINITY
        beam: list[Any] = [(0, 0, 0.0, {})]
        for _ in range(depth):
            self._next, self._cutoff = [], INFINITY
            for _, fingerprint, cost, chain in beam:
                if cost < self._best_cost and self._search.next_step():
                    self._go_to(chain)
                    self._extend(chain, fingerprint, cost)
            beam = self._next
        self._go_to(self._best or {})
        self._before = {}
        for constraint in standing:
            self._allowed[constraint] = 0
        return self._best is not None

    @cython.cfunc
    def _go_to(self, chain: dict[int, int]) -> cython.void:
        state: State = self._state
        before: dict[int, int] = {}
        variable: int32
        for variable, value in self._before.items():
            if variable in chain:
                before[variable] = value
            else:
                state.assign(variable, value)
                self._is_moved[variable] = False
        for variable, value in chain.items():
            before.setdefault(variable, state.values[variable])
            state.assign(variable, value)
            self._is_moved[variable] = True
        self._before = before
        state.violation_delta()
        state.cost_delta()
        state.commit()
        self._standing_count = state.violated_count

    @cython.cfunc
    def _extend(self, chain: dict[int, int], fingerprint: uint64, cost: float64) -> cython.void:
        """By each reassignment that lessens one violation, of a variable that the chain has not moved."""
        state: State = self._state
        search: Search = self._search
        constraint: int32 = NO_INDEX
        movable: list[int] = []
        compared: int32 = 0
        for i in range(state.violated_count - 1, -1, -1):
            other: int32 = state.violated[i]
            if state.values[other] > self._allowed[other] and compared < _MOST_COMPARED:
                compared += 1
                if constraint == NO_INDEX or len(movable) > 1:
                    own = [each for each in search.conflicts.variables_of(other) if each not in chain]
                    if constraint == NO_INDEX or len(own) < len(movable):
                        constraint, movable = other, own
        while len(movable) > _MOST_VARIABLES:
            del movable[search.random.below(len(movable))]
        variable: int32
        for variable in movable:
            size: int64 = search.domains.size(variable)
            for rank in range(min(size, _MOST_VALUES)):
                value: int64 = search.domains.value_at(variable, rank)
                if size > _MOST_VALUES:
                    value = search.another_value(variable)
                if value != state.values[variable]:
                    self._try(chain, fingerprint, cost, constraint, variable, value)

    @cython.cfunc
    def _try(
        self, chain: dict[int, int], fingerprint: uint64, cost: float64, target: int32, variable: int32, value: int64
    ) -> cython.void:
        state: State = self._state
        violation: int64 = state.values[target]
        state.assign(variable, value)
        rise: float64 = state.violation_delta()
        if state.values[target] < violation:
            self._list_excessive()
            cost += state.cost_delta() / self._change_weight
            score: float64 = cost + self.noise * self._search.random.uniform()
            if not self._excessive.size:
                score += _PER_VIOLATION_LEFT * (state.violation + rise)
                if cost < self._best_cost and score < self._best_score:
                    self._best, self._best_score = chain | {variable: value}, score
                    self._best_cost = cost + _TOLERANCE
            elif cost + 1 < self._best_cost and score + self.greed < self._cutoff:
                self._is_moved[variable] = True
                estimate: float64 = self._estimate(min(self._best_cost - cost, (self._cutoff - score) / self.greed))
                self._is_moved[variable] = False
                if estimate < INFINITY:
                    fingerprint ^= fingerprint_of(variable, value)
                    self._keep(score + self.greed * estimate, fingerprint, cost, chain | {variable: value})
        state.undo()

    @cython.cfunc
    def _list_excessive(self) -> cython.void:
        """The constraints that are violated more than is allowed, with the open move."""
        state: State = self._state
        self._excessive.size = 0
        self._estimates += 1
        for i in range(self._standing_count):
            self._list_if_excessive(state.violated[i])
        for j in range(1, state.change_count):
            if self._invariants.at[state.changes[j].invariant].weight > 0:
                self._list_if_excessive(state.changes[j].invariant)

    @cython.cfunc
    def _list_if_excessive(self, constraint: int32) -> cython.void:
        if self._state.values[constraint] > self._allowed[constraint] and self._counted[constraint] != self._estimates:
            self._counted[constraint] = self._estimates
            self._excessive.push(constraint)

    @cython.cfunc
    def _estimate(self, limit: float64) -> float64:
        """A greedy hitting set: each violation needs as many of its things as it has steps. Infinite from the limit.

        Things that the chain has moved are counted last, since another's move would often do as well.
        """
        conflicts: Conflicts = self._search.conflicts
        total: int32 = 0
        for i in range(self._excessive.size):
            constraint: int32 = self._excessive.data[i]
            conflicts.variables_of(constraint)
            needed: float64 = self._invariants.unit[constraint] * (
                self._state.values[constraint] - self._allowed[constraint]
            )
            movable: int32 = 0
            met: int32 = 0
            for j in range(conflicts.conflicted.size):
                variable: int32 = conflicts.conflicted.data[j]
                if not self._is_moved[variable]:
                    movable += 1
                    met += self._counted[self._thing[variable]] == self._estimates
            if not movable:
                return INFINITY
            for j in range(conflicts.conflicted.size):
                variable = conflicts.conflicted.data[j]
                thing: int32 = self._thing[variable]
                if met < needed and not self._is_moved[thing] and self._counted[thing] != self._estimates:
                    self._counted[thing] = self._estimates
                    met += 1
                    total += 1
            total += met == 0
            if total >= limit:
                return INFINITY
        return total

    @cython.cfunc
    def _keep(self, score: float64, fingerprint: uint64, cost: float64, chain: dict[int, int]) -> cython.void:
        if fingerprint not in self._seen:
            self._seen.add(fingerprint)
            (heappush if len(self._next) < self._width else heapreplace)(self._next, (-score, fingerprint, cost, chain))
            if len(self._next) == self._width:
                self._cutoff = -self._next[0][0]
