"""Rules on Saturdays and Sundays: `weekends` and `whole_weekends`."""

from calendar import SATURDAY, SUNDAY

from marshmallow import validate

from schemas.fields import Integer, about
from schemas.templates.builder import Figure
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import RosterBuilder, counted
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Scope, count_field
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.times import MOST_DAYS
from schemas.templates.rules import Rule


class Weekends(RosterRule):
    """Each person's weekends with work beyond the limit."""

    kind = "weekends"

    max = count_field("The most among those with a day in the plan, or in any `per` running.", required=True)
    per = Integer(validate=validate.Range(min=1, max=MOST_DAYS // 7), **about("So many weekends running: 4."))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        plan, per, limit = roster.plan, rule.settings.get("per"), rule.settings["max"]
        lead = _lead(plan) if per is None else (plan.first.weekday() == SUNDAY) + 7 * (per - 1)
        table, days, on_duty = _weekends(roster, lead), roster.days(scope, lead), roster.on_duty(scope, lead)
        loop, where = f"person in {roster.people(scope)}", ""
        if per is not None:
            roster.reserve(len(scope.people) * len(plan.days(lead)) * per // 7, rule.pointer)
            loop += f" for day in {table}[: max(0, len({table}) - {per - 1})]"
            table, where = f"{table}[day.n : day.n + {per}]", f" of the {per} from {{day}}"
        worked = f"sum(any({on_duty}[person, {days}[n]] for n in weekend.days) for weekend in {table})"
        most = str(limit)
        if _has_history_since(plan, scope, lead):
            most = f"max({most}, sum(any(person in {days}[n].past for n in weekend.days) for weekend in {table}))"
        message = f"{{person}} works {{actual}} weekend(s){where}, {{excess}} more than {{limit}}"
        roster.builder.measure(
            rule,
            amount=f"max(0, actual - {most})",
            holds=f"actual <= {most}",
            for_=loop,
            message=f"{{person}} works more than {counted(limit, 'weekend')}{where}",
            figure=Figure(actual=worked, limit=limit, message=message),
        )


class WholeWeekends(RosterRule):
    """Weekends with just one day worked."""

    kind = "whole_weekends"

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        lead = _lead(roster.plan)
        table, days, on_duty = _weekends(roster, lead), roster.days(scope, lead), roster.on_duty(scope, lead)
        loop = f"person in {roster.people(scope)} for day in {table} if len(day.days) == 2"
        if lead:
            loop += f" if {roster.first_known(lead)}.get(person, {lead}) <= day.days[0]"
        if _has_history_since(roster.plan, scope, lead):  # a day of history binds the other only if it can be worked
            is_stopped = f"any({days}[n].id in {roster.closed_days(scope, lead)}.get(person, []) for n in day.days)"
            loop += f" if not ({is_stopped} and any(person in {days}[n].past for n in day.days))"
        roster.builder.measure(
            rule,
            holds=f"{on_duty}[person, {days}[day.days[0]]] == {on_duty}[person, {days}[day.days[1]]]",
            for_=loop,
            message="{person} works just one day of the weekend of {day}",
        )


def _lead(plan: Plan) -> int:
    """1 if the plan begins on a Sunday, and history may tell of its Saturday."""
    return int(plan.first.weekday() == SUNDAY and bool(plan.history.rows))


def _has_history_since(plan: Plan, scope: Scope, lead: int) -> bool:
    return any(past.day >= plan.first - lead * DAY for past in scope.history)


def _weekends(roster: RosterBuilder, lead: int) -> str:
    """Each by its Saturday, with the numbers of its days that are known."""
    days = roster.plan.days(lead)
    saturdays = [(n, day) for n, day in enumerate([days[0] - DAY, *days], -1) if day.weekday() == SATURDAY]
    table = [
        {"id": str(day), "n": number, "days": [i for i in (n, n + 1) if 0 <= i < len(days)]}
        for number, (n, day) in enumerate(saturdays)
    ]
    return roster.once(("weekends", lead), lambda: roster.builder.store("weekends", table))
