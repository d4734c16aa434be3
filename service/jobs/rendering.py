"""A job as the API shows it. A result's bulk is spliced in as it was stored, since it can be very large."""

import json
from typing import Any

from schemas.json_text import write_json
from service.jobs.job import Job
from service.logs import timestamp

_NO_BULK = b'{"solution":null,"costs":{},"violations":[],"warnings":[]}'


def brief_job(job: Job, queue_position: int | None = None) -> dict[str, Any]:
    times = {name: getattr(job, name) for name in ("created_at", "started_at", "finished_at", "expires_at")}
    return {
        "id": job.id,
        "name": job.name,
        "parent": job.parent,
        "line": job.line,
        "generation": job.generation,
        "status": job.status,
        **({} if queue_position is None else {"queue_position": queue_position}),
        "attempts": job.attempts,
        "error": job.error,
        **{name: seconds and timestamp(seconds) for name, seconds in times.items()},
        "result": job.summary,  # last, for whole_job
    }


def whole_job(job: Job, bulk: bytes | None, queue_position: int | None = None) -> bytes:
    brief = write_json(brief_job(job, queue_position))
    if job.summary is None:
        return brief
    return b"".join((brief.removesuffix(b"}}"), b",", memoryview(bulk or _NO_BULK)[1:], b"}"))


def without_solutions(bulk: bytes | None) -> bytes:
    result = json.loads(bulk or _NO_BULK)
    for plan in (result, *result.get("alternatives", ())):
        plan.pop("solution", None)
        plan.pop("closest", None)
    return write_json(result)


def whole_result(job: Job, bulk: bytes | None) -> bytes:
    return b"".join((write_json(job.summary).removesuffix(b"}"), b",", memoryview(bulk or _NO_BULK)[1:]))
