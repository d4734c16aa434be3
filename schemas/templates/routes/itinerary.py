"""A plan read as tours: who follows whom, and when the vehicle leaves, arrives and returns."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from schemas.templates.builder import Json
from schemas.templates.replanning import GivenPlan
from schemas.templates.routes.records import Place, Tour, Visit
from schemas.templates.routes.workload import Workload
from solver.model.fleet import Break, drive_from, drive_until


@dataclass(frozen=True)
class Itinerary:
    workload: Workload
    tour: Tour
    starts: dict[Visit, int]  # in the order served
    break_starts: dict[int, int]

    @cached_property
    def visits(self) -> list[Visit]:
        return list(self.starts)

    @cached_property
    def breaks(self) -> tuple[Break, ...]:
        return tuple(Break(self.break_starts[number], each.duration) for number, each in self.tour.breaks.items())

    @cached_property
    def legs(self) -> list[tuple[Place | None, Place | None]]:
        """To each visit, and then home."""
        places = [self.workload.place_of[visit] for visit in self.visits]
        return list(pairwise([self.tour.origin, *places, self.tour.destination])) if places else []

    @cached_property
    def drives(self) -> list[int]:
        return [self.workload.travel.time(*leg) for leg in self.legs]

    @cached_property
    def distances(self) -> list[int]:
        return [self.workload.travel.distance(*leg) for leg in self.legs]

    def departure_for(self, position: int) -> int:
        """The latest at which the vehicle can set out for that visit, from 0."""
        return drive_until(self.starts[self.visits[position]], self.drives[position], self.breaks)

    @cached_property
    def arrivals(self) -> list[int]:
        """At each visit, and then home, of a tour that has visits. The vehicle drives on as soon as it is free."""
        free = [max(self.leaves, self.tour.opens), *(start + visit.duration for visit, start in self.starts.items())]
        return [drive_from(time, drive, self.breaks) for time, drive in zip(free, self.drives, strict=True)]

    @property
    def leaves(self) -> int:
        return self.departure_for(0)

    @property
    def returns(self) -> int:
        return self.arrivals[-1]

    def values(self) -> dict[tuple[str | int, ...], object]:
        """Of its variables."""
        vehicle, values = self.tour.vehicle.id, dict[tuple[str | int, ...], object]()
        for position, (visit, start) in enumerate(self.starts.items(), 1):
            values |= {("vehicle", visit.id): vehicle, ("position", visit.id): position, ("start", visit.id): start}
        return values | {("break_start", vehicle, number): start for number, start in self.break_starts.items()}


def itineraries(workload: Workload, plan: Json | GivenPlan, by_time: bool = False) -> dict[Tour, Itinerary]:
    """In order of position, or else `by_time`. A visit without a known vehicle and a start is on none."""
    plan = plan if isinstance(plan, GivenPlan) else GivenPlan(plan)
    placed = []
    for visit in workload.visits:
        vehicle, start = plan.get_nullable("vehicle", visit.id), whole(plan.get("start", visit.id))
        if by_time and plan.as_of("start", visit.id).get_nullable("vehicle", visit.id) is None:
            continue  # an edit has taken it in, and its start still means nothing
        if vehicle is not None and vehicle in workload.vehicles and start is not None:
            position = whole(plan.get("position", visit.id)) or 0
            placed.append(((start if by_time else 0, position), visit, workload.vehicles[vehicle], start))
    starts: dict[Tour, dict[Visit, int]] = {tour: {} for tour in workload.tours}
    for _, visit, vehicle, start in sorted(placed, key=lambda each: each[0]):
        starts[workload.tour_at(vehicle, start)][visit] = start
    return {tour: Itinerary(workload, tour, own, _break_starts(tour, plan)) for tour, own in starts.items()}


def _break_starts(tour: Tour, plan: GivenPlan) -> dict[int, int]:
    """Each within its window; one that the plan lacks is as late as it can be."""
    given = {number: whole(plan.get("break_start", tour.vehicle.id, number)) for number in tour.breaks}
    return {
        number: each.latest if (start := given[number]) is None else min(max(start, each.earliest), each.latest)
        for number, each in tour.breaks.items()
    }


def whole(value: object) -> int | None:
    return int(value) if isinstance(value, int | float) and value >= 0 and value % 1 == 0 else None
