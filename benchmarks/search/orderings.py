"""The textbook's table: nodes and time for each inference and ordering, on four puzzles.

python -m benchmarks.search.orderings [--limit 2]
"""

import argparse
from itertools import product

from benchmarks.families import print_heading, print_row
from benchmarks.search import arcwise, puzzles
from benchmarks.search.puzzles import Json

INFERENCES = ["none", "forward_checking", "mac", "path"]
ORDERINGS = [("static", "static"), ("mrv", "static"), ("mrv_degree", "static"), ("mrv", "lcv"), ("dom_wdeg", "static")]


def requests() -> dict[str, Json]:
    return {
        "20 queens": puzzles.queens(20).request,
        "Colouring": puzzles.colouring(55, 210, 4, seed=2).request,
        "Sudoku": puzzles.sudoku(),
        "Zebra": puzzles.zebra(),
    }


def cell(request: Json, settings: Json, limit: float) -> str:
    solver = {"name": "backtracking", "restarts": False, **settings}
    seconds, result = arcwise.timed(request | {"solver": solver, "preprocess": "none", "time_limit": limit})
    figures = f"{result['stats']['nodes']:,} · {1000 * seconds:,.0f} ms"
    return figures if result["stop_reason"] == "finished" else f"over {figures}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--limit", type=float, default=2, help="seconds for one cell")
    limit = parser.parse_args().limit
    chosen = requests()
    cell(chosen["Zebra"], {}, limit)  # imports the engine
    print_heading("`inference`", "Ordering", *chosen)
    for inference, (variables, values) in product(INFERENCES, ORDERINGS):
        settings = {"inference": inference, "variable_order": variables, "value_order": values}
        ordering = f"`{variables}`" + ("" if values == "static" else f", `{values}`")
        print_row(f"`{inference}`", ordering, *(cell(request, settings, limit) for request in chosen.values()))


if __name__ == "__main__":
    main()
