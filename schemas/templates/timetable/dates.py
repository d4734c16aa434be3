"""The dates on which each day of a timetable falls: once, or through a term."""

import re
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise
from typing import NoReturn

from schemas.fields import quoted
from schemas.templates.timetable.records import Day, Given
from schemas.templates.timetable.weekday_names import weekdays_of
from solver import Fault, ProblemError

_WEEK = timedelta(weeks=1)


def dates_of(given: Given) -> list[list[date]]:
    """For each day, in order. A day has none if all are holidays. Raises ProblemError if the records do not say."""
    if term := given.term:
        found = _Cycle(given, given.first_day or term.from_).dates(term.from_, term.to)
    else:
        found = [[each] for each in first_dates_of(given)]
    return [[each for each in dates if not _is_holiday(given, each)] for dates in found]


def first_dates_of(given: Given) -> list[date]:
    """Of a timetable that has no term. Raises ProblemError."""
    if all(own := _own_dates(given)):
        return list(filter(None, own))
    if (begins := given.first_day) is None:
        _refuse("/data/first_day", 'A calendar needs the first day\'s date, "first_day", or else a "term".')
    try:
        return [dates[0] for dates in _Cycle(given, begins).dates(begins, None)]
    except OverflowError:
        _refuse("/data/first_day", "A date in this plan lies outside the years 1 to 9999.")


class _Cycle:
    """The days as they repeat, every week or every few."""

    def __init__(self, given: Given, begins: date) -> None:
        self._given, days, own = given, given.day_records, _own_dates(given)
        named = weekdays_of([day.id for day in days])
        weekdays = [
            dated.weekday() if dated else by_id if day.weekday is None else day.weekday
            for day, dated, by_id in zip(days, own, named, strict=True)
        ]
        if None not in own:
            self._first = min(filter(None, own))
            self._offsets = [(each - self._first).days for each in own if each]
        elif any(day.date for day in days):
            _refuse(f"/data/days/{own.index(None)}", 'Give each day a "date", or none.')
        elif None not in weekdays:
            self._offsets = _offsets(days, [each for each in weekdays if each is not None])
            back = (begins.weekday() - (weekdays[0] or 0)) % 7
            is_under_way = any(back <= offset < 7 for offset in self._offsets)
            self._first = begins + timedelta(days=-back if is_under_way else 7 - back)
        elif any(day.weekday is not None or day.week for day in days) or (given.term and not _is_a_week(given)):
            unknown = weekdays.index(None)
            _refuse(f"/data/days/{unknown}", f'A calendar needs the "weekday" of {quoted(str(days[unknown].id))}.')
        else:
            self._first, self._offsets = begins, list(range(len(days)))
        self._weeks = max(self._offsets) // 7 + 1

    def dates(self, begins: date, ends: date | None) -> list[list[date]]:
        """Without an end, for long enough that each day has a date."""
        ends = ends or begins + (self._weeks + 1) * _WEEK
        found: list[list[date]] = [[] for _ in self._offsets]
        term, turn = self._given.term, (begins - self._first) // _WEEK
        first = self._first + turn * _WEEK
        while first <= ends:
            in_week = [first + timedelta(days=offset % 7) for offset in self._offsets]
            if not (term and term.pauses and all(_is_holiday(self._given, each) for each in in_week)):
                for dates, offset, each in zip(found, self._offsets, in_week, strict=True):
                    if offset // 7 == turn % self._weeks and begins <= each <= ends:
                        dates.append(each)
                turn += 1
            first += _WEEK
        return found


def _offsets(days: list[Day], weekdays: list[int]) -> list[int]:
    """In days from the first. Without a `week`, each is the next such weekday after the one before it."""
    within = [(weekday - weekdays[0]) % 7 for weekday in weekdays]
    offsets = [7 * ((days[0].week or 1) - 1)]
    for place, (before, offset) in enumerate(pairwise(within), 1):
        if (week := days[place].week) is None and offset == before:
            both = f"{quoted(str(days[place - 1].id))} and {quoted(str(days[place].id))}"
            _refuse(f"/data/days/{place}", f'{both} are one weekday, so a calendar needs the "week" of each.')
        offsets.append(offset + 7 * (week - 1 if week else offsets[-1] // 7 + (offset < before)))
    return offsets


def _is_a_week(given: Given) -> bool:
    """Whether days that follow one another from `first_day` can repeat."""
    return given.first_day is not None and len(given.days) <= 7


def _is_holiday(given: Given, day: date) -> bool:
    return any(first <= day <= last for first, last in given.holidays)


def _own_dates(given: Given) -> list[date | None]:
    return [day.date or _date_in(str(day.id)) for day in given.day_records]


def _date_in(id_: str) -> date | None:
    with suppress(ValueError):
        if found := re.search(r"(?<![0-9])[0-9]{4}-[0-9]{2}-[0-9]{2}(?![0-9])", id_):
            return date.fromisoformat(found[0])
    return None


def _refuse(pointer: str, cause: str) -> NoReturn:
    raise ProblemError(Fault(pointer, cause))
