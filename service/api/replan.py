"""/v1/jobs/{id}/replan, /line and /diff: the next job of a line, the whole line, and what differs between two jobs."""

from flask import Blueprint, Response

from schemas.job import DiffQuery, ReplanQuery
from service.api.access import own_job, with_document
from service.api.admission import accept_replan
from service.api.context import context
from service.api.inputs import read_query, request_body
from service.api.jobs import answer_accepted
from service.api.replies import json_reply
from service.jobs.backlog import Backlog
from service.jobs.rendering import brief_job, whole_result

routes = Blueprint("replan", __name__, url_prefix="/v1/jobs")


@routes.post("/<job_id>/replan")
def replan(job_id: str) -> Response:
    query, parent = read_query(ReplanQuery), own_job(job_id)
    with request_body() as body:
        job = accept_replan(body or b"{}", parent, query.get("alternative", 0))
    del body  # not to be held through a long wait
    return answer_accepted(job, query)


@routes.get("/<job_id>/line")
def read_line(job_id: str) -> Response:
    store = context().store
    backlog = Backlog(store.storage)
    return json_reply({"jobs": [brief_job(job, backlog.position_of(job)) for job in store.line_of(own_job(job_id))]})


@routes.get("/<job_id>/diff/<other_id>")
def diff(job_id: str, other_id: str) -> Response:
    query, documents = read_query(DiffQuery), list[bytes]()
    for job, key in ((own_job(job_id), "alternative"), (own_job(other_id), "other_alternative")):
        submitted, (job, bulk) = with_document(job, "request")[1], with_document(job, "result")
        result = b"{}" if job.summary is None else whole_result(job, bulk)
        documents += [submitted or b"{}", result, b"%d" % query.get(key, 0)]
    return json_reply(context().checkers.run("diff", *documents).bodies[0])
