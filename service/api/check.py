"""/v1/check: scores an assignment, without a job."""

from flask import Blueprint, Response

from service.api.context import context
from service.api.inputs import request_body
from service.api.replies import json_reply

routes = Blueprint("check", __name__)


@routes.post("/v1/check")
def check() -> Response:
    with request_body() as body:
        return json_reply(context().checkers.run("check", body).bodies[0])
