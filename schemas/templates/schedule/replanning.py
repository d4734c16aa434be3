"""A schedule's past, and where a task could go."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import about, quoted
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.moments import MomentText, instant_of
from schemas.templates.records import Identifier
from schemas.templates.replanning import Candidate, Decision, GivenPlan, Replanning, wanted_record
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.records import Machine, Task, time_field
from schemas.templates.schedule.shop import Shop


class WantedTaskSchema(StrictSchema):
    task = Identifier(required=True, **about("Ranks its machines, each with the best start."))


class ScheduleReplanning(Replanning):
    activity, activity_phrase = ("task",), "{task}"
    axes: ClassVar = {"start": ("task",), "machine": ("task",)}
    belongings: ClassVar = {"tasks": "job"}
    wanted = WantedTaskSchema

    def __init__(self, shop: Shop, changeovers: Changeovers, origin: datetime | None) -> None:
        self._shop, self._changeovers, self._origin = shop, changeovers, origin

    def read_time(self, value: Any) -> float:
        if not isinstance(value, str):
            return int(time_field().deserialize(value))
        if self._origin is None:
            raise ValidationError('A date needs "origin" in the data. Without one, give a number.')
        written: Any = MomentText().deserialize(value)
        moment = instant_of(written, self._origin.tzinfo or UTC)
        return max(0, math.ceil((moment - self._origin) / timedelta(minutes=1)))

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        for task in self._shop.tasks:
            if (start := _start_in(plan, task)) is not None:
                yield Decision(("start", task.id), start, (task.id,), start)
                if None not in self._shop.durations[task] and (id_ := plan.get("machine", task.id)) is not None:
                    value = self._shop.value_of(self._shop.machines[id_]) if id_ in self._shop.machines else id_
                    yield Decision(("machine", task.id), value, (task.id,), start)

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        shop, started = self._shop, {each.activity[0] for each in begun}
        if waiting := [task.id for task in shop.tasks if task.id not in started]:
            builder.state_past(
                f"start[task] >= {now}",
                for_=f"task in {builder.store('waiting', waiting)}",
                message="{task} has not begun, so it cannot start before now",
            )
        for family, id_, machine in ((*each.variable, each.value) for each in begun):
            task = shop.tasks[id_]
            if family == "machine" and machine not in map(shop.value_of, shop.durations[task]):
                detail = f"{task.name} began on {quoted(str(machine))} before now, so that must stay its machine."
                builder.diagnostics.ambiguity("/now", f'{detail} To stop a machine, make it "unavailable".')

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        task = wanted_record(self._shop.tasks, wanted, "task")
        for machine in self._shop.durations[task]:
            value = self._shop.value_of(machine)
            for start in sorted({max(each, int(now or 0)) for each in self._openings(task, machine, plan)}):
                values = {("machine", task.id): value, ("start", task.id): start}
                yield Candidate({"machine": value, "start": start}, values)

    def _openings(self, task: Task, machine: Machine | None, plan: GivenPlan) -> Iterator[int]:
        """Where it is, and each time at which something that could hold it up ends."""
        shop = self._shop
        yield from (0, _start_in(plan, task) or 0, shop.job_of[task].release if task in shop.job_of else 0)
        for earlier, lag in shop.waits[task]:
            yield from (end + lag.min for end, _ in self._placement(earlier, plan))
        for holder in filter(None, (machine, *shop.uses[task])):
            yield from (end for _, end in holder.unavailable)
            for other in shop.tasks_of[holder]:
                for end, used in self._placement(other, plan) if other is not task else ():
                    if machine is not None and used is machine:
                        yield end + self._changeovers.between(machine, other, task)
                    elif holder is not machine:
                        yield end

    def _placement(self, task: Task, plan: GivenPlan) -> Iterator[tuple[int, Machine | None]]:
        """Its end and its machine, if it has them."""
        start, id_ = _start_in(plan, task), plan.get("machine", task.id)
        machine = self._shop.machines[id_] if id_ is not None and id_ in self._shop.machines else None
        if start is not None and machine in self._shop.durations[task]:
            yield start + self._shop.durations[task][machine], machine


def _start_in(plan: GivenPlan, task: Task) -> int | None:
    start = plan.get("start", task.id)
    return int(start) if isinstance(start, int | float) and start >= 0 and start % 1 == 0 else None
