"""Picks a job's rows, and hands them to the writer of a format."""

from datetime import UTC, datetime
from typing import Any

from schemas.fields import keyword_of, quoted
from schemas.formats.catalog import SOURCE_FORMATS
from schemas.formats.source import write_back
from schemas.templates.catalog import TEMPLATES
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.instantiation import read_records
from schemas.templates.template import Row, Template
from service.errors import RefusalError
from service.export.spreadsheet import write_csv
from solver.errors import did_you_mean

MEDIA_TYPES = {"csv": "text/csv", "ics": "text/calendar"} | {
    name: each.media_type for name, each in SOURCE_FORMATS.items()
}


def export(
    request: dict[str, Any], result: dict[str, Any], file_format: str, wanted: dict[str, str], planned_at: float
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
        return _plain_export(request, result, file_format, wanted)
    records = read_records(TEMPLATES[keyword_of(request["template"])], request["data"], Diagnostics())
    rows: list[Row] = result["rows"]
    for subject, id_ in wanted.items():
        record = _find(records, subject, id_)
        rows = [row for row in rows if records.concerns(row, subject, record)]
    if file_format == "csv":
        stored = result["rows"][0] if result["rows"] else records.all_columns()  # an earlier release may have had fewer
        return write_csv([column for column in records.all_columns() if column in stored], rows)
    from service.export.calendar import write_calendar  # slow to import, and most sandboxes never need it

    title = ", ".join([request.get("name") or records.name.title(), *wanted.values()])
    title += " (closest attempt)" * is_attempt
    try:
        return write_calendar(title, records.events(rows), datetime.fromtimestamp(int(planned_at), UTC))
    except OverflowError:
        raise RefusalError(422, "A date in this plan lies outside the years 1 to 9999.") from None


def _plain_export(request: dict[str, Any], result: dict[str, Any], file_format: str, wanted: dict[str, str]) -> bytes:
    if wanted:
        raise RefusalError(422, f"?{next(iter(wanted))}: Only a template's rows can be narrowed.")
    if file_format != "csv":
        raise RefusalError(422, "?format: Only a template's rows have the times that a calendar needs.")
    return write_csv(list(request["rows"]["columns"]), result["rows"])


def _find(records: Template, subject: str, id_: str) -> Any:
    subjects = records.subjects()
    if subject not in subjects:
        raise RefusalError(422, f"?{subject}: A {records.name} is narrowed by {', '.join(subjects)}.")
    if id_ not in (register := subjects[subject]):
        advice = did_you_mean(id_, (str(record.id) for record in register))
        raise RefusalError(422, f'?{subject}: There is no {quoted(id_)} in "{register.key}".{advice}')
    return register[id_]
