"""/v1/jobs/{id}/export: a template's solution as a spreadsheet, a calendar or the file that it came from."""

import json
import time

from flask import Blueprint, Response

from schemas.job import SUBJECTS, ExportQuery
from service.api.access import own_job, with_document
from service.api.context import context
from service.api.inputs import read_query
from service.api.replies import file_reply
from service.export.files import MEDIA_TYPES

routes = Blueprint("export", __name__)

_SYNONYMS = {"ical": "ics", "icalendar": "ics"}


@routes.get("/v1/jobs/<job_id>/export")
def export(job_id: str) -> Response:
    query, job = read_query(ExportQuery), own_job(job_id)
    asked = query.pop("format", "csv")
    extension = _SYNONYMS.get(asked, asked)
    submitted, (job, bulk) = with_document(job, "request")[1], with_document(job, "result")
    events = with_document(job, "events")[1] if extension == "ics" else None
    is_solved = job.rank is not None
    if not is_solved and job.finished_at is None:  # a calendar that subscribes must not be shown an early attempt
        bulk = None
    order = {
        "file_format": extension,
        "wanted": {key: query.pop(key) for key in SUBJECTS if key in query},
        "planned_at": job.finished_at or time.time(),
        "lineage": {"job": job.id, "line": job.line, "generation": job.generation},
    }
    documents = submitted or b"{}", bulk or b"{}", events or b""
    answer = context().checkers.run("export", json.dumps(order | query).encode(), *documents)
    name = f"arcwise-{job.id[:8]}{'' if is_solved else '-closest'}.{extension}"
    return file_reply(answer.bodies[0], name, MEDIA_TYPES[extension])
