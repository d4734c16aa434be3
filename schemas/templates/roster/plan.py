"""A roster's records on one timeline, with every id looked up."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from schemas.templates.diagnostics import Diagnostics
from schemas.templates.moments import DAY
from schemas.templates.record_index import RecordIndex
from schemas.templates.roster.expansion import DemandExpansion
from schemas.templates.roster.history import History
from schemas.templates.roster.records import Curve, GivenShift, Option, Person, Scope, Shift
from schemas.templates.roster.sizes import MOST_PLACES, size_faults
from schemas.templates.roster.timeline import Timeline
from schemas.templates.roster.times import MOST_DAYS, Interval
from schemas.templates.rules import Rule, Selection


class Plan:
    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self.timeline = Timeline(data.get("zone", ZoneInfo("UTC")), diagnostics)
        self.rules: list[Rule] = data.get("rules", [])
        self.people = RecordIndex[Person]("people", data["people"], diagnostics)
        self.shifts_pointer = "/data/shifts" if data.get("shifts") else "/data/demand"
        demand = DemandExpansion(data, self.people, self.timeline, diagnostics)
        self.types = demand.types
        listed = [self._shift(given, f"/data/shifts/{place}") for place, given in enumerate(data.get("shifts", []))]
        self.first, self.last = self._dates(data, listed, demand)
        self.shifts = RecordIndex[Shift]("shifts", None, diagnostics)
        self.curves = RecordIndex[Curve]("curves", None, diagnostics)
        for tag in demand.tags():
            self.shifts.tags.add(tag)
        self._add(self.shifts, sorted([*listed, *demand.shifts(self.days())], key=lambda each: each[0].start))
        self._add(self.curves, demand.curves(self.days()))
        self._check_sizes(len(data.get("history", [])))
        self.is_flexible = any(shift.options for shift in self.shifts)
        self._in_order = list(self.shifts)
        self._starts = [shift.start for shift in self.shifts]
        self._longest = max(shift.end - shift.start for shift in self.shifts)
        self.history = History(self.people, self.shifts, self.types, diagnostics)
        self.history.read(data.get("history", []), self.timeline, self.last)
        self.absences = {person: self._absences(person) for person in self.people}
        self.away = {person: self._away(person) for person in self.people}  # however these shifts are worked
        self._holders: dict[str, set[Person]] = defaultdict(set)
        for person in self.people:
            for tag in person.tags:
                self._holders[tag].add(person)

    def days(self, lead: int = 0) -> list[date]:
        """The plan's, after so many before it."""
        return [self.first + number * DAY for number in range(-lead, (self.last - self.first).days + 1)]

    def qualified(self, needs: Iterable[str]) -> set[Person]:
        return set(self.people).intersection(*(self._holders[tag] for tag in needs))

    def open_to(self, person: Person, shifts: Iterable[Shift]) -> list[Shift]:
        """Those for which they are qualified and available."""
        away, tags = set(self.away[person]), set(person.tags)
        return [shift for shift in shifts if shift not in away and tags.issuperset(shift.needs)]

    def overlapping(self, start: datetime, end: datetime) -> list[Shift]:
        near = self._in_order[bisect_right(self._starts, start - self._longest) : bisect_left(self._starts, end)]
        return [shift for shift in near if shift.end > start]

    def near_absences(self, person: Person) -> list[Shift]:
        """The shifts that they are unavailable for, if only in some ways to work them."""
        return list(dict.fromkeys(shift for absence in self.absences[person] for shift in self.overlapping(*absence)))

    def is_absent(self, person: Person, shift: Shift, option: Option) -> bool:
        return overlaps_any(self.absences[person], shift.start + option.start, shift.start + option.end)

    def scope_of(self, rule: Rule, *, reads_history: bool) -> Scope:
        people, shifts = self.people.selected(rule), self.shifts.selected(rule)
        if not reads_history:
            return Scope(tuple(people), tuple(shifts), ())
        chosen = set(people)
        rows = [row for row in self.history.rows if row.person in chosen]
        included, excepted = rule.scope.get("shifts", "all"), rule.excepted.get("shifts", [])
        if rule.weight != 0:
            self.history.require_tags(rows, rule, [included, excepted])
        rows = self.history.matching(rows, included)
        taken_out = set(self.history.matching(rows, excepted))
        return Scope(tuple(people), tuple(shifts), tuple(row for row in rows if row not in taken_out))

    def narrowed(self, scope: Scope, selection: Selection, pointer: str) -> Scope:
        chosen = set(self.shifts.matching(selection, pointer))
        shifts = tuple(shift for shift in scope.shifts if shift in chosen)
        return Scope(scope.people, shifts, tuple(self.history.matching(scope.history, selection)))

    def _shift(self, given: GivenShift, pointer: str) -> tuple[Shift, str]:
        period = self.timeline.period(given.start, given.end, given.hours, pointer)
        needs = self.people.needed_tags(given.needs, f"{pointer}/needs")
        places: dict[str, Any] = {"min": given.min, "ideal": given.ideal, "max": given.max}
        return Shift(**given.as_data() | places | period, needs=needs), pointer

    def _add(self, index: RecordIndex[Any], records: Iterable[tuple[Any, str]]) -> None:
        pointers: dict[str, str] = {}
        for record, pointer in records:
            if (first := pointers.setdefault(str(record.id), pointer)) != pointer:
                self._diagnostics.fault(pointer, f'The id "{record.id}" is already that of {first}.')
            else:
                index.add(record, pointer)

    def _absences(self, person: Person) -> list[Interval]:
        """In order, and apart."""
        pointer = f"{self.people.pointer_of(person)}/unavailable"
        times = [self.timeline.interval(ends, f"{pointer}/{place}") for place, ends in enumerate(person.unavailable)]
        merged: list[Interval] = []
        for start, end in sorted(times + [self.timeline.days(each.first, each.last) for each in person.leave]):
            if merged and start <= merged[-1].end:
                start, end = merged[-1].start, max(merged.pop().end, end)
            merged.append(Interval(start, end))
        return merged

    def _away(self, person: Person) -> list[Shift]:
        near = self.near_absences(person)
        return [shift for shift in near if all(self.is_absent(person, shift, each) for each in shift.options.values())]

    def _dates(self, data: dict[str, Any], listed: list[tuple[Shift, str]], demand: DemandExpansion) -> list[date]:
        """The first and the last."""
        named = [shift.day for shift, _ in listed] or ([] if demand.repeats() else list(demand.dates()))
        for name, key in (("from_", "from"), ("to", "to")):
            if name not in data and not named:
                self._diagnostics.fault(f"/data/{key}", f'The key "{key}" is required, since "demand" has no end.')
                self._diagnostics.raise_faults()
        if listed and not demand.repeats():
            named += demand.dates()
        first, last = data.get("from_") or min(named), data.get("to") or max(named)
        if last < first and (("from_" in data and "to" in data) or not listed):
            self._diagnostics.fault("/data/to", f'Must not be before "from", which is {first}.')
            self._diagnostics.raise_faults()
        for shift, pointer in listed:
            if not first <= shift.day <= last:
                limit = f'before "from", {first}' if shift.day < first else f'after "to", {last}'
                self._diagnostics.fault(f"{pointer}/start", f"It starts on {shift.day}, {limit}.")
        if (length := (last - first).days + 1) > MOST_DAYS:
            pointer = "/data/to" if "to" in data else "/data/from" if "from_" in data else self.shifts_pointer
            detail = f"The plan runs from {first} to {last}, which is {length:,} days. The limit is {MOST_DAYS:,}."
            self._diagnostics.fault(pointer, detail)
        if not 0 < length <= MOST_DAYS:
            self._diagnostics.raise_faults()
        return [first, last]

    def _check_sizes(self, history: int) -> None:
        sizes = {"people": len(self.people), "shifts": len(self.shifts), "history": history, "rules": len(self.rules)}
        faults = list(size_faults(sizes))
        if (places := sum(shift.min for shift in self.shifts)) > MOST_PLACES:
            faults.append(("shifts", f"These need {places:,} people in all. The limit is {MOST_PLACES:,}."))
        if not self.shifts and not self._diagnostics.faults:
            faults.append(("shifts", f"This makes no shift from {self.first} to {self.last}."))
        for key, detail in faults:
            self._diagnostics.fault(self.shifts_pointer if key == "shifts" else f"/data/{key}", detail)
        if faults or not self.shifts:
            self._diagnostics.raise_faults()


def overlaps_any(intervals: list[Interval], start: datetime, end: datetime) -> bool:
    """They are in order, and apart."""
    place = bisect_right(intervals, start, key=lambda interval: interval.end)
    return place < len(intervals) and intervals[place].start < end
