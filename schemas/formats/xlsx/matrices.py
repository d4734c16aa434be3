"""A sheet that has a row and a column for each record of a list, such as the distances between places."""

from typing import Any

from schemas.fields import quoted
from schemas.formats.xlsx.cells import Cell, NoValue, Sheet, refuse
from schemas.formats.xlsx.headers import Header, find_header
from schemas.formats.xlsx.notation import read_cell, text_of
from schemas.formats.xlsx.outline import Matrix
from schemas.formats.xlsx.places import Places
from schemas.templates.spellings import spelling_key

Key = tuple[int]  # a record's place in its list

_BLANK = NoValue("This cell needs a figure, or else (none).")


def read_matrix(sheet: Sheet, matrix: Matrix, ids: list[str], places: Places) -> list[list[Any]]:
    """In the order of `ids`. It is empty if the sheet has no figures. Raises ProblemError."""
    keys = {spelling_key(id_): (place,) for place, id_ in enumerate(ids)}
    cells = (cell for row in sheet.rows.values() for cell in row.values())
    if not ids or not any(matrix.entry.accepts(read_cell(cell, matrix.entry)) for cell in cells):
        return []
    header = find_header(sheet, lambda text: keys.get(spelling_key(text)), ids[0])
    numbers = _row_numbers(header, keys)
    for id_, key in zip(ids, keys.values(), strict=False):
        if key not in numbers or key not in header.columns:
            refuse(sheet.name, f"{quoted(id_)} needs a row and a column here, as each of the {matrix.axes} does.")
        places.note_row((*matrix.path, *key), header, numbers[key])
    places.note(matrix.path, sheet.name)

    def entry(row: Key, column: Key) -> Any:
        blank: Cell = 0 if row == column else _BLANK
        if isinstance(cell := sheet.rows[numbers[row]].get(header.columns[column], blank), NoValue):
            refuse(header.address(numbers[row], column), cell.cause)
        return read_cell(cell, matrix.entry)

    return [[entry(row, column) for column in keys.values()] for row in keys.values()]


def _row_numbers(header: Header[Key], keys: dict[str, Key]) -> dict[Key, int]:
    """By the ids in the other column that has the most."""
    known, found = set(header.columns.values()), dict[int, list[tuple[Key, int]]]()
    for number, row in header.sheet.rows.items():
        for column in row.keys() - known:
            if number > header.row and (key := keys.get(spelling_key(text_of(row[column])))):
                found.setdefault(column, []).append((key, number))
    numbers: dict[Key, int] = {}
    for key, number in max(found.values(), key=len, default=[]):
        if numbers.setdefault(key, number) != number:
            refuse(header.sheet.address(number), f"This row has the same id as row {numbers[key]}.")
    return numbers
