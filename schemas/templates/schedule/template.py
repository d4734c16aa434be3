"""The `schedule` template: from records to a plain problem, and from its solution to rows and events."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.changes import now_of
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.schedule.base_model import write_constraints, write_data, write_variables
from schemas.templates.schedule.builder import ScheduleBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.grids import MachineLists
from schemas.templates.schedule.horizon import FURTHEST, Horizon
from schemas.templates.schedule.impossibilities import write_impossibility
from schemas.templates.schedule.records import Task
from schemas.templates.schedule.replanning import ScheduleReplanning
from schemas.templates.schedule.rules import KINDS
from schemas.templates.schedule.schema import ScheduleSchema
from schemas.templates.schedule.shop import Shop
from schemas.templates.template import Event, Row, Template
from solver.errors import Fault, ProblemError

_MOST_SELECTING = 4_000_000  # rules times the records that each looks through


class Schedule(Template):
    name = "schedule"
    summary = "Tasks on machines and resources, with due dates, downtime and setup times."
    schema = ScheduleSchema
    columns = ("task", "job", "machine", "start", "end", "setup")
    row_key, row_place = ("task",), ("machine", "start", "end", "workers")

    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._shop = shop = Shop(data, diagnostics)
        self._changeovers = Changeovers(shop, data.get("setups", []), diagnostics)
        self._origin: datetime | None = data.get("origin")
        self._horizon = Horizon(shop, self._changeovers)
        if self._horizon.of_records > FURTHEST:
            diagnostics.fault("/data", f"The times add up to more than {FURTHEST:,}. Use a coarser unit.")
        records = sum(map(len, shop.durations.values())) + len(shop.jobs) + len(shop.machines)
        if len(shop.rules) * records > _MOST_SELECTING:
            diagnostics.fault("/data/rules", "There are too many rules for this many records. Join some by using tags.")

    def write(self, builder: ProblemBuilder) -> None:
        shop, changeovers = self._shop, self._changeovers
        write_data(builder, shop, changeovers)
        write_variables(builder)
        write_constraints(builder, shop, changeovers)
        schedule = ScheduleBuilder(builder, shop, changeovers)
        for kind, schema in KINDS.items():
            schema.write_all(schedule, [rule for rule in shop.rules if rule.kind == kind])
        if (now := now_of(self.replanning(), builder.request)) is None:  # the past may excuse what is counted
            write_impossibility(builder, shop, schedule.deadlines)
        else:
            self._horizon.add_fixed_time(int(now))
        self._horizon.write(builder, [deadline.time for deadline in schedule.deadlines])

    def writes_alike(self, request: Json, other: Json) -> bool:
        return self._horizon.of(request) == self._horizon.of(other)

    def rows(self, solution: dict[str, Any]) -> list[Row]:
        shop, queues = self._shop, defaultdict(list)
        rows: dict[Task, Row] = {}
        for task in shop.tasks:
            start, chosen = solution["start"][str(task.id)], solution["machine"][str(task.id)]
            machine = None if chosen is None else shop.machines[chosen]
            job = shop.job_of[task].id if task in shop.job_of else None
            end = start + shop.durations[task][machine]
            rows[task] = dict(zip(self.columns, (task.id, job, chosen, start, end, 0), strict=True))
            if machine is not None and end > start:
                queues[machine].append(task)
        for machine, queue in queues.items():
            for first, second in pairwise(sorted(queue, key=lambda task: rows[task]["start"])):
                rows[second]["setup"] = self._changeovers.between(machine, first, second)
        return list(rows.values())

    def decisions(self) -> Json:
        return {"for": "task in tasks", "columns": {"start": "start[task]", "machine": "machine[task]"}}

    def replanning(self) -> ScheduleReplanning:
        return ScheduleReplanning(self._shop, self._changeovers, self._origin)

    def references(self) -> dict[str, RecordIndex[Any]]:
        return self.subjects() | {"task": self._shop.tasks}

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        return {"machine": self._shop.machines, "job": self._shop.jobs, "resource": self._shop.resources}

    def concerns(self, row: Row, subject: str, record: Any) -> bool:
        if subject == "resource":
            return record in self._shop.uses[self._shop.tasks[row["task"]]]
        return row[subject] is not None and self.subjects()[subject][row[subject]] is record

    def layout(self) -> MachineLists:
        return MachineLists(self._shop)

    def events(self, rows: list[Row]) -> Iterator[Event]:
        if self._origin is None:
            raise ProblemError(Fault("/data/origin", 'A calendar needs "origin", the date and time of 0.'))
        for row in rows:
            try:
                start, end = (self._origin + timedelta(minutes=row[key]) for key in ("start", "end"))
            except OverflowError:
                raise ProblemError(Fault("/data/origin", "In minutes from this, the plan ends after 9999.")) from None
            yield Event(
                key=(row["task"],),
                title=str(row["task"]),
                row=row,
                start=start,
                end=end,
                place="" if row["machine"] is None else str(row["machine"]),
                description="" if row["job"] is None else f"Job {row['job']}",
            )
