"""The days that a rule's `per` stands for, and what `hours` and `shifts` add up in them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from marshmallow import validate

from schemas.fields import Choice, Either, Integer, about, quoted
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import Measure, by_day, counted
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import PastShift, Person, Scope, WorkPeriod
from schemas.templates.roster.times import MOST_DAYS, spoken
from schemas.templates.rules import Rule

_ONE_SHIFT = timedelta(seconds=1)  # so that shifts are added up as hours are


@dataclass(frozen=True)
class Span:
    """Days over which work is added up. It may reach beyond the plan."""

    first: date
    last: date

    def is_cut(self, plan: Plan) -> bool:
        return self.first < plan.first or self.last > plan.last

    def days(self) -> list[date]:
        return [self.first + number * DAY for number in range((self.last - self.first).days + 1)]


class Spans:
    """Those that a rule's `per` stands for, and that have a day of the plan."""

    def __init__(self, plan: Plan, rule: Rule) -> None:
        self.per: str | int = rule.settings.get("per", "plan")
        if self.per == "day":
            self.per = 1
        if isinstance(self.per, int):
            self.spans = [Span(day, day + (self.per - 1) * DAY) for day in plan.days(self.per - 1)]
        elif self.per == "week":
            self.spans = [Span(monday, monday + 6 * DAY) for monday in plan.days(plan.first.weekday())[::7]]
        else:
            self.spans = [Span(plan.first, plan.last)]

    def span_name(self) -> str:
        """The loop variable that holds a span's first day."""
        return "week" if self.per == "week" else "day"

    def where(self) -> str:
        if self.per == "plan":
            return "in the plan"
        if self.per == "week":
            return "in the week of {week}"
        return "on {day}" if self.per == 1 else f"in the {self.per} days from {{day}}"


class Total(Spans):
    """What an `hours` or `shifts` rule adds up."""

    def __init__(self, plan: Plan, rule: Rule, scope: Scope) -> None:
        super().__init__(plan, rule)
        self.rule, self.scope = rule, scope
        self.measure: Measure = "hours" if rule.kind == "hours" else "shifts"
        self.least, self.most = (self._limit(end) for end in ("min", "max"))
        self._history = by_day(scope.history)

    def size_of(self, period: WorkPeriod) -> timedelta:
        return _size(period, self.measure)

    def past(self, span: Span) -> dict[Person, timedelta]:
        return by_person((past for day in span.days() for past in self._history[day]), self.measure)

    def spoken(self, size: timedelta) -> str:
        return spoken(size) if self.measure == "hours" else counted(size // _ONE_SHIFT, "shift")

    def _limit(self, end: str) -> timedelta | None:
        limit = self.rule.settings.get(end)
        return limit * _ONE_SHIFT if isinstance(limit, int) else limit


def per_field(words: list[str], description: str) -> Either:
    days = Integer(validate=validate.Range(min=1, max=MOST_DAYS))
    expected = f"{', '.join(map(quoted, words))} or a number of days"
    return Either(expected, {str: Choice(words), float: days}, **about(description))


def by_person(history: Iterable[PastShift], measure: Measure) -> dict[Person, timedelta]:
    sizes: dict[Person, timedelta] = defaultdict(timedelta)
    for past in history:
        sizes[past.person] += _size(past, measure)
    return sizes


def _size(period: WorkPeriod, measure: Measure) -> timedelta:
    return period.paid if measure == "hours" else _ONE_SHIFT
