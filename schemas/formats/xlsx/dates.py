"""Dates and times of day, as people type them and as cells hold them."""

import re
from contextlib import suppress
from datetime import date, datetime

from schemas.formats.xlsx.cells import Cell

_TIME = re.compile(r"(?:^|[T ])([0-9]{1,2}):([0-9]{2})(?::00)? ?([ap]m)?$", re.IGNORECASE)
_DATE_FORMS = ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%d %B %Y", "%B %d %Y")
_YEAR = re.compile("^[0-9]{4}[-/]|[./ ][0-9]{4}$")
_LOCAL_ISO = re.compile("(19[1-9]|2[0-9]{2})[0-9]-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}(:00)?)?")


def iso_text(text: str) -> str:
    """In ISO 8601. Any other text stays as it is, and so does a date that could be two, such as 03/04/2026."""
    day, parts = text, []
    if clock := _TIME.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "pm") if clock[3] else int(clock[1])
        day, parts = text[: clock.start()], [f"{hour:02}:{clock[2]}"]
    if not day:
        return "".join(parts)
    days = _dates_in(day) if len(day) < 20 and _YEAR.search(day) else set()
    return "T".join([days.pop().isoformat(), *parts]) if len(days) == 1 else text


def as_moment(text: str) -> Cell:
    """The date, or the local date and time, that an ISO text spells. Any other text stays as it is."""
    with suppress(ValueError):
        if found := _LOCAL_ISO.fullmatch(text):
            return datetime.fromisoformat(text) if found[2] else date.fromisoformat(text)
    return text


def _dates_in(text: str) -> set[date]:
    with suppress(ValueError):
        return {date.fromisoformat(text)}
    found = set()
    for form in _DATE_FORMS:
        with suppress(ValueError):
            found.add(datetime.strptime(text, form).date())
    return found
