"""The `routes` template: from records to a plain problem, and from its solution to rows, tours and events."""

from collections.abc import Iterator
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.changes import now_of
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.replanning import GivenPlan
from schemas.templates.routes.base_model import write_fields, write_fleet
from schemas.templates.routes.builder import RoutesBuilder
from schemas.templates.routes.grids import VehicleLists
from schemas.templates.routes.horizon import start_domain
from schemas.templates.routes.itinerary import Itinerary, itineraries
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.past import Past
from schemas.templates.routes.reasons import Reasons
from schemas.templates.routes.records import Visit
from schemas.templates.routes.replanning import RoutesReplanning
from schemas.templates.routes.rules import KINDS
from schemas.templates.routes.schema import RoutesSchema
from schemas.templates.routes.workload import Workload
from schemas.templates.template import Event, Row, Template
from schemas.templates.wording import Wording
from solver.errors import Fault, ProblemError

_DATES = {"arrives_at": "arrival", "starts_at": "start", "ends_at": "end"}


class Routes(Template):
    name = "routes"
    summary = "Visits and deliveries: which vehicle serves each, in what order, and when."
    schema = RoutesSchema
    columns: tuple[str, ...] = (
        "visit",
        "vehicle",
        "position",
        "arrival",
        "start",
        "end",
        "place",
        "distance",
        "late",
        "reason",
    )
    row_key, row_place = ("visit",), ("vehicle", "position", "start")

    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self.workload = workload = Workload(data, diagnostics)
        self._limits, self._past = Limits(workload), Past(workload, {}, None)
        days, dates = ("day",) if workload.has_days else (), tuple(_DATES) if workload.clock else ()
        self.columns = (*self.columns[:2], *days, *self.columns[2:6], *dates, *self.columns[6:])

    def write(self, builder: ProblemBuilder) -> None:
        self._past = self._past_of(builder.request)
        routes = RoutesBuilder(builder, self.workload, self._limits, self._past)
        starts = start_domain(self.workload, self._limits, builder.request, self._past.now)
        write_fleet(routes, starts)
        write_fields(routes, starts["max"])
        for kind, schema in KINDS.items():
            schema.write_all(routes, [rule for rule in self.workload.rules if rule.kind == kind])

    def writes_alike(self, request: Json, other: Json) -> bool:
        """A check names what a plan breaks, so it has none of the proofs that stand in for a search."""
        if other.get("now") is not None or any(rule.kind == "served" and rule.is_hard for rule in self.workload.rules):
            return False
        own, others = (start_domain(self.workload, self._limits, each, None)["max"] for each in (request, other))
        latest = [*(other.get(key) or {} for key in ("solution", "set"))]
        plan = itineraries(self.workload, GivenPlan(*latest))
        return own == others or all(start <= own for each in plan.values() for start in each.starts.values())

    def _past_of(self, request: Json) -> Past:
        now = now_of(self.replanning(), request)
        plan = GivenPlan(*(request.get(key) for key in ("solution", "start", "pin", "set")))
        return Past(self.workload, plan, None if now is None else int(now))

    def rows(self, solution: dict[str, Any]) -> list[Row]:
        workload, plan = self.workload, itineraries(self.workload, solution)
        served = {visit: row for itinerary in plan.values() for visit, row in self._rows_of(itinerary)}
        reasons = Reasons(workload, self._limits, self._past, plan)
        rows = []
        for visit, place in workload.place_of.items():
            known = {
                "visit": visit.id,
                "place": place and place.id,
                **(served.get(visit) or {"reason": reasons.of(visit)}),
            }
            rows.append({column: known.get(column) for column in self.columns})
        return rows

    def _rows_of(self, itinerary: Itinerary) -> Iterator[tuple[Visit, Row]]:
        tour, clock = itinerary.tour, self.workload.clock
        for index, (visit, start) in enumerate(itinerary.starts.items()):
            row: Row = {"vehicle": tour.vehicle.id, "day": tour.day, "position": index + 1}
            row |= {"arrival": itinerary.arrivals[index], "start": start, "end": start + visit.duration}
            row["distance"] = self.workload.travel.shown(itinerary.distances[index])
            row["late"] = 0 if visit.due is None else max(0, start - visit.due)
            yield visit, row | ({column: clock.text(row[time]) for column, time in _DATES.items()} if clock else {})

    def details(self, solution: Json | None) -> Json:
        workload = self.workload
        details: Json = {
            "tours": list(map(self._described, itineraries(workload, solution or {}).values())),
            "windows": {str(visit.id): list(map(list, visit.windows)) for visit in workload.visits if visit.windows},
        }
        return details | ({"origin": workload.clock.text(0)} if workload.clock else {})

    def _described(self, itinerary: Itinerary) -> Json:
        """A break that is taken before leaving, or after returning, is not shown."""
        tour, loads, visits = itinerary.tour, self.workload.loads, itinerary.visits
        leaves, returns = (itinerary.leaves, itinerary.returns) if visits else (0, 0)
        breaks = [[start, start + length] for start, length in itinerary.breaks]
        return {
            "vehicle": tour.vehicle.id,
            "day": tour.day,
            "hours": [tour.opens, tour.closes],
            "from": tour.origin and tour.origin.id,
            "to": tour.destination and tour.destination.id,
            "visits": [visit.id for visit in visits],
            "leaves": leaves if visits else None,
            "returns": returns if visits else None,
            "distance": self.workload.travel.shown(sum(itinerary.distances)),
            "duration": returns - leaves,
            "load": loads.shown(loads.peak(visits, kind) for kind in loads.kinds),
            "breaks": [each for each in breaks if visits and leaves < each[1] and each[0] < returns],
        }

    def decisions(self) -> Json:
        return {"for": "visit in visits", "columns": {"vehicle": "vehicle[visit]", "position": "position[visit]"}}

    def wording(self) -> Wording:
        return Wording(self.references(), RoutesReplanning.axes, self.workload.clock)

    def replanning(self) -> RoutesReplanning:
        return RoutesReplanning(self.workload, self._limits)

    def references(self) -> dict[str, RecordIndex[Any]]:
        workload = self.workload
        return {
            "visit": workload.visits,
            "other": workload.visits,
            "vehicle": workload.vehicles,
            "place": workload.places,
        }

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        return {"vehicle": self.workload.vehicles}

    def concerned(self, row: Row) -> Iterator[tuple[str, Any]]:
        if row["vehicle"] is not None:
            yield "vehicle", self.workload.vehicles[row["vehicle"]]

    def layout(self) -> VehicleLists:
        return VehicleLists(self.workload, self.columns)

    def events(self, rows: list[Row]) -> Iterator[Event]:
        workload, clock = self.workload, self.workload.clock
        if clock is None:
            raise ProblemError(Fault("/data/origin", 'A calendar needs "origin", the date and time of 0.'))
        for row in rows:
            if row["vehicle"] is not None:
                try:
                    start, end = clock.at(row["start"]), clock.at(row["end"])
                except OverflowError:
                    raise ProblemError(
                        Fault("/data/origin", "In minutes from this, the plan ends after 9999.")
                    ) from None
                yield Event(
                    key=(row["visit"],),
                    title=workload.visits[row["visit"]].name,
                    row=row,
                    start=start,
                    end=end,
                    place=workload.places[row["place"]].name,
                    description=f"{workload.vehicles[row['vehicle']].name}, stop {row['position']}",
                )
