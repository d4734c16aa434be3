"""A schedule's past, and where a task could go."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from operator import itemgetter
from typing import Any, ClassVar

from schemas.fields import about, quoted
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.clock import time_on
from schemas.templates.record_index import RecordIndex
from schemas.templates.records import Identifier
from schemas.templates.replanning import (
    Candidate,
    Decision,
    GivenPlan,
    Replanning,
    Variable,
    nested,
    plan_in,
    wanted_record,
)
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import Hours
from schemas.templates.schedule.open_hours import FOREVER
from schemas.templates.schedule.plan import Plan, time_in
from schemas.templates.schedule.records import Job, Machine, Task, Worker
from schemas.templates.schedule.shop import Shop


class WantedTaskSchema(StrictSchema):
    task = Identifier(required=True, **about("Ranks its machines, each with the best start."))


class ScheduleReplanning(Replanning):
    activity, activity_phrase = ("task",), "{task}"
    axes: ClassVar = dict.fromkeys(("start", "machine", "worker", "setup", "setup_start"), ("task",)) | {
        "skipped": ("job",)
    }
    belongings: ClassVar = {"tasks": "job"}
    followers = ("setup", "setup_start")
    wanted = WantedTaskSchema

    def __init__(self, shop: Shop, changeovers: Changeovers, hours: Hours) -> None:
        self._shop, self._changeovers, self._hours = shop, changeovers, hours

    def read_time(self, value: Any) -> float:
        return time_on(self._shop.clock, value)

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        shop, jobs = self._shop, defaultdict[Job, list[tuple[float, Task]]](list)
        setups = GivenPlan(nested(self._due_setups(plan)))
        for task in shop.tasks:
            if (start := time_in(plan, "start", task)) is None:
                continue
            begins = None if self._was_skipped(task, plan) else start
            yield from self._decisions_of(task, plan, setups, begins)
            if shop.is_optional(task):
                jobs[shop.job_of[task]].append((math.inf if begins is None else begins, task))
        for job, tasks in jobs.items():
            first, task = min(tasks, key=itemgetter(0))
            is_skipped = plan.get("skipped", job.id) is True
            yield Decision(("skipped", job.id), is_skipped, (task.id,), None if first == math.inf else first)

    def _was_skipped(self, task: Task, plan: GivenPlan) -> bool:
        """Its start then means nothing, even once an edit has taken its job in."""
        if not self._shop.is_optional(task):
            return False
        return any(each.get("skipped", self._shop.job_of[task].id) for each in (plan, plan.as_of("start", task.id)))

    def _decisions_of(self, task: Task, plan: GivenPlan, setups: GivenPlan, begins: int | None) -> Iterator[Decision]:
        """A setup that has begun keeps its task on that machine. It has not, if it no longer suits the tasks."""
        shop, activity = self._shop, (task.id,)
        worker = self._value(shop.workers, plan.get("worker", task.id)) if task in shop.workers_of else None
        people = () if worker is None else (worker,)
        yield Decision(("start", task.id), time_in(plan, "start", task), activity, begins, people)
        if worker is not None:
            others = tuple(
                self._value(shop.workers, each.id) for each in shop.workers_of[task] if shop.value_of(each) != worker
            )
            yield Decision(("worker", task.id), worker, activity, begins, people, others)
        label, setup_start = setups.get("setup", task.id), setups.get("setup_start", task.id)
        if begins is not None and label:
            if (label, setup_start) == (plan.get("setup", task.id), plan.get("setup_start", task.id)):
                begins = min(begins, setup_start)
            yield Decision(("setup", task.id), label, activity, begins)
            yield Decision(("setup_start", task.id), setup_start, activity, begins)
        if None not in shop.durations[task] and (id_ := plan.get("machine", task.id)) is not None:
            yield Decision(("machine", task.id), self._value(shop.machines, id_), activity, begins, people)

    def _value(self, index: RecordIndex[Any], id_: Any) -> Any:
        return self._shop.value_of(index[id_]) if id_ is not None and id_ in index else id_

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        shop, fixed = self._shop, {each.variable for each in begun}
        plan, message = plan_in(builder.request), "{task} has not begun, so it cannot start before now"
        open_tasks = [task for task in shop.tasks if ("start", task.id) not in fixed]
        skipped = {each for each in open_tasks if shop.is_optional(each) and plan.get("skipped", shop.job_of[each].id)}
        if waiting := [task.id for task in open_tasks if task not in skipped]:
            each_task = f"task in {builder.store('waiting', waiting)}"
            builder.state_past(f"start[task] >= {now}", for_=each_task, message=message)
        if skipped:  # their starts mean nothing, and need not change
            records = [{"id": task.id, "job": shop.job_id(task)} for task in open_tasks if task in skipped]
            each_task = f"task in {builder.store('left_out', records)}"
            holds = f"skipped[task.job] or start[task] >= {now}"
            builder.state_past(holds, for_=each_task, message=message)
        attended = [task.id for task in self._changeovers.attended_before]
        if waiting := [id_ for id_ in attended if fixed.isdisjoint([("start", id_), ("setup_start", id_)])]:
            builder.state_past(
                f"setup[task] == 0 or setup_start[task] >= {now}" if skipped else f"setup_start[task] >= {now}",
                for_=f"task in {builder.store('waiting', waiting)}",
                message="The setup for {task} has not begun, so it cannot start before now",
            )
        for family, id_, value in (
            (*each.variable, each.value) for each in begun if each.variable[0] in ("machine", "worker")
        ):
            task = shop.tasks[id_]
            options: Iterable[Machine | Worker | None] = (
                shop.durations[task] if family == "machine" else shop.workers_of[task]
            )
            if value not in map(shop.value_of, options):
                how = "on" if family == "machine" else "with"
                detail = f"{task.name} began {how} {quoted(str(value))} before now, so that must stay its {family}."
                builder.diagnostics.ambiguity("/now", f'{detail} To take one out, make it "unavailable".')

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        shop, task = self._shop, wanted_record(self._shop.tasks, wanted, "task")
        placed = Plan(shop, self._changeovers, self._hours, plan)
        for machine, worker in product(shop.durations[task], shop.worker_options(task)):
            work = self._hours.of_task(task, machine, worker)
            times = {max(each, int(now or 0)) for each in self._openings(task, machine, worker, placed)}
            starts = {start if (start := self._hours.earliest(work, time)) < FOREVER else time for time in times}
            for start in sorted(starts):
                label = {"machine": shop.value_of(machine), "start": start}
                label |= {"worker": shop.value_of(worker)} if worker else {}
                values = {(family, task.id): value for family, value in label.items()}
                yield Candidate(label, values | self._stale_setups(plan, values))

    def _stale_setups(self, plan: GivenPlan, values: dict[Variable, Any]) -> dict[Variable, Any]:
        due = self._due_setups(plan.under(nested(values.items())))
        return {variable: value for variable, value in due if plan.get(*variable) != value}

    def _due_setups(self, plan: GivenPlan) -> Iterable[tuple[Variable, int]]:
        if not self._changeovers.attended_before:
            return ()
        return Plan(self._shop, self._changeovers, self._hours, plan).due_setups()

    def _openings(self, task: Task, machine: Machine | None, worker: Worker | None, plan: Plan) -> Iterator[int]:
        """Where it is, and each time at which something that could hold it up ends."""
        shop, placements = self._shop, plan.placements
        yield from (0, placements[task].start if task in placements else 0)
        yield shop.job_of[task].release if task in shop.job_of else 0
        yield from (placements[earlier].end + lag.min for earlier, lag in shop.waits[task] if earlier in placements)
        for other, placed in placements.items():
            if other is task:
                continue
            if machine is not None and placed.machine is machine:
                yield self._after_setup(task, machine, other, placed.end)
            if (worker is not None and placed.worker is worker) or shop.uses[other].keys() & shop.uses[task].keys():
                yield placed.end

    def _after_setup(self, task: Task, machine: Machine, before: Task, ready: int) -> int:
        if label := self._changeovers.label(machine, before, task):
            work = self._hours.of_setup(self._shop.setups[label - 1], machine)
            if (start := self._hours.earliest(work, ready)) < FOREVER:
                return self._hours.pieces(work, start)[-1][1]
        return ready + self._changeovers.between(machine, before, task)
