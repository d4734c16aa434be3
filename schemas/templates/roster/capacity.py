"""Upper bounds on what each person can work under the hard rules."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import cache

from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.roster.rules.requests import barred_by
from schemas.templates.roster.spans import Span, Total
from schemas.templates.roster.times import NO_TIME
from schemas.templates.rules import Rule


class Capacity:
    def __init__(self, plan: Plan, hard: list[tuple[Rule, Scope]]) -> None:
        self._plan = plan
        self._totals = [Total(plan, rule, scope) for rule, scope in hard if rule.kind in ("hours", "shifts")]
        self._ceilings: dict[Person, list[Total]] = defaultdict(list)
        for total in self._totals:
            if total.most is not None:
                for person in total.scope.people:
                    self._ceilings[person].append(total)
        self.counted = {total: frozenset(total.scope.shifts) for total in self._totals}
        self._past = cache(Total.past)
        self.qualified = cache(lambda needs: frozenset(plan.qualified(needs)))
        self._barred: dict[Shift, set[Person]] = defaultdict(set)
        for person, shifts in plan.away.items():
            for shift in shifts:
                self._barred[shift].add(person)
        self.rest = NO_TIME  # that holds for everyone, between any two shifts
        for rule, scope in hard:
            if rule.kind == "avoid":
                for shift in barred_by(scope):
                    self._barred[shift].update(scope.people)
            is_general = (len(scope.people), len(scope.shifts)) == (len(plan.people), len(plan.shifts))
            if rule.kind == "rest" and is_general and rule.settings.keys() == {"hours"}:
                self.rest = max(self.rest, rule.settings["hours"])
        self.able = cache(self._able)

    def limited_spans(self) -> Iterator[tuple[Total, Span]]:
        """The spans of the rules that have a `max`, and the plan: first weeks, then the plan, then rolling spans."""
        alike = {(each.measure, each.scope.shifts, each.per): each for each in self._totals if each.most is not None}
        yield from ((total, span) for total in alike.values() if total.per == "week" for span in total.spans)
        whole = {(total.measure, total.scope.shifts): total for total in alike.values()}
        yield from ((total, Span(self._plan.first, self._plan.last)) for total in whole.values())
        for total in alike.values():
            if isinstance(total.per, int):
                yield from ((total, span) for span in total.spans)

    def minimums(self) -> Iterator[tuple[Total, Span, dict[Person, timedelta]]]:
        """What each person must be given in the plan's part of a span. Of rolling spans, those end to end will do."""
        for total in self._totals:
            if not total.least or any(shift.options for shift in total.scope.shifts):
                continue
            whole = [span for span in total.spans if not span.is_cut(self._plan)]
            for span in whole[:: total.per if isinstance(total.per, int) else 1]:
                past, least = self._past(total, span), total.least
                yield total, span, {person: max(NO_TIME, least - past[person]) for person in total.scope.people}

    def most_of(self, people: Iterable[Person], shifts: list[Shift], total: Total) -> Iterator[timedelta]:
        """For each of them, how much of these shifts they can work: with rest between, and within their limits."""
        by_end = sorted(shifts, key=lambda shift: shift.end)
        ends, best = [shift.end for shift in by_end], [NO_TIME]
        for shift in by_end:  # weighted interval scheduling
            best.append(max(best[-1], best[bisect_right(ends, shift.start - self.rest)] + total.size_of(shift)))
        spans: dict[Total, list[Span] | None] = {}  # None for a rule that does not count them all
        for person in people:
            most = best[-1]
            for limit in self._ceilings[person]:
                if limit not in spans:
                    applies = limit.measure == total.measure and self.counted[limit].issuperset(shifts)
                    spans[limit] = _covering(limit, shifts) if applies else None
                if (covering := spans[limit]) is not None:
                    most = min(most, self._allowance(limit, covering, person))
            yield most

    def _able(self, shift: Shift) -> frozenset[Person]:
        qualified = self.qualified(frozenset(shift.needs))
        return qualified - self._barred[shift] if shift in self._barred else qualified

    def _allowance(self, total: Total, spans: list[Span], person: Person) -> timedelta:
        most = total.most or NO_TIME
        return sum((max(NO_TIME, most - self._past(total, span)[person]) for span in spans), NO_TIME)


def _covering(total: Total, shifts: list[Shift]) -> list[Span]:
    """As few of the rule's spans as hold all these shifts, which are in order."""
    firsts, spans = [span.first for span in total.spans], list[Span]()
    for shift in shifts:
        if not spans or spans[-1].last < shift.day:
            spans.append(total.spans[bisect_right(firsts, shift.day) - 1])
    return spans
