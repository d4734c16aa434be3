"""What resources and workers can take on, in a shop with calendars.

A paused task keeps its machine, but frees all else. So at any moment a resource counts only the tasks whose calendars
are open, and it gets one `cumulative` for each set of calendars that are ever open together. Fixed tasks take away the
capacity that a shift lacks. Mostly the tasks pause just when the resource closes, and then there is only one.
"""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import Hours, Needs
from schemas.templates.schedule.open_hours import FOREVER
from schemas.templates.schedule.openings import Openings
from schemas.templates.schedule.records import Resource, Task, Worker
from schemas.templates.schedule.shop import Shop

_TASKS = "for task in {0}.tasks if task.calendars is None or calendar_of[task] in task.calendars"
_SETUPS = (
    "[(setup_start[setup_for], setup_span[setup_for], resource.by_setup[setup[setup_for]])"
    " for setup_for in resource.setups"
    " if setup_for.calendars is None or setup_calendar_of[setup_for] in setup_for.calendars]"
)
_REDUCED = "[(reduced[0], reduced[1] - reduced[0], reduced[2]) for reduced in {0}.reduced]"


class _Claim(NamedTuple):
    task: Task
    is_setup: bool
    calendars: frozenset[Needs]  # during one of which it is at work; one without needs, if it never pauses


class _Limit(NamedTuple):
    together: frozenset[Needs]
    capacity: int
    reduced: list[list[int]]  # from, to, and by how much


class Loads:
    def __init__(self, shop: Shop, changeovers: Changeovers, hours: Hours, openings: Openings) -> None:
        self._shop, self._hours, self._openings = shop, hours, openings
        self._until = 0  # capacity is reduced no further
        attended = changeovers.attended_before.values()
        self._labels = {label: shop.uses[setup] for setups in attended for label, setup in setups.items()}

    def write(self, builder: ProblemBuilder) -> None:
        """The horizon must be known, and the calendars unrolled past it."""
        self._until = self._hours.until if self._hours.are_weekly else builder.data["horizon"] + 1
        if resources := [record for resource in self._shop.resources for record in self._records(resource)]:
            tasks = f"[(start[task], span[task], task.amount) {_TASKS.format('resource')}]"
            setups = _SETUPS if self._labels else "[]"
            builder.require(
                "capacity",
                "/data/resources",
                f"cumulative({tasks} + {setups} + {_REDUCED.format('resource')}, resource.capacity)",
                for_=f"resource in {builder.store('loads', resources)}",
                message="{resource} must stay within its capacity",
            )
        if workers := [record for worker in self._shop.workers for record in self._records(worker)]:
            each = f"{_TASKS.format('worker')} if works_on[task, worker]"
            alone = f"no_overlap((start[task], span[task]) {each})"
            shared = f"[(start[task], span[task], 1) {each}] + {_REDUCED.format('worker')}"
            builder.require(
                "worker",
                "/data/workers",
                f"{alone} if worker.capacity == 1 else cumulative({shared}, worker.capacity)",
                for_=f"worker in {builder.store('duties', workers)}",
                message="{worker} must do one task at a time",
            )

    def _records(self, holder: Resource | Worker) -> list[Json]:
        claims = self._claims(holder)
        record: Json = {"id": holder.id if isinstance(holder, Resource) else self._shop.value_of(holder)}
        if isinstance(holder, Resource) and self._labels:
            record["by_setup"] = [self._labels.get(each, {}).get(holder, 0) for each in range(max(self._labels) + 1)]
        return [
            record
            | {"capacity": limit.capacity, "reduced": limit.reduced}
            | {"tasks": self._counted(holder, [each for each in claims if not each.is_setup], limit.together)}
            | {"setups": self._counted(holder, [each for each in claims if each.is_setup], limit.together)}
            for limit in self._limits(holder, frozenset().union(*(claim.calendars for claim in claims)))
        ]

    def _claims(self, holder: Resource | Worker) -> list[_Claim]:
        claims, never = [], frozenset([Needs()])
        for task in self._shop.tasks_of[holder]:
            modes = self._openings.modes[task].items()
            own = frozenset(
                work.needs for (_, worker), work in modes if isinstance(holder, Resource) or worker is holder
            )
            claims.append(_Claim(task, False, own if task.pausable else never))
        for task in self._shop.tasks if any(holder in uses for uses in self._labels.values()) else ():
            works = [
                work for (_, label), work in self._openings.setup_modes[task].items() if holder in self._labels[label]
            ]
            if works:
                may_pause = any(work.is_pausable for work in works)
                claims.append(_Claim(task, True, frozenset(work.needs for work in works) if may_pause else never))
        return claims

    def _counted(self, holder: Resource | Worker, claims: list[_Claim], together: frozenset[Needs]) -> list[Json]:
        numbers = sorted(map(self._openings.number, together))
        return [
            {"id": claim.task.id, "calendars": None if claim.calendars <= together else numbers}
            | (
                {"amount": min(self._shop.uses[claim.task].get(holder, 0), holder.most)}
                if isinstance(holder, Resource)
                else {}
            )
            for claim in claims
            if claim.calendars & together
        ]

    def _limits(self, holder: Resource | Worker, calendars: frozenset[Needs]) -> list[_Limit]:
        """No task starts while the holder is closed, so the limit from before may as well hold on through that."""
        levels, changes = self._hours.capacity(holder), defaultdict(list)
        for needs in calendars:
            for time in (time for span in self._hours.open(needs).spans for time in span):
                changes[time].append(needs)
        periods, together = [], frozenset[Needs]()
        for time in sorted({*changes, *(time for time, _ in levels)} - {FOREVER}):
            together = together.symmetric_difference(changes[time])
            if count := levels[bisect_right(levels, (time, FOREVER)) - 1][1]:
                periods.append((time, count, together))
        exact = [period for period in periods if period[0] < self._until]
        most = max((count for _, count, _ in periods), default=0)
        limits = []
        for together in filter(None, dict.fromkeys(each for _, _, each in exact)):
            ample = most * len(together)  # the tasks on any one calendar never hold more than the most that there is
            steps = [(time, count if together <= each else ample) for time, count, each in exact]
            limits.append(_limit(together, steps, self._until))
        return limits


def _limit(together: frozenset[Needs], steps: list[tuple[int, int]], until: int) -> _Limit:
    capacity = max(count for _, count in steps)
    turns = [step for (_, was), step in pairwise([(0, -1), *steps]) if step[1] != was]
    spans = pairwise([*turns, (until, 0)])
    return _Limit(together, capacity, [[start, end, capacity - n] for (start, n), (end, _) in spans if n < capacity])
