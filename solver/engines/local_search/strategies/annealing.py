"""Simulated annealing: reach a solution, then cool over all the time that is left, one priority after another."""

import os
from math import isfinite

import cython

from solver.engines.local_search.catalog import AnnealingSettings
from solver.engines.local_search.network.kinds import UNBOUNDED
from solver.engines.local_search.search import Search
from solver.engines.local_search.starts import begin
from solver.engines.local_search.strategies.metropolis import Metropolis
from solver.engines.local_search.strategies.min_conflicts import Repair
from solver.native.c import int32

_SAMPLES = 4000
_HOT = float(os.environ.get("HOT", 0.5))  # of the median rise
_COLD = float(os.environ.get("COLD", 0.15))  # of the least rise
_HARD = float(os.environ.get("HARD", 10))  # a violation's cost at first, in temperatures
_TRACE = os.environ.get("TRACE")
_REPAIR_STEPS_PER_VARIABLE = 100
_FIRST_CYCLE_STEPS = 100_000
_SEEKING_TEMPERATURE = 0.15  # in typical steps of a violation


def run(search: Search, settings: AnnealingSettings) -> None:
    begin(search)
    is_replanned = bool(search.model.start) and 2 * len(search.model.start) > search.network.model_size
    repair: Repair = Repair(search)
    repair.until_feasible(_REPAIR_STEPS_PER_VARIABLE * search.network.searched.size)
    if search.has_time():
        _Annealer(search, settings, repair).run(is_replanned)


class _Annealer:
    def __init__(self, search: Search, settings: AnnealingSettings, repair: Repair) -> None:
        self._search, self._settings, self._repair = search, settings, repair
        self._metropolis = Metropolis(search)

    def run(self, is_replanned: bool) -> None:
        search: Search = self._search
        self._seek_solution()
        if not search.model.is_optimisation:
            while search.has_time() and search.goes_on():
                search.shake()
                self._seek_solution()
            return
        if is_replanned:
            self._cycle(self._steps_or_seconds_left() / 4, 0.25)
        is_open_ended = not isfinite(self._steps_or_seconds_left()) or isfinite(search.monitor.stall_limit)
        length: float = _FIRST_CYCLE_STEPS
        while search.goes_on():
            if is_open_ended:
                self._cycle(min(length, search.max_steps - search.steps), 1.0, in_steps=True)
                length *= 2
            else:
                self._cycle(self._steps_or_seconds_left(), 0.75 if is_replanned else 1.0)

    def _seek_solution(self) -> None:
        """Costs are left out. Min-conflicts takes turns with the richer moves, for ever longer."""
        search: Search = self._search
        metropolis: Metropolis = self._metropolis
        _weigh_levels(search, search.state.level_count)
        rounds: int = 200
        while search.state.broken_count and search.goes_on():
            search.reset_weights()
            _weigh_levels(search, search.state.level_count)
            metropolis.temperature, metropolis.hardness = _SEEKING_TEMPERATURE, 1
            for _ in range(rounds):
                if not search.state.broken_count or not metropolis.run_round():
                    return
            self._repair.until_feasible(50 * rounds)
            rounds += rounds // 2

    def _steps_or_seconds_left(self) -> float:
        search: Search = self._search
        return search.monitor.budget.remaining() if search.max_steps == UNBOUNDED else search.max_steps - search.steps

    def _cycle(self, length: float, heat: float, in_steps: bool = False) -> None:
        """Each level that can still improve gets an equal part of what is left."""
        search: Search = self._search
        in_steps = in_steps or search.max_steps != UNBOUNDED
        end = self._now(in_steps) + length
        level_count = search.state.level_count
        for level in range(level_count):
            if level + 1 == level_count or not search.is_at_bound(level + 1):
                now = self._now(in_steps)
                self._cool(level, now + (end - now) / (level_count - level), heat, in_steps)

    def _now(self, in_steps: bool) -> float:
        search: Search = self._search
        return search.steps if in_steps else search.monitor.budget.elapsed()

    def _cool(self, level: int, end: float, heat: float, in_steps: bool) -> None:
        search: Search = self._search
        metropolis: Metropolis = self._metropolis
        if search.incumbent.broken_count == 0:
            search.go_to(search.incumbent.values)
        search.reset_weights()
        _weigh_levels(search, level)
        hot, cold = self._temperatures(level, heat)
        metropolis.hardness = _HARD * hot
        began = self._now(in_steps)
        is_last = level + 1 == search.state.level_count
        shown = 0
        rounds = 0
        while (now := self._now(in_steps)) < end and (is_last or not search.is_at_bound(level + 1)):
            progress = (now - began) / (end - began)
            if self._settings.cooling == "linear":
                metropolis.temperature = hot + (cold - hot) * progress
            else:
                metropolis.temperature = hot * pow(cold / hot, progress)
            if not metropolis.run_round():
                return
            rounds += 1
            if _TRACE and progress * 12 > shown:
                shown += 1
                print(
                    f"t={search.monitor.budget.elapsed():.1f} T={metropolis.temperature:.2f} H={metropolis.hardness:.1f} feas={metropolis.feasible_rounds / rounds:.2f} cost={search.state.cost[level]} best={search.incumbent.cost[level]} {metropolis.repertoire.show()}"
                )
                rounds = metropolis.feasible_rounds = 0

    def _temperatures(self, level: int, heat: float) -> tuple[float, float]:
        """`heat` is how far up the usual range to begin."""
        search: Search = self._search
        settings, scale = self._settings, search.model.scales[level]
        rises = sorted([rise for rise in self._metropolis.sample_rises(_SAMPLES) if rise < _OUTRANKING / 2]) or [1.0]
        cold = settings.end_temperature * scale if settings.end_temperature else _COLD * rises[0]
        if settings.start_temperature:
            hot = settings.start_temperature * scale
            return hot, cold if settings.end_temperature else min(cold, hot)
        return cold * pow(max(_HOT * rises[len(rises) // 2] / cold, 1.0), heat), cold


_OUTRANKING = 1e19


@cython.cfunc
def _weigh_levels(search: Search, annealed: int32) -> cython.void:
    """Levels above the annealed one may not get worse, and those below do not count yet."""
    for level in range(search.state.level_count):
        is_above: cython.bint = level < annealed < search.state.level_count
        search.state.level_weight[level] = (
            _OUTRANKING * min(annealed - level, 64) ** 8.0 if is_above else level == annealed
        )
