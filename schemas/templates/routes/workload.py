"""A request's records, with every id looked up."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

from schemas.templates.clock import Clock
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.records import Id
from schemas.templates.routes.loads import Loads
from schemas.templates.routes.records import Break, Lag, Place, Tour, Vehicle, Visit
from schemas.templates.routes.travel import Travel
from schemas.templates.rules import Rule
from solver.analysis.fleets import MOST_BREAKS

Pair = tuple[Visit, Visit]


class Workload:
    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self.clock: Clock | None = data["clock"]
        self.rules: list[Rule] = data.get("rules", [])
        self.places = RecordIndex[Place]("places", data["places"], diagnostics)
        self.vehicles = RecordIndex[Vehicle]("vehicles", data["vehicles"], diagnostics)
        self.visits = RecordIndex[Visit]("visits", data["visits"], diagnostics)
        self.travel = Travel(data.get("travel") or {}, list(self.places), diagnostics)
        self.tours: list[Tour] = []
        self.tours_of = {vehicle: self._add_tours(vehicle) for vehicle in self.vehicles}
        self.has_days = len(self.tours) > len(self.vehicles)

        self.place_of = {visit: self._place_of(visit) for visit in self.visits}
        self.needs = {
            visit: self.vehicles.needed_tags(visit.needs, self.pointer(visit, "needs")) for visit in self.visits
        }
        self._chosen: dict[tuple[Id | None, ...], list[Vehicle]] = {}
        self.chosen = {visit: self._chosen_for(visit) for visit in self.visits}  # by its `vehicles`
        self.waits = {visit: self._waits(visit) for visit in self.visits}
        self.sharing = [(visit, other) for visit in self.visits for other in self._others(visit, "same_vehicle_as")]
        self.crews = _groups((visit, other) for visit in self.visits for other in self._others(visit, "together_with"))
        shared = _groups([*self.sharing, *((visit, visit) for visit in self.visits)])
        self.loads = Loads(self.vehicles, self.visits, shared, diagnostics)
        for group in self.loads.carried:
            self._put_off_after_taking_on(group)

    def pointer(self, visit: Visit, key: str) -> str:
        return f"{self.visits.pointer_of(visit)}/{key}"

    def is_skilled(self, vehicle: Vehicle, visit: Visit) -> bool:
        return all(tag in vehicle.tags for tag in self.needs[visit])

    def able(self, visit: Visit) -> list[Vehicle]:
        return [vehicle for vehicle in self.chosen[visit] if self.is_skilled(vehicle, visit)]

    def tour_at(self, vehicle: Vehicle, start: float) -> Tour:
        """The last of its days to have opened by then, or else its first."""
        tours = self.tours_of[vehicle]
        return tours[max(0, bisect_right(tours, start, key=lambda tour: tour.opens) - 1)]

    def _add_tours(self, vehicle: Vehicle) -> list[Tour]:
        pointer, first = self.vehicles.pointer_of(vehicle), len(self.tours)
        origin = None if vehicle.start is None else self.places.find(vehicle.start, f"{pointer}/start")
        is_round = vehicle.end == vehicle.start
        destination = (
            origin if is_round else None if vehicle.end is None else self.places.find(vehicle.end, f"{pointer}/end")
        )
        openings = [opens for opens, _ in vehicle.hours]
        breaks = sorted(enumerate(vehicle.breaks), key=lambda each: each[1][1:])
        for day, (opens, closes) in enumerate(vehicle.hours, 1):
            own = {n: each for n, each in breaks if max(1, bisect_right(openings, each.latest)) == day}
            self._check_breaks(own, openings[1:], f"{pointer}/breaks")
            tour = Tour(
                index=len(self.tours),
                vehicle=vehicle,
                day=day,
                opens=opens,
                closes=closes,
                next_opens=openings[day] if day < len(openings) else None,
                origin=origin,
                destination=destination,
                breaks=own,
            )
            self.tours.append(tour)
        return self.tours[first:]

    def _check_breaks(self, breaks: dict[int, Break], openings: list[int], pointer: str) -> None:
        if len(breaks) > MOST_BREAKS:
            self._diagnostics.fault(pointer, f"A vehicle may have {MOST_BREAKS} breaks a day, not {len(breaks)}.")
        free = 0
        for number, each in breaks.items():
            if any(each.earliest < opens < each.latest + each.duration for opens in openings):
                self._diagnostics.fault(f"{pointer}/{number}/window", "Must not run on into the vehicle's next day.")
            elif free > each.latest:
                self._diagnostics.fault(f"{pointer}/{number}", "This break does not fit after the one before it.")
            free = max(free, each.earliest) + each.duration

    def _place_of(self, visit: Visit) -> Place | None:
        if visit.place is None and visit.id not in self.places:
            self._diagnostics.fault(self.visits.pointer_of(visit), f'{visit.name} needs a "place".')
            return None
        return self.places.find(visit.id if visit.place is None else visit.place, self.pointer(visit, "place"))

    def _chosen_for(self, visit: Visit) -> list[Vehicle]:
        """Visits that choose alike share one list."""
        if (key := (None,) if visit.vehicles == "all" else tuple(visit.vehicles)) not in self._chosen:
            self._chosen[key] = self.vehicles.matching(visit.vehicles, self.pointer(visit, "vehicles"))
        return self._chosen[key]

    def _waits(self, visit: Visit) -> list[tuple[Visit, Lag]]:
        lags = [each if isinstance(each, Lag) else Lag(visit=each) for each in visit.after]
        found = (self._other(visit, lag.visit, self.pointer(visit, f"after/{i}")) for i, lag in enumerate(lags))
        return [(other, lag) for other, lag in zip(found, lags, strict=True) if other is not None]

    def _others(self, visit: Visit, key: str) -> list[Visit]:
        found = (
            self._other(visit, id_, self.pointer(visit, f"{key}/{i}")) for i, id_ in enumerate(getattr(visit, key))
        )
        return [other for other in found if other is not None]

    def _other(self, visit: Visit, id_: Id, pointer: str) -> Visit | None:
        if (other := self.visits.find(id_, pointer)) is visit:
            self._diagnostics.fault(pointer, f"This names {visit.name} itself.")
            return None
        return other

    def _put_off_after_taking_on(self, group: list[Visit]) -> None:
        """A delivery that does not say what it comes after follows its group's pickups."""
        pickups = [each for each in group if max(self.loads.of[each].values(), default=0) > 0]
        for visit in group:
            is_delivery = visit not in pickups and min(self.loads.of[visit].values(), default=0) < 0
            if is_delivery and not any(other in pickups for other, _ in self.waits[visit]):
                self.waits[visit] += [(pickup, Lag(visit=pickup.id)) for pickup in pickups]


def _groups(pairs: Iterable[Pair]) -> list[list[Visit]]:
    """Those that the pairs connect."""
    group_of: dict[Visit, list[Visit]] = {}
    for pair in pairs:
        smaller, larger = sorted((group_of.setdefault(each, [each]) for each in pair), key=len)
        if smaller is not larger:
            larger += smaller
            group_of |= dict.fromkeys(smaller, larger)
    return list({id(group): group for group in group_of.values()}.values())
