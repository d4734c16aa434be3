"""Which engines race on a model, and with what claims on the cores."""

from functools import partial
from math import inf

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.model import Model
from solver.portfolio import traits
from solver.portfolio.entrants import Entrants
from solver.portfolio.race import Entrant, Race

_TRIAL_SHARE, _SHORTEST_TRIAL, _LONGEST_TRIAL = 0.07, 0.7, 10.0
_ANNEALING_SHARE = 0.94  # of the time after its trial; the others polish its result in the rest
_TOLERATED_SHORTFALL = 0.25  # of the trial's result, as a share of the gap between the best solution and the bound
_SHORTFALL_FOR_RESTART = 0.05
_RESTART_GROWTH = 3
_LEAST_RUN = 1.5  # seconds of its own that CP-SAT has before a restart, which would repeat its loading and presolve


def race(model: Model, monitor: Monitor) -> Ending:
    contest = Race(monitor)
    if model.is_optimisation:
        return contest.run(_Optimisation(model, contest).review)
    _enter_for_satisfaction(model, Entrants(model, contest), monitor.threads)
    return contest.run(lambda: None)


def _enter_for_satisfaction(model: Model, entrants: Entrants, threads: int) -> None:
    """Nothing shows which engine is nearest to a solution or a proof, so the claims are fixed."""
    searches = ["tabu", "annealing"] if traits.is_colouring(model) else ["min_conflicts", "annealing", "tabu"]
    entrants.local_search(searches[0], 4 if searches[0] == "tabu" else 1.5)
    entrants.backtracking(1)
    if not traits.is_huge(model):
        entrants.cp_sat(2.5 * max(1, threads // 2), workers=max(1, threads // 2))
    for number in range(1, max(len(searches), threads // 2)):
        entrants.local_search(searches[number % len(searches)], 1 if number == 1 else 0.5)


class _Optimisation:
    """Annealing is at its worst until it has cooled, so a short trial run, not its progress, earns it a long one."""

    def __init__(self, model: Model, contest: Race) -> None:
        self._race, self._monitor = contest, contest.monitor
        self._entrants = Entrants(model, contest)
        self._is_schedule = bool(traits.task_starts(model, self._monitor.budget))
        threads, budget = self._monitor.threads, self._monitor.budget
        horizon = min(budget.remaining(), 4 * self._monitor.stall_limit)
        trial = min(max(_TRIAL_SHARE * horizon, _SHORTEST_TRIAL), _LONGEST_TRIAL)
        if horizon < 3 * trial:
            trial = _ANNEALING_SHARE * budget.remaining()
        self._spares: list[Entrant] = []  # further annealings, on the cores that CP-SAT has no use for
        self._next_restart = trial
        self._began = budget.elapsed()
        self._trial: Entrant | None = self._entrants.local_search("annealing", 4 if self._is_schedule else 6, trial)
        self._cp_sat = None if traits.is_huge(model) else self._enter_cp_sat(is_hinted=False)
        for _ in range(max(1, threads // 4)):
            self._entrants.lns(0.3, 3)
        self._entrants.backtracking(0.05, 0.3)
        if not self._is_schedule and not traits.is_huge(model):
            self._entrants.tree_decomposition(0.3, trial)

    def review(self) -> None:
        if self._trial is not None and self._trial not in self._race.entrants:
            self._judge(self._trial)
            self._trial = None
        if self._cp_sat is not None and not self._is_schedule and self._race.is_near_proof():
            self._cp_sat.weight = 2 * self._cp_sat.cores
            while self._spares:
                self._race.withdraw(self._spares.pop())
        if self._trial is None and (elapsed := self._monitor.budget.elapsed() - self._began) >= self._next_restart:
            self._next_restart = _RESTART_GROWTH * elapsed
            if self._monitor.budget.remaining() > elapsed:
                self._update_cp_sat()

    def _enter_cp_sat(self, is_hinted: bool) -> Entrant:
        threads = self._monitor.threads
        if self._is_schedule:  # with several workers it has a large-neighbourhood search of its own
            return self._entrants.cp_sat(12 * threads if threads > 1 else 1, 2, threads, is_hinted)
        workers = max(1, threads // 2)
        return self._entrants.cp_sat(0.5 * workers, 2 * workers, workers, is_hinted)

    def _judge(self, trial: Entrant) -> None:
        threads = self._monitor.threads
        is_close = self._shortfall(trial) <= (0 if self._is_schedule else _TOLERATED_SHORTFALL)
        seconds = self._monitor.budget.remaining() * (_ANNEALING_SHARE if self._monitor.best() else 1)
        anneal = partial(self._entrants.local_search, "annealing", seconds=seconds)
        if is_close:
            for _ in range(max(1, threads // 4)):
                anneal(6)
            if not self._is_schedule and self._is_cp_sat_hopeless():
                self._spares = [anneal(2) for _ in range(threads // 2)]
        elif not self._is_schedule:
            anneal(1)
        if not is_close and threads > 2:
            self._entrants.lns(0.3, 3)

    def _is_cp_sat_hopeless(self) -> bool:
        """Whether neither its solutions nor its bound have come anywhere near the best solution."""
        best, bound = self._monitor.best_cost(), self._monitor.bound
        is_bound_far = best is None or bound is None or best[-1] - bound[-1] > abs(best[-1]) / 2
        return self._cp_sat is None or (is_bound_far and self._shortfall(self._cp_sat) > 0.5)

    def _shortfall(self, entrant: Entrant) -> float:
        """How far it is behind the best solution, on the first level where it is."""
        best, bound = self._monitor.best_cost(), self._monitor.bound
        if best is None or bound is None or entrant.best_cost == best:
            return 0
        if entrant.best_cost is None:
            return inf
        own, lead, least = next(
            level for level in zip(entrant.best_cost, best, bound, strict=True) if level[0] != level[1]
        )
        return float((own - lead) / max(1, min(abs(lead - least), abs(lead))))

    def _update_cp_sat(self) -> None:
        """It takes in a solution only as it starts, so when it has fallen behind it starts afresh."""
        if self._cp_sat is None or self._cp_sat not in self._race.entrants or self._cp_sat.seconds < _LEAST_RUN:
            return
        if self._shortfall(self._cp_sat) > _SHORTFALL_FOR_RESTART:
            self._race.withdraw(self._cp_sat)
            self._cp_sat = self._enter_cp_sat(is_hinted=True)
