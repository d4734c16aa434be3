"""Expands `shift_types` and `demand` over the plan's days, into shifts and curves."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from schemas.templates.diagnostics import Diagnostics
from schemas.templates.moments import DAY
from schemas.templates.record_index import RecordIndex
from schemas.templates.roster.demand_schema import GivenCurve, TypeDemand
from schemas.templates.roster.records import Curve, Person, Shift, Step
from schemas.templates.roster.shift_types import ShiftType, TypeTimes
from schemas.templates.roster.sizes import MOST_RECORDS
from schemas.templates.roster.timeline import Timeline
from schemas.templates.weekdays import WEEKDAYS

_MOST_STEPS = 200_000


class DemandExpansion:
    def __init__(
        self, data: dict[str, Any], people: RecordIndex[Person], timeline: Timeline, diagnostics: Diagnostics
    ) -> None:
        self.types = RecordIndex[ShiftType]("shift_types", data.get("shift_types", []), diagnostics)
        self._people, self._timeline, self._diagnostics = people, timeline, diagnostics
        self._pointers: dict[TypeDemand | GivenCurve, str] = {
            entry: f"/data/demand/{place}" for place, entry in enumerate(data.get("demand", []))
        }
        self._entries = [entry for entry in self._pointers if isinstance(entry, TypeDemand)]
        self._curves = [entry for entry in self._pointers if isinstance(entry, GivenCurve)]
        self._needs = {each: self._spelt(each.needs, pointer) for each, pointer in self._pointers.items()}

    def repeats(self) -> bool:
        """Whether some of it goes on for as long as the plan does."""
        weekly: list[TypeDemand | GivenCurve] = [
            *self._entries,
            *(curve for curve in self._curves if isinstance(curve.from_, timedelta)),
        ]
        return any(each.days is None or each.days.weekdays for each in weekly)

    def dates(self) -> set[date]:
        """Those that it names."""
        dates = {day for entry in self._pointers if entry.days for day in entry.days.dates}
        steps = (step for curve in self._curves if not isinstance(curve.from_, timedelta) for step in self._once(curve))
        return dates | {self._timeline.day_of(step.start) for step in steps}

    def tags(self) -> list[str]:
        """Those that its shifts have, or would have on other days."""
        of_types = [tag for kind in self.types for tag in (str(kind.id), *kind.tags)]
        return of_types + [tag for entry in self._entries for tag in entry.tags]

    def shifts(self, days: list[date]) -> Iterator[tuple[Shift, str]]:
        """Each with the pointer of what made it."""
        times, series = TypeTimes(self._timeline), self._series()
        if (count := len(series) * len(days)) > MOST_RECORDS:
            self._diagnostics.fault(
                "/data/demand", f"This makes up to {count:,} shifts. The limit is {MOST_RECORDS:,}."
            )
            return
        for (kind, _), entries in series.items():
            needs = self._spelt(kind.needs, self.types.pointer_of(kind))
            for day, entry in self._in_force(entries, days):
                places = self._places(kind, entry)
                if places["max"] and (fields := times.on(day, kind)):
                    own = self._needs.get(entry, [])
                    title = f"{kind.name} ({', '.join(own)})" if own else kind.name
                    shift = Shift(
                        id="-".join(map(str, (day, kind.id, *sorted(own)))),
                        name=f"{title} on {day}" if kind.has_name else "",
                        tags=[str(kind.id), *kind.tags, *entry.tags],
                        fields=kind.fields,
                        needs=list(dict.fromkeys(needs + own)),
                        type=kind.id,
                        **places | fields,
                    )
                    yield shift, self._pointers.get(entry) or self.types.pointer_of(kind)

    def curves(self, days: list[date]) -> Iterator[tuple[Curve, str]]:
        dated: dict[frozenset[str], set[date]] = defaultdict(set)
        for given in self._curves:
            dated[frozenset(self._needs[given])].update(self._own_dates(given))
        step_count = 0
        for given in self._curves:
            pointer, needs = self._pointers[given], self._needs[given]
            own, overridden = self._own_dates(given), dated[frozenset(needs)]
            if isinstance(given.from_, timedelta):
                weekly = (day for day in days if day not in overridden and (given.days is None or day in given.days))
                chosen = sorted({*weekly, *own.intersection(days)})
                if (step_count := step_count + len(chosen) * len(given.min)) > _MOST_STEPS:
                    self._diagnostics.fault(pointer, f"This takes the curves past {_MOST_STEPS:,} steps.")
                    return
                stretches = [self._daily(given, day, given.from_) for day in chosen]
            else:
                stretches = [self._once(given)]
                self._check_inside(stretches[0], days, pointer)
            identity = given.as_data()
            if given.id == "":
                identity["id"] = pointer.removeprefix("/data/")
            yield Curve(**identity, needs=needs, step=given.step, stretches=list(filter(None, stretches))), pointer

    def _series(self) -> dict[tuple[ShiftType, frozenset[str]], list[TypeDemand]]:
        """The entries that override one another. A type that none names may be on offer every day."""
        series: dict[tuple[ShiftType, frozenset[str]], list[TypeDemand]] = defaultdict(list)
        for entry in self._entries:
            if kind := self.types.find(entry.type, f"{self._pointers[entry]}/type"):
                series[kind, frozenset(self._needs[entry])].append(entry)
        named = {kind for kind, _ in series}
        for kind in self.types:
            if kind not in named and (kind.has_ranges or self._curves):
                series[kind, frozenset()] = [TypeDemand(type=kind.id, min=0, max=len(self._people))]
            elif kind not in named:
                self._diagnostics.warn(self.types.pointer_of(kind), 'No "demand" names this type, so it has no shifts.')
        return series

    def _in_force(self, entries: list[TypeDemand], days: list[date]) -> Iterator[tuple[date, TypeDemand]]:
        claims: dict[date | str, TypeDemand] = {}
        for entry in entries:
            named: list[date | str] = (
                [*entry.days.dates, *(WEEKDAYS[n] for n in entry.days.weekdays)] if entry.days else ["every day"]
            )
            for key in sorted(named, key=str):
                if (first := claims.setdefault(key, entry)) is not entry:
                    detail = f"The entry at {self._pointers[first]} already gives this type's demand for {key}."
                    self._diagnostics.fault(self._pointers[entry], f"{detail} Let each day be in just one.")
                    break
            if entry.days and not entry.days.weekdays and entry.days.dates.isdisjoint(days):
                self._diagnostics.warn(f"{self._pointers[entry]}/days", "No such date is in the plan.")
        for day in days:
            if found := claims.get(day) or claims.get(WEEKDAYS[day.weekday()]) or claims.get("every day"):
                yield day, found

    def _places(self, kind: ShiftType, entry: TypeDemand) -> dict[str, Any]:
        is_open = kind.has_ranges
        least = int(not is_open and 0 not in (entry.ideal, entry.max)) if entry.min is None else entry.min
        ideal = least if entry.ideal is None else entry.ideal
        most = max(ideal, len(self._people) * is_open) if entry.max is None else entry.max
        return {"min": least, "ideal": ideal, "max": most}

    def _own_dates(self, curve: GivenCurve) -> set[date]:
        if isinstance(curve.from_, timedelta):
            return set(curve.days.dates if curve.days else ())
        return {self._timeline.day_of(step.start) for step in self._once(curve)}

    def _once(self, curve: GivenCurve) -> list[Step]:
        """In time that elapses."""
        assert not isinstance(curve.from_, timedelta)
        start = self._timeline.instant(curve.from_, f"{self._pointers[curve]}/from")
        counts = enumerate(zip(curve.min, curve.ideal, strict=True))
        return [Step(start + n * curve.step, start + (n + 1) * curve.step, *each) for n, each in counts]

    def _daily(self, curve: GivenCurve, day: date, clock: timedelta) -> list[Step]:
        """By the wall clock, so that a change of the clocks moves no peak."""
        clocks = [clock + n * curve.step for n in range(len(curve.min))]
        return [
            Step(self._timeline.at(day, each), self._timeline.at(day, each + curve.step), least, ideal)
            for each, least, ideal in zip(clocks, curve.min, curve.ideal, strict=True)
            if not self._timeline.is_skipped(day, each)
        ]

    def _check_inside(self, steps: list[Step], days: list[date], pointer: str) -> None:
        """It may go on into the day after the plan, as a night shift does."""
        first, last = self._timeline.day_of(steps[0].start), self._timeline.day_of(steps[-1].start)
        if not days[0] <= first <= days[-1] or last > days[-1] + DAY:
            detail = f"It runs from {first} to {last}, but the plan from {days[0]} to {days[-1]}."
            self._diagnostics.fault(f"{pointer}/from", detail)

    def _spelt(self, needs: list[str], pointer: str) -> list[str]:
        return self._people.needed_tags(needs, f"{pointer}/needs")
