"""The problem that is being written, with the lists and definitions that rules share."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property, partial
from typing import Any, Literal, TypeVar

from schemas.fields import quoted
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.records import Id, Record
from schemas.templates.roster.pairs import Pairs
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Option, Person, Scope, Shift, WorkPeriod
from schemas.templates.roster.times import MINUTE, SECOND, Interval, in_seconds, in_units

Measure = Literal["hours", "shifts"]
Sizer = Callable[[Option], float]
T = TypeVar("T")

_MOST_TERMS = 60_000_000
MOST_WORDS = 3


class RosterBuilder:
    """Most methods return the name of what they write, or an expression that reads it, and write it only once."""

    def __init__(self, plan: Plan, pairs: Pairs, builder: ProblemBuilder) -> None:
        self.plan, self.pairs, self.builder = plan, pairs, builder
        self.everything = Scope(tuple(plan.people), tuple(plan.shifts), tuple(plan.history.rows))
        self._made: dict[Hashable, Any] = {}
        self._terms = 0
        self._tables: list[Json] = []

    def reserve(self, terms: int, pointer: str) -> None:
        """Refuses what would take minutes to build, before it is built."""
        self._terms += terms
        if self._terms > _MOST_TERMS:
            advice = "Narrow its scope or its reach, or plan fewer weeks at a time."
            self.builder.diagnostics.fault(pointer, f"This takes the model past {_MOST_TERMS:,} terms. {advice}")
            self.builder.diagnostics.raise_faults()

    def once(self, key: Hashable, write: Callable[[], T]) -> T:
        if key not in self._made:
            self._made[key] = write()
        found: T = self._made[key]
        return found

    @cached_property
    def works(self) -> str:
        """By person and shift, whether they work it. The variable of a flexible shift says when."""
        if not self.plan.is_flexible:
            return "works"
        is_on = f"works[person, shift] is not None if shift in {self._flexible} else works[person, shift]"
        return self.builder.define("is_on", is_on, for_=self.each_pair())

    def people(self, scope: Scope) -> str:
        if len(scope.people) == len(self.plan.people):
            return "people"
        return self.once(("people", scope.people), lambda: self.builder.store("some_people", ids(scope.people)))

    def shifts(self, scope: Scope) -> str:
        if len(scope.shifts) == len(self.plan.shifts):
            return "shifts"
        return self.once(("shifts", scope.shifts), lambda: self.builder.store("some_shifts", ids(scope.shifts)))

    def each_pair(self) -> str:
        """The loop over every variable."""
        if self.pairs.is_dense:
            return "person in people for shift in shifts"
        shifts = self.once("offers", lambda: self.by_team("offers", self.everything, lambda team: ids(team.shifts)))
        return f"person in people for shift in {shifts}"

    def by_team(self, stem: str, scope: Scope, make: Callable[[Scope], Any]) -> str:
        """What `make` gives for the team of `person`."""
        teams = self.pairs.teams(scope)
        if len(teams) == 1:
            return self.builder.store(stem, make(teams[0]))
        team_of = keyed({person: number for number, team in enumerate(teams) for person in team.people})
        return f"{self.builder.store(stem, list(map(make, teams)))}[{self.builder.store('team_of', team_of)}[person]]"

    def staff(self, scope: Scope) -> str:
        """Those of its people who have a variable for `shift`."""
        if self.pairs.is_dense:
            return self.people(scope)

        def write() -> str:
            chosen, people_of = set(scope.people), self.pairs.people_of
            staffs = {id(people_of[shift]): people_of[shift] for shift in scope.shifts}
            numbers = {key: number for number, key in enumerate(staffs)}
            lists = [ids(filter(chosen.__contains__, people)) for people in staffs.values()]
            staff_of = {str(shift.id): numbers[id(people_of[shift])] for shift in scope.shifts}
            return f"{self.builder.store('staffs', lists)}[{self.builder.store('staff_of', staff_of)}[shift]]"

        return self.once(("staff", scope.people, scope.shifts), write)

    def staffed(self, scope: Scope) -> str:
        """How many of its people work `shift`."""
        return f"sum({self.works}[person, shift] for person in {self.staff(scope)})"

    def part(self, shift: Shift, key: Hashable, size_of: Sizer) -> Json | None:
        """The shift as a record that `size` and `counts` read. None if its size is 0 however it is worked.

        Shifts with the same options and the same `key` must have the same sizes.
        """

        def sized() -> Json | None:
            sizes = {label: size for label, option in shift.options.items() if (size := size_of(option))}
            if len(sizes) == len(shift.options) and len(set(sizes.values())) == 1:
                return {"size": sizes.popitem()[1], "table": None}
            if not sizes:
                return None
            self._tables.append(sizes)
            return {"table": len(self._tables) - 1}

        if not shift.options:
            size = size_of(shift.ways()[0])
            return {"id": shift.id, "size": size, "table": None} if size else None
        found = self.once((id(shift.options), key), sized)
        return found and {"id": shift.id} | found

    def parts(self, shifts: Iterable[Shift], key: Hashable, size_of: Sizer) -> list[Json]:
        return [part for shift in shifts if (part := self.part(shift, key, size_of))]

    def parts_during(self, shifts: Iterable[Shift], interval: Interval) -> list[Json]:
        """Sized by the seconds that they overlap it."""

        def part_of(shift: Shift) -> Json | None:
            start, end = max(interval.start, shift.start) - shift.start, min(interval.end, shift.end) - shift.start
            return self.part(shift, ("during", start, end), lambda option: in_seconds(option.overlap(start, end)))

        return [part for part in map(part_of, shifts) if part]

    @cached_property
    def size(self) -> str:
        """What `person` works of the part `shift`."""
        whole = f"shift.size * {self.works}[person, shift]"
        return f"({whole} if shift.table is None else {self._looked_up})" if self.plan.is_flexible else whole

    @cached_property
    def counts(self) -> str:
        """Whether that is above 0."""
        whole = f"{self.works}[person, shift]"
        return f"({whole} if shift.table is None else {self._looked_up} > 0)" if self.plan.is_flexible else whole

    @cached_property
    def begins(self) -> str:
        """By person and shift, in seconds from the first shift's start. It means nothing unless they work the shift."""
        return self._by_pair("begins", lambda option: option.start, self.everything.shifts[0].start)

    @cached_property
    def ends(self) -> str:
        return self._by_pair("ends", lambda option: option.end, self.everything.shifts[0].start)

    @cached_property
    def paid(self) -> str:
        """The seconds that `person` is paid for `shift`."""
        if not self.plan.is_flexible:
            seconds = {str(shift.id): in_seconds(shift.paid) for shift in self.plan.shifts}
            return f"{self.builder.store('seconds', seconds)}[shift] * works[person, shift]"
        return f"{self._by_pair('paid', lambda option: option.paid)}[person, shift]"

    def days(self, scope: Scope, lead: int = 0) -> str:
        """The plan's days after `lead` earlier ones. `past` names a person once for each shift in history."""

        def write() -> str:
            shifts, history = by_day(scope.shifts), by_day(scope.history)
            days = [
                {"id": str(day), "n": n, "shifts": ids(shifts[day]), "past": [past.person.id for past in history[day]]}
                for n, day in enumerate(self.plan.days(lead))
            ]
            return self.builder.store("days", days)

        return self.once(("days", scope.shifts, scope.history, lead), write)

    def first_known(self, lead: int) -> str:
        """By person, the number among `days` of their first day of history, if that is no later than the plan's."""

        def write() -> str:
            before = {person: (self.plan.first - day).days for person, day in self.plan.history.first_day.items()}
            return self.builder.store("first_known", keyed({p: lead - days for p, days in before.items() if days >= 0}))

        return self.once(("first known", lead), write)

    def closed_days(self, scope: Scope, lead: int) -> str:
        """By person with history, the `days` on which they neither worked one of the shifts nor can be given one."""

        def write() -> str:
            possible: dict[Person, set[date]] = defaultdict(set)
            for past in scope.history:
                possible[past.person].add(past.day)
            for person, days in possible.items():
                days.update(shift.day for shift in self.plan.open_to(person, scope.shifts))
            every_day = self.plan.days(lead)
            closed = {person: [str(day) for day in every_day if day not in days] for person, days in possible.items()}
            return self.builder.store("closed_days", keyed(closed))

        return self.once(("closed days", scope.shifts, scope.history, lead), write)

    def on_duty(self, scope: Scope, lead: int = 0) -> str:
        """By person and day, whether they start a shift."""
        past = " or person in day.past" if scope.history else ""
        return self._by_day("on_duty", f"any({self.works}[person, shift] for shift in day.shifts){past}", scope, lead)

    def planned(self, measure: Measure, scope: Scope) -> str:
        """By person and day, the paid seconds or the shifts, without history."""
        total = f"sum({self._term(measure)} for shift in day.shifts)"
        return self._by_day(f"{measure}_by_day", total, Scope(scope.people, scope.shifts, ()), 0)

    def total(self, measure: Measure, scope: Scope) -> str:
        """The paid seconds or the shifts that `person` works in the plan. The scope may have several teams."""
        key = ("own shifts", scope.people, scope.shifts)
        shifts = self.once(key, lambda: self.by_team("own_shifts", scope, lambda team: ids(team.shifts)))
        return f"sum({self._term(measure)} for shift in {shifts})"

    def _term(self, measure: Measure) -> str:
        return self.paid if measure == "hours" else f"{self.works}[person, shift]"

    def _by_day(self, stem: str, expr: str, scope: Scope, lead: int) -> str:
        loop = f"person in {self.people(scope)} for day in {self.days(scope, lead)}"
        return self.once((expr, loop), lambda: self.builder.define(stem, expr, for_=loop))

    @cached_property
    def _flexible(self) -> str:
        return self.builder.store("flexible", ids(shift for shift in self.plan.shifts if shift.options))

    @cached_property
    def _looked_up(self) -> str:
        return f"{self.builder.store('sizes', self._tables)}[shift.table].get(works[person, shift], 0)"

    def _by_pair(self, stem: str, time_of: Callable[[Option], timedelta], origin: datetime | None = None) -> str:
        """A definition in seconds. Its tables are in minutes, which keeps the squares of hours within 64 bits."""
        parts = {}
        for shift in self.plan.shifts:
            unit = SECOND if len({time_of(each) for each in shift.ways()}) == 1 else MINUTE
            part = self.part(shift, stem, partial(_in_units, time_of, unit)) or {"size": 0, "table": None}
            offset = in_seconds(shift.start - origin) if origin else 0
            parts[str(shift.id)] = part | {"id": shift.id, "unit": in_seconds(unit), "offset": offset}
        table = self.builder.store(f"{stem}_parts", parts)
        expr = f"sum(shift.offset + shift.unit * {self.size} for shift in [{table}[shift]])"
        return self.builder.define(stem, expr, for_=self.each_pair())


def _in_units(time_of: Callable[[Option], timedelta], unit: timedelta, option: Option) -> float:
    return in_units(time_of(option), unit)


def ids(records: Iterable[Record]) -> list[Id]:
    return [record.id for record in records]


def by_day(periods: Iterable[WorkPeriod]) -> dict[date, list[Any]]:
    days: dict[date, list[Any]] = defaultdict(list)
    for period in periods:
        days[period.day].append(period)
    return days


def keyed(amounts: dict[Person, Any]) -> dict[str, Any]:
    return {str(person.id): amount for person, amount in amounts.items()}


def counted(number: int, noun: str) -> str:
    plural = "people" if noun == "person" else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def listed(words: Sequence[Id], conjunction: str) -> str:
    """For a message. Braces go, since it would take them for a loop variable."""
    if len(words) > MOST_WORDS:
        return "of the selected"
    return f" {conjunction} ".join(quoted(str(word).replace("{", "(").replace("}", ")")) for word in words)
