"""A request's `source`: the file that it was imported from, kept so that a solution can be written back into it."""

import base64
import gzip
import zlib
from typing import Any

from schemas.fields import Choice, ListOf, Text, about
from schemas.formats.catalog import FORMATS, SOURCE_FORMATS
from schemas.formats.format import Json
from schemas.strict import StrictSchema
from solver import Fault, ProblemError


class SourceSchema(StrictSchema):
    format = Choice(FORMATS, required=True)
    file = Text(**about("Its bytes, gzipped, in base64, if a solution can be written into it."))
    warnings = ListOf(Text(), **about("What the import left out. Every result repeats them."))


def request_from(file: bytes, format_name: str, *, skip_unknown: bool) -> Json:
    """Raises ProblemError."""
    imported = FORMATS[format_name].read(file, skip_unknown=skip_unknown)
    source = {"format": format_name, "warnings": [warning.detail for warning in imported.warnings]}
    if format_name in SOURCE_FORMATS:
        source["file"] = base64.b64encode(gzip.compress(file, compresslevel=6, mtime=0)).decode()
    return imported.request | {"source": source}


def write_back(request: Json, result: dict[str, Any], format_name: str) -> bytes:
    """Raises ProblemError."""
    source = request.get("source") and SourceSchema.read(request["source"])
    if not source or source["format"] != format_name or "file" not in source:
        raise ProblemError(Fault("", f"Only a job that was made from a .{format_name} file can be exported as one."))
    try:
        file = gzip.decompress(base64.b64decode(source["file"], validate=True))
    except (ValueError, OSError, EOFError, zlib.error):
        raise ProblemError(Fault("/source/file", "Must be the file's bytes, gzipped, in base64.")) from None
    return SOURCE_FORMATS[format_name].write(file, request, result)
