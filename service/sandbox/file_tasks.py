"""What a sandbox can be asked to do with files and calendars."""

import json
from datetime import UTC, timedelta
from typing import Any

from schemas.alternatives import with_plan
from schemas.formats.catalog import FORMATS
from schemas.formats.source import request_from
from schemas.json_text import write_json
from service.config import Config
from service.errors import RefusalError
from service.export.events import EventLog
from service.export.files import Lineage, calendar_of, events_so_far, export, name_of, records_of
from service.sandbox.channel import Answer, Channel, Message


def request_in_file(file: bytes, config: Config, format: str, unknown_rules: str = "refuse", **keys: Any) -> bytes:
    _refuse_large(file, format, config)
    return write_json(request_from(file, format, skip_unknown=unknown_rules == "skip") | keys)


def import_file(task: Message, _: Channel, config: Config) -> Answer:
    query, file = json.loads(task.bodies[0]), task.bodies[1]
    _refuse_large(file, query["format"], config)
    imported = FORMATS[query["format"]].read(file, skip_unknown=query.get("unknown_rules") == "skip")
    return {}, write_json({"request": imported.request, "warnings": [each.as_json() for each in imported.warnings]})


def export_plan(task: Message, _: Channel, __: Config) -> Answer:
    order, request, result = map(json.loads, task.bodies[:3])
    lineage = Lineage(**order.pop("lineage"), events=task.bodies[3])
    return {}, export(request, with_plan(result, order.pop("alternative", 0)), lineage=lineage, **order)


def inherit_events(task: Message, _: Channel, __: Config) -> Answer:
    """Takes some jobs' requests, results and inherited events, oldest first."""
    log, bodies = EventLog(), task.bodies
    for request, result, events in zip(bodies[::3], bodies[1::3], bodies[2::3], strict=True):
        log.follow(events_so_far(json.loads(request or "{}"), json.loads(result or "{}"), events))
    return {}, log.as_document() if log.earlier else b""


def publish(task: Message, _: Channel, __: Config) -> Answer:
    query, request, result = map(json.loads, task.bodies[:3])
    if "template" not in request:
        raise RefusalError(422, "Only a template's rows have the times that a calendar needs.")
    records = records_of(request)
    log = EventLog.of(records, with_plan(result, query.get("alternative"))["rows"])
    for earlier in task.bodies[3:]:
        log.follow(EventLog.from_document(earlier))
    ends = (
        event.end.replace(tzinfo=UTC).timestamp() + timedelta(weeks=max(event.later_weeks, default=0)).total_seconds()
        for event, _ in log.current.values()
    )
    subjects = {subject: {str(each.id): each.name for each in index} for subject, index in records.subjects().items()}
    return {"name": name_of(request), "ends_at": max(ends, default=0), "subjects": subjects}, log.as_document()


def feed(task: Message, _: Channel, __: Config) -> Answer:
    order, log = json.loads(task.bodies[0]), EventLog.from_document(task.bodies[1])
    return {}, calendar_of(log, lineage=Lineage(**order.pop("lineage")), **order)


def _refuse_large(file: bytes, format_name: str, config: Config) -> None:
    if (size := FORMATS[format_name].unpacked_size(file)) > config.max_body_bytes:
        limit = f"the limit of {config.max_body_bytes} (ARCWISE_MAX_BODY_BYTES)"
        raise RefusalError(413, f"Unpacked, this file has {size} bytes, which is more than {limit}.")
