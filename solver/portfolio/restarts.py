"""CP-SAT takes in a solution only as it starts, so when it has fallen behind it starts afresh."""

from solver.portfolio.race import Race, Subsolver
from solver.portfolio.subsolvers import Subsolvers

_SHORTFALL_FOR_RESTART = 0.05
_RESTART_GROWTH = 3
_LEAST_RUN = 1.5  # seconds of its own before a restart, which repeats its loading and presolve
_RUN_PER_PREPARATION = 2  # and so many more for each second that those took, where that is known


class CpSatRestarts:
    def __init__(self, race: Race, subsolvers: Subsolvers, first: float) -> None:
        self._race, self._subsolvers, self._next = race, subsolvers, first

    def renewed(self, old: Subsolver, elapsed: float) -> Subsolver:
        """The one that takes its place, or else itself."""
        race = self._race
        least_run = _LEAST_RUN + _RUN_PER_PREPARATION * old.preparing_seconds
        if old not in race.subsolvers or old.seconds < least_run or elapsed < self._next:
            return old
        self._next = _RESTART_GROWTH * elapsed
        has_time = race.monitor.budget.remaining() > 2 * elapsed
        if not has_time or race.shortfall(old.best_cost) <= _SHORTFALL_FOR_RESTART:
            return old
        race.remove(old)
        return self._subsolvers.cp_sat(old.weight, old.bonus, old.cores, from_best=True)
