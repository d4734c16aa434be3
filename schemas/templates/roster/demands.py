"""How many of which people the hard rules demand on each shift."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from heapq import nsmallest
from itertools import islice

from schemas.templates.roster.builder import listed
from schemas.templates.roster.capacity import Capacity
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.rules import Rule

People = frozenset[Person]

_MOST_SKILLS = 20
_SCARCEST = 3


@dataclass(frozen=True, eq=False)
class Demand:
    rule: Rule
    shift: Shift
    count: int
    pool: People  # those who have the skill
    able: People  # those of them who can work the shift
    kind: str  # the skill, in the user's words


class Demands:
    """In order of the shifts' starts."""

    def __init__(self, plan: Plan, capacity: Capacity, hard: list[tuple[Rule, Scope]]) -> None:
        self._capacity = capacity
        self._by_shift: dict[Shift, list[Demand]] = defaultdict(list)
        covered = {shift: rule for rule, scope in hard if rule.kind == "cover" for shift in scope.shifts}
        for shift, rule in covered.items():
            self._add(rule, shift, shift.min, capacity.qualified(frozenset(shift.needs)), listed(shift.needs, "and"))
        for rule, scope in hard:
            if rule.kind == "mix":
                self._add_mix(rule, scope, frozenset(plan.people), covered)
        self.shifts = [shift for shift in plan.shifts if shift in self._by_shift]
        self.all = self.of(self.shifts)
        self._days = [demand.shift.day for demand in self.all]

    def of(self, shifts: Iterable[Shift]) -> list[Demand]:
        return [demand for shift in shifts for demand in self._by_shift[shift]]

    def between(self, first: date, last: date) -> list[Demand]:
        return self.all[bisect_left(self._days, first) : bisect_right(self._days, last)]

    def _add_mix(self, rule: Rule, scope: Scope, everyone: People, covered: dict[Shift, Rule]) -> None:
        """Under a `max`, the other places of a covered shift fall to the other people."""
        words = rule.scope.get("people", "all")
        kind = "of the selected" if words == "all" or "people" in rule.excepted else listed(words, "or")
        selected = frozenset(scope.people)
        others = everyone - selected
        for shift in scope.shifts:
            self._add(rule, shift, rule.settings.get("min", 0), selected, kind)
            if shift in covered and "max" in rule.settings:
                self._add(rule, shift, shift.min - rule.settings["max"], others, f"not {kind}")

    def _add(self, rule: Rule, shift: Shift, count: int, pool: People, kind: str) -> None:
        if count > 0 and not shift.options:  # the counting takes a shift's times and hours as given
            able = self._capacity.able(shift)
            self._by_shift[shift].append(Demand(rule, shift, count, pool, able if able <= pool else able & pool, kind))


def by_pool(demands: list[Demand]) -> Iterator[list[Demand]]:
    """For some sets of people, the largest demand of each shift that only they can meet: the sets of Hall's theorem.

    It tries all who are able, each skill, and the few who can work the shifts that are hardest to fill.
    """
    skills = islice(dict.fromkeys(demand.pool for demand in demands), _MOST_SKILLS)
    scarcest = nsmallest(_SCARCEST, dict.fromkeys(demand.able for demand in demands), key=len)
    seen = set()
    for pool in dict.fromkeys([*skills, *scarcest, able_for(demands)]):
        largest: dict[Shift, Demand] = {}
        for demand in demands:
            if demand.able <= pool and (demand.shift not in largest or demand.count > largest[demand.shift].count):
                largest[demand.shift] = demand
        if (group := tuple(largest.values())) and group not in seen:
            seen.add(group)
            yield list(group)


def able_for(demands: Iterable[Demand]) -> People:
    return frozenset().union(*(demand.able for demand in demands))
