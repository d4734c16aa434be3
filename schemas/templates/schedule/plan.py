"""A solution in the shop's terms: where and when each task and its setup run."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from schemas.templates.replanning import GivenPlan, Variable
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import Hours
from schemas.templates.schedule.open_hours import FOREVER
from schemas.templates.schedule.records import Machine, Setup, Span, Task, Worker
from schemas.templates.schedule.shop import Shop


@dataclass(frozen=True)
class Placement:
    machine: Machine | None
    worker: Worker | None
    pieces: list[Span]

    @property
    def start(self) -> int:
        return self.pieces[0][0]

    @property
    def end(self) -> int:
        return self.pieces[-1][1]


class Plan:
    """It may break hard rules. It leaves out the tasks that are skipped, or that the values do not place."""

    def __init__(self, shop: Shop, changeovers: Changeovers, hours: Hours, values: GivenPlan) -> None:
        self._shop, self._changeovers, self._hours, self._values = shop, changeovers, hours, values
        self.placements = {task: placed for task in shop.tasks if (placed := self._placement(task))}
        queues = defaultdict(list)
        for task, placed in sorted(self.placements.items(), key=lambda item: item[1].start):
            if placed.machine is not None and placed.end > placed.start:
                queues[placed.machine].append(task)
        self.previous = {second: first for queue in queues.values() for first, second in pairwise(queue)}

    def is_skipped(self, task: Task) -> bool:
        return self._shop.is_optional(task) and self._values.get("skipped", self._shop.job_of[task].id) is True

    def setup_time(self, task: Task) -> int:
        machine = self.placements[task].machine if task in self.previous else None
        return 0 if machine is None else self._changeovers.between(machine, self.previous[task], task)

    def setup_of(self, task: Task) -> tuple[Setup, list[Span]] | None:
        """The attended setup that the values give it, and its pieces."""
        setup = self._changeovers.attended_before.get(task, {}).get(self._values.get("setup", task.id))
        start = time_in(self._values, "setup_start", task)
        if setup is None or start is None or task not in self.placements:
            return None
        return setup, self._setup_pieces(setup, task, start)

    def due_setups(self) -> Iterator[tuple[Variable, int]]:
        """The `setup` and `setup_start` that the order of the tasks calls for. A setup that still suits stays."""
        labels = {task: self._label(task) for task in self._changeovers.attended_before}
        booked = {task: found for task in labels if (found := self.setup_of(task)) and self._suits(task, *found)}
        for task, label in labels.items():
            if (start := time_in(self._values, "start", task)) is None:
                continue
            if label and task not in booked:
                setup = self._changeovers.attended_before[task][label]
                booked[task] = setup, self._free_pieces(setup, task, list(booked.values()))
            yield ("setup", task.id), label
            yield ("setup_start", task.id), booked[task][1][0][0] if label else start

    def _placement(self, task: Task) -> Placement | None:
        shop, start = self._shop, time_in(self._values, "start", task)
        machine_id, worker_id = (self._values.get(family, task.id) for family in ("machine", "worker"))
        machine = shop.machines[machine_id] if machine_id is not None and machine_id in shop.machines else None
        worker = shop.workers[worker_id] if worker_id is not None and worker_id in shop.workers else None
        if start is None or machine not in shop.durations[task] or self.is_skipped(task):
            return None
        if not task.pausable:
            return Placement(machine, worker, [(start, start + shop.durations[task][machine])])
        return Placement(machine, worker, self._hours.pieces(self._hours.of_task(task, machine, worker), start))

    def _label(self, task: Task) -> int:
        machine = self.placements[task].machine if task in self.previous else None
        return 0 if machine is None else self._changeovers.label(machine, self.previous[task], task)

    def _suits(self, task: Task, setup: Setup, pieces: list[Span]) -> bool:
        if self._changeovers.attended_before[task].get(self._label(task)) is not setup:
            return False
        return self.placements[self.previous[task]].end <= pieces[0][0] and pieces[-1][1] <= self.placements[task].start

    def _free_pieces(self, setup: Setup, task: Task, booked: list[tuple[Setup, list[Span]]]) -> list[Span]:
        """The first open time at which no other setup holds its resources. If that is too late, the first."""
        uses, ready = self._shop.uses, self.placements[self.previous[task]].end
        busy = [span for other, spans in booked if uses[other].keys() & uses[setup].keys() for span in spans]
        work = self._hours.of_setup(setup, self.placements[task].machine)
        starts = [self._hours.earliest(work, time) for time in sorted({ready, *(max(ready, end) for _, end in busy)})]
        options = [self._setup_pieces(setup, task, start) for start in starts if start < FOREVER]
        for pieces in (each for each in options if each[-1][1] <= self.placements[task].start):
            if not any(start < other_end and other < end for start, end in pieces for other, other_end in busy):
                return pieces
        return options[0] if options else [(ready, ready + setup.time)]

    def _setup_pieces(self, setup: Setup, task: Task, start: int) -> list[Span]:
        return self._hours.pieces(self._hours.of_setup(setup, self.placements[task].machine), start)


def time_in(values: GivenPlan, family: str, task: Task) -> int | None:
    time = values.get(family, task.id)
    return int(time) if isinstance(time, int | float) and 0 <= time < FOREVER and time % 1 == 0 else None
