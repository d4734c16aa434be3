"""Annealing for a model with a fleet: from the model to a first plan, and from a plan to an assignment."""

from collections import defaultdict
from functools import partial
from math import inf

from solver.analysis.fleets import FleetRouting
from solver.engines.local_search.catalog import AnnealingSettings
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.fleet.annealer import Annealer
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.reading import read_rules
from solver.engines.local_search.specialists.fleet.rules import NEVER
from solver.engines.local_search.specialists.fleet.side import Side
from solver.engines.local_search.specialists.fleet.side_model import SideModel
from solver.engines.local_search.specialists.fleet.steps import Steps
from solver.model.assignment import Assignment, assignment_of
from solver.model.model import Model
from solver.native.budget import Budget


class FleetSpecialist:
    """It takes the place of annealing's other moves. All threads share one, and search over `side.model`."""

    name = "fleet"

    def __init__(self, model: Model, routing: FleetRouting, budget: Budget) -> None:
        self.rules = read_rules(model, routing, budget)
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
        Annealer(self.rules, search, settings, steps, partial(self.assignment, steps)).run()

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
