"""Times for a tour whose order was changed by hand."""

from math import inf
from typing import NamedTuple

from schemas.templates.routes.itinerary import Itinerary
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.past import Past
from schemas.templates.routes.records import Break, Tour, Visit
from schemas.templates.routes.workload import Workload
from solver.model import fleet


class _Label(NamedTuple):
    """A way to have come so far, having taken some breaks. The least is the best."""

    lateness: float
    free: float
    starts: tuple[int, ...]
    break_starts: tuple[int, ...]


class Retiming:
    """`starts` are those of the plan as it was. A visit keeps its own where the new order allows."""

    def __init__(self, workload: Workload, limits: Limits, past: Past, starts: dict[Visit, int]) -> None:
        self._workload, self._limits, self._past, self._starts = workload, limits, past, starts
        self._crew_of = {visit: crew for crew in workload.crews for visit in crew}

    def of(self, tour: Tour, visits: list[Visit], moved: set[Visit]) -> tuple[Itinerary, float]:
        """With by how much it misses windows and hours."""
        needed = {visit: self._needed(visit, visits) for visit in visits}
        kept = {
            visit: max(floor, 0 if visit in moved else self._starts.get(visit, 0)) for visit, floor in needed.items()
        }
        floors, best = min(
            ((each, self._earliest(tour, each)) for each in (kept, needed)), key=lambda way: way[1].lateness
        )
        if len(visits) > 1 and (floors is needed or visits[0] in moved):
            later = self._earliest(tour, floors | {visits[0]: self._latest_first(visits, best.starts, floors)})
            best = later if later[:2] <= best[:2] else best
        starts, breaks = zip(visits, best.starts, strict=True), zip(tour.breaks, best.break_starts, strict=True)
        return Itinerary(self._workload, tour, dict(starts), dict(breaks)), best.lateness

    def _needed(self, visit: Visit, beside: list[Visit]) -> int:
        """What the visits on other tours ask of its start."""
        starts = self._starts
        waits = [(other, other.duration + lag.min) for other, lag in self._workload.waits[visit]]
        others = [*waits, *((other, 0) for other in self._crew_of.get(visit, ()))]
        return max((starts[other] + lag for other, lag in others if other in starts and other not in beside), default=0)

    def _latest_first(self, visits: list[Visit], starts: tuple[int, ...], floors: dict[Visit, int]) -> int:
        """The last start of the first visit that does not delay the last, nor one that others wait with."""
        workload, latest = self._workload, starts[-1]
        for visit, following, start in reversed(list(zip(visits, visits[1:], starts, strict=False))):
            drive = workload.travel.time(workload.place_of[visit], workload.place_of[following])
            limit = min(latest - drive - visit.duration, inf if visit.due is None else visit.due)
            latest = start if visit in self._crew_of else int(max(start, self._limits.start_until(visit, limit) or 0))
        return max(latest, floors[visits[0]])

    def _earliest(self, tour: Tour, floors: dict[Visit, int]) -> _Label:
        workload, breaks, visits = self._workload, list(self._past.breaks(tour).values()), list(floors)
        labels, place = [_Label(0, -inf, (), ())], tour.origin
        for visit in [*visits, None]:
            following = tour.destination if visit is None else workload.place_of[visit]
            drive, found = workload.travel.time(place, following) if visits else 0, []
            for count in range(len(breaks) + 1):
                sources = [label for label in labels if len(label.break_starts) <= count]
                ways = (
                    self._go(tour, _rested(label, breaks[:count]), label.free, drive, visit, floors)
                    for label in sources
                )
                found.append(min(_finished(way, breaks) if visit is None else way for way in ways))
            labels, place = found, following
        return min(labels)

    def _go(
        self, tour: Tour, label: _Label, free: float, drive: int, visit: Visit | None, floors: dict[Visit, int]
    ) -> _Label:
        """To the visit or home, from being free then, with the breaks that the label has."""
        durations = (each.duration for each in self._past.breaks(tour).values())
        taken = tuple(map(fleet.Break, label.break_starts, durations))
        sets_out = max(free, tour.opens, 0 if visit is None else self._past.sets_out(visit))
        arrival = int(max(fleet.drive_from(int(sets_out), drive, taken), label.free))
        if visit is None:
            closes = tour.closes
            return label._replace(
                lateness=label.lateness + (0 if closes is None else max(0, arrival - closes)), free=arrival
            )
        arrival = max(arrival, floors[visit])
        for other, lag in self._workload.waits[visit]:
            if other in floors and (position := list(floors).index(other)) < len(label.starts):
                arrival = max(arrival, label.starts[position] + other.duration + lag.min)
        start = self._past.starts.get(visit, self._limits.start_from(visit, arrival) or arrival)
        lateness = label.lateness + (0 if visit.due is None else max(0, start - visit.due))
        return _Label(lateness, start + visit.duration, (*label.starts, start), label.break_starts)


def _rested(label: _Label, breaks: list[Break]) -> _Label:
    """With each of these that it has not taken yet, as early as can be. One that comes too late counts double."""
    lateness, free, starts, break_starts = label
    for each in breaks[len(break_starts) :]:
        start = int(max(free, each.earliest))
        lateness += 2 * max(0, start - each.latest)
        break_starts, free = (
            (*break_starts, min(start, each.latest)),
            max(free, min(start, each.latest) + each.duration),
        )
    return _Label(lateness, free, starts, break_starts)


def _finished(label: _Label, breaks: list[Break]) -> _Label:
    """The breaks that are left are taken at home."""
    return _rested(label, breaks)._replace(free=label.free)
