"""Times that are integers, and that with an `origin` may be written as dates and ISO 8601 durations.

The fields here load as integers, so the code that reads records sees no dates. They convert by the clock of the
`ClockSchema` that is being read.
"""

import re
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from fractions import Fraction
from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import Either, Integer, Text, about, quoted, refuse
from schemas.strict import StrictSchema
from schemas.templates.moments import DAY, Moment, MomentText, instant_of
from schemas.templates.records import DataSchema
from schemas.templates.zones import WITHOUT_SUMMER_TIME, Zone

LATEST_TIME = 10**13  # milliseconds since 1970 fit
MINUTE = timedelta(minutes=1)

_DURATION = re.compile(
    "(-?)P(?=.)(?:#W)?(?:#D)?(?:T(?=.)(?:#H)?(?:#M)?(?:#S)?)?".replace("#", "([0-9]{1,12}(?:[.,][0-9]{1,9})?)")
)
_MINUTES_IN = [Fraction(seconds, 60) for seconds in (604_800, 86_400, 3600, 60, 1)]  # each part of a duration


@dataclass(frozen=True)
class Clock:
    """Counts the minutes that have passed since `origin`, so a day on which the clocks change is not 1,440."""

    origin: datetime  # with a fixed offset
    zone: tzinfo

    def minutes(self, moment: Moment) -> int:
        """Raises ValidationError for a local time that the clocks skip or repeat."""
        try:
            minutes, rest = divmod(instant_of(moment, self.zone) - self.origin, MINUTE)
        except ValueError as error:
            raise ValidationError(str(error)) from None
        if rest:
            raise ValidationError('Must be a whole number of minutes from "origin".')
        return minutes

    def read(self, value: Any) -> Any:
        """A date and time as its minutes. Anything else is left for whoever reads the value to refuse."""
        try:
            moment: Any = MomentText().deserialize(value) if isinstance(value, str) else None
            return value if moment is None else self.minutes(moment)
        except ValidationError:
            return value

    def at(self, minutes: int) -> datetime:
        """On the local clock. Raises OverflowError past the year 9999."""
        return (self.origin + minutes * MINUTE).astimezone(self.zone)

    def text(self, minutes: int) -> str | None:
        """As rows give it, such as "2026-10-26T07:00:00+01:00". None outside the years 1 to 9999."""
        try:
            return self.at(minutes).isoformat()
        except OverflowError:
            return None


# A field that is read alone, as a workbook's cell is, only has its form checked.
_ANY_CLOCK = Clock(datetime(1900, 1, 1, tzinfo=UTC), UTC)
_reading: ContextVar[Clock | None] = ContextVar("clock", default=_ANY_CLOCK)


def _clock_for(text: str) -> Clock:
    if (clock := _reading.get()) is None:
        raise ValidationError(f'{quoted(text)} needs "origin", the date and time of 0. Without it, times are integers.')
    return clock


class _DateTimeText(MomentText):
    def __init__(self, least: int, ends_day: bool) -> None:
        super().__init__(metadata={"x-format": "date-time"})
        self._least, self._ends_day = least, ends_day

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        moment = super()._deserialize(value)
        if self._ends_day and not isinstance(moment, datetime):
            moment += DAY
        return max(self._least, _clock_for(value).minutes(moment))


class _DurationText(Text):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not (match := _DURATION.fullmatch(super()._deserialize(value).strip().upper())):
            refuse('a duration in weeks, days, hours and minutes, such as "PT1H30M" or "P2D"', value)
        sign, *parts = match.groups("0")
        minutes = sum(Fraction(part.replace(",", ".")) * unit for part, unit in zip(parts, _MINUTES_IN, strict=True))
        if minutes % 1:
            refuse("a whole number of minutes", value)
        _clock_for(value)
        return -int(minutes) if sign else int(minutes)


class Time(Either):
    """A date before `least` counts as that. A date alone is its first instant or, if it `ends_day`, its last."""

    takes_numerals = False

    def __init__(self, least: int = 0, *, ends_day: bool = False, **options: Any) -> None:
        number = Integer(validate=validate.Range(min=least, max=LATEST_TIME))
        by_type: dict[type, Any] = {float: number, str: _DateTimeText(least, ends_day)}
        super().__init__("an integer, or a date and time", by_type, **options)


class Duration(Either):
    """A day is 24 hours."""

    takes_numerals = False

    def __init__(self, least: int = 0, **options: Any) -> None:
        within = validate.Range(min=least, max=LATEST_TIME)
        text = _DurationText(validate=within, metadata={"x-format": "duration"})
        super().__init__(
            'an integer, or a duration such as "PT1H30M"', {float: Integer(validate=within), str: text}, **options
        )


def time_on(clock: Clock | None, value: Any) -> int:
    """Reads a time that stands outside `data`, such as `now`, rounded up to the minute. Raises ValidationError."""
    if not isinstance(value, str):
        return int(Time().by_type[float].deserialize(value))
    if clock is None:
        raise ValidationError('A date needs "origin" in the data. Without one, give a number.')
    written: Any = MomentText().deserialize(value)
    try:
        return max(0, -((clock.origin - instant_of(written, clock.zone)) // MINUTE))
    except ValueError as error:
        raise ValidationError(str(error)) from None


class _Origin(fields.DateTime):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        try:
            return super()._deserialize(value, None, None)
        except ValidationError:
            refuse('a date and time, such as "2026-03-02T06:00"', value)


class _OriginSchema(StrictSchema):
    origin = _Origin(
        allow_none=True, **about("The date and time of 0. The unit is then the minute, and times may be dates.")
    )
    zone = Zone(allow_none=True, **about('Of local times, such as "Europe/Berlin". The offset of `origin` by default.'))


class ClockSchema(_OriginSchema, DataSchema):
    """A template's `data` with `origin` and `zone`. It is read as a dict that has "clock", which may be None."""

    @classmethod
    def read(cls, value: Any) -> Any:
        clock = _read_clock(value) if isinstance(value, dict) else None
        token = _reading.set(clock)
        try:
            return super().read(value) | {"clock": clock}
        finally:
            _reading.reset(token)


def _read_clock(data: dict[str, Any]) -> Clock | None:
    loaded = _OriginSchema.read({key: data.get(key) for key in ("origin", "zone")})
    origin, zone = loaded["origin"], loaded["zone"]
    if zone is not None and (place := WITHOUT_SUMMER_TIME.get(zone.key)):
        raise ValidationError({"zone": f'"{zone.key}" has no summer time. Name a place, such as "{place}".'})
    if origin is None:
        if zone is not None:
            raise ValidationError({"zone": 'Needs "origin", the date and time of 0.'})
        return None
    if origin.tzinfo is not None:
        return Clock(origin, zone or origin.tzinfo)
    if zone is None:
        raise ValidationError({"origin": 'Needs a "zone" beside it, such as "Europe/Berlin", or an offset of its own.'})
    try:
        return Clock(instant_of(origin, zone), zone)
    except (ValueError, OverflowError) as error:
        raise ValidationError({"origin": str(error)}) from None


def spoken_time(time: int, clock: Clock | None) -> str:
    text = clock and clock.text(time)
    return text[:16].replace("T", " ") if text else str(time)
