"""The figure that an instance measures, and its limit, for its violation to give."""

from collections.abc import Callable
from typing import Any

from solver.language.definitions import OutputReader
from solver.language.terms import Number

Figures = dict[int, tuple[Number, Number]]  # the actual and the limit, by instance


def read_figure(figure: tuple[Number, Number], reader: OutputReader, is_known: Callable[[int], bool]) -> dict[str, Any]:
    """Nothing if it is undefined, or if it depends on a variable that has no value yet."""
    nodes = (node for number in figure for node in (*number.terms(), number.divisor, number.defined))
    if not all(is_known(node) for node in nodes if node >= 0):
        return {}
    actual, limit = map(reader.read, figure)
    return {} if actual is None or limit is None else {"actual": actual + 0, "limit": limit + 0}  # True counts as 1
