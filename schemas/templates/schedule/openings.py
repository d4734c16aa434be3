"""The plain problem's calendars: which one each task and setup keeps to, and the constraints that it does."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import Hours, Needs, Work
from schemas.templates.schedule.open_hours import FOREVER
from schemas.templates.schedule.phrases import spoken
from schemas.templates.schedule.records import Machine, Task, Worker
from schemas.templates.schedule.shop import Shop

ALWAYS_OPEN = 0  # the number of the calendar without needs

# A choice of calendars is a table by machine, and then by worker or setup. "" stands for all of them alike.
_CHOSEN = 'calendar_choices[task.{0}.choice][machine[task] if task.{0}.by_machine else ""][{1}]'

Modes = dict[tuple[Machine | None, Worker | None], Work]
SetupModes = dict[tuple[Machine | None, int], Work]  # by machine and label


class Openings:
    """Numbers the calendars by what they need open, since that is the same however far they are unrolled."""

    def __init__(self, shop: Shop, changeovers: Changeovers, hours: Hours) -> None:
        self._shop, self._changeovers, self._hours = shop, changeovers, hours
        self.numbers: dict[Needs, int] = {frozenset(): ALWAYS_OPEN}
        self._choices: dict[Any, Json] = {}
        self._tables: list[Json] = []
        self.modes: dict[Task, Modes] = {}
        self.setup_modes: dict[Task, SetupModes] = {}
        of_setup = cache(hours.of_setup)
        for task in shop.tasks:
            machines, setups = shop.durations[task], changeovers.attended_before.get(task, {})
            self.modes[task] = {(m, w): hours.of_task(task, m, w) for m in machines for w in shop.worker_options(task)}
            self.setup_modes[task] = {(m, label): of_setup(setups[label], m) for m in machines for label in setups}

    def number(self, needs: Needs) -> int:
        return self.numbers.setdefault(needs, len(self.numbers))

    def fields_of(self, task: Task) -> Json:
        """Of its record. Each is None if nothing is ever closed to it."""
        modes, value_of = self.modes[task], self._shop.value_of
        setups = {(m, label): work.needs for (m, label), work in self.setup_modes[task].items()}
        setups |= {(machine, 0): needs for (machine, _), needs in setups.items()}  # no setup takes no time anywhere
        return {
            "hours": self._choice({(m, value_of(w)): work.needs for (m, w), work in modes.items()}),
            "lasting": self._choice({(m, ""): work.throughout or frozenset() for (m, _), work in modes.items()}),
            "setup_hours": self._choice(setups),
        }

    def write_definitions(self, builder: ProblemBuilder) -> None:
        builder.data["calendar_choices"] = self._tables
        self.write_calendars(builder)
        by_worker = 'worker[task] if task.hours.by_other else ""' if self._shop.workers_of else '""'
        builder.definitions["calendar_of"] = {
            "for": "task in tasks if task.hours",
            "expr": _CHOSEN.format("hours", by_worker),
        }
        if self._changeovers.attended_before:
            chosen = _CHOSEN.format("setup_hours", 'setup[task] if task.setup_hours.by_other else ""')
            builder.definitions["setup_calendar_of"] = {"for": "task in tasks if task.setup_hours", "expr": chosen}

    def write_calendars(self, builder: ProblemBuilder) -> None:
        """As far as they are unrolled by now."""
        builder.data["calendars"] = [list(map(list, self._hours.open(needs).spans)) for needs in self.numbers]
        builder.data["calendars_end"] = [self._hours.open(needs).last_closing for needs in self.numbers]

    def write_constraints(self, builder: ProblemBuilder) -> None:
        tasks = list(self._shop.tasks)
        misfits = self._write_misfits(builder)
        others = f" if task.id not in {builder.store('too_long', misfits)}" if misfits else ""
        for flag, length, message in (
            ("not task.pausable and not task.unattended", "duration[task]", "{task} must run within open hours"),
            ("(task.pausable or task.unattended)", "min(duration[task], 1)", "{task} must start within open hours"),
        ):
            holds = f"is_open(calendars[calendar_of[task]], start[task], {length})"
            _require(builder, holds, f"task in tasks if task.hours and {flag}{others}", message)
        if any(task.unattended for task in tasks):
            lasting = _CHOSEN.format("lasting", '""')
            holds = f"is_open(calendars[{lasting}], start[task], duration[task])"
            _require(builder, holds, f"task in tasks if task.lasting{others}", "{task} must not run into downtime")
        if ending := self._with_an_end((task, self.modes[task].values()) for task in tasks):
            holds = "duration[task] == 0 or end[task] <= calendars_end[calendar_of[task]]"
            each = f"task in {builder.store('with_an_end', ending)}"
            _require(builder, holds, each, "{task} must end before the last open hours do")
        if self._changeovers.attended_before:
            self._write_for_setups(builder)

    def _write_for_setups(self, builder: ProblemBuilder) -> None:
        holds = "is_open(calendars[setup_calendar_of[task]], setup_start[task], attended_setups[setup[task]].unbroken)"
        _require(builder, holds, "task in tasks if task.setup_hours", "The setup for {task} must be within open hours")
        if ending := self._with_an_end((task, self.setup_modes[task].values()) for task in self._shop.tasks):
            holds = "setup[task] == 0 or setup_end[task] <= calendars_end[setup_calendar_of[task]]"
            each = f"task in {builder.store('with_an_end', ending)}"
            _require(builder, holds, each, "The setup for {task} must end before the last open hours do")

    def _with_an_end(self, works: Iterable[tuple[Task, Iterable[Work]]]) -> list[Any]:
        """The tasks that may pause on a calendar that never opens again."""
        return [task.id for task, each in works if any(map(self._may_run_out, each))]

    def _may_run_out(self, work: Work) -> bool:
        return work.is_pausable and self._hours.open(work.needs).last_closing < FOREVER

    def _write_misfits(self, builder: ProblemBuilder) -> list[Any]:
        """A task that no opening can hold is named at once, with the reason."""
        works = {work for modes in self.modes.values() for work in modes.values()}
        fitting = {work for work in works if self._hours.earliest(work, 0) < FOREVER}
        misfits = [task for task, modes in self.modes.items() if fitting.isdisjoint(modes.values())]
        for task in misfits:
            holds = "skipped[task.job]" if self._shop.is_optional(task) else "False"
            each = f"task in {builder.store('misfit', [{'id': task.id, 'job': self._shop.job_id(task)}])}"
            _require(builder, holds, each, f"{{task}} {self._why_not(task)}")
        return [task.id for task in misfits]

    def _why_not(self, task: Task) -> str:
        until, clock = self._hours.until, self._shop.clock
        spans = [span for work in self.modes[task].values() for span in self._hours.open(work.needs).before(until)]
        if not spans:
            return "has no time at which all that it needs is open"
        if task.pausable or task.unattended:
            return "finds no open hours that leave it time to end"
        longest = max(end - start for start, end in spans)
        takes = spoken(self._shop.shortest(task), clock)
        advice = 'Make it "pausable" or "unattended"'
        return f"takes {takes} without a pause, but its longest opening is {spoken(longest, clock)}. {advice}"

    def _choice(self, needs: dict[tuple[Machine | None, Any], Needs]) -> Json | None:
        if not any(needs.values()):
            return None
        if (key := tuple(needs.items())) not in self._choices:
            by_machine = len({(other, each) for (_, other), each in needs.items()}) > len({other for _, other in needs})
            by_other = len({(machine, each) for (machine, _), each in needs.items()}) > len({m for m, _ in needs})
            table: Json = {}
            for (machine, other), each in needs.items():
                row = table.setdefault(str(self._shop.value_of(machine)) if by_machine else "", {})
                row[str(other) if by_other else ""] = self.number(each)
            self._choices[key] = {"choice": len(self._tables), "by_machine": by_machine, "by_other": by_other}
            self._tables.append(table)
        return self._choices[key]


def _require(builder: ProblemBuilder, holds: str, each: str, message: str) -> None:
    builder.require("calendar", "/data/calendars", holds, for_=each, message=message)
