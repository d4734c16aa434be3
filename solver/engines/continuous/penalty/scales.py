"""The units in which a program's variables, objective and rows are of about the same size."""

import numpy as np

from solver.engines.continuous.arrays import Reals
from solver.engines.continuous.penalty.program import Program

_PROBE = 0.05
_WELL_SCALED = 30.0


class Scales:
    """A function's scale is how much it changes when a variable moves by its own size.

    The `units`, which weight the penalties, are 1 until they are found to be far from the scales.
    """

    def __init__(self, program: Program, least_sizes: Reals, random: np.random.Generator) -> None:
        self._program, self._least_sizes = program, least_sizes
        count = len(least_sizes)
        self._probe = _PROBE * random.uniform(0.5, 1, count) * random.choice((-1, 1), count)
        self.units = np.ones(len(program.kinds) + 1)  # of the objective, then of each row

    def sizes_at(self, x: Reals) -> Reals:
        return np.minimum(np.maximum(np.abs(x), self._least_sizes), self._program.upper - self._program.lower)

    def measure(self, x: Reals) -> None:
        """Looks at a point nearby too, since a gradient may happen to vanish at this one."""
        program, tape = self._program, self._program.tape
        self.variables = self.sizes_at(x)
        room = np.where(self._probe > 0, program.upper - x, program.lower - x)
        move = self._probe * self.variables
        nearby = tape.evaluate(x + np.where(np.abs(move) < np.abs(room) / 2, move, -move))
        around = np.where(np.isfinite(nearby), program.weighted_norms(tape.gradients(), self.variables), 0.0)
        values, gradients = tape.evaluate(x), tape.gradients()
        here = program.weighted_norms(gradients, self.variables)
        scales = np.fmax(here, np.fmin(around, 1e6 * np.maximum(here, 1.0)))
        self._scales = np.where((scales > 1e-100) & (scales < 1e100), scales, self.units)
        self.objective, self.rows = float(self._scales[0]), self._scales[1:]
        self.magnitudes = program.weighted_norms(gradients, np.abs(x))[1:]  # of the terms that each row adds up
        least = 1e-8 * min(1.0, self.objective) if program.has_objective else 1.0
        self.precision = float(max(here[0], min(abs(values[0]), self.objective), least))  # what accuracy is relative to

    def adopt(self) -> None:
        ratios = self._scales / self.units
        self.units = np.where((ratios > _WELL_SCALED) | (ratios < 1 / _WELL_SCALED), self._scales, self.units)
