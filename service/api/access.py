"""Who is calling, whether they have called too often, and which jobs are theirs."""

import re
import time

from flask import g, request

from service.api.context import context
from service.api.keys import ANYONE
from service.errors import RefusalError
from service.jobs.job import Job
from service.jobs.storage import Document


def admit() -> None:
    if not request.path.startswith("/v1/") or request.method == "OPTIONS":
        return
    config = context().config
    g.owner = _authenticate() if config.api_keys else ANYONE
    if config.rate_limit:
        minute, second = divmod(int(time.time()), 60)
        if context().store.storage.tally(g.owner, minute) > config.rate_limit:
            detail = f"More than {config.rate_limit} requests in a minute (ARCWISE_RATE_LIMIT)."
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
    return _owned(context().store.get(_well_formed(job_id)))


def own_job_with(job_id: str, document: Document) -> tuple[Job, bytes | None]:
    job, body = context().store.get_with(_well_formed(job_id), document)
    return _owned(job), body


def _well_formed(job_id: str) -> str:
    if not re.fullmatch("[0-9a-f]{32}", job_id):
        raise _not_found()
    return job_id


def _owned(job: Job | None) -> Job:
    if job is None or job.owner != g.owner or (job.expires_at and job.expires_at < time.time()):
        raise _not_found()
    return job


def _not_found() -> RefusalError:
    return RefusalError(404, "There is no such job. It may have expired, or been deleted.")
