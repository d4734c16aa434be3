"""What a model asks of each stop, route and pair of stops, in the terms in which routes keep and price it."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from math import inf
from typing import Final

from solver.analysis.fleets import FleetRouting
from solver.engines.local_search.specialists.fleet.terms import Span, Terms, joined
from solver.model.domain import Domain, range_domain
from solver.model.model import Model

NEVER: Final = 1152921504606846976  # 2^60: later than any time, and more than any load
MOST_LOADS: Final = 6  # kinds of load with limits; the others are side constraints


@dataclass
class StopRules:
    vehicles: Domain
    windows: list[Span]  # of its start, while it is served
    idle_windows: list[Span]  # and while it is not
    positions: list[Span]
    sets_out: int | None = None  # the drive to it begins no earlier. None if it need not wait for its vehicle at all
    allowed: list[tuple[int, ...]] = field(default_factory=list)  # tables by `Rules.codes`, each of which must be true
    prices: list[tuple[tuple[int, ...], float]] = field(default_factory=list)  # such tables, each with a weight
    due: int = NEVER
    late_price: float = 0
    preferred: int | None = None  # a start from which it costs to differ


@dataclass
class RouteRules:
    breaks: list[Span]  # when each may start
    closes: int = NEVER
    longest: int = NEVER  # from leaving to returning
    farthest: int = NEVER
    capacities: dict[int, int] = field(default_factory=dict)  # by table of loads
    fixed_price: float = 0
    distance_price: float = 0
    duration_price: float = 0
    due: int = NEVER
    late_price: float = 0


@dataclass
class PairRules:
    """Between a stop and another, as the first sees them."""

    least_lag: int = -NEVER  # from its start to the other's, while both are served
    idle_lag: int = -NEVER  # the same, whether or not they are
    needs: bool = False  # it is served only if the other is
    shares_vehicle: bool = False  # while both are served
    avoids_vehicle: bool = False


class Rules:
    """At first it has only the domains. A price is a cost times its level's weight."""

    def __init__(self, model: Model, routing: FleetRouting) -> None:
        self.model, self.routing, self.terms = model, routing, Terms(model.graph)
        fleet = routing.fleet
        self.stops = [
            StopRules(
                self._domain(stop.vehicle), self._spans(stop.start), self._spans(stop.start), self._spans(stop.position)
            )
            for stop in fleet.stops
        ]
        self.routes = [RouteRules([self._spans(each.start)[0] for each in route.breaks]) for route in fleet.routes]
        self.pairs: dict[tuple[int, int], PairRules] = defaultdict(PairRules)
        self.distances: int | None = None  # the one table whose lengths have prices and limits here
        self.loads: list[int] = []
        self.vehicle_codes = frozenset(route.vehicle for route in fleet.routes)
        self.side_conditions: list[int] = []
        self.side_costs: list[tuple[int, int, int]] = []  # a node, its coefficient and its level
        self.stop_by_vehicle, self.stop_by_position, self.stop_by_start = (
            {stop[part]: i for i, stop in enumerate(fleet.stops) if stop[part] < model.variable_count()}
            for part in range(3)
        )
        self.level_weights: list[float] = []  # each outweighs the levels below it
        self.hard_price = inf  # and this outweighs them all
        self._codes: dict[Domain, tuple[int, ...]] = {}
        self._route_prices: dict[Hashable, list[float]] = {}

    def codes(self, stop: int) -> tuple[int, ...]:
        """What its vehicle can be: those of the fleet, and then one value that leaves it out, if there is any."""
        domain = self.stops[stop].vehicles
        if domain not in self._codes:
            idle = next(([code] for code in domain.values() if code not in self.vehicle_codes), [])
            self._codes[domain] = (*filter(domain.contains, sorted(self.vehicle_codes)), *idle)
        return self._codes[domain]

    def presence(self, literal: int) -> tuple[int | None, bool]:
        """The stop, if the literal says just that it is served, or that it is left out; and which of the two."""
        leaves = self.terms.leaves(literal) or ()
        if len(leaves) == 1 and (stop := self.stop_by_vehicle.get(*leaves)) is not None:
            codes = self.codes(stop)
            table, has_idle = self.terms.table(literal, min(leaves), codes), codes[-1] not in self.vehicle_codes
            if table.count(table[0]) == len(table) - has_idle and table[-1] == table[0] ^ has_idle:
                return stop, bool(table[0])
        return None, False

    def takes_distances(self, table: int) -> bool:
        """The first table that is asked about becomes `distances`."""
        self.distances = table if self.distances is None else self.distances
        return self.distances == table

    def takes_loads(self, table: int) -> bool:
        """The first few become `loads`."""
        if table not in self.loads and len(self.loads) < MOST_LOADS:
            self.loads.append(table)
        return table in self.loads

    def route_prices(self, index: int) -> list[float]:
        """What it costs to put the stop on each route, and then to leave it out: infinite where that is not allowed.

        Stops with the same rules share one list.
        """
        stop = self.stops[index]
        key = stop.vehicles, *map(id, stop.allowed), *((id(table), weight) for table, weight in stop.prices)
        if key not in self._route_prices:
            self._route_prices[key] = self._priced_routes(stop, self.codes(index))
        return self._route_prices[key]

    def _priced_routes(self, stop: StopRules, codes: tuple[int, ...]) -> list[float]:
        prices = [0.0] * len(codes)
        for table, weight in stop.prices:
            prices = [price + weight * entry for price, entry in zip(prices, table, strict=True)]
        least = min(prices, default=0)
        for table in stop.allowed:
            prices = [price if is_allowed else inf for price, is_allowed in zip(prices, table, strict=True)]
        by_code = {code: price - least for code, price in zip(codes, prices, strict=True)}
        idle = inf if codes[-1] in self.vehicle_codes else by_code[codes[-1]]
        return [*(by_code.get(route.vehicle, inf) for route in self.routing.fleet.routes), idle]

    def _domain(self, node: int) -> Domain:
        is_variable = node < self.model.variable_count()
        return self.model.domains[node] if is_variable else range_domain(*self.model.graph.bounds_of(node))

    def _spans(self, node: int) -> list[Span]:
        domain = self._domain(node)
        return [(domain.lower, domain.upper)] if domain.codes is None else joined((c, c) for c in domain.values())
