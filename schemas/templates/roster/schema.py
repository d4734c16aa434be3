"""The records of a roster, as they are sent."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import ListOf, Number, Text, about
from schemas.strict import Object, StrictSchema
from schemas.templates.records import DataSchema, Identifier, Records, RecordSchema
from schemas.templates.roster.records import GivenShift, Person, count_field
from schemas.templates.roster.rules import KINDS
from schemas.templates.roster.times import DateText, Hours, MomentText, StartAndEnd
from schemas.templates.rules import Rules
from schemas.templates.zones import Zone

_MOST_PAIRS = 2_000_000
_MOST_PLACES = 200_000
_MOST_RECORDS = 50_000
_MOST_SELECTING = 50_000_000  # rules times the records that each selects from


class RosterPersonSchema(RecordSchema):
    makes = Person

    unavailable = ListOf(StartAndEnd(), **about("Each is `[start, end)`. No shift that overlaps one is worked."))
    share = Number(validate=validate.Range(min=0.001, max=100), **about("Of a full post, for `fair`. 1 by default."))


class RosterShiftSchema(RecordSchema):
    makes = GivenShift

    start = MomentText(required=True, **about("A date and time, in `zone` unless it has an offset."))
    end = MomentText(required=True, **about("The same. It is not part of the shift."))
    min = count_field("The people that it needs. 1 by default.")
    max = count_field("The most people that it takes. `min` by default.")
    needs = ListOf(Text(), **about("Tags that each of its people must have."))
    hours = Hours(**about("Paid hours. By default those that elapse."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        least = loaded.setdefault("min", 1)
        if loaded.setdefault("max", least) < least:
            raise ValidationError({"max": f'Must not be below "min", which is {least}.'})
        return super().build(loaded)


class RosterHistorySchema(StrictSchema):
    """A result's row is one as it is."""

    shift = Identifier(allow_none=True, **about("Its id. A rule that selects this id in `shifts` selects it too."))
    person = Identifier(required=True, allow_none=True, **about("Who worked it. Null if the place stayed open."))
    start = MomentText(required=True, **about("As for a shift."))
    end = MomentText(required=True, **about("As for a shift."))
    tags = ListOf(
        Text(), **about("Words by which rules select it, as if it were in `shifts`. Required if a rule does.")
    )
    hours = Hours(**about("Paid hours. By default those that elapse."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))


class RosterSchema(DataSchema):
    zone = Zone(**about("For days, and for times without an offset, such as `Europe/Berlin`. UTC by default."))
    people = Records(RosterPersonSchema, required=True, **about("Those who can be given shifts."))
    shifts = Records(
        RosterShiftSchema,
        required=True,
        validate=validate.Length(min=1, error="Needs at least one shift."),
        **about("The shifts to fill. Each belongs to the day on which it starts."),
    )
    history = ListOf(Object(RosterHistorySchema), **about("Shifts already worked."))
    from_ = DateText(data_key="from", **about("The plan's first date. By default that of the first shift."))
    to = DateText(**about("The plan's last date. By default that of the last shift."))
    rules = Rules("roster", KINDS.values())

    @classmethod
    def read(cls, value: Any) -> Any:
        if isinstance(value, dict):
            _refuse_too_many({key: len(items) for key, items in value.items() if isinstance(items, list)})
        return super().read(value)

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if (places := sum(shift.min for shift in loaded["shifts"])) > _MOST_PLACES:
            raise ValidationError({"shifts": f"These need {places:,} people in all. The limit is {_MOST_PLACES:,}."})
        return loaded


def _refuse_too_many(sizes: dict[str, int]) -> None:
    """Before any record is read."""
    people, shifts, history, rules = (sizes.get(key, 0) for key in ("people", "shifts", "history", "rules"))
    for key in ("people", "shifts", "history", "rules"):
        if sizes.get(key, 0) > _MOST_RECORDS:
            raise ValidationError({key: f"This list has {sizes[key]:,} items. The limit is {_MOST_RECORDS:,}."})
    if people * shifts > _MOST_PAIRS:
        pairs = f"{people:,} people and {shifts:,} shifts make more than {_MOST_PAIRS:,} pairs"
        raise ValidationError({"shifts": f"{pairs}. Plan fewer weeks at a time, or each team by itself."})
    if rules * (people + shifts + history) > _MOST_SELECTING:
        raise ValidationError({"rules": f"{rules:,} rules are too many for so many records. Merge some, by tags."})
