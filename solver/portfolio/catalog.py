"""The registry entry of `auto`."""

from solver.engines.solver import Solver

SOLVERS = [
    Solver(
        name="auto",
        summary="Picks among the other solvers from the model's structure, and runs several of them side by side.",
        entry="solver.portfolio.auto:run",
        kind="portfolio",
        decomposes=False,
    )
]
