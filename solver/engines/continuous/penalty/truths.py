"""Lets plain Python ask what integer nodes would be worth if some comparisons came out otherwise."""

import cython

from solver.model.evaluator import Evaluator
from solver.native.c import int32


def suppose(evaluator: Evaluator, comparison: int32, holds: cython.bint) -> None:
    evaluator.values[comparison] = holds


def recompute(evaluator: Evaluator, node: int32) -> None:
    evaluator.values[node] = evaluator.compute(node)
