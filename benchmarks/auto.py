"""`auto` beside hand-written CP-SAT programs and our own single solvers; its overhead; and how promptly all stop."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.families import BASELINE, Instance, Run, instances_of, print_heading, print_row, run, solve

_TARGETS = {"jobshop": 1.02, "rcpsp": 1.02, "timetabling": 0.85, "rostering": 0.85}  # of the baseline's total
_BEST_SINGLE = {"jobshop": "cp_sat", "rcpsp": "cp_sat", "timetabling": "annealing", "rostering": "annealing"}
_PARTS = [*_TARGETS, "colouring", "overhead", "stopping"]
_NEAR_BEST_KNOWN = [f"Instance{number}" for number in range(1, 9)]
_BORDERS = ["WA NT", "WA SA", "NT SA", "NT Q", "SA Q", "SA NSW", "SA V", "Q NSW", "NSW V"]
_AUSTRALIA = {
    "variables": {state: ["red", "green", "blue"] for state in ("WA", "NT", "SA", "Q", "NSW", "V", "T")},
    "constraints": [border.replace(" ", " != ") for border in _BORDERS],
}
_IMPORT_PROBE = """
import json, os, sys
from benchmarks.families import solve
os.register_at_fork(before=lambda: print("forked"))
solve(json.load(sys.stdin))
print("imported" if "ortools" in sys.modules else "")
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="holds instances/, models/ and tools/")
    parser.add_argument("--parts", nargs="+", choices=_PARTS, default=_PARTS)
    parser.add_argument("--instances", nargs="+", help="only these, by name")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--queens", type=int, default=1_000_000)
    parser.add_argument(
        "--rivals",
        nargs="*",
        default=[BASELINE, "single"],
        help='solvers, "baseline", or "single" for the solver that suits each family',
    )
    parser.add_argument("--single-on", nargs="+", metavar="NAME", help='run "single" only on these instances')
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}")
        if part in _TARGETS:
            _optimisation(part, arguments)
        else:
            {"colouring": _colouring, "overhead": _overhead, "stopping": _stopping}[part](arguments)


def _chosen(family: str, arguments: argparse.Namespace) -> list[Instance]:
    instances = instances_of(arguments.shared, family)
    return [instance for instance in instances if instance.name in (arguments.instances or [instance.name])]


def _contestants(arguments: argparse.Namespace, single: str) -> list[str]:
    return list(dict.fromkeys(["auto", *(single if name == "single" else name for name in arguments.rivals)]))


def _takes_part(name: str, instance: Instance, arguments: argparse.Namespace) -> bool:
    is_single = name != "auto" and name not in arguments.rivals
    return not is_single or instance.name in (arguments.single_on or [instance.name])


def _optimisation(family: str, arguments: argparse.Namespace) -> None:
    names = _contestants(arguments, _BEST_SINGLE[family])
    print_heading("Instance", "Best known", *names, "auto's finder")
    rows: dict[Instance, dict[str, Run]] = {}
    for instance in _chosen(family, arguments):
        limits = arguments.seconds, arguments.threads, arguments.seed
        runs = {name: run(instance, name, *limits) for name in names if _takes_part(name, instance, arguments)}
        rows[instance] = runs
        cells = [_describe(runs[name]) if name in runs else "" for name in names]
        print_row(instance.name, instance.best_known, *cells, runs["auto"].finder)
    print_heading("Measure", "Figure", "Target")
    for name in names[1:]:
        target = _TARGETS[family] if name == BASELINE else 1.05
        if shared := [runs for runs in rows.values() if name in runs]:
            scope = "" if len(shared) == len(rows) else f", on {len(shared)} of the {len(rows)}"
            print_row(f"Total cost, over that of {name}{scope}", _ratio(shared, name), f"at most {target}")
    if BASELINE in names:
        due = [runs for runs in rows.values() if _proves(runs[BASELINE], arguments.seconds / 4)]
        proved = sum(runs["auto"].outcome == "optimal" for runs in due)
        print_row("Proved, of what the baseline proves in a quarter of the time", f"{proved} of {len(due)}", "all")
    if near := [(runs["auto"].cost, each.best_known) for each, runs in rows.items() if each.name in _NEAR_BEST_KNOWN]:
        worst = max(float("inf") if cost is None else cost / best for cost, best in near)
        print_row("Worst cost over the best known, instances 1 to 8", f"{worst:.3f}", "at most 1.1")


def _proves(outcome: Run, seconds: float) -> bool:
    return outcome.outcome == "optimal" and outcome.seconds <= seconds


def _describe(outcome: Run) -> str:
    proof = f", proved in {outcome.seconds:.1f} s" if outcome.outcome == "optimal" else ""
    return "none" if outcome.cost is None else f"{outcome.cost}{proof}"


def _ratio(rows: list[dict[str, Run]], rival: str) -> str:
    pairs = [(runs["auto"].cost, runs[rival].cost) for runs in rows]
    both = [(ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None]
    ours, theirs = sum(cost for cost, _ in both), sum(cost for _, cost in both)
    figure = f"{ours} / {theirs}" + (f" = {ours / theirs:.3f}" if theirs else "")
    return figure if len(both) == len(rows) else f"{figure}, on the {len(both)} of {len(rows)} that both solved"


def _colouring(arguments: argparse.Namespace) -> None:
    names = _contestants(arguments, "tabu")
    print_heading("Instance", "Best known", *names, "Target")
    for instance in _chosen("colouring", arguments):
        ours = _fewest_colours(instance, "auto", instance.best_known, arguments)
        theirs = [
            _colours_with(instance, name, ours, arguments) if _takes_part(name, instance, arguments) else ""
            for name in names[1:]
        ]
        print_row(instance.name, instance.best_known, ours, *theirs, "auto has no more")


def _can_colour(instance: Instance, name: str, colours: int, arguments: argparse.Namespace) -> bool:
    return run(instance, name, arguments.seconds, arguments.threads, arguments.seed, colours=colours).cost is not None


def _fewest_colours(instance: Instance, name: str, colours: int, arguments: argparse.Namespace) -> int:
    while not _can_colour(instance, name, colours, arguments):
        colours += 1
    return colours


def _colours_with(instance: Instance, name: str, ours: int, arguments: argparse.Namespace) -> str:
    """Each failure takes the whole time limit, so a rival is only asked whether it matches or beats auto."""
    if not _can_colour(instance, name, ours, arguments):
        return f"more than {ours}"
    return (
        f"at most {ours - 1}"
        if ours > instance.best_known and _can_colour(instance, name, ours - 1, arguments)
        else str(ours)
    )


def _overhead(arguments: argparse.Namespace) -> None:
    [sudoku] = [instance.request() for instance in instances_of(arguments.shared, "sudoku")]
    queens = json.loads((arguments.shared / "models" / "queens.json").read_text()) | {"data": {"n": arguments.queens}}
    print_heading("Problem", "auto", "Rival", "Ratio", "Loads OR-Tools or forks", "Target")
    for label, document, rival, times in (
        ("Australia", _AUSTRALIA, "backtracking", 200),
        ("A hard sudoku", sudoku, "backtracking", 50),
        (f"{arguments.queens:,} queens", queens, "min_conflicts", 2),
    ):
        document = document | {"threads": arguments.threads}
        pairs = [(_seconds(document, "auto"), _seconds(document | {"threads": 1}, rival)) for _ in range(times)]
        ours, theirs = map(min, zip(*pairs, strict=True))
        probe = [sys.executable, "-c", _IMPORT_PROBE]
        seen = subprocess.run(probe, input=json.dumps(document), capture_output=True, text=True, check=True).stdout
        figures = f"{ours * 1e3:,.2f} ms", f"{rival}: {theirs * 1e3:,.2f} ms", f"{ours / theirs:.2f}"
        print_row(label, *figures, "yes" if seen.strip() else "no", "at most 2, and no")


def _seconds(document: dict[str, Any], name: str) -> float:
    began = time.perf_counter()
    if solve(document | {"solver": name, "time_limit": 120})["outcome"] != "feasible":
        raise AssertionError(f"{name} found no solution")
    return time.perf_counter() - began


def _stopping(arguments: argparse.Namespace) -> None:
    largest = {"jobshop": "ta51", "timetabling": "comp07", "rostering": "Instance13"}
    print_heading("Instance", "Solver", "Past the limit", "Past a cancel", "Best solution kept", "Target")
    for family, label in largest.items():
        [instance] = [each for each in instances_of(arguments.shared, family) if each.name == label]
        for name in ("auto", "cp_sat", "backtracking", "annealing"):
            document = instance.request() | {"solver": name, "threads": arguments.threads}
            (late, is_kept), (later, is_also_kept) = (_stop(document, 2.0, by_cancel) for by_cancel in (False, True))
            print_row(label, name, f"{late:.2f} s", f"{later:.2f} s", is_kept and is_also_kept, "at most 1 s")


def _stop(document: dict[str, Any], seconds: float, by_cancel: bool) -> tuple[float, bool]:
    """How late it returned, and whether its result is as good as any that it reported on the way."""
    reports: list[dict[str, Any]] = []
    end = time.monotonic() + seconds
    result = solve(
        document | {"time_limit": 60 if by_cancel else seconds},
        on_progress=reports.append,
        cancelled=lambda: by_cancel and time.monotonic() >= end,
    )
    costs = [report["objective"] for report in reports if report["solution"] is not None]
    return time.monotonic() - end, not costs or (result["solution"] is not None and result["objective"] <= min(costs))


if __name__ == "__main__":
    main()
