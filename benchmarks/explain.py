"""Conflicts planted in comp01, repairs of comp07, and repeated checks of comp07 while every worker is busy."""

import argparse
import os
import statistics
import time
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.families import Instance, instances_of, print_heading, print_row, solve
from benchmarks.service.cluster import LONG_JOB
from benchmarks.service.measuring import fresh_cluster, milliseconds

Json = dict[str, Any]

PARTS = ("conflicts", "repairs", "checks")


def too_few_periods(request: Json, plan: Json) -> None:
    course, slots = request["data"]["courses"][0], request["data"]["slots"]
    course["unavailable"] = [slot["id"] for slot in slots[course["lectures"] - 1 :]]


def too_few_periods_by_rule(request: Json, plan: Json) -> None:
    """As a constraint, so that the domains alone show nothing."""
    course = request["data"]["courses"][0]
    rule = {"for": "s in slot[courses[0]]", "expr": f"s in slots[:{course['lectures'] - 1}]"}
    request["constraints"].append({"name": "availability", **rule})


def clashing_pins(request: Json, plan: Json) -> None:
    one, other = request["data"]["curricula"][0]["courses"][:2]
    request["pin"] = {"slot": {course: {"0": plan["slot"][one]["0"]} for course in (one, other)}}


def clash_in_a_pinned_plan(request: Json, plan: Json) -> None:
    one, other = request["data"]["curricula"][0]["courses"][:2]
    request["pin"] = deepcopy(plan)
    request["pin"]["slot"][other]["0"] = plan["slot"][one]["0"]


def overfull_curriculum(request: Json, plan: Json) -> None:
    data = request["data"]
    courses: list[Json] = []
    while sum(course["lectures"] for course in courses) <= len(data["slots"]):
        courses.append(data["courses"][len(courses)])
    data["curricula"].append({"id": "overfull", "courses": [course["id"] for course in courses]})


PLANTED: dict[str, Callable[[Json, Json], None]] = {
    "A course with more lectures than free periods": too_few_periods,
    "The same, with availability as a constraint": too_few_periods_by_rule,
    "Two clashing pins": clashing_pins,
    "One clash in a plan that is pinned whole": clash_in_a_pinned_plan,
    "An overfull curriculum": overfull_curriculum,
}


def timed(request: Json) -> tuple[Json, float]:
    began = time.perf_counter()
    return solve(request), time.perf_counter() - began


def conflicts(instance: Instance, options: Json) -> None:
    plan = solve(instance.request() | options | {"time_limit": 30, "stall_limit": 0.01})["solution"]
    print_heading(f"Planted in {instance.name}", "Outcome", "Instances", "Items", "Minimal", "Seconds", "Target")
    for name, plant in PLANTED.items():
        request = instance.request() | options
        plant(request, plan)
        result, seconds = timed(request)
        conflict = result.get("conflict", [])
        items = sum(len(entry.get("items", ())) for entry in conflict)
        minimal = result.get("conflict_minimal")
        print_row(name, result["outcome"], len(conflict), items, minimal, f"{seconds:.2f}", "minimal, under 10 s")


def repairs(instance: Instance, plan: Json, options: Json, count: int) -> None:
    """Beside each, the same request without `change_cost` and `start`, as a planner would otherwise send it."""
    columns = "Lectures moved", "Found after, s", "Job ended after, s", "Target", "Moved when solved afresh"
    print_heading(f"Unavailable in {instance.name}", *columns)
    for position in Random(0).sample(range(len(plan["slot"])), count):
        request: Json = instance.request() | options | {"time_limit": 4}
        course = request["data"]["courses"][position]
        course["unavailable"].append(period := plan["slot"][course["id"]]["0"])
        result, seconds = timed(request | {"start": plan, "change_cost": 1, "change_priority": 1})
        repaired = result["solution"]
        if repaired and not instance.tools().score(instance.family, instance.path, repaired)["feasible"]:
            raise AssertionError("the repaired plan is no solution")
        found, afresh = result["stats"].get("best_seconds", float("nan")), solve(request)
        cells = moved(plan, result), f"{found:.2f}", f"{seconds:.2f}", "at most 5, under 5 s", moved(plan, afresh)
        print_row(f"{course['id']} at {period}", *cells)


def moved(plan: Json, result: Json) -> int | str:
    """Lectures with another period or another room."""
    if result["solution"] is None:
        return "no solution"
    return sum(
        any(plan[family][course][lecture] != result["solution"][family][course][lecture] for family in plan)
        for course, lectures in plan["slot"].items()
        for lecture in lectures
    )


def checks(instance: Instance, plan: Json, count: int) -> None:
    workers = os.cpu_count() or 1
    lectures = [[course, int(lecture)] for course, row in plan["slot"].items() for lecture in row]
    rng = Random(0)
    with fresh_cluster("embedded", workers=workers) as cluster:
        job = cluster.serve().solve(instance.request() | {"start": plan, "time_limit": 2})
        for busy in [cluster.submit(LONG_JOB) for _ in range(workers)]:
            cluster.await_solution(busy)

        def check(with_suggestions: bool) -> None:
            keys = rng.choice(lectures)
            suggest = {"variable": ["slot", *keys], "free": [["room", *keys]], "swaps": True}
            answer = cluster.post(f"/v1/jobs/{job['id']}/check", json={"suggest": suggest} if with_suggestions else {})
            if not answer.json()["feasible"] or ("suggestions" in answer.json()) != with_suggestions:
                raise AssertionError(answer.text[:1000])

        print_heading(f"Check of {instance.name}, {workers} workers busy", "Median, ms", "Slowest, ms", "Target")
        for name, with_suggestions, times, target in [
            ("The first, which starts a checker and builds the model", False, 1, ""),
            ("Repeated", False, count, ""),
            ("Repeated, with `suggest`, a freed room and swaps", True, count, "under 100 ms"),
        ]:
            taken = milliseconds(partial(check, with_suggestions), times, pause=0.1)
            print_row(name, f"{statistics.median(taken):.0f}", f"{max(taken):.0f}", target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--solve-seconds", type=float, default=15, help="for the plan of comp07")
    parser.add_argument("--repairs", type=int, default=6)
    parser.add_argument("--checks", type=int, default=40)
    arguments = parser.parse_args()
    instances = {instance.name: instance for instance in instances_of(arguments.shared, "timetabling")}
    options = {"solver": arguments.solver, "threads": arguments.threads}
    if "conflicts" in arguments.parts:
        conflicts(instances["comp01"], options)
    if arguments.parts == ["conflicts"]:
        return
    plan = solve(instances["comp07"].request() | options | {"time_limit": arguments.solve_seconds})["solution"]
    if "repairs" in arguments.parts:
        repairs(instances["comp07"], plan, options, arguments.repairs)
    if "checks" in arguments.parts:
        checks(instances["comp07"], plan, arguments.checks)


if __name__ == "__main__":
    main()
