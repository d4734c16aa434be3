"""Where descents begin: at the request's `start`, and then at seeded random points."""

import numpy as np

from solver.engines.continuous.arrays import Box, Reals
from solver.model.model import Model

_RADII = (1.0, 3.0, 0.3, 10.0, 1.0, 3.0, 100.0)
_NO_REAL_BOUND = 1e6  # a box this many times wider than the first point's size tells little about where to look


class Starts:
    def __init__(self, model: Model, box: Box, random: np.random.Generator) -> None:
        self._box, self._random = box, random
        width = box.upper - box.lower
        nearest_zero = np.clip(0.0, box.lower, box.upper)
        self.first: Reals = np.where(width < _NO_REAL_BOUND, box.lower + width / 2, nearest_zero)
        self.least_sizes: Reals = np.minimum(1.0, width)  # below this, a variable's value no longer tells its size
        for variable, value in model.start.items():
            self.first[variable] = value
            if value:
                self.least_sizes[variable] = min(self.least_sizes[variable], max(100 * abs(value), 1e-6))
        self.first = np.clip(self.first, box.lower, box.upper)

    def draw(self, index: int) -> Reals:
        """Uniform within the bounds where there are two. Otherwise around the first point, nearer or further."""
        if not index:
            return self.first
        lower, upper, count = self._box.lower, self._box.upper, len(self.first)
        sizes = np.maximum(np.abs(self.first), self.least_sizes)
        around = self.first + _RADII[(index - 1) % len(_RADII)] * sizes * self._random.standard_normal(count)
        around = np.where(around < lower, 2 * lower - around, np.where(around > upper, 2 * upper - around, around))
        is_boxed = upper - lower < (np.inf if index % 2 else _NO_REAL_BOUND * sizes)
        within = lower + self._random.random(count) * (upper - lower)
        return np.clip(np.where(is_boxed, within, around), lower, upper)
