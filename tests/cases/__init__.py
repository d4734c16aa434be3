"""Requests with their right answers, model-written: textbook problems, corners of the language, common mistakes.

A case has a `name`, a `request`, and either `expect`, a part of the result, or `error`: the start of a fault's
`pointer`, and a word that the fault `mentions`.
"""

import json
import math
from pathlib import Path


def load_cases(*topics):
    folder = Path(__file__).parent
    return [case for topic in topics for case in json.loads((folder / f"{topic}.json").read_text("utf-8"))]


def assert_as_expected(expected, result):
    for key, wanted in expected.items():
        got = result.get(key)
        if key == "solutions":
            assert len(got) == len(wanted), f"wanted {wanted}, got {got}"
            assert all(any(matches(one, other) for other in got) for one in wanted), f"wanted {wanted}, got {got}"
        else:
            assert matches(wanted, got), f"{key}: wanted {wanted}, got {got}"


def matches(wanted, got):
    """An object may have more keys than are wanted, and a decimal need only be near."""
    if isinstance(wanted, dict):
        return isinstance(got, dict) and all(key in got and matches(part, got[key]) for key, part in wanted.items())
    if isinstance(wanted, list):
        return isinstance(got, list) and len(wanted) == len(got) and all(map(matches, wanted, got))
    if isinstance(wanted, bool) or isinstance(got, bool):
        return wanted is got
    if isinstance(wanted, float) and isinstance(got, int | float):
        return math.isclose(wanted, got, rel_tol=1e-6, abs_tol=1e-4)
    return wanted == got
