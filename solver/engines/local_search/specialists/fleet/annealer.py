"""The temperatures at which a fleet's steps are taken, and when a plan is offered to the monitor."""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise, repeat
from math import inf, isfinite
from statistics import median
from typing import NamedTuple

from solver.engines.local_search.catalog import AnnealingSettings
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.fleet.rules import Rules
from solver.engines.local_search.specialists.fleet.steps import Steps
from solver.model.assignment import Assignment

_STEPS_PER_ROUND = 64
_SAMPLES = 300
_HOT, _COLD = 1.5, 0.01  # of the median rise in cost
_REHEAT = 0.7  # where a later cooling begins, on the logarithmic range from cold to hot
_UPPER_LEVEL_PART = 0.4  # of what is left of a cycle
_EVICTING_PART = 0.3  # of a cooling
_URGENT = 100  # times the median rise: a stop that costs more to leave out is worth evicting others for
_FIRST_PENALTY = 3  # times the largest rise
_FIRST_CYCLE_STEPS_PER_STOP = 200
_GROWING_SHARES = 1 / 16, 1 / 4  # of the longest cooling
_LEAST_SECONDS_BETWEEN_OFFERS = 0.1
_WAIT_PER_SECOND_OF_OFFERING = 50


class _Level(NamedTuple):
    rise: float  # the median of those that steps make on it
    weight: float
    unit: float  # what a cost of 1 comes to


class Annealer:
    """`assignment` gives the best plan's, or else the present one's."""

    def __init__(
        self,
        rules: Rules,
        search: Search,
        settings: AnnealingSettings,
        steps: Steps,
        assignment: Callable[[bool], Assignment],
    ) -> None:
        self._rules, self._search, self._settings, self._steps = rules, search, settings, steps
        self._assignment, self._monitor, budget = assignment, search.monitor, search.monitor.budget
        deadline = budget.elapsed() + budget.remaining()
        self._is_open_ended = isfinite(self._monitor.stall_limit) or (settings.max_steps, deadline) == (None, inf)
        has_step_clock = settings.max_steps is not None or self._is_open_ended
        self._counts_steps = has_step_clock and settings.longest_cooling is None
        self._end = search.max_steps if self._counts_steps else deadline
        self._next_offer, self._first_penalty = 0.0, rules.hard_price

    def run(self) -> None:
        self._offer()
        levels = self._sampled_levels()
        for end, heat in self._cycles():
            if not self._cycle(levels, min(end, self._end), heat) or self._now() >= self._end:
                break
            self._monitor.count("coolings", 1)
        self._offer()

    def _now(self) -> float:
        return self._search.steps if self._counts_steps else self._monitor.budget.elapsed()

    def _sampled_levels(self) -> list[_Level]:
        """Those on which the steps of a descent cost anything, the highest first."""
        rules, levels = self._rules, list[_Level]()
        self._steps.rises = rises = list[float]()
        self._steps.run(max(_SAMPLES, 2 * len(rules.stops)), 0)
        self._steps.rises, rises = None, rises[-_SAMPLES:]
        weights = pairwise([rules.hard_price / 1000, *rules.level_weights])
        for (above, weight), scale in zip(weights, rules.model.scales, strict=True):
            if own := [rise for rise in rises if weight / 2 <= rise < above / 2]:
                self._first_penalty = self._first_penalty if levels else _FIRST_PENALTY * max(own)
                levels.append(_Level(median(own), weight, weight * scale))
        return levels or [_Level(1, 1, rules.model.scales[-1])]

    def _cycles(self) -> Iterator[tuple[float, float]]:
        """The end and the heat of each. One takes all the time, unless the search may end at any moment."""
        heats = chain([1.0], repeat(_REHEAT))
        if (longest := self._settings.longest_cooling) is not None:
            for share in chain(_GROWING_SHARES, repeat(1)):
                yield self._now() + share * longest, next(heats)
        length = _FIRST_CYCLE_STEPS_PER_STOP * len(self._rules.stops) if self._is_open_ended else inf
        while True:
            yield self._now() + length, next(heats)
            length *= 2

    def _cycle(self, levels: list[_Level], end: float, heat: float) -> bool:
        """A higher level is cooled only while it costs something. Returns False if the search must end."""
        for level in levels:
            is_last = level is levels[-1]
            if is_last or self._steps.best_price() >= level.weight:
                if not self._cool(
                    level, end if is_last else self._now() + _UPPER_LEVEL_PART * (end - self._now()), heat
                ):
                    return False
                self._steps.return_to_best()
        return True

    def _cool(self, level: _Level, end: float, heat: float) -> bool:
        steps, settings = self._steps, self._settings
        cold = settings.end_temperature * level.unit if settings.end_temperature else _COLD * level.rise
        hot = settings.start_temperature * level.unit if settings.start_temperature else max(_HOT * level.rise, cold)
        cold = cold if settings.end_temperature else min(cold, hot)
        hot, began, steps.penalty = hot**heat * cold ** (1 - heat), self._now(), self._first_penalty
        while (now := self._now()) < end:
            progress, was_evicting = (now - began) / (end - began), steps.evicts
            steps.evicts = progress < _EVICTING_PART and steps.lacks(_URGENT * level.rise)
            if was_evicting and progress >= _EVICTING_PART:
                steps.return_to_best()
            is_linear = settings.cooling == "linear"
            temperature = hot + (cold - hot) * progress if is_linear else hot ** (1 - progress) * cold**progress
            if not steps.run(_STEPS_PER_ROUND, temperature):
                return False
            if self._monitor.budget.elapsed() >= self._next_offer:
                self._offer()
        return True

    def _offer(self) -> None:
        """Checking a plan takes long, so it has a small share of the time."""
        monitor, steps, began = self._monitor, self._steps, self._monitor.budget.elapsed()
        wants_more = monitor.pool.wanted != 1
        if steps.is_best_new or wants_more:
            monitor.offer_attempt(self._assignment(steps.is_best_new))
            steps.is_best_new = False
            seconds = monitor.budget.elapsed() - began
            wait = (
                4 * seconds
                if wants_more
                else max(_LEAST_SECONDS_BETWEEN_OFFERS, _WAIT_PER_SECOND_OF_OFFERING * seconds)
            )
            self._next_offer = began + min(wait, monitor.stall_limit / 4)
