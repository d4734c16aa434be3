"""Sorts a model's conditions and costs into what routes keep or price by themselves, and the side constraints."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from math import inf
from typing import Final

from solver.analysis.fleets import FleetRouting
from solver.engines.local_search.specialists.fleet.terms import Inequality, Span, Terms, joined, overlap
from solver.model.conjuncts import conjuncts, hard_conjuncts
from solver.model.domain import Domain, range_domain
from solver.model.fleet import Measure
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.model.precedences import linear_form
from solver.native.budget import Budget

NEVER: Final = 1152921504606846976  # 2^60: later than any time, and more than any load
MOST_LOADS: Final = 6  # kinds of load with limits; the others are side constraints

_LARGEST_LEVEL_RATIO = 1e9
_HARD_FACTOR = 10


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
    """A price is a cost times its level's weight. Each level outweighs those below, and `hard_price` all of them."""

    def __init__(self, model: Model, routing: FleetRouting, budget: Budget) -> None:
        self.model, self.routing, self._graph, self._terms = model, routing, model.graph, Terms(model.graph)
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
        self._stop_by_vehicle, self._stop_by_position, self._stop_by_start = (
            {stop[part]: i for i, stop in enumerate(fleet.stops) if stop[part] < model.variable_count()}
            for part in range(3)
        )
        self._breaks = {
            each.start: (r, i) for r, route in enumerate(fleet.routes) for i, each in enumerate(route.breaks)
        }
        self._codes: dict[Domain, tuple[int, ...]] = {}
        self._counts: dict[int, bool] = {}
        self._route_prices: dict[Hashable, list[float]] = {}

        costs = self._costs_by_level()
        self.level_weights, self.hard_price = self._weights(costs)
        self._keep_relaxed(costs[0])
        for literal in hard_conjuncts(model, True):
            budget.spend(64)
            if not self._keep(literal):
                self.side_conditions.append(literal)
        for level, terms in enumerate(costs):
            self._price_durations(terms, self.level_weights[level])
            for node, coefficient in terms.items():
                budget.spend(64)
                if coefficient and not self._price(node, coefficient * self.level_weights[level]):
                    self.side_costs.append((node, coefficient, level))

    def codes(self, stop: int) -> tuple[int, ...]:
        """What its vehicle can be: those of the fleet, and then one value that leaves it out, if there is any."""
        domain = self.stops[stop].vehicles
        if domain not in self._codes:
            idle = next(([code] for code in domain.values() if code not in self.vehicle_codes), [])
            self._codes[domain] = (*filter(domain.contains, sorted(self.vehicle_codes)), *idle)
        return self._codes[domain]

    def _domain(self, node: int) -> Domain:
        is_variable = node < self.model.variable_count()
        return self.model.domains[node] if is_variable else range_domain(*self._graph.bounds_of(node))

    def _spans(self, node: int) -> list[Span]:
        domain = self._domain(node)
        return [(domain.lower, domain.upper)] if domain.codes is None else joined((c, c) for c in domain.values())

    def _costs_by_level(self) -> list[Counter[int]]:
        instances, costs = self.model.instances, [Counter[int]() for _ in self.model.priorities]
        for amount, weight, level in zip(
            *(c.to_list() for c in (instances.amount, instances.weight, instances.level)), strict=True
        ):
            if amount != NO_NODE:
                costs[level].update(linear_form(self._graph, amount, weight)[0])
        return costs

    def _weights(self, costs: list[Counter[int]]) -> tuple[list[float], float]:
        weights = [1.0]
        for terms, scale in zip(costs[::-1], self.model.scales[::-1], strict=True):
            spans = ((coefficient, *self._graph.bounds_of(node)) for node, coefficient in terms.items())
            reach = sum(abs(coefficient) * (upper - lower) for coefficient, lower, upper in spans)
            weights.insert(0, min(weights[0] * min(1 + reach, _LARGEST_LEVEL_RATIO * scale), 1e200))
        return weights[1:], _HARD_FACTOR * weights[0]

    def _keep_relaxed(self, costs: Counter[int]) -> None:
        """Under `relax` each condition is a cost on the first level, even the numbering. Routes still keep theirs."""
        figures = self.routing.figures
        leaves = (leaf for node in costs for leaf in self._terms.leaves(node) or ())
        if any(leaf in figures and figures[leaf].measure == Measure.MISNUMBERED for leaf in leaves):
            for node, coefficient in list(costs.items()):
                is_breach = coefficient > 0 and self._graph.bounds_of(node) == (0, 1)
                if is_breach and all([self._keep(part) for part in conjuncts(self._graph, [~node], True)]):
                    del costs[node]

    def _keep(self, literal: int) -> bool:
        """Whether routes can keep it true."""
        leaves = self._terms.leaves(literal)
        if not leaves:
            return leaves is not None and self._graph.bounds_of(max(literal, ~literal)) == (literal >= 0,) * 2
        if len(leaves) == 1 and self._keep_on_one(literal, *leaves):
            return True
        if all(leaf in self._stop_by_vehicle or leaf in self._stop_by_start for leaf in leaves):
            return self._keep_clause(self._terms.disjuncts(literal))
        inequalities = self._terms.inequalities(literal)
        return len(inequalities) > 0 and all(map(self._keep_limit, inequalities))

    def _keep_on_one(self, literal: int, leaf: int) -> bool:
        if (index := self._stop_by_vehicle.get(leaf)) is not None:
            self.stops[index].allowed.append(self._terms.table(literal, leaf, self.codes(index)))
            return True
        if leaf not in self._stop_by_position and leaf not in self._breaks:
            return False
        if (spans := self._terms.spans([literal], leaf)) is None:
            return False
        if leaf in self._breaks:
            route, number = self._breaks[leaf]
            left = overlap([self.routes[route].breaks[number]], spans)
            self.routes[route].breaks[number] = left[0] if len(left) == 1 else self.routes[route].breaks[number]
            return len(left) == 1
        stop = self.stops[self._stop_by_position[leaf]]
        left = overlap(stop.positions, spans)
        stop.positions = left if len(left) == 1 else stop.positions
        return len(left) == 1

    def _keep_clause(self, literals: list[int]) -> bool:
        """An `or` of stops being left out or served, and of one more condition on their starts or vehicles."""
        left_out, served, rest = set[int](), set[int](), []
        for literal in literals:
            stop, is_served = self._presence(literal)
            if stop is None:
                rest.append(literal)
            else:
                (served if is_served else left_out).add(stop)
        if served:
            if is_need := len(served) == len(left_out) == 1 and served != left_out and not rest:
                self.pairs[left_out.pop(), served.pop()].needs = True
            return is_need
        leaves = {leaf for literal in rest for leaf in self._terms.leaves(literal) or ()}
        by_leaf = self._stop_by_start if leaves <= self._stop_by_start.keys() else self._stop_by_vehicle
        if not leaves <= by_leaf.keys() or not left_out <= {by_leaf[leaf] for leaf in leaves}:
            return False
        if by_leaf is self._stop_by_start and len(leaves) == 1:
            return self._keep_windows(rest, leaves.pop(), is_guarded=bool(left_out))
        if len(leaves) != 2 or len(rest) != 1:
            return False
        return (
            self._keep_lags(rest[0], left_out) if by_leaf is self._stop_by_start else self._keep_pair(rest[0], left_out)
        )

    def _presence(self, literal: int) -> tuple[int | None, bool]:
        """The stop, if the literal says just that it is served, or that it is left out; and which of the two."""
        leaves = self._terms.leaves(literal) or ()
        if len(leaves) == 1 and (stop := self._stop_by_vehicle.get(*leaves)) is not None:
            codes = self.codes(stop)
            table, has_idle = self._terms.table(literal, min(leaves), codes), codes[-1] not in self.vehicle_codes
            if table.count(table[0]) == len(table) - has_idle and table[-1] == table[0] ^ has_idle:
                return stop, bool(table[0])
        return None, False

    def _keep_windows(self, literals: list[int], start: int, is_guarded: bool) -> bool:
        stop = self.stops[self._stop_by_start[start]]
        if (spans := self._terms.spans(literals, start)) is None:
            return False
        stop.windows = overlap(stop.windows, spans)
        if not is_guarded:
            stop.idle_windows = overlap(stop.idle_windows, spans) or stop.idle_windows
        return True

    def _keep_lags(self, literal: int, left_out: set[int]) -> bool:
        inequalities = self._terms.inequalities(literal)
        differences = [_difference(each) for each in inequalities]
        if not differences or any(
            each is None or not set(each[:2]) <= self._stop_by_start.keys() for each in differences
        ):
            return False
        for earlier, later, limit in filter(None, differences):
            pair = self.pairs[self._stop_by_start[earlier], self._stop_by_start[later]]
            pair.least_lag = max(pair.least_lag, -limit)
            pair.idle_lag = pair.idle_lag if left_out else max(pair.idle_lag, -limit)
        return len(left_out) != 1

    def _keep_pair(self, literal: int, left_out: set[int]) -> bool:
        if (comparison := self._terms.comparison(literal)) is None:
            return False
        one, other, is_equal = self._stop_by_vehicle[comparison[0]], self._stop_by_vehicle[comparison[1]], comparison[2]
        for stop, partner in ((one, other), (other, one)):
            pair = self.pairs[stop, partner]
            pair.shares_vehicle |= is_equal
            pair.avoids_vehicle |= not is_equal
            pair.needs |= is_equal and partner not in left_out
        return self.codes(one)[-1] == self.codes(other)[-1] if is_equal else bool(left_out)

    def _keep_limit(self, inequality: Inequality) -> bool:
        figures = self.routing.figures
        if (difference := _difference(inequality)) is not None:
            minuend, subtrahend, limit = figures.get(difference[0]), difference[1], difference[2]
            if minuend and minuend.measure == Measure.READY and self._stop_by_start.get(subtrahend) == minuend.of:
                return limit == 0 and self._wait_for(minuend.of, minuend.sets_out)
            if limit < 0 or (route := self._duration_of(*difference[:2])) is None:
                return False
            route.longest = min(route.longest, limit)
            return True
        (node, coefficient), *others = inequality.terms.items() or [(NO_NODE, 0)]
        if others or node not in figures or coefficient < 0:
            return False
        figure, limit = figures[node], inequality.limit // coefficient
        if figure.measure == Measure.MISNUMBERED:
            return limit >= 0
        if figure.measure == Measure.READY:  # of a stop whose start is a constant
            is_start = self._graph.bounds_of(self.routing.fleet.stops[figure.of].start) == (limit, limit)
            return is_start and self._wait_for(figure.of, figure.sets_out)
        route = self.routes[figure.of]
        if figure.measure == Measure.RETURNS and limit >= self.routing.fleet.routes[figure.of].opens:
            route.closes = min(route.closes, limit)
        elif figure.measure == Measure.LENGTH and limit >= 0 and self._is_distance(figure.table):
            route.farthest = min(route.farthest, limit)
        elif figure.measure == Measure.LOAD and limit >= 0 and self._is_load(figure.table):
            route.capacities[figure.table] = min(route.capacities.get(figure.table, NEVER), limit)
        else:
            return False
        return True

    def _wait_for(self, index: int, sets_out: int) -> bool:
        stop = self.stops[index]
        stop.sets_out = max(-NEVER if stop.sets_out is None else stop.sets_out, sets_out)
        return True

    def _duration_of(self, later: int, earlier: int) -> RouteRules | None:
        returns, leaves = self.routing.figures.get(later), self.routing.figures.get(earlier)
        is_return = returns is not None and returns.measure == Measure.RETURNS
        return (
            self.routes[returns.of]
            if returns and is_return and leaves == returns._replace(measure=Measure.LEAVES)
            else None
        )

    def _is_distance(self, table: int) -> bool:
        self.distances = table if self.distances is None else self.distances
        return self.distances == table

    def _is_load(self, table: int) -> bool:
        if table not in self.loads and len(self.loads) < MOST_LOADS:
            self.loads.append(table)
        return table in self.loads

    def _price_durations(self, terms: Counter[int], weight: float) -> None:
        """Takes `returns - leaves` out of the terms."""
        figures = self.routing.figures
        by_figure = {figures[node]: node for node in terms if node in figures}
        for figure, returns in by_figure.items():
            leaves = by_figure.get(figure._replace(measure=Measure.LEAVES))
            if figure.measure == Measure.RETURNS and leaves is not None and terms[returns] == -terms[leaves] > 0:
                self.routes[figure.of].duration_price += weight * terms[returns]
                terms[returns] = terms[leaves] = 0

    def _price(self, node: int, price: float) -> bool:
        """Whether routes can price it."""
        graph, figures, leaves = self._graph, self.routing.figures, self._terms.leaves(node) or ()
        if len(leaves) == 1 and (stop := self._stop_by_vehicle.get(*leaves)) is not None:
            self.stops[stop].prices.append((self._terms.table(node, min(leaves), self.codes(stop)), price))
            return True
        if price < 0 or not leaves:
            return False
        if node in figures:
            if is_length := figures[node].measure == Measure.LENGTH and self._is_distance(figures[node].table):
                self.routes[figures[node].of].distance_price += price
            return is_length
        op, children, parameters = graph.op_of(node), graph.children_of(node), graph.parameters_of(node)
        if op == Op.AT_LEAST and parameters == [1] and self._counts_stops(children[0]):
            self.routes[figures[children[0]].of].fixed_price += price
            return True
        if op == Op.NOT_EQUAL and children[0] in self._stop_by_start:
            self.stops[self._stop_by_start[children[0]]].preferred = parameters[0]
        return self._price_lateness(node, price)

    def _counts_stops(self, node: int) -> bool:
        """Whether it is a load that is above 0 on any route but an empty one."""
        figure = self.routing.figures.get(node)
        if figure is None or figure.measure != Measure.LOAD:
            return False
        if figure.table not in self._counts:
            self._counts[figure.table] = min(self._graph.table_of(node, len(self.stops))) > 0
        return self._counts[figure.table]

    def _price_lateness(self, node: int, price: float) -> bool:
        """`max(0, time - due)`, of a route's return or a stop's start, perhaps times that stop's being served."""
        graph, guard = self._graph, None
        if graph.op_of(node) == Op.PRODUCT:
            for factor, other in (children := graph.children_of(node), children[::-1]):
                if graph.bounds_of(factor) == (0, 1) and (presence := self._presence(factor))[1]:
                    guard, node = presence[0], other
        if (excess := self._terms.excess(node)) is None:
            return False
        time, due = excess
        figure, stop = self.routing.figures.get(time), self._stop_by_start.get(time)
        late: StopRules | RouteRules
        if stop is not None and (guard == stop or (guard is None and self.stops[stop].idle_windows[0][0] <= due)):
            late = self.stops[stop]
        elif guard is None and figure and figure.measure == Measure.RETURNS:
            late = self.routes[figure.of]
            if due < self.routing.fleet.routes[figure.of].opens:
                return False
        else:
            return False
        if late.due not in (NEVER, due):
            return False
        late.due, late.late_price = due, late.late_price + price
        return True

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


def _difference(inequality: Inequality) -> tuple[int, int, int] | None:
    """`a`, `b` and `limit`, if it says `a - b <= limit`."""
    if len(inequality.terms) == 2:
        (b, minus), (a, plus) = sorted(inequality.terms.items(), key=lambda term: term[1])
        if plus == -minus:
            return a, b, inequality.limit // plus
    return None
