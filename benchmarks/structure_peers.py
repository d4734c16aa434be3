"""The problems of `benchmarks.structure` for other solvers, each on one thread."""

import multiprocessing
import operator
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

_SECONDS_TO_BUILD = 5

Run = tuple[float, int, bool]  # seconds, solutions found, and whether it came to its end


@dataclass(frozen=True)
class Network:
    """Variables from 0 to `values - 1`. The ends of an edge differ; one (variable, value) of each clause holds."""

    count: int
    values: int
    edges: list[tuple[int, int]] = field(default_factory=list)
    clauses: list[list[tuple[int, int]]] = field(default_factory=list)


def _python_constraint(network: Network, is_counting: bool, seconds: float) -> Run:
    import constraint

    problem = constraint.Problem(constraint.BacktrackingSolver())
    problem.addVariables(range(network.count), list(range(network.values)))
    for edge in network.edges:
        problem.addConstraint(operator.ne, edge)
    for clause in network.clauses:
        scope, wanted = zip(*clause, strict=True)
        problem.addConstraint(lambda *values, wanted=wanted: any(map(operator.eq, values, wanted)), scope)
    began, found = time.perf_counter(), 0
    for _ in problem.getSolutionIter():
        found += 1
        if not is_counting or time.perf_counter() - began > seconds:
            return time.perf_counter() - began, found, not is_counting
    return time.perf_counter() - began, found, True


def _cp_sat(network: Network, is_counting: bool, seconds: float) -> Run:
    from ortools.sat.python import cp_model

    class Counter(cp_model.CpSolverSolutionCallback):
        found = 0

        def on_solution_callback(self) -> None:
            self.found += 1

    model = cp_model.CpModel()
    x = [model.new_int_var(0, network.values - 1, "") for _ in range(network.count)]
    for a, b in network.edges:
        model.add(x[a] != x[b])
    for clause in network.clauses:
        model.add_bool_or([x[variable] if value else ~x[variable] for variable, value in clause])
    solver, counter = cp_model.CpSolver(), Counter()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.enumerate_all_solutions = is_counting
    status = solver.solve(model, counter)
    return solver.wall_time, counter.found, status == cp_model.OPTIMAL


def _gecode(network: Network, is_counting: bool, seconds: float) -> Run:
    kind = "bool" if network.clauses else f"0..{network.values - 1}"
    lines = [f"var {kind}: x{i};" for i in range(network.count)]
    lines += [f"constraint int_ne(x{a}, x{b});" for a, b in network.edges]
    for clause in network.clauses:
        true, false = (", ".join(f"x{v}" for v, value in clause if value == wanted) for wanted in (1, 0))
        lines.append(f"constraint bool_clause([{true}], [{false}]);")
    everyone = ", ".join(f"x{i}" for i in range(network.count))
    search = f"{'bool' if network.clauses else 'int'}_search([{everyone}], input_order, indomain_min, complete)"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.fzn"
        path.write_text("\n".join([*lines, f"solve :: {search} satisfy;"]))
        # Gecode copies the whole problem every few levels by default, which on a long tree exhausts the memory.
        command = ["fzn-gecode", "-s", "-time", str(int(1000 * seconds)), "-n", str(int(not is_counting))]
        command += [] if is_counting else ["-c-d", str(network.count)]
        output = subprocess.run([*command, str(path)], capture_output=True, text=True, check=True).stdout
    stats = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", output))
    found = int(stats["solutions"])
    return float(stats["solveTime"]), found, "==========" in output if is_counting else found > 0


PEERS: dict[str, tuple[Callable[[Network, bool, float], Run], bool]] = {
    "python-constraint2": (_python_constraint, find_spec("constraint") is not None),
    "CP-SAT": (_cp_sat, find_spec("ortools") is not None),
    "Gecode": (_gecode, shutil.which("fzn-gecode") is not None),
}


def run_peer(name: str, network: Network, is_counting: bool, seconds: float) -> str:
    """A cell of the table. It runs in a process of its own, since not every peer can be told to stop."""
    peer, is_installed = PEERS[name]
    if not is_installed:
        return "not installed"
    with multiprocessing.Pool(1) as pool:
        try:
            took, found, has_ended = pool.apply_async(peer, (network, is_counting, seconds)).get(
                seconds + _SECONDS_TO_BUILD
            )
        except multiprocessing.TimeoutError:
            return f"none in {seconds:g} s"
    if has_ended:
        return f"{took:.3f} s"
    return f"{found:,} found in {seconds:g} s" if found else f"none in {seconds:g} s"
