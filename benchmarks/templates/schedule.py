"""The `schedule` template: beside the plain models on public instances, and on generated flexible shops."""

import argparse
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.families import Instance, instances_of, print_heading, print_row, run, solve

Json = dict[str, Any]

_TARGET = 1.02
_STAGES, _MACHINES_PER_STAGE, _FAMILIES = 5, 3, 8


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="holds instances/, models/ and tools/")
    parser.add_argument("--parts", nargs="+", choices=[*_RECORDS, "flexible"], default=[*_RECORDS, "flexible"])
    parser.add_argument("--instances", nargs="+", help="only these, by name")
    parser.add_argument("--jobs", nargs="+", type=int, default=[20, 60, 120], help="of each flexible shop")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}")
        if part == "flexible":
            _flexible(arguments)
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
            after = [f"{job}-{step - 1}"] if step else []
            tasks.append({"id": f"{job}-{step}", "job": job, "family": family, "machines": durations, "after": after})
    setups = [{"from": a, "to": b, "time": random.randint(5, 25)} for a in families for b in families if a != b]
    machines_down = [
        {"id": machine, "unavailable": [[start := random.randrange(length), start + 60]]}
        for stage in stages
        for machine in stage
    ]
    return {"jobs": jobs, "machines": machines_down, "tasks": tasks, "setups": setups}


def _solve(data: Json, arguments: argparse.Namespace) -> Json:
    limits = {"time_limit": arguments.seconds, "threads": arguments.threads, "seed": arguments.seed}
    return solve({"template": "schedule", "data": data} | limits)


def _beside_plain_models(family: str, arguments: argparse.Namespace) -> None:
    print_heading("Instance", "Best known", "Template", "Plain model", "Ratio")
    pairs = []
    for instance in instances_of(arguments.shared, family):
        if instance.name in (arguments.instances or [instance.name]):
            ours = _scored(instance, _solve(_RECORDS[family](instance.request()["data"]), arguments))
            plain = run(instance, "auto", arguments.seconds, arguments.threads, arguments.seed).cost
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


def _flexible(arguments: argparse.Namespace) -> None:
    print_heading("Tasks", "First solution", "Time late", "Makespan", "A dispatching rule's", "Bound without setups")
    for job_count in arguments.jobs:
        data = flexible_shop(job_count, arguments.seed)
        result = _solve(data, arguments)
        found = ["none"] * 3
        if result["solution"] is not None:
            found = [f"{result['stats']['first_seconds']:.1f} s", result["costs"]["late"], result["objective"]]
        print_row(len(data["tasks"]), *found, "{} late, {}".format(*_dispatched(data)), _least_makespan(data))


def _dispatched(data: Json) -> tuple[int, int]:
    """Time late and makespan if the task that can start first always goes next, and ties go by due time."""
    setup = {(each["from"], each["to"]): each["time"] for each in data["setups"]}
    down = {machine["id"]: machine["unavailable"][0] for machine in data["machines"]}
    due = {job["id"]: job["due"] for job in data["jobs"]}
    left = {job: [task for task in data["tasks"] if task["job"] == job] for job in due}
    job_free, machine_free, last_family = dict.fromkeys(due, 0), dict.fromkeys(down, 0), dict.fromkeys(down)

    def option(task: Json, machine: str) -> tuple[int, int, int, str, str]:
        job, duration = task["job"], task["machines"][machine]
        start = max(job_free[job], machine_free[machine] + setup.get((last_family[machine], task["family"]), 0))
        if start < down[machine][1] and start + duration > down[machine][0]:
            start = down[machine][1]
        return start, due[job], start + duration, job, machine

    while options := [
        option(tasks[0], machine) for tasks in left.values() if tasks for machine in tasks[0]["machines"]
    ]:
        *_, end, job, machine = min(options)
        job_free[job], machine_free[machine], last_family[machine] = end, end, left[job].pop(0)["family"]
    return sum(max(0, job_free[job] - due[job]) for job in due), max(job_free.values())


def _least_makespan(data: Json) -> int:
    """The busiest stage's work, each task at its fastest, shared evenly."""
    work = [
        sum(min(task["machines"].values()) for task in data["tasks"] if min(task["machines"]).startswith(f"s{stage}-"))
        for stage in range(_STAGES)
    ]
    return int(-(-max(work) // _MACHINES_PER_STAGE))


if __name__ == "__main__":
    main()
