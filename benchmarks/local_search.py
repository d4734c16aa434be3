"""The local searches on public timetabling, rostering, colouring and SAT instances, from the plain models."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.families import BASELINE, Instance, instances_of, print_heading, print_row, run, solve

_THREADS = 2
_COPIES = 10
_ROSTER_MARGINS = dict.fromkeys(range(1, 5), 1.1) | dict.fromkeys(range(5, 9), 1.25)
_FIRST_LARGE_ROSTER = 13


def chosen(arguments: argparse.Namespace, family: str) -> list[Instance]:
    return [each for each in instances_of(arguments.shared, family) if each.name in (arguments.only or [each.name])]


def anneal(request: dict[str, Any], seconds: float) -> dict[str, Any]:
    return solve(request | {"solver": "annealing", "time_limit": seconds, "threads": _THREADS})


def scored_cost(instance: Instance, result: dict[str, Any]) -> int | None:
    cost: int | None = instance.tools().score(instance.family, instance.path, result["solution"])["objective"]
    if cost != result["objective"]:
        raise AssertionError(f"annealing claims {result['objective']} on {instance.name}, which scores {cost}")
    return cost


def move_rate(result: dict[str, Any]) -> float:
    """In millions a second on each core."""
    return float(result["stats"]["moves"] / result["stats"]["solve_seconds"] / _THREADS / 1e6)


def baseline_cost(instance: Instance, arguments: argparse.Namespace) -> int | None:
    return run(instance, BASELINE, arguments.seconds, _THREADS).cost


def shown(figure: float | None, digits: int = 0) -> str:
    return "none" if figure is None else f"{figure:.{digits}f}"


def timetabling(arguments: argparse.Namespace) -> None:
    known = json.loads((arguments.shared / "instances" / "best_known.json").read_text())["timetabling"]
    print_heading("Timetable", "Feasible at (target 5 s)", "Million moves/s/core", "annealing", "Winner", "CP-SAT")
    rows, rates = [], {}
    for instance in chosen(arguments, "timetabling"):
        result = anneal(instance.request(), arguments.seconds)
        cost, winner = scored_cost(instance, result), known[instance.name]["winner_average"]
        rival = None if arguments.no_baseline else baseline_cost(instance, arguments)
        rates[instance.name] = rate = move_rate(result)
        first = shown(result["stats"].get("first_seconds"), 2)
        print_row(
            instance.name, first, f"{rate:.2f}", shown(cost), winner, "" if arguments.no_baseline else shown(rival)
        )
        rows.append((float("inf") if cost is None else cost, winner, rival))
    print_heading("Measure", "Figure", "Target")
    print_row("Total cost", sum(row[0] for row in rows), f"at most {sum(row[1] for row in rows):.1f}, the winner's")
    if rival_total := sum(rival or 0 for _, _, rival in rows):
        share = sum(cost for cost, _, rival in rows if rival is not None) / rival_total
        print_row("Share of CP-SAT's total, where it found a timetable", f"{share:.3f}", "at most 0.85")
    for instance in chosen(arguments, "timetabling"):
        if instance.name == "comp07":
            print_row("Million moves/s/core on comp07", f"{rates['comp07']:.2f}", "at least 1")
            rate = move_rate(anneal(enlarged(instance.request()), arguments.seconds))
            print_row(f"The same, at {_COPIES} times the size", f"{rate:.2f}", f"at least {rates['comp07'] / 2:.2f}")


def enlarged(request: dict[str, Any]) -> dict[str, Any]:
    """Copies of the courses, curricula and rooms, in the same week. Any course may use any room."""
    data = request["data"]
    copies: dict[str, list[Any]] = {"courses": [], "curricula": [], "rooms": []}
    for copy in range(_COPIES):
        courses = {
            c["id"]: c | {"id": f"{c['id']}/{copy}", "teacher": f"{c['teacher']}/{copy}"} for c in data["courses"]
        }
        copies["courses"] += courses.values()
        copies["rooms"] += [room | {"id": f"{room['id']}/{copy}"} for room in data["rooms"]]
        for curriculum in data["curricula"]:
            members = [f"{course}/{copy}" for course in curriculum["courses"]]
            copies["curricula"].append(curriculum | {"id": f"{curriculum['id']}/{copy}", "courses": members})
    return request | {"data": data | copies}


def rostering(arguments: argparse.Namespace) -> None:
    print_heading("Roster", "annealing", "Best known", "Ratio", "CP-SAT", "Target")
    for instance in chosen(arguments, "rostering"):
        number = int(instance.name.removeprefix("Instance"))
        cost = scored_cost(instance, anneal(instance.request(), arguments.seconds))
        target = f"ratio at most {_ROSTER_MARGINS[number]}" if number in _ROSTER_MARGINS else "feasible"
        rival = ""
        if number >= _FIRST_LARGE_ROSTER:
            target = "below CP-SAT"
            rival = "" if arguments.no_baseline else shown(baseline_cost(instance, arguments))
        ratio = shown(cost and cost / instance.best_known, 2)
        print_row(instance.name, shown(cost), instance.best_known, ratio, rival, target)


def colouring(arguments: argparse.Namespace) -> None:
    print_heading("Graph", "Colours", "tabu, seconds", "CP-SAT, seconds", "Target")
    for instance in chosen(arguments, "colouring"):
        if colours := {"le450_15a": 15, "DSJC250.5": 29}.get(instance.name):
            names = ["tabu"] if arguments.no_baseline else ["tabu", BASELINE]
            runs = [run(instance, name, arguments.seconds, _THREADS, colours=colours) for name in names]
            times = [shown(None if each.cost is None else each.seconds, 2) for each in runs]
            print_row(instance.name, colours, *[*times, ""][:2], "under 60 s")


def sat(arguments: argparse.Namespace) -> None:
    print_heading("Formula", "min_conflicts, seconds with seed 0", "Slowest of 5 seeds", "Target")
    for instance in chosen(arguments, "sat"):
        if instance.name.startswith("uf250"):
            runs = [run(instance, "min_conflicts", arguments.seconds, 1, seed) for seed in range(5)]
            times = [float("inf") if each.cost is None else each.seconds for each in runs]
            print_row(instance.name, f"{times[0]:.3f}", f"{max(times):.3f}", "under 1 s")


PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    part.__name__: part for part in (timetabling, rostering, colouring, sat)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder of models and instances")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--only", nargs="+", metavar="INSTANCE", help="such as comp07 or Instance8")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--no-baseline", action="store_true", help="leave CP-SAT out")
    arguments = parser.parse_args()
    for part in arguments.parts:
        PARTS[part](arguments)


if __name__ == "__main__":
    main()
