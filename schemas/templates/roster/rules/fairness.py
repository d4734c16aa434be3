"""The `fair` rule."""

from dataclasses import replace
from fractions import Fraction

from schemas.fields import Choice, about
from schemas.templates.builder import Figure
from schemas.templates.roster.builder import Measure, RosterBuilder
from schemas.templates.roster.records import Scope, count_field
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.spans import by_person
from schemas.templates.roster.times import in_seconds
from schemas.templates.rules import Rule

_FINEST_SHARE = 1_000_000


class Fair(RosterRule):
    """The largest total less the smallest, with history, each divided by `share` and rounded down."""

    kind, is_by_team = "fair", False

    of = Choice(["hours", "shifts"], **about("What is totalled. `hours` by default."))
    max = count_field("The difference that is free. 0 by default.")

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.people and (scope.shifts or scope.history))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        measure: Measure = rule.settings.get("of", "hours")
        past, unit = by_person(scope.history, measure), 3600 if measure == "hours" else 1
        shares = {person: Fraction(person.share).limit_denominator(_FINEST_SHARE) for person in scope.people}
        table = [
            {"id": person.id, "past": in_seconds(past[person]), "share": [share.numerator, share.denominator]}
            for person, share in shares.items()
        ]
        total = f"person.past + {roster.total(measure, scope)}"
        load = roster.builder.define(
            "fair_load",
            f"({total}) * person.share[1] // ({unit} * person.share[0])",
            for_=f"person in {roster.builder.store('fair_shares', table)}",
        )
        before = [Fraction(str(in_seconds(past[person]))) // (unit * share) for person, share in shares.items()]
        free, inherited = rule.settings.get("max", 0), max(before) - min(before)
        if rule.is_hard and inherited > free:  # the plan may be unable to undo that, but must not add to it
            _limit_range(roster, rule, load, inherited, f"the {measure} are shared less evenly than in history")
            wishes = [each.weight for each in roster.plan.rules if each.weight and not each.priority]
            rule = replace(rule, weight=1 + max(wishes, default=0))
        _limit_range(roster, rule, load, free, f"the {measure} are not shared evenly")


def _limit_range(roster: RosterBuilder, rule: Rule, load: str, most: int, message: str) -> None:
    figures = f"{message}: the most and the least are {{actual}} apart, {{excess}} more than {{limit}}"
    roster.builder.measure(
        rule,
        amount=f"max(0, actual - {most})",
        holds=f"actual <= {most}",
        message=message,
        figure=Figure(actual=f"max({load}) - min({load})", limit=most, message=figures),
    )
