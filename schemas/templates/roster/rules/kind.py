"""What each kind of a roster's rules provides."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.templates.builder import Json
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule, RuleSchema, Selector


class RosterRule(RuleSchema):
    scopes: ClassVar[tuple[str, ...]] = ("people", "shifts")
    reads_history: ClassVar[bool] = True
    is_by_team: ClassVar[bool] = True  # `write` gets one team at a time, and can read every pair of its scope

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        return plan.scope_of(rule, reads_history=cls.reads_history)

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        """Whether any plan could break it. A minimum still has an effect when there is nothing to meet it with."""
        return bool(scope.people and scope.shifts)

    @classmethod
    def write_all(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        """Called only if it has an effect."""
        teams = roster.pairs.teams(scope)
        roster.reserve(sum(len(team.people) * len(team.shifts) for team in teams), rule.pointer)
        for part in teams if cls.is_by_team else [scope]:
            if cls.has_effect(rule, part):
                cls.write(roster, rule, part)

    @classmethod
    @abstractmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None: ...

    @classmethod
    def figure(cls, worked: Worked, rule: Rule, scope: Scope, person: Person, violation: Json) -> Json:
        """What to add to one of its violations. A `message` has blanks, as that of a `Figure` does."""
        return {}

    @classmethod
    def targets(cls, worked: Worked, rule: Rule, scope: Scope) -> Iterable[Json]:
        """Its entries of a result's `targets`."""
        return ()


class LimitRule(RosterRule):
    """Has `min` and `max` fields."""

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if "min" not in settings and "max" not in settings:
            raise ValidationError('Needs "min", "max" or both.')


def check_sides(plan: Plan, rule: Rule, scope: Scope, keys: tuple[str, str]) -> None:
    """An unknown word is a fault even if the rule selects nothing."""
    sides(plan, rule, scope, keys)
    if rule.weight != 0:
        plan.history.require_tags(scope.history, rule, [rule.settings.get(key, "all") for key in keys])


def sides(plan: Plan, rule: Rule, scope: Scope, keys: tuple[str, str]) -> list[Scope]:
    """The scope, narrowed to the shifts that each of two keys selects."""
    return [plan.narrowed(scope, rule.settings.get(key, "all"), f"{rule.pointer}/{key}") for key in keys]


def shift_selector(description: str, **options: Any) -> Selector:
    return Selector(metadata={"description": description, "x-ids": "shifts"}, **options)
