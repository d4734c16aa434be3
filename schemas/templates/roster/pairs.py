"""The pairs of a person and a shift that get a variable.

In a large roster these are the qualified ones, and those that the request names. A solution still lists every pair.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import compress
from typing import Any

from schemas.templates.builder import Json
from schemas.templates.record_index import RecordIndex
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift

_FEW_UNQUALIFIED = 5_000  # so many cost little, and then a check that tries one needs no new model

Pair = tuple[Person, Shift]


class Pairs:
    """Those who have the same shifts are a team. They share one tuple, as do shifts that have the same people."""

    def __init__(self, plan: Plan, request: Json) -> None:
        self._plan = plan
        everyone, every_shift = tuple(plan.people), tuple(plan.shifts)
        needs = {shift: frozenset(shift.needs) for shift in every_shift}
        qualified = {tags: plan.qualified(tags) for tags in dict.fromkeys(needs.values())}
        self._qualified = {shift: qualified[tags] for shift, tags in needs.items()}
        unqualified_count = sum(len(everyone) - len(people) for people in self._qualified.values())
        self.is_dense = unqualified_count <= _FEW_UNQUALIFIED or _needs_every_pair(request)
        self.shifts_of = dict.fromkeys(everyone, every_shift)
        self.people_of = dict.fromkeys(every_shift, everyone)
        self._named = set() if self.is_dense else self._unqualified_in(request)
        if self.is_dense:
            return
        own_shifts, own_people = defaultdict(set), defaultdict(set)
        for person, shift in self._named:
            own_shifts[person].add(shift)
            own_people[shift].add(person)
        teams: dict[Any, tuple[Shift, ...]] = {}
        for person in everyone:
            met, own = frozenset(tags for tags in qualified if person in qualified[tags]), frozenset(own_shifts[person])
            if (met, own) not in teams:
                teams[met, own] = tuple(shift for shift in every_shift if needs[shift] in met or shift in own)
            self.shifts_of[person] = teams[met, own]
        staffs: dict[Any, tuple[Person, ...]] = {}
        for shift in every_shift:
            if (key := (needs[shift], frozenset(own_people[shift]))) not in staffs:
                staffs[key] = tuple(filter((self._qualified[shift] | key[1]).__contains__, everyone))
            self.people_of[shift] = staffs[key]

    def has(self, person: Person, shift: Shift) -> bool:
        return self.is_dense or person in self._qualified[shift] or (person, shift) in self._named

    def suits(self, request: Json) -> bool:
        """Whether it has every pair that this other request names."""
        return self.is_dense or self._unqualified_in(request) <= self._named

    def unqualified(self) -> dict[Person, list[Shift]]:
        """Of those that have a variable."""
        found = {
            person: [shift for shift in shifts if person not in self._qualified[shift]]
            for person, shifts in self.shifts_of.items()
        }
        return {person: shifts for person, shifts in found.items() if shifts}

    def teams(self, scope: Scope) -> list[Scope]:
        """The scope, split so that each part has a variable for every pair."""
        if self.is_dense:
            return [scope]
        members, history = defaultdict(list), defaultdict(list)
        for person in scope.people:
            members[id(self.shifts_of[person])].append(person)
        for past in scope.history:
            history[id(self.shifts_of[past.person])].append(past)
        selected = set(scope.shifts).__contains__
        return [
            Scope(tuple(people), tuple(filter(selected, self.shifts_of[people[0]])), tuple(history[team]))
            for team, people in members.items()
        ]

    def narrowed(self, works: Any) -> Any:
        """Without the pairs that have no variable, and with null where a flexible shift is given as false."""
        if not isinstance(works, dict) or (self.is_dense and not self._plan.is_flexible):
            return works
        kept = {}
        for key, row in works.items():
            if isinstance(row, dict) and key in self._plan.people:
                own = self._keys(self.shifts_of[self._plan.people[key]])
                unknown = row.keys() - self._idle_row.keys()
                row = {each: row[each] for each in (*own, *sorted(unknown)) if each in row}
                row |= {each: None for each in own if row.get(each) is False and self._idle_row[each] is None}
            kept[key] = row
        return kept

    def widened(self, works: Json) -> Json:
        return works if self.is_dense else {person: self._idle_row | row for person, row in works.items()}

    @cached_property
    def _idle_row(self) -> Json:
        return {str(shift.id): None if shift.options else False for shift in self._plan.shifts}

    @staticmethod
    def _keys(shifts: tuple[Shift, ...]) -> list[str]:
        return [str(shift.id) for shift in shifts]

    def _unqualified_in(self, request: Json) -> set[Pair]:
        people, shifts = self._plan.people, self._plan.shifts
        return {
            (person, shift)
            for person_key, shift_key in _named_in(request)
            for shift in _records(shifts, shift_key)
            for person in _records(people, person_key)
            if person not in self._qualified[shift]
        }


def _needs_every_pair(request: Json) -> bool:
    """The request's own expressions may read any pair, or count on a row's length. `relax` may break `needs`."""
    own = [request.get(key) for key in ("constraints", "define", "objective")]
    return bool(request.get("relax")) or "works" in json.dumps(own)


def _named_in(request: Json) -> Iterator[tuple[Any, Any]]:
    """The keys of a person and of a shift, or None for all. What is misshapen is left for the solver to report."""
    for key in ("start", "pin", "solution", "set"):
        works = request[key].get("works") if isinstance(request.get(key), dict) else None
        for person, row in works.items() if isinstance(works, dict) else ():
            if isinstance(row, dict):
                yield from ((person, shift) for shift in compress(row, row.values()))
    for waiver in request.get("waive") or ():
        if waiver["constraint"] in ("needs", "/data/shifts", "/data/demand"):
            yield waiver.get("at", {}).get("person"), waiver.get("at", {}).get("shift")
    if suggest := request.get("suggest"):
        keys = suggest if isinstance(suggest, dict) else vars(suggest)
        paths = [keys["variable"], *keys.get("free", ())]
        yield from ((path[1], path[2]) for path in paths if len(path) == 3 and path[0] == "works")


def _records(index: RecordIndex[Any], key: Any) -> list[Any]:
    if key is None:
        return list(index)
    return [index[key]] if key in index else []
