"""The serial schedule generation scheme. It is in one module so that the C compiler can inline it."""

from typing import Final

import cython

from solver.engines.local_search.invariants.evaluation import evaluate, scratch_size
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import UNBOUNDED, Kind
from solver.engines.local_search.invariants.records import Choices, Operands, carried, operand, p_Choices, p_Link
from solver.engines.local_search.specialists.scheduling.checks import Check, CheckEvaluator
from solver.engines.local_search.specialists.scheduling.forms import Form
from solver.engines.local_search.specialists.scheduling.profile import Profile
from solver.engines.local_search.specialists.scheduling.shop import NO_TASK, Shop, Use
from solver.model.calendars import wait_for
from solver.model.globals.tasks import DEMAND, DURATION, SETUP, SETUP_START
from solver.model.operators import LARGEST
from solver.native.c import float64, int32, int64, memcpy, p_int32, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector

# The words of a booking: a use of a resource that is present in the task's mode.
RESOURCE: Final = 0
OFFSET: Final = 1  # of its beginning from the task's start
LENGTH: Final = 2
DETAIL: Final = 3  # the kind on a machine with setups, and otherwise the demand
FOLLOWS: Final = 4  # the task that was placed on the resource before
POSITION: Final = 5  # among the resource's inputs
BOOKING: Final = 6

_FIXED: Final = 4  # words of a fixed task on a machine: its start, end, kind and position

_WORK_PER_PLACING: Final = 4
_MOST_RETREATS: Final = 12  # for one task. An order in which its checks cannot hold would go on for ever
_MOST_DELAYS: Final = 64  # by checks, in one search for a start


@cython.final
@cython.cclass
class Machines:
    """A task is appended to its machine, since filling a gap could add setups. Only fixed tasks lie ahead."""

    _count: int32
    _tables: p_int64
    _table: p_int64  # by machine, as are the next ones
    _kind_count: p_int64  # 0 without setup times
    _label_count: p_int64  # the kinds of a CHANGEOVERS, whose table names the setups, and otherwise 0
    _end: p_int64
    _kind: p_int64
    _first_fixed: p_int32
    _next_fixed: p_int32
    _end_fixed: p_int32
    _fixed: p_int64  # by start
    _trail: p_int64  # the (end, kind) that each task replaced
    _trail_size: int32
    _last: p_int64  # room for one such pair
    _arena: Arena

    def __init__(self, invariants: InvariantGraph, resources: Int32Vector) -> None:
        count: int32 = cython.cast(int32, resources.size)
        arena: Arena = Arena()
        self._count, self._tables, self._arena = count, invariants.tables.data, arena
        self._table, self._kind_count = arena.int64s(count), arena.int64s(count)
        self._end, self._kind = arena.int64s(count), arena.int64s(count)
        self._first_fixed, self._next_fixed = arena.int32s(count + 1), arena.int32s(count)
        self._end_fixed, self._label_count = arena.int32s(count), arena.int64s(count)
        for machine in range(count):
            index: int32 = resources.data[machine]
            self._first_fixed[machine + 1] = self._first_fixed[machine] + 2 * invariants.at[index].input_count
            if invariants.at[index].kind in (Kind.SETUP_GAPS, Kind.CHANGEOVERS):
                counts: p_int64 = (
                    self._kind_count if invariants.at[index].kind == Kind.SETUP_GAPS else self._label_count
                )
                self._table[machine] = invariants.parameters_of(index)[1]
                counts[machine] = invariants.parameters_of(index)[2]
        self._fixed, self._trail = arena.int64s(self._first_fixed[count]), arena.int64s(self._first_fixed[count])
        self._last = arena.int64s(2)

    @cython.cfunc
    @cython.exceptval(check=False)
    def unfix(self) -> cython.void:
        memcpy(self._end_fixed, self._first_fixed, 4 * self._count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def fix(self, machine: int64, start: int64, end: int64, kind: int64, position: int64) -> cython.void:
        word: int32 = self._end_fixed[machine]
        while word > self._first_fixed[machine] and self._fixed[word - _FIXED] > start:
            memcpy(self._fixed + word, self._fixed + (word - _FIXED), 8 * _FIXED)
            word -= _FIXED
        self._fixed[word], self._fixed[word + 1] = start, end
        self._fixed[word + 2], self._fixed[word + 3] = kind, position
        self._end_fixed[machine] += _FIXED

    @cython.cfunc
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        """Of all but the fixed tasks."""
        self._trail_size = 0
        for machine in range(self._count):
            self._end[machine], self._kind[machine] = -LARGEST, 0
            self._next_fixed[machine] = self._first_fixed[machine]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def earliest(self, machine: int64, start: int64, duration: int64, kind: int64, is_timed: cython.bint) -> int64:
        """If the duration depends on the start, it goes no further than the first delay."""
        begin: int64 = max(start, self._end[machine] + self.setup(machine, self._kind[machine], kind))
        for word in range(self._next_fixed[machine], self._end_fixed[machine], _FIXED):
            fixed: p_int64 = self._fixed + word
            if (is_timed and begin > start) or begin + duration + self.setup(machine, kind, fixed[2]) <= fixed[0]:
                break
            begin = max(start, self._end[machine], fixed[1] + self.setup(machine, fixed[2], kind))
        return begin

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def add(self, machine: int64, start: int64, end: int64, kind: int64) -> cython.void:
        self._trail[self._trail_size], self._trail[self._trail_size + 1] = self._end[machine], self._kind[machine]
        self._trail_size += 2
        self._end[machine], self._kind[machine] = end, kind
        while self._next_fixed[machine] < self._end_fixed[machine] and self._fixed[self._next_fixed[machine]] < start:
            self._next_fixed[machine] += _FIXED

    @cython.cfunc
    @cython.exceptval(check=False)
    def take_back(self, machine: int64) -> cython.void:
        """The task that was added last of all."""
        self._trail_size -= 2
        self._end[machine], self._kind[machine] = self._trail[self._trail_size], self._trail[self._trail_size + 1]
        word: int32 = self._next_fixed[machine]
        while word > self._first_fixed[machine] and self._fixed[word - _FIXED + 1] > self._end[machine]:
            word -= _FIXED
        self._next_fixed[machine] = word

    @cython.cfunc
    @cython.exceptval(check=False)
    def next_setup(self, machine: int64, kind: int64) -> int64:
        return 0 if self._end[machine] == -LARGEST else self.setup(machine, self._kind[machine], kind)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def setup(self, machine: int64, kind: int64, next_kind: int64) -> int64:
        count: int64 = self._kind_count[machine]
        return self._tables[self._table[machine] + kind * count + next_kind] if count else 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def before(self, machine: int64, start: int64) -> p_int64:
        """The end and the kind of the one before a task that is appended at that time."""
        self._last[0], self._last[1] = self._end[machine], self._kind[machine]
        found: p_int64 = self._last
        for word in range(self._next_fixed[machine], self._end_fixed[machine], _FIXED):
            if self._fixed[word] >= start:
                break
            found = self._fixed + (word + 1)
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def label(self, machine: int64, end: int64, last_kind: int64, kind: int64) -> int64:
        """The setup that a CHANGEOVERS calls for."""
        if end == -LARGEST:
            return 0
        return self._tables[self._table[machine] + last_kind * self._label_count[machine] + kind]


@cython.final
@cython.cclass
class ScheduleGenerator:
    """`values` is a copy of a state's, in which the starts and the modes change."""

    values: p_int64
    starts: p_int64  # by task, as are the next ones
    releases: p_int64  # it starts no sooner
    blockers: p_int32  # the task that it had to wait for
    first_booking: p_int32
    end_booking: p_int32
    bookings: p_int64
    lags: p_int64  # by precedence
    machine_count: int32  # the resources before this one take a task at a time
    machines: Machines
    excess: float64  # by how much the starts passed their upper bounds, plus the violations of checks
    overdue: int32  # a task that added to it
    unmet: float64  # after `earliest`: the violation of the checks that no later start satisfies

    _shop: Shop
    _invariants: InvariantGraph
    _checks: CheckEvaluator
    _arena: Arena
    _scratch: p_int64
    _list: p_int32  # the tasks as they were appended
    _length: int32
    _placed: int32  # so many of them have their starts
    _placings: int64
    _places: p_int32  # in the list, by task; NO_TASK before that
    _least_starts: p_int64  # by task: its release, or what another task's check has raised that to
    _raisers: p_int32  # that other task
    _choices: p_Choices  # of each task's start
    _last: p_int32  # the task on each resource
    _profiles: list[Profile]
    _fixed: Int32Vector
    _is_fixed_stale: cython.bint
    _is_anytime: p_uint8  # by task: it has no calendar, no hole in its domain, and is not timed
    _first_wait: p_int32
    _waits: p_int64  # for each calendar of a task: the table, the calendar in it, the offset and the duration

    def __init__(self, invariants: InvariantGraph, shop: Shop) -> None:
        arena: Arena = Arena()
        self._shop, self._invariants, self._arena = shop, invariants, arena
        self.values, self._scratch = arena.int64s(invariants.size), arena.int64s(scratch_size(invariants))
        self.starts, self.releases = arena.int64s(shop.count), arena.int64s(shop.count)
        self.blockers, self.lags = arena.int32s(shop.count), arena.int64s(shop.later.size)
        self.first_booking, self.end_booking = arena.int32s(shop.count + 1), arena.int32s(shop.count)
        self._fixed, self._profiles, self._checks = Int32Vector(), [], CheckEvaluator()
        self._checks.attach(invariants, self.values, self._scratch)
        self._list, self._places = arena.int32s(shop.count), arena.int32s(shop.count)
        self._least_starts, self._raisers = arena.int64s(shop.count), arena.int32s(shop.count)
        self._choices = cython.cast(p_Choices, arena.allocate(shop.count, cython.sizeof(Choices)))
        self._first_wait, self._is_anytime = arena.int32s(shop.count + 1), arena.uint8s(shop.count)
        for task in range(shop.count):
            self._first_wait[task + 1] = self._first_wait[task] + 4 * cython.cast(int32, shop.waits[task].size)
            self._choices[task] = invariants.domains.of(shop.variables.data[task])[0]
            self.first_booking[task + 1] = self.first_booking[task] + BOOKING * len(shop.uses[task])
            has_holes: cython.bint = self._choices[task].first_code >= 0
            self._is_anytime[task] = not (has_holes or shop.waits[task].size or shop.is_timed[task])
            if self._choices[task].size == 1:
                self._fixed.push(task)
        self.bookings, self._last = arena.int64s(self.first_booking[shop.count]), arena.int32s(shop.resources.size)
        for resource in range(shop.resources.size):
            inputs: Operands = invariants.operands(self.values, shop.resources.data[resource])
            if inputs.kind in (Kind.OVERLOAD, Kind.COUNTER):
                self._profiles.append(Profile(inputs.count))
            else:
                self.machine_count += 1
        self.machines, self._waits = Machines(invariants, shop.resources), arena.int64s(self._first_wait[shop.count])

    @cython.cfunc
    def load(self, values: p_int64) -> cython.void:
        memcpy(self.values, values, 8 * self._invariants.size)
        for task in range(self._shop.count):
            self.starts[task], self.blockers[task] = values[self._shop.variables.data[task]], NO_TASK
            self.releases[task] = self._choices[task].low
            self.read_task(task)

    @cython.cfunc
    def set_mode(self, variable: int32, value: int64) -> cython.void:
        self.values[variable] = value
        readers: Int32Vector = self._shop.readers[variable]
        for i in range(readers.size):
            self.read_task(readers.data[i])

    @cython.cfunc
    def read_task(self, task: int32) -> cython.void:
        """Its bookings, its calendars and the lags that follow it, in its present modes."""
        shop: Shop = self._shop
        formulas: Int32Vector = shop.formulas[task]
        for i in range(formulas.size):
            evaluate(self._invariants, self.values, self._scratch, formulas.data[i])
        self.end_booking[task] = self.first_booking[task]
        uses: list[Use] = shop.uses[task]
        use: Use
        for use in uses:
            inputs: Operands = self._invariants.operands(self.values, shop.resources.data[use.resource])
            booking: p_int64 = self.bookings + self.end_booking[task]
            if inputs.kind == Kind.COUNTER:
                booking[LENGTH] = booking[DETAIL] = 1
            elif operand(inputs, use.position + use.width - 1):
                booking[LENGTH] = operand(inputs, use.position + DURATION)
                booking[DETAIL] = operand(inputs, use.position + DEMAND)
            else:
                continue
            may_last: cython.bint = booking[LENGTH] > 0 or shop.is_timed[task] != 0
            if may_last and (booking[DETAIL] != 0 or inputs.kind != Kind.OVERLOAD):
                booking[RESOURCE], booking[OFFSET] = use.resource, use.offset.value(self.values)
                booking[POSITION] = use.position
                self.end_booking[task] += BOOKING
        waits: Int32Vector = shop.waits[task]
        for i in range(waits.size):
            inputs = self._invariants.operands(self.values, waits.data[i])
            wait: p_int64 = self._waits + self._first_wait[task] + 4 * i
            wait[0], wait[1] = inputs.parameters[0], operand(inputs, 2)
            wait[2], wait[3] = inputs.links[inputs.inputs[0]].shift, operand(inputs, 1)
        self._read_lags(task)
        self._placings += len(uses) // 2 if shop.is_timed[task] else 0
        self._is_fixed_stale |= self._choices[task].size == 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _read_lags(self, task: int32) -> cython.void:
        outgoing: Int32Vector = self._shop.outgoing[task]
        for i in range(outgoing.size):
            lag: Form = self._shop.lags[outgoing.data[i]]
            self.lags[outgoing.data[i]] = lag.value(self.values)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _retime(self, task: int32, start: int64) -> cython.void:
        """Gives a timed task the durations that it has at this start."""
        invariants: InvariantGraph = self._invariants
        self.values[self._shop.variables.data[task]] = min(start, self._choices[task].high)
        formulas: Int32Vector = self._shop.timed_formulas[task]
        for i in range(formulas.size):
            evaluate(invariants, self.values, self._scratch, formulas.data[i])
        for word in range(self.first_booking[task], self.end_booking[task], BOOKING):
            booking: p_int64 = self.bookings + word
            index: int32 = self._shop.resources.data[booking[RESOURCE]]
            if invariants.at[index].kind != Kind.COUNTER:
                link: p_Link = (
                    invariants.links
                    + invariants.inputs[invariants.at[index].first_input + booking[POSITION] + DURATION]
                )
                booking[LENGTH] = carried(link, self.values[link.source], invariants.tables.data)
        self._placings += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def take_work(self) -> int64:
        """Since it was last asked."""
        work: int64 = _WORK_PER_PLACING * self._placings + self._checks.work
        self._placings = self._checks.work = 0
        return work

    @cython.cfunc
    def clear(self) -> cython.void:
        """Leaves only the tasks whose starts are fixed."""
        for resource in range(self._shop.resources.size):
            self._last[resource] = NO_TASK
            if resource >= self.machine_count:
                inputs: Operands = self._invariants.operands(self.values, self._shop.resources.data[resource])
                profile: Profile = self._profiles[resource - self.machine_count]
                profile.clear(1 if inputs.kind == Kind.COUNTER else operand(inputs, inputs.count - 1))
                if self._is_fixed_stale:
                    profile.fixed.clear(0)
        if self._is_fixed_stale:
            self.machines.unfix()
            for i in range(self._fixed.size):
                self._book_fixed(self._fixed.data[i])
        self.machines.clear()
        self._is_fixed_stale, self.excess, self._length, self._placed = False, 0, 0, 0
        for task in range(self._shop.count):
            self._least_starts[task] = self.releases[task]
            self._places[task] = self._raisers[task] = NO_TASK

    @cython.cfunc
    def _book_fixed(self, task: int32) -> cython.void:
        for word in range(self.first_booking[task], self.end_booking[task], BOOKING):
            booking: p_int64 = self.bookings + word
            begin: int64 = self.starts[task] + booking[OFFSET]
            if booking[LENGTH] <= 0:
                continue
            if booking[RESOURCE] >= self.machine_count:
                self._profile(booking).fixed.add(begin, begin + booking[LENGTH], booking[DETAIL])
            else:
                self.machines.fix(booking[RESOURCE], begin, begin + booking[LENGTH], booking[DETAIL], booking[POSITION])

    @cython.cfunc
    def decode(self, order: p_int32, count: int32, must_fit: cython.bint) -> cython.void:
        """If they `must_fit`, it gives up at the first excess."""
        self.clear()
        for i in range(count):
            self.append(order[i])
            if must_fit and self.excess:
                return
        self.finish()

    @cython.cfunc
    def finish(self) -> cython.void:
        """Once all are appended: gives the fixed tasks their setups, which depend on what has come before them."""
        machines: Machines = self.machines
        for machine in range(self.machine_count):
            if not machines._label_count[machine]:
                continue
            task: int32 = self._last[machine]
            for word in range(machines._end_fixed[machine] - _FIXED, machines._first_fixed[machine] - 1, -_FIXED):
                fixed: p_int64 = machines._fixed + word
                while task != NO_TASK and self.starts[task] >= fixed[0]:
                    task = cython.cast(int32, self._booking_on(task, machine)[FOLLOWS])
                end: int64 = fixed[1 - _FIXED] if word > machines._first_fixed[machine] else -LARGEST
                kind: int64 = fixed[2 - _FIXED] if end != -LARGEST else 0
                if task != NO_TASK and self.starts[task] + self._booking_on(task, machine)[LENGTH] > end:
                    end = self.starts[task] + self._booking_on(task, machine)[LENGTH]
                    kind = self._booking_on(task, machine)[DETAIL]
                self._set_up_fixed(machine, fixed, machines.label(machine, end, kind, fixed[2]), end)

    @cython.cfunc
    def _set_up_fixed(self, machine: int32, fixed: p_int64, label: int64, ready: int64) -> cython.void:
        index: int32 = self._shop.resources.data[machine]
        link: p_Link = self._invariants.input(index, cython.cast(int32, fixed[3]) + SETUP)
        time: int32 = self._shop.variable_at(index, cython.cast(int32, fixed[3]) + SETUP_START)
        setup: int32 = self._shop.task_of.get(time, 0)
        if self._shop.prepares[setup] != NO_TASK and self._choose_setup(link, label):
            self._book(setup, self._past_resources(setup, max(ready, self.ready(setup))) if label else fixed[0])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _booking_on(self, task: int32, resource: int32) -> p_int64:
        word: int32 = self.first_booking[task]
        while self.bookings[word + RESOURCE] != resource:
            word += BOOKING
        return self.bookings + word

    @cython.cfunc
    def hold(self, task: int32, hint: int64) -> cython.void:
        """Before it is appended: releases a task so that it keeps its start, and goes back to its hint if it can."""
        if self._shop.prepares[task] != NO_TASK:
            self.releases[task] = hint
            return
        if self._least_starts[task] < hint <= self.starts[task]:
            self._least_starts[task] = self.releases[task] = hint
        if self.earliest(task) < self.starts[task]:
            self._least_starts[task] = self.releases[task] = self.starts[task]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def append(self, task: int32) -> cython.void:
        """If only the delay of an earlier task satisfies a check, the list is decoded again from that one."""
        if self._shop.prepares[task] != NO_TASK:
            return
        self._list[self._length], self._places[task] = task, self._length
        self._length += 1
        retreats: int32 = 0
        while self._placed < self._length:
            task = self._list[self._placed]
            start: int64 = self.earliest(task)
            if self.unmet:
                if retreats < _MOST_RETREATS and self._delay_another(task):
                    retreats += 1
                    continue
                self.excess, self.overdue = self.excess + self.unmet, task
            self._place(task, start)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def earliest(self, task: int32) -> int64:
        start: int64 = self.ready(task)
        self.unmet = 0
        start = (
            self._past_resources(task, start)
            if self._shop.setup_task[task] == NO_TASK
            else self._past_setup(task, start)
        )
        return self._past_checks(task, start) if self._shop.has_checks[task] else start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def ready(self, task: int32) -> int64:
        """By its release and its precedences, but for that from its setup."""
        start: int64 = self._least_starts[task] if self._shop.prepares[task] == NO_TASK else self._choices[task].low
        blocker: int32 = self._raisers[task]
        for arc in range(self._shop.first_arc[task], self._shop.first_arc[task + 1]):
            earlier: int32 = self._shop.earlier.data[arc]
            if self.starts[earlier] + self.lags[arc] > start and arc != self._shop.setup_arc[task]:
                start, blocker = self.starts[earlier] + self.lags[arc], earlier
        self.blockers[task] = blocker
        return start

    @cython.cfunc
    def end_from(self, task: int32, time: int64) -> int64:
        """When its first booking would end, if it waited from that time on for its calendars alone."""
        start: int64 = self._allowed(task, time)
        return start + self.bookings[self.first_booking[task] + LENGTH]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _past_setup(self, task: int32, start: int64) -> int64:
        """Chooses the setup by the task before, and times it. Passing a fixed task changes which one that is."""
        setup: int32 = self._shop.setup_task[task]
        booking: p_int64 = self._changeover_of(task)
        start = max(start, self.ready(setup))
        while True:
            start = self._past_resources(task, start)
            label: int64 = 0
            ready: int64 = 0
            if booking:
                before: p_int64 = self.machines.before(booking[RESOURCE], start)
                ready, label = before[0], self.machines.label(booking[RESOURCE], before[0], before[1], booking[DETAIL])
            self.unmet = not self._choose_setup(self._shop.setup_link + task, label)
            if self.unmet or label == 0:  # a setup that it cannot have is not worth timing
                self.starts[setup] = start
                return start
            end: int64 = self._time_setup(task, max(ready, self.ready(setup)))
            if end <= start:
                return start
            if self.blockers[setup] != NO_TASK:
                self.blockers[task] = self.blockers[setup]
            start = self._past_resources(task, end)
            if self.machines.before(booking[RESOURCE], start)[0] == ready:
                return start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _changeover_of(self, task: int32) -> p_int64:
        """Its booking in a CHANGEOVERS, or NULL."""
        found: p_int64 = cython.NULL
        for word in range(self.first_booking[task], self.end_booking[task], BOOKING):
            if self.machines._label_count[self.bookings[word + RESOURCE]] and self.bookings[word + LENGTH] > 0:
                found = self.bookings + word
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _choose_setup(self, link: p_Link, label: int64) -> cython.bint:
        """Returns whether it can have that value."""
        is_variable: cython.bint = link.source != self._invariants.zero
        if is_variable and self._label(link) != label and self._invariants.domains.contains(link.source, label):
            self.set_mode(link.source, label)
        return self._label(link) == label

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _label(self, link: p_Link) -> int64:
        return self.values[link.source] + link.shift

    @cython.cfunc
    @cython.exceptval(check=False)
    def _time_setup(self, task: int32, ready: int64) -> int64:
        """Starts a task's setup as soon after that time as it can, and returns when the task may follow."""
        setup: int32 = self._shop.setup_task[task]
        self.starts[setup] = self._past_resources(setup, ready)
        if self._shop.is_timed[setup]:
            self._read_lags(setup)
        return self.starts[setup] + self.lags[self._shop.setup_arc[task]]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _past_resources(self, task: int32, start: int64) -> int64:
        """Goes round the bookings until all fit at one time."""
        start = self._allowed(task, start)
        is_timed: cython.bint = self._shop.is_timed[task] != 0
        word: int32 = self.first_booking[task]
        unchecked: int32 = self.end_booking[task] - word
        while unchecked and start <= self._choices[task].high:
            booking: p_int64 = self.bookings + word
            begin: int64 = start + booking[OFFSET]
            if booking[LENGTH] > 0 and booking[RESOURCE] < self.machine_count:
                begin = self.machines.earliest(booking[RESOURCE], begin, booking[LENGTH], booking[DETAIL], is_timed)
            elif booking[LENGTH] > 0:
                begin = self._profile(booking).earliest(begin, booking[LENGTH], booking[DETAIL], is_timed)
            begin -= booking[OFFSET]
            if begin > start:
                start, self.blockers[task] = self._allowed(task, begin), self._last[booking[RESOURCE]]
                unchecked = self.end_booking[task] - self.first_booking[task] + BOOKING * (start > begin or is_timed)
            unchecked -= BOOKING
            word = word + BOOKING if word + BOOKING < self.end_booking[task] else self.first_booking[task]
        return start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _allowed(self, task: int32, start: int64) -> int64:
        return start if self._is_anytime[task] else self._past_closures(task, start)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _past_closures(self, task: int32, start: int64) -> int64:
        """Past any hole in its domain, and until its calendars are open. A timed task is retimed to that start."""
        high: int64 = self._choices[task].high
        has_holes: cython.bint = self._choices[task].first_code >= 0
        is_alone: cython.bint = self._first_wait[task + 1] - self._first_wait[task] + 4 * has_holes <= 4
        while start <= high:
            was: int64 = start
            if has_holes:
                start = max(start, self._invariants.domains.nearest(self._shop.variables.data[task], start))
            for word in range(self._first_wait[task], self._first_wait[task + 1], 4):
                wait: p_int64 = self._waits + word
                table: p_int64 = self._invariants.tables.data + wait[0]
                start += min(wait_for(table, wait[1], start + wait[2], wait[3]), high + 1 - start)
            if is_alone or start == was:
                break
        if self._shop.is_timed[task]:
            self._retime(task, start)
        return start

    @cython.cfunc
    @cython.exceptval(check=False)
    def _past_checks(self, task: int32, start: int64) -> int64:
        """Goes round the checks that are due until none delays it, and sums up the others in `unmet`."""
        checks: list[Check] = self._shop.checks[task]
        variable: int32 = self._shop.variables.data[task]
        number: int32 = 0
        delays: int32 = 0
        unchecked: int32 = len(checks)
        while unchecked:
            check: Check = checks[number]
            number = number + 1 if number + 1 < len(checks) else 0
            unchecked -= 1
            self.values[variable] = min(start, self._choices[task].high)
            violation: int64 = self._checks.violation(check) if self._is_due(check, task) else 0
            if violation == 0:
                continue
            later: int64 = self._checks.first_time(check, variable) if delays < _MOST_DELAYS else UNBOUNDED
            if later == UNBOUNDED:
                self.unmet += violation
                continue
            if check.tasks.size > 1:
                self.blockers[task] = check.tasks.data[check.tasks.data[0] == task]
            start = self._past_resources(task, later)
            self.unmet, delays, unchecked = 0, delays + 1, len(checks) - (start == later)
        return start

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_due(self, check: Check, task: int32) -> cython.bint:
        for i in range(check.tasks.size):
            if check.tasks.data[i] != task and not 0 <= self._places[check.tasks.data[i]] < self._placed:
                return False
        return True

    @cython.cfunc
    def has_deadline(self, task: int32) -> cython.bint:
        """Whether a placed task limits how late this one can start, as a maximal time lag does."""
        check: Check
        for check in self._shop.checks[task]:
            self.values[self._shop.variables.data[task]] = self._choices[task].high
            is_shared: cython.bint = check.tasks.size > 1 and check.delayable.size > 0
            if is_shared and self._is_due(check, task) and self._checks.violation(check):
                return True
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _delay_another(self, task: int32) -> cython.bint:
        """Finds a placed task whose delay satisfies an unmet check, and takes back the list from there."""
        check: Check
        for check in self._shop.checks[task]:
            for i in range(check.delayable.size):
                other: int32 = check.delayable.data[i]
                if other == task or not self._is_due(check, task) or self._checks.violation(check) == 0:
                    continue
                later: int64 = self._checks.first_time(check, self._shop.variables.data[other])
                if later != UNBOUNDED:
                    self._least_starts[other], self._raisers[other] = later, task
                    while self._placed > self._places[other]:
                        self._unplace()
                    return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _place(self, task: int32, start: int64) -> cython.void:
        self._placed += 1
        if self._shop.setup_task[task] != NO_TASK:
            self._place_setup(task, start)
        self._book(task, start)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _place_setup(self, task: int32, start: int64) -> cython.void:
        """A setup waits for its own release time only if that does not delay its task."""
        setup: int32 = self._shop.setup_task[task]
        soonest: int64 = self.starts[setup]
        if self._label(self._shop.setup_link + task) == 0:
            self.starts[setup] = start
        elif self.releases[setup] > soonest and self._time_setup(task, self.releases[setup]) > start:
            self._time_setup(task, soonest)
        self._book(setup, self.starts[setup])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _book(self, task: int32, start: int64) -> cython.void:
        self._placings += 1
        if start > self._choices[task].high:
            self.excess += max(cython.cast(float64, start) - self._choices[task].high, 1)
            start, self.overdue = self._choices[task].high, task
        self.starts[task] = self.values[self._shop.variables.data[task]] = start
        if self._shop.is_timed[task]:
            self._read_lags(task)
        for word in range(self.first_booking[task], self.end_booking[task], BOOKING):
            booking: p_int64 = self.bookings + word
            if booking[LENGTH] <= 0:
                continue
            begin: int64 = start + booking[OFFSET]
            booking[FOLLOWS], self._last[booking[RESOURCE]] = self._last[booking[RESOURCE]], task
            if booking[RESOURCE] < self.machine_count:
                self.machines.add(booking[RESOURCE], begin, begin + booking[LENGTH], booking[DETAIL])
            else:
                self._profile(booking).add(begin, begin + booking[LENGTH], booking[DETAIL])
                if booking[DETAIL] > self._profile(booking).capacity:
                    self.excess, self.overdue = self.excess + booking[LENGTH], task

    @cython.cfunc
    @cython.exceptval(check=False)
    def _unplace(self) -> cython.void:
        """Takes back the task that was placed last."""
        self._placed -= 1
        task: int32 = self._list[self._placed]
        self._cancel(task)
        if self._shop.setup_task[task] != NO_TASK:
            self._cancel(self._shop.setup_task[task])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _cancel(self, task: int32) -> cython.void:
        for word in range(self.end_booking[task] - BOOKING, self.first_booking[task] - 1, -BOOKING):
            booking: p_int64 = self.bookings + word
            if booking[LENGTH] <= 0:
                continue
            begin: int64 = self.starts[task] + booking[OFFSET]
            self._last[booking[RESOURCE]] = cython.cast(int32, booking[FOLLOWS])
            if booking[RESOURCE] < self.machine_count:
                self.machines.take_back(booking[RESOURCE])
            else:
                self._profile(booking).remove(begin, begin + booking[LENGTH], booking[DETAIL])

    @cython.cfunc
    @cython.inline
    def _profile(self, booking: p_int64) -> Profile:
        return self._profiles[booking[RESOURCE] - self.machine_count]
