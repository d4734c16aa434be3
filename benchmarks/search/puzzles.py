"""The puzzles, as requests. Each peer states the same model from the same `data`."""

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import Any, Literal

Json = dict[str, Any]


@dataclass(frozen=True)
class Puzzle:
    kind: str
    title: str
    goal: Literal["count", "optimum"]
    request: Json

    @property
    def data(self) -> Json:
        data: Json = self.request["data"]
        return data


@dataclass(frozen=True)
class Run:
    seconds: float
    answer: int | None  # the count, or the proved optimum; None if the time ran out


Peer = Callable[[Puzzle, float], Run]


def queens(n: int) -> Puzzle:
    request = {
        "data": {"n": n},
        "variables": {"q": {"shape": ["n"], "min": 0, "max": "n - 1"}},
        "constraints": [
            "all_different(q)",
            "all_different(q[i] + i for i in range(n))",
            "all_different(q[i] - i for i in range(n))",
        ],
    }
    return Puzzle("queens", f"{n}-queens, all", "count", request)


def langford(n: int) -> Puzzle:
    """Two of each number k from 1 to n, with k others between them."""
    request = {
        "data": {"n": n},
        "variables": {"first": {"for": "k in range(1, n + 1)", "min": 0, "max": "2 * n - k - 2"}},
        "constraints": [
            "all_different(first[k] + gap for k in range(1, n + 1) for gap in [0, k + 1])",
            "first[1] < n - 1",
        ],
    }
    return Puzzle("langford", f"Langford {n}, all", "count", request)


def golomb(n: int) -> Puzzle:
    request = {
        "data": {"n": n},
        "variables": {"mark": {"shape": ["n"], "min": 0, "max": "n * n"}},
        "constraints": [
            "mark[0] == 0",
            {"for": "i in range(n - 1)", "expr": "mark[i] < mark[i + 1]"},
            "all_different(mark[j] - mark[i] for i, j in combinations(range(n), 2))",
            "mark[1] - mark[0] < mark[n - 1] - mark[n - 2]",
        ],
        "objective": {"minimize": "mark[n - 1]"},
    }
    return Puzzle("golomb", f"Golomb {n}, optimum", "optimum", request)


def magic_square(n: int) -> Puzzle:
    rows = [[n * r + c for c in range(n)] for r in range(n)]
    diagonals = [[rows[i][i] for i in range(n)], [rows[i][-1 - i] for i in range(n)]]
    request = {
        "data": {
            "n": n,
            "total": n * (n * n + 1) // 2,
            "lines": [*rows, *map(list, zip(*rows, strict=True)), *diagonals],
        },
        "variables": {"cell": {"shape": ["n * n"], "min": 1, "max": "n * n"}},
        "constraints": ["all_different(cell)", {"for": "line in lines", "expr": "sum(cell[i] for i in line) == total"}],
    }
    return Puzzle("magic_square", f"Magic square {n}, all", "count", request)


def colouring(n: int, edge_count: int, colours: int, seed: int) -> Puzzle:
    edges = random.Random(seed).sample(list(combinations(range(n), 2)), edge_count)
    request = {
        "data": {"n": n, "colours": colours, "edges": [list(edge) for edge in edges]},
        "variables": {"colour": {"shape": ["n"], "min": 1, "max": "colours"}},
        "constraints": [{"for": "a, b in edges", "expr": "colour[a] != colour[b]"}],
    }
    return Puzzle("colouring", f"{colours}-colouring, {n} vertices, all", "count", request)


def random_tables(n: int, values: int, table_count: int, seed: int) -> Puzzle:
    """As tight as leaves one solution to be expected: the phase transition."""
    generator = random.Random(seed)
    pairs = [list(pair) for pair in product(range(values), repeat=2)]
    row_count = round(len(pairs) * values ** (-n / table_count))
    scopes = generator.sample(list(combinations(range(n), 2)), table_count)
    tables = [{"a": a, "b": b, "rows": sorted(generator.sample(pairs, row_count))} for a, b in scopes]
    request = {
        "data": {"n": n, "values": values, "tables": tables},
        "variables": {"x": {"shape": ["n"], "min": 0, "max": "values - 1"}},
        "constraints": [{"for": "t in tables", "scope": ["x[t.a]", "x[t.b]"], "allowed": "t.rows"}],
    }
    return Puzzle("random_tables", f"Random tables, {n} variables, all", "count", request)


def sudoku() -> Json:
    """The example's model, with clues that arc consistency alone does not finish."""
    rows = "041000076 395007000 000004901 004060020 030008605 009500000 006000800 000700200 070480000"
    request: Json = json.loads((Path(__file__).parents[2] / "examples" / "sudoku.json").read_text())
    return request | {"data": {"clues": [list(map(int, row)) for row in rows.split()]}}


def zebra() -> Json:
    """Each variable is the house, from 1 to 5, that has it."""
    groups = [
        "red green ivory yellow blue",
        "English Spanish Ukrainian Norwegian Japanese",
        "coffee tea milk juice water",
        "OldGold Kools Chesterfield LuckyStrike Parliament",
        "dog snails fox horse zebra",
    ]
    together = "English red, Spanish dog, coffee green, Ukrainian tea, OldGold snails, Kools yellow"
    together += ", LuckyStrike juice, Japanese Parliament, milk 3, Norwegian 1"
    return {
        "variables": {name: {"min": 1, "max": 5} for group in groups for name in group.split()},
        "constraints": [
            *(f"all_different([{group.replace(' ', ', ')}])" for group in groups),
            *(pair.replace(" ", " == ") for pair in together.split(", ")),
            *(f"abs({pair}) == 1" for pair in ("Chesterfield - fox", "Kools - horse", "Norwegian - blue")),
            "green == ivory + 1",
        ],
    }
