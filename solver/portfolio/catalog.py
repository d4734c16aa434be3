"""The registry entry of `auto`."""

from solver.engines.solver import Solver

SOLVERS = [
    Solver(
        name="auto",
        summary="Picks among the other solvers from the model's structure.",
        entry="solver.portfolio.auto:run",
        kind="portfolio",
    )
]
