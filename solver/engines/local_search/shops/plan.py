"""Anneals the order and the modes of the tasks away from the network, which would check each resource anew."""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.network.kinds import NO_CELL
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.search import Search
from solver.engines.local_search.shops.bill import Bill
from solver.engines.local_search.shops.floor import DURATION, NO_TASK, Floor
from solver.engines.local_search.shops.order import Order
from solver.engines.local_search.shops.shop import Shop
from solver.native.c import float64, int32, int64, log, p_int64
from solver.native.memory import Arena, Int32Vector

_WORK_PER_TASK: Final = 4
_CRITICAL_SHARE: Final = 0.7  # of the changes
_STRICTNESS: Final = 10.0  # temperatures for a violation of one typical duration


@cython.final
@cython.cclass
class Plan:
    """Most changes leave the latest end as it is. So the mean start counts too, and draws the tasks together."""

    floor: Floor
    order: Order
    violation: float64
    rise: float64  # in the priced cost, since `load`
    _search: Search
    _state: State
    _network: Network
    _shop: Shop
    _bill: Bill
    _arena: Arena
    _costs: p_int64  # by level
    _mean_start: float64
    _pull: float64  # what a unit of the mean start costs
    _typical_duration: float64
    _critical: Int32Vector  # a chain of tasks that hold each other up, and so make a cost or a violation

    def __init__(self, search: Search, shop: Shop) -> None:
        self._search, self._state, self._network, self._shop = search, search.state, search.network, shop
        self.floor, self._bill = Floor(search.network, shop), Bill(search.network, shop)
        self.order = Order(shop, self.floor, search.domains, search.random)
        self._arena, self._critical = Arena(), Int32Vector()
        self._costs = self._arena.int64s(search.state.level_count)

    @cython.cfunc
    def load(self) -> cython.void:
        self.floor.load(self._state.values)
        for level in range(self._state.level_count):
            self.floor.values[self._network.costs.data[level]] = self._state.cost[level]
        self.order.load()
        self._evaluate(False)
        self._gauge()
        self._keep(self._evaluate(False), self._average_start())
        self.rise = 0
        self._state.work += self._network.size // 4 + 8 * _WORK_PER_TASK * self._shop.count

    @cython.cfunc
    def stumble(self) -> cython.bint:
        """Makes one change, at any cost."""
        return self.order.change(self._pick()) and self._evaluate(self.violation == 0) <= self.violation

    @cython.cfunc
    def anneal(self, drafts: int64, most_changes: int64, temperature: float64) -> cython.void:
        """Once nothing is broken, nothing may be. It stops at a schedule that would be the best yet."""
        price: float64 = _STRICTNESS * temperature / self._typical_duration
        for _ in range(drafts):
            if not self._search.goes_on():
                break
            if not self.order.change(self._pick()):
                self._state.work += _WORK_PER_TASK
                continue
            self._search.moves += 1
            violation: float64 = self._evaluate(self.violation == 0)
            rise: float64 = self._cost_rise(False)
            mean_start: float64 = self._average_start()
            felt: float64 = rise + price * (violation - self.violation) + self._pull * (mean_start - self._mean_start)
            if (violation > 0 and self.violation == 0) or felt > -temperature * log(1 - self._search.random.uniform()):
                self.order.undo()
                continue
            is_gain: cython.bint = violation == 0 and (rise < 0 or self.violation > 0)
            self.rise += rise
            self._keep(violation, mean_start)
            most_changes -= 1
            if most_changes == 0 or (is_gain and self._beats_incumbent()):
                return
        self._evaluate(False)

    @cython.cfunc
    def _evaluate(self, must_fit: cython.bint) -> float64:
        """Returns the violation."""
        self.floor.lay_out(self.order.tasks, self.order.count, must_fit)
        self._state.work += _WORK_PER_TASK * self.floor.placings + self._bill.link_count // 2
        return self.floor.excess + self._bill.update(self.floor.values)

    @cython.cfunc
    def _gauge(self) -> cython.void:
        """Finds the typical duration, and from what it would cost to delay every task by that, the pull."""
        floor: Floor = self.floor
        total: float64 = 0
        for i in range(self.order.count):
            task: int32 = self.order.tasks[i]
            total += (
                floor.claims[floor.first_claim[task] + DURATION]
                if floor.first_claim[task] < floor.end_claim[task]
                else 0
            )
        self._typical_duration = max(total / self.order.count, 1)
        self._note_costs()
        for i in range(self.order.count):
            variable: int32 = self._shop.variables.data[self.order.tasks[i]]
            delayed: int64 = floor.values[variable] + cython.cast(int64, self._typical_duration)
            floor.values[variable] = min(delayed, self._network.high(variable))
        self._bill.update(floor.values)
        self._pull = max(self._cost_rise(True), 0) / self._typical_duration

    @cython.cfunc
    @cython.exceptval(check=False)
    def _cost_rise(self, is_annealed_only: cython.bint) -> float64:
        rise: float64 = 0
        for level in range(self._state.level_count):
            if not is_annealed_only or self._state.level_weight[level] <= 1:
                cost: int64 = self.floor.values[self._network.costs.data[level]]
                rise += self._state.level_weight[level] * (cost - self._costs[level])
        return rise

    @cython.cfunc
    @cython.exceptval(check=False)
    def _average_start(self) -> float64:
        total: float64 = 0
        for task in range(self._shop.count):
            total += self.floor.starts[task]
        return total / self.order.count

    @cython.cfunc
    @cython.exceptval(check=False)
    def _note_costs(self) -> cython.void:
        for level in range(self._state.level_count):
            self._costs[level] = self.floor.values[self._network.costs.data[level]]

    @cython.cfunc
    def _beats_incumbent(self) -> cython.bint:
        if self._search.incumbent.broken_count:
            return True
        for level in range(self._state.level_count):
            if self._costs[level] != self._search.incumbent.cost[level] and self._state.level_weight[level]:
                return self._costs[level] < self._search.incumbent.cost[level]
        return False

    @cython.cfunc
    def _keep(self, violation: float64, mean_start: float64) -> cython.void:
        self.order.keep()
        self._note_costs()
        self.violation, self._mean_start = violation, mean_start
        self._critical.size = 0
        task: int32 = self.floor.overdue if self.floor.excess else self._shop.numbers.get(self._culprit(), NO_TASK)
        while task != NO_TASK and self._critical.size < self._shop.count:
            self._critical.push(task)
            task = self.floor.holders[task]

    @cython.cfunc
    def _culprit(self) -> int32:
        cell: int32 = self._bill.any_broken(self.floor.values, self._search.random) if self.violation else NO_CELL
        for level in range(self._state.level_count):
            if cell == NO_CELL and self._state.level_weight[level] == 1:
                cell = self._network.costs.data[level]
        return self._bill.culprit(self.floor.values, cell, self._search.random)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _pick(self) -> int32:
        if self._critical.size and self._search.random.uniform() < _CRITICAL_SHARE:
            return self._critical.data[self._search.random.below(self._critical.size)]
        return self.order.tasks[self._search.random.below(self.order.count)]
