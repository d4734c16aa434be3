"""A published plan, and the subscriptions to it."""

from typing import Any

from marshmallow import Schema, fields

from schemas.fields import about
from schemas.job import SUBJECTS
from schemas.result import OpenSchema
from schemas.strict import StrictSchema
from schemas.templates.records import Identifier

SubscriptionRequestSchema: Any = StrictSchema.from_dict(
    {subject: Identifier(**about(meaning)) for subject, meaning in SUBJECTS.items()}, name="SubscriptionRequestSchema"
)


class SubscriptionSchema(OpenSchema):
    id = fields.String(required=True)
    only_ = fields.Dict(
        data_key="only", required=True, **about('Whose events it has, such as `{"person": "n1"}`. Empty for all.')
    )
    url = fields.String(required=True, **about("The path to subscribe to. Whoever has it can read these events."))


class CalendarSchema(OpenSchema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    job = fields.String(required=True, **about("The job that was published last. It may have expired since."))
    published_at = fields.DateTime(required=True)
    expires_at = fields.DateTime(required=True)
    subscriptions = fields.List(fields.Nested(SubscriptionSchema), required=True)


class CalendarListSchema(Schema):
    calendars = fields.List(fields.Nested(CalendarSchema), required=True, **about("The latest published comes first."))


class FeedQuery(StrictSchema):
    token = fields.String(required=True, **about("Stands in for the API key, for this subscription only."))
