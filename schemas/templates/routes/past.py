"""What has begun by `now`: the head of each tour, and the limits that it has passed already."""

from dataclasses import replace

from schemas.templates.builder import Json
from schemas.templates.replanning import GivenPlan
from schemas.templates.routes.itinerary import Itinerary, itineraries
from schemas.templates.routes.records import Break, Tour, Visit
from schemas.templates.routes.workload import Workload


class Past:
    """Without a `now` it is empty."""

    def __init__(self, workload: Workload, plan: GivenPlan | Json, now: int | None) -> None:
        self.now = now
        self.heads: dict[Tour, Itinerary] = {}  # of the tours with a visit that has begun, as if they went home next
        self.starts: dict[Visit, int] = {}
        self._under_way: dict[Visit, int] = {}  # a vehicle set out for it then
        self._breaks: dict[Tour, dict[int, Break]] = {}
        for tour, planned in itineraries(workload, plan, by_time=True).items() if now is not None else ():
            self._read(tour, planned, now or 0)

    def sets_out(self, visit: Visit) -> int:
        """The drive to it begins no earlier."""
        return self._under_way.get(visit, self.now or 0)

    def breaks(self, tour: Tour) -> dict[int, Break]:
        """With the starts that are left to each. One that a visit has overrun is lost."""
        return self._breaks.get(tour, tour.breaks)

    def _read(self, tour: Tour, planned: Itinerary, now: int) -> None:
        begun = {visit: start for visit, start in planned.starts.items() if start < now}
        if len(begun) < len(planned.visits) and (departure := planned.departure_for(len(begun))) < now:
            self._under_way[planned.visits[len(begun)]] = departure
        free = max((start + visit.duration for visit, start in begun.items()), default=0)
        self._breaks[tour] = breaks = {}
        for number, each in tour.breaks.items():
            start = planned.break_starts[number]
            first, last = (start, start) if start < now else (max(each.earliest, now), each.latest)
            breaks[number] = Break(0 if last < free < last + each.duration else each.duration, first, last)
        if begun:
            self.starts |= begun
            latest = {number: each.latest for number, each in breaks.items()}
            self.heads[tour] = Itinerary(planned.workload, replace(tour, breaks=breaks), begun, latest)
