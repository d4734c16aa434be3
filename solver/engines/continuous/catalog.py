"""The registry entries of the solvers for real variables."""

from dataclasses import dataclass
from typing import Literal

from solver.engines.solver import Solver
from solver.settings import setting


@dataclass(frozen=True, kw_only=True)
class PenaltySettings:
    method: Literal["augmented_lagrangian", "exact", "quadratic"] = setting(
        "augmented_lagrangian",
        "What is added to the objective: k times the violations (exact), k times their squares (quadratic), "
        "or the squares and a multiplier for each constraint (augmented_lagrangian).",
    )
    k: float | None = setting(
        None,
        "The first penalty, on the constraints as written. Null starts at 10, and rescales a badly scaled model.",
        minimum=1e-12,
        maximum=1e15,
    )
    growth: float = setting(10.0, "What k is multiplied by between rounds. 1 keeps the one k.", minimum=1, maximum=1e6)
    tolerance: float = setting(1e-6, "By how much a solution may miss a comparison of reals.", above=0, maximum=1)
    starts: int | None = setting(
        None, "How many points to descend from. Null chooses by the model's size.", minimum=1, maximum=1_000_000
    )
    trace: bool = setting(False, "Return each round's k, point, objective and violation.")

    @property
    def power(self) -> int:
        return 1 if self.method == "exact" else 2

    @property
    def is_literal(self) -> bool:
        """k is the user's, and weighs the constraints as they are written."""
        return self.k is not None or self.growth == 1

    @property
    def is_one_round(self) -> bool:
        return self.growth == 1 and self.method != "augmented_lagrangian"


SOLVERS = [
    Solver(
        name="penalty",
        summary="Finds local optima of nonlinear models over real variables, by a penalty method from several starts.",
        entry="solver.engines.continuous.penalty.engine:run",
        kind="continuous",
        settings=PenaltySettings,
    ),
    Solver(
        name="linear",
        summary="Solves linear models over real, integer and Boolean variables with HiGHS, and proves its answer.",
        entry="solver.engines.continuous.linear.engine:run",
        kind="continuous",
    ),
]
