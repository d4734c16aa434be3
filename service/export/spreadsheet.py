"""Rows as CSV (RFC 4180) that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from schemas.templates.template import Row

# Where a spreadsheet would see a formula begin. In some languages it also splits cells at semicolons.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[-=+@\uff0d\uff1d\uff0b\uff20])|^(?=[\t\r\n])")
_FORMULA_AFTER_COMMA = re.compile(
    r",(?=[ \"]*[-=+@\uff0d\uff1d\uff0b\uff20])"
)  # which another delimiter leaves unquoted


def write_csv(columns: Sequence[str], rows: Iterable[Row], delimiter: str = ",") -> bytes:
    sheet = io.StringIO()
    writer = csv.writer(sheet, delimiter=delimiter)
    writer.writerow(_cell(column, delimiter) for column in columns)
    writer.writerows([_cell(row[column], delimiter) for column in columns] for row in rows)
    text = sheet.getvalue()
    # Excel needs the byte order mark to read UTF-8, and some other readers trip over it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _cell(value: Any, delimiter: str) -> Any:
    if isinstance(value, float) and delimiter == ";":  # where semicolons are expected, 7.5 would be read as a date
        return str(value).replace(".", ",")
    if isinstance(value, list):
        value = "; ".join("/".join(map(str, each)) if isinstance(each, list) else str(each) for each in value)
    if not isinstance(value, str):
        return value
    value = _FORMULA.sub(r"\g<0>'", value)
    return value if delimiter == "," else _FORMULA_AFTER_COMMA.sub(",'", value)
