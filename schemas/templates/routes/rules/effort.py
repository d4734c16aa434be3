"""Rules on how far and how long each tour is: `distance` and `duration`."""

from abc import abstractmethod
from typing import Any, ClassVar

from marshmallow import ValidationError, validate

from schemas.fields import Number, about
from schemas.templates import clock
from schemas.templates.defaults import left_to
from schemas.templates.routes.builder import RoutesBuilder, must
from schemas.templates.routes.itinerary import Itinerary
from schemas.templates.routes.records import Vehicle
from schemas.templates.routes.rules.kind import RoutesRule
from schemas.templates.rules import Rule

_DEFAULT_DISTANCE = Rule(kind="distance", weight=1)


class _Effort(RoutesRule):
    scopes = ("vehicles",)
    phrase: ClassVar[str]

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if settings.get("weight") is None and settings.get("max") is None:
            raise ValidationError('Needs a "weight" or a "max". Without either, no vehicle could go out.')

    @classmethod
    @abstractmethod
    def so_far(cls, head: Itinerary) -> float: ...

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        vehicles = routes.workload.vehicles.selected(rule)
        cls.write_for(routes, rule, vehicles)
        return bool(vehicles)

    @classmethod
    def write_for(cls, routes: RoutesBuilder, rule: Rule, vehicles: list[Vehicle]) -> None:
        tours, figure = routes.tours_of(vehicles), f"tour_{cls.kind}[{routes.tour}.index]"
        if (most := rule.settings.get("max")) is not None:
            plain = f"{routes.tour_phrase} {must(rule)} keep its {cls.kind} within the limit"
            measured = f"{routes.tour_phrase} {cls.phrase} {{actual}}, {{excess}} more than {{limit}}"
            routes.limit_tours(rule, figure, dict.fromkeys(tours, most), cls.so_far, (plain, measured))
        elif tours:
            loop = routes.each_tour(f"{cls.kind}_tours", {tour: {} for tour in tours})
            routes.builder.measure(rule, amount=figure, for_=loop, message=f"The {cls.kind} of {routes.tour_phrase}")


class Distance(_Effort):
    """How far each vehicle drives."""

    kind, phrase = "distance", "drives"

    max = Number(
        allow_none=True, validate=validate.Range(min=0), **about("Counts only what lies above this, each day.")
    )

    @classmethod
    def so_far(cls, head: Itinerary) -> float:
        return head.workload.travel.shown(sum(head.distances))

    @classmethod
    def write_all(cls, routes: RoutesBuilder, rules: list[Rule]) -> None:
        """A limit leaves the default in place, since the distance below it still matters."""
        super().write_all(routes, rules)
        prices = [rule for rule in rules if rule.settings.get("max") is None]
        cls.write_for(routes, _DEFAULT_DISTANCE, left_to(_DEFAULT_DISTANCE, prices, routes.workload.vehicles.selected))


class Duration(_Effort):
    """How long each vehicle is out, waiting and breaks included."""

    kind, phrase = "duration", "is out for"

    max = clock.Duration(allow_none=True, **about("Counts only what lies above this, each day."))

    @classmethod
    def so_far(cls, head: Itinerary) -> float:
        return head.returns - head.leaves
