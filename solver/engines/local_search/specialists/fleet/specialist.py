"""Annealing for a model with a fleet: the first plan, the coolings, and what is offered to the monitor."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, repeat
from math import inf, isfinite
from statistics import median

from solver.analysis.fleets import FleetRouting
from solver.engines.local_search.catalog import AnnealingSettings
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.reading import NEVER, Rules
from solver.engines.local_search.specialists.fleet.side import Side
from solver.engines.local_search.specialists.fleet.side_model import SideModel
from solver.engines.local_search.specialists.fleet.steps import Steps
from solver.model.assignment import Assignment, assignment_of
from solver.model.model import Model
from solver.native.budget import Budget

_STEPS_PER_ROUND = 64
_SAMPLES = 300
_FIRST_PENALTY = 10  # times the median rise
_HOT, _COLD = 1.5, 0.01  # of the median rise in cost
_REHEAT = 0.7  # where a later cooling begins, on the logarithmic range from cold to hot
_EVICTING_PART = 0.3  # of a cooling
_URGENT = 100  # times the median rise: a stop that costs more to leave out is worth evicting others for
_FIRST_CYCLE_STEPS_PER_STOP = 200
_GROWING_SHARES = 1 / 16, 1 / 4  # of the longest cooling
_LEAST_SECONDS_BETWEEN_OFFERS = 0.1
_WAIT_PER_SECOND_OF_OFFERING = 50


class FleetSpecialist:
    """It takes the place of annealing's other moves. All threads share one, and search over `side.model`."""

    name = "fleet"

    def __init__(self, model: Model, routing: FleetRouting, budget: Budget) -> None:
        self.rules = Rules(model, routing, budget)
        self.side = SideModel(self.rules, budget)
        self.problem = Problem(self.rules, set(self.side.given), budget)

    def run(self, search: Search, settings: AnnealingSettings) -> None:
        search.specialist_names.add(self.name)
        for variable, value in search.model.start.items():
            if search.invariants.is_searched(variable):
                search.state.values[variable] = search.domains.nearest(variable, value)
        search.state.recompute(search.monitor.budget)
        steps = Steps(self.problem, Side(self.problem, self.rules, self.side.given, search), search)
        steps.adopt(self._started_routes())
        steps.construct()
        _Annealer(self, search, settings, steps).run()

    def _started_routes(self) -> dict[int, list[tuple[int, int | None]]]:
        """As far as the request's `start` gives them."""
        fleet, start = self.rules.routing.fleet, self.rules.model.start
        by_vehicle, routes = fleet.routes_by_vehicle(), defaultdict(list)
        known = [i for i, stop in enumerate(fleet.stops) if stop.position in start or stop.start in start]
        for index in sorted(known, key=lambda i: [start.get(node, inf) for node in fleet.stops[i][1:3]]):
            stop, vehicles = fleet.stops[index], self.rules.stops[index].vehicles
            if own := by_vehicle.get(vehicles.lower if vehicles.size == 1 else start.get(stop.vehicle, NEVER)):
                opened = (route for route in own if fleet.routes[route].opens <= start.get(stop.start, -inf))
                routes[max(opened, default=own[0])].append((index, start.get(stop.start)))
        return dict(routes)

    def assignment(self, steps: Steps, is_best: bool) -> Assignment:
        """A value that is outside its domain, as a stop's that had to be served and is not, gives way to any other."""
        model, fleet = self.rules.model, self.rules.routing.fleet
        (stops, breaks), side, values = steps.outcome(is_best), steps.side_values(is_best), dict[int, int]()
        for index, (stop, (route, position, start)) in enumerate(zip(fleet.stops, stops, strict=True)):
            vehicle = self.rules.codes(index)[-1] if route == NO_ROUTE else fleet.routes[route].vehicle
            values |= {stop.vehicle: vehicle, stop.position: position, stop.start: start}
        for given, starts in zip(fleet.routes, breaks, strict=True):
            values |= {each.start: start for each, start in zip(given.breaks, starts, strict=True)}
        values |= {variable: side.get(i) for i, variable in enumerate(self.side.free, len(self.side.given))}
        count, domains = model.variable_count(), model.domains
        inside = {node: value for node, value in values.items() if node < count and domains[node].contains(value)}
        return assignment_of(model.start | inside, domains)


class _Annealer:
    def __init__(self, specialist: FleetSpecialist, search: Search, settings: AnnealingSettings, steps: Steps) -> None:
        self._specialist, self._search, self._settings, self._steps = specialist, search, settings, steps
        self._monitor, budget = search.monitor, search.monitor.budget
        deadline = budget.elapsed() + budget.remaining()
        self._is_open_ended = isfinite(self._monitor.stall_limit) or (settings.max_steps, deadline) == (None, inf)
        self._counts_steps = settings.longest_cooling is None and (
            settings.max_steps is not None or self._is_open_ended
        )
        self._end = search.max_steps if self._counts_steps else deadline
        self._next_offer = 0.0

    def run(self) -> None:
        self._offer()
        try:
            rise = self._typical_rise()
            for end, heat in self._cycles():
                if not self._cool(min(end, self._end), heat, rise) or self._now() >= self._end:
                    return
                self._monitor.count("coolings", 1)
                self._steps.return_to_best()
        finally:
            self._offer()

    def _now(self) -> float:
        return self._search.steps if self._counts_steps else self._monitor.budget.elapsed()

    def _typical_rise(self) -> float:
        """On the lowest level at which steps cost anything, sampled during a descent."""
        self._steps.rises = rises = list[float]()
        self._steps.run(max(_SAMPLES, 2 * self._specialist.problem.stop_count), 0)
        self._steps.rises = None
        rules = self._specialist.rules
        for weight in (*rules.level_weights[-2::-1], rules.hard_price / 1000):
            if lower := [rise for rise in rises[-_SAMPLES:] if rise < weight / 2]:
                return float(median(lower))
        return 1.0

    def _cycles(self) -> Iterator[tuple[float, float]]:
        """The end and the heat of each. One takes all the time, unless the search may end at any moment."""
        heats = chain([1.0], repeat(_REHEAT))
        if (longest := self._settings.longest_cooling) is not None:
            for share in chain(_GROWING_SHARES, repeat(1)):
                yield self._now() + share * longest, next(heats)
        length = _FIRST_CYCLE_STEPS_PER_STOP * self._specialist.problem.stop_count if self._is_open_ended else inf
        while True:
            yield self._now() + length, next(heats)
            length *= 2

    def _cool(self, end: float, heat: float, rise: float) -> bool:
        """Returns False if the search must end."""
        steps, settings, scale = self._steps, self._settings, self._specialist.rules.model.scales[-1]
        cold = settings.end_temperature * scale if settings.end_temperature else _COLD * rise
        hot = settings.start_temperature * scale if settings.start_temperature else max(_HOT * rise, cold)
        cold = cold if settings.end_temperature else min(cold, hot)
        hot, began, steps.penalty = hot**heat * cold ** (1 - heat), self._now(), _FIRST_PENALTY * rise
        while (now := self._now()) < end:
            progress, was_evicting = (now - began) / (end - began), steps.evicts
            steps.evicts = progress < _EVICTING_PART and steps.lacks(_URGENT * rise)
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
            monitor.offer_attempt(self._specialist.assignment(steps, steps.is_best_new))
            steps.is_best_new = False
            seconds = monitor.budget.elapsed() - began
            wait = (
                4 * seconds
                if wants_more
                else max(_LEAST_SECONDS_BETWEEN_OFFERS, _WAIT_PER_SECOND_OF_OFFERING * seconds)
            )
            self._next_offer = began + min(wait, monitor.stall_limit / 4)
