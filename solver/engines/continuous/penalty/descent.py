"""The penalty method from one start: minimise, raise k or update the multipliers, and minimise again."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from math import log10

import numpy as np

from solver.engines.continuous.arrays import Mask, Reals, largest
from solver.engines.continuous.catalog import PenaltySettings
from solver.engines.continuous.penalty.merit import Merit
from solver.engines.continuous.penalty.newton import Newton, Verdict
from solver.engines.continuous.penalty.penalties import Penalties
from solver.engines.continuous.penalty.program import Program, Row
from solver.engines.continuous.penalty.scales import Scales
from solver.engines.continuous.penalty.systems import System

_FIRST_K = 10.0
_FIRST_BARRIER = 1e-2  # relative to the objective's scale
_LAST_BARRIER = 1e-12
_ACCURACY = 1e-9
_GOOD_PROGRESS = 0.1  # the share of the violation that a round may leave, if k is to stay
_FRUITLESS_GROWTH = 1e8
_MOST_ROUNDS = 500
_MOST_STAGES = 40
_MOST_SETBACKS = 6


class Fate(Enum):
    CONVERGED = auto()
    GAVE_UP = auto()
    RAN_AWAY = auto()


@dataclass(frozen=True)
class Round:
    k: float
    x: Reals
    violation: float


def _first_k(row_count: int, power: int) -> float:
    """Small violations add up along a chain of rows, so a larger model needs a firmer penalty to keep its shape."""
    return _FIRST_K * 10.0 ** int(1.25 * power * log10(max(1, row_count)))


class Descent:
    def __init__(
        self,
        program: Program,
        system: System,
        settings: PenaltySettings,
        scales: Scales,
        x: Reals,
        random: np.random.Generator,
        firmness: float,
    ) -> None:
        self.program, self.settings, self.scales = program, settings, scales
        self.penalties = Penalties(program, settings.method == "exact")
        self.merit = Merit(program, self.penalties, scales, x)
        self.newton = Newton(self.merit, system, x, random)
        self.rounds: list[Round] = []
        self._is_literal = settings.is_literal
        self._power = 1 if settings.method == "exact" else 2
        first_k = firmness * _first_k(len(program.kinds), self._power)
        self._k = settings.k or (_FIRST_K if self._is_literal else first_k)
        self._added_k = 10 * firmness * _first_k(len(program.kinds), 2)
        self._added_residual = np.inf
        self._has_multipliers = settings.method == "augmented_lagrangian"
        self._barrier = _FIRST_BARRIER
        self._is_sharp = False  # the last stage had the least barrier, and hardly changed the objective
        self._setbacks = 0
        self.objective, self._rows = self._evaluate(x)
        self._first_objective = self.objective
        scales.measure(x)
        self._residuals = np.zeros(len(program.kinds))

    def run(self, on_step: Callable[[], None]) -> Fate:
        self.newton.on_step = on_step
        settings, is_given = self.settings, ~self.program.is_added
        last = self._record = np.inf
        record_k, origin = self._k, self.newton.x
        for _ in range(_MOST_ROUNDS):
            verdict = self._round()
            if verdict is Verdict.RUNAWAY:
                if self._is_nearly_feasible():
                    return Fate.RAN_AWAY
                if settings.growth == 1 or self._k > _FRUITLESS_GROWTH * record_k:
                    self.newton.restart(origin)
                    return Fate.GAVE_UP
                self._retreat(origin)
                continue
            self.rounds.append(Round(self._k, self.newton.x, self.violation()))
            if self._is_sharp and self._holds(np.ones_like(is_given)):
                return Fate.CONVERGED if verdict is Verdict.MINIMUM else Fate.GAVE_UP
            if self._setbacks >= _MOST_SETBACKS or settings.is_one_round:
                break
            residual = largest((self._residuals / self.scales.rows)[is_given])
            if residual < self._record / 2:
                self._record, record_k = residual, self._k
            elif self._k > _FRUITLESS_GROWTH * record_k:
                break
            if self._has_multipliers:
                self.penalties.shifts[is_given] = self.newton.y[is_given]
            if not self._has_multipliers or (residual > _GOOD_PROGRESS * last and not self._holds(is_given)):
                self._k *= settings.growth
            last = residual
        return Fate.CONVERGED if self._is_sharp and verdict is Verdict.MINIMUM else Fate.GAVE_UP

    def violation(self) -> float:
        return largest(self._violations()[~self.program.is_added])

    def penalised_objective(self) -> float:
        return self.objective + self._k * float((self._violations()[~self.program.is_added] ** self._power).sum())

    def prices(self) -> dict[int, float]:
        """A row with room to spare has no price, though the barrier leaves it a trace of a multiplier."""
        y, scales = self.newton.y, self.scales
        is_slack = (self.program.kinds != Row.EQUALITY) & (
            -self._rows / scales.rows > y * scales.rows / scales.objective
        )
        multipliers = np.where(is_slack, 0.0, y).tolist()
        return {row.comparison: -row.sign * y for row, y in zip(self.program.requirements, multipliers, strict=False)}

    def _round(self) -> Verdict:
        """The multipliers forgive an unfinished round, so by default the barrier falls as the rounds go by."""
        if self._has_multipliers and not self._is_literal:
            return self._stage(True)
        if self.rounds:
            self._barrier = min(_FIRST_BARRIER, 1e-2 * largest(self._residuals / self.scales.rows))
        for stage in range(_MOST_STAGES):
            verdict = self._stage(stage == 0)
            if verdict is Verdict.RUNAWAY or self._setbacks >= _MOST_SETBACKS:
                break
            if self._is_sharp and self._holds(self.program.is_added):
                break
        return verdict

    def _stage(self, may_rescale: bool) -> Verdict:
        """Minimises with one weight of the barrier, and lowers it."""
        scales, merit, newton = self.scales, self.merit, self.newton
        self.program.round_tips(max(1e-2 * self._barrier, 1e-13))
        if may_rescale and not self._is_literal and scales.adopt():
            self._record = np.inf
        self._weigh_rows()
        least = _LAST_BARRIER * scales.precision * scales.share / scales.objective
        merit.anchor, merit.barrier = newton.x, max(self._barrier * scales.share, least)
        is_last = merit.barrier == least
        verdict = newton.minimise(0.5 if is_last else 0.5 + 0.01 * len(newton.x))
        before, (self.objective, self._rows) = self.objective, self._evaluate(newton.x)
        scales.measure(newton.x)
        self._setbacks += verdict is not Verdict.MINIMUM
        if self._is_bottomless(verdict):
            return Verdict.RUNAWAY
        charge = self.penalties.charge(self._rows, merit.barrier)
        self._residuals = np.abs(self._rows + self.penalties.margins + charge.slack)
        self._residuals[self.penalties.is_linear] = self._violations()[self.penalties.is_linear]
        self._is_sharp = is_last and before - self.objective <= 1e-4 * scales.precision
        self._lower_barrier()
        self._tighten_added_rows()
        return verdict

    def _is_bottomless(self, verdict: Verdict) -> bool:
        """The objective has fallen until the arithmetic gave out: by overflow, or on the brink of a pole."""
        scales, has_failed = self.scales, verdict is not Verdict.MINIMUM
        fall = self._first_objective - self.objective
        if scales.is_near_pole and fall > 0:
            return has_failed or scales.objective_noise > 1e-3 * fall
        return has_failed and fall > 1e12 * max(1.0, abs(self._first_objective))

    def _lower_barrier(self) -> None:
        """No faster than the multipliers settle: a sharp corner is slow to find, and they move it."""
        lowered = max(self._barrier * min(0.1, max(self._barrier**0.5, 1e-3)), 1e-100)
        if self._has_multipliers and not self._is_literal and self.newton.y.size:
            unsettled = 0.3 * float(np.abs(self.newton.y) @ self._residuals) / len(self._residuals) / self.scales.share
            lowered = max(lowered, min(self._barrier / 2, unsettled))
        self._barrier = lowered

    def _weigh_rows(self) -> None:
        scales, is_added = self.scales, self.program.is_added
        given = self._k * scales.units[0] / scales.units[1:] ** self._power
        self.penalties.set_weights(np.where(is_added, self._added_k * scales.objective / scales.rows**2, given))
        self.penalties.margins = np.where(self.program.kinds == Row.INEQUALITY, 8 * scales.row_noise, 0.0)

    def _tighten_added_rows(self) -> None:
        """These must hold whatever the method and k, so they have an augmented Lagrangian of their own."""
        is_added = self.program.is_added
        if is_added.any():
            residual = largest((self._residuals / self.scales.rows)[is_added])
            if residual > _GOOD_PROGRESS * self._added_residual and not self._holds(is_added):
                self._added_k = min(10 * self._added_k, 1e16)
            self._added_residual = residual
            self.penalties.shifts[is_added] = self.newton.y[is_added]

    def _retreat(self, origin: Reals) -> None:
        """The penalty was too weak to hold the objective back."""
        self._k *= self.settings.growth if self._is_literal else 100
        self._added_k *= 100
        self._barrier = _FIRST_BARRIER
        self.penalties.shifts[:] = 0
        self.newton.restart(origin)
        self.objective, self._rows = self._evaluate(origin)
        self.scales.measure(origin)
        self._setbacks = 0

    def _holds(self, chosen: Mask) -> bool:
        """Whether these rows are well within the tolerance, and what they still miss by is worth next to nothing."""
        scales = self.scales
        residuals = np.maximum(self._residuals - 4 * scales.row_noise, 0.0)[chosen]
        if (residuals > np.minimum(1e-2 * self.settings.tolerance, _ACCURACY * scales.rows[chosen])).any():
            return False
        worth = np.abs(self.newton.y[chosen]) @ residuals
        return bool(worth <= _ACCURACY * max(abs(self.objective), scales.objective))

    def _is_nearly_feasible(self) -> bool:
        return bool((self._violations() <= np.maximum(1e-6 * self.scales.rows, self.settings.tolerance)).all())

    def _violations(self) -> Reals:
        return np.where(self.program.kinds == Row.EQUALITY, np.abs(self._rows), np.maximum(self._rows, 0.0))

    def _evaluate(self, x: Reals) -> tuple[float, Reals]:
        roots = self.program.tape.evaluate(x)
        return float(roots[0]), roots[1:]
