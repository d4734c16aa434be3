"""The parts of a timetable's `data` that put it in a calendar."""

from datetime import date
from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import Choice, Flag, Integer, Text, about
from schemas.strict import StrictSchema
from schemas.templates.moments import DateText
from schemas.templates.records import Identifier
from schemas.templates.timetable.records import Day, Term
from schemas.templates.timetable.weekday_names import weekdays_of

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_LONGEST_TERM_DAYS = 1_100


class _Weekday(Choice):
    """It may be written in full, too."""

    def __init__(self, **options: Any) -> None:
        super().__init__(_WEEKDAYS, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        known = weekdays_of([value])[0] if isinstance(value, str) and value.isalpha() and len(value) > 2 else None
        return super()._deserialize(value if known is None else _WEEKDAYS[known])


class TimetableDaySchema(StrictSchema):
    id = Identifier(required=True)
    weekday = _Weekday(**about("For calendars. By default the one that its id names."))
    week = Integer(validate=validate.Range(min=1, max=53), **about("Of weeks that alternate: 1 for A, 2 for B."))
    date = DateText(**about("For calendars: the one date on which it falls."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Day:
        if "weekday" in loaded:
            loaded["weekday"] = _WEEKDAYS.index(loaded["weekday"])
        day = Day(**loaded)
        if day.date and day.week:
            raise ValidationError({"week": 'Give either "date" or "week", not both.'})
        if day.date and day.weekday not in (None, day.date.weekday()):
            raise ValidationError({"weekday": f"{day.date} is a {day.date:%A}."})
        return day


class TimetableTermSchema(StrictSchema):
    from_ = DateText(data_key="from", required=True, **about("The term's first date."))
    to = DateText(required=True, **about("The term's last date."))
    pauses = Flag(**about("A whole week of holidays takes no turn among weeks that alternate."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Term:
        if not 0 <= (loaded["to"] - loaded["from_"]).days < _LONGEST_TERM_DAYS:
            raise ValidationError({"to": f'Must be on or after "from", and within {_LONGEST_TERM_DAYS:,} days of it.'})
        return Term(**loaded)


class TimetableHolidaySchema(StrictSchema):
    name = Text(allow_none=True, **about("For your own use."))
    from_ = DateText(data_key="from", required=True, **about("Its first date."))
    to = DateText(**about("Its last date. By default it has only the one."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> tuple[date, date]:
        if loaded.setdefault("to", loaded["from_"]) < loaded["from_"]:
            raise ValidationError({"to": 'Must not be before "from".'})
        return loaded["from_"], loaded["to"]
