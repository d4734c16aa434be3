"""Rules on whether a visit is served, and by whom: `served`, `avoid` and `only`."""

from functools import partial
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.templates.defaults import left_to, ranked_with
from schemas.templates.routes.builder import RoutesBuilder, must
from schemas.templates.routes.impossibilities import write_impossibility
from schemas.templates.routes.records import Visit
from schemas.templates.routes.rules.kind import RoutesRule
from schemas.templates.routes.workload import Workload
from schemas.templates.rules import Rule

_DEFAULT_SERVED = Rule(kind="served", weight=1, priority=1)


class Served(RoutesRule):
    """The visits that are left out, of those without a `skip_cost`."""

    kind, scopes = "served", ("visits",)

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        visits = _wanted(routes.workload, rule)
        cls._write_for(routes, rule, visits)
        return bool(visits)

    @classmethod
    def write_all(cls, routes: RoutesBuilder, rules: list[Rule]) -> None:
        others = left_to(_DEFAULT_SERVED, rules, partial(_wanted, routes.workload))
        super().write_all(routes, [ranked_with(_DEFAULT_SERVED, rule) for rule in rules] if others else rules)
        cls._write_for(routes, _DEFAULT_SERVED, others)

    @classmethod
    def _write_for(cls, routes: RoutesBuilder, rule: Rule, visits: list[Visit]) -> None:
        if visits:
            message = "{visit} must be served" if rule.is_hard else "{visit} is left out"
            loop = routes.each_visit("wanted", visits)
            routes.builder.measure(rule, holds="vehicle[visit] is not None", for_=loop, message=message)
        if visits and rule.is_hard:
            write_impossibility(routes, rule, visits)


def _wanted(workload: Workload, rule: Rule) -> list[Visit]:
    return [visit for visit in workload.visits.selected(rule) if visit.skip_cost is None]


class _Choice(RoutesRule):
    scopes = ("visits", "vehicles")
    holds: ClassVar[str]
    phrase: ClassVar[str]

    @classmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        visits, vehicles = routes.workload.visits.selected(rule), routes.workload.vehicles.selected(rule)
        routes.builder.measure(
            rule,
            holds=cls.holds.format(routes.builder.store(f"{rule.kind}_vehicles", [each.id for each in vehicles])),
            for_=routes.each_visit(f"{rule.kind}_visits", visits),
            message=f"{{visit}} {must(rule)} {cls.phrase}",
        )
        return bool(visits and (vehicles or rule.kind == "only"))


class Avoid(_Choice):
    """The selected visits that the selected vehicles serve."""

    kind, holds, phrase = "avoid", "vehicle[visit] not in {}", "not go to this vehicle"


class Only(_Choice):
    """The selected visits that any but the selected vehicles serve."""

    kind, holds, phrase = "only", "vehicle[visit] in {} + [None]", "go to another vehicle"

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if "vehicles" not in settings and "vehicles" not in settings.get("except", {}):
            raise ValidationError('Needs "vehicles": those that may serve these visits.')
