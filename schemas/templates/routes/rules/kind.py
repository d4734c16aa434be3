"""What each kind of rule for routes provides."""

from abc import abstractmethod

from schemas.templates.routes.builder import RoutesBuilder
from schemas.templates.rules import Rule, RuleSchema


class RoutesRule(RuleSchema):
    @classmethod
    @abstractmethod
    def write(cls, routes: RoutesBuilder, rule: Rule) -> bool:
        """Returns whether the rule selects anything."""

    @classmethod
    def write_all(cls, routes: RoutesBuilder, rules: list[Rule]) -> None:
        """The request's rules of this kind. A kind with a default adds that."""
        for rule in rules:
            if not cls.write(routes, rule):
                routes.builder.selects_nothing(rule)
