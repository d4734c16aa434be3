"""MiniZinc Challenge problems through the FlatZinc interface, in steps that each resume where they stopped.

`flatten` compiles each problem once, `solve` adds a line for each run, `confirm` has MiniZinc and Gecode check each
solution against the original model, `load` times the reader, and `report` compares with the best known values.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solver import Limits, Problem, Request
from solver.flatzinc.expansion import FlatExpansion
from solver.native.budget import Budget

Run = dict[str, Any]

_ARCWISE = [sys.executable, "-m", "service"]
_SOLVERS = ["auto", "cp_sat", "backtracking", "annealing"]
_MARGIN = 0.05
_CONFIRMING_SECONDS = 120


@dataclass(frozen=True)
class Challenge:
    name: str
    files: list[Path]
    goal: str  # min, max or sat
    best: int | None
    status: str  # optimal, best known, sat or unsat
    cache: Path

    def cached(self, extension: str) -> Path:
        return self.cache / f"{self.name}.{extension}"

    def cost(self, objective: int | None) -> int:
        return 0 if objective is None else -objective if self.goal == "max" else objective


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="+", choices=["flatten", "solve", "confirm", "load", "report"])
    parser.add_argument("--instances", type=Path, required=True, help="a folder with best_known.json")
    parser.add_argument("--cache", type=Path, required=True, help="for the compiled problems and the results")
    parser.add_argument("--results", default="results", help="the name of this series, within the cache")
    parser.add_argument("--solvers", nargs="+", default=_SOLVERS)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="problems by their folders, or a slice such as 0:25")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    problems = _chosen(list(_problems(arguments.instances, arguments.cache)), arguments.only)
    log = _Log(arguments.cache / f"{arguments.results}.jsonl")
    for step in arguments.steps:
        if step == "report":
            _report(problems, arguments.solvers, log)
        for problem in problems:
            if not problem.cached("fzn").exists():
                if step == "flatten":
                    _flatten(problem)
                continue
            if step == "load":
                _load(problem)
            for solver in arguments.solvers:
                run = log.runs.get((problem.name, solver))
                if step == "solve" and run is None:
                    log.add(_solve(problem, solver, arguments.seconds, arguments.threads))
                elif step == "confirm" and run and run["solution"] is not None and "is_confirmed" not in run:
                    log.add(run | {"is_confirmed": _confirm(problem, run)})


class _Log:
    """A line for each run. A later line replaces an earlier one."""

    def __init__(self, path: Path) -> None:
        self._path = path
        runs = map(json.loads, path.read_text().splitlines() if path.exists() else [])
        self.runs: dict[tuple[str, str], Run] = {(run["problem"], run["solver"]): run for run in runs}

    def add(self, run: Run) -> None:
        self.runs[run["problem"], run["solver"]] = run
        with self._path.open("a") as file:
            file.write(json.dumps(run) + "\n")
        print(*(f"{value}" for key, value in run.items() if key != "solution"), flush=True)


def _problems(folder: Path, cache: Path) -> Iterator[Challenge]:
    for entry in json.loads((folder / "best_known.json").read_text()):
        files = [folder / name for name in entry["files"]]
        yield Challenge(files[0].parent.name, files, entry["goal"], entry["best"], entry["status"], cache)


def _chosen(problems: list[Challenge], only: list[str] | None) -> list[Challenge]:
    if only and (ends := re.fullmatch(r"(\d+):(\d+)", only[0])):
        return problems[int(ends[1]) : int(ends[2])]
    return [problem for problem in problems if only is None or problem.name in only]


def _flatten(problem: Challenge) -> None:
    folder = subprocess.check_output([*_ARCWISE, "minizinc", "--folder", problem.cache], text=True).strip()
    command = ["minizinc", "--solver", "arcwise", "--compile", "--output-mode", "dzn", "--output-objective"]
    outputs: list[str | Path] = ["--fzn", problem.cached("part"), "--ozn", problem.cached("ozn")]
    environment = os.environ | {"MZN_SOLVER_PATH": folder}
    done = subprocess.run([*command, *problem.files, *outputs], env=environment, capture_output=True, text=True)
    if done.returncode:
        print(f"{problem.name} is left out, since MiniZinc cannot compile it: {done.stderr[-300:]}")
    else:
        problem.cached("part").rename(problem.cached("fzn"))


def _load(problem: Challenge) -> None:
    text = problem.cached("fzn").read_text()
    began = time.process_time()
    model = FlatExpansion(Request(problem=Problem(variables={}, flatzinc=text)), Limits(), Budget()).model
    seconds, count = time.process_time() - began, text.count("\nconstraint ")
    print(f"{problem.name:22}{count:8} constraints {model.variable_count():7} decision variables {seconds:6.2f} s")


def _solve(problem: Challenge, solver: str, seconds: float, threads: int) -> Run:
    flags = ["--engine", solver, "-i", "-s", "-p", str(threads), "-t", str(round(1000 * seconds))]
    began, found_at, lines, solution = time.monotonic(), None, list[str](), None
    with subprocess.Popen(
        [*_ARCWISE, "flatzinc", *flags, problem.cached("fzn")], stdout=subprocess.PIPE, text=True
    ) as child:
        for line in child.stdout or ():
            if line == "----------\n":
                solution, lines, found_at = "".join(lines), [], round(time.monotonic() - began, 1)
            else:
                lines.append(line)
    figures = dict(re.findall(r"mzn-stat: (\w+)=(.*)", ending := "".join(lines)))
    verdict = re.search(r"^=====(\w*)=====$", ending, re.MULTILINE)
    return {
        "problem": problem.name,
        "solver": solver,
        "ending": "ERROR" if child.returncode else (verdict[1] or "OPTIMAL") if verdict else "SOLVED",
        **{key: json.loads(figures.get(key, "null")) for key in ("objective", "objectiveBound", "engine")},
        "found_at": found_at,
        "seconds": round(time.monotonic() - began, 1),
        "solution": solution,
    }


def _confirm(problem: Challenge, run: Run) -> bool:
    """The solution is given as data, with the standard library's definitions of the globals."""
    printing = ["minizinc", "--ozn-file", str(problem.cached("ozn")), "--soln-sep", ""]
    data = subprocess.check_output(printing, input=run["solution"] + "----------\n", text=True)
    problem.cached("solution.dzn").write_text(re.sub(r"^_objective = .*$", "", data, flags=re.MULTILINE))
    command = ["minizinc", "--solver", "gecode", "-G", "std", "--allow-multiple-assignments", "--output-objective"]
    command += ["--output-mode", "dzn", "--time-limit", str(1000 * _CONFIRMING_SECONDS)]
    files = [*problem.files, problem.cached("solution.dzn")]
    answer = subprocess.run([*command, *files], capture_output=True, text=True, check=False).stdout
    return "----------" in answer and (problem.goal == "sat" or f"_objective = {run['objective']};" in answer)


def _reaches_the_best(problem: Challenge, run: Run) -> bool:
    if problem.status == "unsat":
        return bool(run["ending"] == "UNSATISFIABLE")
    return run["solution"] is not None and problem.cost(run["objective"]) <= problem.cost(problem.best)


def _contradicts(problem: Challenge, run: Run) -> bool:
    if problem.status == "unsat" or run["ending"] == "UNSATISFIABLE":
        return run["solution"] is not None or problem.status != "unsat"
    best = problem.cost(problem.best)
    is_too_good = problem.status == "optimal" and run["solution"] is not None and problem.cost(run["objective"]) < best
    return is_too_good or (run["objectiveBound"] is not None and problem.cost(run["objectiveBound"]) > best)


def _is_far_behind(problem: Challenge, run: Run, other: Run) -> bool:
    if run["solution"] is None:
        return other["solution"] is not None or other["ending"] == "UNSATISFIABLE" != run["ending"]
    own, rival = problem.cost(run["objective"]), problem.cost(other["objective"])
    return other["solution"] is not None and own - rival > _MARGIN * abs(rival)


def _report(problems: list[Challenge], solvers: list[str], log: _Log) -> None:
    def cell(run: Run | None) -> str:
        if run is None or run["solution"] is None:
            return "" if run is None else str(run["ending"]).lower()
        return "solved" if run["objective"] is None else f"{run['objective']}{'*' * (run['ending'] == 'OPTIMAL')}"

    print(f"{'':22}{'best known':>14}", *(f"{solver:>14}" for solver in solvers))
    for problem in problems:
        cells = [problem.status if problem.best is None else problem.best]
        cells += [cell(log.runs.get((problem.name, solver))) for solver in solvers]
        print(f"{problem.name:21}", *(f"{each:>14}" for each in cells))
    for solver in solvers:
        pairs = [(each, log.runs[each.name, solver]) for each in problems if (each.name, solver) in log.runs]
        reached = sum(_reaches_the_best(*pair) for pair in pairs)
        print(f"\n{solver} reaches the best known on {reached} of {len(pairs)}")
        faults = {
            "contradicts the best known": [each for each, run in pairs if _contradicts(each, run)],
            "refused by MiniZinc": [each for each, run in pairs if run.get("is_confirmed") is False],
            "not yet confirmed": [each for each, run in pairs if run["solution"] and "is_confirmed" not in run],
            f"over {_MARGIN:.0%} behind another": [
                each
                for each, run in pairs
                if any(_is_far_behind(each, run, log.runs.get((each.name, other), run)) for other in solvers)
            ],
        }
        for fault, found in faults.items():
            print(f"  {fault}: {len(found)}", *(each.name for each in found))


if __name__ == "__main__":
    main()
