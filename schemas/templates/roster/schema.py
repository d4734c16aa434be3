"""The records of a roster, as they are sent."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import ListOf, Number, Text, about
from schemas.strict import Object, StrictSchema
from schemas.templates.moments import DateText, MomentText
from schemas.templates.records import DataSchema, Identifier, Records, RecordSchema
from schemas.templates.roster.demand_schema import DemandEntry, check_places
from schemas.templates.roster.records import GivenShift, Leave, Person, count_field
from schemas.templates.roster.rules import KINDS
from schemas.templates.roster.shift_types import RosterShiftTypeSchema
from schemas.templates.roster.sizes import size_faults
from schemas.templates.roster.times import NO_TIME, Hours, SignedHours, StartAndEnd
from schemas.templates.rules import Rules
from schemas.templates.zones import Zone


class RosterLeaveSchema(StrictSchema):
    from_ = DateText(data_key="from", required=True, **about("Its first date."))
    to = DateText(**about("Its last date. The first by default."))
    hours = Hours(**about("What the whole of it counts towards `contract`. 0 by default."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Leave:
        first = loaded["from_"]
        if (last := loaded.get("to", first)) < first:
            raise ValidationError({"to": f'Must not be before "from", which is {first}.'})
        return Leave(first, last, loaded.get("hours", NO_TIME))


class RosterPersonSchema(RecordSchema):
    makes = Person

    unavailable = ListOf(
        StartAndEnd(), **about("Each is from a start up to an end. No shift that overlaps one is worked.")
    )
    leave = ListOf(Object(RosterLeaveSchema), **about("Whole days on which they are unavailable."))
    share = Number(
        validate=validate.Range(min=0.001, max=100), **about("Of a full post, for `balance` and `fair`. 1 by default.")
    )
    contract = Hours(**about("Their hours a week, for the rule `contract`."))
    balance = SignedHours(**about("Hours that they have worked beyond their contract so far. Negative if they owe."))
    wage = Number(validate=validate.Range(min=0, max=1e9), **about("For each paid hour, in the rule `cost`."))


class RosterShiftSchema(RecordSchema):
    makes = GivenShift

    start = MomentText(required=True, **about("A date and time, in `zone` unless it has an offset."))
    end = MomentText(required=True, **about("The same. It is not part of the shift."))
    min = count_field("The people that it needs. 1 by default.")
    ideal = count_field("The people that it should have, if they can be spared.")
    max = count_field("The most people that it takes. By default `ideal`, or else `min`.")
    needs = ListOf(Text(), **about("Tags that each of its people must have."))
    hours = Hours(**about("Paid hours. By default those that elapse."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        check_places(loaded.setdefault("min", 1), loaded.get("ideal"), loaded.get("max"))
        loaded.setdefault("max", loaded.setdefault("ideal", loaded["min"]))
        return super().build(loaded)


class RosterHistorySchema(StrictSchema):
    """A result's row is one as it is."""

    shift = Identifier(allow_none=True, **about("Its id. A rule that selects this id in `shifts` selects it too."))
    person = Identifier(required=True, allow_none=True, **about("Who worked it. Null if the place stayed open."))
    start = MomentText(required=True, **about("As for a shift."))
    end = MomentText(required=True, **about("As for a shift."))
    type = Identifier(allow_none=True, **about("Its shift type, whose id and tags count among its own."))
    tags = ListOf(
        Text(), **about("Words by which rules select it, as if it were in `shifts`. Required if a rule does.")
    )
    hours = Hours(**about("Paid hours. By default those that elapse."))
    breaks = ListOf(StartAndEnd(), **about("Each is from a start up to an end. No curve counts the person then."))
    person_name = Text(allow_none=True, **about("As in a row. It is never read."))
    shift_name = Text(allow_none=True, **about("As in a row. It is never read."))
    type_name = Text(allow_none=True, **about("As in a row. It is never read."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))


class RosterSchema(DataSchema):
    zone = Zone(**about("For days, and for times without an offset, such as `Europe/Berlin`. UTC by default."))
    people = Records(RosterPersonSchema, required=True, **about("Those who can be given shifts."))
    shift_types = Records(RosterShiftTypeSchema, **about("Kinds of shift, such as early and night, for `demand`."))
    demand = ListOf(DemandEntry(), **about("How many people are needed: for each shift type, or as a curve."))
    shifts = Records(RosterShiftSchema, **about("Single shifts to fill. Each belongs to the day on which it starts."))
    history = ListOf(Object(RosterHistorySchema), **about("Shifts already worked."))
    from_ = DateText(data_key="from", **about("The plan's first date. By default that of the first shift."))
    to = DateText(**about("The plan's last date. By default that of the last shift."))
    rules = Rules("roster", KINDS.values())

    @classmethod
    def read(cls, value: Any) -> Any:
        if isinstance(value, dict):  # before any record is read
            for key, detail in size_faults({key: len(each) for key, each in value.items() if isinstance(each, list)}):
                raise ValidationError({key: detail})
        return super().read(value)

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if not loaded.get("shifts") and not loaded.get("shift_types"):
            raise ValidationError({"shifts": 'Needs at least one shift, or else "shift_types".'})
        return loaded
