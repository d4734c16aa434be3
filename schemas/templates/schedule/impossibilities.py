"""Infeasibility that a search is slow to prove: a long positive cycle of `after`, or an overload of a time window.

Each becomes one constraint that is false from the outset. It follows from the others, so it loses no solution. Small
cases are left to the search, whose conflict names each part.
"""

from bisect import bisect_right
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, pairwise
from typing import NamedTuple

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.rules import Rule
from schemas.templates.schedule.hours import Hours
from schemas.templates.schedule.records import Machine, Resource, Task
from schemas.templates.schedule.shop import Shop

_SHORT_CYCLE = 20
_FEW_TASKS = 8
_MOST_STEPS = 300_000  # of looking for an overload

Waits = dict[Task, dict[Task, int]]  # the least time from the start of each earlier task


class Deadline(NamedTuple):
    rule: Rule
    tasks: list[Task]
    time: int


class _Pool(NamedTuple):
    """Machines or a resource, and the work that can be done nowhere else."""

    members: list[Machine] | list[Resource]
    work: dict[Task, int]


def write_impossibility(builder: ProblemBuilder, shop: Shop, hours: Hours, deadlines: list[Deadline]) -> None:
    # A waiver may lift what the argument rests on. Only those of a job, and of the constraints below, are allowed for.
    waived = [at for waiver in builder.request.get("waive", []) if "tasks" not in (at := waiver.get("at", {}))]
    if any(at.keys() != {"job"} for at in waived):
        return
    jobs = [shop.jobs[at["job"]] for at in waived if at["job"] in shop.jobs]
    waits = {task: _least_waits(shop, task) for task in shop.tasks}
    deadlines = [each._replace(tasks=[t for t in each.tasks if not shop.is_optional(t)]) for each in deadlines]
    try:
        order = list(TopologicalSorter(waits).static_order())
    except CycleError as error:
        _write_cycle(builder, error.args[1], waits)
        return
    if deadlines and len(jobs) == len(waived):
        windows = _TimeWindows(shop, order, waits, deadlines, {task for job in jobs for task in shop.tasks_of[job]})
        if windows.fit_one_by_one() and (overload := windows.overload(hours)):
            _write_overload(builder, *overload)


def _least_waits(shop: Shop, task: Task) -> dict[Task, int]:
    waits = {earlier: wait for earlier, lag in shop.waits[task] if (wait := shop.shortest(earlier) + lag.min) >= 0}
    return {
        earlier: wait for earlier, wait in waits.items() if not shop.is_optional(task) and not shop.is_optional(earlier)
    }


def _write_cycle(builder: ProblemBuilder, cycle: list[Task], waits: Waits) -> None:
    length = sum(waits[later][earlier] for earlier, later in pairwise(cycle))
    if length and len(cycle) > _SHORT_CYCLE + 1:
        builder.require(
            "after",
            "/data/tasks",
            "time <= 0",
            for_=f"tasks, time in {builder.store('cycles', [[[task.id for task in cycle[:-1]], length]])}",
            message="these tasks wait for one another in a circle: {tasks}",
        )


def _write_overload(builder: ProblemBuilder, rule: Rule, facts: Json) -> None:
    # Search names each of a few tasks. On a resource it is slow, so it is used only where `relax` would count this too.
    if len(facts["tasks"]) <= _FEW_TASKS and ("machines" in facts or builder.request.get("relax")):
        return
    where = "{machines}" if "machines" in facts else "{resource}"
    builder.require(
        rule.name,
        rule.pointer,
        "work <= room",
        for_=f"{', '.join(facts)} in {builder.store('overloads', [list(facts.values())])}",
        message=f"the work on {where} from {{earliest}} to {{latest}} adds up to {{work}}, but only {{room}} fits",
    )


class _TimeWindows:
    """When each task can start at the earliest, and must end at the latest."""

    def __init__(self, shop: Shop, order: list[Task], waits: Waits, deadlines: list[Deadline], free: set[Task]) -> None:
        self._shop = shop
        self._earliest: dict[Task, int] = {}
        self._latest: dict[Task, tuple[int, Rule]] = {}
        for task in order:
            release = shop.job_of[task].release if task in shop.job_of and task not in free else 0
            self._earliest[task] = max([release, *(self._earliest[each] + wait for each, wait in waits[task].items())])
        for rule, tasks, time in deadlines:
            for task in tasks:
                if rule.kind != "late" or task not in free:
                    self._limit(task, time, rule)
        for task in filter(self._latest.__contains__, reversed(order)):
            time, rule = self._latest[task]
            for earlier, wait in waits[task].items():
                self._limit(earlier, time - shop.shortest(task) - wait + shop.shortest(earlier), rule)

    def fit_one_by_one(self) -> bool:
        """Whether each task fits its own window. If one does not, propagation finds the chain at once."""
        return all(self._earliest[task] + self._shop.shortest(task) <= end for task, (end, _) in self._latest.items())

    def overload(self, hours: Hours) -> tuple[Rule, Json] | None:
        """Overload checking: a window with more work than capacity. The widest come first, as steps may run out."""
        steps, trials = _MOST_STEPS, []
        hours.cover(max((time for time, _ in self._latest.values()), default=0))
        for pool in _pools(self._shop):
            tasks = sorted(filter(self._latest.__contains__, pool.work), key=lambda task: self._latest[task][0])
            starts = sorted({self._earliest[task] for task in tasks})
            keeps_hours = not any(task.unattended for task in tasks)
            calendars = [_Availability(member, hours, keeps_hours) for member in pool.members]
            trials += [(rank, pool, calendars, tasks, start) for rank, start in enumerate(starts)]
        for _, pool, calendars, tasks, start in sorted(trials, key=lambda trial: trial[0]):
            inside = [task for task in tasks if self._earliest[task] >= start]
            for count, work in enumerate(accumulate(pool.work[task] for task in inside), 1):
                if (steps := steps - len(calendars)) < 0:
                    return None
                end, rule = self._latest[inside[count - 1]]
                is_last = count == len(inside) or self._latest[inside[count]][0] > end
                if is_last and work > (room := sum(each.until(end) - each.until(start) for each in calendars)):
                    facts = {"earliest": start, "latest": end, "work": work, "room": room}
                    return rule, self._named(pool) | facts | {"tasks": [task.id for task in inside[:count]]}
            steps -= len(tasks) - len(inside)
        return None

    def _named(self, pool: _Pool) -> Json:
        machines = [self._shop.value_of(member) for member in pool.members if isinstance(member, Machine)]
        return {"machines": machines} if machines else {"resource": pool.members[0].id}

    def _limit(self, task: Task, time: int, rule: Rule) -> None:
        if task not in self._latest or time < self._latest[task][0]:
            self._latest[task] = time, rule


class _Availability:
    """How much work a machine or a resource can do."""

    def __init__(self, member: Machine | Resource, hours: Hours, keeps_hours: bool) -> None:
        """Tasks that run unattended can also use the hours in which it is closed."""
        self._steps = (
            hours.capacity(member) if keeps_hours else [(0, member.most if isinstance(member, Resource) else 1)]
        )
        self._done = [0, *accumulate((end - start) * count for (start, count), (end, _) in pairwise(self._steps))]

    def until(self, time: int) -> int:
        last = max(0, bisect_right(self._steps, time, key=lambda step: step[0]) - 1)
        return self._done[last] + (time - self._steps[last][0]) * self._steps[last][1]


def _pools(shop: Shop) -> Iterator[_Pool]:
    """Each resource, each set of machines that some task chooses from, and each group that such choices connect."""
    for resource in shop.resources:
        tasks = shop.tasks_of[resource]
        yield _Pool([resource], {t: shop.shortest(t) * min(shop.uses[t][resource], resource.most) for t in tasks})
    choices = {task: frozenset(filter(None, durations)) for task, durations in shop.durations.items()}
    steps = _MOST_STEPS
    for machines in dict.fromkeys([*_connected(shop), *filter(None, choices.values())]):
        members = [machine for machine in shop.machines if machine in machines]
        tasks = [task for machine in members for task in shop.tasks_of[machine]]
        yield _Pool(members, {task: shop.shortest(task) for task in tasks if choices[task] <= machines})
        if (steps := steps - len(shop.machines) - len(tasks)) < 0:
            return


def _connected(shop: Shop) -> Iterator[frozenset[Machine]]:
    seen: set[Machine] = set()
    unvisited = set(shop.tasks)
    for first in (machine for machine in shop.machines if machine not in seen):
        group = [first]
        seen.add(first)
        for machine in group:
            tasks = unvisited.intersection(shop.tasks_of[machine])
            others = {other for task in tasks for other in shop.durations[task] if other} - seen
            unvisited -= tasks
            seen |= others
            group += others
        yield frozenset(group)
