"""`?alternative=`: a result as it would be if another of its plans were the best."""

from typing import Any

from solver import Fault, ProblemError


def with_plan(result: dict[str, Any], number: int | None) -> dict[str, Any]:
    """Raises ProblemError. Alternative 0 is the result's own plan."""
    if not number:
        return result
    plans: list[dict[str, Any]] = result.get("alternatives", [])
    if number >= len(plans):
        known = f"alternatives 0 to {len(plans) - 1}" if len(plans) > 1 else "no other plan than its best, which is 0"
        raise ProblemError(Fault("", f"?alternative: This job has {known}."))
    return result | plans[number]
