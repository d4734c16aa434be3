"""The past of some routes, and where a visit could go."""

from collections.abc import Iterator
from typing import Any, ClassVar

from marshmallow import ValidationError, validate

from schemas.fields import Integer, about, quoted
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.clock import time_on
from schemas.templates.records import Identifier
from schemas.templates.replanning import Candidate, Decision, GivenPlan, Replanning, Variable, wanted_record
from schemas.templates.routes.itinerary import Itinerary, itineraries, whole
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.past import Past
from schemas.templates.routes.records import Visit
from schemas.templates.routes.retiming import Retiming
from schemas.templates.routes.workload import Workload

_POSITIONS_CHECKED = 3  # of each tour: those that are least late, and then shortest


class WantedVisitSchema(StrictSchema):
    visit = Identifier(required=True, **about("Ranks the vehicles, each with the best position."))
    vehicle = Identifier(**about("Only this one."))
    day = Integer(validate=validate.Range(min=1), **about("Only on this of a vehicle's days."))
    position = Integer(validate=validate.Range(min=1), **about("Only at this position, or last if there are fewer."))


class RoutesReplanning(Replanning):
    activity, activity_phrase = ("visit",), "{visit}"
    axes: ClassVar = {"vehicle": ("visit",), "position": ("visit",), "start": ("visit",), "break_start": ("vehicle",)}
    wanted = WantedVisitSchema

    def __init__(self, workload: Workload, limits: Limits) -> None:
        self._workload, self._limits = workload, limits

    def read_time(self, value: Any) -> int:
        return time_on(self._workload.clock, value)

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        """Positions follow the starts, so that the past stays in order when a visit is taken out or corrected."""
        workload, placed = self._workload, set()
        everyone = tuple(vehicle.id for vehicle in workload.vehicles)
        for tour, itinerary in itineraries(workload, plan, by_time=True).items():
            vehicle, others = tour.vehicle, tuple(each for each in everyone if each != tour.vehicle.id)
            for position, (visit, start) in enumerate(itinerary.starts.items(), 1):
                placed.add(visit)
                yield Decision(("vehicle", visit.id), vehicle.id, (visit.id,), start, (vehicle.id,), others)
                yield Decision(("position", visit.id), position, (visit.id,), start, (vehicle.id,))
                yield Decision(("start", visit.id), start, (visit.id,), start, (vehicle.id,))
            for number, start in itinerary.break_starts.items():
                yield Decision(
                    ("break_start", vehicle.id, number), start, (f"Break {number + 1} of {vehicle.name}",), start
                )
        for visit in workload.visits:
            if visit not in placed:
                id_, begins = plan.get_nullable("vehicle", visit.id), whole(plan.get("start", visit.id))
                is_gone = id_ is not None and id_ not in workload.vehicles
                yield Decision(("vehicle", visit.id), id_, (visit.id,), begins if is_gone else None, (), everyone)

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        workload, fixed = self._workload, {each.variable: each.value for each in begun}
        if waiting := [visit.id for visit in workload.visits if ("vehicle", visit.id) not in fixed]:
            builder.state_past(
                f"vehicle[visit] is None or start[visit] >= {now}",
                for_=f"visit in {builder.store('waiting', waiting)}",
                message="{visit} has not begun, so it cannot start before now",
            )
        breaks = [[tour.vehicle.id, n] for tour in workload.tours for n in tour.breaks]
        if breaks := [each for each in breaks if ("break_start", *each) not in fixed]:
            builder.state_past(
                f"break_start[vehicle, number] >= {now}",
                for_=f"vehicle, number in {builder.store('breaks_to_come', breaks)}",
                message="A break of {vehicle} has not begun, so it cannot start before now",
            )
        for (family, id_, *_), value in fixed.items():
            if family == "vehicle" and value not in workload.vehicles:
                detail = f"{workload.visits[id_].name} began with {quoted(str(value))} before now, so that must stay."
                builder.diagnostics.ambiguity("/now", f'{detail} To stop a vehicle, end its "hours".')

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        workload = self._workload
        visit, past = (
            wanted_record(workload.visits, wanted, "visit"),
            Past(workload, plan, None if now is None else int(now)),
        )
        if visit in past.starts:
            raise ValidationError({"visit": f"{visit.name} began before now, and stays as it was."})
        only = wanted_record(workload.vehicles, wanted, "vehicle") if "vehicle" in wanted else None
        tours = itineraries(workload, plan)
        retiming = Retiming(
            workload, self._limits, past, {v: at for each in tours.values() for v, at in each.starts.items()}
        )
        without: dict[Variable, Any] = {}
        for tour, itinerary in tours.items():
            if visit in itinerary.starts:
                without = retiming.of(tour, [each for each in itinerary.visits if each is not visit], set())[0].values()
        for tour, itinerary in tours.items():
            if only in (None, tour.vehicle) and wanted.get("day", tour.day) == tour.day:
                for each in self._insertions(retiming, itinerary, visit, past, wanted.get("position")):
                    label = {
                        "vehicle": tour.vehicle.id,
                        "position": each.visits.index(visit) + 1,
                        "start": each.starts[visit],
                    }
                    label |= {"day": tour.day} if workload.has_days else {}
                    yield Candidate(label, _changed(without | each.values(), plan, visit))
        if only is None:
            left_out = {("vehicle", visit.id): None, ("position", visit.id): 0}
            yield Candidate(
                {"vehicle": None, "position": None, "start": None}, _changed(without | left_out, plan, visit)
            )

    def _insertions(
        self, retiming: Retiming, itinerary: Itinerary, visit: Visit, past: Past, position: int | None
    ) -> list[Itinerary]:
        others = [each for each in itinerary.visits if each is not visit]
        first = max((place for place, each in enumerate(others, 1) if each in past.starts), default=0)
        places = range(first, len(others) + 1) if position is None else [max(first, min(position - 1, len(others)))]
        moved = {visit} if visit not in itinerary.starts else set()
        ways = [
            retiming.of(itinerary.tour, order, moved if order == itinerary.visits else {visit})
            for order in ([*others[:place], visit, *others[place:]] for place in places)
        ]
        ways.sort(key=lambda way: (way[1], sum(way[0].distances)))
        return [each for each, _ in ways[:_POSITIONS_CHECKED]]


def _changed(values: dict[Variable, Any], plan: GivenPlan, visit: Visit) -> dict[Variable, Any]:
    """An edit is pinned, so it names only the visit and what must change with it."""
    return {
        variable: value
        for variable, value in values.items()
        if variable[1:] == (visit.id,) or plan.get_nullable(*variable) != value
    }
