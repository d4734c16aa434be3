"""python-constraint2's BacktrackingSolver (forward checking, degree and MRV). The time is CPU time."""

import signal
import time
from itertools import combinations, pairwise
from types import FrameType

from constraint import AllDifferentConstraint, BacktrackingSolver, ExactSumConstraint, Problem

from benchmarks.search.puzzles import Json, Puzzle, Run


def _queens(problem: Problem, data: Json) -> None:
    problem.addVariables(range(data["n"]), range(data["n"]))
    for i, j in combinations(range(data["n"]), 2):
        problem.addConstraint(lambda a, b, apart=j - i: a != b and abs(a - b) != apart, (i, j))


def _langford(problem: Problem, data: Json) -> None:
    n = data["n"]
    for k in range(1, n + 1):
        problem.addVariable(k, range(n - 1 if k == 1 else 2 * n - k - 1))
    for j, k in combinations(range(1, n + 1), 2):
        problem.addConstraint(lambda a, b, clashes=frozenset({0, k + 1, -j - 1, k - j}): a - b not in clashes, (j, k))


def _golomb(problem: Problem, data: Json) -> None:
    """A ruler of at most `length`."""
    marks = range(data["n"])
    problem.addVariable(0, [0])
    for i in marks[1:]:
        problem.addVariable(i, range(data["length"], 0, -1))  # it tries the last value first
    for pair in pairwise(marks):
        problem.addConstraint(lambda a, b: a < b, pair)
    for count in range(3, len(marks) + 1):
        problem.addConstraint(_has_distinct_distances, marks[:count])
    problem.addConstraint(lambda second, next_to_last, last: second < last - next_to_last, (1, *marks[-2:]))


def _has_distinct_distances(*marks: int) -> bool:
    return len({b - a for a, b in combinations(marks, 2)}) == len(marks) * (len(marks) - 1) // 2


def _magic_square(problem: Problem, data: Json) -> None:
    problem.addVariables(range(data["n"] ** 2), range(1, data["n"] ** 2 + 1))
    problem.addConstraint(AllDifferentConstraint())
    for line in data["lines"]:
        problem.addConstraint(ExactSumConstraint(data["total"]), line)


def _colouring(problem: Problem, data: Json) -> None:
    problem.addVariables(range(data["n"]), range(data["colours"]))
    for edge in data["edges"]:
        problem.addConstraint(lambda a, b: a != b, edge)  # its own constraint is compiled, and would not see the timer


def _random_tables(problem: Problem, data: Json) -> None:
    problem.addVariables(range(data["n"]), range(data["values"]))
    for table in data["tables"]:
        rows = frozenset(map(tuple, table["rows"]))
        problem.addConstraint(lambda a, b, rows=rows: (a, b) in rows, (table["a"], table["b"]))


_MODELS = {
    "queens": _queens,
    "langford": _langford,
    "magic_square": _magic_square,
    "colouring": _colouring,
    "random_tables": _random_tables,
}


def solve(puzzle: Puzzle, seconds: float) -> Run:
    started = time.process_time()
    signal.signal(signal.SIGVTALRM, _interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        answer = _shortest_ruler(puzzle.data["n"]) if puzzle.kind == "golomb" else _count(puzzle)
    except TimeoutError:
        answer = None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return Run(time.process_time() - started, answer)


def _interrupt(_number: int, _frame: FrameType | None) -> None:
    raise TimeoutError


def _count(puzzle: Puzzle) -> int:
    problem = Problem(BacktrackingSolver())
    _MODELS[puzzle.kind](problem, puzzle.data)
    return sum(1 for _ in problem.getSolutionIter())


def _shortest_ruler(n: int) -> int:
    """It has no objective, so each ruler that it finds sets a tighter problem."""
    best = n * n + 1
    while True:
        problem = Problem(BacktrackingSolver())
        _golomb(problem, {"n": n, "length": best - 1})
        if (ruler := problem.getSolution()) is None:
            return best
        best = ruler[n - 1]
