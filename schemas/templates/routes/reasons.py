"""Why a visit cannot be served, or was not."""

from collections.abc import Callable
from functools import cached_property
from math import inf

from schemas.fields import quoted
from schemas.templates.routes.itinerary import Itinerary
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.past import Past
from schemas.templates.routes.records import Place, Tour, Visit
from schemas.templates.routes.workload import Workload

Drive = Callable[[Place | None, Place | None], int]

_MOST_PLACES_TRIED = 200_000  # for all visits together


def obstacle(workload: Workload, limits: Limits, visit: Visit, drive: Drive, sets_out: int = 0) -> str | None:
    """What keeps every vehicle from it, even with nothing else to do."""
    if not (able := workload.able(visit)):
        tags = " and ".join(map(quoted, workload.needs[visit]))
        which = "No vehicle" if visit.vehicles == "all" else "None of its vehicles"
        return (
            f"{which} has the tag{'s' * (len(workload.needs[visit]) > 1)} {tags}" if tags else "No vehicle may take it"
        )
    if not (able := [vehicle for vehicle in able if not workload.loads.overloaded(vehicle, [visit])]):
        return "Its load is more than any vehicle that may take it can carry"
    if limits.start_from(visit, sets_out) is None:
        return "Its last window is over"
    place, is_reached = workload.place_of[visit], False
    for tour in (tour for vehicle in able for tour in workload.tours_of[vehicle]):
        there, back, closes = drive(tour.origin, place), drive(place, tour.destination), limits.closes(tour)
        if (start := limits.start_from(visit, tour.opens + there)) is not None:
            is_reached, longest = True, tour.vehicle.max_duration
            is_back = closes is None or max(start, sets_out) + visit.duration + back <= closes
            if is_back and (longest is None or there + visit.duration + back <= longest):
                return None
    if is_reached:
        return "No vehicle that may take it can serve it and be back in time"
    return "No vehicle that may take it can be there within its windows"


class Reasons:
    """For the visits that a plan leaves out."""

    def __init__(self, workload: Workload, limits: Limits, past: Past, plan: dict[Tour, Itinerary]) -> None:
        self._workload, self._limits, self._past, self._plan = workload, limits, past, plan
        self._served = {visit for itinerary in plan.values() for visit in itinerary.visits}
        self._partners: dict[Visit, list[Visit]] = {}
        self._tries_left = _MOST_PLACES_TRIED
        for group in (*workload.crews, *workload.sharing):
            for visit in group:
                self._partners.setdefault(visit, []).extend(other for other in group if other is not visit)

    def of(self, visit: Visit) -> str:
        workload = self._workload
        if reason := self._obstacle(visit):
            return f"{reason}."
        for other in self._partners.get(visit, ()):
            if other not in self._served and self._obstacle(other):
                return f"It goes with {other.name}, which cannot be served."
        for other, _ in workload.waits[visit]:
            if other not in self._served and other not in self._partners.get(visit, ()):
                return f"It comes after {other.name}, which is left out."
        tours = [self._plan[tour] for vehicle in workload.able(visit) for tour in workload.tours_of[vehicle]]
        roomy = [each for each in tours if not workload.loads.overloaded(each.tour.vehicle, [*each.visits, visit])]
        if not roomy:
            return "Every vehicle that may take it is full."
        if not any(self._may_have_time(each, visit) for each in roomy):
            return "No vehicle that may take it" + " and has room" * (len(roomy) < len(tours)) + " has time for it."
        if partners := self._partners.get(visit):
            return f"No way was found to serve both it and {partners[0].name} that is worth its cost."
        if visit.skip_cost is not None:
            return "No place was found for it that costs less than its skip_cost."
        return "Every place that was found for it breaks a rule, or costs more than leaving it out."

    def _obstacle(self, visit: Visit) -> str | None:
        return obstacle(self._workload, self._limits, visit, self._workload.travel.time, self._past.now or 0)

    def _may_have_time(self, itinerary: Itinerary, visit: Visit) -> bool:
        """With the other visits in their order, as early or as late as their windows allow, and without breaks."""
        workload, gaps = self._workload, self._gaps[itinerary.tour]
        self._tries_left -= len(gaps)
        place, time = workload.place_of[visit], workload.travel.time
        for before, free, after, latest in gaps if self._tries_left > 0 else ():
            start = self._limits.start_from(visit, max(free, self._past.sets_out(visit)) + time(before, place))
            if start is not None and start + visit.duration + time(place, after) <= latest:
                return True
        return self._tries_left <= 0

    @cached_property
    def _gaps(self) -> dict[Tour, list[tuple[Place | None, int, Place | None, float]]]:
        """For each leg: where it begins, when the vehicle is free there, where it ends, and by when it must."""
        limits, found = self._limits, {}
        for tour, itinerary in self._plan.items():
            closes, visits, drives = limits.closes(tour), itinerary.visits, itinerary.drives
            free, latest = [tour.opens], [inf if closes is None else closes]
            for visit, drive in zip(visits, drives, strict=False):
                arrival = free[-1] + drive
                free.append(self._past.starts.get(visit, limits.start_from(visit, arrival) or arrival) + visit.duration)
            for visit, drive in zip(visits[::-1], drives[::-1], strict=False):
                start = limits.start_until(visit, latest[0] - drive - visit.duration)
                latest.insert(0, -inf if start is None or visit in self._past.starts else start)
            legs = itinerary.legs or [(tour.origin, tour.destination)]
            found[tour] = [(a, one, b, other) for (a, b), one, other in zip(legs, free, latest, strict=True)]
        return found
