"""A line on standard error that shows how a solve is going."""

import sys
import time
from typing import Any

_REDRAW_SECONDS = 0.1


class Progress:
    """On a terminal it is redrawn in place. Elsewhere each better solution gets a line of its own."""

    def __init__(self) -> None:
        self._began = self._drawn_at = time.monotonic()
        self._in_place = sys.stderr.isatty()
        self._state = "solving"

    def say(self, state: str) -> None:
        if state != self._state:
            self._state = state
            self._draw()

    def show(self, result: dict[str, Any]) -> None:
        figures = [f"{name} {result[name]}" for name in ("objective", "bound", "count") if result.get(name) is not None]
        self.say(", ".join([result["outcome"], *figures]))

    def tick(self) -> None:
        if self._in_place and time.monotonic() - self._drawn_at > _REDRAW_SECONDS:
            self._draw()

    def close(self) -> None:
        if self._in_place:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        self._drawn_at = time.monotonic()
        line = f"{self._drawn_at - self._began:6.1f} s  {self._state}"
        print(f"\r\x1b[K{line}" if self._in_place else f"{line}\n", end="", file=sys.stderr, flush=True)
