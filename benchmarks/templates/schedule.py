"""The `schedule` template: beside the plain models on public instances, and on generated flexible shops."""

import argparse
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.families import Instance, instances_of, print_heading, print_row, run, solve

Json = dict[str, Any]
_Option = tuple[int, int, int, str, str]  # start, due time, end, job, machine

_TARGET = 1.02
_STAGES, _MACHINES_PER_STAGE, _FAMILIES, _CREW = 5, 3, 8, 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="holds instances/, models/ and tools/")
    parser.add_argument("--parts", nargs="+", choices=[*_RECORDS, *_SHOPS], default=[*_RECORDS, *_SHOPS])
    parser.add_argument("--instances", nargs="+", help="only these, by name")
    parser.add_argument("--jobs", nargs="+", type=int, default=[10, 60, 400], help="of each flexible shop")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}")
        if part in _SHOPS:
            _beside_dispatching(part, arguments)
        else:
            _beside_plain_models(part, arguments)


def _job_shop(data: Json) -> Json:
    tasks = [
        {"id": step["id"], "job": job["id"], "duration": step["duration"], "machines": [step["machine"]]}
        | {"after": [job["operations"][place - 1]["id"]] if place else []}
        for job in data["jobs"]
        for place, step in enumerate(job["operations"])
    ]
    return {"tasks": tasks}


def _project(data: Json) -> Json:
    tasks = [
        {"id": task["id"], "duration": task["duration"], "uses": task["demand"]}
        | {"after": [other["id"] for other in data["tasks"] if task["id"] in other["successors"]]}
        for task in data["tasks"]
    ]
    return {"tasks": tasks, "resources": data["resources"]}


_RECORDS = {"jobshop": _job_shop, "rcpsp": _project}


def flexible_shop(job_count: int, seed: int) -> Json:
    """Each job visits every stage once, in its own order, on any of two or three machines that differ in speed."""
    random = Random(seed)
    stages = [[f"s{stage}-m{number}" for number in range(_MACHINES_PER_STAGE)] for stage in range(_STAGES)]
    families = [f"f{number}" for number in range(_FAMILIES)]
    length = 22 * job_count + 200  # about what a good schedule takes
    jobs, tasks = [], []
    for job in (f"j{number}" for number in range(job_count)):
        family = random.choice(families)
        jobs.append({"id": job, "due": random.randint(max(500, length // 2), length + 500)})
        for step, machines in enumerate(random.sample(stages, _STAGES)):
            usual, choices = random.randint(20, 70), sorted(random.sample(machines, random.randint(2, 3)))
            durations = {machine: usual + random.randint(0, usual // 2) for machine in choices}
            after = [{"task": f"{job}-{step - 1}"}] if step else []
            tasks.append({"id": f"{job}-{step}", "job": job, "family": family, "machines": durations, "after": after})
    setups = [{"from": a, "to": b, "time": random.randint(5, 25)} for a in families for b in families if a != b]
    machines_down = [
        {"id": machine, "unavailable": [[start := random.randrange(length), start + 60]]}
        for stage in stages
        for machine in stage
    ]
    return {"jobs": jobs, "machines": machines_down, "tasks": tasks, "setups": setups}


def crowded_shop(job_count: int, seed: int) -> Json:
    """A flexible shop with releases, tighter due times, a crew, and least and most waits between tasks."""
    random, data = Random(seed), flexible_shop(job_count, seed)
    for job in data["jobs"]:
        job["release"] = random.randrange(16 * job_count)
        job["due"] = job["release"] + random.randint(400, 500 + 8 * job_count)
    for place, task in enumerate(data["tasks"]):
        if place % _STAGES == 2 and random.random() < 0.5:
            task["after"][0]["max"] = random.randint(0, 30)
        elif place % _STAGES > 2 and random.random() < 0.3:
            task["after"][0]["min"] = random.randint(10, 60)
        if place % _STAGES in (0, 4) and random.random() < 0.6:
            task["uses"] = {"crew": 1}
    return data | {"resources": [{"id": "crew", "capacity": _CREW}]}


_SHOPS = {"flexible": flexible_shop, "crowded": crowded_shop}


def _solve(data: Json, arguments: argparse.Namespace) -> Json:
    limits = {"time_limit": arguments.seconds, "threads": arguments.threads, "seed": arguments.seed}
    return solve({"template": "schedule", "data": data, "solver": arguments.solver} | limits)


def _beside_plain_models(family: str, arguments: argparse.Namespace) -> None:
    print_heading("Instance", "Best known", "Template", "Plain model", "Ratio")
    pairs = []
    for instance in instances_of(arguments.shared, family):
        if instance.name in (arguments.instances or [instance.name]):
            ours = _scored(instance, _solve(_RECORDS[family](instance.request()["data"]), arguments))
            plain = run(instance, arguments.solver, arguments.seconds, arguments.threads, arguments.seed).cost
            if plain is None:
                raise AssertionError(f"the plain model found no solution of {instance.name}")
            pairs.append((ours, plain))
            print_row(instance.name, instance.best_known, ours, plain, f"{ours / plain:.3f}")
    if pairs:
        ours, plain = map(sum, zip(*pairs, strict=True))
        print_row("Total", "", ours, plain, f"{ours / plain:.3f} (target: at most {_TARGET})")


def _scored(instance: Instance, result: Json) -> int:
    score = instance.tools().score(instance.family, instance.path, result["solution"])
    if not score["feasible"] or score["objective"] != result["objective"]:
        raise AssertionError(f"the template claims {result['objective']} on {instance.name}, which scores {score}")
    return int(score["objective"])


def _beside_dispatching(kind: str, arguments: argparse.Namespace) -> None:
    print_heading("Tasks", "First solution", "Time late", "Makespan", "A dispatching rule's", "Bound without setups")
    for job_count in arguments.jobs:
        data = _SHOPS[kind](job_count, arguments.seed)
        result = _solve(data, arguments)
        found = ["none"] * 3
        if result["solution"] is not None:
            found = [f"{result['stats']['first_seconds']:.1f} s", result["costs"].get("late", 0), result["objective"]]
        print_row(len(data["tasks"]), *found, "{} late, {}".format(*dispatched(data)), _least_makespan(data))


class _Dispatcher:
    """The task that can start first always goes next, and ties go by due time."""

    def __init__(self, data: Json) -> None:
        self._setup = {(each["from"], each["to"]): each["time"] for each in data["setups"]}
        self._down = {machine["id"]: machine["unavailable"][0] for machine in data["machines"]}
        self._due = {job["id"]: job["due"] for job in data["jobs"]}
        self._left = {job: [task for task in data["tasks"] if task["job"] == job] for job in self._due}
        self._job_free = {job["id"]: job.get("release", 0) for job in data["jobs"]}
        self._machine_free, self._family = dict.fromkeys(self._down, 0), dict.fromkeys(self._down)
        self._crew_free = [0] * _CREW

    def run(self) -> tuple[int, int]:
        """Returns the time late and the makespan."""
        while options := [self._option(tasks[0], self._job_free[job]) for job, tasks in self._left.items() if tasks]:
            *_, job, _ = option = min(options)
            task, *rest = self._left[job]
            if rest and "max" in (lag := rest[0]["after"][0]):  # the two are placed together
                while (wait := (second := self._option(rest[0], option[2]))[0] - option[2]) > lag["max"]:
                    option = self._option(task, option[0] + wait - lag["max"])
                self._place(option)
                option = second
            self._place(option)
        return sum(max(0, self._job_free[job] - due) for job, due in self._due.items()), max(self._job_free.values())

    def _option(self, task: Json, ready: int) -> _Option:
        ready += sum(lag.get("min", 0) for lag in task["after"])
        ready = max(ready, min(self._crew_free)) if "uses" in task else ready
        options = []
        for machine, duration in task["machines"].items():
            setup = self._setup.get((self._family[machine], task["family"]), 0)
            start, (down, up) = max(ready, self._machine_free[machine] + setup), self._down[machine]
            start = up if down - duration < start < up else start
            options.append((start, self._due[task["job"]], start + duration, task["job"], machine))
        return min(options)

    def _place(self, option: _Option) -> None:
        *_, end, job, machine = option
        task = self._left[job].pop(0)
        self._job_free[job], self._machine_free[machine], self._family[machine] = end, end, task["family"]
        if "uses" in task:
            self._crew_free = [*sorted(self._crew_free)[1:], end]


def dispatched(data: Json) -> tuple[int, int]:
    """The time late and the makespan that a simple dispatching rule gives a generated shop."""
    return _Dispatcher(data).run()


def _least_makespan(data: Json) -> int:
    """The busiest stage's work, each task at its fastest, shared evenly."""
    work = [
        sum(min(task["machines"].values()) for task in data["tasks"] if min(task["machines"]).startswith(f"s{stage}-"))
        for stage in range(_STAGES)
    ]
    return int(-(-max(work) // _MACHINES_PER_STAGE))


if __name__ == "__main__":
    main()
