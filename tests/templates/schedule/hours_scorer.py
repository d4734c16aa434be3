"""Scores a schedule with calendars tick by tick, as the manual words each rule. It shares no code with the template."""

import re
from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import combinations, pairwise, product
from zoneinfo import ZoneInfo

from tests.templates.schedule.scorer import Scorer, _picks, _records

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SKIP = {"rule": "skip", "weight": 1}


def _within(time, spans):
    return any(start <= time < end for start, end in spans)


class HoursScorer(Scorer):
    """Every time in the data is an integer, and a multiple of `tick`."""

    def __init__(self, data, tick=1):
        super().__init__(data)
        self.tick = tick
        self.calendars, self.workers = _records(data.get("calendars", [])), _records(data.get("workers", []))
        self.is_open, self.capacity, self._ticks = cache(self._is_open), cache(self._capacity), cache(self._find_ticks)

    def best(self, latest_start):
        scores = map(self.score, self.solutions(range(0, latest_start + 1, self.tick)))
        return min((score.levels for score in scores if score.feasible), default=None)

    def solutions(self, times):
        """All that meet the fields, but that a skipped task has one place, as has a setup that nothing can disturb."""
        optional = [name for name, job in self.jobs.items() if "skip_cost" in job]
        for flags in product([False, True], repeat=len(optional)):
            skipped = dict(zip(optional, flags, strict=True))
            for choice in product(*(self._options(name, skipped, times) for name in self.tasks)):
                families = (dict(zip(self.tasks, each, strict=True)) for each in zip(*choice, strict=True))
                solution = dict(zip(("start", "machine", "worker"), families, strict=True)) | {"skipped": skipped}
                self._place(solution)
                if all(map(self._waits, self.tasks)) and all(map(self._machine_copes, self.machines)):
                    yield from self.with_each_setup(solution, 1 if len(self.tasks) == 2 else None)

    def with_each_setup(self, solution, most=None):
        self._place(solution)
        due = self.due_setups()
        windows = [self._setup_starts(name, before, label)[:most] for name, (before, label) in due.items()]
        labels = {name: label for name, (_, label) in due.items()}
        return [
            solution | {"setup": labels, "setup_start": dict(zip(due, at, strict=True))} for at in product(*windows)
        ]

    def _setup_starts(self, name, before, label):
        times = range(self.end[before], self.start[name], self.tick)
        return [time for time in times if self._ticks(label, time, self.machine[name], None)[1]]

    def due_setups(self):
        """By task: the task before it, and the place from 1 of the attended setup between them."""
        found = {}
        for machine in self.machines:
            for a, b in pairwise(self._queue(machine)):
                time = self._setup(machine, a, b)
                for label, setup in enumerate(self.data.get("setups", []), 1):
                    is_attended = setup.get("attended") or setup.get("uses") or setup.get("pausable")
                    if is_attended and setup["time"] == time > 0 and self._matches(setup, machine, a, b):
                        found.setdefault(b, (a, label))
        return found

    def pieces(self, name):
        ticks = self.ticks[name]
        starts = [time for time in ticks if time - self.tick not in ticks]
        ends = [time + self.tick for time in ticks if time + self.tick not in ticks]
        return [list(each) for each in zip(starts, ends, strict=True)] or [[self.start[name]] * 2]

    def _options(self, name, skipped, times):
        task = self.tasks[name]
        machines, workers = list(task.get("machines") or [None]), self._qualified(task) or [None]
        if skipped.get(task.get("job")):
            return [(times[-1], machines[0], workers[0])]
        return [each for each in product(times, machines, workers) if self._ticks(name, *each)[1]]

    def _qualified(self, task):
        needs = set(task.get("needs", []))
        return [name for name, worker in self.workers.items() if needs and needs <= set(worker.get("tags", []))]

    def _place(self, solution):
        self.start, self.machine, self.solution = solution["start"], solution["machine"], solution
        self.worker, self.skipped = solution.get("worker", {}), {j for j, x in solution.get("skipped", {}).items() if x}
        self.done = [name for name, task in self.tasks.items() if task.get("job") not in self.skipped]
        found = {
            name: self._ticks(name, self.start[name], self.machine[name], self.worker.get(name)) for name in self.done
        }
        self.ticks = dict.fromkeys(self.tasks, ()) | {name: ticks for name, (ticks, _) in found.items()}
        self.keep_hours = all(keeps for _, keeps in found.values())
        self.end = {name: ticks[-1] + self.tick if ticks else self.start[name] for name, ticks in self.ticks.items()}

    def _find_ticks(self, name, start, machine, worker):
        """The ticks at which a task or a setup is at work, and whether it keeps to its hours."""
        work = self.tasks[name] if isinstance(name, str) else self.data["setups"][name - 1]
        duration = work.get("time", work.get("duration"))
        length = (work["machines"][machine] if duration is None else duration) // self.tick
        uses = {resource: amount for resource, amount in work.get("uses", {}).items() if amount}
        holders = [each for each in (self.machines.get(machine), self.workers.get(worker)) if each]

        def can_work(time):
            has_enough = all(self.capacity(resource, time) >= amount for resource, amount in uses.items())
            return has_enough and all(self._is_there(holder, time) for holder in holders)

        unbroken = tuple(range(start, start + length * self.tick, self.tick))
        if length and work.get("pausable"):
            times = (time for time in range(start, start + 1000 * self.tick, self.tick) if can_work(time))
            ticks = tuple(time for _, time in zip(range(length), times, strict=False))
            return (ticks, True) if len(ticks) == length and ticks[0] == start else (unbroken, False)
        if length and work.get("unattended"):
            blocking = [self.machines.get(machine, {}), *map(self.resources.get, uses)]
            is_down = any(_within(time, each.get("unavailable", [])) for time in unbroken for each in blocking)
            return unbroken, can_work(start) and not is_down
        return unbroken, all(map(can_work, unbroken))

    def _is_there(self, holder, time):
        return self.is_open(holder.get("calendar"), time) and not _within(time, holder.get("unavailable", []))

    def _capacity(self, name, time):
        resource = self.resources[name]
        crews = resource["capacity"] if isinstance(resource["capacity"], list) else [{"count": resource["capacity"]}]
        return self._is_there(resource, time) * sum(c["count"] for c in crews if self.is_open(c.get("calendar"), time))

    def _is_open(self, name, time):
        calendar = self.calendars.get(name, {})
        if _within(time, calendar.get("open", [])) or _within(time, calendar.get("closed", [])):
            return _within(time, calendar.get("open", []))
        if "weekly" not in calendar:
            return not calendar.get("open") or bool(calendar.get("closed"))
        now = local_time(self.data, time)
        for days, spans in calendar["weekly"].items():
            listed, clock = DAYS[DAYS.index(days[:3]) : DAYS.index(days[-3:]) + 1], now.strftime("%H:%M")
            for start, end in spans:
                is_today = DAYS[now.weekday()] in listed and start <= clock and (clock < end or end <= start)
                if is_today or (DAYS[now.weekday() - 1] in listed and clock < end <= start):
                    return True
        return False

    def _fields_hold(self):
        if not (self.keep_hours and all(map(self._waits, self.tasks)) and all(map(self._machine_copes, self.machines))):
            return False
        loads = Counter()
        for name in self.done:
            if self.tasks[name].get("needs") and self.worker.get(name) is None:
                return False
            for time in self.ticks[name]:
                loads.update({(each, time): amount for each, amount in self.tasks[name].get("uses", {}).items()})
                worker = self.workers.get(self.worker.get(name))
                loads[worker["id"] if worker else None, time] += bool(worker and self._is_there(worker, time))
        due = self.due_setups()
        if {name: label for name, label in self.solution.get("setup", {}).items() if label} != {
            n: x for n, (_, x) in due.items()
        }:
            return False
        for name, (before, label) in due.items():
            ticks, keeps_hours = self._ticks(label, self.solution["setup_start"][name], self.machine[name], None)
            if not keeps_hours or ticks[0] < self.end[before] or ticks[-1] >= self.start[name]:
                return False
            for time in ticks:
                loads.update({(each, time): n for each, n in self.data["setups"][label - 1].get("uses", {}).items()})
        limits = {key: self.capacity(*key) if key[0] in self.resources else 1 for key in loads}
        return all(load <= limits[key] or not limits[key] for key, load in loads.items())

    def _waits(self, name):
        task = self.tasks[name]
        lags = [{"task": lag} if isinstance(lag, str) else lag for lag in task.get("after", [])]
        gaps = [(self.start[name] - self.end[lag["task"]], lag) for lag in lags if lag["task"] in self.done]
        is_released = self.start[name] >= self.jobs.get(task.get("job"), {}).get("release", 0)
        return name not in self.done or (
            is_released and all(x.get("min", 0) <= gap <= x.get("max", gap) for gap, x in gaps)
        )

    def _machine_copes(self, machine):
        queue = self._queue(machine)
        return not any(self._meets(a, self.start[b], self.end[b]) for a, b in combinations(queue, 2)) and all(
            self.start[b] - self.end[a] >= self._setup(machine, a, b) for a, b in pairwise(queue)
        )

    def _matches(self, setup, machine, a, b):
        def is_of(task, families):
            return families == "all" or self.tasks[task].get("family", task) in (
                families if isinstance(families, list) else [families]
            )

        return (
            is_of(a, setup["from"])
            and is_of(b, setup["to"])
            and _picks(setup.get("machines", "all"), self.machines[machine])
        )

    def _amounts(self):
        amounts = list(super()._amounts())
        charged = [
            rule
            for rule, _ in amounts[:-2]
            if rule["rule"] == "late" and rule.get("weight") and self._can_be_late(rule)
        ]
        has_default = self._jobs_left_to_default(
            [rule for rule in self.data.get("rules", []) if rule["rule"] == "late"]
        )
        priority = max([rule.get("priority", 0) for rule in charged] + [1 if has_default else 0])
        yield from amounts
        yield SKIP | {"priority": priority}, sum(self.jobs[name]["skip_cost"] for name in self.skipped)

    def _can_be_late(self, rule):
        with_tasks = {task.get("job") for task in self.tasks.values()}
        return any(
            "due" in (job := self.jobs[n]) and job.get("importance", 1) and n in with_tasks
            for n in self._selected(rule)
        )

    def _amount(self, rule, selected):
        left_out = self.skipped | self.tasks.keys() - set(self.done)
        return super()._amount(rule, [name for name in selected if name not in left_out])


def local_time(data, minutes):
    zone = ZoneInfo(data["zone"])
    origin = datetime.fromisoformat(data["origin"]).replace(tzinfo=zone).astimezone(UTC)
    return (origin + timedelta(minutes=minutes)).astimezone(zone)


def without_dates(data):
    """Local times and durations of hours and minutes become minutes, and a day that is listed becomes a span."""

    def minutes(text, days=0):
        local = datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(data["zone"])) + timedelta(days)
        return round(local.timestamp() - local_time(data, 0).timestamp()) // 60

    def converted(value):
        if isinstance(value, dict | list):
            return (
                {k: converted(v) for k, v in value.items()} if isinstance(value, dict) else list(map(converted, value))
            )
        if duration := re.fullmatch(r"PT(?:(\d+)H)?(?:(\d+)M)?", str(value)):
            return 60 * int(duration[1] or 0) + int(duration[2] or 0)
        if re.match(r"\d{4}-", str(value)):
            return minutes(value) if "T" in value else [minutes(value), minutes(value, 1)]
        return value

    return converted(data) | {"origin": data["origin"]}
