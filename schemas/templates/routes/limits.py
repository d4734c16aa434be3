"""How late visits may start and vehicles return, once the rules `late` and `overtime` have had their say."""

from schemas.templates.defaults import left_to
from schemas.templates.routes.records import Span, Tour, Visit
from schemas.templates.routes.workload import Workload
from schemas.templates.rules import Rule


class Limits:
    """Such a rule takes the place of the end of a visit's last window, or of a vehicle's hours."""

    def __init__(self, workload: Workload) -> None:
        self._punctual = set(left_to(Rule(kind="late"), workload.rules, workload.visits.selected))
        self._on_time = set(left_to(Rule(kind="overtime"), workload.rules, workload.vehicles.selected))

    def windows(self, visit: Visit) -> list[Span]:
        if not visit.windows:
            return [(0, None)]
        return visit.windows if visit in self._punctual else [*visit.windows[:-1], (visit.windows[-1][0], None)]

    def closes(self, tour: Tour) -> int | None:
        return tour.closes if tour.vehicle in self._on_time else tour.next_opens

    def start_from(self, visit: Visit, time: int) -> int | None:
        """Its first start from then on, if it has one."""
        return next((max(first, time) for first, last in self.windows(visit) if last is None or time <= last), None)

    def start_until(self, visit: Visit, time: float) -> float | None:
        spans = self.windows(visit)[::-1]
        return next((time if last is None else min(last, time) for first, last in spans if first <= time), None)
