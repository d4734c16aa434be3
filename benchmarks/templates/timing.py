"""Times the way to a plan that leaves nothing out, and has an independent scorer confirm it."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

from benchmarks.families import solve

Json = dict[str, Any]


@dataclass(frozen=True)
class Stopwatch:
    rule: str  # whose cost is what a plan leaves out
    unit: str
    score: Callable[[Json, Json], Any]
    peer: Callable[[Json, float, int], Json | None]

    def time_ours(self, request: Json) -> str:
        """From the request to the first report of such a plan."""
        found_at: list[float] = []

        def note(result: Json) -> None:
            if result["solution"] is not None and not result["costs"].get(self.rule):
                found_at.append(monotonic())

        began = monotonic()
        result = solve(request, on_progress=note, cancelled=lambda: bool(found_at))
        note(result)
        if not found_at:
            return "none" if result["solution"] is None else f"{result['costs'][self.rule]} {self.unit} left out"
        self.confirm(request["data"], result["solution"])
        return f"{found_at[0] - began:.1f} s"

    def time_peer(self, data: Json, seconds: float, threads: int) -> str:
        if not seconds:
            return ""
        began = monotonic()
        solution = self.peer(data, seconds, threads)
        taken = monotonic() - began
        if solution is None:
            return f"none in {taken:.0f} s"
        self.confirm(data, solution)
        return f"{taken:.1f} s"

    def confirm(self, data: Json, solution: Json) -> None:
        found = self.score(data, solution)
        if found.broken or found.costs[self.rule]:
            raise AssertionError(f"the scorer rejects a plan: {found}")
