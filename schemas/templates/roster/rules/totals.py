"""Rules on how much each person works: `hours` and `shifts`."""

from typing import Any

from marshmallow import ValidationError

from schemas.fields import about
from schemas.templates.builder import Figure
from schemas.templates.roster.builder import RosterBuilder, keyed
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Scope, count_field
from schemas.templates.roster.rules.kind import LimitRule
from schemas.templates.roster.spans import Span, Total, per_field
from schemas.templates.roster.times import Hours, in_seconds, spoken
from schemas.templates.rules import Rule


class _Total(LimitRule):
    per = per_field(["plan", "week", "day"], "`plan`, `week`, `day`, or n for every n days running.")

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        return plan.scope_of(rule, reads_history=rule.settings.get("per", "plan") != "plan")

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.people and (scope.shifts or rule.settings.get("min")))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        total, people = Total(roster.plan, rule, scope), roster.people(scope)
        planned = roster.planned(total.measure, scope)
        loop, past = f"person in {people}", ""
        worked = f"sum({planned}[person])"
        if total.per != "plan":
            width = len(total.spans[0].days())
            roster.reserve(
                (len(scope.people) * (len(scope.shifts) + len(total.spans)) + len(scope.history)) * width, rule.pointer
            )
            spans, span = [_as_data(roster.plan, total, each) for each in total.spans], total.span_name()
            loop += f" for {span} in {roster.builder.store('spans', spans)}"
            worked = f"sum({planned}[person, each] for each in {span}.days)"
            past = f"{span}.past.get(person, 0)" if any(each["past"] for each in spans) else ""
        unit = " / 3600" if total.measure == "hours" else ""
        actual = f"({worked} + {past}){unit}" if past else f"{worked}{unit}"
        figures = f"{{person}} works {{actual}} {total.measure[:-1]}(s) {total.where()}, {{excess}}"
        if total.least:
            least = f"{in_seconds(total.least)} - {past}" if past else in_seconds(total.least)
            roster.builder.measure(
                rule,
                amount=f"max(0, {least} - {worked}){unit}",
                holds=f"{worked} >= {least}",
                for_=loop if total.per == "plan" else f"{loop} if not {total.span_name()}.is_cut",
                message=f"{{person}} works less than {total.spoken(total.least)} {total.where()}",
                figure=Figure(
                    actual=actual, limit=f"{in_seconds(total.least)}{unit}", message=f"{figures} fewer than {{limit}}"
                ),
            )
        if total.most is not None:
            most = f"max(0, {in_seconds(total.most)} - {past})" if past else in_seconds(total.most)
            roster.builder.measure(
                rule,
                amount=f"max(0, {worked} - {most}){unit}",
                holds=f"{worked} <= {most}",
                for_=loop,
                message=f"{{person}} works more than {total.spoken(total.most)} {total.where()}",
                figure=Figure(
                    actual=actual, limit=f"{in_seconds(total.most)}{unit}", message=f"{figures} more than {{limit}}"
                ),
            )


class HoursWorked(_Total):
    """Each person's paid hours outside the limits."""

    kind = "hours"

    min = Hours(**about("The fewest in a span that the plan does not cut."))
    max = Hours(**about("The most in a span."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if "min" in loaded and "max" in loaded and loaded["min"] > loaded["max"]:
            raise ValidationError({"min": f'Must not be above "max", which is {spoken(loaded["max"])}.'})
        return super().build(loaded)


class ShiftsWorked(_Total):
    """Each person's shifts outside the limits."""

    kind = "shifts"

    min = count_field("The fewest in a span that the plan does not cut.")
    max = count_field("The most in a span.")


def _as_data(plan: Plan, total: Total, span: Span) -> dict[str, Any]:
    return {
        "id": str(span.first),
        "days": [str(day) for day in span.days() if plan.first <= day <= plan.last],
        "is_cut": span.is_cut(plan),
        "past": keyed({person: in_seconds(size) for person, size in total.past(span).items()}),
    }
