"""Turns times as they were written into instants, and reports those that make no sense."""

from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from schemas.templates.diagnostics import Diagnostics
from schemas.templates.roster.times import Interval, Moment, instant_of
from schemas.templates.zones import WITHOUT_SUMMER_TIME


class Timeline:
    def __init__(self, zone: ZoneInfo, diagnostics: Diagnostics) -> None:
        self.zone, self._diagnostics = zone, diagnostics
        if place := WITHOUT_SUMMER_TIME.get(zone.key):
            diagnostics.ambiguity("/data/zone", f'"{zone.key}" has no summer time. Name a place, such as "{place}".')

    def local(self, instant: datetime) -> str:
        return instant.astimezone(self.zone).isoformat()

    def period(self, start: Moment, end: Moment, hours: timedelta | None, pointer: str) -> dict[str, Any]:
        """The fields of a `WorkPeriod`."""
        begins, ends = self.interval([start, end], pointer, ("start", "end"))
        paid = ends - begins if hours is None else hours
        return {"start": begins, "end": ends, "day": begins.astimezone(self.zone).date(), "paid": paid}

    def interval(self, ends: list[Moment], pointer: str, keys: tuple[Any, Any] = (0, 1)) -> Interval:
        start, end = ends
        interval = Interval(self._instant(start, f"{pointer}/{keys[0]}"), self._instant(end, f"{pointer}/{keys[1]}"))
        if interval.end <= interval.start:
            self._diagnostics.fault(f"{pointer}/{keys[1]}", f"Must be after the start, {self.local(interval.start)}.")
        return interval

    def _instant(self, moment: Moment, pointer: str) -> datetime:
        try:
            return instant_of(moment, self.zone)
        except ValueError as error:
            self._diagnostics.fault(pointer, str(error))
            assert isinstance(moment, datetime)
            return instant_of(moment.replace(tzinfo=self.zone), self.zone)
