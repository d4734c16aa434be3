"""The plan for tasks on resources: CP-SAT leads, since with several workers it has good neighbourhoods of its own."""

from solver.model.model import Model
from solver.portfolio.plans.optimisation import Optimisation
from solver.portfolio.race import Entrant, Race


class Scheduling(Optimisation):
    def __init__(self, model: Model, race: Race) -> None:
        super().__init__(model, race)
        threads = self._monitor.threads
        seconds = self._trial_seconds if self._has_time_for_trial() else self._cooling_seconds()
        self._trial: Entrant | None = self._entrants.local_search("annealing", 4, seconds)
        self._enter_cp_sat(12 * threads if threads > 1 else 1, 2, threads)
        self._enter_support()

    def review(self) -> None:
        if self._trial is not None and self._trial not in self._race.entrants:
            if self._race.shortfall(self._trial.best_cost) == 0:
                for _ in range(max(1, self._monitor.threads // 4)):
                    self._entrants.local_search("annealing", 6, self._cooling_seconds())
            self._trial = None
        if self._trial is None:
            self._update_cp_sat()
