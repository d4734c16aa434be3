"""The `contract` rule."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from schemas.fields import about
from schemas.templates.builder import Figure, Json
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.times import HOUR, NO_TIME, Hours, in_seconds, in_units
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule

_HUNDREDTH = HOUR / 100


class Contract(RosterRule):
    """Hours by which each person's total, with leave, is further than `tolerance` from their contract."""

    kind, reads_history = "contract", False

    tolerance = Hours(**about("The hours above or below the contract that are free, in the whole plan. 0 by default."))

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope = super().select(plan, rule)
        return Scope(tuple(person for person in scope.people if person.contract is not None), scope.shifts, ())

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.people)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        plan, tolerance = roster.plan, in_seconds(rule.settings.get("tolerance", NO_TIME))
        table = [
            {"id": each.id, "target": in_seconds(_target(plan, each)), "leave": in_seconds(_credit(plan, each))}
            for each in scope.people
        ]
        loop = f"person in {roster.builder.store('contracts', table)}"
        hours = f"({roster.total('hours', scope)} + person.leave) / 3600"
        for sign, side, word in (("-", ">=", "fewer"), ("+", "<=", "more")):
            limit = f"(person.target {sign} {tolerance}) / 3600"
            message = (
                f"{{person}} has {{actual}} hour(s), {{excess}} {word} than the {{limit}} that their contract allows"
            )
            roster.builder.measure(
                rule,
                amount=f"max(0, {sign}(actual - {limit}))",
                holds=f"actual {side} {limit}",
                for_=loop,
                message=f"{{person}} has {word} hours than their contract allows",
                figure=Figure(actual=hours, limit=limit, message=message),
            )

    @classmethod
    def figure(cls, worked: Worked, rule: Rule, scope: Scope, person: Person, violation: Json) -> Json:
        return {"target": in_units(_target(worked.plan, person), HOUR)}

    @classmethod
    def targets(cls, worked: Worked, rule: Rule, scope: Scope) -> Iterator[Json]:
        for person in scope.people:
            actual = sum((period.paid for period in worked.on(person, scope.shifts)), _credit(worked.plan, person))
            hours = {"actual": actual, "target": _target(worked.plan, person)}
            hours["tolerance"] = rule.settings.get("tolerance", NO_TIME)
            yield {"of": "hours", "person": person.id} | {key: in_units(each, HOUR) for key, each in hours.items()}


def as_limits_on_hours(plan: Plan, rule: Rule, scope: Scope) -> list[tuple[Rule, Scope]]:
    """`hours` rules under its name, which every plan that keeps it keeps too."""
    tolerance, by_due = rule.settings.get("tolerance", NO_TIME), defaultdict(list)
    for person in scope.people:
        by_due[_target(plan, person) - _credit(plan, person)].append(person)
    limits = []
    for due, people in by_due.items():
        settings = {"min": max(NO_TIME, due - tolerance), "max": max(NO_TIME, due + tolerance)}
        hours = replace(rule, kind="hours", given_name=rule.name, settings=settings)
        limits.append((hours, replace(scope, people=tuple(people))))
    return limits


def _target(plan: Plan, person: Person) -> timedelta:
    assert person.contract is not None
    return _part(person.contract, (plan.last - plan.first).days + 1, 7) - person.balance


def _credit(plan: Plan, person: Person) -> timedelta:
    """Leave that the plan cuts counts by its days inside."""
    credit = NO_TIME
    for first, last, hours in person.leave:
        inside = (min(last, plan.last) - max(first, plan.first)).days + 1
        credit += _part(hours, max(0, inside), (last - first).days + 1)
    return credit


def _part(hours: timedelta, days: int, of_days: int) -> timedelta:
    """To two decimals, unless it is a whole multiple."""
    if days % of_days == 0:
        return hours * (days // of_days)
    return (2 * days * hours + of_days * _HUNDREDTH) // (2 * of_days * _HUNDREDTH) * _HUNDREDTH
