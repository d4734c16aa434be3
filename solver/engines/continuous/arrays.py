"""NumPy arrays, and how they become assignments."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.model.assignment import Assignment, assignment_from_bytes
from solver.model.model import Model

Reals: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

EPSILON = float(np.finfo(np.float64).eps)


def largest(values: Reals) -> float:
    """The greatest magnitude, or 0 among none."""
    return float(np.abs(values).max()) if values.size else 0.0


class Box:
    """The bounds of a model's variables. A point has a number for each: a discrete variable's is its code."""

    def __init__(self, model: Model) -> None:
        domains = model.domains
        self.is_discrete: Mask = np.array([not domain.is_real for domain in domains], bool)
        self.lower: Reals = np.array([d.real_lower if d.is_real else d.lower for d in domains], float)
        self.upper: Reals = np.array([d.real_upper if d.is_real else d.upper for d in domains], float)
        self._with_holes = {variable: domain for variable, domain in enumerate(domains) if domain.codes is not None}

    def assignment(self, point: Reals) -> Assignment:
        """The nearest one within the domains."""
        words = np.clip(point, self.lower, self.upper)
        words.view(np.int64)[self.is_discrete] = np.rint(words[self.is_discrete])
        assignment = assignment_from_bytes(words.tobytes())
        for variable, domain in self._with_holes.items():
            if not domain.contains(assignment.get(variable)):
                assignment.set(variable, min((abs(code - point[variable]), code) for code in domain.values())[1])
        return assignment

    def point(self, assignment: Assignment) -> Reals:
        words = np.frombuffer(assignment.to_bytes())
        return np.where(self.is_discrete, words.view(np.int64), words)
