"""Finds the assignment that breaks the fewest instances. Pins and the past stay as they are."""

from collections.abc import Callable
from typing import Any

from solver.check.collisions import Collisions
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.explain.conflict import Conflict, find_conflict, restricting
from solver.explain.copies import Copier
from solver.language.expansion import Expansion
from solver.model.assignment import Assignment, assignment_of
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.registry import run_solver
from solver.transform.pins import with_pins_fixed

_SHARE_FOR_DROPPING = 0.5
_SHARE_FOR_A_CONFLICT = 0.25
_SHARE_FOR_SOFTENING = 0.85  # and the rest for repairing its result
_SHARE_FOR_REPAIR = 0.3
_REPAIR_STEPS_PER_VARIABLE = 2000
_FEW_ITEMS = 4


def cut_short(budget: Budget, share: float, is_promising: Callable[[], bool]) -> Budget:
    """The same budget, but that it ends after this share of what remains unless the work is promising by then."""
    cutoff = budget.elapsed() + share * budget.remaining()
    return budget.cancelled_by(lambda: budget.is_spent() or (budget.elapsed() > cutoff and not is_promising()))


class Relaxation:
    """First drops an instance from each conflict, which leaves the engines a model of the kind they are best at.

    Conflicts that share no instance each need one broken, so that is often proved the fewest. If not, or with time
    left to lower the costs, every instance is made soft. What it finds goes to the job's monitor.

    A dropped or soft instance costs the same however badly it is broken, so a whole week's lessons may share one
    period. Hence each result is repaired by local search on the hard model, which measures the degree of violation.
    """

    def __init__(self, monitor: Monitor, expansion: Expansion) -> None:
        self._monitor, self._model, self._budget, self._expansion = monitor, monitor.model, monitor.budget, expansion
        self._proved_by = monitor.solver
        self._copier = Copier(self._model, self._budget)
        self._conditions = restricting(self._model)
        self._never = {each for each, node in self._conditions.items() if not self._model.graph.bounds_of(node)[1]}
        kinds = ((each, self._model.instances.source_of(each).kind) for each in self._conditions)
        self._breakable = {each for each, kind in kinds if kind != "pin"} - self._never - set(expansion.facts)
        self._least = len(self._never)  # proved: no assignment breaks fewer
        self._best: Assignment | None = None
        self._rank: tuple[Any, ...] = ()  # broken instances, their colliding items, and then the costs
        self.stop_reason: str | None = None  # of its last search, if that was cut short

    def begin(self) -> None:
        """Finds a usable attempt quickly. If time runs out even so, there is none."""
        if (closest := self._monitor.closest) is not None:
            self._monitor.checker.run(closest)
            if set(self._expansion.facts).isdisjoint(self._monitor.checker.broken.to_list()):
                self._offer(closest)
            else:
                self._monitor.closest = None
        self._repair(self._model.start if self._best is None else _values_of(self._best, self._model))
        if self._model.has_reals:
            self._offer(assignment_of(self._model.start, self._model.domains))

    def run(self, conflict: Conflict | None) -> bool:
        """Returns whether the monitor's closest is proved to break the fewest."""
        if self._best is None:
            self.stop_reason = "time_limit"
            return False
        try:
            if conflict is not None:
                self._drop_from_conflicts(conflict)
            if not self._is_fewest() or self._model.is_optimisation:
                self._soften()
        except OutOfTimeError:
            self.stop_reason = "time_limit"
        except ProblemError:
            if not self._is_fewest():
                detail = "no solver can count the broken instances of this model, so another plan may break fewer."
                self._model.warnings.append(Fault("/relax", f"{detail} Bounds on its real variables may help."))
        if self._rank[0] < self._least:
            self._monitor.distrust(self._proved_by)
            return False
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
            conflict = find_conflict(self._monitor, left, share)
            if budget.is_spent() or self._breakable.isdisjoint(conflict.selection):
                return

    def _is_refuted(self, model: Model, would_be_fewest: bool) -> bool:
        monitor = self._monitor_for(model)
        latest = self._budget.portion(_SHARE_FOR_SOFTENING * self._budget.remaining())
        monitor.budget = cut_short(latest, _SHARE_FOR_DROPPING, lambda: would_be_fewest and bool(monitor.best()))
        return self._solve(monitor) is Ending.EXHAUSTED and monitor.best() is None

    def _soften(self) -> None:
        monitor = self._monitor_for(self._copier.softened(self._breakable))
        monitor.budget = self._budget.portion(_SHARE_FOR_SOFTENING * self._budget.remaining())
        assert self._best is not None
        if not self._model.has_reals:
            assert monitor.bound is not None
            monitor.solver = self._proved_by
            monitor.offer_bound((self._least - len(self._never), *monitor.bound[1:]))
        monitor.offer_attempt(self._best)
        monitor.model.start = _values_of(self._best, self._model)
        ending = self._solve(monitor)
        if ending is Ending.STOPPED and monitor.should_stop() and monitor.stop_reason != "finished":
            self.stop_reason = "time_limit" if monitor.stop_reason == "cancelled" else monitor.stop_reason
        proved = monitor.best_cost() if ending is Ending.EXHAUSTED else monitor.bound
        if proved is not None and (ending is Ending.EXHAUSTED or not self._model.has_reals):
            self._least = max(self._least, len(self._never) + round(proved[0]))

    def _monitor_for(self, model: Model) -> Monitor:
        monitor = self._monitor.nested(with_pins_fixed(model, self._expansion), self._budget)
        monitor.stall_limit = self._monitor.stall_limit
        monitor.gap = self._monitor.gap if self._model.is_optimisation else -1
        return monitor

    def _solve(self, monitor: Monitor) -> Ending:
        ending = run_solver("auto", monitor)
        if (found := monitor.best() or monitor.closest) is not None:
            self._offer(found, monitor.found_by)
            rank = self._rank_of(found)
            if 0 < rank[0] <= self._rank[0] and self._repair(_values_of(found, self._model)) and rank < self._rank:
                self._offer(found, monitor.found_by, is_repaired=True)
        return ending

    def _repair(self, start: dict[int, Any]) -> bool:
        """Returns whether it took all its steps."""
        if self._model.has_reals:
            return True
        monitor, offered = self._monitor_for(self._model.replace(start=start)), None

        def poll() -> bool:
            nonlocal offered
            if (found := monitor.best() or monitor.closest) is not None and found is not offered:
                self._offer(offered := found, "annealing")
            return share.is_spent()

        share = cut_short(self._budget, _SHARE_FOR_REPAIR, lambda: self._best is None)
        monitor.budget, monitor.threads = self._budget.cancelled_by(poll), 1
        steps = _REPAIR_STEPS_PER_VARIABLE * self._model.variable_count()
        is_complete = run_solver("annealing", monitor, max_steps=steps) is not Ending.STOPPED
        if (found := monitor.best() or monitor.closest) is not None:
            self._offer(found, "annealing", is_complete)
        return is_complete

    def _rank_of(self, assignment: Assignment) -> tuple[Any, ...]:
        checker = self._monitor.checker
        checker.run(assignment)
        collisions = Collisions(checker.evaluator)
        conditions = (self._copier.conditions[instance] for instance in checker.broken.to_list())
        items = sum(len(collisions.of(node)) for root in conditions for node in collisions.globals_behind(root, True))
        return (checker.broken.size, items, *checker.cost())

    def _offer(self, assignment: Assignment, found_by: str | None = None, is_repaired: bool = False) -> None:
        """Until it has been repaired, one with far more colliding items is refused, however few instances it breaks."""
        rank = self._rank_of(assignment)
        if self._best is None or (rank <= self._rank and (is_repaired or rank[1] <= 2 * self._rank[1] + _FEW_ITEMS)):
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
