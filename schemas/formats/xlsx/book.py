"""Writes sheets. A text is always written as text, so that nothing a user typed becomes a formula or a number."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from math import ceil
from typing import Any

import xlsxwriter

from schemas.formats.xlsx.cells import Cell
from schemas.formats.xlsx.notation import text_of
from schemas.formats.xlsx.stash import STASH, Stash
from solver import Fault, ProblemError

HEADING: dict[str, Any] = {"bold": True, "bg_color": "#DDE4EE", "bottom": 1}
LINE_POINTS = 14
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_NARROWEST, _WIDEST = 9, 60
_MOST_LINES = 20
_A4 = 9


@dataclass(frozen=True)
class Column:
    name: str
    note: str = ""
    is_text: bool = False  # so that what is typed into it later, such as 007, stays as it is
    choices: Sequence[str] = ()


class Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._styles: dict[tuple[Any, ...], Any] = {}
        self.stash = Stash()

    def sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def style(self, **properties: Any) -> Any:
        if (key := tuple(properties.items())) not in self._styles:
            self._styles[key] = self._book.add_format(properties)
        return self._styles[key]

    def write(self, sheet: Any, row: int, column: int, cell: Cell | None, **style: Any) -> None:
        if row >= _MOST_ROWS or column >= _MOST_COLUMNS:
            raise ProblemError(Fault("", f'The sheet "{sheet.name}" would be larger than a workbook allows.'))
        if cell is None:
            sheet.write_blank(row, column, None, self.style(**style))
        elif isinstance(cell, date):
            shown = "yyyy-mm-dd hh:mm" if isinstance(cell, datetime) else "yyyy-mm-dd"
            sheet.write_datetime(row, column, cell, self.style(**{"num_format": shown, **style}))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, self.style(**style))
        elif isinstance(cell, int | float):
            sheet.write_number(row, column, cell, self.style(**style))
        else:
            sheet.write_string(row, column, self.stash.fitted(text_of(cell)), self.style(num_format="@", **style))

    def table(self, name: str, columns: Sequence[Column], rows: Sequence[Sequence[Cell | None]]) -> Any:
        sheet = self.sheet(name)
        for place, column in enumerate(columns):
            width = width_of([column.name, *(row[place] for row in rows)])
            sheet.set_column(place, place, width, self.style(num_format="@") if column.is_text else None)
            self.write(sheet, 0, place, column.name, **HEADING)
            if column.note:
                sheet.write_comment(0, place, column.note, {"x_scale": 2.5, "y_scale": 1.5})
            if column.choices and len(",".join(column.choices)) <= 255:  # Excel's limit
                offer = {"validate": "list", "source": list(column.choices), "show_error": False}
                sheet.data_validation(1, place, _MOST_ROWS - 1, place, offer)
        for number, row in enumerate(rows, 1):
            lines = max((lines_of(cell, _WIDEST - 4) for cell in row if isinstance(cell, str)), default=1)
            if lines > 1:
                sheet.set_row(number, LINE_POINTS * min(lines, _MOST_LINES) + 2)
            for place, cell in enumerate(row):
                if cell is not None:
                    self.write(sheet, number, place, cell, align="left", valign="top", text_wrap=lines > 1)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        return sheet

    def close(self) -> bytes:
        if parts := self.stash.parts():
            self.table(STASH, [Column("Leave this sheet as it is.")], parts).hide()
        self._book.close()
        return self._file.getvalue()


def width_of(cells: Sequence[Cell | None]) -> float:
    return min(max(_NARROWEST, *(len(text_of(cell)) * 1.05 + 2 for cell in cells)), _WIDEST)


def lines_of(text: str, width: float) -> int:
    return sum(ceil(len(line) / width) for line in text.splitlines())
