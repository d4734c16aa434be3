"""How a refusal or a failure is reported: RFC 9457 problem details."""

from marshmallow import Schema, fields

from schemas.fields import about


class FaultSchema(Schema):
    pointer = fields.String(required=True, **about("A JSON Pointer into the request; empty for the whole of it."))
    detail = fields.String(required=True)
    column = fields.Integer(**about("The place within an expression, from 1."))
    at = fields.Dict(**about("The values of the loop variables."))


class ErrorSchema(Schema):
    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(FaultSchema), required=True)
