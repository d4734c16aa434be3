"""The problem that is being written, with what the fields and the rules share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from schemas.templates.builder import Figure, Json, ProblemBuilder
from schemas.templates.routes.itinerary import Itinerary
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.past import Past
from schemas.templates.routes.records import Tour, Vehicle, Visit
from schemas.templates.routes.workload import Workload
from schemas.templates.rules import Rule

FLEET = "fleet_stops, fleet_tours"  # the first arguments of `routes` and its figures
LEFT_OUT = "vehicle[visit] is None"


@dataclass(frozen=True)
class RoutesBuilder:
    builder: ProblemBuilder
    workload: Workload
    limits: Limits
    past: Past

    @property
    def tour(self) -> str:
        """The loop variable of `each_tour` that holds a tour's record."""
        return "day" if self.workload.has_days else "vehicle"

    @property
    def tour_phrase(self) -> str:
        return "{vehicle} on day {day}" if self.workload.has_days else "{vehicle}"

    @property
    def in_time(self) -> str:
        """A message's `{excess}`, with its unit if that is known."""
        return "{excess} minute(s)" if self.workload.clock else "{excess}"

    def each_visit(self, stem: str, visits: Iterable[Visit] | Mapping[Visit, Json]) -> str:
        """A loop over `visit`, which has any fields that are given for it."""
        records = [{"id": each.id, **(visits[each] if isinstance(visits, Mapping) else {})} for each in visits]
        return f"visit in {self.builder.store(stem, records)}"

    def each_tour(self, stem: str, tours: Mapping[Tour, Json]) -> str:
        """A loop over `vehicle`, and `day` if there are days. The last has the tour's `index`, and the given fields."""
        if not self.workload.has_days:
            records: list[Any] = [{"id": tour.vehicle.id, "index": tour.index, **own} for tour, own in tours.items()]
            return f"vehicle in {self.builder.store(stem, records)}"
        records = [[tour.vehicle.id, {"id": tour.day, "index": tour.index, **own}] for tour, own in tours.items()]
        return f"vehicle, day in {self.builder.store(stem, records)}"

    def tours_of(self, vehicles: Iterable[Vehicle]) -> list[Tour]:
        return [tour for vehicle in vehicles for tour in self.workload.tours_of[vehicle]]

    def limit_tours(
        self,
        rule: Rule,
        actual: str,
        limits: Mapping[Tour, float | None],
        so_far: Callable[[Itinerary], float],
        messages: tuple[str, str],
        inner_loop: str = "",
    ) -> None:
        """Measures how far each tour's figure lies above its limit. The messages are without and with the figure.

        `so_far` gives the figure of a tour's past. Where that passes a hard limit it is reported, and is the new limit.
        """
        own, heads = {tour: limit for tour, limit in limits.items() if limit is not None}, self.past.heads
        passed = {
            tour: so_far(heads[tour])
            for tour in own
            if rule.is_hard and tour in heads and so_far(heads[tour]) > own[tour]
        }
        limit = f"{self.tour}.limit"

        def write(figure: str, tours: dict[Tour, Json]) -> None:
            if tours:
                self.builder.measure(
                    rule,
                    amount=f"max(0, actual - {limit})",
                    holds=f"actual <= {limit}",
                    for_=self.each_tour(f"{rule.kind}_limits", tours) + inner_loop,
                    message=messages[0],
                    figure=Figure(actual=figure, limit=limit, message=messages[1]),
                )

        write(actual, {tour: {"limit": passed.get(tour, most)} for tour, most in own.items()})
        write(
            f"{self.tour}.so_far * (position[{self.tour}.first] == 1)",  # which only the past makes true
            {
                tour: {"limit": own[tour], "so_far": figure, "first": heads[tour].visits[0].id}
                for tour, figure in passed.items()
            },
        )

    def stop_counts(self) -> str:
        """The name of each tour's number of visits."""
        self.builder.definitions["tour_visits"] = f"route_loads({FLEET}, [1] * len(visits))"
        return "tour_visits"


def must(rule: Rule) -> str:
    return "must" if rule.is_hard else "should"
