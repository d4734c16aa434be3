"""Who is calling, whether they have called too often, and which jobs are theirs."""

import re
import time
from contextlib import ExitStack

from flask import Response, after_this_request, g, request

from service.api.context import context
from service.api.keys import ANYONE
from service.errors import RefusalError
from service.jobs.job import Job
from service.jobs.storage import Document


def admit() -> None:
    if not request.path.startswith("/v1/") or request.method == "OPTIONS":
        return
    if request.endpoint != "calendars.feed":  # which has tokens of its own
        g.owner = _authenticate() if context().config.api_keys else ANYONE
        limit_rate(g.owner)


def limit_rate(caller: str) -> None:
    if limit := context().config.rate_limit:
        minute, second = divmod(int(time.time()), 60)
        if context().store.storage.count_request(caller, minute) > limit:
            detail = f"More than {limit} requests in a minute (ARCWISE_RATE_LIMIT)."
            raise RefusalError(429, detail, retry_after=60 - second)


def _authenticate() -> str:
    keys = context().keys
    if request.endpoint == "events.follow" and "token" in request.args:
        if owner := keys.owner_of_token(request.args["token"], (request.view_args or {})["job_id"]):
            return owner
        raise RefusalError(401, "This token has expired, or is not for this job.")
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise RefusalError(401, 'This service needs an API key: send "Authorization: Bearer KEY".')
    if owner := keys.owner_of_key(key.strip()):
        return owner
    raise RefusalError(401, "This API key is not one that the service knows.")


def own_job(job_id: str) -> Job:
    return _owned(context().store.get(job_id) if re.fullmatch("[0-9a-f]{32}", job_id) else None)


def with_document(job: Job, document: Document) -> tuple[Job, bytes | None]:
    """The job afresh, with a document that there is room for until the answer has been sent."""
    held = ExitStack()
    size = {"request": job.request_bytes, "result": job.result_bytes, "events": job.events_bytes}[document]
    held.enter_context(context().memory.holding(size))

    @after_this_request
    def release_once_sent(response: Response) -> Response:
        response.call_on_close(held.close)
        return response

    latest, body = context().store.get_with(job.id, document)
    return _owned(latest), body


def _owned(job: Job | None) -> Job:
    if job is None or job.owner != g.owner or (job.expires_at and job.expires_at < time.time()):
        raise RefusalError(404, "There is no such job. It may have expired, or been deleted.")
    return job
