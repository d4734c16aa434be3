"""CP-SAT with one worker. The time is the solve's CPU time."""

import time
from itertools import combinations, pairwise

from ortools.sat.python.cp_model import (
    INFEASIBLE,
    OPTIMAL,
    CpModel,
    CpSolver,
    CpSolverSolutionCallback,
    IntervalVar,
    IntVar,
)

from benchmarks.search.puzzles import Json, Puzzle, Run


def _variables(model: CpModel, count: int, low: int, high: int) -> list[IntVar]:
    return [model.new_int_var(low, high, "") for _ in range(count)]


def _queens(model: CpModel, data: Json) -> None:
    queens = _variables(model, data["n"], 0, data["n"] - 1)
    for slope in (0, 1, -1):
        model.add_all_different(queen + slope * i for i, queen in enumerate(queens))


def _langford(model: CpModel, data: Json) -> None:
    n = data["n"]
    first = {k: model.new_int_var(0, 2 * n - k - 2, "") for k in range(1, n + 1)}
    model.add_all_different(place + gap for k, place in first.items() for gap in (0, k + 1))
    model.add(first[1] < n - 1)


def _golomb(model: CpModel, data: Json) -> None:
    marks = _variables(model, data["n"], 0, data["n"] ** 2)
    model.add(marks[0] == 0)
    for left, right in pairwise(marks):
        model.add(left < right)
    distances = _variables(model, len(marks) * (len(marks) - 1) // 2, 1, data["n"] ** 2)
    for distance, (left, right) in zip(distances, combinations(marks, 2), strict=True):
        model.add(distance == right - left)
    model.add_all_different(distances)
    model.add(distances[0] < distances[-1])
    model.minimize(marks[-1])


def _magic_square(model: CpModel, data: Json) -> None:
    cells = _variables(model, data["n"] ** 2, 1, data["n"] ** 2)
    model.add_all_different(cells)
    for line in data["lines"]:
        model.add(sum(cells[i] for i in line) == data["total"])


def _colouring(model: CpModel, data: Json) -> None:
    colours = _variables(model, data["n"], 1, data["colours"])
    for a, b in data["edges"]:
        model.add(colours[a] != colours[b])


def _random_tables(model: CpModel, data: Json) -> None:
    x = _variables(model, data["n"], 0, data["values"] - 1)
    for table in data["tables"]:
        model.add_allowed_assignments([x[table["a"]], x[table["b"]]], table["rows"])


def _job_shop(model: CpModel, data: Json) -> None:
    makespan = model.new_int_var(0, data["horizon"], "")
    intervals: dict[int, list[IntervalVar]] = {machine: [] for machine in data["machines"]}
    for job in data["jobs"]:
        starts = _variables(model, len(job["operations"]), 0, data["horizon"])
        for task, start, following in zip(job["operations"], starts, [*starts[1:], makespan], strict=True):
            model.add(start + task["duration"] <= following)
            intervals[task["machine"]].append(model.new_fixed_size_interval_var(start, task["duration"], ""))
    for tasks in intervals.values():
        model.add_no_overlap(tasks)
    model.minimize(makespan)


_MODELS = {
    "queens": _queens,
    "langford": _langford,
    "golomb": _golomb,
    "magic_square": _magic_square,
    "colouring": _colouring,
    "random_tables": _random_tables,
    "job_shop": _job_shop,
}


class _Counter(CpSolverSolutionCallback):
    count = 0

    def on_solution_callback(self) -> None:
        self.count += 1


def solve(puzzle: Puzzle, seconds: float) -> Run:
    model, solver, counter = CpModel(), CpSolver(), _Counter()
    _MODELS[puzzle.kind](model, puzzle.data)
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.enumerate_all_solutions = puzzle.goal == "count"
    solver.parameters.linearization_level = 0  # its linear relaxation only slows these down
    started = time.process_time()
    status = solver.solve(model, counter)
    spent = time.process_time() - started
    if status not in (OPTIMAL, INFEASIBLE):
        return Run(spent, None)
    return Run(spent, counter.count if puzzle.goal == "count" else round(solver.objective_value))
