"""The generated factory as a CP-SAT model written by hand, and as far as it goes in PyJobShop.

Both are given a horizon, which the template has to do without. Lateness outweighs the other costs by a large factor.
"""

from collections import defaultdict
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise, permutations, product
from typing import Any
from zoneinfo import ZoneInfo

from ortools.sat.python import cp_model

from benchmarks.templates.factory_generator import FIRST_DAY, SHIFTS, Json

_DAYS = 35
_HORIZON = 1440 * _DAYS
_LATENESS = 100_000

Spans = list[tuple[int, int]]


def minutes(moment: str) -> int:
    times = [
        datetime.fromisoformat(each).replace(tzinfo=ZoneInfo("Europe/Berlin")) for each in (moment, str(FIRST_DAY))
    ]
    return round(times[0].timestamp() - times[1].timestamp()) // 60


@cache
def openings(shift: str) -> Spans:
    days = [day for day in (FIRST_DAY + timedelta(number) for number in range(_DAYS)) if day.weekday() < 5]
    return [(minutes(f"{day}T{SHIFTS[shift][0]}"), minutes(f"{day}T{SHIFTS[shift][1]}")) for day in days]


@cache
def starts_by_span(shift: str, work: int) -> dict[int, cp_model.Domain]:
    """For each length that pausable work can have from start to end, the starts that give it."""
    spans, ranges = openings(shift), defaultdict(list)
    for first, (opens, closes) in enumerate(spans):
        pause = 0
        for last in range(first, len(spans)):
            pause += spans[last][0] - spans[last - 1][1] if last > first else 0
            earliest = max(opens, spans[last][0] + 1 - work - pause)
            latest = min(closes - 1, spans[last][1] - work - pause)
            if earliest <= latest:
                ranges[work + pause].append([earliest, latest])
    return {span: cp_model.Domain.from_intervals(each) for span, each in ranges.items()}


def modes_of(task: Json, data: Json) -> list[tuple[str, int, Any]]:
    durations: Json = task["machines"] if "duration" not in task else dict.fromkeys(task["machines"], task["duration"])
    workers: list[Any] = [
        each for each in data["workers"] if "needs" in task and set(task["needs"]) <= set(each["tags"])
    ]
    return [(machine, durations[machine], worker) for machine, worker in product(durations, workers or [None])]


class HandWritten:
    def __init__(self, data: Json) -> None:
        self._data, self._model = data, cp_model.CpModel()
        self._start: dict[str, Any] = {}
        self._end: dict[str, Any] = {}
        self._on: dict[str, dict[str, Any]] = defaultdict(dict)  # by machine or worker, then by task
        self._held: dict[str, list[Any]] = defaultdict(list)
        self._setups: dict[str, tuple[Any, Any]] = {}
        self._jobs = {job["id"]: job for job in data["jobs"]}
        for task in data["tasks"]:
            self._add_task(task)
        setup_time = self._add_setups()
        self._add_capacities()
        self._minimise(setup_time)

    def solve(self, seconds: float, threads: int, seed: int) -> Json | None:
        """Shaped as the template's solution, but that `setup` says only whether there is one."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
        solver.parameters.random_seed = seed
        if solver.solve(self._model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        plan: Json = {"start": {task: solver.value(each) for task, each in self._start.items()}}
        for family in ("machine", "worker"):
            holders = [each["id"] for each in self._data[f"{family}s"]]
            plan[family] = {task: each for each in holders for task, on in self._on[each].items() if solver.value(on)}
        plan["setup_start"] = {task: solver.value(at) for task, (has, at) in self._setups.items() if solver.value(has)}
        return plan

    def _add_task(self, task: Json) -> None:
        model, name = self._model, task["id"]
        self._start[name] = start = model.new_int_var(minutes(self._jobs[task["job"]]["release"]), _HORIZON, "")
        self._end[name] = end = model.new_int_var(0, _HORIZON, "")
        options = []
        for machine, work, worker in modes_of(task, self._data):
            by_span = starts_by_span(worker["calendar"] if worker else "two-shift", work)
            if task.get("unattended"):
                by_span = {work: starts_by_span("two-shift", 1)[1]}
            options += [(machine, worker and worker["id"], span, starts) for span, starts in by_span.items()]
        length = model.new_int_var_from_domain(cp_model.Domain.from_values([each[2] for each in options]), "")
        literals = defaultdict(list)
        for machine, worker_id, span, starts in options:
            chosen = model.new_bool_var("")
            model.add(length == span).only_enforce_if(chosen)
            model.add_linear_expression_in_domain(start, starts).only_enforce_if(chosen)
            for holder in filter(None, (machine, worker_id, "any")):
                literals[holder].append(chosen)
        model.add_exactly_one(literals.pop("any"))
        whole = model.new_interval_var(start, length, end, "")
        for holder, each in literals.items():
            self._on[holder][name] = on = model.new_bool_var("")
            model.add(on == sum(each))
            self._held[holder].append(model.new_optional_interval_var(start, length, end, on, ""))
        for resource in task.get("uses", {}):
            self._held[resource].append(whole)
        for lag in task.get("after", []):
            model.add(self._end[lag["task"]] + lag.get("min", 0) <= start)

    def _add_setups(self) -> Any:
        model, setup = self._model, self._data["setups"][0]
        family = {task["id"]: task["family"] for task in self._data["tasks"]}
        tasks, time = list(self._on[setup["machines"][0]]), setup["time"]
        for task in tasks:
            has, at = model.new_bool_var(""), model.new_int_var_from_domain(starts_by_span("two-shift", time)[time], "")
            self._setups[task] = has, at
            self._held["setter"].append(model.new_optional_fixed_size_interval_var(at, time, has, ""))
            model.add(at + time <= self._start[task]).only_enforce_if(has)
        for machine in setup["machines"]:
            arcs = [(place, place, ~self._on[machine][task]) for place, task in enumerate(tasks, 1)]
            for (i, before), (j, task) in permutations([(0, ""), *enumerate(tasks, 1)], 2):
                arcs.append((i, j, follows := model.new_bool_var("")))
                changes = bool(before and task) and family[before] != family[task]
                if task:
                    model.add(self._setups[task][0] == changes).only_enforce_if(follows)
                if before and task:
                    begins = self._setups[task][1] if changes else self._start[task]
                    model.add(self._end[before] <= begins).only_enforce_if(follows)
            model.add_circuit([*arcs, (0, 0, model.new_bool_var(""))])
        return time * sum(has for has, _ in self._setups.values())

    def _add_capacities(self) -> None:
        early, late = (crew["count"] for crew in self._data["resources"][0]["capacity"])
        hands = self._held.pop("hands")
        fewer = [self._model.new_fixed_size_interval_var(start, end - start, "") for start, end in openings("late")]
        self._model.add_cumulative(hands + fewer, [1] * len(hands) + [early - late] * len(fewer), early)
        for intervals in self._held.values():
            self._model.add_no_overlap(intervals)

    def _minimise(self, setup_time: Any) -> None:
        model, lateness = self._model, []
        model.add_max_equality(makespan := model.new_int_var(0, _HORIZON, ""), self._end.values())
        for name, job in self._jobs.items():
            late = model.new_int_var(0, _HORIZON, "")
            model.add(late >= self._end[f"{name}-asm"] - minutes(job["due"]))
            lateness.append(job["importance"] * late)
        model.minimize(_LATENESS * sum(lateness) + makespan + setup_time)


def without_attendance(data: Json) -> Json:
    """What PyJobShop can say: setups need neither a setter nor open hours, and the oven starts at any time."""
    return data | {
        "setups": [{key: value for key, value in setup.items() if key != "uses"} for setup in data["setups"]],
        "machines": [{"id": "oven"} if machine["id"] == "oven" else machine for machine in data["machines"]],
    }


def by_pyjobshop(data: Json, seconds: float, threads: int, seed: int) -> Json | None:
    """The smaller late crew is a fixed task in each late shift."""
    from pyjobshop import Model  # type: ignore[import-not-found, import-untyped, unused-ignore]

    def breaks(holder: Json) -> Spans:
        spans = [(0, 0), *openings(holder["calendar"]), (2 * _HORIZON, 0)] if "calendar" in holder else []
        return [(closes, opens) for (_, closes), (opens, _) in pairwise(spans)]

    model, (early, late) = Model(), (crew["count"] for crew in data["resources"][0]["capacity"])
    holders = {each["id"]: model.add_machine(breaks(each)) for each in data["machines"] + data["workers"]}
    hands = model.add_renewable(early)
    jobs = {
        job["id"]: model.add_job(job["importance"], minutes(job["release"]), due_date=minutes(job["due"]))
        for job in data["jobs"]
    }
    tasks, modes = {}, []
    for task in data["tasks"]:
        tasks[task["id"]] = made = model.add_task(
            jobs[task["job"]], latest_end=_HORIZON, allow_breaks="pausable" in task
        )
        for machine, work, worker in modes_of(task, data):
            others = [holders[worker["id"]]] if worker else [hands] * ("uses" in task)
            model.add_mode(made, [holders[machine], *others], work, [0, *(int(each is hands) for each in others)])
            modes.append((machine, worker and worker["id"]))
        for lag in task.get("after", []):
            model.add_end_before_start(tasks[lag["task"]], made, lag.get("min", 0))
    for start, end in openings("late")[:15]:
        model.add_mode(model.add_task(earliest_start=start, latest_start=start), hands, end - start, early - late)
    setup, machining = data["setups"][0], [task for task in data["tasks"] if "needs" in task]
    for machine, (a, b) in product(setup["machines"], permutations(machining, 2)):
        if a["family"] != b["family"]:
            model.add_setup_time(holders[machine], tasks[a["id"]], tasks[b["id"]], setup["time"])
    model.set_objective(weight_total_tardiness=_LATENESS, weight_makespan=1, weight_total_setup_time=1)
    result = model.solve(time_limit=seconds, display=False, num_workers=threads, random_seed=seed)
    if result.status.name not in ("OPTIMAL", "FEASIBLE"):
        return None
    placed = dict(zip(tasks, result.best.tasks, strict=False))
    return {
        "start": {name: each.start for name, each in placed.items()},
        "machine": {name: modes[each.mode][0] for name, each in placed.items()},
        "worker": {name: modes[each.mode][1] for name, each in placed.items() if modes[each.mode][1]},
    }
