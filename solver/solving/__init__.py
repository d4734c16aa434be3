"""The library's three functions."""

from solver.solving.checking import check
from solver.solving.search import solve
from solver.solving.validation import validate

__all__ = ["check", "solve", "validate"]
