"""Rules that let a visit start after its windows, or a vehicle return after its hours: `late` and `overtime`."""

from schemas.fields import about
from schemas.templates.builder import Figure
from schemas.templates.clock import Duration
from schemas.templates.routes.builder import RoutesBuilder, must
from schemas.templates.routes.rules.kind import RoutesRule
from schemas.templates.rules import Rule


class Late(RoutesRule):
    """How long after its last window each visit starts. With this rule, that window's end is no longer hard."""

    kind, scopes = "late", ("visits",)

    max = Duration(**about("Counts only what lies above this. 0 by default."))

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        grace, selected = rule.settings.get("max", 0), routes.workload.visits.selected(rule)
        visits = {visit: {"limit": visit.due + grace} for visit in selected if visit.due is not None}
        routes.builder.measure(
            rule,
            amount="(vehicle[visit] is not None) * max(0, actual - visit.limit)",
            holds="vehicle[visit] is None or actual <= visit.limit",
            for_=routes.each_visit("due", visits),
            message=f"{{visit}} {must(rule)} not start late",
            figure=Figure(
                actual="start[visit]", limit="visit.limit", message=f"{{visit}} starts {routes.in_time} too late"
            ),
        )
        return bool(visits)


class Overtime(RoutesRule):
    """How long after its hours each vehicle returns. With this rule, their end is no longer hard."""

    kind, scopes = "overtime", ("vehicles",)

    max = Duration(**about("Counts only what lies above this, each day. 0 by default."))

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        grace, name = rule.settings.get("max", 0), routes.tour_phrase
        tours = routes.tours_of(routes.workload.vehicles.selected(rule))
        limits = {tour: tour.closes + grace for tour in tours if tour.closes is not None}
        messages = f"{name} {must(rule)} not be back late", f"{name} is back {routes.in_time} too late"
        routes.limit_tours(rule, f"tour_times[{routes.tour}.index][1]", limits, lambda head: head.returns, messages)
        return bool(limits)
