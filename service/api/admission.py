"""From a posted body to a stored job."""

import hashlib
import json
import secrets
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import g, request

from service.api.access import with_document
from service.api.context import context
from service.api.lineage import in_line
from service.errors import RefusalError
from service.jobs.job import Job
from service.jobs.storage import QueueFullError
from service.jobs.webhooks import objection_to
from service.sandbox.tasks import admit
from solver import Fault, ProblemError

Admitted = tuple[dict[str, Any], bytes]  # what the job's record needs of its request, and that request's text

_LONGEST_KEY = 255
_SMALL_BODY_BYTES = 32 * 2**10  # quicker to validate here than in a checker, and too small to hold the API up


def accept(body: bytes, file_options: dict[str, Any]) -> Job:
    """The new job, or the one that this idempotency key has made already. With `file_options`, the body is a file."""
    options = json.dumps(file_options, sort_keys=True).encode() if file_options else b""
    return _accept(options + body, partial(_validate, body, options))


def accept_replan(body: bytes, parent: Job, alternative: int) -> Job:
    def validate() -> Admitted:
        submitted, bulk = with_document(parent, "request")[1], with_document(parent, "result")[1]
        answer = context().validators.run("replan", body, submitted or b"{}", bulk or b"{}", b"%d" % alternative)
        return answer.head["label"] | {"parent": parent.id}, answer.bodies[0]

    return _accept(f"replan {parent.id} {alternative} ".encode() + body, validate)


def _accept(sent: bytes, validate: Callable[[], Admitted]) -> Job:
    store, key = context().store, request.headers.get("Idempotency-Key")
    if key is not None and not 0 < len(key) <= _LONGEST_KEY:
        raise RefusalError(400, f"An Idempotency-Key must have from 1 to {_LONGEST_KEY} characters.")
    # A key names its job, so two requests that race with one key cannot both be stored.
    job_id = hashlib.sha256(f"{g.owner} {key}".encode()).hexdigest()[:32] if key else secrets.token_hex(16)
    digest = hashlib.sha256(sent).hexdigest() if key else None
    job = _earlier(job_id) if key else None
    while job is None:
        label, text = validate()
        if label["webhook_url"] is not None and (objection := objection_to(label["webhook_url"], context().config)):
            raise ProblemError(Fault("/webhook/url", objection))
        new = Job(id=job_id, owner=g.owner, created_at=time.time(), request_id=g.request_id, digest=digest, **label)
        new, events = in_line(new)
        try:
            job = store.add(new, text, events) or _earlier(job_id)
        except QueueFullError:
            detail = f"You have {context().config.max_queued} jobs queued, which is the limit (ARCWISE_MAX_QUEUED)."
            raise RefusalError(429, detail, retry_after=5) from None
    if job.digest != digest:
        raise RefusalError(409, "This Idempotency-Key was used for another request. Give each request its own.")
    return job


def _earlier(job_id: str) -> Job | None:
    job = context().store.get(job_id)
    if job and job.expires_at and job.expires_at < time.time():
        context().store.delete(job)
        return None
    return job


def _validate(body: bytes, file_options: bytes) -> Admitted:
    config = context().config
    if not file_options and len(body) <= _SMALL_BODY_BYTES and not _may_name_a_template(body):
        label, text = admit(body, config)
    else:
        answer = context().validators.run("admit", body, file_options)
        label, text = answer.head["label"], answer.bodies[0] or body
    return label, text


def _may_name_a_template(body: bytes) -> bool:
    """A few records can make a large problem. The key may be spelt with escapes, or in UTF-16, which has zeros."""
    return b"template" in body or b"\\u00" in body or b"\0" in body
