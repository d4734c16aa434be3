"""Anneals the activity list away from the invariant graph, which would check each resource anew."""

from typing import Final

import cython

from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.scheduling.activity_list import ActivityList
from solver.engines.local_search.specialists.scheduling.costs import CostEvaluator
from solver.engines.local_search.specialists.scheduling.generator import LENGTH, ScheduleGenerator
from solver.engines.local_search.specialists.scheduling.shop import NO_TASK, Shop
from solver.native.c import float64, int32, int64, log, p_int64
from solver.native.memory import Arena, Int32Vector

_WORK_PER_CHANGE: Final = 4
_WORK_PER_TASK: Final = 32  # of a load
_WORK_PER_ASSIGNMENT: Final = 30  # for the resources, whose work the state does not count in full
_CRITICAL_SHARE: Final = 0.7  # of the changes
_LEAST_PENALTY: Final = 10.0  # temperatures, for a violation of one mean duration
_MOST_PENALTY: Final = 1e5
_PENALTY_GROWTH: Final = 2.0  # after each run that ends infeasible


@cython.final
@cython.cclass
class ScheduleSearch:
    """Most changes leave the makespan as it is. So the mean start counts too, which guides it across that plateau."""

    variables: Int32Vector  # the starts and the modes
    violation: float64
    rise: float64  # in the weighted cost, by `anneal`
    loading_rise: float64  # the same, of the decoded schedule over the state's
    _search: Search
    _state: State
    _invariants: InvariantGraph
    _shop: Shop
    _generator: ScheduleGenerator
    _list: ActivityList
    _evaluator: CostEvaluator
    _arena: Arena
    _costs: p_int64  # by level
    _mean_start: float64
    _start_weight: float64  # what a unit of the mean start costs
    _mean_duration: float64
    _penalty: float64
    _critical: Int32Vector  # a chain of tasks, each blocked by the next, that makes a cost or a violation

    def __init__(self, search: Search, shop: Shop) -> None:
        self._search, self._state, self._invariants, self._shop = search, search.state, search.invariants, shop
        self.variables = Int32Vector([each for each in [*shop.task_of, *shop.readers] if search.domains.size(each) > 1])
        self._generator = ScheduleGenerator(search.invariants, shop)
        self._evaluator = CostEvaluator(search.invariants, shop)
        self._list = ActivityList(shop, self._generator, search.domains, search.random)
        self._arena, self._critical, self._penalty = Arena(), Int32Vector(), _LEAST_PENALTY
        self._costs = self._arena.int64s(search.state.level_count)
        for task in range(shop.count):
            variable: int32 = shop.variables.data[task]
            hint = search.model.start.get(variable, search.invariants.low(variable))
            self._list.hints[task] = search.domains.nearest(variable, hint)

    @cython.ccall
    def load(self, holds: cython.bint) -> cython.void:
        """Decodes the state's order. If it `holds`, a task with an irregular cost keeps its start if it can."""
        generator: ScheduleGenerator = self._generator
        generator.load(self._state.values)
        for level in range(self._state.level_count):
            generator.values[self._invariants.costs.data[level]] = self._costs[level] = self._state.cost[level]
        self._list.load()
        generator.clear()
        for i in range(self._list.count):
            task: int32 = self._list.tasks[i]
            if holds and self._shop.is_irregular[task]:
                generator.hold(task, self._list.hints[task])
            generator.append(task)
        generator.finish()
        self._weigh_starts()
        violation: float64 = generator.excess + self._evaluator.update(generator.values)
        self.rise, self.loading_rise = 0, self._cost_rise(False)
        self._keep(violation, self._average_start())
        self._state.work += self._invariants.size // 4 + _WORK_PER_TASK * self._shop.count + generator.take_work()

    @cython.ccall
    def assign(self) -> cython.void:
        """Makes the schedule the state's open move."""
        for i in range(self.variables.size):
            self._state.assign(self.variables.data[i], self._generator.values[self.variables.data[i]])
        self._state.work += _WORK_PER_ASSIGNMENT * self._state.change_count

    @cython.cfunc
    def perturb(self) -> cython.bint:
        """Makes one change, at any cost. Returns whether it could without adding to the violation."""
        return self._change() and self._evaluate(self.violation == 0) <= self.violation

    @cython.ccall
    def anneal(self, steps: int64, most_changes: int64, temperature: float64) -> cython.void:
        """Once feasible, it rejects infeasible changes. It stops at the first feasible schedule, or a new best."""
        penalty: float64 = self._penalty * temperature / self._mean_duration
        for _ in range(steps):
            if not self._search.next_step():
                break
            if not self._change():
                self._state.work += _WORK_PER_CHANGE
                continue
            self._search.moves += 1
            violation: float64 = self._evaluate(self.violation == 0)
            rise: float64 = self._cost_rise(False)
            mean_start: float64 = self._average_start()
            guidance: float64 = self._start_weight * (mean_start - self._mean_start)
            threshold: float64 = -temperature * log(1 - self._search.random.uniform())
            if violation > self.violation == 0 or rise + guidance + penalty * (violation - self.violation) > threshold:
                self._list.undo()
                continue
            is_repaired: cython.bint = violation == 0 and self.violation > 0
            self.rise += rise
            self._keep(violation, mean_start)
            most_changes -= 1
            if most_changes == 0 or is_repaired or (violation == 0 and rise < 0 and self._beats_incumbent()):
                return
        is_growing: cython.bint = self.violation > 0 and self._penalty < _MOST_PENALTY
        self._penalty = self._penalty * _PENALTY_GROWTH if is_growing else _LEAST_PENALTY
        self._evaluate(False)

    @cython.cfunc
    def _change(self) -> cython.bint:
        if self._critical.size and self._search.random.uniform() < _CRITICAL_SHARE:
            i: int64 = self._search.random.below(self._critical.size)
            blocker: int32 = self._critical.data[i + 1] if i + 1 < self._critical.size else NO_TASK
            return self._list.change(self._critical.data[i], blocker)
        return self._list.change(self._list.tasks[self._search.random.below(self._list.count)], NO_TASK)

    @cython.cfunc
    def _evaluate(self, must_fit: cython.bint) -> float64:
        """Returns the violation."""
        self._generator.decode(self._list.tasks, self._list.count, must_fit)
        self._state.work += self._generator.take_work() + self._evaluator.link_count // 2
        return self._generator.excess + self._evaluator.update(self._generator.values)

    @cython.cfunc
    def _weigh_starts(self) -> cython.void:
        """The weight is the slope of the cost as all tasks are delayed, past the jump that `change_cost` makes."""
        generator: ScheduleGenerator = self._generator
        total: float64 = 0
        for i in range(self._list.count):
            task: int32 = self._list.tasks[i]
            if generator.first_booking[task] < generator.end_booking[task]:
                total += generator.bookings[generator.first_booking[task] + LENGTH]
        self._mean_duration = max(total / self._list.count, 1)
        first: float64 = 1 if self._shop.irregular else 0
        rise: float64 = self._delay_cost(first + self._mean_duration) - self._delay_cost(first)
        self._start_weight = max(rise, 0) / self._mean_duration

    @cython.cfunc
    def _delay_cost(self, delay: float64) -> float64:
        values: p_int64 = self._generator.values
        for i in range(self._list.count):
            variable: int32 = self._shop.variables.data[self._list.tasks[i]]
            values[variable] += cython.cast(int64, min(delay, self._invariants.high(variable) - values[variable]))
            values[variable] = min(values[variable], self._invariants.high(variable))
        self._evaluator.update(values)
        for i in range(self._list.count):
            values[self._shop.variables.data[self._list.tasks[i]]] = self._generator.starts[self._list.tasks[i]]
        return self._cost_rise(True)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _cost_rise(self, is_annealed_only: cython.bint) -> float64:
        rise: float64 = 0
        for level in range(self._state.level_count):
            if not is_annealed_only or self._state.level_weight[level] <= 1:
                cost: int64 = self._generator.values[self._invariants.costs.data[level]]
                rise += self._state.level_weight[level] * (cost - self._costs[level])
        return rise

    @cython.cfunc
    @cython.exceptval(check=False)
    def _average_start(self) -> float64:
        total: float64 = 0
        for task in range(self._shop.count):
            total += self._generator.starts[task]
        return total / self._list.count

    @cython.cfunc
    def _beats_incumbent(self) -> cython.bint:
        if self._search.incumbent.violated_count:
            return True
        for level in range(self._state.level_count):
            if self._costs[level] != self._search.incumbent.cost[level] and self._state.level_weight[level]:
                return self._costs[level] < self._search.incumbent.cost[level]
        return False

    @cython.cfunc
    def _keep(self, violation: float64, mean_start: float64) -> cython.void:
        generator: ScheduleGenerator = self._generator
        self._list.keep()
        for level in range(self._state.level_count):
            self._costs[level] = generator.values[self._invariants.costs.data[level]]
        self.violation, self._mean_start = violation, mean_start
        self._critical.size = 0
        task: int32 = generator.overdue if generator.excess else self._costly_task()
        while task != NO_TASK and self._critical.size < self._shop.count:
            self._critical.push(task)
            task = generator.blockers[task]

    @cython.cfunc
    def _costly_task(self) -> int32:
        """One with a part in a violated side constraint, or else in the cost that is annealed. NO_TASK on a miss."""
        values: p_int64 = self._generator.values
        root: int32 = self._evaluator.sample_violated(values, self._search.random) if self.violation else NO_INDEX
        for level in range(self._state.level_count):
            if root == NO_INDEX and self._state.level_weight[level] == 1:
                root = self._invariants.costs.data[level]
        return self._shop.task_of.get(self._evaluator.sample_variable(values, root, self._search.random), NO_TASK)
