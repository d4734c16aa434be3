"""Picks a job's rows, and hands them to the writer of a format."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from marshmallow import ValidationError

from schemas.fields import keyword_of, quoted
from schemas.formats.catalog import SOURCE_FORMATS
from schemas.formats.format import Json
from schemas.formats.source import write_back
from schemas.formats.xlsx.format import MEDIA_TYPE
from schemas.templates.catalog import TEMPLATES
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.instantiation import read_records
from schemas.templates.template import Template
from service.errors import RefusalError
from service.export.events import EventLog
from service.export.spreadsheet import write_csv
from service.jobs.job import is_legacy_line
from solver import ProblemError
from solver.errors import did_you_mean

MEDIA_TYPES = {"csv": "text/csv", "ics": "text/calendar", "xlsx": MEDIA_TYPE} | {
    name: each.media_type for name, each in SOURCE_FORMATS.items()
}


@dataclass(frozen=True, kw_only=True)
class Lineage:
    """Where a plan stands in its line of re-plans."""

    line: str
    generation: int = 0
    job: str | None = None
    events: bytes = field(default=b"", repr=False)  # of the earlier plans


def export(
    request: Json,
    result: Json,
    file_format: str,
    wanted: dict[str, str],
    planned_at: float,
    lineage: Lineage | None = None,
    delimiter: str = ",",
) -> bytes:
    """`wanted` narrows the rows, as in `{"teacher": "t1"}`."""
    if "template" not in request and not request.get("rows"):
        raise RefusalError(422, 'Only a job with a "template" or "rows" has rows to export.')
    is_attempt = result.get("solution") is None
    if is_attempt and (result.get("closest") is None or file_format in SOURCE_FORMATS):
        raise RefusalError(409, "This job has no solution to export.")
    if file_format in SOURCE_FORMATS:
        if wanted:
            raise RefusalError(422, f"?{next(iter(wanted))}: A .{file_format} file holds the whole plan.")
        return write_back(request, result, file_format)
    if "template" not in request:
        return _plain_export(request, result, file_format, wanted, delimiter)
    records, rows = records_of(request), result["rows"]
    earlier = EventLog.from_document(lineage.events if lineage and file_format == "ics" else None)
    only = {subject: _find(records, subject, id_, earlier) for subject, id_ in wanted.items()}
    names = (wanted[subject] if record is None else record.name for subject, record in only.items())
    title = ", ".join([name_of(request), *names]) + " (closest attempt)" * is_attempt
    if file_format == "ics":
        log = EventLog.of(records, rows)
        log.follow(earlier)
        return calendar_of(log, title, wanted, planned_at, lineage)
    rows = [row for row in rows if set(only.items()) <= set(records.concerned(row))] if only else rows
    if file_format == "csv":
        stored = result["rows"][0] if result["rows"] else records.all_columns()  # an earlier release may have had fewer
        return write_csv([column for column in records.all_columns() if column in stored], rows, delimiter)
    from schemas.formats.xlsx import plan  # slow to import, and most sandboxes never need it

    if only:
        return plan.part_workbook(title, records, rows, only)
    parent = {"parent": lineage.job, "line": lineage.line} if lineage and lineage.job else {}
    return plan.whole_workbook(title, records, request, result, parent)


def calendar_of(log: EventLog, name: str, only: dict[str, str], planned_at: float, lineage: Lineage | None) -> bytes:
    from service.export.calendar import write_calendar  # slow to import, and most sandboxes never need it

    (events, cancelled), stamp = log.select(only), datetime.fromtimestamp(int(planned_at), UTC)
    line = None if lineage is None or is_legacy_line(lineage.line) else lineage.line
    generation = lineage.generation if lineage else 0
    try:
        return write_calendar(name, events, stamp, cancelled=cancelled, line=line, generation=generation)
    except OverflowError:
        raise RefusalError(422, "A date in this plan lies outside the years 1 to 9999.") from None


def events_so_far(request: Json, result: Json, inherited: bytes) -> EventLog:
    """As earlier ones: those that a job has inherited, and those of each of its plans."""
    log = EventLog.from_document(inherited)
    if "template" in request and result.get("rows"):
        with suppress(ProblemError, ValidationError):  # without dates, it has been in no calendar
            records = records_of(request)
            for plan in reversed(result.get("alternatives") or [result]):
                log.follow(EventLog.of(records, plan["rows"]))
    return log


def records_of(request: Json) -> Template:
    return read_records(TEMPLATES[keyword_of(request["template"])], request["data"], Diagnostics())


def name_of(request: Json) -> str:
    name: str = request.get("name") or keyword_of(request["template"]).title()
    return name


def _plain_export(request: Json, result: Json, file_format: str, wanted: dict[str, str], delimiter: str) -> bytes:
    if wanted:
        raise RefusalError(422, f"?{next(iter(wanted))}: Only a template's rows can be narrowed.")
    if file_format == "ics":
        raise RefusalError(422, "?format: Only a template's rows have the times that a calendar needs.")
    columns = list(request["rows"]["columns"])
    if file_format == "csv":
        return write_csv(columns, result["rows"], delimiter)
    from schemas.formats.xlsx.plan import plain_workbook

    return plain_workbook(columns, result)


def _find(records: Template, subject: str, id_: str, earlier: EventLog) -> Any:
    """None for one that has left the records, but has events to be cancelled."""
    subjects = records.subjects()
    if subject not in subjects:
        raise RefusalError(422, f"?{subject}: A {records.name} is narrowed by {', '.join(subjects)}.")
    if id_ in (register := subjects[subject]):
        return register[id_]
    if earlier.has_had(subject, id_):
        return None
    advice = did_you_mean(id_, (str(record.id) for record in register))
    raise RefusalError(422, f'?{subject}: There is no {quoted(id_)} in "{register.key}".{advice}')
