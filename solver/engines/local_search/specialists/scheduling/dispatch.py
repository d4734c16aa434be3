"""A first schedule by priority rules: the best over some trials of the rule's weights."""

from typing import Final

import cython

from solver.engines.local_search.invariants.domains import Domains
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.scheduling.costs import CostEvaluator
from solver.engines.local_search.specialists.scheduling.generator import DETAIL, LENGTH, RESOURCE, ScheduleGenerator
from solver.engines.local_search.specialists.scheduling.shop import NO_TASK, Shop
from solver.native.c import INFINITY, float64, int32, int64, memcpy, memmove, p_float64, p_int32, p_int64
from solver.native.memory import Arena, Int32Vector

Rule = tuple[float, ...]  # the breadth, and the weights of the due time, the duration and the setup

_FIRST_RULES = [
    (4, 0.1, 1, 0.05),  # narrow, for a quick first plan
    (32, 0.01, 1, 0.05),
    (128, 0.003, 2, 0.05),
    (64, 0.1, 2, 0.05),
    (16, 0.3, 1, 0.05),
    (128, 0.003, 2, 2),
]
_MOST_WORK: Final = 220_000_000
_WORK_PER_OPTION: Final = 20
_WIDEST_STEP: Final = 3.0  # the factor between a weight and the next one tried
_MOST_MODES_WEIGHED: Final = 32
_UNMET: Final = 1e13  # added to the score of a mode in which a check cannot hold


@cython.final
@cython.cclass
class Dispatcher:
    """Of the `breadth` eligible tasks that are due soonest, it appends the one with the least score:

    earliest start + due weight * due time + duration weight * (duration - shortest duration) + setup weight * setup.
    It keeps the modes that are given, and takes a given start for a due time.
    """

    _search: Search
    _shop: Shop
    _generator: ScheduleGenerator
    _is_given: bytearray
    _arena: Arena
    _waits: p_int32  # by task: its predecessors that are not placed yet
    _dues: p_float64  # by task: its latest start that costs nothing more
    _eligible: Int32Vector  # the most urgent last
    _pressing: Int32Vector  # eligible, and fixed or with a deadline from a placed task
    _breadth: float64
    _due_weight: float64
    _duration_weight: float64
    _setup_weight: float64
    _trials: int32
    _best_rule: Rule
    _best_rank: list[float]
    _best_values: p_int64

    def __init__(self, search: Search, shop: Shop, is_given: bytearray) -> None:
        self._search, self._shop, self._is_given = search, shop, bytearray(is_given)
        self._generator = ScheduleGenerator(search.invariants, shop)
        self._arena, self._eligible, self._pressing = Arena(), Int32Vector(), Int32Vector()
        self._waits, self._dues = self._arena.int32s(shop.count), self._arena.float64s(shop.count)
        self._best_rule, self._best_rank = _FIRST_RULES[0], [INFINITY]
        self._best_values = self._arena.int64s(search.invariants.variable_count)

    def try_rules(self, count: int32) -> None:
        """Leaves the search at the best schedule of all trials so far.

        The first takes its due times from the precedences alone, and the others from the schedule that it gave.
        """
        search: Search = self._search
        state: State = search.state
        most_work: int64 = state.work + _MOST_WORK
        self._generator.load(state.values)
        for _ in range(count):
            if self._trials == 0:
                self._start_by_precedences()
            if self._trials <= 1:
                self._find_dues()
            rule = _FIRST_RULES[self._trials] if self._trials < len(_FIRST_RULES) else self._varied(self._best_rule)
            self._trials += 1
            self._breadth, self._due_weight, self._duration_weight, self._setup_weight = rule
            self._dispatch()
            search.go_to(self._generator.values)
            rank = [state.violation if state.violated_count else 0.0, *state.costs()]
            if rank < self._best_rank:
                self._best_rule, self._best_rank = rule, rank
                memcpy(self._best_values, state.values, 8 * search.invariants.variable_count)
            if state.work > most_work or not search.has_time():
                break
        for variable in [*self._shop.task_of, *self._shop.readers]:
            state.assign(variable, self._best_values[cython.cast(int32, variable)])
        search.accept()

    def _varied(self, rule: Rule) -> Rule:
        breadth, *weights = [weight * _WIDEST_STEP ** (2 * self._search.random.uniform() - 1) for weight in rule]
        return tuple([min(max(breadth, 1), self._shop.count), *weights])

    @cython.cfunc
    def _start_by_precedences(self) -> cython.void:
        """The forward pass of the critical path method."""
        generator: ScheduleGenerator = self._generator
        generator.clear()
        for task in range(self._shop.count):
            variable: int32 = self._shop.variables.data[task]
            start: int64 = min(generator.ready(task), self._search.invariants.high(variable))
            generator.starts[task] = generator.values[variable] = start
            generator.read_task(task)

    @cython.cfunc
    def _find_dues(self) -> cython.void:
        """The backward pass of the critical path method."""
        shop: Shop = self._shop
        generator: ScheduleGenerator = self._generator
        evaluator: CostEvaluator = CostEvaluator(self._search.invariants, shop)
        slacks: p_float64 = self._arena.float64s(self._search.invariants.size)
        evaluator.update(generator.values)
        evaluator.find_slacks(generator.values, slacks)
        for task in range(shop.count - 1, -1, -1):
            variable: int32 = shop.variables.data[task]
            due: float64 = min(generator.starts[task] + slacks[variable], self._search.invariants.high(variable))
            outgoing: Int32Vector = shop.outgoing[task]
            for i in range(outgoing.size):
                due = min(due, self._dues[shop.later.data[outgoing.data[i]]] - generator.lags[outgoing.data[i]])
            self._dues[task] = self._search.model.start.get(variable, due) if self._is_given[variable] else due

    @cython.cfunc
    def _dispatch(self) -> cython.void:
        shop: Shop = self._shop
        self._generator.clear()
        for task in range(shop.count):
            self._waits[task] = shop.first_arc[task + 1] - shop.first_arc[task]
            if self._waits[task] == 0:
                self._admit(task)
        while self._eligible.size or self._pressing.size:
            if self._pressing.size:
                self._pressing.size -= 1
                task = self._pressing.data[self._pressing.size]
            else:
                task = self._take_best(cython.cast(int64, self._breadth))
            if self._search.domains.size(shop.variables.data[task]) > 1 and shop.prepares[task] == NO_TASK:
                self._choose_modes(task)
                self._generator.append(task)
            outgoing: Int32Vector = shop.outgoing[task]
            for i in range(outgoing.size):
                later: int32 = shop.later.data[outgoing.data[i]]
                self._waits[later] -= 1
                if self._waits[later] == 0:
                    self._admit(later)
        self._generator.finish()
        self._search.state.work += self._generator.take_work()

    @cython.cfunc
    def _admit(self, task: int32) -> cython.void:
        is_fixed: cython.bint = self._search.domains.size(self._shop.variables.data[task]) == 1
        if is_fixed or self._shop.prepares[task] != NO_TASK or self._generator.has_deadline(task):
            self._pressing.push(task)
            return
        eligible: Int32Vector = self._eligible
        eligible.push(task)
        place: int64 = eligible.size - 1
        while place and self._dues[eligible.data[place - 1]] < self._dues[task]:
            eligible.data[place] = eligible.data[place - 1]
            place -= 1
        eligible.data[place] = task

    @cython.cfunc
    def _take_best(self, breadth: int64) -> int32:
        eligible: Int32Vector = self._eligible
        best: int64 = eligible.size - 1
        least: float64 = INFINITY
        for place in range(max(eligible.size - breadth, 0), eligible.size):
            task: int32 = eligible.data[place]
            score: float64 = self._choose_modes(task) + self._due_weight * self._dues[task]
            if score <= least:
                best, least = place, score
        self._search.monitor.budget.spend(min(eligible.size, breadth))
        task = eligible.data[best]
        eligible.size -= 1
        memmove(eligible.data + best, eligible.data + best + 1, 4 * (eligible.size - best))
        return task

    @cython.cfunc
    def _choose_modes(self, task: int32) -> float64:
        """Gives the task its best modes, and returns its score but for the due time."""
        domains: Domains = self._search.domains
        least: float64 = self._score(task)
        shortest: float64 = self._duration(task)
        modes: Int32Vector = self._shop.own_modes[task]
        for i in range(modes.size):
            variable: int32 = modes.data[i]
            if self._is_given[variable]:
                continue
            first: int64 = self._generator.values[variable]
            best: int64 = first
            for rank in range(min(domains.size(variable), _MOST_MODES_WEIGHED)):
                if domains.value_at(variable, rank) != first:
                    self._set_mode(variable, domains.value_at(variable, rank))
                    score: float64 = self._score(task)
                    shortest = min(shortest, self._duration(task))
                    if score < least:
                        best, least = domains.value_at(variable, rank), score
            self._set_mode(variable, best)
        if least == INFINITY:
            return self._generator.earliest(task)
        return least - self._duration_weight * shortest - _UNMET * (least > _UNMET / 2)

    @cython.cfunc
    def _set_mode(self, variable: int32, value: int64) -> cython.void:
        if self._generator.values[variable] != value:
            self._generator.set_mode(variable, value)

    @cython.cfunc
    def _score(self, task: int32) -> float64:
        """Infinite in a mode that leaves the task out, which would else always look best."""
        generator: ScheduleGenerator = self._generator
        self._search.state.work += _WORK_PER_OPTION
        if self._duration(task) == INFINITY:
            return INFINITY
        booking: p_int64 = generator.bookings + generator.first_booking[task]
        setup: int64 = generator.machines.next_setup(booking[RESOURCE], booking[DETAIL])
        start: int64 = generator.earliest(task)  # first, since the duration may depend on it
        score: float64 = start + self._duration_weight * booking[LENGTH] + self._setup_weight * setup
        return score + _UNMET * (generator.unmet > 0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _duration(self, task: int32) -> float64:
        generator: ScheduleGenerator = self._generator
        booking: p_int64 = generator.bookings + generator.first_booking[task]
        is_absent: cython.bint = generator.first_booking[task] == generator.end_booking[task] or booking[LENGTH] <= 0
        return INFINITY if is_absent else booking[LENGTH]
