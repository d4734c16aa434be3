"""Rules on how many people are at work: `cover`, `ideal` and `mix`."""

from functools import partial
from typing import Any, ClassVar

from schemas.templates.builder import Figure
from schemas.templates.defaults import left_to, ranked_with
from schemas.templates.roster.builder import MOST_WORDS, RosterBuilder, counted, listed
from schemas.templates.roster.curves import write_presence
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Curve, Scope, Shift, count_field
from schemas.templates.roster.rules.kind import LimitRule, RosterRule
from schemas.templates.rules import Rule


class _Shortfall(RosterRule):
    scopes, reads_history, is_by_team = ("shifts", "curves"), False, False
    default: ClassVar[Rule]
    count: ClassVar[str]  # the field of a shift or a step that it aims for
    lack: ClassVar[str]
    aim: ClassVar[str]

    @classmethod
    def applies_to(cls, demand: Any) -> bool:
        """To a shift, or to a step of a curve."""
        return True

    @classmethod
    def selected(cls, plan: Plan, rule: Rule) -> list[Shift | Curve]:
        """A rule that selects from just one of the two lists leaves the other alone."""
        shifts = plan.shifts.selected(rule) if rule.scope.keys() != {"curves"} else []
        curves = plan.curves.selected(rule) if rule.scope.keys() != {"shifts"} else []
        return [
            *filter(cls.applies_to, shifts),
            *(each for each in curves if any(cls.applies_to(step) for steps in each.stretches for step in steps)),
        ]

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        return _scope_of(plan, cls.selected(plan, rule))

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.shifts or scope.curves)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        if scope.shifts:
            loop = "shift in shifts"
            if (selected := roster.shifts(scope)) != "shifts":
                by_id = roster.once("shift_by_id", lambda: roster.builder.define("shift_by_id", "by_id(shifts)"))
                loop = f"shift in [{by_id}[each] for each in {selected}]"
            cls._measure(roster, rule, loop, "shift", roster.staffed(roster.everything), "{shift}")
        for curve in scope.curves:
            steps, present = roster.once(("presence", curve), partial(write_presence, roster, curve))
            loop = f"curve in {roster.builder.store('curve', [curve.id])} for time in {steps}"
            loop += " if time.ideal > time.min" if cls.count == "ideal" else ""
            name = "{curve}" if curve.has_name else "the demand"
            name += f" for {listed(curve.needs, 'and')}" if curve.needs and not curve.has_name else ""
            cls._measure(roster, rule, loop, "time", present, f"{name} at {{time}}")

    @classmethod
    def _measure(cls, roster: RosterBuilder, rule: Rule, loop: str, record: str, staffed: str, subject: str) -> None:
        limit = f"{record}.{cls.count}"
        short = f"{subject} is staffed by {{actual}}, {{excess}} short of {cls.aim}"
        roster.builder.measure(
            rule,
            amount=f"max(0, {limit} - actual)",
            holds=f"actual >= {limit}",
            for_=loop,
            message=f"{subject} {cls.lack}",
            figure=Figure(actual=staffed, limit=limit, message=short),
        )


class Cover(_Shortfall):
    """Places short of the `min` of each shift and each step of a curve. By default it has weight 1, at priority 1."""

    kind, count, lack, aim = "cover", "min", "is short of people", "the {limit} that it needs"
    default = Rule(kind="cover", weight=1, priority=1)


class Ideal(_Shortfall):
    """Places short of the `ideal` of each shift, and of each step of a curve. By default it has weight 1."""

    kind, count, lack, aim = "ideal", "ideal", "has fewer people than is ideal", "the ideal {limit}"
    default = Rule(kind="ideal", weight=1)

    @classmethod
    def applies_to(cls, demand: Any) -> bool:
        return bool(demand.ideal > demand.min)


def with_defaults(plan: Plan, scopes: list[tuple[Rule, Scope]]) -> list[tuple[Rule, Scope]]:
    for kind in (Ideal, Cover):
        others = left_to(kind.default, plan.rules, partial(kind.selected, plan))
        if any(isinstance(each, Curve) or each.min for each in others):
            scopes = [(ranked_with(kind.default, rule), scope) for rule, scope in scopes]
        if others:
            scopes = [(kind.default, _scope_of(plan, others)), *scopes]
    return scopes


def _scope_of(plan: Plan, selected: list[Shift | Curve]) -> Scope:
    shifts = tuple(each for each in selected if isinstance(each, Shift))
    return Scope(tuple(plan.people), shifts, (), tuple(each for each in selected if isinstance(each, Curve)))


class Mix(LimitRule):
    """How many of the selected people work each shift."""

    kind, reads_history, is_by_team = "mix", False, False

    min = count_field("The fewest of them on a shift.")
    max = count_field("The most of them on a shift.")

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.shifts and (scope.people or rule.settings.get("min")))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        staffed, loop = roster.staffed(scope), f"shift in {roster.shifts(scope)}"
        has = f"{{shift}} has {{actual}} of the selected people{_of_kind(roster.plan, rule)}"
        if least := rule.settings.get("min"):
            roster.builder.measure(
                rule,
                amount=f"max(0, {least} - actual)",
                holds=f"actual >= {least}",
                for_=loop,
                message=f"{{shift}} has fewer than {counted(least, 'person')} of the kind that it should have",
                figure=Figure(actual=staffed, limit=least, message=f"{has}, {{excess}} fewer than {{limit}}"),
            )
        if (most := rule.settings.get("max")) is not None:
            roster.builder.measure(
                rule,
                amount=f"max(0, actual - {most})",
                holds=f"actual <= {most}",
                for_=loop,
                message=f"{{shift}} has more than {counted(most, 'person')} of a kind that is limited",
                figure=Figure(actual=staffed, limit=most, message=f"{has}, {{excess}} more than {{limit}}"),
            )


def _of_kind(plan: Plan, rule: Rule) -> str:
    words = rule.scope.get("people", "all")
    if words == "all" or not 0 < len(words) <= MOST_WORDS:
        return ""
    return f" ({listed([plan.people.names.get(str(word), word) for word in words], 'or')})"
