"""Rows as CSV (RFC 4180) that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from schemas.templates.template import Row

# Where a spreadsheet would see a formula begin. In some languages it also splits cells at semicolons.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[-=+@\uff0d\uff1d\uff0b\uff20])|^(?=[\t\r\n])")


def write_csv(columns: Sequence[str], rows: Iterable[Row]) -> bytes:
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(columns)
    writer.writerows([_cell(row[column]) for column in columns] for row in rows)
    text = sheet.getvalue()
    # Excel needs the byte order mark to read UTF-8, and some other readers trip over it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    return _FORMULA.sub(r"\g<0>'", value) if isinstance(value, str) else value
