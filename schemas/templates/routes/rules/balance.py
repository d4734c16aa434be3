"""The rule `balance`."""

from math import gcd

from marshmallow import validate

from schemas.fields import Choice, Integer, about
from schemas.templates.builder import Figure
from schemas.templates.routes.builder import FLEET, RoutesBuilder, must
from schemas.templates.routes.records import Vehicle
from schemas.templates.routes.rules.kind import RoutesRule
from schemas.templates.rules import Rule


class Balance(RoutesRule):
    """The squared distance of each vehicle from its fair part of the whole, which goes by the length of its hours."""

    kind, scopes = "balance", ("vehicles",)

    of = Choice(["duration", "distance", "visits", "work"], **about("`duration` by default. `work` is time at visits."))
    tolerance = Integer(validate=validate.Range(min=0), **about("So much either way is not counted. 0 by default."))

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        builder, of, tolerance = routes.builder, rule.settings.get("of", "duration"), rule.settings.get("tolerance", 0)
        vehicles = routes.workload.vehicles.selected(rule)
        if len(vehicles) < 2:
            return False
        shares = _shares(vehicles)
        records = [
            {"id": each.id, "share": share, "tours": [tour.index for tour in routes.workload.tours_of[each]]}
            for each, share in zip(vehicles, shares, strict=True)
        ]
        loop, by_tour = f"vehicle in {builder.store('balanced', records)}", _by_tour(routes, of)
        own = builder.define("own_part", f"sum({by_tour}[index] for index in vehicle.tours) // 1", for_=loop)
        target = f"{builder.define('whole', f'sum({own})')} * vehicle.share // {sum(shares)}"
        builder.measure(
            rule,
            amount=f"max(0, abs(actual - {target}) - {tolerance}) ** 2",
            holds=f"abs(actual - {target}) <= {tolerance}",
            for_=loop,
            message=f"{{vehicle}} {must(rule)} have its fair part of the {of}",
            figure=Figure(
                actual=f"{own}[vehicle]",
                limit=target,
                message=f"{{vehicle}} has {{actual}} of the {of}, and its fair part is {{limit}}",
            ),
        )
        return True


def _shares(vehicles: list[Vehicle]) -> list[int]:
    """By their days, if the hours of some have no end."""
    lengths = [sum(last - first for first, last in each.hours if last is not None) for each in vehicles]
    if any(each.hours[-1][1] is None for each in vehicles) or not any(lengths):
        lengths = [len(each.hours) for each in vehicles]
    return [length // gcd(*lengths) for length in lengths]


def _by_tour(routes: RoutesBuilder, of: str) -> str:
    if of == "work":
        return routes.builder.define("tour_work", f"route_loads({FLEET}, [each.duration for each in visits])")
    return routes.stop_counts() if of == "visits" else f"tour_{of}"
