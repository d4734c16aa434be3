"""Weekdays and times of day, as they are written."""

import re
from datetime import timedelta
from typing import Any

from marshmallow import ValidationError

from schemas.fields import Text, quoted, refuse

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class ClockText(Text):
    """A time of day, as the wall-clock time since midnight."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        match = isinstance(value, str) and re.fullmatch(r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])(?::00)?", value)
        if not match:
            refuse('a time of day such as "07:30"', value)
        return timedelta(hours=int(match[1]), minutes=int(match[2]))


def weekdays_in(word: str) -> list[int]:
    """A range may go on past Sunday, as "Fri-Mon" does."""
    ends = [_weekday(end.strip()) for end in re.split("[-\N{EN DASH}]", word, maxsplit=1)]
    return [(ends[0] + offset) % 7 for offset in range((ends[-1] - ends[0]) % 7 + 1)]


def _weekday(word: str) -> int:
    for number, name in enumerate(WEEKDAYS):
        if len(word) >= 3 and name.lower().startswith(word.lower()):
            return number
    raise ValidationError(f'{quoted(word)} is not a day. Write days as "Mon-Fri" or "Sat, Sun".')
