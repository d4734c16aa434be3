"""Rules on who works beside whom: `with` and `apart`."""

from collections import defaultdict
from collections.abc import Iterable

from schemas.templates.builder import Figure, Json
from schemas.templates.records import Id
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.rules import Rule, Selector


class With(RosterRule):
    """Shifts that the selected people work without any of those in `beside`."""

    kind, reads_history = "with", False

    beside = Selector(
        required=True, metadata={"description": "One of these must work the same shift.", "x-ids": "people"}
    )

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        cls._companions(plan, rule)  # an unknown word is a fault even if the rule selects nothing
        return super().select(plan, rule)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        companions, works = cls._companions(roster.plan, rule), roster.works
        roster.reserve(len(scope.people) * len(scope.shifts) * len(companions), rule.pointer)
        alike = roster.once("same shifts", lambda: _same_shifts(roster.plan.shifts))
        table = [{"id": each.id, "places": _places(roster, companions, alike[_key(each)])} for each in scope.shifts]
        is_beside = f"{works}[other, same]"
        if any(shift.options for shift in scope.shifts):  # from before they start until they end
            is_beside += f" and {roster.begins}[other, same] <= {roster.begins}[person, shift]"
            is_beside += f" and {roster.ends}[other, same] >= {roster.ends}[person, shift]"
        company = f"sum({is_beside} for other, same in shift.places if other != person)"
        roster.builder.measure(
            rule,
            amount=f"max(0, {works}[person, shift] - {company})",
            holds=f"{works}[person, shift] <= {company}",
            for_=f"person in {roster.people(scope)} for shift in {roster.builder.store('company', table)}",
            message="{person} works {shift} without anyone whom they should work beside",
        )

    @staticmethod
    def _companions(plan: Plan, rule: Rule) -> list[Person]:
        return plan.people.matching(rule.settings["beside"], f"{rule.pointer}/beside")


class Apart(RosterRule):
    """The selected people on each shift, beyond the first."""

    kind, reads_history, is_by_team = "apart", False, False

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return len(scope.people) > 1 and bool(scope.shifts)

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        fixed: list[Json] = []
        flexible: list[Json] = []
        for shifts in _same_shifts(scope.shifts).values():
            entry = {"id": shifts[0].id, "places": _places(roster, scope.people, shifts)}
            (flexible if shifts[0].options else fixed).append(entry)
        if fixed:
            cls._measure(roster, rule, fixed, f"sum({roster.works}[person, same] for person, same in shift.places)")
        if flexible:  # those who meet someone listed before them
            roster.reserve(len(flexible) * len(scope.people) ** 2, rule.pointer)
            one, other = "[place[0], place[1]]", "[other, same]"
            meet = f"{roster.begins}{one} < {roster.ends}{other} and {roster.begins}{other} < {roster.ends}{one}"
            meets_any = f"any({roster.works}{other} and {meet} for other, same in shift.places[:n])"
            joiners = f"sum({roster.works}{one} and {meets_any} for n, place in enumerate(shift.places))"
            cls._measure(roster, rule, flexible, f"1 + {joiners}")

    @staticmethod
    def _measure(roster: RosterBuilder, rule: Rule, table: list[Json], together: str) -> None:
        message = "{shift} has {actual} people who should be kept apart, where it may have {limit}"
        roster.builder.measure(
            rule,
            amount="max(0, actual - 1)",
            holds="actual <= 1",
            for_=f"shift in {roster.builder.store('kept_apart', table)}",
            message="{shift} has people who should be kept apart",
            figure=Figure(actual=together, limit=1, message=message),
        )


def _key(shift: Shift) -> object:
    """Shifts of one type on one day, which differ in what they need, are the same shift to these rules."""
    return shift if shift.type is None else (shift.type, shift.day)


def _same_shifts(shifts: Iterable[Shift]) -> dict[object, list[Shift]]:
    alike = defaultdict(list)
    for shift in shifts:
        alike[_key(shift)].append(shift)
    return alike


def _places(roster: RosterBuilder, people: Iterable[Person], shifts: list[Shift]) -> list[list[Id]]:
    return [[person.id, shift.id] for person in people for shift in shifts if roster.pairs.has(person, shift)]
