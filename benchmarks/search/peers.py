"""`backtracking` beside Gecode, CP-SAT and python-constraint2, on one thread each. A peer that is missing is skipped.

python -m benchmarks.search.peers [--shared ../shared] [--limit 5] [--only golomb] [--peers gecode]
"""

import argparse
import shutil
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

from benchmarks.families import instances_of, print_heading, print_row
from benchmarks.search import arcwise, puzzles
from benchmarks.search.puzzles import Peer, Puzzle, Run

NAMES = {"gecode": "Gecode", "cp_sat": "CP-SAT", "python_constraint": "python-constraint2"}
TARGETS = {"gecode": 1, "cp_sat": 5, "python_constraint": 20}
_PATIENCE = {"gecode": 60, "cp_sat": 20, "python_constraint": 40}  # a peer is stopped after so many times our time
_OUR_LIMIT = 120

Runs = dict[str, Run]


def suite() -> list[Puzzle]:
    return [
        puzzles.queens(13),
        puzzles.langford(12),
        puzzles.golomb(10),
        puzzles.magic_square(4),
        puzzles.colouring(100, 720, 5, seed=1),
        puzzles.random_tables(40, 16, 260, seed=1),
    ]


def ft10(shared: Path) -> Puzzle:
    instance = next(instance for instance in instances_of(shared, "jobshop") if instance.name == "ft10")
    return Puzzle("job_shop", "ft10, optimum", "optimum", instance.request())


def installed_peers(wanted: list[str]) -> dict[str, Peer]:
    present = {
        "gecode": shutil.which("minizinc") and shutil.which("fzn-gecode"),
        "cp_sat": find_spec("ortools"),
        "python_constraint": find_spec("constraint"),
    }
    return {name: import_module(f"benchmarks.search.{name}").solve for name in wanted if present[name]}


def race(puzzle: Puzzle, peers: dict[str, Peer], limit: float) -> Runs:
    runs = {"ours": arcwise.solve(puzzle, _OUR_LIMIT)}
    for name, peer in peers.items():
        runs[name] = peer(puzzle, min(limit, max(10, _PATIENCE[name] * runs["ours"].seconds)))
    if runs["ours"].answer is None or len({run.answer for run in runs.values()} - {None}) > 1:
        raise SystemExit(f"{puzzle.title}: no answer, or several: {runs}")
    return runs


def speed_up(races: list[Runs], peer: str) -> str:
    """In geometric mean. Where the peer ran out of time, the true figure is higher."""
    ratio = geometric_mean(runs[peer].seconds / runs["ours"].seconds for runs in races)
    return f"{'over ' * any(runs[peer].answer is None for runs in races)}{ratio:.1f} times"


def shown(run: Run) -> str:
    return f"{'over ' * (run.answer is None)}{run.seconds:.2f} s"


def race_suite(chosen: list[Puzzle], peers: dict[str, Peer], limit: float) -> None:
    print_heading("Puzzle", "Answer", "Arcwise", *(NAMES[name] for name in peers))
    races = []
    for puzzle in chosen:
        races.append(race(puzzle, peers, limit))
        print_row(puzzle.title, races[-1]["ours"].answer, *map(shown, races[-1].values()))
    print_row("Speed-up, geometric mean", "", "", *(speed_up(races, name) for name in peers))
    print_row("Target", "", "", *(f"at least {TARGETS[name]}" for name in peers))


def race_one(puzzle: Puzzle, peers: dict[str, Peer], name: str, target: int) -> None:
    if name in peers:
        runs = race(puzzle, {name: peers[name]}, _OUR_LIMIT)
        figure = f"{speed_up([runs], name)} {NAMES[name]}: {shown(runs['ours'])} against {shown(runs[name])}"
        print_row(f"{puzzle.title} ({runs['ours'].answer})", figure, f"at least {target}")


def measure_queens() -> None:
    plain = {"name": "backtracking", "inference": "none", "variable_order": "static"}
    seconds, result = arcwise.timed(puzzles.queens(12).request | {"solver": plain, "solutions": "all", "keep": 0})
    rate = result["stats"]["values_tried"] / seconds / 1e6
    print_row("12-queens, `inference: none`", f"{rate:.1f} million values tried a second", "at least 5 million")
    by_size = {"name": "backtracking", "variable_order": "mrv"}
    seconds, result = arcwise.timed(puzzles.queens(1000).request | {"solver": by_size})
    print_row("1,000 queens, `mrv`", f"{result['outcome']} in {seconds:.2f} s", "under 1 s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--shared", type=Path, help="the folder with the public instances, for ft10")
    parser.add_argument("--limit", type=float, default=60, help="the most seconds that a peer may take on one puzzle")
    parser.add_argument("--only", nargs="+", choices=[puzzle.kind for puzzle in suite()], help="just these puzzles")
    parser.add_argument("--peers", nargs="*", choices=list(NAMES), default=list(NAMES))
    arguments = parser.parse_args()
    peers = installed_peers(arguments.peers)
    arcwise.solve(puzzles.queens(4), _OUR_LIMIT)  # imports the engine
    race_suite([p for p in suite() if not arguments.only or p.kind in arguments.only], peers, arguments.limit)
    if arguments.only:
        return
    print_heading("Measure", "Figure", "Target")
    race_one(puzzles.queens(12), peers, "python_constraint", 15)
    measure_queens()
    if arguments.shared:
        race_one(ft10(arguments.shared), peers, "gecode", 1)


if __name__ == "__main__":
    main()
