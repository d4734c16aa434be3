"""Which way the costs and the constraints push a node. Only in that direction must a rewriting hold it back."""

from typing import Final

DOWN: Final = 1
UP: Final = 2
BOTH: Final = DOWN | UP


def passed_on(pressure: int, trend: float) -> int:
    """To a child with which the node rises (a positive trend), falls, or may do either (0)."""
    if not trend or pressure == BOTH:
        return BOTH
    return pressure if trend > 0 else BOTH - pressure
