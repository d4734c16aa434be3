"""The `schedule` template: from records to a plain problem, and from its solution to rows and events."""

from collections.abc import Iterator
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.changes import now_of
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.replanning import GivenPlan, nested
from schemas.templates.schedule import reports
from schemas.templates.schedule.attended_setups import write_attended_setups
from schemas.templates.schedule.base_model import write_constraints, write_data, write_variables
from schemas.templates.schedule.builder import ScheduleBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.grids import MachineLists
from schemas.templates.schedule.horizon import FURTHEST, Horizon
from schemas.templates.schedule.hours import Hours
from schemas.templates.schedule.impossibilities import write_impossibility
from schemas.templates.schedule.loads import Loads
from schemas.templates.schedule.openings import Openings
from schemas.templates.schedule.plan import Plan
from schemas.templates.schedule.replanning import ScheduleReplanning
from schemas.templates.schedule.rules import KINDS
from schemas.templates.schedule.schema import ScheduleSchema
from schemas.templates.schedule.shop import Shop
from schemas.templates.schedule.weeks import WeeklyHorizon
from schemas.templates.template import Event, Row, Template
from schemas.templates.wording import Wording
from solver.errors import Fault, ProblemError

_MOST_SELECTING = 4_000_000  # rules times the records that each looks through


class Schedule(Template):
    name = "schedule"
    summary = "Tasks on machines and resources, with due dates, calendars, workers and setups."
    schema = ScheduleSchema
    columns: tuple[str, ...] = ("task", "job", "machine", "start", "end", "setup")
    row_key, row_place = ("task",), ("machine", "start", "end", "worker")

    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._shop = shop = Shop(data, diagnostics)
        self._changeovers = Changeovers(shop, diagnostics)
        diagnostics.raise_faults()
        self.columns += reports.columns_of(shop, self._changeovers)
        self._hours = Hours(shop)
        self._openings = Openings(shop, self._changeovers, self._hours) if shop.has_hours else None
        weekly = WeeklyHorizon(shop, self._hours, self._openings) if self._openings and self._hours.are_weekly else None
        self._horizon = Horizon(shop, self._changeovers, weekly)
        if self._horizon.of_records > FURTHEST:
            diagnostics.fault("/data", f"The times add up to more than {FURTHEST:,}. Use a coarser unit.")
        records = sum(map(len, shop.durations.values())) + len(shop.jobs) + len(shop.machines)
        if len(shop.rules) * records > _MOST_SELECTING:
            diagnostics.fault("/data/rules", "There are too many rules for this many records. Join some by using tags.")

    def write(self, builder: ProblemBuilder) -> None:
        shop, changeovers, openings = self._shop, self._changeovers, self._openings
        write_data(builder, shop, changeovers, openings)
        write_variables(builder, shop)
        write_constraints(builder, shop, changeovers)
        if changeovers.attended_before:
            write_attended_setups(builder, shop, changeovers)
        if openings is not None:
            openings.write_definitions(builder)
            openings.write_constraints(builder)
        schedule = ScheduleBuilder(builder, shop, changeovers)
        for kind, schema in KINDS.items():
            schema.write_all(schedule, [rule for rule in shop.rules if rule.kind == kind])
        if (now := now_of(self.replanning(), builder.request)) is None:  # the past may excuse what is counted
            write_impossibility(builder, shop, self._hours, schedule.deadlines)
        else:
            self._horizon.add_fixed_time(int(now))
        self._horizon.write(builder, [deadline.time for deadline in schedule.deadlines])
        if openings is not None:  # only now is it known how far the calendars must reach
            Loads(shop, changeovers, self._hours, openings).write(builder)
            openings.write_calendars(builder)

    def writes_alike(self, request: Json, other: Json) -> bool:
        return self._horizon.of(request) == self._horizon.of(other)

    def rows(self, solution: Json) -> list[Row]:
        return reports.rows_of(self._shop, self._plan(GivenPlan(solution)), self.columns)

    def details(self, solution: Json | None) -> Json:
        return reports.details_of(
            self._shop, self._hours, None if solution is None else self._plan(GivenPlan(solution))
        )

    def with_figures(self, violations: list[Json], solution: Json) -> list[Json]:
        return reports.with_figures(self._shop, self._hours, self._plan(GivenPlan(solution)), violations)

    def in_units(self, values: Json) -> Json:
        if (clock := self._shop.clock) is None:
            return values
        times = {name: each for name in ("start", "setup_start") if isinstance(each := values.get(name), dict)}
        return values | {name: {task: clock.read(time) for task, time in each.items()} for name, each in times.items()}

    def consequences(self, plan: GivenPlan) -> Json:
        return nested(self._plan(plan).due_setups()) if self._changeovers.attended_before else {}

    def decisions(self) -> Json:
        columns = {"start": "start[task]", "machine": "machine[task]"}
        columns |= {"worker": "worker[task]"} if self._shop.workers_of else {}
        if self._shop.has_optional_jobs:
            columns = {key: f"None if task.optional and skipped[task.job] else {each}" for key, each in columns.items()}
        return {"for": "task in tasks", "columns": columns}

    def wording(self) -> Wording:
        return Wording(self.references(), ScheduleReplanning.axes, self._shop.clock)

    def replanning(self) -> ScheduleReplanning:
        return ScheduleReplanning(self._shop, self._changeovers, self._hours)

    def references(self) -> dict[str, RecordIndex[Any]]:
        shop = self._shop
        return self.subjects() | {"task": shop.tasks, "after": shop.tasks, "setup_for": shop.tasks}

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        shop = self._shop
        subjects: dict[str, RecordIndex[Any]] = {"machine": shop.machines, "job": shop.jobs, "resource": shop.resources}
        return subjects | ({"worker": shop.workers} if shop.workers_of else {})

    def concerned(self, row: Row) -> Iterator[tuple[str, Any]]:
        yield from (("resource", each) for each in self._shop.uses[self._shop.tasks[row["task"]]])
        for subject, index in self.subjects().items():
            if row.get(subject) is not None:
                yield subject, index[row[subject]]

    def layout(self) -> MachineLists:
        return MachineLists(self._shop)

    def events(self, rows: list[Row]) -> Iterator[Event]:
        """A task that pauses has one for each piece."""
        if (clock := self._shop.clock) is None:
            raise ProblemError(Fault("/data/origin", 'A calendar needs "origin", the date and time of 0.'))
        for row in (each for each in rows if each["start"] is not None):
            pieces = row.get("pieces") or [(row["start"], row["end"])]
            for number, piece in enumerate(pieces, 1):
                try:
                    start, end = map(clock.at, piece)
                except OverflowError:
                    detail = "In minutes from this, the plan ends after 9999."
                    raise ProblemError(Fault("/data/origin", detail)) from None
                yield Event(
                    key=(row["task"], number) if number > 1 else (row["task"],),
                    title=self._shop.tasks[row["task"]].name + (f" ({number}/{len(pieces)})" if pieces[1:] else ""),
                    row=row,
                    start=start,
                    end=end,
                    place="" if row["machine"] is None else self._shop.machines[row["machine"]].name,
                    description="" if row["job"] is None else f"Job {self._shop.jobs[row['job']].name}",
                )

    def _plan(self, values: GivenPlan) -> Plan:
        return Plan(self._shop, self._changeovers, self._hours, values)
