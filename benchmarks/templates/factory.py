"""The `schedule` template on a factory with calendars: beside other programs, at 2,000 tasks, and with a rush order."""

import argparse
from random import Random
from time import perf_counter

from benchmarks.families import print_heading, print_row, solve
from benchmarks.templates import factory_peer
from benchmarks.templates.factory_generator import Json, factory, order
from schemas.check import PlanChecker
from schemas.request import load_submission
from solver import Limits

_ORDERS, _MANY_ORDERS = 40, 500
_NOW = "2026-10-21T10:00"


def main() -> None:
    parts = {"cp_sat": _beside_cp_sat, "pyjobshop": _beside_pyjobshop, "large": _large, "rush": _rush}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=["cp_sat", "large", "rush"])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2])
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}")
        parts[part](arguments)


def _solve(data: Json, seconds: float, threads: int, **keys: object) -> Json:
    return solve({"template": "schedule", "data": data, "time_limit": seconds, "threads": threads} | keys)


def _costs(result: Json | None) -> str:
    if result is None or result["objective"] is None:
        return "none"
    return f"{result['costs'].get('late', 0):,} late, then {result['objective']:,}"


def _checked(data: Json, plan: Json | None) -> Json | None:
    """A peer's plan must keep the template's rules, and is priced by them."""
    if plan is None:
        return None
    checker = PlanChecker(load_submission({"template": "schedule", "data": data}, 60), Limits())
    edits: Json = {key: plan.pop(key) for key in ("setup_start", "start") if key in plan}
    if not (verdict := checker.check(plan, edits))["feasible"]:
        raise AssertionError(f"the peer's plan breaks a rule: {verdict['violations'][0]}")
    return verdict


def _beside_cp_sat(arguments: argparse.Namespace) -> None:
    print_heading("Seed", "First plan (target: 5 s)", "Arcwise", "CP-SAT by hand")
    for seed in arguments.seeds:
        data = factory(_ORDERS, seed)
        ours = _solve(data, arguments.seconds, arguments.threads)
        theirs = factory_peer.HandWritten(data).solve(arguments.seconds, arguments.threads, seed)
        print_row(seed, f"{ours['stats']['first_seconds']:.1f} s", _costs(ours), _costs(_checked(data, theirs)))


def _beside_pyjobshop(arguments: argparse.Namespace) -> None:
    print_heading("Seed", "Arcwise", "PyJobShop")
    for seed in arguments.seeds:
        data = factory_peer.without_attendance(factory(_ORDERS, seed))
        ours = _solve(data, arguments.seconds, arguments.threads)
        theirs = factory_peer.by_pyjobshop(data, arguments.seconds, arguments.threads, seed)
        print_row(seed, _costs(ours), _costs(_checked(data, theirs)))


def _large(arguments: argparse.Namespace) -> None:
    print_heading("Tasks", "Reading", "First plan, reading included (target: 2 s)", "After 10 s")
    for seed in arguments.seeds[:1]:
        data, began = factory(_MANY_ORDERS, seed), perf_counter()
        submission = load_submission(
            {"template": "schedule", "data": data, "time_limit": 10, "threads": arguments.threads}, 60
        )
        reading = perf_counter() - began
        result = submission.solve(submission.request)
        print_row(
            len(data["tasks"]),
            f"{reading:.1f} s",
            f"{reading + result['stats']['first_seconds']:.1f} s",
            _costs(result),
        )


def _rush(arguments: argparse.Namespace) -> None:
    print_heading("Seed", "Before", "First plan", "After 3 s", "Tasks moved, of those not begun")
    for seed in arguments.seeds:
        data = factory(_ORDERS, seed)
        old = _solve(data, arguments.seconds / 3, arguments.threads)
        data["jobs"].append({"id": "rush", "due": "2026-10-23T22:00", "importance": 10})
        data["tasks"] += order("rush", Random(seed))
        new = _solve(data, 3, arguments.threads, start=old["solution"], now=_NOW, change_cost=30, change_priority=1)
        moved = {change["variable"][1] for change in new["changes"]}
        waiting = sum(row["starts_at"] >= _NOW for row in old["rows"])
        print_row(
            seed, _costs(old), f"{new['stats']['first_seconds']:.1f} s", _costs(new), f"{len(moved)} of {waiting}"
        )


if __name__ == "__main__":
    main()
