"""Left-justifies a solution: each task starts as soon as it can without breaking a constraint or raising a cost.

Every trial decodes the solution's own activity list with one change, and the invariant graph judges the result.
"""

from contextlib import suppress

import cython

from solver.analysis.scheduling import Scheduling
from solver.engines.local_search.invariants.building.build import build_invariants
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.specialists.scheduling.activity_list import ActivityList
from solver.engines.local_search.specialists.scheduling.generator import BOOKING, LENGTH, RESOURCE, ScheduleGenerator
from solver.engines.local_search.specialists.scheduling.shop import NO_TASK, Shop
from solver.model.assignment import Assignment
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.native.c import float64, int32, int64, p_int64
from solver.native.memory import Int32Vector
from solver.native.random import Random


def left_justified(model: Model, solution: Assignment, starts: list[int], budget: Budget) -> Assignment:
    """The sum of the `starts` falls, and only setups change with them. Raises OutOfTimeError if it cannot begin."""
    invariants, groups = build_invariants(model, budget)
    found = invariants.analysis.scheduling or Scheduling([], [], [], [], 0)
    scheduling = Scheduling(found.maintained, found.resources, found.starts, sorted({*found.variables, *starts}), 0)
    state: State = State(invariants)
    for variable in range(model.variable_count()):
        if invariants.is_searched(variable):
            state.values[variable] = solution.values[variable]
    for number, group in enumerate(groups):
        chosen = [code for member, code in zip(group.members, group.codes, strict=True) if solution.get(member)]
        if chosen:
            state.values[model.variable_count() + cython.cast(int32, number)] = chosen[0]
    state.recompute(budget)
    with suppress(OutOfTimeError):
        _Justifier(state, Shop(invariants, scheduling, budget), starts, budget).run()
    return state.assignment()


@cython.final
@cython.cclass
class _Justifier:
    _state: State
    _shop: Shop
    _generator: ScheduleGenerator
    _list: ActivityList
    _budget: Budget
    _variables: Int32Vector
    _is_wanted: bytearray  # by task: it should start early
    _is_held: bytearray  # it keeps its start unless a trial is about it

    def __init__(self, state: State, shop: Shop, starts: list[int], budget: Budget) -> None:
        invariants: InvariantGraph = state.invariants
        self._state, self._shop, self._budget = state, shop, budget
        self._generator = ScheduleGenerator(invariants, shop)
        self._list = ActivityList(shop, self._generator, invariants.domains, Random(0))
        self._variables = Int32Vector([each for each in [*shop.task_of, *shop.readers] if invariants.is_searched(each)])
        wanted = set(starts)
        self._is_wanted = bytearray([variable in wanted for variable in shop.variables.to_list()])
        self._is_held = bytearray(shop.count)

    def run(self) -> None:
        """A task whose delay can lower a cost is tried alone. If the others cannot move together, so are they."""
        self._load()
        if not self._try():
            for task in range(self._shop.count):
                self._is_held[task] = self._shop.is_irregular[task]
            self._load()
            if not self._try():
                self._is_held = bytearray([1] * self._shop.count)
        total: float64 = -1
        while total != self._total():
            total = self._total()
            self._load()
            for task in [self._list.tasks[place] for place in range(self._list.count)]:
                if self._is_wanted[task] and self._is_held[task]:
                    self._advance(task)
            self._fill_gaps()

    @cython.cfunc
    def _advance(self, task: int32) -> cython.void:
        """To the first time that it can have, or else by bisection to where a cost would begin to rise."""
        variable: int32 = self._shop.variables.data[task]
        refused: int64 = self._state.invariants.low(variable)
        if self._state.values[variable] == refused or self._try_from(task, refused):
            return
        hint: int64 = self._state.invariants.analysis.model.start.get(variable, refused)
        if refused < hint < self._state.values[variable]:
            self._try_from(task, hint)
        allowed: int64 = self._state.values[variable]  # a release that does no harm
        time: int64 = allowed - 1  # first, since a task that costs more one unit sooner mostly does so anywhere
        while time > refused:
            if self._try_from(task, time):
                allowed = time
            else:
                refused = time
            time = (refused + allowed) // 2

    @cython.cfunc
    def _try_from(self, task: int32, release: int64) -> cython.bint:
        self._load()
        self._generator.releases[task] = release
        return self._try()

    @cython.cfunc
    def _fill_gaps(self) -> cython.void:
        """Decoding appends a task to its machine, so only an earlier place in the list takes it to an earlier gap."""
        self._load()
        place: int32 = 0
        while place < self._list.count:
            task: int32 = self._list.tasks[place]
            for other in self._behind_gaps(task, place):
                self._list.move(place, other)
                self._generator.releases[task] = self._state.invariants.low(self._shop.variables.data[task])
                total: float64 = self._total()
                self._try(True)
                self._load()
                if self._total() < total:
                    break
            place += 1

    @cython.cfunc
    def _behind_gaps(self, task: int32, place: int32) -> list[int]:
        """The places of the tasks before which it might fit, on its first machine."""
        generator: ScheduleGenerator = self._generator
        first: p_int64 = generator.bookings + generator.first_booking[task]
        if not self._is_wanted[task] or generator.first_booking[task] == generator.end_booking[task]:
            return []
        resource: int64 = first[RESOURCE]
        if resource >= generator.machine_count:
            return []
        found, free = [], generator.ready(task)
        for earlier in range(place):
            other: int32 = self._list.tasks[earlier]
            for word in range(generator.first_booking[other], generator.end_booking[other], BOOKING):
                if generator.bookings[word + RESOURCE] == resource and generator.bookings[word + LENGTH] > 0:
                    if free < generator.starts[other] and generator.end_from(task, free) <= generator.starts[other]:
                        found.append(earlier)
                    free = max(free, generator.starts[other] + generator.bookings[word + LENGTH])
        generator.end_from(task, generator.starts[task])
        self._budget.spend(place)
        return found

    @cython.cfunc
    def _load(self) -> cython.void:
        generator: ScheduleGenerator = self._generator
        generator.load(self._state.values)
        self._list.load()
        for task in range(self._shop.count):
            is_setup: cython.bint = self._shop.prepares[task] != NO_TASK
            if self._is_held[task] or not (self._is_wanted[task] or is_setup):
                generator.releases[task] = generator.starts[task]

    @cython.cfunc
    def _try(self, must_gain: cython.bint = False) -> cython.bint:
        """Keeps the decoded schedule if it is no worse, and no later in all. Returns whether it did."""
        state: State = self._state
        self._budget.spend(256 * self._shop.count)
        self._generator.decode(self._list.tasks, self._list.count, True)
        if self._generator.excess:
            return False
        total: float64 = self._total()
        for i in range(self._variables.size):
            state.assign(self._variables.data[i], self._generator.values[self._variables.data[i]])
        state.violation_delta()
        state.cost_delta()
        rises = [state.cost_rise(level) for level in range(state.level_count)]
        if state.violated_count or rises > [0] * len(rises) or self._total() > total - must_gain:
            state.undo()
            return False
        state.commit()
        return True

    @cython.cfunc
    def _total(self) -> float64:
        total: float64 = 0
        for task in range(self._shop.count):
            total += self._state.values[self._shop.variables.data[task]] * self._is_wanted[task]
        return total
