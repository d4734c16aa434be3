"""A schedule's records, with every reference looked up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from schemas.templates.clock import Clock
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import R, RecordIndex
from schemas.templates.records import Id
from schemas.templates.rules import Rule
from schemas.templates.schedule.records import Calendar, Holder, Job, Lag, Machine, Resource, Setup, Task, Worker
from solver.errors import pointer_to
from solver.spelling import spelt_out

_LAST_YEAR = 2999


class Shop:
    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self.tasks: RecordIndex[Task] = RecordIndex("tasks", data["tasks"], diagnostics)
        self.jobs: RecordIndex[Job] = RecordIndex("jobs", data.get("jobs"), diagnostics, Job)
        self.machines: RecordIndex[Machine] = RecordIndex("machines", data.get("machines"), diagnostics, Machine)
        self.resources: RecordIndex[Resource] = RecordIndex("resources", data.get("resources"), diagnostics)
        self.workers: RecordIndex[Worker] = RecordIndex("workers", data.get("workers"), diagnostics)
        self.calendars: RecordIndex[Calendar] = RecordIndex("calendars", data.get("calendars"), diagnostics)
        self.setups: list[Setup] = data.get("setups", [])
        self.rules: list[Rule] = data.get("rules", [])
        self.clock: Clock | None = data["clock"]

        self.job_of: dict[Task, Job] = {}
        self.durations: dict[Task, dict[Machine | None, int]] = {}  # under None if it needs no machine
        self.uses: dict[Task | Setup, dict[Resource, int]] = {}
        self.waits: dict[Task, list[tuple[Task, Lag]]] = {}
        self.workers_of: dict[Task, list[Worker]] = {}  # of the tasks that need one
        self.tasks_of: dict[Job | Holder, list[Task]] = defaultdict(list)
        self.calendar_of: dict[Holder, Calendar] = {}
        self.crews: dict[Resource, list[tuple[Calendar | None, int]]] = {}  # of those whose capacity varies
        for task in self.tasks:
            self._look_up(task, self.tasks.pointer_of(task))
        for place, setup in enumerate(self.setups):
            self.uses[setup] = self._amounts(setup.uses, f"/data/setups/{place}/uses")
        self._look_up_calendars()
        holders: list[Holder] = [*self.machines, *self.resources, *self.workers]
        self._with_text_ids = {type(each) for each in holders if not isinstance(each.id, int)}
        spans = [each.unavailable for each in holders] + [
            spans for each in self.calendars for spans in (each.closed, each.open)
        ]
        self.last_exception = max((each[-1][1] for each in spans if each), default=0)
        # Without any of these, downtime is just a fixed task on its machine or resource.
        self.has_hours = bool(self.calendar_of or self.crews or self.workers_of) or any(
            [*(task.pausable or task.unattended for task in self.tasks), *(each.attended for each in self.setups)]
        )

    def value_of(self, holder: Machine | Worker | None) -> Id | None:
        """Its id as a solution gives it. A domain cannot mix numbers and strings."""
        if holder is None:
            return None
        return str(holder.id) if type(holder) in self._with_text_ids else holder.id

    def worker_options(self, task: Task) -> Sequence[Worker | None]:
        """Just None if it needs nobody, or nobody will do."""
        return self.workers_of.get(task) or (None,)

    def job_id(self, task: Task) -> Id | None:
        return self.job_of[task].id if task in self.job_of else None

    def is_optional(self, task: Task) -> bool:
        return task in self.job_of and self.job_of[task].skip_cost is not None

    @cached_property
    def has_optional_jobs(self) -> bool:
        return any(job.skip_cost is not None for job in self.jobs)

    def shortest(self, task: Task) -> int:
        return min(self.durations[task].values())

    def tasks_for(self, rule: Rule) -> list[Task]:
        """Those that its `tasks` and `jobs` select."""
        included, excepted = set(self.jobs.included(rule)), set(self.jobs.excepted(rule))
        is_any_job = rule.scope.get("jobs", "all") == "all"
        return [
            task
            for task in self.tasks.selected(rule)
            if (job := self.job_of.get(task)) not in excepted and (is_any_job or job in included)
        ]

    def _look_up(self, task: Task, pointer: str) -> None:
        if task.job is not None and (job := self.jobs.find(task.job, f"{pointer}/job")):
            self.job_of[task] = job
        self.durations[task] = dict(self._choices(task, f"{pointer}/machines")) or {None: task.duration or 0}
        self.uses[task] = self._amounts(task.uses, f"{pointer}/uses")
        if task.needs:
            self.workers_of[task] = self._qualified(task.needs, f"{pointer}/needs")
        self.waits[task] = list(self._waits(task, f"{pointer}/after"))
        for owner in filter(
            None, (self.job_of.get(task), *self.durations[task], *self.uses[task], *self.workers_of.get(task, ()))
        ):
            self.tasks_of[owner].append(task)

    def _qualified(self, needs: list[str], pointer: str) -> list[Worker]:
        """A lone word that is an id, and no tag, asks for that very worker."""
        if len(needs) == 1 and needs[0] in self.workers and needs[0] not in self.workers.tags:
            return [self.workers[needs[0]]]
        tags = set(self.workers.needed_tags(needs, pointer))
        return [worker for worker in self.workers if tags.issubset(worker.tags)]

    def _look_up_calendars(self) -> None:
        indexes: list[RecordIndex[Any]] = [self.machines, self.resources, self.workers]
        for index in indexes:
            for holder in index:
                if calendar := self._calendar(holder.calendar, f"{index.pointer_of(holder)}/calendar"):
                    self.calendar_of[holder] = calendar
        for resource in self.resources:
            if isinstance(resource.capacity, list):
                pointer = f"{self.resources.pointer_of(resource)}/capacity"
                self.crews[resource] = [
                    (self._calendar(crew.calendar, f"{pointer}/{place}/calendar"), crew.count)
                    for place, crew in enumerate(resource.capacity)
                ]
        for calendar in self.calendars:
            if calendar.weekly is not None and (self.clock is None or self.clock.origin.year > _LAST_YEAR):
                detail = f'Weekly hours need "origin", the date and time of 0, in a year up to {_LAST_YEAR}.'
                self._diagnostics.fault(f"{self.calendars.pointer_of(calendar)}/weekly", detail)

    def _calendar(self, id_: Id | None, pointer: str) -> Calendar | None:
        return None if id_ is None else self.calendars.find(id_, pointer)

    def _amounts(self, uses: dict[str, int], pointer: str) -> dict[Resource, int]:
        return {
            resource: amount for resource, amount in self._by_record(self.resources, uses, pointer).items() if amount
        }

    def _choices(self, task: Task, pointer: str) -> Iterator[tuple[Machine | None, int]]:
        if isinstance(task.machines, list):
            yield from ((machine, task.duration or 0) for machine in self.machines.find_all(task.machines, pointer))
        else:
            yield from self._by_record(self.machines, task.machines, pointer).items()

    def _by_record(self, index: RecordIndex[R], amounts: dict[str, int], pointer: str) -> dict[R, int]:
        keys: dict[R, str] = {}
        for id_ in amounts:
            record = index.find(id_, place := pointer + pointer_to(id_))
            if record is not None and (first := keys.setdefault(record, id_)) != id_:
                detail = f"{spelt_out(id_)} is {spelt_out(first)}, at {pointer + pointer_to(first)}, typed another way."
                self._diagnostics.ambiguity(place, f"{detail} Give it once.")
        return {record: amounts[id_] for record, id_ in keys.items()}

    def _waits(self, task: Task, pointer: str) -> Iterator[tuple[Task, Lag]]:
        for place, given in enumerate(task.after):
            lag, step = (given, f"{place}/task") if isinstance(given, Lag) else (Lag(task=given), str(place))
            if earlier := self.tasks.find(lag.task, f"{pointer}/{step}"):
                yield earlier, lag
