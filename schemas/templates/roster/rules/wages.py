"""The `cost` rule."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

from marshmallow import ValidationError, validate

from schemas.fields import ListOf, Number, about
from schemas.strict import Object, StrictSchema
from schemas.templates.builder import Figure, Json
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Option, Person, Scope, Shift
from schemas.templates.roster.rules.kind import RosterRule, shift_selector
from schemas.templates.roster.times import HOUR, NO_TIME, Days, DaysText
from schemas.templates.rules import Rule, Selection
from schemas.templates.weekdays import ClockText

_DECIMALS = 4


@dataclass(frozen=True, kw_only=True)
class Premium:
    shifts: Selection = "all"
    days: Days | None = None
    from_: timedelta = NO_TIME
    to: timedelta = DAY
    times: float = 1
    plus: float = 0


class _Window(NamedTuple):
    """When a premium is paid, from the start of one shift."""

    start: timedelta
    end: timedelta
    times: float
    plus: float


class RosterPremiumSchema(StrictSchema):
    shifts = shift_selector("Only on these shifts.")
    days = DaysText(**about('Only on these weekdays or dates: "Sat-Sun". With `from`, those on which it begins.'))
    from_ = ClockText(data_key="from", **about("Only from this time of day."))
    to = ClockText(**about("Only until this time of day, perhaps on the next day."))
    times = Number(validate=validate.Range(min=0, max=1_000), **about("Of the wage: 1.5 is time and a half."))
    plus = Number(validate=validate.Range(min=0, max=1e9), **about("Added for each paid hour."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Premium:
        if "times" not in loaded and "plus" not in loaded:
            raise ValidationError('Needs "times", "plus" or both.')
        premium = Premium(**loaded)
        return replace(premium, to=premium.to + DAY) if premium.to <= premium.from_ else premium


class Cost(RosterRule):
    """Each person's `wage` times their paid hours, with premiums. Those without a wage cost nothing."""

    kind, reads_history, is_by_team = "cost", False, False

    premiums = ListOf(
        Object(RosterPremiumSchema), validate=validate.Length(max=100), **about("Where several apply, each adds.")
    )
    max = Number(validate=validate.Range(min=0, max=1e12), **about("A budget: only the total beyond it counts."))

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if settings.get("weight") is None and "max" not in settings:
            raise ValidationError('Needs a "weight", to keep the cost low, or a budget in "max".')

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope = super().select(plan, rule)
        _premiums(plan, rule)  # an unknown word is a fault even if the rule selects nothing
        return replace(scope, people=tuple(person for person in scope.people if person.wage is not None))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        premiums = _premiums(roster.plan, rule)
        windows = {shift: tuple(_windows(roster.plan, shift, premiums)) for shift in scope.shifts}
        rates: list[list[Json]] = []
        table = []
        for team in roster.pairs.teams(scope):
            by_wage: dict[float, list[Person]] = defaultdict(list)
            for person in team.people:
                by_wage[person.wage or 0].append(person)
            for wage, people in by_wage.items():
                table += [{"id": person.id, "rates": len(rates)} for person in people]
                parts = (roster.part(s, (wage, windows[s]), partial(_pay, wage, windows[s])) for s in team.shifts)
                rates.append([part for part in parts if part])
        loop = f"person in {roster.builder.store('earners', table)}"
        pay = f"sum({roster.size} for shift in {roster.builder.store('rates', rates)}[person.rates])"
        if (budget := rule.settings.get("max")) is None:
            roster.builder.measure(rule, amount=pay, for_=loop, message="The wages of {person}")
            return
        message = "the wages come to {actual}, {excess} more than the budget of {limit}"
        roster.builder.measure(
            rule,
            amount=f"max(0, actual - {budget})",
            holds=f"actual <= {budget}",
            message=f"the wages come to more than {budget:,}",
            figure=Figure(actual=f"sum({pay} for {loop})", limit=budget, message=message),
        )


def _premiums(plan: Plan, rule: Rule) -> list[tuple[Premium, set[Shift]]]:
    return [
        (premium, set(plan.shifts.matching(premium.shifts, f"{rule.pointer}/premiums/{place}/shifts")))
        for place, premium in enumerate(rule.settings.get("premiums", ()))
    ]


def _windows(plan: Plan, shift: Shift, premiums: list[tuple[Premium, set[Shift]]]) -> Iterator[_Window]:
    days = [shift.day + n * DAY for n in range(-1, (shift.end - shift.start).days + 2)]
    for premium in (premium for premium, shifts in premiums if shift in shifts):
        for day in days:
            start, end = plan.timeline.at(day, premium.from_), plan.timeline.at(day, premium.to)
            if (premium.days is None or day in premium.days) and start < shift.end and shift.start < end:
                yield _Window(start - shift.start, end - shift.start, premium.times, premium.plus)


def _pay(wage: float, windows: tuple[_Window, ...], option: Option) -> float:
    """The paid hours are spread evenly over the time at work."""
    at_work = option.time_at_work(option.start, option.end)
    rate = wage + sum(
        (wage * (each.times - 1) + each.plus) * (option.time_at_work(each.start, each.end) / at_work)
        for each in windows
    )
    return max(0, round(rate * (option.paid / HOUR), _DECIMALS))
