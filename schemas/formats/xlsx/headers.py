"""Finds the table in a sheet: its header, under any title, and the rows below."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from schemas.fields import keyword_of, quoted
from schemas.formats.xlsx.cells import Cell, Sheet, refuse
from schemas.formats.xlsx.notation import text_of

K = TypeVar("K")

_ROWS_SEARCHED = 20
_NEVER_READ = frozenset({"about", "comment", "comments", "note", "notes", "remark", "remarks"})


@dataclass(frozen=True)
class Header(Generic[K]):
    sheet: Sheet
    row: int
    columns: dict[K, int]

    def body(self) -> Iterator[tuple[int, dict[K, Cell]]]:
        """Each row that has something in these columns, with its number."""
        keys = {column: key for key, column in self.columns.items()}
        for number, row in self.sheet.rows.items():
            if number > self.row and (cells := {keys[each]: cell for each, cell in row.items() if each in keys}):
                yield number, cells

    def address(self, row: int, key: K) -> str:
        return self.sheet.address(row, self.columns.get(key))

    def strays(self) -> Iterator[tuple[str, str]]:
        """The address and the name, if any, of each other column that has something in it."""
        names, known = self.sheet.rows[self.row], set(self.columns.values())
        for number, row in self.sheet.rows.items():
            for column in sorted(row.keys() - known) if number > self.row else ():
                known.add(column)
                if keyword_of(name := text_of(names.get(column))) not in _NEVER_READ:
                    yield self.sheet.address(self.row if name else number, column), name


def find_header(sheet: Sheet, key_of: Callable[[str], K | None], example: str) -> Header[K]:
    """The row near the top that names the most columns. Raises ProblemError."""
    rows = {
        number: {column: key for column, cell in row.items() if (key := key_of(text_of(cell))) is not None}
        for number, row in islice(sheet.rows.items(), _ROWS_SEARCHED)
    }
    best = max(rows, key=lambda number: len(set(rows[number].values())))
    if not rows[best]:
        refuse(
            sheet.address(best), f"The table needs a header: a row with its columns' names, such as {quoted(example)}."
        )
    columns: dict[K, int] = {}
    for column, key in rows[best].items():
        if columns.setdefault(key, column) != column:
            twin = sheet.address(best, columns[key])
            refuse(sheet.address(best, column), f"This column has the same name as {twin}. Keep one of them.")
    return Header(sheet, best, columns)
