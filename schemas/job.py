"""A job, and the API's other answers and query strings."""

from typing import Any, ClassVar

from marshmallow import Schema, ValidationError, fields, validate

from schemas.errors import ErrorSchema, FaultSchema
from schemas.fields import Choice, about
from schemas.formats.catalog import FORMATS, SOURCE_FORMATS
from schemas.result import OpenSchema, ResultSchema
from schemas.strict import StrictSchema

STATUSES = ("queued", "running", "completed", "cancelled", "failed")
LONGEST_WAIT = 60
_AS_IN_A_REQUEST = about("With `format`: as the key of a request.")


class JobSchema(OpenSchema):
    id = fields.String(required=True)
    name = fields.String(required=True, allow_none=True)
    parent = fields.String(required=True, allow_none=True, **about("The job that this one re-plans."))
    line = fields.String(required=True, **about("The same for a first job and all its re-plans."))
    generation = fields.Integer(required=True, **about("0 for a first job. A later job of its line has a higher one."))
    status = Choice(STATUSES, required=True)
    queue_position = fields.Integer(**about("While queued: about how many jobs start before it, plus one."))
    attempts = fields.Integer(required=True, **about("How many times a worker has taken it up."))
    error = fields.Nested(ErrorSchema, required=True, allow_none=True)
    created_at = fields.DateTime(required=True)
    started_at = fields.DateTime(required=True, allow_none=True)
    finished_at = fields.DateTime(required=True, allow_none=True)
    expires_at = fields.DateTime(required=True, allow_none=True)
    result = fields.Nested(ResultSchema, required=True, allow_none=True, **about("The best so far."))


class JobListSchema(Schema):
    jobs = fields.List(fields.Nested(JobSchema), required=True)
    next = fields.String(required=True, allow_none=True, **about("The `cursor` of the next page."))


class LineSchema(Schema):
    jobs = fields.List(fields.Nested(JobSchema), required=True, **about("Oldest first."))


class EventSchema(OpenSchema):
    id = fields.String()
    event = Choice(["status", "progress", "solution"])
    data = fields.String(**about("As JSON: the brief job, the brief result, or the whole result."))


class EventsTokenSchema(Schema):
    token = fields.String(required=True)
    url = fields.String(required=True, **about("The path to hand to an EventSource."))
    expires_at = fields.DateTime(required=True)


class SettingSchema(OpenSchema):
    name = fields.String(required=True)
    description = fields.String(required=True)
    default = fields.Raw(required=True, allow_none=True)
    choices = fields.List(fields.String(), required=True, **about("The words that it takes."))
    type = Choice(["boolean", "integer", "number"], required=True, allow_none=True, **about("What else it takes."))
    nullable = fields.Boolean(required=True)
    minimum = fields.Float(allow_none=True)
    above = fields.Float(allow_none=True)
    maximum = fields.Float(allow_none=True)


class SolverSchema(OpenSchema):
    name = fields.String(required=True)
    summary = fields.String(required=True)
    settings = fields.List(fields.Nested(SettingSchema), required=True)


class SolverListSchema(Schema):
    solvers = fields.List(fields.Nested(SolverSchema), required=True)


class TemplateSchema(OpenSchema):
    name = fields.String(required=True)
    summary = fields.String(required=True)
    columns = fields.List(fields.String(), required=True, **about("The keys of each of its `rows`."))
    schema = fields.Dict(required=True, **about("The JSON Schema of its `data`."))


class TemplateListSchema(Schema):
    templates = fields.List(fields.Nested(TemplateSchema), required=True)


class ImportedSchema(OpenSchema):
    request = fields.Dict(required=True, **about("An ordinary request, for `POST /v1/jobs`."))
    warnings = fields.List(fields.Nested(FaultSchema), required=True)


class HealthSchema(OpenSchema):
    status = fields.String(required=True)
    workers = fields.Integer(**about("How many worker processes are alive."))


_BRIEF = about("Leave out the solution and the rest of the result's bulk.")


class BriefQuery(StrictSchema):
    brief = fields.Boolean(**_BRIEF)
    solution = fields.Boolean(**about("With false, leave out just `solution` and `closest`. The `rows` stay."))


class JobQuery(BriefQuery):
    wait = fields.Float(
        validate=validate.Range(min=0, max=LONGEST_WAIT), **about("Seconds to wait for the job to end.")
    )


def _alternative(description: str) -> fields.Integer:
    return fields.Integer(validate=validate.Range(min=0), **about(description))


class AlternativeQuery(StrictSchema):
    alternative = _alternative("Which of the job's `alternatives` to take, from 0.")


class ReplanQuery(JobQuery, AlternativeQuery):
    pass


class DiffQuery(AlternativeQuery):
    other_alternative = _alternative("The same, of the other job.")


class ImportQuery(StrictSchema):
    format = Choice(FORMATS, required=True, **about("The format of the body."))
    unknown_rules = Choice(
        ["refuse", "skip"], data_key="unknown", **about("With `skip`, an unknown rule or column is only a warning.")
    )


class SubmitQuery(JobQuery, ImportQuery):
    format = Choice(FORMATS, **about("The body is a file in this format, and not a request in JSON."))
    time_limit = fields.Float(**_AS_IN_A_REQUEST)
    stall_limit = fields.Float(**_AS_IN_A_REQUEST)
    threads = fields.Integer(**_AS_IN_A_REQUEST)
    seed = fields.Integer(**_AS_IN_A_REQUEST)

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> dict[str, Any]:
        if "format" not in loaded and (names := loaded.keys() - JobQuery().fields.keys()):
            misplaced = [cls().fields[name].data_key or name for name in names]
            raise ValidationError(dict.fromkeys(misplaced, 'Goes with "format". A request in JSON has its own key.'))
        return loaded


class EventsQuery(StrictSchema):
    brief = fields.Boolean(**_BRIEF)
    token = fields.String(**about("Stands in for the API key, for this job's events only."))


SUBJECTS = {
    "teacher": "Of a timetable: only this teacher's meetings.",
    "group": "Of a timetable: only the meetings that some of this group's pupils attend.",
    "room": "Of a timetable: only the meetings in this room.",
    "person": "Of a roster: only this person's shifts.",
    "machine": "Of a schedule: only the tasks on this machine.",
    "job": "Of a schedule: only this job's tasks.",
    "resource": "Of a schedule: only the tasks that use this resource.",
    "vehicle": "Of routes: only this vehicle's visits.",
    "worker": "Of a schedule: only the tasks of this worker.",
}
DELIMITERS = (",", ";", "\t")


class ExportQuery(AlternativeQuery):
    format = Choice(
        ["csv", "xlsx", "ics", "ical", "icalendar", *SOURCE_FORMATS],
        **about("CSV by default. `ics`, `ical` and `icalendar` are one."),
    )
    delimiter = fields.String(
        validate=validate.OneOf(DELIMITERS, error="Must be a comma, a semicolon (%3B) or a tab (%09)."),
        **about("Of CSV: a comma by default. With a semicolon, numbers have a decimal comma."),
    )

    class Meta:
        include: ClassVar = {subject: fields.String(**about(meaning)) for subject, meaning in SUBJECTS.items()}

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> dict[str, Any]:
        if "delimiter" in loaded and loaded.get("format", "csv") != "csv":
            raise ValidationError({"delimiter": "Goes with format=csv."})
        return loaded


class ListQuery(StrictSchema):
    status = Choice(STATUSES)
    limit = fields.Integer(validate=validate.Range(min=1, max=1_000), **about("Jobs on a page. 50 by default."))
    cursor = fields.String(
        validate=validate.Regexp(r"^[0-9]{16}-[0-9a-f]{32}$", error='Must be the "next" of an earlier page.'),
        **about("The `next` of the page before."),
    )
