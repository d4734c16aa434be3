"""The `balance` rule.

A person's target is their fair part of what the selected people worked in history, plus their fair part of what they
all work in the plan. The plan's total is a variable, so the rule evens work out, and never asks for more or less of it.
"""

from calendar import SATURDAY
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from math import floor, gcd

from marshmallow import validate

from schemas.fields import Choice, Number, about
from schemas.templates.builder import Figure, Json
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan, overlaps_any
from schemas.templates.roster.records import PastShift, Person, Scope, Shift, WorkPeriod
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.rules.requests import Avoid, barred_by
from schemas.templates.roster.times import SECOND, Interval
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule

_SHARE_STEPS = 6_000  # holds thousandths and thirds
_MILLISECOND = SECOND / 1_000


class Balance(RosterRule):
    """The square of each person's distance from their fair part, which goes by `share` and available days."""

    kind, is_by_team = "balance", False

    of = Choice(["hours", "shifts", "weekends"], **about("What is shared out. `hours` by default."))
    max = Number(validate=validate.Range(min=0, max=100_000), **about("The distance that is free. 0 by default."))

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        """Leaves out those who may work none of the shifts, however available."""
        scope = super().select(plan, rule)
        shifts, history = scope.shifts, scope.history
        if _measure(rule) == "weekends":
            shifts = tuple(shift for shift in shifts if shift.day.weekday() >= SATURDAY)
            history = tuple(past for past in history if past.day.weekday() >= SATURDAY)
        allowed = _allowed(plan, Scope(scope.people, shifts, ()))
        history = tuple(past for past in history if past.person in allowed)
        return _FairParts(plan, rule, allowed, shifts, history)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        assert isinstance(scope, _FairParts)
        builder, measure, free = roster.builder, _measure(rule), rule.settings.get("max", 0)
        planned = builder.define("planned", _planned(roster, measure, scope), for_=f"person in {roster.people(scope)}")
        total, whole = builder.define("planned_total", f"sum({planned})"), sum(scope.weights.values()) or 1
        parts = builder.define(
            "fair_part",
            f"(200 * weight * {total} + {whole}) // {2 * whole} / 100",
            for_=f"weight in {builder.store('weights', sorted(set(scope.weights.values())))}",
        )
        table = [
            {"id": person.id, "weight": scope.weights[person], "due": float(scope.past_targets[person])}
            | {"past": [scope.past[person].numerator, scope.past[person].denominator]}
            for person in scope.people
        ]
        target = f"(person.due + {parts}[person.weight])"
        distance = f"max(0, abs(actual - {target}) - {free})" if free else f"(actual - {target})"
        message = f"{{person}} has {{actual}} {measure[:-1]}(s), where their fair part is {{limit}}"
        builder.measure(
            rule,
            amount=f"{distance} ** 2",
            holds=f"abs(actual - {target}) <= {free}",
            for_=f"person in {builder.store('fair_parts', table)}",
            message=f"{{person}} is too far from their fair part of the {measure}",
            figure=Figure(actual=f"person.past[0] / person.past[1] + {planned}[person]", limit=target, message=message),
        )

    @classmethod
    def figure(cls, worked: Worked, rule: Rule, scope: Scope, person: Person, violation: Json) -> Json:
        return {"target": violation["limit"]} if "limit" in violation else {}

    @classmethod
    def targets(cls, worked: Worked, rule: Rule, scope: Scope) -> Iterator[Json]:
        assert isinstance(scope, _FairParts)
        measure, selected = _measure(rule), set(scope.shifts)
        actual = {}
        for person in scope.people:
            planned = [period for shift, period in worked.by_person[person].items() if shift in selected]
            actual[person] = _size(measure, [*scope.rows[person], *planned])
        parts = _shared_out(sum(actual.values()) - sum(scope.past.values()), scope.weights)
        for person in scope.people:
            figures = {"actual": _plain(actual[person]), "target": _plain(scope.past_targets[person] + parts[person])}
            yield {"of": measure, "person": person.id, **figures, "tolerance": rule.settings.get("max", 0)}


class _FairParts(Scope):
    """A weight is a person's share times their available days."""

    def __init__(
        self,
        plan: Plan,
        rule: Rule,
        allowed: dict[Person, list[Shift]],
        shifts: tuple[Shift, ...],
        history: tuple[PastShift, ...],
    ) -> None:
        super().__init__(tuple(allowed), shifts, history)
        measure = _measure(rule)
        self.rows: dict[Person, list[PastShift]] = defaultdict(list)
        for past in history:
            self.rows[past.person].append(past)
        self.weights = _weights({person: _open_days(plan, person, own) for person, own in allowed.items()})
        self.past = {person: _size(measure, self.rows[person]) for person in allowed}
        known = [past.day for past in history] or [plan.first]
        days = [min(known) + n * DAY for n in range((max(plan.first - DAY, *known) - min(known)).days + 1)]
        spans = [plan.timeline.days(day, day) for day in days if measure != "weekends" or day.weekday() >= SATURDAY]
        present = {person: len(spans) - _count_covered(plan.absences[person], spans) for person in allowed}
        self.past_targets = _shared_out(sum(self.past.values()), _weights(present))


def _measure(rule: Rule) -> str:
    return str(rule.settings.get("of", "hours"))


def _planned(roster: RosterBuilder, measure: str, scope: Scope) -> str:
    """What the plan adds for `person`."""
    if measure == "hours":
        return f"{roster.total('hours', scope)} / 3600"
    if measure == "shifts":
        return roster.total("shifts", scope)

    def weekends_of(team: Scope) -> list[Json]:
        weekends: dict[date, Json] = defaultdict(lambda: {"shifts": [], "past": []})
        for shift in team.shifts:
            weekends[_saturday(shift)]["shifts"].append(shift.id)
        for past in team.history:
            weekends[_saturday(past)]["past"].append(past.person.id)
        return [weekend for weekend in weekends.values() if weekend["shifts"]]

    is_worked = f"any({roster.works}[person, shift] for shift in weekend.shifts)"
    weekends = roster.by_team("own_weekends", scope, weekends_of)
    return f"sum({is_worked} for weekend in {weekends} if person not in weekend.past)"


def _allowed(plan: Plan, scope: Scope) -> dict[Person, list[Shift]]:
    """The shifts that each is qualified for, and that no hard `avoid` keeps them off. Only for those who have any."""
    barred: dict[Person, set[Shift]] = defaultdict(set)
    for rule in plan.rules:
        if rule.kind == Avoid.kind and rule.is_hard:
            avoided = Avoid.select(plan, rule)
            shifts = barred_by(avoided)
            for person in avoided.people:
                barred[person].update(shifts)
    needed = {tag for shift in scope.shifts for tag in shift.needs}
    qualified: dict[frozenset[str], list[Shift]] = {}
    allowed = {}
    for person in scope.people:
        if (tags := frozenset(needed.intersection(person.tags))) not in qualified:
            qualified[tags] = [shift for shift in scope.shifts if tags.issuperset(shift.needs)]
        if own := [shift for shift in qualified[tags] if shift not in barred[person]]:
            allowed[person] = own
    return allowed


def _open_days(plan: Plan, person: Person, shifts: list[Shift]) -> int:
    """Those on which they are available as one of the shifts starts. The eve of leave thus counts, even for nights."""
    absences = plan.absences[person]

    def can_start(shift: Shift) -> bool:
        starts = (shift.start + way.start for way in shift.ways())
        return not all(overlaps_any(absences, start, start + _MILLISECOND) for start in starts)

    away = set(plan.away[person])
    return len({shift.day for shift in shifts if shift not in away or can_start(shift)})


def _count_covered(absences: list[Interval], spans: list[Interval]) -> int:
    return sum(start <= span.start and span.end <= end for start, end in absences for span in spans)


def _weights(days: dict[Person, int]) -> dict[Person, int]:
    weights = {person: round(person.share * _SHARE_STEPS) * count for person, count in days.items()}
    unit = gcd(*weights.values()) or 1
    return {person: weight // unit for person, weight in weights.items()}


def _shared_out(total: Fraction | int, weights: dict[Person, int]) -> dict[Person, Fraction]:
    """To two decimals."""
    whole = sum(weights.values()) or 1
    return {
        person: Fraction(floor(Fraction(100 * total * weight, whole) + Fraction(1, 2)), 100)
        for person, weight in weights.items()
    }


def _size(measure: str, periods: Sequence[WorkPeriod]) -> Fraction:
    if measure == "hours":
        return Fraction(sum(period.paid // _MILLISECOND for period in periods), 3_600_000)
    return Fraction(len(periods) if measure == "shifts" else len(set(map(_saturday, periods))))


def _saturday(period: WorkPeriod) -> date:
    return period.day - (period.day.weekday() - SATURDAY) * DAY


def _plain(number: Fraction) -> float:
    return int(number) if number.denominator == 1 else float(number)
