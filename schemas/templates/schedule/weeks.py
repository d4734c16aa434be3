"""The horizon of a shop whose hours repeat each week.

Some best plan starts every task as early as it can, so each starts no later than if it waited for all before it to end.
Taking the slowest task in its slowest mode each time bounds that. A very long task, or one that a maximal lag ties to
another, is counted apart: it delays the rest by some whole weeks, which leaves them at the same time of the week.
"""

from collections.abc import Iterable
from math import ceil

from schemas.templates.schedule.hours import FURTHEST_WEEKLY, WEEK, Hours, Work
from schemas.templates.schedule.open_hours import FOREVER
from schemas.templates.schedule.openings import Openings
from schemas.templates.schedule.records import Task
from schemas.templates.schedule.shop import Shop

_LONG = 1440
_WEEKS_SAMPLED = 4  # the pace of these is that of all later ones
_FOR_CLOCK_CHANGES = 1.04  # each may cost a week, twice a year


class WeeklyHorizon:
    def __init__(self, shop: Shop, hours: Hours, openings: Openings) -> None:
        self._shop, self._hours, self._openings = shop, hours, openings
        self._tied = {
            each
            for task, waits in shop.waits.items()
            for other, lag in waits
            if lag.max is not None
            for each in (task, other)
        }

    def after(self, time: int, reach: dict[Task, int]) -> int:
        """`time` is past every fixed time. A task's reach is its duration, and any gap that it forces on the next."""
        tasks = list(self._shop.tasks)
        long = [task for task in tasks if reach[task] > _LONG]
        apart = sum(ceil((self._in_turn([task], time, reach) - time) / WEEK) + 1 for task in long) * WEEK
        short = self._in_turn([task for task in tasks if reach[task] <= _LONG], time, reach)
        end = min(short + apart, self._in_turn(tasks, time, reach)) if long else short
        return end + WEEK * len(self._tied)

    def one_by_one(self, time: int, reach: dict[Task, int]) -> int:
        """When the tasks would end in turn, each in its shortest mode. It leaves room for a plan, but is no proof."""
        for task in self._shop.tasks:
            for work in sorted(self._openings.modes[task].values(), key=lambda work: work.duration):
                if (start := self._hours.earliest(work, time)) < FOREVER:
                    time = self._hours.pieces(work, start)[-1][1] + reach[task] - self._shop.shortest(task)
                    break
        return time

    def covered(self, horizon: int) -> int:
        """Unrolls the calendars to where the last task could end. Returns the horizon, or less if that is too far."""
        works = self._slowest(work for modes in self._openings.modes.values() for work in modes.values())
        horizon = min(horizon, FURTHEST_WEEKLY - 2 * WEEK)
        self._hours.cover(horizon + 2 * WEEK)
        while (
            horizon and max((self._hours.pieces(each, horizon)[-1][1] for each in works), default=0) > FURTHEST_WEEKLY
        ):
            horizon //= 2
        self._hours.cover(horizon + max((work.duration for work in works), default=0) + 1)
        return horizon

    def _in_turn(self, tasks: list[Task], time: int, reach: dict[Task, int]) -> int:
        """When they have all ended."""
        openings, durations = self._openings, self._shop.durations
        gap = max((reach[task] - min(durations[task].values()) for task in tasks if durations[task]), default=0)
        setups = self._slowest((work for task in tasks for work in openings.setup_modes[task].values()), time)
        works = self._slowest((work for task in tasks for work in openings.modes[task].values()), time)
        end = time
        for done in range(1, len(tasks) + 1):
            end = self._latest_end(works, self._latest_end(setups, end)) + gap
            if end - time >= _WEEKS_SAMPLED * WEEK and done < len(tasks):
                weeks = ceil(len(tasks) / done) * ceil((end - time) / WEEK)
                return time + ceil(weeks * _FOR_CLOCK_CHANGES) * WEEK
        return end

    def _slowest(self, works: Iterable[Work], time: int | None = None) -> list[Work]:
        """The longest of each kind. With a time, of those that can still be done after it."""
        slowest: dict[Work, Work] = {}
        for work in sorted(set(works), key=lambda work: -work.duration):
            kind = work._replace(duration=0)
            if kind not in slowest and (time is None or self._hours.earliest(work, time) < FOREVER):
                slowest[kind] = work
        return list(slowest.values())

    def _latest_end(self, works: list[Work], time: int) -> int:
        starts = ((work, self._hours.earliest(work, time)) for work in works)
        return max([time, *(self._hours.pieces(work, start)[-1][1] for work, start in starts if start < FOREVER)])
