"""Shift types: how they are written, and the times that each has on a given day."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any, NamedTuple

from marshmallow import ValidationError, validate

from schemas.fields import Either, Field, Flag, ListOf, Text, about
from schemas.strict import Object, StrictSchema
from schemas.templates.moments import DAY
from schemas.templates.records import Record, RecordSchema
from schemas.templates.roster.records import Option
from schemas.templates.roster.timeline import Timeline
from schemas.templates.roster.times import MINUTE, NO_TIME, Hours, Minutes, spoken
from schemas.templates.weekdays import ClockText

_MOST_OPTIONS = 4_000

Range = tuple[timedelta, timedelta]  # both ends are included


class BreakRule(NamedTuple):
    length: timedelta
    after: Range
    if_over: timedelta
    is_paid: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class ShiftType(Record):
    """Times of day are wall-clock times since the midnight before its earliest start."""

    starts: Range
    end: timedelta | None = None  # with `lengths`, the latest
    lengths: Range | None = None
    paid: timedelta | None = None
    step: timedelta = 30 * MINUTE
    breaks: list[BreakRule] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)

    @property
    def has_ranges(self) -> bool:
        """Whether its start or its length is chosen."""
        shortest, longest = self.lengths or (None, None)
        return self.starts[0] != self.starts[1] or shortest != longest


class _OneOrRange(Either):
    def __init__(self, expected: str, kind: type, end: Field, **options: Any) -> None:
        both = ListOf(end, validate=validate.Length(equal=2, error="Must have two items: the first and the last."))
        super().__init__(f"{expected}, or a list of two", {kind: end, list: both}, **options)


class RosterBreakSchema(StrictSchema):
    minutes = Minutes(required=True, **about("Its length."))
    after = _OneOrRange(
        "a number", float, Hours(), required=True, **about("Hours from the shift's start to its own: [least, most].")
    )
    if_over = Hours(**about("Only a shift that lasts more hours than this has it."))
    paid = Flag(**about("Whether it counts as paid hours. False by default."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> BreakRule:
        after = _ascending(loaded["after"], "after")
        return BreakRule(loaded["minutes"], after, loaded.get("if_over", NO_TIME), loaded.get("paid", False))


class RosterShiftTypeSchema(RecordSchema):
    makes = ShiftType

    start = _OneOrRange(
        "a time of day",
        str,
        ClockText(),
        required=True,
        **about("A time of day, or [earliest, latest] to choose from."),
    )
    end = ClockText(**about("A time of day, perhaps on the next day. With a range of `start` or `hours`, the latest."))
    hours = _OneOrRange(
        "a number",
        float,
        Hours(),
        **about("Beside one `start` and an `end`, the paid hours. Otherwise its length, or [shortest, longest]."),
    )
    step = Minutes(**about("Minutes between the starts, lengths and breaks to choose from. 30 by default."))
    breaks = ListOf(Object(RosterBreakSchema), validate=validate.Length(max=10), **about("The solver places each."))
    needs = ListOf(Text(), **about("Tags that each of its people must have."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        start, hours = loaded.pop("start"), loaded.pop("hours", None)
        first, last = _ends(start)
        if first == DAY:
            raise ValidationError({"start": 'Must be before "24:00". Write "00:00".'})
        loaded["starts"] = first, last + DAY * (last < first)
        if "end" in loaded:
            loaded["end"] += DAY * (loaded["end"] <= first)
        elif hours is None:
            raise ValidationError('Needs "end", "hours" or both.')
        if "end" in loaded and not isinstance(start, list) and not isinstance(hours, list):
            loaded["paid"] = hours
        elif hours is not None:
            loaded["lengths"] = shortest, longest = _ascending(hours, "hours")
            if not shortest or longest > DAY:
                raise ValidationError({"hours": "A length must be above 0, and at most 24 hours."})
        made = super().build(loaded)
        _check_options(made)
        return made


class TypeTimes:
    """Days on which the clocks do not change share one set of options."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._ordinary: dict[ShiftType, dict[str, Option]] = {}

    def on(self, day: date, kind: ShiftType) -> dict[str, Any] | None:
        """The fields of a `Shift`. None if the clocks leave no time for it."""
        midnight = self._timeline.at(day)
        start = self._timeline.at(day, kind.starts[0])
        is_ordinary = self._timeline.at(day, 3 * DAY) - midnight == 3 * DAY
        options = self._ordinary.get(kind) if is_ordinary else None
        if options is None:
            starts = dict.fromkeys(self._timeline.at(day, clock) - start for clock in _steps(kind.starts, kind.step))
            end = None if kind.end is None else self._timeline.at(day, kind.end) - start
            options = {self._label(start, option): option for option in _options(kind, list(starts), end)}
            if is_ordinary:
                self._ordinary[kind] = options
        if not options:
            return None
        longest, paid = max(each.end for each in options.values()), max(each.paid for each in options.values())
        times = {"start": start, "end": start + longest, "day": day, "paid": paid}
        return times | {"options": options if kind.has_ranges or kind.breaks else {}}

    def _label(self, origin: datetime, option: Option) -> str:
        """As in "09:00-17:30 break 13:00". A time's second turn, when the clocks go back, has a "*"."""
        offsets = [option.start, option.end, *(start for start, _ in option.breaks)]
        times = [(origin + offset).astimezone(self._timeline.zone) for offset in offsets]
        start, end, *breaks = [f"{each.hour:02}:{each.minute:02}{'*' * each.fold}" for each in times]
        return f"{start}-{end} break {', '.join(breaks)}" if breaks else f"{start}-{end}"


def _options(kind: ShiftType, starts: list[timedelta], end: timedelta | None) -> Iterator[Option]:
    lengths = _steps(kind.lengths, kind.step) if kind.lengths else None
    for start in starts:
        for finish in [start + length for length in lengths] if lengths else [end or NO_TIME]:
            if start < finish and (end is None or finish <= end):
                due = [rule for rule in kind.breaks if finish - start > rule.if_over]
                unpaid = sum((rule.length for rule in due if not rule.is_paid), NO_TIME)
                paid = finish - start - unpaid if kind.paid is None else kind.paid
                for breaks in _placed(due, start, finish, kind.step):
                    yield Option(start, finish, paid, breaks)


def _placed(rules: list[BreakRule], start: timedelta, end: timedelta, step: timedelta) -> Iterator[tuple[Range, ...]]:
    """Each way to take these breaks in the order of their `after`, with work before, between and after them."""

    def following(rest: list[BreakRule], since: timedelta) -> Iterator[tuple[Range, ...]]:
        if not rest:
            yield ()
            return
        for after in _steps(rest[0].after, step):
            if since < (begins := start + after) and (ends := begins + rest[0].length) < end:
                is_placed = False
                for later in following(rest[1:], ends):
                    is_placed = True
                    yield (begins, ends), *later
                if not is_placed:  # a later break would leave still less room
                    return

    return following(sorted(rules, key=lambda rule: rule.after), start)


def _check_options(kind: ShiftType) -> None:
    starts = _steps(kind.starts, kind.step)
    count = len(starts) * (len(_steps(kind.lengths, kind.step)) if kind.lengths else 1)
    if count <= 10 * _MOST_OPTIONS:
        count = len(list(islice(_options(kind, starts, kind.end), _MOST_OPTIONS + 1)))
    if count > _MOST_OPTIONS:
        advice = 'Use a larger "step", or narrower ranges.'
        raise ValidationError(f"Its starts, lengths and breaks make more than {_MOST_OPTIONS:,} choices. {advice}")
    lengths = {option.end - option.start for option in _options(replace(kind, breaks=[]), starts, kind.end)}
    if not lengths:
        raise ValidationError({"end": 'No shift of these "hours" ends by then.'})
    if lacking := lengths - {option.end - option.start for option in _options(kind, starts, kind.end)}:
        advice = 'Raise "if_over", or lower "after".'
        raise ValidationError({"breaks": f"These do not fit in a shift of {spoken(min(lacking))}. {advice}"})


def _steps(ends: Range, step: timedelta) -> list[timedelta]:
    return [ends[0] + number * step for number in range((min(ends[1] - ends[0], DAY)) // step + 1)]


def _ends(value: Any) -> Range:
    return (value[0], value[1]) if isinstance(value, list) else (value, value)


def _ascending(value: Any, key: str) -> Range:
    """To the minute."""
    least, most = (round(end / MINUTE) * MINUTE for end in _ends(value))
    if most < least:
        raise ValidationError({key: "The first of the two must not be above the second."})
    return least, most
