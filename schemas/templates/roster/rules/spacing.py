"""Rules on pairs of one person's shifts: that they do not overlap, `rest`, and `not_after`."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import Any

from schemas.fields import about
from schemas.templates.roster.builder import RosterBuilder, ids
from schemas.templates.roster.cliques import maximal_cliques
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.times import Hours, spoken
from schemas.templates.rules import Rule, Selector

# So many are written pair by pair, which names the very two shifts in a violation. More go by cliques.
_MOST_HARD_PAIRS, _MOST_SOFT_PAIRS = 2_000, 100_000


class Rest(RosterRule):
    """Pairs of a person's shifts that are too close."""

    kind = "rest"

    hours = Hours(required=True, **about("The least time from the end of one shift to the start of another."))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        keep_apart(roster, rule, scope, rule.settings["hours"])


class NotAfter(RosterRule):
    """Pairs of a shift in `first` and one in `then` on the next day."""

    kind = "not_after"

    first = Selector(required=True, **about("Ids or tags of shifts."))
    then = Selector(required=True, **about("Ids or tags of shifts."))

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope = super().select(plan, rule)
        cls._sides(plan, rule, scope)  # an unknown word is a fault even if the rule selects nothing
        if rule.weight != 0:
            plan.history.require_tags(scope.history, rule, [rule.settings["first"], rule.settings["then"]])
        return scope

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        """An instance is known by the second day."""
        first, then = cls._sides(roster.plan, rule, scope)
        if not (first.shifts or first.history) or not (then.shifts or then.history):
            roster.builder.selects_nothing(rule)
            return
        days, eve = roster.days(then, 1), f"{roster.days(first, 1)}[day.n - 1]"
        before, after = (f"sum(works[person, shift] for shift in {day}.shifts)" for day in (eve, "day"))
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

    @staticmethod
    def _sides(plan: Plan, rule: Rule, scope: Scope) -> list[Scope]:
        return [plan.narrowed(scope, rule.settings[key], f"{rule.pointer}/{key}") for key in ("first", "then")]


def keep_apart(roster: RosterBuilder, rule: Rule, scope: Scope, gap: timedelta) -> None:
    if not scope.people:
        return
    lack = f"less than {spoken(gap)} of rest between shifts" if gap else "two shifts at once"
    message = f"{{person}} has {lack} on {{day}}"
    found = []
    for clique in maximal_cliques(scope.shifts, gap):
        roster.reserve(len(scope.people) * len(clique.shifts), rule.pointer)
        found += [clique] if clique.pair_count() else []
    pair_count = len(scope.people) * sum(clique.pair_count() for clique in found)
    worked = "sum(works[person, shift] for shift in {})".format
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
    _keep_from_history(roster, rule, scope, gap)


def _store_by_day(roster: RosterBuilder, entries: list[tuple[date, Any]]) -> str:
    days: dict[date, list[Any]] = defaultdict(list)
    for day, entry in entries:
        days[day].append(entry)
    return roster.builder.store("close_shifts", [{"id": str(day), "close": close} for day, close in days.items()])


def _keep_from_history(roster: RosterBuilder, rule: Rule, scope: Scope, gap: timedelta) -> None:
    selected = set(scope.shifts)
    close: dict[Person, Counter[Shift]] = defaultdict(Counter)
    for past in scope.history:
        near = roster.plan.overlapping(past.start - gap, past.end + gap)
        roster.reserve(len(near), rule.pointer)
        close[past.person].update(shift for shift in near if shift in selected)
    table = [
        {"id": person.id, "close": [{"id": shift.id, "pairs": pairs} for shift, pairs in shifts.items()]}
        for person, shifts in close.items()
        if shifts
    ]
    if table:
        roster.builder.measure(
            rule,
            amount="shift.pairs * works[person, shift]",
            holds="not works[person, shift]",
            for_=f"person in {roster.builder.store('close_to_history', table)} for shift in person.close",
            message=f"{{person}} has less than {spoken(gap)} of rest between {{shift}} and a shift already worked"
            if gap
            else "{person} works {shift}, which overlaps a shift already worked",
        )
