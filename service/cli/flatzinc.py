"""`arcwise flatzinc`: the interface that MiniZinc expects of a solver."""

import argparse
import math
import os
import signal
import sys
import time
from dataclasses import replace
from hashlib import sha256
from typing import Any

import solver
from schemas.formats.flatzinc import FlatZinc
from service.cli.files import read_file
from solver.flatzinc.expansion import has_floats, read
from solver.native.budget import Budget
from solver.registry import SOLVERS

_ALL = 2**62  # unlike "all", a number is never counted without being listed
_STATISTICS = {"build_seconds": "initTime", "solve_seconds": "solveTime", "nodes": "nodes", "backtracks": "failures"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="A FlatZinc model, or - for standard input.")
    parser.add_argument("-a", action="store_true", help="All solutions; with an objective, each better one.")
    parser.add_argument("-i", action="store_true", help="With an objective, each better solution.")
    parser.add_argument("-n", type=_whole, default=0, metavar="N", help="Stop after so many solutions.")
    parser.add_argument("-f", action="store_true", help="Free search: backtracking ignores the annotations.")
    parser.add_argument("-p", type=_whole, default=1, metavar="N", help="Threads (1); 0 is one for each core.")
    parser.add_argument("-r", type=int, default=0, metavar="N", help="The seed (0).")
    parser.add_argument("-s", action="store_true", help="Print statistics.")
    parser.add_argument("-t", type=_whole, default=0, metavar="MS", help="The time limit in milliseconds (none).")
    parser.add_argument("--engine", choices=SOLVERS, default="auto", metavar="NAME", help="The solver (auto).")


def run(arguments: argparse.Namespace) -> int:
    text = FlatZinc().read(read_file(arguments.file), skip_unknown=False).request["flatzinc"]
    problem = solver.Problem(variables={}, flatzinc=text)
    printer = _Printer(arguments, problem.flatzinc_goal != "satisfy")
    earlier_handlers = {number: signal.signal(number, printer.stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        return _solve(problem, arguments, printer)
    finally:
        for number, handler in earlier_handlers.items():
            signal.signal(number, handler)


def _solve(problem: solver.Problem, arguments: argparse.Namespace, printer: "_Printer") -> int:
    try:
        result = _search(_request(problem, arguments), printer)
    except (solver.ProblemError, MemoryError) as error:
        faults = getattr(error, "faults", [solver.Fault("", "This needs more memory than the machine has.")])
        print(*(f"arcwise: {fault.detail}" for fault in faults), sep="\n", file=sys.stderr)
        printer.write("=====ERROR=====\n")
        return 1
    for warning in result["warnings"]:
        print(f"arcwise: warning: {warning['detail']}", file=sys.stderr)
    printer.finish(result)
    return 0


def _search(request: solver.Request, printer: "_Printer") -> dict[str, Any]:
    """If repeats took the place of some solutions that were asked for, it goes on to list them all."""
    deadline = time.monotonic() + request.time_limit
    result = solver.solve(request, on_solution=printer.take, cancelled=printer.is_stopping)
    is_short = request.solutions != 1 and result.get("count") == request.solutions and not printer.is_stopping()
    if is_short and (seconds := deadline - time.monotonic()) > 0:
        request = replace(request, solutions=_ALL, time_limit=seconds)
        longer = solver.solve(request, on_solution=printer.take, cancelled=printer.is_stopping)
        return result if longer["solution"] is None else longer
    return result


def _request(problem: solver.Problem, arguments: argparse.Namespace) -> solver.Request:
    wanted = (arguments.n or (_ALL if arguments.a else 1)) if problem.flatzinc_goal == "satisfy" else 1
    if wanted > 1 and has_floats(read(problem.flatzinc or "", solver.Limits(), Budget())):
        wanted = 1  # they cannot be listed
    seconds = arguments.t / 1000 or math.inf
    return solver.Request(
        problem=problem,
        solver=arguments.engine,
        settings={"annotations": False} if arguments.f and arguments.engine == "backtracking" else {},
        time_limit=max(seconds / 2, seconds - time.process_time()),  # less what loading Python took
        seed=arguments.r % 2**63,
        threads=arguments.p or os.cpu_count() or 1,
        solutions=wanted,
        keep=0,
        conflict_time_limit=0,
    )


class _Printer:
    def __init__(self, arguments: argparse.Namespace, has_objective: bool) -> None:
        self._has_statistics = arguments.s
        self._is_eager = arguments.a or arguments.i or arguments.n or not has_objective
        self._most = arguments.n or math.inf
        self._count = 0
        self._seen = None if has_objective else set[bytes]()
        self._unprinted: str | None = None
        self._is_stopped = False

    def stop(self, *_: object) -> None:
        self._is_stopped = True

    def is_stopping(self) -> bool:
        """Prints the best at once, since MiniZinc soon kills a solver that it has interrupted."""
        if self._is_stopped:
            self._print_solution()
        return self._is_stopped or self._count == self._most

    def take(self, found: dict[str, Any]) -> None:
        if self._seen is not None:  # solutions may differ only in variables that are not shown
            if (digest := sha256(found["dzn"].encode()).digest()) in self._seen:
                return
            self._seen.add(digest)
        self._unprinted = found["dzn"]
        if self._is_eager:
            self._print_solution()

    def finish(self, result: dict[str, Any]) -> None:
        if result["outcome"] != "unbounded":
            self._print_solution()
        if result["solution"] is None or result["outcome"] == "unbounded":
            ending = {"infeasible": "UNSATISFIABLE", "unbounded": "UNBOUNDED"}.get(result["outcome"], "UNKNOWN")
            self.write(f"====={ending}=====\n")
        elif self._unprinted is None and (result["outcome"] == "optimal" or result.get("exhausted")):
            self.write("==========\n")
        if self._has_statistics:
            self._print_statistics(result)

    def write(self, text: str) -> None:
        try:
            with open(sys.stdout.fileno(), "w", closefd=False) as output:
                output.write(text)
        except BrokenPipeError:
            self.stop()

    def _print_solution(self) -> None:
        if self._unprinted is not None and self._count < self._most:
            self.write(f"{self._unprinted}----------\n")
            self._count, self._unprinted = self._count + 1, None

    def _print_statistics(self, result: dict[str, Any]) -> None:
        figures = {name: result["stats"].get(key) for key, name in _STATISTICS.items()}
        figures |= {"objective": result["objective"], "objectiveBound": result["bound"], "solutions": self._count}
        figures["engine"] = f'"{result["solver"]}"'
        lines = [f"%%%mzn-stat: {name}={value}\n" for name, value in figures.items() if value is not None]
        self.write("".join(lines) + "%%%mzn-stat-end\n")


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'must be a whole number, not "{text}"')
    return int(text)
