"""One step of the search: a change to the plan, and whether it stands."""

from typing import Final

import cython

from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.fleet.plan import Plan
from solver.engines.local_search.specialists.fleet.problem import NO_ROUTE, Problem
from solver.engines.local_search.specialists.fleet.records import Mark, p_Coupling, p_Node, p_StopData
from solver.engines.local_search.specialists.fleet.recreate import Recreate
from solver.engines.local_search.specialists.fleet.ruin import Ruin
from solver.engines.local_search.specialists.fleet.rules import NEVER
from solver.engines.local_search.specialists.fleet.side import Side
from solver.model.assignment import Assignment
from solver.native.c import INFINITY, float64, int32, int64, leading_zeros, log, memcpy, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector
from solver.native.random import Random

_MEAN_REMOVED: Final = 10.0
_FEW_REMOVED: Final = 3.0
_WIDEST: Final = 6  # of `Recreate.breadth`
_FORCED_RATE: Final = (
    0.1  # of steps that serve stops which do not pay for themselves, as a far cluster's first does not
)
_SIDE_STEP_RATE: Final = 0.3
_KEPT_HOLD_RATE: Final = 0.8
_PENALTY_GROWTH: Final = 1.002  # for each step
_PENALTY_EASING: Final = 0.999
_RECONNECT_RATE: Final = 0.05
_REPAIR_TRIES: Final = 8
_STEPS_BETWEEN_STOCKTAKING: Final = 256  # accepted ones, while every stop is served
_WORK_PER_STOP: Final = 50


@cython.final
@cython.cclass
class Steps:
    plan: Plan
    best: Plan
    is_best_new: cython.bint
    rises: list[float] | None  # while it is a list, what each step would have added
    evicts: cython.bint  # a stop that has long been left out may displace one that has not

    penalty: float64  # the most that leaving a stop out counts for, so that the search can pass through such plans

    _problem: Problem
    _search: Search
    _random: Random
    _side: Side
    _ruin: Ruin
    _recreate: Recreate
    _arena: Arena
    _left_out: Int32Vector
    _skipped: float64  # the price of those
    _best_skipped: float64
    _best_values: p_int64  # of the side model's invariants
    _is_left_out: p_uint8
    _absences: p_int64  # by stop, the steps for which it has been left out while the search evicts
    _mean_route: float64
    _steps: int64

    def __init__(self, problem: Problem, side: Side, search: Search) -> None:
        self._problem, self._side, self._search, self._random = problem, side, search, search.random
        self.plan, self.best, self._arena, self._left_out = (
            Plan(problem, side),
            Plan(problem, None),
            Arena(),
            Int32Vector(),
        )
        self.penalty, self._is_left_out = problem.hard_price, self._arena.uint8s(problem.stop_count)
        self._ruin, self._recreate = Ruin(self.plan, self._random), Recreate(self.plan, self._random)
        self._best_values, self._absences = (
            self._arena.int64s(search.invariants.size),
            self._arena.int64s(problem.stop_count),
        )

    def adopt(self, routes: dict[int, list[tuple[int, int | None]]]) -> None:
        """Each route's stops in order, with any starts: all at once if that is feasible, or else those that fit."""
        if not self._append(routes):
            for route, stops in routes.items():
                if not self._append({route: stops}):
                    for stop, start in stops:
                        if not self._append({route: [(stop, start)]}):
                            self._append({route: [(stop, None)]})

    def _append(self, routes: dict[int, list[tuple[int, int | None]]]) -> bool:
        plan: Plan = self.plan
        mark: Mark = plan.mark()
        route: int32
        stop: int32
        for route, stops in routes.items():
            for stop, start in stops:
                if self._problem.stops[stop].prices[route] < INFINITY:
                    plan.link(stop, plan.nodes[self._problem.stop_count + 2 * route + 1].previous)
                    if start is not None and self._side.reads_start(stop):
                        plan.hold(stop, start)
        is_feasible: cython.bint = plan.update()
        if not is_feasible:
            plan.roll_back(mark)
        plan.forget()
        return is_feasible

    def construct(self) -> None:
        """Inserts the stops that are left out: those with a last position first, and otherwise the farthest."""
        plan: Plan = self.plan
        problem: Problem = self._problem
        depot: p_int64 = problem.distances + problem.place_count * problem.routes[0].origin
        keys = []
        index: int32
        for index in range(problem.stop_count):
            stop: p_StopData = problem.stops + index
            keys.append((min(stop.most_position, problem.stop_count), -stop.skip_price, -depot[stop.place], index))
        for _, _, _, index in sorted(keys):
            if plan.nodes[index].route == NO_ROUTE and self._search.has_time():
                self._recreate.serve(index, False)
                self._search.state.work += _WORK_PER_STOP
                plan.forget()
        self._ruin.begin()
        for index in range(problem.stop_count):
            if plan.nodes[index].route == NO_ROUTE:
                self._ruin.take(index)
        mark: Mark = plan.mark()
        if not self._remove_orphans():
            plan.roll_back(mark)
        plan.forget()
        self._take_stock()
        self._keep_best()

    def run(self, count: int32, temperature: float64) -> bool:
        """Returns False if the search must end."""
        for _ in range(count):
            if not self._search.next_step():
                return False
            self._step(temperature)
            self._adapt_penalty(temperature)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _adapt_penalty(self, temperature: float64) -> cython.void:
        """It grows while the plan leaves out more than the best does, and eases while it does not."""
        if temperature == 0:
            self.penalty = self._problem.hard_price
        elif self._skipped > self._best_skipped:
            self.penalty = min(self.penalty * _PENALTY_GROWTH, self._problem.hard_price)
        else:
            self.penalty = max(self.penalty * _PENALTY_EASING, temperature)

    def best_price(self) -> float:
        """But for the stops that it leaves out."""
        return self.best.score.routes + self.best.score.side

    def lacks(self, price: float64) -> bool:
        """Whether a stop is left out that costs at least so much."""
        return any([self._problem.stops[stop].skip_price >= price for stop in self._left_out.to_list()])

    def return_to_best(self) -> None:
        self.plan.copy_from(self.best)
        for i in range(self._side.free.size):
            self._side.assign(self._side.free.data[i], self._best_values[self._side.free.data[i]])
        self.plan.inform_side()
        self._take_stock()

    @cython.cfunc
    def _step(self, temperature: float64) -> cython.void:
        plan: Plan = self.plan
        mark: Mark = plan.mark()
        threshold: float64 = -temperature * log(1 - self._random.uniform())
        self._search.moves += 1
        self._ruin.begin()
        is_feasible: cython.bint
        if self._side.free.size + self._side.read_starts.size and self._random.uniform() < _SIDE_STEP_RATE:
            is_feasible = self._change_side()
        else:
            is_feasible = self._ruin_and_recreate(mark, threshold)
        self._search.state.work += _WORK_PER_STOP * (1 + self._ruin.pending.size)
        if is_feasible and self._is_accepted(mark, threshold):
            plan.forget()
            self._steps += 1
            if self._left_out.size or self._is_any_left_out() or self._steps % _STEPS_BETWEEN_STOCKTAKING == 0:
                self._take_stock()
            if (self._skipped - self._best_skipped) + plan.rise_over(self.best.score) < 0:
                self._keep_best()
        else:
            plan.roll_back(mark)
            plan.forget()

    @cython.cfunc
    def _ruin_and_recreate(self, mark: Mark, threshold: float64) -> cython.bint:
        plan: Plan = self.plan
        random: Random = self._random
        pending: Int32Vector = self._ruin.pending
        seed: int32 = random.below(self._problem.stop_count)
        if self._left_out.size and self.evicts and random.below(2):
            seed = self._left_out.data[random.below(self._left_out.size)]
        is_small: cython.bint = plan.side is not None and random.below(3) == 0
        self._ruin.remove_strings(seed, _FEW_REMOVED if is_small else _MEAN_REMOVED, self._mean_route)
        if random.uniform() < _RECONNECT_RATE:
            self._ruin.reconnect()
        for _ in range(min(self._left_out.size, 2)):
            self._ruin.take(self._left_out.data[random.below(self._left_out.size)])
        self._ruin.sort()
        self._choose_holds()
        plan.loosen()
        if not plan.update():
            return False
        is_forced: cython.bint = random.uniform() < _FORCED_RATE
        can_only_rise: cython.bint = plan.side is None and self._left_out.size == 0 and self.rises is None
        self._recreate.breadth = 1 + random.below(_WIDEST)
        for i in range(pending.size):
            if plan.nodes[pending.data[i]].route == NO_ROUTE and self._leads_group(i):
                self._recreate.serve(pending.data[i], is_forced)
                if can_only_rise and plan.score.routes - mark.score.routes > threshold:
                    return False
        if not self._remove_orphans():
            return False
        if self._side.free.size + self._side.read_starts.size:
            self._repair_side(mark)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _leads_group(self, place: int64) -> cython.bint:
        """Whether no pending stop before it is of its group."""
        stops: p_StopData = self._problem.stops
        pending: Int32Vector = self._ruin.pending
        for i in range(place if stops[pending.data[place]].coupling_count else 0):
            if stops[pending.data[i]].group == stops[pending.data[place]].group:
                return False
        return True

    @cython.cfunc
    def _remove_orphans(self) -> cython.bint:
        if not self._problem.has_couplings or not self._ruin.remove_orphans():
            return True
        self.plan.loosen()
        return self.plan.update()

    @cython.cfunc
    def _choose_holds(self) -> cython.void:
        """A stop that goes back mostly waits for the start that it prefers, and otherwise starts as early as it can."""
        for i in range(self._ruin.pending.size if self._side.read_starts.size else 0):
            stop: int32 = self._ruin.pending.data[i]
            preferred: int64 = self._problem.stops[stop].preferred
            is_held: cython.bint = preferred < NEVER and self._random.uniform() < _KEPT_HOLD_RATE
            if is_held or self.plan.nodes[stop].hold > -NEVER:
                self.plan.hold(stop, preferred if is_held else -NEVER)

    @cython.cfunc
    def _change_side(self) -> cython.bint:
        """Gives a free variable another value, or a stop whose start is read another hold."""
        side: Side = self._side
        choice: int64 = self._random.below(side.free.size + side.read_starts.size)
        if choice < side.free.size:
            side.assign(side.free.data[choice], self._search.another_value(side.free.data[choice]))
            self.plan.rescore()
            return True
        return self._change_hold(side.read_starts.data[choice - side.free.size])

    @cython.cfunc
    def _change_hold(self, index: int32) -> cython.bint:
        stop: p_StopData = self._problem.stops + index
        order: int64 = self._random.below(64 - leading_zeros(max(1, stop.closes - stop.opens)))
        step: int64 = 1 + self._random.below(cython.cast(int64, 1) << order)
        time: int64 = self.plan.nodes[index].start + (step if self._random.below(3) else -step)
        if self._random.below(4) == 0:
            time = stop.preferred if stop.preferred < NEVER else -NEVER
        self.plan.hold(index, time)
        self.plan.loosen()
        return self.plan.update()

    @cython.cfunc
    def _repair_side(self, before: Mark) -> cython.void:
        """A few greedy changes that may suit the new routes better, while a side constraint is newly violated."""
        for _ in range(_REPAIR_TRIES):
            if self.plan.score.violation <= before.score.violation:
                return
            mark: Mark = self.plan.mark()
            if not self._change_side() or self.plan.rise_over(mark.score) >= 0:
                self.plan.roll_back(mark)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_any_left_out(self) -> cython.bint:
        for i in range(self._ruin.pending.size):
            if self.plan.nodes[self._ruin.pending.data[i]].route == NO_ROUTE:
                return True
        return False

    @cython.cfunc
    def _is_accepted(self, mark: Mark, threshold: float64) -> cython.bint:
        """While it evicts, the stops left out are compared by how often they have been."""
        nodes: p_Node = self.plan.nodes
        stops: p_StopData = self._problem.stops
        skipped: float64 = 0
        weighed: float64 = 0
        for i in range(self._ruin.pending.size):
            stop: int32 = self._ruin.pending.data[i]
            change: int32 = (nodes[stop].route == NO_ROUTE) - cython.cast(int32, self._is_left_out[stop])
            skipped += change * (stops[stop].skip_price if self.evicts else min(stops[stop].skip_price, self.penalty))
            weighed += change * stops[stop].skip_price * (1 + self._absences[stop])
        if self.evicts:
            for i in range(self._left_out.size):
                self._absences[self._left_out.data[i]] += 1
        rise: float64 = self.plan.rise_over(mark.score)
        if self.rises is not None and skipped == 0 and rise > 0:
            self.rises.append(rise)
        is_as_feasible: cython.bint = self.plan.score.violation <= mark.score.violation
        return rise + (min(skipped, weighed) if self.evicts and is_as_feasible else skipped) <= threshold

    @cython.cfunc
    def _take_stock(self) -> cython.void:
        problem: Problem = self._problem
        self._left_out.size, self._skipped = 0, 0
        used: int32 = 0
        stop: int32
        for stop in range(problem.stop_count):
            node: p_Node = self.plan.nodes + stop
            self._is_left_out[stop] = node.route == NO_ROUTE
            used += node.position == 1
            if node.route == NO_ROUTE:
                self._left_out.push(stop)
                self._skipped += problem.stops[stop].skip_price
        self._mean_route = (problem.stop_count - self._left_out.size) / max(1, used)

    @cython.cfunc
    def _keep_best(self) -> cython.void:
        self.best.copy_from(self.plan)
        self._best_skipped, self.is_best_new = self._skipped, True
        if self._search.model.variable_count() > self._side.given_count:
            memcpy(self._best_values, self._search.state.values, 8 * cython.cast(int64, self._search.invariants.size))

    def side_values(self, is_best: bool) -> Assignment:
        return self._search.invariants.assignment_of(self._best_values if is_best else self._search.state.values)

    def outcome(self, is_best: bool) -> tuple[list[tuple[int, int, int]], list[list[int]]]:
        """Each stop's route, position and start, and each route's breaks, with the times made final."""
        problem: Problem = self._problem
        plan: Plan = Plan(problem, None)
        plan.copy_from(self.best if is_best else self.plan)
        for route in range(problem.route_count):
            if plan.tours[route].size:
                plan.timing.tidy(route, plan.tours + route)
        for _ in range(problem.stop_count if problem.has_lags else 0):
            if not self._delay_left_out(plan.nodes):
                break
        stops = [(plan.nodes[i].route, plan.nodes[i].position, plan.nodes[i].start) for i in range(problem.stop_count)]
        breaks = []
        for route in range(problem.route_count):
            breaks.append([plan.tours[route].break_start[j] for j in range(problem.routes[route].break_count)])
        return stops, breaks

    @cython.cfunc
    @cython.exceptval(check=False)
    def _delay_left_out(self, nodes: p_Node) -> cython.bint:
        """A lag may bind a stop's start even while it is left out. Returns whether any moved."""
        has_moved: cython.bint = False
        for index in range(self._problem.stop_count):
            stop: p_StopData = self._problem.stops + index
            for i in range(stop.first_coupling, stop.first_coupling + stop.coupling_count):
                coupling: p_Coupling = self._problem.couplings + i
                floor: int64 = nodes[coupling.other].start + coupling.idle_reverse_lag
                if nodes[index].route == NO_ROUTE and nodes[index].start < floor:
                    nodes[index].start, has_moved = floor, True
        return has_moved
