"""Rules on pairs of one person's shifts: that they do not overlap, `rest`, and `not_after`."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from functools import partial
from itertools import combinations
from typing import Any

from marshmallow import ValidationError

from schemas.fields import about
from schemas.templates.builder import Json
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import RosterBuilder, ids
from schemas.templates.roster.cliques import maximal_cliques
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Option, PastShift, Person, Scope, Shift
from schemas.templates.roster.rules.kind import RosterRule, check_sides, shift_selector, sides
from schemas.templates.roster.rules.unbroken_rest import longest_rest, write_unbroken_rest
from schemas.templates.roster.spans import per_field
from schemas.templates.roster.times import HOUR, NO_TIME, Hours, Interval, in_seconds, in_units, spoken
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule

# So many are written pair by pair, which names the very two shifts in a violation. More go by cliques.
_MOST_HARD_PAIRS, _MOST_SOFT_PAIRS = 2_000, 100_000

_REST_SIDES, _NOT_AFTER_SIDES = ("after", "before"), ("first", "then")


class Rest(RosterRule):
    """Pairs of a person's shifts that are too close. With `per`, spans that lack one unbroken rest."""

    kind = "rest"

    hours = Hours(required=True, **about("The least time from the end of one shift to the start of another."))
    after = shift_selector("Only the rest after these shifts.")
    before = shift_selector("Only the rest before these shifts.")
    per = per_field(["week", "day"], "One such rest will do in each `week`, `day`, or n days running.")

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if "per" in settings and not settings.keys().isdisjoint(_REST_SIDES):
            raise ValidationError({"per": 'Does not go with "after" or "before". Write two rules.'})
        days = {"week": 7, "day": 1}.get(settings.get("per", ""), settings.get("per"))
        if days and settings["hours"] > days * DAY:
            raise ValidationError({"hours": f'Must fit in "per", which is {spoken(days * DAY)}.'})

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope = super().select(plan, rule)
        if _is_directed(rule):
            check_sides(plan, rule, scope, _REST_SIDES)
        return scope

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        if "per" in rule.settings:
            write_unbroken_rest(roster, rule, scope)
        elif _is_directed(rule):
            _keep_after(roster, rule, *sides(roster.plan, rule, scope, _REST_SIDES))
        else:
            keep_apart(roster, rule, scope, rule.settings["hours"])

    @classmethod
    def figure(cls, worked: Worked, rule: Rule, scope: Scope, person: Person, violation: Json) -> Json:
        if "per" in rule.settings:
            rest, message = longest_rest(worked, rule, scope, person, violation["at"])
        else:
            rest, message = _shortest_rest(worked, rule, scope, person, violation["at"])
        hours = {"actual": in_units(rest, HOUR), "limit": in_units(rule.settings["hours"], HOUR)}
        return hours | {"message": f"{message}, {{excess}} fewer than {{limit}}"}


class NotAfter(RosterRule):
    """Pairs of a shift in `first` and one in `then` on the next day."""

    kind = "not_after"

    first = shift_selector("Ids or tags of shifts.", required=True)
    then = shift_selector("Ids or tags of shifts.", required=True)

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope = super().select(plan, rule)
        check_sides(plan, rule, scope, _NOT_AFTER_SIDES)
        return scope

    @classmethod
    def write_all(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        if all(side.shifts or side.history for side in sides(roster.plan, rule, scope, _NOT_AFTER_SIDES)):
            super().write_all(roster, rule, scope)
        else:
            roster.builder.selects_nothing(rule)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        """An instance is known by the second day."""
        first, then = sides(roster.plan, rule, scope, _NOT_AFTER_SIDES)
        days, eve = roster.days(then, 1), f"{roster.days(first, 1)}[day.n - 1]"
        before, after = (f"sum({roster.works}[person, shift] for shift in {day}.shifts)" for day in (eve, "day"))
        amount = f"{before} * {after}"
        holds: str | None = (
            f"not ({roster.on_duty(first, 1)}[person, {eve}] and {roster.on_duty(then, 1)}[person, day])"
        )
        if first.history:
            amount += f" + count({eve}.past, person) * {after}"
        if any(past.day >= roster.plan.first for past in then.history):
            amount, holds = f"{amount} + {before} * count(day.past, person)", None
        roster.builder.measure(
            rule,
            amount=amount,
            holds=holds,
            for_=f"person in {roster.people(scope)} for day in {days}[1:]",
            message="{person} works a shift on {day} that should not follow one of the day before",
        )


def keep_apart(roster: RosterBuilder, rule: Rule, scope: Scope, gap: timedelta) -> None:
    if not scope.people:
        return
    lack = f"less than {spoken(gap)} of rest between shifts" if gap else "two shifts at once"
    message = f"{{person}} has {lack} on {{day}}"
    found = []
    for clique in maximal_cliques((shift for shift in scope.shifts if not shift.options), gap):
        roster.reserve(len(scope.people) * len(clique.shifts), rule.pointer)
        found += [clique] if clique.pair_count() else []
    pair_count = len(scope.people) * sum(clique.pair_count() for clique in found)
    worked = f"sum({roster.works}[person, shift] for shift in {{}})".format
    if pair_count <= (_MOST_HARD_PAIRS if rule.is_hard else _MOST_SOFT_PAIRS):
        entries: list[tuple[date, Any]] = [(pair[1].day, ids(pair)) for clique in found for pair in clique.pairs()]
        names, form = "shifts", {"holds": f"{worked('shifts')} <= 1"}
    elif rule.is_hard:
        entries = [(clique.own[-1].day, ids(clique.shifts)) for clique in found]
        names, form = "shifts", {"holds": f"{worked('shifts')} <= 1"}
    else:
        entries = [(clique.own[-1].day, [ids(clique.own), ids(clique.earlier)]) for clique in found]
        own, earlier = worked("shifts"), worked("earlier")
        names, form = "shifts, earlier", {"amount": f"{own} * ({own} - 1) // 2 + {own} * {earlier}"}
    if entries:
        days = roster.once(("close", scope.shifts, gap, names, len(entries)), lambda: _store_by_day(roster, entries))
        loop = f"person in {roster.people(scope)} for day in {days} for {names} in day.close"
        roster.builder.measure(rule, for_=loop, message=message, amount=form.get("amount"), holds=form.get("holds"))
    if any(shift.options for shift in scope.shifts):
        _keep_flexible_apart(roster, rule, scope, gap, message)
    _keep_from_history(roster, rule, gap, scope, scope, is_directed=False)


def _store_by_day(roster: RosterBuilder, entries: list[tuple[date, Any]]) -> str:
    days: dict[date, list[Any]] = defaultdict(list)
    for day, entry in entries:
        days[day].append(entry)
    return roster.builder.store("close_shifts", [{"id": str(day), "close": close} for day, close in days.items()])


def _keep_flexible_apart(roster: RosterBuilder, rule: Rule, scope: Scope, gap: timedelta, message: str) -> None:
    """The pairs with a flexible shift, which are too close only in some ways to work them."""
    entries = []
    for clique in maximal_cliques(scope.shifts, gap):
        roster.reserve(len(scope.people) * clique.pair_count(), rule.pointer)
        entries += [(pair[1].day, ids(pair)) for pair in clique.pairs() if pair[0].options or pair[1].options]
    if entries:
        one, other, seconds = "[person, shifts[0]]", "[person, shifts[1]]", in_seconds(gap)
        close = [f"{roster.begins}{a} < {roster.ends}{b} + {seconds}" for a, b in ((one, other), (other, one))]
        loop = f"person in {roster.people(scope)} for day in {_store_by_day(roster, entries)} for shifts in day.close"
        holds = f"not ({roster.works}{one} and {roster.works}{other} and {' and '.join(close)})"
        roster.builder.measure(rule, holds=holds, for_=loop, message=message)


def _keep_after(roster: RosterBuilder, rule: Rule, first: Scope, then: Scope) -> None:
    """An instance is known by the earlier shift."""
    gap, later, table = rule.settings["hours"], set(then.shifts), []
    for shift in first.shifts:
        near = [each for each in roster.plan.overlapping(shift.start, shift.end + gap) if each in later]
        close = [each for each in near if each is not shift and (each.start > shift.start or each.options)]
        roster.reserve(len(first.people) * len(near), rule.pointer)
        table += [{"id": shift.id, "close": ids(close)}] if close else []
    follows = f"{roster.works}[person, other]"
    if any(shift.options for shift in (*first.shifts, *then.shifts)):
        begins, ends = roster.begins, roster.ends
        follows += f" and {begins}[person, shift] < {begins}[person, other] < {ends}[person, shift] + {in_seconds(gap)}"
    if table:
        roster.builder.measure(
            rule,
            amount=f"sum({roster.works}[person, shift] and {follows} for other in shift.close)",
            holds=f"not ({roster.works}[person, shift] and any({follows} for other in shift.close))",
            for_=f"person in {roster.people(first)} for shift in {roster.builder.store('followed', table)}",
            message=f"{{person}} has less than {spoken(gap)} of rest after {{shift}}",
        )
    _keep_from_history(roster, rule, gap, first, then, is_directed=True)


def _keep_from_history(
    roster: RosterBuilder, rule: Rule, gap: timedelta, first: Scope, then: Scope, *, is_directed: bool
) -> None:
    close: dict[Person, dict[Shift, list[tuple[Interval, int]]]] = defaultdict(lambda: defaultdict(list))
    for worked, planned, order in ((first, then, 1), (then, first, -1)) if is_directed else ((first, then, 0),):
        selected = set(planned.shifts)
        for past in worked.history:
            near = roster.plan.overlapping(past.start - gap, past.end + gap)
            roster.reserve(len(near), rule.pointer)
            for shift in filter(selected.__contains__, near):
                close[past.person][shift].append((Interval(past.start, past.end), order))
    table = []
    for person, shifts in close.items():
        sizers = {shift: partial(_count_close, gap, shift.start, pasts) for shift, pasts in shifts.items()}
        parts = [part for shift, sizer in sizers.items() if (part := roster.part(shift, sizer, sizer))]
        table += [{"id": person.id, "close": parts}] if parts else []
    if table:
        roster.builder.measure(
            rule,
            amount=roster.size,
            holds=f"not {roster.counts}",
            for_=f"person in {roster.builder.store('close_to_history', table)} for shift in person.close",
            message=f"{{person}} has less than {spoken(gap)} of rest between {{shift}} and a shift already worked"
            if gap
            else "{person} works {shift}, which overlaps a shift already worked",
        )


def _count_close(gap: timedelta, origin: datetime, pasts: list[tuple[Interval, int]], option: Option) -> int:
    """An order is 1 if only a later start than that shift's counts, -1 if only an earlier one, and else 0."""
    start, end = origin + option.start, origin + option.end
    return sum(
        start < past.end + gap and past.start < end + gap and order in (0, (start > past.start) - (start < past.start))
        for past, order in pasts
    )


def _is_directed(rule: Rule) -> bool:
    return not rule.settings.keys().isdisjoint(_REST_SIDES)


def _shortest_rest(worked: Worked, rule: Rule, scope: Scope, person: Person, at: Json) -> tuple[timedelta, str]:
    """Among the shifts that a violation names, or between its one shift and another. Shifts that overlap have none."""
    plan = worked.plan
    if "shift" not in at:
        periods = worked.on(person, (plan.shifts[each] for each in (*at["shifts"], *at.get("earlier", ()))))
        pairs = list(combinations(sorted(periods, key=lambda period: period.start), 2))
    else:
        [own] = worked.on(person, [plan.shifts[at["shift"]]])
        first, then = (worked.with_history(person, side) for side in sides(plan, rule, scope, _REST_SIDES))
        pairs = [(own, other) for other in then if own in first and other is not own and other.start >= own.start]
        history = (other for other in first if isinstance(other, PastShift))
        pairs += [(other, own) for other in history if own in then and other.start < own.start]
    earlier, later = min(pairs, key=lambda pair: pair[1].start - pair[0].end)
    message = f"{{person}} has {{actual}} hour(s) of rest before their shift on {later.day}"
    return max(NO_TIME, later.start - earlier.end), message
