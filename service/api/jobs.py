"""/v1/jobs: submit, read, list, cancel and delete."""

import time
from contextlib import suppress
from typing import Any

from flask import Blueprint, Response, g, request, url_for

from schemas.job import BriefQuery, JobQuery, ListQuery, SubmitQuery
from service.api.access import own_job, with_document
from service.api.admission import accept
from service.api.context import context
from service.api.inputs import read_query, request_body
from service.api.replies import json_reply
from service.api.watchers import Watch
from service.errors import RefusalError
from service.jobs import indexes
from service.jobs.backlog import Backlog
from service.jobs.job import Job
from service.jobs.rendering import brief_job, whole_job, without_solutions
from service.jobs.storage import UnavailableError

routes = Blueprint("jobs", __name__, url_prefix="/v1/jobs")

_PAGE = 50
_CANCELLING_SECONDS = 0.9


@routes.post("")
def submit() -> Response:
    query = read_query(SubmitQuery)
    with request_body() as body:
        job = accept(body, {key: value for key, value in query.items() if key not in JobQuery().fields})
    del body  # not to be held through a long wait
    return answer_accepted(job, query)


def answer_accepted(job: Job, query: dict[str, Any]) -> Response:
    g.job_id, bulk = job.id, None
    if query.get("wait") and not job.has_ended and (watch := context().watchers.watch(job.id)):
        with suppress(UnavailableError, RefusalError):  # the job is accepted, whatever happens now
            job, bulk = _with_bulk(_await_end(watch, query["wait"]), query)
    else:
        job, bulk = _with_bulk(job, query)
    response = _reply(job, bulk, query, 200 if job.has_ended and "wait" in query else 202)
    response.location = url_for("jobs.read", job_id=job.id)
    return response


@routes.get("/<job_id>")
def read(job_id: str) -> Response:
    query, job = read_query(JobQuery), own_job(job_id)
    if query.get("wait") and not job.has_ended:
        if not (watch := context().watchers.watch(job_id)):
            raise context().watchers.refusal()
        job = _await_end(watch, query["wait"])
    if request.if_none_match and request.if_none_match.contains_weak(tag := _tag(job, query, _position(job))):
        return Response(status=304, headers={"ETag": f'W/"{tag}"'})
    return _reply(*_with_bulk(job, query), query)


@routes.get("")
def list_newest_first() -> Response:
    query, store = read_query(ListQuery), context().store
    limit = query.get("limit", _PAGE)
    span = indexes.owned_by(g.owner, query.get("status", indexes.ALL), before=query.get("cursor", "~"))
    found = store.find(span, limit + 1, backwards=True)
    backlog = Backlog(store.storage)
    page = [job for job in found[:limit] if job.status == query.get("status", job.status)]
    return json_reply(
        {
            "jobs": [brief_job(job, backlog.position_of(job)) for job in page],
            "next": indexes.place_of(found[limit - 1]) if len(found) > limit else None,
        }
    )


@routes.post("/<job_id>/cancel")
def cancel(job_id: str) -> Response:
    query, store = read_query(BriefQuery), context().store
    store.cancel(own_job(job_id))
    watch = context().watchers.watch(job_id)
    job = _await_end(watch, _CANCELLING_SECONDS) if watch else own_job(job_id)
    if not job.has_ended:  # its worker is dead or stalled
        store.cancel(job, at_once=True)
        job = own_job(job_id)
    return _reply(*_with_bulk(job, query), query)


@routes.delete("/<job_id>")
def delete(job_id: str) -> Response:
    context().store.delete(own_job(job_id))
    return Response(status=204)


@routes.get("/<job_id>/request")
def read_request(job_id: str) -> Response:
    return json_reply(with_document(own_job(job_id), "request")[1])


def _await_end(watch: Watch, seconds: float) -> Job:
    deadline = time.monotonic() + seconds
    with watch:
        while not (job := own_job(watch.job_id)).has_ended and watch.sleep(deadline - time.monotonic()):
            pass
    return job


def _with_bulk(job: Job, query: dict[str, Any]) -> tuple[Job, bytes | None]:
    if query.get("brief") or job.summary is None:
        return job, None
    job, bulk = with_document(job, "result")
    return job, bulk if query.get("solution", True) else without_solutions(bulk)


def _position(job: Job) -> int | None:
    with suppress(UnavailableError):
        return Backlog(context().store.storage).position_of(job)
    return None


def _tag(job: Job, query: dict[str, Any], position: int | None) -> str:
    seen = max(job.status_revision, job.result_revision)
    form = "-brief" if query.get("brief") else "" if query.get("solution", True) else "-rows"
    return f"{job.created_at:.3f}-{seen}-{position or 0}{form}"


def _reply(job: Job, bulk: bytes | None, query: dict[str, Any], status: int = 200) -> Response:
    position = _position(job)
    response = json_reply(brief_job(job, position) if query.get("brief") else whole_job(job, bulk, position), status)
    response.set_etag(_tag(job, query, position), weak=True)
    response.headers["Cache-Control"] = "private, no-cache"
    return response
