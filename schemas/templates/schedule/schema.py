"""What `data` may hold."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import Either, Integer, ListOf, Number, ObjectOf, about, refuse
from schemas.strict import Object, StrictSchema
from schemas.templates.records import DataSchema, Identifier, Records, RecordSchema
from schemas.templates.rules import Rules, Selector
from schemas.templates.schedule.records import LATEST_TIME, Job, Lag, Machine, Resource, Setup, Span, Task, time_field
from schemas.templates.schedule.rules import KINDS

_LARGEST_AMOUNT = 10**9
_MOST_RECORDS = 100_000


def _amount(**options: Any) -> Integer:
    return Integer(validate=validate.Range(min=0, max=_LARGEST_AMOUNT), **options)


class _Records(Records):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        if isinstance(value, list) and len(value) > _MOST_RECORDS:
            raise ValidationError(f"Must have at most {_MOST_RECORDS:,} items, not {len(value):,}.")
        return super()._deserialize(value)


class _Downtime(ListOf):
    """Spans that touch or overlap become one."""

    def __init__(self) -> None:
        super().__init__(ListOf(time_field(), validate=self._check), **about("Each is `[start, end)`."))

    @staticmethod
    def _check(span: list[int]) -> None:
        if len(span) != 2 or span[0] >= span[1]:
            raise ValidationError("Must be [start, end], with the start before the end.")

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        merged: list[Span] = []
        for start, end in sorted(super()._deserialize(value)):
            if merged and start <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(merged[-1][1], end)
            else:
                merged.append((start, end))
        return merged


class _Moment(fields.AwareDateTime):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        try:
            return super()._deserialize(value, None, None)
        except ValidationError:
            refuse('a date and time with an offset, such as "2026-03-02T06:00+01:00"', value)


class ScheduleLagSchema(StrictSchema):
    task = Identifier(required=True)
    min = time_field(
        -LATEST_TIME, **about("The least time from that task's end. 0 by default; below 0 they may overlap.")
    )
    max = time_field(-LATEST_TIME, allow_none=True, **about("The most time from that task's end. No limit by default."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Lag:
        lag = Lag(**loaded)
        if lag.max is not None and lag.max < lag.min:
            raise ValidationError({"max": f'Must not be below "min", which is {lag.min}.'})
        return lag


class ScheduleTaskSchema(RecordSchema):
    makes = Task

    duration = time_field(**about("Required, unless `machines` gives the durations."))
    machines = Either(
        "a list of ids, or an object of ids and durations",
        {list: ListOf(Identifier()), dict: ObjectOf(time_field())},
        **about("It runs on one of these. It needs none by default."),
    )
    uses = ObjectOf(_amount(), **about("How much of each resource it holds while it runs."))
    job = Identifier(allow_none=True)
    family = Identifier(allow_none=True, **about("What `setups` know it by. Its id by default."))
    after = ListOf(
        Either("a task's id or an object", Identifier().by_type | {dict: Object(ScheduleLagSchema)}),
        **about("The tasks that it waits for. Nothing else orders tasks."),
    )

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        has_durations = isinstance(loaded.get("machines"), dict) and bool(loaded["machines"])
        if has_durations and "duration" in loaded:
            raise ValidationError({"duration": 'Leave this out, since "machines" gives the durations.'})
        if not has_durations and "duration" not in loaded:
            raise ValidationError({"duration": 'This key is required, unless "machines" maps ids to durations.'})
        return super().build(loaded)


class ScheduleJobSchema(RecordSchema):
    makes = Job

    release = time_field(**about("None of its tasks starts earlier. 0 by default."))
    due = time_field(-LATEST_TIME, allow_none=True, **about("When its last task should end. Below 0 it is overdue."))
    importance = Number(
        validate=validate.Range(min=0, max=_LARGEST_AMOUNT), **about("Multiplies its time late or early. 1 by default.")
    )


class ScheduleMachineSchema(RecordSchema):
    makes = Machine

    unavailable = _Downtime()


class ScheduleResourceSchema(RecordSchema):
    makes = Resource

    capacity = _amount(required=True)
    unavailable = _Downtime()


def _families(**options: Any) -> Either:
    by_type = Identifier().by_type | {list: ListOf(Identifier())}
    return Either("a family or a list of them", by_type, required=True, **options, **about('A family, some, or "all".'))


class ScheduleSetupSchema(StrictSchema):
    from_ = _families(data_key="from")
    to = _families()
    time = time_field(required=True, **about("The least gap between a task and the very next on its machine."))
    machines = Selector(**about("Where it applies. Everywhere by default."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Setup:
        return Setup(**{key: value for key, value in loaded.items() if key != "meta"})


class ScheduleSchema(DataSchema):
    """Times are integers from 0, in any one unit. A task occupies `[start, end)` without a pause."""

    tasks = _Records(ScheduleTaskSchema, required=True)
    jobs = _Records(ScheduleJobSchema, **about("If left out, those that the tasks name."))
    machines = _Records(ScheduleMachineSchema, **about("If left out, those that the tasks name."))
    resources = _Records(ScheduleResourceSchema)
    setups = ListOf(Object(ScheduleSetupSchema), **about("Where several match, the longest holds."))
    origin = _Moment(allow_none=True, **about("The date and time of 0, for calendars. The unit is then the minute."))
    rules = Rules("schedule", KINDS.values())
