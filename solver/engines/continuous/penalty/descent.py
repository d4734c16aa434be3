"""The penalty method from one start: minimise, raise k or update the multipliers, and minimise again."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from solver.engines.continuous.arrays import Reals, largest
from solver.engines.continuous.catalog import PenaltySettings
from solver.engines.continuous.penalty.newton import Newton, Verdict
from solver.engines.continuous.penalty.program import Row
from solver.engines.continuous.penalty.stages import FIRST_K, GOOD_PROGRESS, Stages, first_k

_FRUITLESS_GROWTH = 1e8  # k has grown this much, and the violation has not halved
_MOST_ROUNDS = 500


class Fate(Enum):
    CONVERGED = auto()
    GAVE_UP = auto()
    RAN_AWAY = auto()


@dataclass(frozen=True)
class Round:
    k: float
    x: Reals
    violation: float


class Descent:
    def __init__(self, newton: Newton, settings: PenaltySettings, firmness: float) -> None:
        self.rounds: list[Round] = []
        self.stages = Stages(newton, settings, firmness)
        self._newton, self._settings = newton, settings
        self._program, self._scales = newton.merit.program, newton.merit.scales
        self._is_given = ~self._program.is_added
        self._has_multipliers = settings.method == "augmented_lagrangian"
        chosen_k = FIRST_K if settings.is_literal else firmness * first_k(len(self._is_given), settings.power)
        self._k = self._k_at_record = settings.k or chosen_k
        self._record = self._last_residual = np.inf

    def run(self) -> Fate:
        stages, settings, origin = self.stages, self._settings, self._newton.x
        for _ in range(_MOST_ROUNDS):
            verdict = self._round()
            if verdict is Verdict.RUNAWAY:
                if self._is_nearly_feasible():
                    return Fate.RAN_AWAY
                stages.retreat(origin)
                if settings.growth == 1 or self._is_fruitless():
                    break
                self._k *= settings.growth if settings.is_literal else 100
                continue
            self.rounds.append(Round(self._k, self._newton.x, self.violation()))
            is_done = stages.is_sharp and stages.holds(np.ones_like(self._is_given))
            if is_done or stages.is_hopeless or settings.is_one_round or not self._prepare_next_round():
                break
        return Fate.CONVERGED if stages.is_sharp and verdict is Verdict.MINIMUM else Fate.GAVE_UP

    def violation(self) -> float:
        return largest(self.stages.violations()[self._is_given])

    def penalised_objective(self) -> float:
        violations = self.stages.violations()[self._is_given]
        return self.stages.objective + self._k * float((violations**self._settings.power).sum())

    def prices(self) -> dict[int, float]:
        """A row with room to spare has no price, though the barrier leaves it a trace of a multiplier."""
        y, scales = self._newton.y, self._scales
        has_room = -self.stages.rows / scales.rows > y * scales.rows / scales.objective
        multipliers = np.where(has_room & (self._program.kinds != Row.EQUALITY), 0.0, y).tolist()
        return {row.comparison: -row.sign * y for row, y in zip(self._program.requirements, multipliers, strict=False)}

    def _round(self) -> Verdict:
        if self._settings.is_literal:
            return self.stages.run_all(self._k, not self.rounds)
        if self._scales.adopt():
            self._record = np.inf
        if self._has_multipliers:  # they forgive an unfinished round
            return self.stages.run_one(self._k, waits_for_multipliers=True)
        return self.stages.run_all(self._k, not self.rounds)

    def _prepare_next_round(self) -> bool:
        """Whether there is any point in one."""
        is_given, residual = self._is_given, self.stages.residual(self._is_given)
        if residual < self._record / 2:
            self._record, self._k_at_record = residual, self._k
        elif self._is_fruitless():
            return False
        if self._has_multipliers:
            self._newton.merit.penalties.shifts[is_given] = self._newton.y[is_given]
        is_slow = residual > GOOD_PROGRESS * self._last_residual and not self.stages.holds(is_given)
        if is_slow or not self._has_multipliers:
            self._k *= self._settings.growth
        self._last_residual = residual
        return True

    def _is_fruitless(self) -> bool:
        return self._k > _FRUITLESS_GROWTH * self._k_at_record

    def _is_nearly_feasible(self) -> bool:
        return bool((self.stages.violations() <= np.maximum(1e-6 * self._scales.rows, self._settings.tolerance)).all())
