"""A fleet's figures in simpler operators. They take a Boolean for each pair of stops, so they suit small fleets."""

from collections.abc import Callable, Iterable
from functools import cached_property

from solver.language.node_builder import NodeBuilder
from solver.language.nodes import Nodes
from solver.language.selection import clamped, extremum
from solver.model.fleet import Break, Figure, Fleet, Measure
from solver.model.graph import Graph
from solver.model.operators import Op

_Between = Callable[[int, int], int]


class FleetDecomposition:
    """`fleet` has the new nodes, and `whole` is the graph that the figures come from."""

    def __init__(self, nodes: Nodes, whole: Graph, fleet: Fleet) -> None:
        self._nodes, self._build, self._whole, self._fleet = nodes, NodeBuilder(nodes), whole, fleet
        self._stops = range(len(fleet.stops))

    def figure(self, node: int, is_used: bool) -> int:
        figure, fleet, build = Figure(*self._whole.parameters_of(node)), self._fleet, self._build

        def between(origin: int, destination: int) -> int:
            return self._whole.table_of(node, 1, origin * fleet.place_count + destination)[0]

        if not is_used:
            value = build.constant(0)
        elif figure.measure == Measure.MISNUMBERED:
            pairs = zip(fleet.stops, self._ranks, strict=True)
            value = build.sum(build.negation(build.equal(stop.position, rank)) for stop, rank in pairs)
        elif figure.measure == Measure.LENGTH:
            value = self._length(figure.of, between)
        elif figure.measure == Measure.LOAD:
            value = self._load(figure.of, self._whole.table_of(node, 2 * len(fleet.stops)))
        elif figure.measure == Measure.LEAVES:
            value = self._leaves(figure.of, between)
        elif figure.measure == Measure.RETURNS:
            value = self._returns(figure.of, between)
        else:
            value = self._ready(figure, between)
        # Its parents may need it to have the same bounds, and to be no other node's twin. A MAX ignores its parameter.
        lower, upper = self._whole.bounds_of(node)
        children = [clamped(self._nodes, value, lower, upper), build.constant(lower)]
        return self._nodes.make(Op.MAX, children, [node], lower, upper)

    @cached_property
    def _is_on(self) -> list[list[int]]:
        """By stop and route."""
        nodes, routes, by_vehicle = self._nodes, self._fleet.routes, self._fleet.routes_by_vehicle()
        rows = []
        for stop in self._fleet.stops:
            rows.append(row := [0] * len(routes))
            for vehicle, own in by_vehicle.items():
                has_opened = [nodes.constant(1), *(nodes.at_least(stop.start, routes[each].opens) for each in own[1:])]
                for route, opened, next_opened in zip(
                    own, has_opened, [*has_opened[1:], nodes.constant(0)], strict=True
                ):
                    row[route] = nodes.all_of([nodes.equal(stop.vehicle, vehicle), opened, nodes.negation(next_opened)])
        return rows

    @cached_property
    def _precedes(self) -> list[list[int]]:
        """Whether one stop comes before another on the same route."""
        build, stops = self._build, self._fleet.stops
        rows = [[build.constant(0)] * len(stops) for _ in stops]
        for one in self._stops:
            for other in range(one):
                shared = build.any_of(map(self._nodes.both, self._is_on[one], self._is_on[other]))
                is_earlier = build.less(stops[one].position, stops[other].position)
                rows[one][other] = self._nodes.both(shared, is_earlier)
                rows[other][one] = self._nodes.both(shared, build.negation(is_earlier))
                build.spend(len(self._fleet.routes))
        return rows

    @cached_property
    def _ranks(self) -> list[int]:
        """Each stop's place on its route from 1, or 0."""
        served = map(self._build.any_of, self._is_on)
        return [self._build.sum([own, *(row[stop] for row in self._precedes)]) for stop, own in enumerate(served)]

    @cached_property
    def _leads_to(self) -> list[list[int]]:
        """Whether one stop comes right before another."""
        nodes, ranks = self._nodes, self._ranks

        def is_next(one: int, other: int) -> int:
            return nodes.equal(nodes.linear({ranks[other]: 1, ranks[one]: -1}, 0), 1)

        return [[nodes.both(row[to], is_next(one, to)) for to in self._stops] for one, row in enumerate(self._precedes)]

    def _is_first(self, stop: int, route: int) -> int:
        has_predecessor = self._build.any_of(row[stop] for row in self._precedes)
        return self._nodes.both(self._is_on[stop][route], self._nodes.negation(has_predecessor))

    def _is_last(self, stop: int, route: int) -> int:
        return self._nodes.both(
            self._is_on[stop][route], self._nodes.negation(self._build.any_of(self._precedes[stop]))
        )

    def _length(self, index: int, between: _Between) -> int:
        route, stops, legs = self._fleet.routes[index], self._fleet.stops, []
        for one, stop in enumerate(stops):
            legs.append((self._is_first(one, index), between(route.origin, stop.place)))
            legs.append((self._is_last(one, index), between(stop.place, route.destination)))
            for is_next, other in zip(self._leads_to[one], stops, strict=True):
                legs.append((self._nodes.both(is_next, self._is_on[one][index]), between(stop.place, other.place)))
        return self._weighted(legs)

    def _load(self, route: int, table: list[int]) -> int:
        on = [row[route] for row in self._is_on]
        amounts, changes = table[: len(on)], table[len(on) :]
        levels = [self._build.constant(0)]  # the peak comes right after a stop that takes something on
        for stop, change in enumerate(changes):
            if change > 0:
                earlier = [self._nodes.both(on[stop], row[stop]) for row in self._precedes]
                levels.append(self._weighted([(on[stop], change), *zip(earlier, changes, strict=True)]))
        return self._build.sum([self._weighted(zip(on, amounts, strict=True)), self._largest(levels)])

    def _leaves(self, index: int, between: _Between) -> int:
        """A drive that ends at a time is one that begins then, with time reversed."""
        nodes, route = self._nodes, self._fleet.routes[index]
        breaks = tuple(Break(nodes.affine(start, -1, -duration), duration) for start, duration in route.breaks[::-1])
        cases = []
        for one, stop in enumerate(self._fleet.stops):
            reverse = self._drive(nodes.affine(stop.start, -1, 0), between(route.origin, stop.place), breaks)
            cases.append((self._is_first(one, index), nodes.affine(reverse, -1, 0)))
        return self._one_of(cases, nodes.constant(route.opens))

    def _returns(self, index: int, between: _Between) -> int:
        route, cases = self._fleet.routes[index], []
        for one, stop in enumerate(self._fleet.stops):
            end = self._nodes.affine(stop.start, 1, stop.duration)
            arrival = self._drive(end, between(stop.place, route.destination), route.breaks)
            cases.append((self._is_last(one, index), arrival))
        return self._one_of(cases, self._nodes.constant(route.opens))

    def _ready(self, figure: Figure, between: _Between) -> int:
        nodes, stop, cases = self._nodes, self._fleet.stops[figure.of], []
        end = nodes.affine(stop.start, 1, stop.duration)

        def add_case(condition: int, free: int, place: int, breaks: tuple[Break, ...]) -> None:
            if nodes.high(condition):
                if figure.sets_out > nodes.low(free):
                    free = self._largest([free, nodes.constant(figure.sets_out)])
                ready = self._drive(free, between(place, stop.place), breaks)
                for start, duration in breaks:
                    rested = self._largest([ready, nodes.affine(start, 1, duration)])
                    ready = self._one_of([(self._build.less(start, end), rested)], ready)
                cases.append((condition, ready))

        alike: dict[tuple[Break, ...], list[int]] = {}  # routes without breaks share their cases
        for index, route in enumerate(self._fleet.routes):
            add_case(self._is_first(figure.of, index), nodes.constant(route.opens), route.origin, route.breaks)
            alike.setdefault(route.breaks, []).append(self._is_on[figure.of][index])
        for breaks, on in alike.items():
            for other, row in zip(self._fleet.stops, self._leads_to, strict=True):
                follows = nodes.both(row[figure.of], nodes.any_of(on)) if len(alike) > 1 else row[figure.of]
                add_case(follows, nodes.affine(other.start, 1, other.duration), other.place, breaks)
        return self._one_of(cases, stop.start)

    def _drive(self, time: int, travel: int, breaks: tuple[Break, ...]) -> int:
        """As `drive_from`."""
        nodes, build = self._nodes, self._build
        arrival = nodes.affine(time, 1, travel)
        for start, duration in breaks:
            end = nodes.affine(start, 1, duration)
            interrupts = nodes.both(build.less(start, arrival), build.less(time, end))
            delayed = build.sum([arrival, end, nodes.affine(self._largest([start, time]), -1, 0)])
            time, arrival = self._one_of([(interrupts, end)], time), self._one_of([(interrupts, delayed)], arrival)
        return arrival

    def _one_of(self, cases: list[tuple[int, int]], otherwise: int) -> int:
        """The value of the one case, at most, whose condition holds."""
        for condition, value in cases:
            otherwise = self._build.select(condition, {0: otherwise, 1: value})
        return otherwise

    def _weighted(self, terms: Iterable[tuple[int, int]]) -> int:
        merged: dict[int, int] = {}
        for node, coefficient in terms:
            merged[node] = merged.get(node, 0) + coefficient
        return self._nodes.linear(merged, 0)

    def _largest(self, nodes: list[int]) -> int:
        return extremum(self._nodes, Op.MAX, nodes)
