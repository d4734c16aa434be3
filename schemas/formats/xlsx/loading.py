"""A workbook's file as sheets of values."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import datetime, time
from itertools import product
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from schemas.formats.xlsx.cells import Cell, NoValue, Sheet, refuse
from solver import Fault, ProblemError
from solver.spelling import composed, folded

MOST_CELLS = 2_000_000
_MOST_CHARACTERS = 50_000_000  # a few bytes can repeat a long text
_ESCAPED_CONTROL = re.compile("_x(00[01][0-9A-Fa-f])_")
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_sheets(file: bytes) -> list[Sheet]:
    """Raises ProblemError."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about what it would lose if it saved the file
            book = load_workbook(io.BytesIO(file), read_only=True, data_only=True, keep_links=False)
            allowance = _Allowance()
            return [_sheet(each, allowance) for each in book.worksheets]
    except (ProblemError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever a damaged part draws from zipfile, zlib or a parser
        is_old = file.startswith(_OLE_SIGNATURE)
        cause = "has a password, or is in the old .xls format" if is_old else "is damaged, or is no .xlsx workbook"
        raise ProblemError(Fault("", f"This file {cause}. Save it as a plain Excel workbook (.xlsx).")) from None


class _Allowance:
    def __init__(self) -> None:
        self._cells = self._characters = 0

    def spend(self, sheet: str, cells: int, characters: int) -> None:
        self._cells += cells
        self._characters += characters
        if self._cells > MOST_CELLS:
            refuse(sheet, f"With this sheet, the workbook has more than {MOST_CELLS:,} cells.")
        if self._characters > _MOST_CHARACTERS:
            refuse(sheet, f"With this sheet, the workbook has more than {_MOST_CHARACTERS:,} characters.")


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's own reading drops merged ranges or fills in every empty cell, and takes a bare formula for a blank."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["data_type"] == "e":
            cell["value"] = NoValue(f"This cell has the error {cell['value']}.")
        elif cell["value"] is None and cell["data_type"] == "n" and element.find(FORMULA_TAG) is not None:
            cell["value"] = NoValue("This formula has no value yet. Open the workbook in a spreadsheet, and save it.")
        return cell


def _sheet(source: Any, allowance: _Allowance) -> Sheet:
    book, rows = source.parent, dict[int, dict[int, Cell]]()
    with source._get_source() as part:
        parser = _Parser(part, source._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, cells in parser.parse():
            allowance.spend(source.title, len(cells) + 1, sum(_length(cell["value"]) for cell in cells))
            if values := dict(_values(source, cells)):
                rows[number] = values
    for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
        if (value := rows.get(span.min_row, {}).get(span.min_col)) is not None:
            size = span.size["rows"] * span.size["columns"]
            allowance.spend(source.title, size, size * _length(value))
            for row, column in product(range(span.min_row, span.max_row + 1), range(span.min_col, span.max_col + 1)):
                rows.setdefault(row, {})[column] = value
    return Sheet(source.title, {number: dict(sorted(rows[number].items())) for number in sorted(rows)})


def _length(value: Any) -> int:
    return len(value) if isinstance(value, str) else 0


def _values(source: Any, cells: list[Any]) -> Iterator[tuple[int, Cell]]:
    for cell in cells:
        value = cell["value"]
        if isinstance(value, str):
            value = composed(_ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)).strip()
            value = value if folded(value) else None
        elif isinstance(value, float):
            value = float(f"{value:.15g}")  # what a spreadsheet shows, without the noise of its sums
        elif type(value) in (int, datetime) and cell["style_id"]:
            value = _as_shown(value, ReadOnlyCell(source, **cell).number_format.lower())
        if value is not None:
            yield cell["column"], value


def _as_shown(value: int | datetime, number_format: str) -> Cell:
    if isinstance(value, datetime):
        return value.date() if value.time() == time.min and ":" not in number_format else value
    is_padded = len(number_format) > len(str(value)) and not number_format.strip("0")
    return str(value).zfill(len(number_format)) if is_padded else value
