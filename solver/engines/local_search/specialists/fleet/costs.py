"""Recognises the costs that routes can price by themselves."""

from collections import Counter

from solver.engines.local_search.specialists.fleet.rules import NEVER, RouteRules, Rules, StopRules
from solver.model.fleet import Measure
from solver.model.operators import Op


class Costs:
    """It notes each price in the rules."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self._graph, self._terms = rules, rules.model.graph, rules.terms
        self._fleet, self._figures = rules.routing.fleet, rules.routing.figures
        self._counts: dict[int, bool] = {}

    def price_durations(self, terms: Counter[int], weight: float) -> None:
        """Takes `returns - leaves` out of the terms."""
        figures = self._figures
        by_figure = {figures[node]: node for node in terms if node in figures}
        for figure, returns in by_figure.items():
            leaves = by_figure.get(figure._replace(measure=Measure.LEAVES))
            if figure.measure == Measure.RETURNS and leaves is not None and terms[returns] == -terms[leaves] > 0:
                self._rules.routes[figure.of].duration_price += weight * terms[returns]
                terms[returns] = terms[leaves] = 0

    def price(self, node: int, price: float) -> bool:
        """Whether routes can price it."""
        graph, figures, leaves = self._graph, self._figures, self._terms.leaves(node) or ()
        if len(leaves) == 1 and (stop := self._rules.stop_by_vehicle.get(*leaves)) is not None:
            self._rules.stops[stop].prices.append(
                (self._terms.table(node, min(leaves), self._rules.codes(stop)), price)
            )
            return True
        if price < 0 or not leaves:
            return False
        if node in figures:
            if is_length := figures[node].measure == Measure.LENGTH and self._rules.takes_distances(
                figures[node].table
            ):
                self._rules.routes[figures[node].of].distance_price += price
            return is_length
        op, children, parameters = graph.op_of(node), graph.children_of(node), graph.parameters_of(node)
        if op == Op.AT_LEAST and parameters == [1] and self._counts_stops(children[0]):
            self._rules.routes[figures[children[0]].of].fixed_price += price
            return True
        if op == Op.NOT_EQUAL and children[0] in self._rules.stop_by_start:
            self._rules.stops[self._rules.stop_by_start[children[0]]].preferred = parameters[0]
        return self._price_lateness(node, price)

    def _counts_stops(self, node: int) -> bool:
        """Whether it is a load that is above 0 on any route but an empty one."""
        figure = self._figures.get(node)
        if figure is None or figure.measure != Measure.LOAD:
            return False
        if figure.table not in self._counts:
            self._counts[figure.table] = min(self._graph.table_of(node, len(self._rules.stops))) > 0
        return self._counts[figure.table]

    def _price_lateness(self, node: int, price: float) -> bool:
        """`max(0, time - due)`, of a route's return or a stop's start, perhaps times that stop's being served."""
        graph, guard = self._graph, None
        if graph.op_of(node) == Op.PRODUCT:
            for factor, other in (children := graph.children_of(node), children[::-1]):
                if graph.bounds_of(factor) == (0, 1) and (presence := self._rules.presence(factor))[1]:
                    guard, node = presence[0], other
        if (excess := self._terms.excess(node)) is None:
            return False
        time, due = excess
        figure, stop = self._figures.get(time), self._rules.stop_by_start.get(time)
        late: StopRules | RouteRules
        if stop is not None and (
            guard == stop or (guard is None and self._rules.stops[stop].idle_windows[0][0] <= due)
        ):
            late = self._rules.stops[stop]
        elif guard is None and figure and figure.measure == Measure.RETURNS:
            late = self._rules.routes[figure.of]
            if due < self._fleet.routes[figure.of].opens:
                return False
        else:
            return False
        if late.due not in (NEVER, due):
            return False
        late.due, late.late_price = due, late.late_price + price
        return True
