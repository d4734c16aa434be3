"""Keeps the side model's invariants in step with a plan."""

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.records import p_Node, p_RouteData, p_StopData, p_Tour
from solver.engines.local_search.specialists.fleet.rules import Rules
from solver.model.fleet import Measure
from solver.model.graph import Graph
from solver.native.c import float64, int32, int64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector, Int64Vector


@cython.final
@cython.cclass
class Side:
    """The last change stays an open move of the state, since most are taken back. Older ones are in a journal."""

    state: State
    is_empty: cython.bint
    has_costs: cython.bint
    reads_routes: cython.bint  # some figure of a whole route
    given_count: int32
    free: Int32Vector  # the variables to search that are no part of the fleet
    read_starts: Int32Vector  # stops
    violation: float64
    cost: float64
    assignments: Int64Vector  # a variable and its old value, for each

    _problem: Problem
    _graph: Graph
    _arena: Arena
    _by_stop: p_int32  # the variables of its vehicle, position and start; -1 where unread
    _idle_vehicles: p_int64
    _first_figure: p_int32  # by stop, and then by route
    _figures: Int64Vector  # a variable, a measure, a table, and for READY `sets_out` or for a break its number
    _committed: int64

    def __init__(self, problem: Problem, rules: Rules, given: list[int], search: Search) -> None:
        self._problem, self._graph, self._arena, self.state = problem, rules.model.graph, Arena(), search.state
        self.is_empty, self.has_costs = not (rules.side_conditions or rules.side_costs), len(rules.side_costs) > 0
        self.free = Int32Vector(
            [variable for variable in search.invariants.searched.to_list() if variable >= len(given)]
        )
        self.given_count = len(given)
        self.read_starts, self.assignments, self._figures = Int32Vector(), Int64Vector(), Int64Vector()
        variable_of, fleet = {node: variable for variable, node in enumerate(given)}, rules.routing.fleet
        self._by_stop, self._idle_vehicles = (
            self._arena.int32s(3 * problem.stop_count),
            self._arena.int64s(problem.stop_count),
        )
        index: int32
        part: int32
        for index, stop in enumerate(fleet.stops):
            self._idle_vehicles[index] = rules.codes(index)[-1]
            for part in range(3):
                self._by_stop[3 * index + part] = variable_of.get(stop[part], -1)
            if stop.start in variable_of:
                self.read_starts.push(index)
        self._list_figures(rules, variable_of)
        for index, weight in enumerate(rules.level_weights):
            self.state.level_weight[index] = weight

    def _list_figures(self, rules: Rules, variable_of: dict[int, int]) -> None:
        stop_count = self._problem.stop_count
        owned: list[list[tuple[int, int, int, int]]] = [[] for _ in range(stop_count + self._problem.route_count)]
        for node, figure in rules.routing.figures.items():
            if node in variable_of and figure.measure != Measure.MISNUMBERED:  # which stays at its lower bound
                owner = figure.of if figure.measure == Measure.READY else stop_count + figure.of
                owned[owner].append((variable_of[node], figure.measure, figure.table, figure.sets_out))
        for route, given in enumerate(rules.routing.fleet.routes):
            for number, each in enumerate(given.breaks):
                owned[stop_count + route] += (
                    [(variable_of[each.start], -1, 0, number)] if each.start in variable_of else []
                )
        self.reads_routes = any(owned[stop_count:])
        self._first_figure = self._arena.int32s(len(owned) + 1)
        index: int32
        for index, figures in enumerate(owned):
            for numbers in figures:
                for number in numbers:
                    self._figures.push(number)
            self._first_figure[index + 1] = self._figures.size

    @cython.cfunc
    @cython.exceptval(check=False)
    def may_fall_with(self, stop: int32) -> cython.bint:
        """Whether inserting the stop might lower a side cost or violation."""
        variables: p_int32 = self._by_stop + 3 * stop
        is_read: cython.bint = self.reads_routes or max(variables[0], variables[1], variables[2]) >= 0
        return is_read and (self.has_costs or self.state.violated_count > 0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def reads_start(self, stop: int32) -> cython.bint:
        return self._by_stop[3 * stop + 2] >= 0

    @cython.cfunc
    def assign(self, variable: int32, value: int64) -> cython.void:
        if variable >= 0 and self.state.values[variable] != value:
            self.assignments.push(variable)
            self.assignments.push(self.state.values[variable])
            self.state.assign(variable, value)

    @cython.cfunc
    def follow_stop(self, index: int32, nodes: p_Node, tours: p_Tour) -> cython.void:
        node: p_Node = nodes + index
        variables: p_int32 = self._by_stop + 3 * index
        if variables[0] >= 0:
            is_idle: cython.bint = node.route == NO_ROUTE
            self.assign(
                variables[0], self._idle_vehicles[index] if is_idle else self._problem.routes[node.route].vehicle
            )
        if variables[1] >= 0:
            self._assign_within(variables[1], node.position)
        if variables[2] >= 0:
            self._assign_within(variables[2], node.start)
        for i in range(self._first_figure[index], self._first_figure[index + 1], 4):
            figure: p_int64 = self._figures.data + i
            ready: int64 = node.start if node.route == NO_ROUTE else self._ready(index, figure[3], nodes, tours)
            self._assign_within(figure[0], ready)

    @cython.cfunc
    def follow_route(self, index: int32, nodes: p_Node, tours: p_Tour) -> cython.void:
        owner: int32 = self._problem.stop_count + index
        for i in range(self._first_figure[owner], self._first_figure[owner + 1], 4):
            figure: p_int64 = self._figures.data + i
            table: p_int64 = self._graph.tables.data + figure[2]
            origin: p_Node = nodes + owner + index
            value: int64
            if figure[1] == Measure.LEAVES:
                value = tours[index].leaves
            elif figure[1] == Measure.RETURNS:
                value = tours[index].returns
            elif figure[1] == Measure.LENGTH:
                value = (
                    tours[index].length
                    if table == self._problem.given_distances
                    else self._length(origin, nodes, table)
                )
            elif figure[1] == Measure.LOAD:
                value = self._load(origin, nodes, table)
            else:
                value = tours[index].break_start[figure[3]]
            self._assign_within(figure[0], value)

    @cython.cfunc
    def _assign_within(self, variable: int32, value: int64) -> cython.void:
        """Tables are indexed by a variable's value, so it must keep its bounds even where the plan does not."""
        if self.state.values[variable] != value:
            self.assign(variable, self.state.invariants.domains.nearest(variable, value))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _length(self, node: p_Node, nodes: p_Node, table: p_int64) -> int64:
        length: int64 = 0
        places: p_int32 = self._problem.given_places
        is_over: cython.bint = node.next >= self._problem.stop_count
        while not is_over:
            length += table[places[node.place] * self._problem.place_count + places[nodes[node.next].place]]
            is_over = node.next >= self._problem.stop_count
            node = nodes + node.next
        return length

    @cython.cfunc
    @cython.exceptval(check=False)
    def _load(self, node: p_Node, nodes: p_Node, table: p_int64) -> int64:
        total: int64 = 0
        level: int64 = 0
        peak: int64 = 0
        while node.next < self._problem.stop_count:
            total += table[node.next]
            level += table[self._problem.stop_count + node.next]
            peak = max(peak, level)
            node = nodes + node.next
        return total + peak

    @cython.cfunc
    @cython.exceptval(check=False)
    def _ready(self, index: int32, sets_out: int64, nodes: p_Node, tours: p_Tour) -> int64:
        node: p_Node = nodes + index
        route: p_RouteData = self._problem.routes + node.route
        stops: p_StopData = self._problem.stops
        time: int64 = route.opens
        if node.previous < self._problem.stop_count:
            time = nodes[node.previous].start + stops[node.previous].duration
        time = max(time, sets_out)
        drive: int64 = nodes[node.previous].drive
        rested: int64 = time
        for i in range(route.break_count):
            start: int64 = tours[node.route].break_start[i]
            end: int64 = start + route.break_duration[i]
            if start < time + drive and time < end:
                drive -= max(0, start - time)
                time = end
            rested = max(rested, end) if start < node.start + stops[index].duration else rested
        return max(time + drive, rested)

    @cython.cfunc
    def evaluate(self) -> cython.void:
        """Brings `violation` and `cost` up to date."""
        state: State = self.state
        penalty: float64 = state.violation_delta()
        state.cost_delta()
        self.violation, self.cost = state.violation + penalty if state.violated_count else 0, 0
        for level in range(state.level_count):
            self.cost += state.level_weight[level] * (state.cost[level] + state.cost_rise(level))

    @cython.cfunc
    def commit(self) -> cython.void:
        """After `evaluate`."""
        if self._committed != self.assignments.size:
            self.state.commit()
            self._committed = self.assignments.size

    @cython.cfunc
    def roll_back(self, size: int64) -> cython.void:
        """To an earlier size of `assignments`, at which it was committed."""
        if self.assignments.size > self._committed:
            self.state.undo()
        if self._committed > size:
            for i in range(self._committed - 2, size - 1, -2):
                self.state.assign(self.assignments.data[i], self.assignments.data[i + 1])
            self.state.violation_delta()
            self.state.cost_delta()
            self.state.commit()
        self._committed = self.assignments.size = size

    @cython.cfunc
    def forget(self) -> cython.void:
        self.commit()
        self._committed = self.assignments.size = 0
