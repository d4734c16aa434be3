"""/v1/check and /v1/jobs/{id}/check: score a plan at once."""

from flask import Blueprint, Response

from schemas.job import AlternativeQuery
from service.api.access import own_job, with_document
from service.api.context import context
from service.api.inputs import read_query, request_body
from service.api.replies import json_reply

routes = Blueprint("check", __name__)


@routes.post("/v1/check")
def check() -> Response:
    with request_body() as body:
        return json_reply(context().checkers.run("check", body).bodies[0])


@routes.post("/v1/jobs/<job_id>/check")
def check_job(job_id: str) -> Response:
    alternative, job = b"%d" % read_query(AlternativeQuery).get("alternative", 0), own_job(job_id)
    with request_body() as body:
        submitted, bulk = with_document(job, "request")[1], with_document(job, "result")[1]
        answer = context().checkers.run("check_job", body or b"{}", submitted or b"{}", bulk or b"{}", alternative)
    return json_reply(answer.bodies[0])
