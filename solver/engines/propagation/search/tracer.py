"""The first steps of a search, by the user's own names."""

from typing import Any

from solver.engines.monitor import Monitor
from solver.engines.propagation.posting.poster import BY_BOUND, BY_NOGOOD, BY_PATH
from solver.engines.propagation.store import Store
from solver.model.model import Model

Ranges = list[tuple[int, int]]

_MOST_STEPS = 1000
_MOST_LISTED_VALUES = 100
_REASONS = {BY_BOUND: "bound", BY_NOGOOD: "nogood", BY_PATH: "path"}


class Tracer:
    """It finds what a propagator removed by comparing the domains with a copy, which it undoes along with them."""

    def __init__(self, model: Model, store: Store, monitor: Monitor) -> None:
        self.model = model
        self.store = store
        self.steps: list[dict[str, Any]] = []
        self.details = monitor.details
        self.details |= {"trace": self.steps, "trace_truncated": False}
        self.is_full = False
        self._known: list[dict[int, Ranges]] = [{}]  # for each depth, the domains that it changed
        self._changes = 0
        store.observer = self._observe

    def decide(self, variable: int, low: int, high: int) -> None:
        """Just after a level has begun with this narrowing."""
        self._known.append({variable: self.store.ranges(variable)})
        self._add("assign" if low == high else "split", self._decision(variable, low, high))

    def backtrack(self, variable: int, low: int, high: int) -> None:
        """Just after that level has been undone, and the search has removed whatever it will."""
        self._known.pop()
        self._known[-1][variable] = self.store.ranges(variable)
        self._add("backtrack", self._decision(variable, low, high))

    def reject(self, variable: int, value: int, instance: int) -> None:
        self._add("reject", self._decision(variable, value, value) | self._cause(instance))

    def note(self, step: str) -> None:
        del self._known[self.store.depth + 1 :]
        self._add(step, {})

    def _observe(self, instance: int, holds: bool) -> None:
        if self.store.changes != self._changes:
            self._changes = self.store.changes
            for variable in self.store.changed():
                self.store.budget.spend(16)
                if variable < len(self.model.domains) and not self.is_full:
                    self._revise(variable, instance)
        if not holds:
            self._add("conflict", self._cause(instance))

    def _revise(self, variable: int, instance: int) -> None:
        now = self.store.ranges(variable)
        lost = _difference(self._last_seen(variable), now)
        self._known[-1][variable] = now
        if not lost:
            return
        removed: Any = {"ranges": [self._decode(variable, ends) for ends in lost[:_MOST_LISTED_VALUES]]}
        if sum(high - low + 1 for low, high in lost) <= _MOST_LISTED_VALUES:
            removed = self._decode(variable, tuple(code for low, high in lost for code in range(low, high + 1)))
        found = {"variable": self.model.path_of(variable), **self._cause(instance), "removed": removed}
        self._add("revise", found | {"left": self.store.size(variable)})

    def _last_seen(self, variable: int) -> Ranges:
        for changed in reversed(self._known):
            if variable in changed:
                return changed[variable]
        domain = self.model.domains[variable]
        return [(domain.lower, domain.upper)] if domain.codes is None else [(code, code) for code in domain.values()]

    def _decision(self, variable: int, low: int, high: int) -> dict[str, Any]:
        first, last = self._decode(variable, (low, high))
        values = {"value": first} if low == high else {"min": first, "max": last}
        return {"variable": self.model.path_of(variable), **values}

    def _decode(self, variable: int, codes: tuple[int, ...]) -> list[Any]:
        return [self.model.domains[variable].decode(code) for code in codes]

    def _cause(self, instance: int) -> dict[str, Any]:
        return {"reason": _REASONS[instance]} if instance < 0 else self.model.instances.describe(instance)

    def _add(self, step: str, details: dict[str, Any]) -> None:
        if len(self.steps) < _MOST_STEPS:
            self.steps.append({"step": step, "depth": self.store.depth, **details})
        else:
            self.is_full = self.details["trace_truncated"] = True
            self.store.observer = None


def _difference(before: Ranges, now: Ranges) -> Ranges:
    lost = []
    position = 0
    for low, high in before:
        while position < len(now) and now[position][0] <= high and low <= high:
            if now[position][0] > low:
                lost.append((low, now[position][0] - 1))
            low = max(low, now[position][1] + 1)
            position += now[position][1] <= high
        if low <= high:
            lost.append((low, high))
    return lost
