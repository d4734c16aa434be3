"""Each template's rows, as the specification describes them."""

from typing import Any

from marshmallow import fields

from schemas.fields import Either, about
from schemas.result import OpenSchema


def _id(**options: Any) -> Either:
    return Either("an id", {str: fields.String(), float: fields.Integer()}, **options)


def _name() -> fields.String:
    return fields.String(allow_none=True, **about("Only if some record of that list has a name."))


def _names() -> fields.List[str]:
    return fields.List(fields.String(), **about("Only if some record of that list has a name."))


class TimetableRow(OpenSchema):
    lesson = _id(required=True)
    meeting = fields.Integer(required=True)
    day = _id(required=True, allow_none=True, **about("Null for a meeting that is left out."))
    period = fields.Integer(required=True, allow_none=True)
    length = fields.Integer(required=True)
    room = _id(required=True, allow_none=True)
    teachers = fields.List(_id(), required=True)
    groups = fields.List(_id(), required=True)
    extra_rooms = fields.List(_id(), **about("What its room `takes`. Only if some lesson can have such a room."))
    lesson_name, room_name = _name(), _name()
    teacher_names, group_names, extra_room_names = _names(), _names(), _names()


class RosterRow(OpenSchema):
    shift = _id(required=True)
    person = _id(required=True, allow_none=True, **about("Null for a place that is open."))
    start = fields.String(required=True)
    end = fields.String(required=True)
    hours = fields.Float(required=True)
    tags = fields.List(fields.String(), **about("The shift's, so that the row can be sent as `history`."))
    type = _id(allow_none=True, **about("Its shift type. Only if there are `shift_types`."))
    breaks = fields.List(fields.List(fields.String()), **about("Each is `[start, end)`. Only if some type has breaks."))
    shift_name, person_name, type_name = _name(), _name(), _name()


class ScheduleRow(OpenSchema):
    task = _id(required=True)
    job = _id(required=True, allow_none=True)
    machine = _id(required=True, allow_none=True)
    start = fields.Integer(required=True, allow_none=True, **about("Null if its job is skipped."))
    end = fields.Integer(required=True, allow_none=True, **about("Pauses included."))
    setup = fields.Integer(required=True)
    worker = _id(allow_none=True, **about("Only if some task has `needs`."))
    starts_at = fields.String(allow_none=True, **about("With `origin`, as are the next four."))
    ends_at = fields.String(allow_none=True)
    due = fields.Integer(allow_none=True, **about("Its job's."))
    due_at = fields.String(allow_none=True)
    late = fields.Integer(allow_none=True, **about("The minutes by which its job ends after `due`."))
    pieces = fields.List(
        fields.List(fields.Integer()), **about("Each `[start, end)` of work. Only if some task is pausable.")
    )
    setup_start = fields.Integer(allow_none=True, **about("Of its attended setup. Only if there are such setups."))
    setup_end = fields.Integer(allow_none=True)
    skipped = fields.Boolean(**about("Only if some job has a `skip_cost`."))
    task_name, job_name, machine_name, worker_name = _name(), _name(), _name(), _name()


class RoutesRow(OpenSchema):
    visit = _id(required=True)
    vehicle = _id(required=True, allow_none=True, **about("Null for a visit that is left out, as its figures are."))
    day = fields.Integer(allow_none=True, **about("Which of the vehicle's `hours`, from 1. Only if some have several."))
    position = fields.Integer(required=True, allow_none=True, **about("From 1, within the vehicle's day."))
    arrival = fields.Integer(required=True, allow_none=True)
    start = fields.Integer(required=True, allow_none=True)
    end = fields.Integer(required=True, allow_none=True)
    arrives_at = fields.String(allow_none=True, **about("Only with `origin`, as are the next two."))
    starts_at = fields.String(allow_none=True)
    ends_at = fields.String(allow_none=True)
    place = _id(required=True)
    distance = fields.Float(required=True, allow_none=True, **about("Of the drive to it."))
    late = fields.Integer(required=True, allow_none=True, **about("How long after its last window it starts."))
    reason = fields.String(required=True, allow_none=True, **about("Why it is left out."))
    visit_name, vehicle_name, place_name = _name(), _name(), _name()


ROWS: dict[str, type[OpenSchema]] = {
    "timetable": TimetableRow,
    "roster": RosterRow,
    "schedule": ScheduleRow,
    "routes": RoutesRow,
}
