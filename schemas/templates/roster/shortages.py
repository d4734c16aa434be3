"""Impossibilities that counting shows, though a search could take very long to prove them.

The first that is found is written as an instance of its rule that never holds, so it comes back at once as a conflict.
"""

from calendar import SATURDAY
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, chain
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import counted
from schemas.templates.roster.capacity import Capacity
from schemas.templates.roster.cliques import maximal_cliques
from schemas.templates.roster.demands import Demand, Demands, able_for, by_pool
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.roster.rules.contract import as_limits_on_hours
from schemas.templates.roster.spans import Total
from schemas.templates.roster.times import NO_TIME, spoken
from schemas.templates.rules import Rule

_FEW_PAIRS = 500  # among so few, the engines find a plain shortage at once, and name each cause of it
_MOST_STEPS = 3_000_000  # pairs of a person and a demand that one argument looks at


@dataclass(frozen=True)
class Shortage:
    rule: Rule
    at: dict[str, Any]  # as the rule's own instances have it, so that a waiver fits
    message: str
    is_plain: bool = False  # it takes no other rule to see it

    def write(self, builder: ProblemBuilder) -> None:
        loop = " for ".join(f"{name} in {builder.store('shortage', [value])}" for name, value in self.at.items())
        builder.require(self.rule.name, self.rule.pointer, "False", for_=loop or None, message=self.message)


def is_counted(request: Json) -> bool:
    """Some keys lift rules that the counting relies on, and a check should name only what its plan breaks."""
    return not (request.get("waive") or request.get("relax") or request.get("now") or "solution" in request)


def find_shortage(plan: Plan, scopes: list[tuple[Rule, Scope]]) -> Shortage | None:
    hard = [(rule, scope) for rule, scope in scopes if rule.is_hard and scope.shifts]
    hard += [each for rule, scope in hard if rule.kind == "contract" for each in as_limits_on_hours(plan, rule, scope)]
    capacity = Capacity(plan, hard)
    demands = Demands(plan, capacity, hard)
    found = chain(
        _unfillable_shifts(demands),
        _unreachable_minimums(capacity),
        _simultaneous_shifts(capacity, demands),
        _overloads(capacity, demands),
        _too_few_days(plan, capacity, demands, hard),
        _underloads(capacity),
    )
    shortage = next(found, None)
    is_small = len(plan.people) * len(plan.shifts) <= _FEW_PAIRS
    return None if shortage and shortage.is_plain and is_small else shortage


def _unfillable_shifts(demands: Demands) -> Iterator[Shortage]:
    for demand in demands.all:
        if len(demand.able) < demand.count:
            message = (
                f"{{shift}} needs {counted(demand.count, 'person')}{_of_kind([demand])}, but {_can(len(demand.able))}"
            )
            yield Shortage(demand.rule, {"shift": demand.shift.id}, message, is_plain=True)


def _simultaneous_shifts(capacity: Capacity, demands: Demands) -> Iterator[Shortage]:
    """Shifts of which nobody can work two need as many people as they have places."""
    for gap in sorted({NO_TIME, capacity.rest}):
        for clique in maximal_cliques(demands.shifts, gap):
            inside = demands.of(clique.shifts)
            if min(len(demand.able) for demand in inside) >= sum(demand.count for demand in inside):
                continue
            for group in by_pool(inside):
                places, able, last = sum(demand.count for demand in group), able_for(group), group[-1]
                if len(able) < places:
                    others = counted(len(group) - 1, "other shift")
                    clash = f"within {spoken(gap)} of one another" if gap else "at the same time"
                    need = f"{places:,} different people{_of_kind(group)}"
                    message = f"{{shift}} and {others} {clash} need {need}, but {_can(len(able))}"
                    yield Shortage(last.rule, {"shift": last.shift.id}, message)


def _overloads(capacity: Capacity, demands: Demands) -> Iterator[Shortage]:
    """More work in a span than the limits of those who could do it add up to."""
    steps = _MOST_STEPS
    for total, span in capacity.limited_spans():
        inside = [each for each in demands.between(span.first, span.last) if each.shift in capacity.counted[total]]
        for group in by_pool(inside):
            if (steps := steps - sum(len(demand.able) for demand in group)) < 0:
                return
            needed = sum((demand.count * total.size_of(demand.shift) for demand in group), NO_TIME)
            if all(supply < needed for supply in accumulate(_supplies(capacity, group, total))):
                allowed = total.spoken(sum(_supplies(capacity, group, total), NO_TIME))
                need = f"{total.spoken(needed)} of work{_of_kind(group)} {_dates(group)}"
                message = f"the cover needs {need}, but those who can do it may work only {allowed}"
                yield Shortage(group[0].rule, {}, message)


def _supplies(capacity: Capacity, group: list[Demand], total: Total) -> Iterator[timedelta]:
    """What each person can do of this work. Those who are able to do all of it share one calculation."""
    always = frozenset.intersection(*(demand.able for demand in group))
    yield from capacity.most_of(always, [demand.shift for demand in group], total)
    for person in able_for(group) - always:
        yield from capacity.most_of([person], [demand.shift for demand in group if person in demand.able], total)


def _too_few_days(
    plan: Plan, capacity: Capacity, demands: Demands, hard: list[tuple[Rule, Scope]]
) -> Iterator[Shortage]:
    """More weekends, or working days in a window, than a `max` allows those who could work them."""
    steps = _MOST_STEPS
    for rule, scope in hard:
        if rule.kind not in ("weekends", "work_run") or "max" not in rule.settings or "per" in rule.settings:
            continue
        most, noun = rule.settings["max"], "weekend" if rule.kind == "weekends" else "day"
        # History may take a person past the limit.
        limited = set(scope.people) - {past.person for past in scope.history if past.day >= plan.first - DAY}
        shifts = set(scope.shifts)
        for window in _windows(plan, rule):
            inside = [each for each in demands.between(min(window), max(window)) if each.shift.day in window]
            for group in by_pool([demand for demand in inside if demand.shift in shifts]):
                if (steps := steps - sum(len(demand.able) for demand in group)) < 0:
                    return
                needed, open_to = _turns(group, window, capacity.rest)
                allowed = sum(min(most, turns) if person in limited else turns for person, turns in open_to.items())
                if allowed < needed:
                    need = f"{counted(needed, noun)} of work{_of_kind(group)} {_dates(group)}"
                    message = f"the cover needs {need}, but those who can do it may work only {allowed:,}"
                    yield Shortage(group[0].rule, {}, message)


def _windows(plan: Plan, rule: Rule) -> Iterator[dict[date, int]]:
    """The days over which the rule counts, each with the number of the turn, a weekend or a day, that it is part of."""
    days = plan.days()
    if rule.kind == "work_run":
        width = rule.settings["max"] + 1
        for first in range(len(days) - width + 1):
            yield {day: day.toordinal() for day in days[first : first + width]}
    elif weekends := {day: day.toordinal() - day.weekday() for day in days if day.weekday() >= SATURDAY}:
        yield weekends


def _turns(group: list[Demand], turn_of: dict[date, int], rest: timedelta) -> tuple[int, Counter[Person]]:
    """How many turns must be worked, and how many of them are open to each person."""
    by_turn: dict[int, dict[Shift, Demand]] = defaultdict(dict)
    for demand in group:
        by_turn[turn_of[demand.shift.day]][demand.shift] = demand
    needed, open_to = 0, Counter[Person]()
    for turn in by_turn.values():
        needed += max(sum(turn[shift].count for shift in clique.shifts) for clique in maximal_cliques(turn, rest))
        open_to.update(able_for(turn.values()))
    return needed, open_to


def _unreachable_minimums(capacity: Capacity) -> Iterator[Shortage]:
    for total, span, due in capacity.minimums():
        shifts = [shift for shift in total.scope.shifts if span.first <= shift.day <= span.last]
        for person, least in due.items():
            open_to_them = [shift for shift in shifts if person in capacity.able(shift)]
            if (most := next(capacity.most_of([person], open_to_them, total))) < least:
                at = {"person": person.id} | ({} if total.per == "plan" else {total.span_name(): str(span.first)})
                limits = "the shifts that are open to them, their rest and their limits allow"
                message = f"{{person}} must be given {total.spoken(least)} {total.where()}, but {limits}"
                is_plain = sum(map(total.size_of, open_to_them), NO_TIME) < least
                yield Shortage(total.rule, at, f"{message} only {total.spoken(most)}", is_plain)


def _underloads(capacity: Capacity) -> Iterator[Shortage]:
    """Less work in a span than the minimums add up to."""
    alike: dict[Any, tuple[Total, dict[Any, timedelta]]] = {}
    for total, span, due in capacity.minimums():
        _, owed = alike.setdefault((total.measure, total.scope.shifts, span), (total, {}))
        owed |= {person: max(least, owed.get(person, least)) for person, least in due.items()}
    for (_, shifts, span), (total, owed) in alike.items():
        inside = [shift for shift in shifts if span.first <= shift.day <= span.last]
        there_is = sum((min(s.max, len(capacity.able(s) & owed.keys())) * total.size_of(s) for s in inside), NO_TIME)
        if there_is < (least := sum(owed.values(), NO_TIME)):
            need = f"{total.spoken(least)} from {span.first} to {span.last}"
            message = f"the minimums add up to {need}, but the shifts have only {total.spoken(there_is)} to give"
            yield Shortage(total.rule, {}, message)


def _of_kind(group: list[Demand]) -> str:
    """Which people, if all the demands are for the same."""
    kinds = {demand.kind for demand in group}
    return f" ({kind})" if len(kinds) == 1 and (kind := kinds.pop()) else ""


def _dates(group: list[Demand]) -> str:
    first, last = group[0].shift.day, group[-1].shift.day
    return f"on {first}" if first == last else f"from {first} to {last}"


def _can(count: int) -> str:
    who = "nobody is" if count == 0 else "only 1 is" if count == 1 else f"only {count:,} are"
    return f"{who} qualified and available"
