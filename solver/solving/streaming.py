"""Hands a search's solutions to the caller as they are found."""

from solver.engines.monitor import Monitor
from solver.language.expansion import Expansion
from solver.model.assignment import Assignment
from solver.solving.results import Report


class SolutionStream:
    """It looks whenever the monitor's budget asks whether it is cancelled, which is every 20 ms.

    With an objective it reports the best solution if that is new, and without one every new solution.
    """

    def __init__(self, on_solution: Report, expansion: Expansion, monitor: Monitor) -> None:
        self._on_solution, self._expansion, self._monitor = on_solution, expansion, monitor
        self._budget = monitor.budget
        self._best: Assignment | None = None
        self._count = 0
        monitor.budget = self._budget.cancelled_by(self._poll)
        monitor.pool.keep = max(monitor.pool.keep, monitor.pool.wanted or 0)

    def flush(self) -> None:
        kept = self._monitor.pool.kept  # an engine may have replaced the pool
        if not self._expansion.model.is_optimisation:
            fresh, self._count = kept[self._count :], max(self._count, len(kept))
        elif kept and kept[0] is not self._best:
            fresh, self._best = kept[:1], kept[0]
        else:
            return
        for solution in fresh:
            self._on_solution(self._expansion.read_solution(solution))

    def _poll(self) -> bool:
        self.flush()
        return self._budget.is_spent() and self._budget.was_cancelled
