"""Turns times as they were written into instants, and reports those that make no sense."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from schemas.templates.diagnostics import Diagnostics
from schemas.templates.moments import DAY, Moment, instant_of
from schemas.templates.roster.times import NO_TIME, Interval
from schemas.templates.zones import WITHOUT_SUMMER_TIME


class Timeline:
    def __init__(self, zone: ZoneInfo, diagnostics: Diagnostics) -> None:
        self.zone, self._diagnostics = zone, diagnostics
        if place := WITHOUT_SUMMER_TIME.get(zone.key):
            diagnostics.ambiguity("/data/zone", f'"{zone.key}" has no summer time. Name a place, such as "{place}".')

    def local(self, instant: datetime) -> str:
        return instant.astimezone(self.zone).isoformat()

    def day_of(self, instant: datetime) -> date:
        return instant.astimezone(self.zone).date()

    def clock_of(self, instant: datetime) -> timedelta:
        """The wall-clock time since midnight."""
        local = instant.astimezone(self.zone)
        return timedelta(hours=local.hour, minutes=local.minute, seconds=local.second)

    def at(self, day: date, clock: timedelta = NO_TIME) -> datetime:
        """A time that the clocks repeat is its first, and one that they skip moves on as they do."""
        return (datetime.combine(day, time(), self.zone) + clock).astimezone(UTC)

    def is_skipped(self, day: date, clock: timedelta) -> bool:
        return self.clock_of(self.at(day, clock)) != clock % DAY

    def days(self, first: date, last: date) -> Interval:
        return Interval(self.at(first), self.at(last + DAY))

    def period(self, start: Moment, end: Moment, hours: timedelta | None, pointer: str) -> dict[str, Any]:
        """The fields of a `WorkPeriod`."""
        begins, ends = self.interval([start, end], pointer, ("start", "end"))
        paid = ends - begins if hours is None else hours
        return {"start": begins, "end": ends, "day": self.day_of(begins), "paid": paid}

    def interval(self, ends: list[Moment], pointer: str, keys: tuple[Any, Any] = (0, 1)) -> Interval:
        start, end = ends
        interval = Interval(self.instant(start, f"{pointer}/{keys[0]}"), self.instant(end, f"{pointer}/{keys[1]}"))
        if interval.end <= interval.start:
            self._diagnostics.fault(f"{pointer}/{keys[1]}", f"Must be after the start, {self.local(interval.start)}.")
        return interval

    def instant(self, moment: Moment, pointer: str) -> datetime:
        try:
            return instant_of(moment, self.zone)
        except ValueError as error:
            self._diagnostics.fault(pointer, str(error))
            assert isinstance(moment, datetime)
            return instant_of(moment.replace(tzinfo=self.zone), self.zone)
