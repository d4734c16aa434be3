"""Recognises the hard conditions that routes can keep true by themselves."""

from solver.engines.local_search.specialists.fleet.rules import NEVER, RouteRules, Rules
from solver.engines.local_search.specialists.fleet.terms import Inequality, overlap
from solver.model.fleet import Measure
from solver.model.operators import NO_NODE


class Conditions:
    """Each method notes in the rules what it understands of a literal, and returns whether that is all of it."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self._graph, self._terms = rules, rules.model.graph, rules.terms
        self._fleet, self._figures = rules.routing.fleet, rules.routing.figures
        self._breaks = {
            each.start: (index, number)
            for index, route in enumerate(self._fleet.routes)
            for number, each in enumerate(route.breaks)
        }

    def keep(self, literal: int) -> bool:
        leaves = self._terms.leaves(literal)
        if not leaves:
            return leaves is not None and self._graph.bounds_of(max(literal, ~literal)) == (literal >= 0,) * 2
        if len(leaves) == 1 and self._keep_on_one(literal, *leaves):
            return True
        if all(leaf in self._rules.stop_by_vehicle or leaf in self._rules.stop_by_start for leaf in leaves):
            return self._keep_clause(self._terms.disjuncts(literal))
        inequalities = self._terms.inequalities(literal)
        return len(inequalities) > 0 and all(map(self._keep_limit, inequalities))

    def _keep_on_one(self, literal: int, leaf: int) -> bool:
        if (index := self._rules.stop_by_vehicle.get(leaf)) is not None:
            self._rules.stops[index].allowed.append(self._terms.table(literal, leaf, self._rules.codes(index)))
            return True
        if leaf not in self._rules.stop_by_position and leaf not in self._breaks:
            return False
        if (spans := self._terms.spans([literal], leaf)) is None:
            return False
        if leaf in self._breaks:
            route, number = self._breaks[leaf]
            left = overlap([self._rules.routes[route].breaks[number]], spans)
            self._rules.routes[route].breaks[number] = (
                left[0] if len(left) == 1 else self._rules.routes[route].breaks[number]
            )
            return len(left) == 1
        stop = self._rules.stops[self._rules.stop_by_position[leaf]]
        left = overlap(stop.positions, spans)
        stop.positions = left if len(left) == 1 else stop.positions
        return len(left) == 1

    def _keep_clause(self, literals: list[int]) -> bool:
        """An `or` of stops being left out or served, and of one more condition on their starts or vehicles."""
        left_out, served, rest = set[int](), set[int](), []
        for literal in literals:
            stop, is_served = self._rules.presence(literal)
            if stop is None:
                rest.append(literal)
            else:
                (served if is_served else left_out).add(stop)
        if served:
            if is_need := len(served) == len(left_out) == 1 and served != left_out and not rest:
                self._rules.pairs[left_out.pop(), served.pop()].needs = True
            return is_need
        leaves = {leaf for literal in rest for leaf in self._terms.leaves(literal) or ()}
        by_leaf = (
            self._rules.stop_by_start if leaves <= self._rules.stop_by_start.keys() else self._rules.stop_by_vehicle
        )
        if not leaves <= by_leaf.keys() or not left_out <= {by_leaf[leaf] for leaf in leaves}:
            return False
        if by_leaf is self._rules.stop_by_start and len(leaves) == 1:
            return self._keep_windows(rest, leaves.pop(), is_guarded=bool(left_out))
        if len(leaves) != 2 or len(rest) != 1:
            return False
        return (
            self._keep_lags(rest[0], left_out)
            if by_leaf is self._rules.stop_by_start
            else self._keep_pair(rest[0], left_out)
        )

    def _keep_windows(self, literals: list[int], start: int, is_guarded: bool) -> bool:
        stop = self._rules.stops[self._rules.stop_by_start[start]]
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
            each is None or not set(each[:2]) <= self._rules.stop_by_start.keys() for each in differences
        ):
            return False
        for earlier, later, limit in filter(None, differences):
            pair = self._rules.pairs[self._rules.stop_by_start[earlier], self._rules.stop_by_start[later]]
            pair.least_lag = max(pair.least_lag, -limit)
            pair.idle_lag = pair.idle_lag if left_out else max(pair.idle_lag, -limit)
        return len(left_out) != 1

    def _keep_pair(self, literal: int, left_out: set[int]) -> bool:
        if (comparison := self._terms.comparison(literal)) is None:
            return False
        one, other, is_equal = (
            self._rules.stop_by_vehicle[comparison[0]],
            self._rules.stop_by_vehicle[comparison[1]],
            comparison[2],
        )
        for stop, partner in ((one, other), (other, one)):
            pair = self._rules.pairs[stop, partner]
            pair.shares_vehicle |= is_equal
            pair.avoids_vehicle |= not is_equal
            pair.needs |= is_equal and partner not in left_out
        return self._rules.codes(one)[-1] == self._rules.codes(other)[-1] if is_equal else bool(left_out)

    def _keep_limit(self, inequality: Inequality) -> bool:
        figures = self._figures
        if (difference := _difference(inequality)) is not None:
            minuend, subtrahend, limit = figures.get(difference[0]), difference[1], difference[2]
            if minuend and minuend.measure == Measure.READY and self._rules.stop_by_start.get(subtrahend) == minuend.of:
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
            is_start = self._graph.bounds_of(self._fleet.stops[figure.of].start) == (limit, limit)
            return is_start and self._wait_for(figure.of, figure.sets_out)
        route = self._rules.routes[figure.of]
        if figure.measure == Measure.RETURNS and limit >= self._fleet.routes[figure.of].opens:
            route.closes = min(route.closes, limit)
        elif figure.measure == Measure.LENGTH and limit >= 0 and self._rules.takes_distances(figure.table):
            route.farthest = min(route.farthest, limit)
        elif figure.measure == Measure.LOAD and limit >= 0 and self._rules.takes_loads(figure.table):
            route.capacities[figure.table] = min(route.capacities.get(figure.table, NEVER), limit)
        else:
            return False
        return True

    def _wait_for(self, index: int, sets_out: int) -> bool:
        stop = self._rules.stops[index]
        stop.sets_out = max(-NEVER if stop.sets_out is None else stop.sets_out, sets_out)
        return True

    def _duration_of(self, later: int, earlier: int) -> RouteRules | None:
        returns, leaves = self._figures.get(later), self._figures.get(earlier)
        is_return = returns is not None and returns.measure == Measure.RETURNS
        return (
            self._rules.routes[returns.of]
            if returns and is_return and leaves == returns._replace(measure=Measure.LEAVES)
            else None
        )


def _difference(inequality: Inequality) -> tuple[int, int, int] | None:
    """`a`, `b` and `limit`, if it says `a - b <= limit`."""
    if len(inequality.terms) == 2:
        (b, minus), (a, plus) = sorted(inequality.terms.items(), key=lambda term: term[1])
        if plus == -minus:
            return a, b, inequality.limit // plus
    return None
