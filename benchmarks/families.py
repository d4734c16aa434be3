"""Runs a solver, or the hand-written CP-SAT program, on a public instance, and has the answer scored independently."""

import importlib
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from schemas.request import load_submission

BASELINE = "baseline"


@dataclass(frozen=True)
class Instance:
    shared: Path
    family: str
    path: Path
    best_known: int

    @property
    def name(self) -> str:
        return self.path.stem

    def request(self, **options: Any) -> dict[str, Any]:
        document: dict[str, Any] = self.tools().request(self.family, self.path, **options)
        return document

    def tools(self) -> Any:
        if str(self.shared / "tools") not in sys.path:
            sys.path.append(str(self.shared / "tools"))
        return importlib.import_module("instances")


@dataclass(frozen=True)
class Run:
    outcome: str
    cost: int | None  # None without a solution; 0 for a solution of a problem that has no objective
    seconds: float
    finder: str


def instances_of(shared: Path, family: str) -> list[Instance]:
    known = json.loads((shared / "instances" / "best_known.json").read_text())[family]
    paths = {path.stem: path for path in (shared / "instances" / family).iterdir()}
    return [Instance(shared, family, paths[name], facts["best"]) for name, facts in known.items()]


def solve(document: dict[str, Any], **options: Any) -> dict[str, Any]:
    submission = load_submission(document, max_time_limit=3600)
    return submission.solve(submission.request, **options)


def run(instance: Instance, name: str, seconds: float, threads: int, seed: int = 0, **options: Any) -> Run:
    """`name` is a solver or BASELINE. Colouring takes the option `colours`."""
    if name == BASELINE:
        flags = {"time-limit": seconds, "threads": threads, "seed": seed, **options}
        command = [sys.executable, instance.shared / "tools" / "cpsat_baseline.py", instance.family, instance.path]
        command += [f"--{flag}={value}" for flag, value in flags.items()]
        result = json.loads(subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout)
        taken = result["seconds"]
    else:
        limits = {"solver": name, "time_limit": seconds, "threads": threads, "seed": seed}
        result = solve(instance.request(**options) | limits)
        taken = result["stats"]["build_seconds"] + result["stats"]["solve_seconds"]
    cost = None
    if result["solution"] is not None:
        score = instance.tools().score(instance.family, instance.path, result["solution"], **options)
        if not score["feasible"] or score["objective"] != result["objective"]:
            raise AssertionError(f"{name} claims {result['objective']} on {instance.name}, which scores {score}")
        cost = score["objective"] or 0
    return Run(result["outcome"], cost, taken, result.get("solver", BASELINE))


def print_heading(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
