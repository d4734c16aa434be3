"""The order in which the tasks are decoded, and the random changes to it, to modes and to release times."""

from typing import Final

import cython

from solver.engines.local_search.invariants.domains import Domains
from solver.engines.local_search.specialists.scheduling.generator import BOOKING, DETAIL, RESOURCE, ScheduleGenerator
from solver.engines.local_search.specialists.scheduling.shop import NO_TASK, Shop
from solver.native.c import int32, int64, memcpy, p_int32, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector, Int64Vector
from solver.native.random import Random
from solver.native.sorting import sort_pairs

_LATEST_KEY: Final = 1099511627776
_FARTHEST_REACH: Final = 8  # tasks of the same machine that one overtakes
_LONGEST_STEP: Final = 12  # bits of a random change to a release time


@cython.final
@cython.cclass
class ActivityList:
    """It has the tasks whose starts can change, each after its predecessors. Between changes it is sorted by start."""

    tasks: p_int32
    count: int32
    hints: p_int64  # by task: its start in the request's `start`, or else its lower bound
    _shop: Shop
    _generator: ScheduleGenerator
    _domains: Domains
    _random: Random
    _arena: Arena
    _places: p_int32  # by task, in the list that was last kept
    _kept: p_int32
    _old_modes: Int64Vector  # (variable, value), since then
    _released: int32  # the task whose release time has changed since then, or NO_TASK
    _old_release: int64
    _is_dragged: p_uint8
    _dragged: p_int32
    _keys: p_int64

    def __init__(self, shop: Shop, generator: ScheduleGenerator, domains: Domains, random: Random) -> None:
        arena: Arena = Arena()
        self._shop, self._generator, self._domains, self._random, self._arena = shop, generator, domains, random, arena
        self.tasks, self._kept = arena.int32s(shop.count), arena.int32s(shop.count)
        self._places, self._keys = arena.int32s(shop.count), arena.int64s(shop.count)
        self._is_dragged, self._dragged = arena.uint8s(shop.count), arena.int32s(shop.count)
        self.hints, self._old_modes = arena.int64s(shop.count), Int64Vector()

    @cython.cfunc
    def load(self) -> cython.void:
        """From the generator's starts, which may violate any constraint."""
        shop: Shop = self._shop
        keys: p_int64 = self._keys
        for task in range(shop.count):
            keys[task] = min(max(self._generator.starts[task] + _LATEST_KEY // 2, 0), _LATEST_KEY) if task else 0
            for arc in range(shop.first_arc[task], shop.first_arc[task + 1]):
                keys[task] = max(keys[task], keys[shop.earlier.data[arc]])
        self.count = 0
        for task in range(shop.count):
            self._places[task] = NO_TASK
            if self._domains.size(shop.variables.data[task]) > 1:
                keys[self.count] = keys[task] * shop.count + task
                self.count += 1
        sort_pairs(keys, cython.NULL, self.count)
        for place in range(self.count):
            self.tasks[place] = cython.cast(int32, keys[place] % shop.count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def keep(self) -> cython.void:
        """After the list was decoded."""
        starts: p_int64 = self._generator.starts
        for place in range(1, self.count):
            task: int32 = self.tasks[place]
            hole: int32 = place
            while hole and starts[self.tasks[hole - 1]] > starts[task]:
                self.tasks[hole] = self.tasks[hole - 1]
                hole -= 1
            self.tasks[hole] = task
        for place in range(self.count):
            self._places[self.tasks[place]], self._kept[place] = place, self.tasks[place]
            self._keys[place] = starts[self.tasks[place]]
        self._old_modes.size, self._released = 0, NO_TASK

    @cython.cfunc
    def undo(self) -> cython.void:
        memcpy(self.tasks, self._kept, 4 * self.count)
        while self._old_modes.size:
            self._old_modes.size -= 2
            old: p_int64 = self._old_modes.data + self._old_modes.size
            self._generator.set_mode(cython.cast(int32, old[0]), old[1])
        if self._released != NO_TASK:
            self._generator.releases[self._released], self._released = self._old_release, NO_TASK

    @cython.cfunc
    def change(self, task: int32, blocker: int32) -> cython.bint:
        """Gives the task another release time, or another mode and place. Returns whether it did."""
        random: Random = self._random
        task, blocker = self._prepared(task), self._prepared(blocker)
        place: int32 = self._places[task]
        if place != NO_TASK and self._shop.is_irregular[task] and random.below(4) == 0:
            return self._change_release(task, place)
        if place != NO_TASK and self._is_displaced(task, place) and random.below(4) == 0:
            self.move(place, self.count - 1 - cython.cast(int32, random.below(self.count - place) * random.below(2)))
            return True
        is_switched: cython.bint = random.below(2) == 0 and self._switch_mode(task)
        if place == NO_TASK:
            return is_switched
        booking: p_int64 = self._booking_of(task)
        step: int32 = 1 if random.below(2) else -1
        way: int64 = random.below(8)
        if is_switched and way < 2:
            neighbour: int32 = self._neighbour(place, step, booking, 1, False)
            if neighbour != place:
                self._switch_mode(self.tasks[neighbour])
        if is_switched and way < 4:
            return True
        goal: int32
        if booking != cython.NULL and booking[RESOURCE] < self._generator.machine_count:
            reach: int64 = 1 + random.below(1 + random.below(_FARTHEST_REACH)) * (way & 1)
            goal = self._neighbour(place, step, booking, reach, way >= 6)
        elif way & 1 and blocker != NO_TASK and self._places[blocker] != NO_TASK:
            place, goal = (place, self._places[blocker]) if step < 0 else (self._places[blocker], place)
        else:
            goal = place + step * cython.cast(int32, 1 + random.below(1 + random.below(self.count)))
            goal = min(max(goal, 0), self.count - 1)
        if goal < place:
            self._release(self.tasks[place], self._domains.value_at(self._shop.variables.data[self.tasks[place]], 0))
        self.move(place, goal)
        return is_switched or goal != place

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _prepared(self, task: int32) -> int32:
        """A setup moves only with its task."""
        return task if task == NO_TASK or self._shop.prepares[task] == NO_TASK else self._shop.prepares[task]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _is_displaced(self, task: int32, place: int32) -> cython.bint:
        """Once it has lost its start from the request, it may as well go far, and let those behind it keep theirs."""
        has_hint: cython.bint = self.hints[task] > self._domains.of(self._shop.variables.data[task]).low
        return self._shop.is_irregular[task] != 0 and has_hint and self._keys[place] != self.hints[task]

    @cython.cfunc
    def _change_release(self, task: int32, place: int32) -> cython.bint:
        """To none, to its hint, or to a time near its start. The task takes the place in the list of that time."""
        variable: int32 = self._shop.variables.data[task]
        way: int64 = self._random.below(3)
        time: int64 = self._domains.value_at(variable, 0) if way == 0 else self.hints[task]
        if way == 2:
            step: int64 = 1 + self._random.below(cython.cast(int64, 1) << self._random.below(_LONGEST_STEP))
            time = self._domains.nearest(variable, self._keys[place] + (step if self._random.below(2) else -step))
        goal: int32 = place
        if time > self._domains.value_at(variable, 0):
            while goal + 1 < self.count and self._keys[goal + 1] < time:
                goal += 1
            while goal > 0 and self._keys[goal - 1] > time:
                goal -= 1
        self.move(place, goal)
        return self._release(task, time) or goal != place

    @cython.cfunc
    def _release(self, task: int32, time: int64) -> cython.bint:
        if self._generator.releases[task] == time:
            return False
        self._released, self._old_release, self._generator.releases[task] = task, self._generator.releases[task], time
        return True

    @cython.cfunc
    def _switch_mode(self, task: int32) -> cython.bint:
        modes: Int32Vector = self._shop.modes[task]
        if modes.size == 0:
            return False
        variable: int32 = modes.data[self._random.below(modes.size)]
        present: int64 = self._generator.values[variable]
        self._old_modes.push(variable)
        self._old_modes.push(present)
        self._generator.set_mode(variable, self._domains.draw_other(variable, present, self._random))
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _booking_of(self, task: int32) -> p_int64:
        """Mostly the first, which is the one with setups. NULL if it has none."""
        first: int32 = self._generator.first_booking[task]
        count: int32 = (self._generator.end_booking[task] - first) // BOOKING
        number: int64 = self._random.below(count) if self._random.below(2) else 0
        return self._generator.bookings + (first + BOOKING * number) if count else cython.NULL

    @cython.cfunc
    @cython.exceptval(check=False)
    def _neighbour(self, place: int32, step: int32, booking: p_int64, reach: int64, is_alike: cython.bint) -> int32:
        """The place of the `reach`-th task that way on the booking's resource; if `is_alike`, of its kind."""
        found: int32 = place
        other: int32 = place + step
        while booking != cython.NULL and reach > 0 and 0 <= other < self.count:
            task: int32 = self.tasks[other]
            for word in range(self._generator.first_booking[task], self._generator.end_booking[task], BOOKING):
                theirs: p_int64 = self._generator.bookings + word
                if theirs[RESOURCE] == booking[RESOURCE] and (not is_alike or theirs[DETAIL] == booking[DETAIL]):
                    found, reach = other, reach - 1
            other += step
        return found

    @cython.cfunc
    def move(self, place: int32, goal: int32) -> cython.void:
        """Takes a task just past the goal, along with those on the way that precedences keep beyond it."""
        step: int32 = 1 if goal > place else -1
        count: int32 = 0
        for i in range(abs(goal - place) + 1):
            task: int32 = self.tasks[place + step * i]
            if i == 0 or self._follows_dragged(task, step):
                self._is_dragged[task], self._dragged[count] = True, task
                count += 1
            else:
                self.tasks[place + step * (i - count)] = task
        for i in range(count):
            self.tasks[goal - step * (count - 1 - i)], self._is_dragged[self._dragged[i]] = self._dragged[i], False

    @cython.cfunc
    def _follows_dragged(self, task: int32, step: int32) -> cython.bint:
        shop: Shop = self._shop
        if step > 0:
            for arc in range(shop.first_arc[task], shop.first_arc[task + 1]):
                if self._is_dragged[shop.earlier.data[arc]]:
                    return True
            return False
        outgoing: Int32Vector = shop.outgoing[task]
        for i in range(outgoing.size):
            if self._is_dragged[shop.later.data[outgoing.data[i]]]:
                return True
        return False
