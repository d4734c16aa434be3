"""The registry entry of `cp_sat`."""

from solver.engines.solver import Solver

SOLVERS = [
    Solver(
        name="cp_sat",
        summary="OR-Tools' CP-SAT: clause learning with linear relaxations. For schedules, and for proofs.",
        entry="solver.engines.cp_sat.engine:run",
        kind="complete",
    )
]
