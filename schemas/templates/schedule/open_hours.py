"""A set of times at which work can be done, and the sums that a planner does with it."""

from bisect import bisect_right
from collections.abc import Iterable

from schemas.templates.schedule.records import Span

FOREVER = 2**53


class OpenHours:
    """Its spans are in order, and none touches the next. It agrees with the language's `is_open` and `pause`."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self.spans: list[Span] = []
        for start, end in sorted(spans):
            if self.spans and start <= self.spans[-1][1]:
                self.spans[-1] = self.spans[-1][0], max(self.spans[-1][1], end)
            elif (start := max(start, 0)) < end:
                self.spans.append((start, end))
        self._ends = [end for _, end in self.spans]

    def __invert__(self) -> "OpenHours":
        return OpenHours(zip([0, *self._ends], [*(start for start, _ in self.spans), FOREVER], strict=True))

    def __or__(self, other: "OpenHours") -> "OpenHours":
        return OpenHours(self.spans + other.spans)

    def __and__(self, other: "OpenHours") -> "OpenHours":
        return ~(~self | ~other)

    @property
    def is_always(self) -> bool:
        return self.spans == [(0, FOREVER)]

    @property
    def last_closing(self) -> int:
        return self._ends[-1] if self._ends else 0

    def before(self, time: int) -> list[Span]:
        return [(start, min(end, time)) for start, end in self.spans if start < time]

    def earliest(self, time: int, duration: int) -> int:
        """The first start from that time on that stays open for the duration, or FOREVER."""
        if duration <= 0:
            return time
        for place in range(bisect_right(self._ends, time), len(self.spans)):
            start, end = self.spans[place]
            if max(start, time) + duration <= end:
                return max(start, time)
        return FOREVER

    def pieces(self, start: int, work: int) -> list[Span]:
        """Of work that pauses while it is closed. Before its first opening and after the last of all, it runs on."""
        pieces = []
        for place in range(bisect_right(self._ends, start), len(self.spans) - 1):
            if work <= self._ends[place] - start:
                break
            pieces.append((start, self._ends[place]))
            start, work = self.spans[place + 1][0], work - (self._ends[place] - start)
        return [*pieces, (start, start + work)]


ALWAYS = OpenHours([(0, FOREVER)])
