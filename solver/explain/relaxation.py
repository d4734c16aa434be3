"""Finds the assignment that breaks the fewest instances. Pins stay as they are."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.explain.conflict import Conflict, find_conflict, restricting
from solver.explain.copies import Copier
from solver.model.assignment import Assignment, assignment_of
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.registry import SOLVERS
from solver.transform.pins import with_pins_fixed

_SHARE_FOR_DROPPING = 0.5
_SHARE_FOR_A_CONFLICT = 0.25


def cut_short(budget: Budget, share: float, is_promising: Callable[[], bool]) -> Budget:
    """The same budget, but that it ends after this share of what remains unless the work is promising by then."""
    cutoff = budget.elapsed() + share * budget.remaining()
    short = Budget(cancelled=lambda: budget.is_spent() or (budget.elapsed() > cutoff and not is_promising()))
    short.started, short.deadline = budget.started, budget.deadline
    return short


class Relaxation:
    """First drops an instance from each conflict, which leaves the engines a model of the kind they are best at.

    Conflicts that share no instance each need one broken, so that is often proved the fewest. If not, or with time
    left to lower the costs, every instance is made soft. What it finds goes to the job's monitor.
    """

    def __init__(self, monitor: Monitor, pins: dict[int, Any]) -> None:
        self._monitor, self._model, self._budget, self._pins = monitor, monitor.model, monitor.budget, pins
        self._proved_by = monitor.solver
        self._copier = Copier(self._model, self._budget)
        self._conditions = restricting(self._model)
        self._never = {each for each, node in self._conditions.items() if not self._model.graph.bounds_of(node)[1]}
        kinds = ((each, self._model.instances.source_of(each).kind) for each in self._conditions)
        self._breakable = {each for each, kind in kinds if kind != "pin"} - self._never
        self._least = len(self._never)  # proved: no assignment breaks fewer
        self._best: Assignment | None = None
        self._rank: tuple[Any, ...] = ()

    def run(self, conflict: Conflict | None) -> bool:
        """Returns whether the monitor's closest is proved to break the fewest."""
        self._offer(assignment_of(self._model.start, self._model.domains))
        if self._monitor.closest is not None:
            self._offer(self._monitor.closest)
        try:
            if conflict is not None:
                self._drop_from_conflicts(conflict)
            if not self._is_fewest() or self._model.is_optimisation:
                self._soften()
        except OutOfTimeError:
            pass
        except ProblemError:
            if not self._is_fewest():
                detail = "no solver can count the broken instances of this model, so another plan may break fewer."
                self._model.warnings.append(Fault("/relax", f"{detail} Bounds on its real variables may help."))
        return self._is_fewest()

    def _drop_from_conflicts(self, conflict: Conflict) -> None:
        dropped, counted = set(self._never), set[int]()
        budget = cut_short(self._budget, _SHARE_FOR_DROPPING, lambda: False)
        while True:
            members = self._breakable.intersection(conflict.selection)
            if members:
                dropped.add(max(members))
            if members and counted.isdisjoint(members):
                counted |= members
                self._least += 1
            if not self._is_refuted(self._copier.without(dropped), len(dropped) == self._least):
                return
            left = {each: node for each, node in self._conditions.items() if each not in dropped}
            share = budget.portion(_SHARE_FOR_A_CONFLICT * budget.remaining())
            conflict = find_conflict(self._model, left, share, self._proved_by)
            if budget.is_spent() or self._breakable.isdisjoint(conflict.selection):
                return

    def _is_refuted(self, model: Model, would_be_fewest: bool) -> bool:
        monitor = self._monitor_for(model)
        monitor.budget = cut_short(self._budget, _SHARE_FOR_DROPPING, lambda: would_be_fewest and bool(monitor.best()))
        return self._solve(monitor) is Ending.EXHAUSTED and monitor.best() is None

    def _soften(self) -> None:
        monitor = self._monitor_for(self._copier.softened(self._breakable))
        assert self._best is not None
        if not self._model.has_reals:
            assert monitor.bound is not None
            monitor.offer_bound((self._least - len(self._never), *monitor.bound[1:]))
        monitor.offer_attempt(self._best)
        monitor.model.start = _values_of(self._best, self._model)
        ending = self._solve(monitor)
        proved = monitor.best_cost() if ending is Ending.EXHAUSTED else monitor.bound
        if proved is not None and not self._model.has_reals:
            self._least = max(self._least, len(self._never) + proved[0])
        elif proved is not None and ending is Ending.EXHAUSTED:
            self._least = max(self._least, len(self._never) + round(proved[0]))

    def _monitor_for(self, model: Model) -> Monitor:
        monitor = Monitor(with_pins_fixed(model, self._pins), self._budget, seed=self._monitor.seed)
        monitor.threads, monitor.stall_limit = self._monitor.threads, self._monitor.stall_limit
        monitor.gap = self._monitor.gap if self._model.is_optimisation else -1
        return monitor

    def _solve(self, monitor: Monitor) -> Ending:
        ending, solver = Ending.STOPPED, SOLVERS["auto"]
        with suppress(OutOfTimeError):
            if not monitor.should_stop():
                ending = solver.run(monitor.model, solver.settings(), monitor)
        if (found := monitor.best() or monitor.closest) is not None:
            self._offer(found, monitor.found_by)
        return ending

    def _offer(self, assignment: Assignment, found_by: str | None = None) -> None:
        checker = self._monitor.checker
        checker.run(assignment)
        rank = (checker.broken.size, *checker.cost())
        if self._best is None or rank < self._rank:
            self._best, self._rank = assignment.copy(), rank
            self._monitor.solver = found_by or "auto"
            self._monitor.offer_attempt(assignment)
            self._monitor.solver = self._proved_by

    def _is_fewest(self) -> bool:
        return bool(self._rank[0] <= self._least)


def _values_of(assignment: Assignment, model: Model) -> dict[int, Any]:
    return {
        variable: assignment.get_real(variable) if domain.is_real else assignment.get(variable)
        for variable, domain in enumerate(model.domains)
    }
