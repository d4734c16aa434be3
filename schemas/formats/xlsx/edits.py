"""What has been changed in an exported plan's grids and rows, as values to start from and to keep."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from schemas.fields import keyword_of, quoted
from schemas.formats.format import Json
from schemas.formats.xlsx.cells import Cell, NoValue, Sheet, refuse
from schemas.formats.xlsx.dates import iso_text
from schemas.formats.xlsx.drawing import entries_in
from schemas.formats.xlsx.headers import find_header
from schemas.formats.xlsx.notation import read_cell, text_of
from schemas.formats.xlsx.shapes import UNTYPED
from schemas.replan.removals import Removals
from schemas.replan.request import overlaid
from schemas.templates.layout import CellEdit, Entry, Labels, Pin, RowEdit
from schemas.templates.replanning import GivenPlan, nested
from schemas.templates.spellings import spelling_key
from schemas.templates.template import Row, Template


def keys_to_replan(plan: Json, records: Template, request: Json) -> Json:
    """The exported plan as `start`, and its line. What spoke of a record that has been deleted goes with it."""
    lists = {index.key: index for index in records.references().values()}
    gone = {key: [id_ for id_ in ids if id_ not in lists[key]] for key, ids in plan["ids"].items() if key in lists}
    removals = Removals(records, gone)
    start = removals.from_plan(plan["solution"])
    keys = {"start": overlaid(start, nested(records.replanning().unsaid(GivenPlan(start))))}
    if "pin" in request:
        keys["pin"] = removals.from_plan(request["pin"])
    return keys | ({"line": plan["line"]} if request.get("parent") and plan["line"] else {})


def find_pins(plan: Json, records: Template, take: Callable[[str], Sheet | None]) -> list[Pin]:
    """`plan` is the hidden sheet's. A sheet that has been deleted or emptied changes nothing. Raises ProblemError."""
    layout, rows = records.layout(), plan["rows"]
    labels = {column: Labels(index) for column, index in records.references().items()}
    found: list[Pin] = []
    for name, grids in plan["grids"].items():
        if sheet := take(name):
            found += layout.cell_pins(list(_cell_edits(sheet, grids, rows, labels)), rows)
    for name, table in plan["tables"].items():
        if (sheet := take(name)) and len(sheet.rows) > 1:
            found += layout.row_pins(list(_TableReader(sheet, table, rows, records, labels).edits()), rows)
    pins: dict[tuple[str, ...], Pin] = {}
    for pin in found:
        variable = tuple(map(str, pin.variable))
        if (first := pins.setdefault(variable, Pin(pin.address, variable, pin.value))).value != pin.value:
            refuse(pin.address, f"This edit contradicts the one in {first.address}. Undo one of them.")
    return list(pins.values())


def _key(cell: Cell | None) -> str:
    """Equal for cells that say the same, whether as text, numbers or dates."""
    return spelling_key(iso_text(text_of(cell))).replace(",", ".").removesuffix(".0")


def _cell_edits(sheet: Sheet, grids: list[Json], rows: list[Row], labels: dict[str, Labels]) -> Iterator[CellEdit]:
    by_title = {_key(grid["title"]): grid for grid in grids}
    reader = None
    for number in sheet.rows:
        if found := _GridReader.at(sheet, number, by_title):
            reader = found
        elif reader:
            yield from reader.edits(number, rows, labels)
    if reader is None:
        refuse(sheet.name, "The grid has lost its headings. Put them back, or delete the sheet.")


class _GridReader:
    @classmethod
    def at(cls, sheet: Sheet, number: int, by_title: dict[str, Json]) -> "_GridReader | None":
        """If this row has a grid's title, and some of its columns' headings."""
        keys = {column: _key(cell) for column, cell in sheet.rows[number].items()}
        for corner, key in keys.items():
            if (grid := by_title.get(key)) is not None:
                places = {_key(label): place for place, (label, _) in enumerate(grid["columns"])}
                columns = {column: places[key] for column, key in keys.items() if key in places and column != corner}
                if strange := keys.keys() - columns.keys() - {corner} if 0 < len(columns) < len(places) else None:
                    refuse(sheet.address(number, min(strange)), "This heading has been changed. Put it back.")
                if columns:
                    return cls(sheet, grid, corner, columns)
        return None

    def __init__(self, sheet: Sheet, grid: Json, corner: int, columns: dict[int, int]) -> None:
        self._sheet, self._grid, self._corner, self._columns = sheet, grid, corner, columns
        self._lines = {_key(label): place for place, (label, _) in enumerate(grid["lines"])}
        self._places = [place for _, place in grid["lines"]]
        self._cells = {(line, column): (text, entries) for line, column, text, entries in grid["cells"]}

    def edits(self, number: int, rows: list[Row], labels: dict[str, Labels]) -> Iterator[CellEdit]:
        sheet, grid, row = self._sheet, self._grid, self._sheet.rows[number]
        if (line := self._line(label := row.get(self._corner), labels)) is None:
            if any(row.get(column, label) != label for column in self._columns):
                cause = f"{quoted(text_of(label))} is no line of the exported grid, and names no record that could be."
                refuse(sheet.address(number, self._corner), cause)
            return
        for column, place in self._columns.items():
            places = self._places[line], grid["columns"][place][1]
            text, entries = self._cells.get((line, place), ("", []))
            if all(places) and _key(cell := row.get(column)) != _key(text):
                if isinstance(cell, NoValue):
                    refuse(sheet.address(number, column), cell.cause)
                before = [Entry(title, details, None if at is None else rows[at]) for title, details, at in entries]
                whole = grid["place"] | places[0] | places[1]
                yield CellEdit(sheet.address(number, column), grid["title"], whole, before, entries_in(text_of(cell)))

    def _line(self, label: Cell | None, labels: dict[str, Labels]) -> int | None:
        """Where the lines are records, one may have been renamed or added."""
        if label is None or _key(label) in self._lines:
            return self._lines.get(_key(label))
        for subject in labels.keys() & next(iter(self._places), {}).keys():
            if record := labels[subject].get(text_of(label)):
                if {subject: record.id} not in self._places:
                    self._places.append({subject: record.id})
                return self._places.index({subject: record.id})
        return None


class _TableReader:
    def __init__(
        self, sheet: Sheet, table: Json, rows: list[Row], records: Template, labels: dict[str, Labels]
    ) -> None:
        self._identity, self._editable = records.row_key, records.layout().editable
        self._labels = labels
        names = {keyword_of(column): column for column in table["columns"]}
        self._header = find_header(sheet, lambda text: names.get(keyword_of(text)), self._identity[0])
        if missing := [column for column in self._identity if column not in self._header.columns]:
            refuse(sheet.address(self._header.row), f'The column "{missing[0]}" is missing.')
        self._exported: dict[tuple[str, ...], list[tuple[Row, Json]]] = defaultdict(list)
        for number, texts in table["lines"]:
            cells = dict(zip(table["columns"], texts, strict=True))
            self._exported[self._identify(cells)].append((rows[number], cells))

    def edits(self) -> Iterator[RowEdit]:
        header = self._header
        for number, cells in header.body():
            if twins := self._exported[self._identify(cells)]:
                row, written = twins.pop(0)
                changed = [key for key in header.columns if _key(cells.get(key)) != _key(written[key])]
                if chosen := [key for key in changed if key in self._editable]:
                    yield RowEdit(header.address(number, chosen[0]), row, row | self._values(number, cells, chosen))
                elif changed:
                    ours = ", ".join(key for key in self._editable if key in header.columns)
                    refuse(header.address(number, changed[0]), f"This follows from the rest. You can change: {ours}.")
            else:
                if cells.get(self._identity[0]) is None:
                    refuse(header.address(number, self._identity[0]), f"This row needs its {self._identity[0]}.")
                keys = [key for key in header.columns if key in (*self._identity, *self._editable)]
                yield RowEdit(header.sheet.address(number), None, self._values(number, cells, keys))
        for twins in self._exported.values():
            yield from (RowEdit(header.sheet.name, row, None) for row, _ in twins)

    def _identify(self, cells: Json) -> tuple[str, ...]:
        return tuple(_key(cells.get(column)) for column in self._identity)

    def _values(self, number: int, cells: dict[str, Cell], columns: list[str]) -> Row:
        return {key: self._value(key, cells.get(key), self._header.address(number, key)) for key in columns}

    def _value(self, column: str, cell: Cell | None, address: str) -> Any:
        if isinstance(cell, NoValue):
            refuse(address, cell.cause)
        if cell is None:
            return None
        if column in self._labels:
            return self._labels[column].find(text_of(cell), address).id
        value = read_cell(cell, UNTYPED)
        return iso_text(value) if isinstance(value, str) else value
