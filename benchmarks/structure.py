"""Problems whose shape matters more than their size: a long tree, independent parts and a narrow grid.

Arcwise's times include building the model. A peer's are for solving alone, and it is stopped at `--peer-seconds`.
"""

import argparse
import random
import sys
import time
from collections import Counter
from itertools import pairwise, product
from math import prod
from typing import Any

from benchmarks.families import print_row
from benchmarks.structure_peers import PEERS, Network, run_peer
from solver import Constraint, Problem, Request, Variable, solve

PART_SIZE = 20


def random_tree(count: int) -> Network:
    rng = random.Random(count)
    return Network(count, 3, edges=[(i, rng.randrange(i)) for i in range(1, count)])


def four_parts() -> Network:
    """Each part is a chain of different random clauses, with thousands of solutions."""
    rng = random.Random(4)
    clauses = []
    for first in range(0, 4 * PART_SIZE, PART_SIZE):
        members = range(first, first + PART_SIZE)
        for a, b in pairwise(members):
            scope = (a, b, rng.choice([other for other in members if other not in (a, b)]))
            clauses.append([(variable, rng.randrange(2)) for variable in scope])
    return Network(4 * PART_SIZE, 2, clauses=clauses)


def grid(rows: int, columns: int) -> Network:
    cells = range(rows * columns)
    edges = [(i, i + 1) for i in cells if (i + 1) % rows] + [(i, i + rows) for i in cells[:-rows]]
    return Network(len(cells), 3, edges=edges)


def count_parts(network: Network) -> int:
    """By truth tables, held as big integers with a bit for each assignment of a part."""
    everything = (1 << 2**PART_SIZE) - 1
    is_true = [int(("1" * 2**i + "0" * 2**i) * 2 ** (PART_SIZE - 1 - i), 2) for i in range(PART_SIZE)]
    parts = [everything] * (network.count // PART_SIZE)
    for clause in network.clauses:
        satisfied = 0
        for variable, value in clause:
            satisfied |= is_true[variable % PART_SIZE] ^ (0 if value else everything)
        parts[clause[0][0] // PART_SIZE] &= satisfied
    return prod(part.bit_count() for part in parts)


def count_grid(rows: int, columns: int) -> int:
    """By a transfer matrix over the colourings of one column."""
    states = [state for state in product(range(3), repeat=rows) if all(a != b for a, b in pairwise(state))]
    beside = {s: [t for t in states if all(a != b for a, b in zip(s, t, strict=True))] for s in states}
    ways = Counter(states)
    for _ in range(columns - 1):
        ways = Counter({state: sum(ways[other] for other in beside[state]) for state in states})
    return ways.total()


def run_arcwise(network: Network, solver: str, is_counting: bool, repeats: int) -> tuple[float, dict[str, Any]]:
    """The shortest of several runs, and its result."""
    problem = Problem(
        data={
            "edges": [list(edge) for edge in network.edges],
            "clauses": [list(map(list, c)) for c in network.clauses],
        },
        variables={"x": Variable(shape=[network.count], min=0, max=network.values - 1)},
        constraints=[
            Constraint(for_="a, b in edges", expr="x[a] != x[b]"),
            Constraint(for_="clause in clauses", expr="any(x[v] == value for v, value in clause)"),
        ],
    )
    request = Request(
        problem=problem, solver=solver, solutions="all" if is_counting else 1, keep=0 if is_counting else 1
    )
    runs = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = solve(request)
        runs.append((time.perf_counter() - began, result))
    return min(runs, key=lambda run: run[0])


def peer_cells(network: Network, is_counting: bool, seconds: float) -> list[str]:
    return [run_peer(peer, network, is_counting, seconds) if seconds else "not run" for peer in PEERS]


def measure_trees(arguments: argparse.Namespace) -> None:
    times = []
    for count in (arguments.tree // 10, arguments.tree):
        network = random_tree(count)
        seconds, result = run_arcwise(network, "tree", False, arguments.repeats)
        times.append(seconds)
        answer = f"{result['outcome']}, {result['stats']['backtracks']} backtracks"
        target = f"{times[1] / times[0]:.1f} times as long; at most 15" if len(times) == 2 else ""
        peers = peer_cells(network, False, arguments.peer_seconds)
        print_row(f"Colour a tree of {count:,}", "`tree`", answer, f"{seconds:.3f} s", target, *peers)


def measure_count(
    title: str, network: Network, due: int, solvers: list[str], target: str, arguments: argparse.Namespace
) -> bool:
    """Whether every count was right."""
    peers = peer_cells(network, True, arguments.peer_seconds)
    all_right = True
    for solver in solvers:
        seconds, result = run_arcwise(network, solver, True, arguments.repeats)
        is_right = result["exhausted"] and int(result["count"]) == due
        all_right &= is_right
        answer = f"exact, {len(str(due))} digits" if is_right else "WRONG OR UNFINISHED"
        print_row(title, f"`{solver}`", answer, f"{seconds:.3f} s", target, *peers)
        title, peers = "", [""] * len(PEERS)
    return all_right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tree", type=int, default=100_000, help="variables in the larger tree")
    parser.add_argument("--columns", type=int, default=200, help="length of the grid")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--peer-seconds", type=float, default=3, help="0 leaves the peers out")
    parser.add_argument("--shared", help="not needed: these problems are generated")
    arguments = parser.parse_args()
    header = ["Problem", "Solver", "Answer", "Arcwise", "Target", *PEERS]
    print_row(*header)
    print_row(*["---"] * len(header))
    measure_trees(arguments)
    eliminating = ["tree_decomposition", "variable_elimination"]
    parts, solvers = four_parts(), ["backtracking", "cutset", *eliminating]
    is_right = measure_count("Count 80 Booleans in 4 parts", parts, count_parts(parts), solvers, "under 1 s", arguments)
    title, due = f"Count the 3-colourings of a 6 by {arguments.columns} grid", count_grid(6, arguments.columns)
    is_right &= measure_count(title, grid(6, arguments.columns), due, eliminating, "exact", arguments)
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
