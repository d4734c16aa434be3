"""When each task and setup can run: the calendars of all that it needs, unrolled as far as is asked."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, time
from functools import reduce
from itertools import accumulate, pairwise
from operator import and_
from typing import Any, NamedTuple

from schemas.templates.clock import MINUTE, Clock
from schemas.templates.moments import DAY
from schemas.templates.schedule.open_hours import ALWAYS, FOREVER, OpenHours
from schemas.templates.schedule.records import Calendar, Holder, Machine, Resource, Setup, Span, Task, Worker
from schemas.templates.schedule.shop import Shop

WEEK = 10_080
MOST_YEARS = 30
FURTHEST_WEEKLY = MOST_YEARS * 53 * WEEK


class Downtime(NamedTuple):
    """Open except while it is unavailable."""

    holder: Holder


class Enough(NamedTuple):
    """Open while a resource whose capacity varies has that much or, with `or_none`, is closed."""

    resource: Resource
    amount: int
    or_none: bool = False


Needs = frozenset[Calendar | Downtime | Enough]  # all must be open


class Work(NamedTuple):
    """A task in one of its modes, or a setup."""

    duration: int
    needs: Needs
    is_pausable: bool = False
    throughout: Needs | None = None  # what an unattended task needs once it has begun

    @property
    def unbroken(self) -> int:
        """For how long from its start its `needs` must be open."""
        return min(self.duration, 1) if self.is_pausable or self.throughout is not None else self.duration


class Hours:
    """Weekly hours are exact before `until`. From then on they count as open, so a proof that looks there is safe."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self.are_weekly = any(calendar.weekly for calendar in shop.calendars)
        self.until = 4 * WEEK if self.are_weekly else FOREVER
        self._known: dict[Needs, OpenHours] = {}
        self._needs_of: dict[tuple[Any, ...], Needs] = {}
        self._levels: dict[Resource, list[tuple[int, int]]] = {}

    def cover(self, time: int) -> None:
        if self.until < min(time, FURTHEST_WEEKLY):
            self.until = min(max(time, 2 * self.until), FURTHEST_WEEKLY)
            self._known, self._levels = {}, {}

    def of_task(self, task: Task, machine: Machine | None, worker: Worker | None) -> Work:
        uses = {each: amount for each, amount in self._shop.uses[task].items() if amount <= each.most}
        duration, needs = self._shop.durations[task][machine], self._needs([machine, worker], uses)
        if not task.unattended:
            return Work(duration, needs, task.pausable)
        lasting = {Downtime(each) for each in (machine, *uses) if each and each.unavailable}
        room = {Enough(each, amount, True) for each, amount in uses.items() if each.varies and amount > 1}
        return Work(duration, needs, throughout=frozenset(lasting | room))

    def of_setup(self, setup: Setup, machine: Machine | None) -> Work:
        return Work(setup.time, self._needs([machine], self._shop.uses[setup]), setup.pausable)

    def of_holder(self, holder: Holder) -> OpenHours:
        return self.open(self._needs([], {holder: 1}) if isinstance(holder, Resource) else self._needs([holder], {}))

    def open(self, needs: Needs) -> OpenHours:
        if needs not in self._known:
            parts = [self._unrolled(*needs)] if len(needs) == 1 else [self.open(frozenset([each])) for each in needs]
            self._known[needs] = reduce(and_, parts) if parts else ALWAYS
        return self._known[needs]

    def capacity(self, holder: Holder) -> list[tuple[int, int]]:
        """From each time on, how much there is of it. That is 0 while it is closed."""
        count = holder.most if isinstance(holder, Resource) else 1
        levels = self._crews(holder) if isinstance(holder, Resource) and holder.varies else [(0, count)]
        own = self.open(self._needs([holder], {}))
        changes = sorted([*((start, 0, level) for start, level in levels), *_changes(own)])
        steps, state = {}, [0, 0]
        for start, which, value in changes:
            state[which] = value
            steps[start] = state[0] * state[1]
        return [step for (_, was), step in pairwise([(0, -1), *steps.items()]) if step[1] != was]

    def earliest(self, work: Work, time: int) -> int:
        """Its first start from that time on. FOREVER if it has none within a year after the last exception."""
        last = max(time, self._shop.last_exception) + 53 * WEEK if self.are_weekly else FOREVER - 1
        while True:
            start = self._earliest_unrolled(work, time)
            if start + work.duration <= self.until or self.until >= min(last, FURTHEST_WEEKLY):
                return start if start + work.duration <= self.until else FOREVER
            self.cover(max(time, self.until) + WEEK)

    def pieces(self, work: Work, start: int) -> list[Span]:
        if not work.is_pausable:
            return [(start, start + work.duration)]
        while (pieces := self.open(work.needs).pieces(start, work.duration))[-1][1] > self.until < FURTHEST_WEEKLY:
            self.cover(pieces[-1][1])
        return pieces

    def _earliest_unrolled(self, work: Work, time: int) -> int:
        hours, lasting = self.open(work.needs), self.open(work.throughout or frozenset())
        start = hours.earliest(time, work.unbroken)
        while start < FOREVER and (later := lasting.earliest(start, work.duration)) > start:
            start = hours.earliest(later, work.unbroken)
        ends_in_time = not work.is_pausable or hours.pieces(start, work.duration)[-1][1] <= hours.last_closing
        return start if ends_in_time or not work.duration else FOREVER

    def _needs(self, holders: list[Holder | None], uses: dict[Resource, int]) -> Needs:
        if (key := (*holders, *uses.items())) not in self._needs_of:
            self._needs_of[key] = self._find_needs([each for each in (*holders, *uses) if each is not None], uses)
        return self._needs_of[key]

    def _find_needs(self, needed: list[Holder], uses: dict[Resource, int]) -> Needs:
        calendars = [self._shop.calendar_of[each] for each in needed if each in self._shop.calendar_of]
        enough = [Enough(each, amount) for each, amount in uses.items() if each.varies or amount > each.most]
        return frozenset([*calendars, *(Downtime(each) for each in needed if each.unavailable), *enough])

    def _unrolled(self, need: Calendar | Downtime | Enough) -> OpenHours:
        if isinstance(need, Downtime):
            return ~OpenHours(need.holder.unavailable)
        if isinstance(need, Enough):
            steps = pairwise([*self.capacity(need.resource), (FOREVER, 0)])
            return OpenHours(
                (start, end)
                for (start, count), (end, _) in steps
                if count >= need.amount or (need.or_none and not count)
            )
        if need.weekly is None:
            usual = OpenHours([]) if need.open and not need.closed else ALWAYS
        else:
            assert self._shop.clock is not None
            usual = OpenHours(_weekly_spans(need, self._shop.clock, self.until))
        return (usual & ~OpenHours(need.closed)) | OpenHours(need.open)

    def _crews(self, resource: Resource) -> list[tuple[int, int]]:
        """From each time on, the sum of the counts whose calendars are open."""
        if resource not in self._levels:
            changes = Counter({0: 0})
            for calendar, count in self._shop.crews[resource]:
                for start, end in self.open(frozenset([calendar] if calendar else [])).spans:
                    changes[start] += count
                    changes[end] -= count
            times = sorted(changes.keys() - {FOREVER})
            self._levels[resource] = list(zip(times, accumulate(map(changes.__getitem__, times)), strict=True))
        return self._levels[resource]


def _changes(hours: OpenHours) -> Iterator[tuple[int, int, int]]:
    for start, end in hours.spans:
        yield start, 1, 1
        if end < FOREVER:
            yield end, 1, 0


def _weekly_spans(calendar: Calendar, clock: Clock, until: int) -> Iterator[Span]:
    """By the wall clock. A time that it skips or repeats is read with the offset from before the change."""
    if not calendar.weekly:
        return
    yield until, FOREVER
    first = datetime.combine(clock.origin.astimezone(clock.zone), time(), clock.zone) - DAY
    for number in range(until // 1440 + 3):
        day = first + number * DAY
        for span in calendar.weekly.get(day.weekday(), ()):
            start, end = (((day + each).astimezone(UTC) - clock.origin) // MINUTE for each in span)
            yield start, end
