"""The registry entry of `ac3`."""

from dataclasses import dataclass
from typing import Literal

from solver.engines.solver import Solver
from solver.settings import setting


@dataclass(frozen=True)
class ConsistencySettings:
    consistency: Literal["arc", "node", "path"] | int = setting(
        "arc", "The consistency to enforce. An integer k means strong k-consistency.", minimum=1
    )
    trace: bool = setting(False, "Return the first steps: what was revised, and which values it removed.")


SOLVERS = [
    Solver(
        name="ac3",
        summary="Removes the values that cannot be part of a solution, without search, and returns the domains.",
        entry="solver.engines.propagation.consistency.ac3:run",
        kind="consistency",
        settings=ConsistencySettings,
    )
]
