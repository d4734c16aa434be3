"""The entries of `demand`, as they are sent: for a shift type, or a curve."""

from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import Either, Field, Integer, ListOf, Text, about, refuse
from schemas.strict import Object, StrictSchema
from schemas.templates.moments import Moment, MomentText
from schemas.templates.records import Id, Identifier, Record, RecordSchema
from schemas.templates.roster.records import MOST_PEOPLE, count_field
from schemas.templates.roster.times import Days, DaysText, Minutes
from schemas.templates.weekdays import ClockText

_MOST_STEPS = 50_000


@dataclass(frozen=True, kw_only=True, eq=False)
class TypeDemand:
    type: Id
    days: Days | None = None  # None is every day
    min: int | None = None
    ideal: int | None = None
    max: int | None = None
    needs: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class GivenCurve(Record):
    """Its `id` is empty if it was given none."""

    from_: Moment | timedelta  # a time of day, if it repeats
    step: timedelta
    min: list[int]
    ideal: list[int]
    days: Days | None = None
    needs: list[str] = field(default_factory=list)


def check_places(least: int, ideal: int | None, most: int | None) -> None:
    if ideal is not None and ideal < least:
        raise ValidationError({"ideal": f'Must not be below "min", which is {least}.'})
    key, floor = ("min", least) if ideal is None else ("ideal", ideal)
    if most is not None and most < floor:
        raise ValidationError({"max": f'Must not be below "{key}", which is {floor}.'})


class RosterTypeDemandSchema(StrictSchema):
    """Makes a shift of one type on each of some days."""

    type = Identifier(required=True, metadata={"description": "The shift type.", "x-ids": "shift_types"})
    days = DaysText(**about('Weekdays or dates: "Mon-Fri". A date overrides its weekday. Every day by default.'))
    min = count_field("The people that it needs. 1 by default, or 0 if it is flexible or has a `max` of 0.")
    ideal = count_field("The people that it should have, if they can be spared.")
    max = count_field("The most that it takes. By default `ideal` or `min`, and any number if it is flexible.")
    needs = ListOf(Text(), **about("Tags that each of its people must have. Other `needs` make another shift."))
    tags = ListOf(Text(), **about("Further tags for its shifts."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> TypeDemand:
        check_places(loaded.get("min", 0), loaded.get("ideal"), loaded.get("max"))
        return TypeDemand(**{key: value for key, value in loaded.items() if key != "meta"})


class _CurveStart(Text):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return (ClockText() if isinstance(value, str) and "-" not in value else MomentText()).deserialize(value)


def _counts(description: str) -> ListOf:
    count = Integer(validate=validate.Range(min=0, max=MOST_PEOPLE))
    return ListOf(count, validate=validate.Length(min=1, max=_MOST_STEPS), **about(description))


class RosterCurveSchema(RecordSchema):
    """How many people should be at work, and not on a break, in each step."""

    makes = GivenCurve

    id = Identifier(**about("By which `cover` and `ideal` select it."))
    from_ = _CurveStart(
        data_key="from", required=True, **about("When its first step begins: a date and time, or a time of day.")
    )
    days = DaysText(**about("With a time of day: the weekdays or dates that have it. Every day by default."))
    step = Minutes(required=True, **about("The minutes in a step."))
    min = _counts("The people that each step needs.")
    ideal = _counts("The people that each step should have, if they can be spared.")
    needs = ListOf(Text(), **about("Only people with all these tags count."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if "min" not in loaded and "ideal" not in loaded:
            raise ValidationError('Needs "min", "ideal" or both.')
        if "days" in loaded and not isinstance(loaded["from_"], timedelta):
            raise ValidationError({"days": 'Goes with a time of day in "from", such as "08:00".'})
        least = loaded.setdefault("min", [0] * len(loaded.get("ideal", ())))
        if len(ideal := loaded.setdefault("ideal", least)) != len(least):
            raise ValidationError({"ideal": f'Has {len(ideal):,} steps, but "min" has {len(least):,}.'})
        for place, (low, high) in enumerate(zip(least, ideal, strict=True)):
            if high < low:
                raise ValidationError({"ideal": {place: f'Must not be below "min", which is {low} here.'}})
        return super().build({"id": ""} | loaded)


class DemandEntry(Either):
    def __init__(self) -> None:
        super().__init__("an object", {})

    def alternatives(self) -> list[Field]:
        return [Object(RosterTypeDemandSchema), Object(RosterCurveSchema)]

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, dict):
            refuse(self.expected, value)
        if value.keys().isdisjoint(("type", "from", "step")):
            raise ValidationError('Needs a "type", or else "from" and "step" for a curve.')
        return (RosterTypeDemandSchema if "type" in value else RosterCurveSchema).read(value)
