"""How far alternatives differ, and what they cost beside the plan that a search with all of the time finds."""

import argparse
import json
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path
from typing import Any

import arcwise
from benchmarks.families import print_heading, print_row


def decisions(plan: dict[str, Any]) -> set[str]:
    """Read from the answer alone: a template's rows, or each variable with its value."""
    return set(map(json.dumps, plan["rows"] if "rows" in plan else _leaves(plan["solution"])))


def _leaves(value: Any, *path: Any) -> Iterator[tuple[Any, ...]]:
    if not isinstance(value, dict | list):
        yield *path, value
        return
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _leaves(member, *path, key)


def cost_of(plan: dict[str, Any]) -> str:
    return " / ".join(f"{cost:g}" for cost in [*(level["cost"] for level in plan.get("levels", ())), plan["objective"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("requests", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--differ", type=float, default=0.15)
    arguments = parser.parse_args()
    print_heading("Request", "One search", "Three alternatives", "Least difference")
    for path in arguments.requests:
        request = json.loads(path.read_text("utf-8")) | {"time_limit": arguments.seconds, "threads": 2}
        plans = arcwise.solve(request | {"alternatives": {"count": 3, "differ": arguments.differ}})["alternatives"]
        least = min(len(one - other) / len(one) for one, other in permutations(map(decisions, plans), 2))
        print_row(path.name, cost_of(arcwise.solve(request)), ", ".join(map(cost_of, plans)), f"{least:.0%}")


if __name__ == "__main__":
    main()
