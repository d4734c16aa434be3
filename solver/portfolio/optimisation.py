"""The race for an objective: which engines run, and what share of the cores each has as the results come in.

The complete engines and LNS earn their shares by progress. Annealing makes none until it has cooled, so the main
annealer cools for ever longer, and is judged after each cooling by how near it is to the best solution.
"""

from math import inf

from solver.analysis.analysis import Analysis
from solver.model.model import Model
from solver.portfolio import opening, traits
from solver.portfolio.race import Race, Subsolver
from solver.portfolio.restarts import CpSatRestarts
from solver.portfolio.subsolvers import Subsolvers

_LONGEST_HORIZON = 86_400.0
_WARM_UP_SHARE, _SHORTEST_WARM_UP, _LONGEST_WARM_UP = 0.05, 0.7, 10.0
_WARM_UP_SECONDS_PER_NODE = 2e-5

# The main annealer's longest cooling, as a share of the time. The ones before it add a third.
_ALONE = 0.73  # it ends with the job
_BESIDE_OTHERS = 0.345  # it ends before half time, and the other annealers cool just once
_COOLING_PER_STALL = 0.8  # a longer one would be stopped as stalled

# By annealing's greatest shortfall: the weight of the main annealer, and that of each other one.
_LEADING, _CLOSE = 0.1, 0.25
_ANNEALING_WEIGHTS = {_LEADING: (24, 20), _CLOSE: (12, 2), inf: (1, 0.2)}
_WHILE_COOLING = 0.25  # the part of its shortfall that counts then
_WARM_UP_WEIGHT = 6  # of the main annealer, for each of the first two cores
_WARM_UP_WEIGHT_ON_TIMETABLES = 30

# Weights of CP-SAT, for each of its cores.
_CP_SAT_USUAL, _CP_SAT_NEAR_PROOF, _CP_SAT_ON_SCHEDULES = 0.8, 10, 18
_CP_SAT_ON_SCHEDULES_ALONE = 3  # with one worker it has no neighbourhoods of its own
_PROMISING_GAP = 0.25  # for the first three warm-ups' time; it shrinks from then on
_MOST_SETUP_PAIRS = 20_000  # CP-SAT needs a Boolean for each
_LEAST_PATIENCE = 3.0  # seconds of its own that it has on a schedule, to find or take up a solution


class Allocation:
    def __init__(self, model: Model, race: Race) -> None:
        self._race, self._monitor, self._subsolvers = race, race.monitor, Subsolvers(model, race)
        budget, threads = race.monitor.budget, race.monitor.threads
        self._began = budget.elapsed()
        horizon = min(budget.remaining(), 4 * self._monitor.stall_limit)
        needed = _WARM_UP_SECONDS_PER_NODE * model.graph.size
        self._warm_up = max(min(_WARM_UP_SHARE * horizon, _LONGEST_WARM_UP), _SHORTEST_WARM_UP, needed)
        self._longest_cooling = min(
            (_ALONE if threads == 1 else _BESIDE_OTHERS) * min(self._began + budget.remaining(), _LONGEST_HORIZON),
            _COOLING_PER_STALL * self._monitor.stall_limit,
        )
        weight = (_WARM_UP_WEIGHT_ON_TIMETABLES if traits.is_timetable(model) else _WARM_UP_WEIGHT) * min(threads, 2)
        self._main = self._subsolvers.local_search("annealing", weight, longest_cooling=self._longest_cooling)
        self._others: list[Subsolver] = []  # annealers, for the other cores
        self._coolings = self._monitor.stats.get("coolings", 0)
        self._shortfall: float | None = None  # annealing's, once it has been judged
        self._solved_at: float | None = None
        self._is_slow_to_solve = False  # annealing is, so each new annealer starts from the best

        self._is_schedule = _suits_cp_sat(model)
        self._cp_sat: Subsolver | None = None
        self._without_costs: Subsolver | None = None
        self._restarts = CpSatRestarts(race, self._subsolvers, self._warm_up)
        if not traits.is_huge(model):
            workers = threads if self._is_schedule else max(1, threads // 2)
            self._cp_sat = self._subsolvers.cp_sat(_CP_SAT_USUAL * workers, 2 * workers, workers)
            self._subsolvers.tree_decomposition(0.3, self._warm_up)
        self._subsolvers.backtracking(0.2 if opening.is_large(model) else 1, 3)
        for _ in range(max(1, threads // 4)):
            self._subsolvers.lns(0.5, 2)

    def review(self) -> None:
        """Called between turns."""
        if self._monitor.best() is None:
            self._seek_without_costs()
        else:
            if self._without_costs is not None:
                self._race.remove(self._without_costs)
            self._restart_unsolved_annealers()
            self._judge_annealing()
            self._cp_sat = self._cp_sat and self._restarts.renewed(self._cp_sat, self._elapsed())
        self._set_weights()

    def _elapsed(self) -> float:
        return self._monitor.budget.elapsed() - self._began

    def _seek_without_costs(self) -> None:
        """Without the costs, CP-SAT is quicker to find a solution, or to prove that there is none."""
        if self._cp_sat is not None and self._without_costs is None and self._elapsed() > self._warm_up / 2:
            workers = max(1, self._monitor.threads // 2)
            self._without_costs = self._subsolvers.cp_sat_without_costs(6 * workers, workers)

    def _restart_unsolved_annealers(self) -> None:
        """One that is still without a solution two warm-ups after another engine found one takes that up."""
        if self._solved_at is None:
            self._solved_at = self._elapsed()
            self._is_slow_to_solve = self._solved_at > self._warm_up
        if self._is_unsolved(self._main):
            self._race.remove(self._main)
            self._main, self._is_slow_to_solve = self._anneal(self._longest_cooling, from_best=True), True
        for position, other in enumerate(self._others):
            if self._is_unsolved(other):
                self._race.remove(other)
                self._others[position] = self._anneal(self._others_cooling(), from_best=True)

    def _is_unsolved(self, annealer: Subsolver) -> bool:
        is_overdue = min(annealer.seconds, self._elapsed() - (self._solved_at or 0)) > 2 * self._warm_up
        return is_overdue and annealer.best_cost is None and annealer in self._race.subsolvers

    def _anneal(self, longest_cooling: float | None, from_best: bool) -> Subsolver:
        return self._subsolvers.local_search("annealing", self._main.weight, from_best, longest_cooling=longest_cooling)

    def _others_cooling(self) -> float | None:
        """Just one, unless the job may end at any time."""
        return self._longest_cooling if self._monitor.stall_limit < self._monitor.budget.remaining() else None

    def _judge_annealing(self) -> None:
        """Between coolings the others improve on an old result, so that only a large gain of theirs counts."""
        least = 2 if self._is_slow_to_solve else 1  # its first solution may be another engine's
        workers = [each.worker for each in (self._main, *self._others) if each.worker is not None]
        costs = [each.best_cost for each in workers if each.best_cost is not None and each.solution_count >= least]
        shortfall, coolings = self._race.shortfall(min(costs, default=None)), self._monitor.stats.get("coolings", 0)
        if coolings > self._coolings and self._elapsed() >= self._warm_up:
            self._shortfall = shortfall
        elif self._shortfall is not None:
            self._shortfall = max(min(self._shortfall, shortfall), _WHILE_COOLING * shortfall)
        self._coolings = coolings
        if not self._others and (self._shortfall is not None or self._elapsed() >= 2 * self._warm_up):
            cores = range(1, self._monitor.threads)
            self._others = [self._anneal(self._others_cooling(), self._is_slow_to_solve) for _ in cores]

    def _set_weights(self) -> None:
        lateness = max(1, self._elapsed() / (3 * self._warm_up))
        is_near_proof = self._cp_sat in self._race.subsolvers and self._race.gap() <= _PROMISING_GAP / lateness
        other: float = _WARM_UP_WEIGHT
        if (shortfall := self._shortfall) is not None:
            self._main.weight, other = next(each for most, each in _ANNEALING_WEIGHTS.items() if shortfall <= most)
        for annealer in self._others:
            annealer.weight = min(other, 2) if is_near_proof and not self._is_schedule else other
        if (cp_sat := self._cp_sat) is not None:
            weight = _CP_SAT_NEAR_PROOF if is_near_proof else _CP_SAT_USUAL
            has_failed = cp_sat.best_cost is None and cp_sat.seconds > max(_LEAST_PATIENCE, 2 * self._warm_up)
            if self._is_schedule and not has_failed:
                weight = _CP_SAT_ON_SCHEDULES if cp_sat.cores > 1 else _CP_SAT_ON_SCHEDULES_ALONE
            cp_sat.weight = weight * cp_sat.cores


def _suits_cp_sat(model: Model) -> bool:
    """A schedule that is not too large for it."""
    scheduling = None if traits.is_huge(model) else Analysis(model).scheduling
    return scheduling is not None and bool(scheduling.starts) and scheduling.setup_pair_count <= _MOST_SETUP_PAIRS
