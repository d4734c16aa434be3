"""What `data` may hold."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import Either, Flag, Integer, ListOf, Number, ObjectOf, Text, about
from schemas.strict import Object, StrictSchema
from schemas.templates.clock import LATEST_TIME, ClockSchema, Duration, Time
from schemas.templates.lags import LagSchema
from schemas.templates.records import Identifier, Records, RecordSchema
from schemas.templates.rules import Rules, Selector
from schemas.templates.schedule.calendar_schema import ScheduleCalendarSchema, Spans
from schemas.templates.schedule.records import Crew, Job, Lag, Machine, Resource, Setup, Task, Worker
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


def _calendar(description: str) -> Identifier:
    return Identifier(allow_none=True, **about(f"{description} Always by default."))


class ScheduleLagSchema(LagSchema):
    makes = Lag

    task = Identifier(required=True)


class ScheduleTaskSchema(RecordSchema):
    makes = Task

    duration = Duration(**about("Required, unless `machines` gives the durations."))
    machines = Either(
        "a list of ids, or an object of ids and durations",
        {list: ListOf(Identifier()), dict: ObjectOf(Duration())},
        **about("It runs on one of these. It needs none by default."),
    )
    uses = ObjectOf(_amount(), **about("How much of each resource it holds while it runs."))
    job = Identifier(allow_none=True)
    family = Identifier(allow_none=True, **about("What `setups` know it by. Its id by default."))
    after = ListOf(
        Either("a task's id or an object", Identifier().by_type | {dict: Object(ScheduleLagSchema)}),
        **about("The tasks that it waits for. Nothing else orders tasks."),
    )
    needs = ListOf(
        Text(), metadata={"description": "It takes one worker who has all these tags, or this id.", "x-ids": "workers"}
    )
    pausable = Flag(**about("It stops while its machine, worker or resources are closed, and then goes on."))
    unattended = Flag(**about("It must start in open hours, and then runs on by itself."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        has_durations = isinstance(loaded.get("machines"), dict) and bool(loaded["machines"])
        if has_durations and "duration" in loaded:
            raise ValidationError({"duration": 'Leave this out, since "machines" gives the durations.'})
        if not has_durations and "duration" not in loaded:
            raise ValidationError({"duration": 'This key is required, unless "machines" maps ids to durations.'})
        if loaded.get("pausable") and loaded.get("unattended"):
            raise ValidationError({"unattended": 'A task either pauses or runs on. Leave out this or "pausable".'})
        return super().build(loaded)


class ScheduleJobSchema(RecordSchema):
    makes = Job

    release = Time(**about("None of its tasks starts earlier. 0 by default."))
    due = Time(
        -LATEST_TIME,
        ends_day=True,
        allow_none=True,
        **about("When its last task should end. A date alone is the end of that day."),
    )
    importance = Number(
        validate=validate.Range(min=0, max=_LARGEST_AMOUNT), **about("Multiplies its time late or early. 1 by default.")
    )
    skip_cost = Number(
        allow_none=True,
        validate=validate.Range(min=0, max=_LARGEST_AMOUNT),
        **about("Makes it optional: the cost of leaving it out, against time late if any job can be."),
    )


class ScheduleMachineSchema(RecordSchema):
    makes = Machine

    calendar = _calendar("When it is open.")
    unavailable = Spans("Downtime.")


class ScheduleWorkerSchema(RecordSchema):
    makes = Worker

    calendar = _calendar("When they are at work.")
    unavailable = Spans("Leave and sickness.")


class ScheduleCrewSchema(StrictSchema):
    calendar = _calendar("When these are there.")
    count = _amount(required=True, **about("How many. Counts add up where their calendars overlap."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Crew:
        return Crew(**loaded)


class ScheduleResourceSchema(RecordSchema):
    makes = Resource

    capacity = Either(
        "an integer, or a list of calendars and counts",
        {float: _amount(), list: ListOf(Object(ScheduleCrewSchema))},
        required=True,
        **about("The most that its tasks may use together. A list gives it shift by shift."),
    )
    calendar = _calendar("When it is open.")
    unavailable = Spans("When no task may use it.")


def _families(**options: Any) -> Either:
    by_type = Identifier().by_type | {list: ListOf(Identifier())}
    return Either("a family or a list of them", by_type, required=True, **options, **about('A family, some, or "all".'))


class ScheduleSetupSchema(StrictSchema):
    from_ = _families(data_key="from")
    to = _families()
    time = Duration(required=True, **about("The least gap between a task and the very next on its machine."))
    machines = Selector(**about("Where it applies. Everywhere by default."))
    uses = ObjectOf(_amount(), **about("How much of each resource it holds, such as a setter."))
    attended = Flag(
        **about("It needs open hours, as a task does. So it is by default if it has `uses` or is `pausable`.")
    )
    pausable = Flag(**about("It stops while its machine or resources are closed, and then goes on."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Setup:
        needs_hours = any(loaded.get("uses", {}).values()) or loaded.get("pausable", False)
        if needs_hours and loaded.get("attended") is False:
            raise ValidationError({"attended": 'A setup with "uses" or "pausable" is always attended.'})
        loaded.setdefault("attended", needs_hours)
        return Setup(**{key: value for key, value in loaded.items() if key != "meta"})


class ScheduleSchema(ClockSchema):
    """Times are integers from 0, in any one unit. With `origin` they are minutes, or dates and ISO 8601 durations."""

    tasks = _Records(ScheduleTaskSchema, required=True)
    jobs = _Records(ScheduleJobSchema, **about("If left out, those that the tasks name."))
    machines = _Records(ScheduleMachineSchema, **about("If left out, those that the tasks name."))
    resources = _Records(ScheduleResourceSchema)
    setups = ListOf(Object(ScheduleSetupSchema), **about("Where several match, the longest holds."))
    workers = _Records(ScheduleWorkerSchema, **about("People whom a task's `needs` chooses by their tags."))
    calendars = _Records(ScheduleCalendarSchema, **about("Open hours, which machines, resources and workers name."))
    rules = Rules("schedule", KINDS.values())
