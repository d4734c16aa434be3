"""The registry entries of the structural solvers."""

from dataclasses import dataclass
from typing import Literal

from solver.engines.solver import Solver
from solver.settings import setting

Ordering = Literal["min_fill", "min_degree", "static"]


@dataclass(frozen=True)
class EliminationSettings:
    ordering: Ordering = setting(
        "min_fill",
        "Which variable is eliminated next: the one that adds the fewest edges, the one with the fewest neighbours, "
        "or the first declared.",
    )


SOLVERS = [
    Solver(
        name="generate_and_test",
        summary="Tries every assignment in turn. A baseline for tiny problems.",
        entry="solver.engines.structure.generate_and_test:run",
        kind="complete",
    ),
    Solver(
        name="tree",
        summary="Directional arc consistency, then assignment without backtracking. For problems without cycles.",
        entry="solver.engines.structure.tree:run",
        kind="complete",
    ),
    Solver(
        name="cutset",
        summary="Tries each assignment of a cycle cutset, and solves the tree that is left. For few cycles.",
        entry="solver.engines.structure.cutset:run",
        kind="complete",
    ),
    Solver(
        name="tree_decomposition",
        summary="Solves overlapping clusters of variables, and joins them along a tree. For problems of small width.",
        entry="solver.engines.structure.elimination:run_tree_decomposition",
        kind="complete",
        settings=EliminationSettings,
    ),
    Solver(
        name="variable_elimination",
        summary="Joins the relations on one variable at a time, and projects it out. For problems of small width.",
        entry="solver.engines.structure.elimination:run_variable_elimination",
        kind="complete",
        settings=EliminationSettings,
    ),
]

# Functions of the model and the budget that refuse a whole model, whichever of its components is solved first.
REQUIREMENTS = {"tree": "solver.engines.structure.tree:require_forest"}
