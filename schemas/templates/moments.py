"""Dates and times as they are written, and the instants that they stand for."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any

from marshmallow import ValidationError

from schemas.fields import Text, quoted, refuse

DAY = timedelta(days=1)

_YEARS = range(1900, 3000)
_DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_MOMENT = re.compile(rf"({_DATE})(?:[T ]([0-9]{{2}})(:[0-9]{{2}}(?::[0-9]{{2}}(?:\.[0-9]+)?)?)(Z|[+-][0-9:]{{2,5}})?)?")

Moment = datetime | date  # as written: a date is its first instant, and a time without an offset is local


class DateText(Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.metadata = {"x-format": "date", **self.metadata}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, str) or not re.fullmatch(_DATE, value):
            refuse('a date such as "2026-03-02"', value)
        return _parsed(value)


class MomentText(Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.metadata = {"x-format": "date-time", **self.metadata}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, str) or not _MOMENT.fullmatch(value):
            refuse('a time such as "2026-03-02T14:00" or "2026-03-02T14:00+01:00"', value)
        return _parsed(value)


def instant_of(moment: Moment, zone: tzinfo) -> datetime:
    """In UTC. Raises ValueError for a local time that the clocks skip or repeat."""
    if not isinstance(moment, datetime):
        return datetime.combine(moment, time(), zone).astimezone(UTC)
    if moment.tzinfo is not None:
        return moment.astimezone(UTC)
    before, after = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if before.utcoffset() != after.utcoffset():
        fate = "skip" if before.timestamp() > after.timestamp() else "repeat"
        choices = f'"{before.isoformat()}" or "{after.isoformat()}"'
        raise ValueError(f"The clocks in {zone} {fate} this time, so it needs an offset: {choices}.")
    return before.astimezone(UTC)


def _parsed(text: str) -> Moment:
    match = _MOMENT.fullmatch(text)
    assert match is not None
    day, hour, rest, offset = match.groups()
    if int(day[:4]) not in _YEARS:
        raise ValidationError(f"The year must be from {_YEARS[0]} to {_YEARS[-1]}.")
    try:
        if hour == "24" and not rest.strip(":.0"):
            return datetime.fromisoformat(f"{day}T00:00{offset or ''}") + DAY
        return datetime.fromisoformat(text) if hour else date.fromisoformat(text)
    except ValueError as error:
        raise ValidationError(f"{quoted(text)} is not in the calendar: {error}.") from None
