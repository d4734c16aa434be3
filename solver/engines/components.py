"""Runs a complete solver on each independent component of a model, and combines what it finds."""

from collections.abc import Callable
from math import inf
from pkgutil import resolve_name
from time import monotonic
from typing import Any

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending, Solver
from solver.engines.structure.catalog import REQUIREMENTS
from solver.engines.structure.parts import Combinations, Part
from solver.engines.structure.ranking import Option
from solver.engines.structure.tabulation import Tabulation
from solver.model.assignment import Assignment, assignment_of
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.request import MOST_KEPT
from solver.transform.components import Components

_FEW_COMBINATIONS = 4096  # a part with no more than this is solved in one go
_MANY_PARTS = 1000  # with more, the tiniest are tabulated
_TINY_COMBINATIONS = 256
_FIRST_TURN_SECONDS = 0.25
_SHORTEST_TURN_SECONDS = 0.02
_TURN_GROWTH = 6
_WAIT_PER_SECOND_OF_COMBINING = 10


def solve_by_components(solver: Solver, model: Model, settings: Any, monitor: Monitor) -> Ending:
    """As `solver.run`."""
    if model.has_reals or monitor.pool.keep > MOST_KEPT:  # such a list is streamed, and must not wait for every part
        return solver.run(model, settings, monitor)
    components = Components(model)
    monitor.stats["components"] = components.count
    if components.count == 0 or (components.count == 1 and components.terms.size):
        del components
        return solver.run(model, settings, monitor)
    monitor.solver = solver.name
    if solver.name in REQUIREMENTS:
        resolve_name(REQUIREMENTS[solver.name])(model, monitor.budget)
    stall_limit = monitor.stall_limit
    try:
        return _RoundRobin(solver, settings, components, monitor).run()
    finally:
        monitor.stall_limit = stall_limit


class _RoundRobin:
    """First a solution for every part, then the rest of what was asked.

    A solver cannot be paused, so the parts take turns that grow longer, each starting from its best so far.
    """

    def __init__(self, solver: Solver, settings: Any, components: Components, monitor: Monitor) -> None:
        self._solver = solver
        self._settings = settings
        self._components = components
        self._monitor = monitor
        self._known = monitor.best()
        kinds = components.sort_into_kinds(self._known, monitor.budget)
        self._parts = [Part(kind, components.combinations(kind[0])) for kind in kinds]
        self._parts.sort(key=lambda part: part.combinations)
        self._tabulation = Tabulation(components, monitor.budget)
        self._unsolved = len(self._parts)
        self._is_infeasible = False
        self._has_changed = False
        self._next_combining = 0.0
        self._stall_limit = inf
        if not monitor.model.is_optimisation:  # the monitor hears of an enumeration's progress only at the end
            self._stall_limit, monitor.stall_limit = monitor.stall_limit, inf
        self._stalls_at = inf
        pool = monitor.pool
        self._lacking = pool.wanted or max(pool.keep, 1)  # by this factor the finished parts are short of solutions

    def run(self) -> Ending:
        pool = self._monitor.pool
        wants_more = self._monitor.model.is_optimisation or pool.wanted is None
        self._take_turns(self._begin, lambda part: not part.solutions and not part.is_abandoned, is_unlimited=False)
        if self._unsolved and not self._is_infeasible:
            if any(part.closest is not None for part in self._parts if not part.solutions):
                self._offer_closest()
            return self._unproved_ending()

        def is_pending(part: Part) -> bool:
            return not part.is_done and not part.is_abandoned and (wants_more or self._lacking > 1)

        if not self._is_infeasible and any(map(is_pending, self._parts)):
            self._combine()
            # A count is of no use until every part has one, so there is nothing to gain from short turns.
            self._take_turns(self._finish, is_pending, pool.wanted is None and not self._monitor.model.is_optimisation)
        if self._is_infeasible:
            return Ending.EXHAUSTED if self._monitor.offer_proof(None) else Ending.FINISHED
        is_complete = self._combinations().offer_all()
        is_proved = is_complete and all(part.is_done for part in self._parts)
        return Ending.EXHAUSTED if is_proved and self._monitor.stop_reason != "finished" else self._unproved_ending()

    def _unproved_ending(self) -> Ending:
        is_abandoned = any(part.is_abandoned for part in self._parts) and not self._monitor.should_stop()
        return Ending.FINISHED if is_abandoned else Ending.STOPPED

    def _take_turns(
        self, turn: Callable[[Part, float], None], is_pending: Callable[[Part], bool], is_unlimited: bool
    ) -> None:
        longest = inf if is_unlimited else _FIRST_TURN_SECONDS
        while pending := [part for part in self._parts if is_pending(part)]:
            others_wait = False
            for position, part in enumerate(pending):
                if self._is_infeasible or self._should_stop():
                    return
                if is_pending(part):
                    left = len(pending) - position
                    share = max(self._monitor.budget.remaining() / left, _SHORTEST_TURN_SECONDS)
                    is_alone = left == 1 and not others_wait
                    turn(part, inf if is_alone or part.combinations <= _FEW_COMBINATIONS else min(longest, share))
                    others_wait = others_wait or is_pending(part)
            longest *= _TURN_GROWTH

    def _begin(self, part: Part, seconds: float) -> None:
        """Finds any solution, whatever it costs."""
        component = part.components[0]
        is_last = self._unsolved == 1 and all(other.is_done or other is part for other in self._parts)
        has_many_parts = len(self._parts) > _MANY_PARTS
        only_optimal = self._monitor.pool.wanted is None
        if (has_many_parts or part.combinations > _FEW_COMBINATIONS) and self._components.is_free(component):
            self._settle(part, *self._tabulation.solve_free(component, self._needed(), only_optimal))
        elif has_many_parts and part.combinations <= _TINY_COMBINATIONS:
            self._settle(part, *self._tabulation.solve(component, self._needed(), only_optimal))
        elif is_last or part.combinations <= _FEW_COMBINATIONS:
            self._finish(part, seconds)
        elif (solution := self._any_solution(part, seconds)) is not None:
            monitor = self._monitor_for(part, seconds, 1, 1)
            monitor.offer(solution)
            self._learn(part, monitor)

    def _any_solution(self, part: Part, seconds: float) -> Assignment | None:
        if self._known is not None:
            return self._components.project(part.components[0], self._known)
        monitor = self._monitor_for(part, seconds, 1, 1, with_costs=False)
        self._is_infeasible = self._run(part, monitor) and not monitor.pool.kept
        self._learn_closest(part, monitor)
        part.found_by = monitor.found_by
        return monitor.best()

    def _finish(self, part: Part, seconds: float) -> None:
        """Finds as many solutions, and as good, as the whole needs of this part."""
        wanted, keep = self._monitor.pool.wanted, self._needed()
        monitor = self._monitor_for(part, seconds, None if wanted is None else keep, keep)
        if wanted is not None or monitor.model.is_optimisation:
            for _, solution in part.solutions[: None if wanted else 1]:
                monitor.offer(solution)
            if self._known is not None:
                monitor.offer(self._components.project(part.components[0], self._known))
        if part.bound is not None:
            monitor.solver = part.bound_by
            monitor.offer_bound(part.bound)
        part.is_done = self._run(part, monitor)
        self._learn(part, monitor)
        if part.is_done and monitor.pool.kept:
            part.bound = monitor.best_cost()
            self._supply(part)
        self._is_infeasible = part.is_done and not monitor.pool.kept

    def _settle(self, part: Part, solutions: list[Option], count: int) -> None:
        self._is_infeasible = not solutions
        if solutions:
            part.solutions, part.count, part.bound, part.is_done = solutions, count, solutions[0][0], True
            self._unsolved -= 1
            self._supply(part)

    def _needed(self) -> int:
        """How many of its solutions the next part must hand over."""
        wanted = self._monitor.pool.wanted
        return wanted if wanted is not None and self._monitor.model.is_optimisation else self._lacking

    def _supply(self, part: Part) -> None:
        supplied = len(part.solutions) ** min(len(part.components), 64)
        self._lacking = -(-self._lacking // supplied)

    def _monitor_for(
        self, part: Part, seconds: float, wanted: int | None, keep: int, with_costs: bool = True
    ) -> Monitor:
        def should_stop() -> bool:
            (self._learn if with_costs else self._learn_closest)(part, monitor)
            return self._should_stop()

        model = self._components.model_of(part.components[0], with_costs)
        budget = Budget(min(seconds, self._monitor.budget.remaining()), should_stop)
        monitor = self._monitor.nested(model, budget, wanted, keep)
        if part.closest is not None:
            monitor.offer_attempt(part.closest)
        return monitor

    def _run(self, part: Part, monitor: Monitor) -> bool:
        """Whether the solver has shown that the part has no more to give."""
        try:
            ending = self._solver.run(monitor.model, self._settings, monitor)
        except OutOfTimeError:
            ending = Ending.STOPPED
        self._monitor.add_stats(monitor.stats)
        self._monitor.solver = monitor.solver
        part.is_abandoned = ending is Ending.FINISHED
        return ending is Ending.EXHAUSTED or monitor.stop_reason == "finished"

    def _learn(self, part: Part, monitor: Monitor) -> None:
        was_unsolved, old_bound = not part.solutions, part.bound
        if part.learn(monitor):
            self._has_changed = True
            self._stalls_at = monotonic() + self._stall_limit
            self._unsolved -= was_unsolved
        if old_bound is not None and part.bound is not None and part.bound < old_bound:  # it was contradicted
            self._monitor.drop_bound()
        self._learn_closest(part, monitor)

    def _learn_closest(self, part: Part, monitor: Monitor) -> None:
        if not part.solutions and monitor.closest is not part.closest:
            part.closest, self._has_changed = monitor.closest, True

    def _should_stop(self) -> bool:
        if self._has_changed and monotonic() >= self._next_combining:
            self._combine()
        if not self._unsolved and monotonic() > self._stalls_at:
            self._monitor.stop_reason = self._monitor.stop_reason or "stall_limit"
        return self._monitor.should_stop()

    def _combine(self) -> None:
        began = monotonic()
        self._has_changed = False
        if not self._unsolved:
            self._combinations().offer_best()
        elif all(part.solutions or part.closest is not None for part in self._parts):
            self._offer_closest()
        self._next_combining = began + _WAIT_PER_SECOND_OF_COMBINING * (monotonic() - began)

    def _combinations(self) -> Combinations:
        """They are credited to the engine that solved the largest part."""
        finders = (part.found_by for part in reversed(self._parts) if part.found_by)
        self._monitor.solver = next(finders, self._solver.name)
        return Combinations(self._components, self._parts, self._monitor)

    def _offer_closest(self) -> None:
        """Each part's solution or closest attempt. A part with neither yet keeps the values that it had."""
        model, earlier = self._monitor.model, self._monitor.closest
        attempt = assignment_of(model.start, model.domains) if earlier is None else earlier.copy()
        for part in self._parts:
            if (values := part.solutions[0][1] if part.solutions else part.closest) is not None:
                for component in part.components:
                    self._components.insert(component, values, attempt)
        self._monitor.offer_attempt(attempt)
