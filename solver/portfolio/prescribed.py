"""The race for a model that prescribes its own search, and so was written for propagation.

Such models are often tightly constrained, and clause learning is best on most of them. So CP-SAT leads, and every other
engine has a small share, which grows while it finds better solutions.
"""

from math import inf

from solver.model.model import Model
from solver.portfolio.race import Race
from solver.portfolio.restarts import CpSatRestarts
from solver.portfolio.subsolvers import Subsolvers

# A weight, and the bonus for progress. CP-SAT's are for each core.
_CP_SAT = 5, 3
_BACKTRACKING = 1, 2
_LNS = 2, 10
_ANNEALING_BONUS = 3

_ANNEALING_WEIGHTS = {0: 10, 0.1: 4, inf: 1}  # by its greatest shortfall
_UNSOLVED_ANNEALING = 0.7
_LONGEST_COOLING = 0.3  # as a share of the time
_LONGEST_HORIZON = 3600.0
_FIRST_RESTART = 0.15  # as a share of the time


class CompleteFirst:
    def __init__(self, model: Model, race: Race) -> None:
        self._race, monitor, subsolvers = race, race.monitor, Subsolvers(model, race)
        self._began = monitor.budget.elapsed()
        horizon = min(monitor.budget.remaining(), 3 * monitor.stall_limit, _LONGEST_HORIZON)
        weight, bonus = (each * monitor.threads for each in _CP_SAT)
        self._cp_sat = subsolvers.cp_sat(weight, bonus, monitor.threads, from_best=True)
        self._restarts = CpSatRestarts(race, subsolvers, min(_FIRST_RESTART * horizon, 10))
        subsolvers.prescribed_search(*_BACKTRACKING)
        subsolvers.backtracking(*_BACKTRACKING)
        cooling = {"longest_cooling": _LONGEST_COOLING * horizon} if model.is_optimisation else {}
        self._annealing = subsolvers.local_search("annealing", _UNSOLVED_ANNEALING, from_best=False, **cooling)
        self._annealing.bonus = _ANNEALING_BONUS
        if model.is_optimisation:
            subsolvers.lns(*_LNS)

    def review(self) -> None:
        """Called between turns."""
        race, annealing = self._race, self._annealing
        if race.monitor.model.is_optimisation and race.monitor.best() is not None:
            self._cp_sat = self._restarts.renewed(self._cp_sat, race.monitor.budget.elapsed() - self._began)
        if annealing.best_cost is not None:
            shortfall = race.shortfall(annealing.best_cost)
            annealing.weight = next(weight for most, weight in _ANNEALING_WEIGHTS.items() if shortfall <= most)
