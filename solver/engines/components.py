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
from solver.model.assignment import Assignment
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.transform.components import Components

_FEW_COMBINATIONS = 4096  # a part with no more than this is solved in one go
_MANY_PARTS = 1000  # with more, the tiniest are tabulated
_TINY_COMBINATIONS = 256
_FIRST_TURN_SECONDS = 0.25
_SHORTEST_TURN_SECONDS = 0.02
_TURN_GROWTH = 6
_WAIT_PER_SECOND_OF_COMBINING = 10
_STATS_OF_THE_LARGEST = ("width", "cutset_size")


def solve_by_components(solver: Solver, model: Model, settings: Any, monitor: Monitor) -> Ending:
    """As `solver.run`."""
    if model.has_reals:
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
        return _Turns(solver, settings, components, monitor).run()
    finally:
        monitor.stall_limit = stall_limit


class _Turns:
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
        self._has_news = False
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
        self._take_turns(self._begin, lambda part: not part.solutions, patient=False)
        if self._is_infeasible or self._unsolved:
            return Ending.EXHAUSTED if self._is_infeasible else Ending.STOPPED

        def is_pending(part: Part) -> bool:
            return not part.is_done and (wants_more or self._lacking > 1)

        if any(map(is_pending, self._parts)):
            self._combine()
            # A count is of no use until every part has one, so there is nothing to gain from short turns.
            self._take_turns(self._finish, is_pending, pool.wanted is None and not self._monitor.model.is_optimisation)
        is_complete = Combinations(self._components, self._parts, self._monitor).offer_all()
        is_proved = is_complete and all(part.is_done for part in self._parts)
        return Ending.EXHAUSTED if is_proved and self._monitor.stop_reason != "finished" else Ending.STOPPED

    def _take_turns(
        self, turn: Callable[[Part, float], None], is_pending: Callable[[Part], bool], patient: bool
    ) -> None:
        longest = inf if patient else _FIRST_TURN_SECONDS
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
        is_crowded = len(self._parts) > _MANY_PARTS
        only_optimal = self._monitor.pool.wanted is None
        if (is_crowded or part.combinations > _FEW_COMBINATIONS) and self._components.is_free(component):
            self._settle(part, *self._tabulation.solve_free(component, self._needed(), only_optimal))
        elif is_crowded and part.combinations <= _TINY_COMBINATIONS:
            self._settle(part, *self._tabulation.solve(component, self._needed(), only_optimal))
        elif is_last or part.combinations <= _FEW_COMBINATIONS:
            self._finish(part, seconds)
        elif (solution := self._any_solution(component, seconds)) is not None:
            monitor = self._monitor_for(self._components.model_of(component, True), seconds, 1, 1)
            monitor.offer(solution)
            self._learn(part, monitor)

    def _any_solution(self, component: int, seconds: float) -> Assignment | None:
        if self._known is not None:
            return self._components.project(component, self._known)
        monitor = self._monitor_for(self._components.model_of(component, False), seconds, 1, 1)
        self._is_infeasible = self._run(monitor) and not monitor.pool.kept
        return monitor.best()

    def _finish(self, part: Part, seconds: float) -> None:
        """Finds as many solutions, and as good, as the whole needs of this part."""
        wanted, keep = self._monitor.pool.wanted, self._needed()
        model = self._components.model_of(part.components[0], True)
        monitor = self._monitor_for(model, seconds, None if wanted is None else keep, keep, part)
        if wanted is not None or model.is_optimisation:
            for _, solution in part.solutions[: None if wanted else 1]:
                monitor.offer(solution)
            if self._known is not None:
                monitor.offer(self._components.project(part.components[0], self._known))
        if self._run(monitor):
            self._is_infeasible = not monitor.pool.kept
            part.is_done = True
            part.bound = monitor.best_cost()
        self._learn(part, monitor)
        if part.is_done and part.solutions:
            self._supply(part)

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
        self, model: Model, seconds: float, wanted: int | None, keep: int, part: Part | None = None
    ) -> Monitor:
        def should_stop() -> bool:
            if part is not None:
                self._learn(part, monitor)
            return self._should_stop()

        budget = Budget(min(seconds, self._monitor.budget.remaining()), should_stop)
        monitor = Monitor(model, budget, wanted, keep, self._monitor.seed)
        monitor.threads = self._monitor.threads
        return monitor

    def _run(self, monitor: Monitor) -> bool:
        """Whether the solver came to its end."""
        try:
            ending = self._solver.run(monitor.model, self._settings, monitor)
        except OutOfTimeError:
            ending = Ending.STOPPED
        stats = self._monitor.stats
        for name, value in monitor.stats.items():
            stats[name] = (
                max(stats.get(name, 0), value) if name in _STATS_OF_THE_LARGEST else stats.get(name, 0) + value
            )
        return ending is Ending.EXHAUSTED or monitor.stop_reason == "finished"

    def _learn(self, part: Part, monitor: Monitor) -> None:
        was_unsolved = not part.solutions
        if part.learn(monitor):
            self._has_news = True
            self._stalls_at = monotonic() + self._stall_limit
            self._unsolved -= was_unsolved

    def _should_stop(self) -> bool:
        if self._has_news and not self._unsolved and monotonic() >= self._next_combining:
            self._combine()
        if not self._unsolved and monotonic() > self._stalls_at:
            self._monitor.stop_reason = self._monitor.stop_reason or "stall_limit"
        return self._monitor.should_stop()

    def _combine(self) -> None:
        began = monotonic()
        self._has_news = False
        Combinations(self._components, self._parts, self._monitor).offer_best()
        self._next_combining = began + _WAIT_PER_SECOND_OF_COMBINING * (monotonic() - began)
