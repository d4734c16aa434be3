"""A workbook as a request."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from marshmallow import ValidationError

from schemas.fields import MOST_FAULTS, keyword_of, quoted
from schemas.formats.format import Imported, Json
from schemas.formats.xlsx.cells import Cell, NoValue, Sheet, refuse
from schemas.formats.xlsx.edits import find_pins, keys_to_replan
from schemas.formats.xlsx.headers import Header, find_header
from schemas.formats.xlsx.matrices import read_matrix
from schemas.formats.xlsx.notation import read_cell, text_of
from schemas.formats.xlsx.outline import (
    BROKEN,
    GUIDE,
    PINS,
    SETTINGS,
    Detail,
    Matrix,
    Outline,
    Path,
    Table,
    name_of,
    outline_of,
    resolve,
    usual_leaves,
)
from schemas.formats.xlsx.places import Places
from schemas.formats.xlsx.shapes import UNTYPED, Shape
from schemas.formats.xlsx.stash import STASH, Stash
from schemas.replan.request import overlaid
from schemas.request import problem_error, validate_submission
from schemas.templates.catalog import TEMPLATES
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.instantiation import read_records
from schemas.templates.layout import Pin
from schemas.templates.replanning import nested
from schemas.templates.spellings import likely_meant, spelling_key
from schemas.templates.template import Template
from solver import Fault, ProblemError
from solver.errors import did_you_mean
from solver.request import DEFAULT_LIMITS

Setting = tuple[str, Cell | None, str, str]  # its name and value, and their addresses

_TOTALS = ("total", "totals", "sum", "grandtotal")


def read_request(given: list[Sheet], *, skip_unknown: bool) -> Imported:
    """Raises ProblemError, whose faults name the sheet and the cell."""
    sheets: dict[str, Sheet] = {}
    for sheet in given:
        if sheet.rows and (twin := sheets.setdefault(keyword_of(sheet.name), sheet)) is not sheet:
            refuse(sheet.name, f"This sheet's name is {quoted(twin.name)}, typed another way. Rename one of them.")
    stash = Stash.read(sheets.pop(keyword_of(STASH))) if keyword_of(STASH) in sheets else Stash()
    for sheet in sheets.values():
        stash.restore(sheet)
    reader = _Reader(sheets, skip_unknown)
    request = reader.read()
    views = [*stash.plan["grids"], *stash.plan["tables"], BROKEN] if stash.plan else []
    shown = {name: reader.take(name) for name in views}
    reader.pass_over_the_rest()
    if stash.plan:
        with reader.faults_placed():
            records = _records_of(request)
        request |= keys_to_replan(stash.plan, records, request)
        for pin in find_pins(stash.plan, records, shown.get):
            reader.keep(pin)
    with reader.faults_placed():
        validate_submission(request, math.inf, DEFAULT_LIMITS)
    return Imported(request, reader.warnings)


def _records_of(request: Json) -> Template:
    try:
        return read_records(TEMPLATES[request["template"]], request["data"], Diagnostics())
    except ValidationError as error:
        raise problem_error(error) from None


class _Reader:
    def __init__(self, sheets: dict[str, Sheet], skip_unknown: bool) -> None:
        self._unread, self._skip_unknown = sheets, skip_unknown
        self._request: Json = {}
        self._places = Places()
        self._faults: list[Fault] = []
        self.warnings: list[Fault] = []
        if (sheet := self.take(SETTINGS)) is None:
            advice = "Begin from the workbook of a template, at /v1/templates/{name}/workbook"
            raise ProblemError(Fault("", f'This workbook has no sheet "{SETTINGS}". {advice}.'))
        self._settings = self._pairs(sheet)
        self._outline = _outline_named_in(self._settings, sheet)
        self._places.note(("data",), sheet.name)

    def take(self, name: str) -> Sheet | None:
        return self._unread.pop(keyword_of(name), None)

    def read(self) -> Json:
        outline, pins = self._outline, self.take(PINS)
        for setting in self._settings + (self._pairs(pins) if pins else []):
            self._read_setting(*setting)
        self._request.setdefault("data", {})
        for table in outline.tables:
            self._read_table(table)
        for detail in outline.details:
            self._read_detail(detail)
        for matrix in outline.matrices:
            self._read_matrix(matrix)
        for table in outline.tables:
            self._shorten(table)
        return self._request

    def pass_over_the_rest(self) -> None:
        """A sheet of the user's own is left alone, but not one that may be meant as ours. Raises the faults so far."""
        outline = self._outline
        ours = [each.sheet for kind in (outline.tables, outline.details, outline.matrices) for each in kind] + [PINS]
        self.take(GUIDE)
        for sheet in self._unread.values():
            if meant := likely_meant(sheet.name, ours):
                self._unknown(sheet.name, f"No sheet of this name is read. Did you mean {quoted(meant)}?")
            else:
                self.warnings.append(
                    Fault("", f"{sheet.name}: This sheet was not read. The lists are {', '.join(ours)}.")
                )
        if self._faults:
            raise ProblemError(*self._faults)

    def keep(self, pin: Pin) -> None:
        """Pins an edit of the plan, in place of any earlier pin."""
        self._request["pin"] = overlaid(self._request.get("pin"), nested([(pin.variable, pin.value)]))
        self._places.note(("pin", *pin.variable), pin.address)

    @contextmanager
    def faults_placed(self) -> Iterator[None]:
        try:
            yield
        except ProblemError as error:
            raise ProblemError(*map(self._places.placed, error.faults)) from None

    def _pairs(self, sheet: Sheet) -> list[Setting]:
        header = find_header(sheet, lambda text: {"setting": 0, "value": 1}.get(keyword_of(text)), "setting")
        if len(header.columns) < 2:
            refuse(sheet.address(header.row), 'The header must have the columns "setting" and "value".')
        for address, _ in header.strays():
            self._unknown(address, 'This column is not read. A list goes in the one cell under "value": a, b, c.')
        return [
            (text_of(cells.get(0)), cells.get(1), header.address(row, 0), header.address(row, 1))
            for row, cells in header.body()
        ]

    def _read_setting(self, name: str, cell: Cell | None, name_address: str, address: str) -> None:
        if found := self._outline.setting(name):
            if cell is not None:
                self._put(self._request, found[0], cell, found[1], address)
            self._places.note(found[0], address)
        elif cell is not None:
            advice = did_you_mean(name, [*self._outline.data.members, *self._outline.request.members])
            self._unknown(name_address, f"There is no setting {quoted(name)}.{advice}")

    def _read_table(self, table: Table) -> None:
        items: list[Json] = []
        if sheet := self.take(table.sheet):
            self._places.note(table.path, sheet.name)
            header = self._header(sheet, table.item)
            rows = list(header.body())
            for row, cells in rows:
                self._places.note_row((*table.path, len(items)), header, row)
                items.append(self._object(header, row, cells, table.item))
            if _ends_in_totals(items):
                self._fault(sheet.address(rows[-1][0]), "This is a row of totals, and no record. Delete it.")
        else:
            self._places.note(table.path, f'The sheet "{table.sheet}" is missing')
        if items or (sheet and table.path[0] == "data" and self._outline.data.members[table.path[-1]].is_required):
            self._place(self._request, table.path, items, table.sheet)

    def _shorten(self, table: Table) -> None:
        """A list of nothing but ids is given as such."""
        holder = self._request["data"] if table.path[0] == "data" else self._request
        items = holder.get(table.path[-1], [])
        if items and table.item.scalars and all(item.keys() == {table.bare_key} for item in items):
            holder[table.path[-1]] = [item[table.bare_key] for item in items]

    def _read_detail(self, detail: Detail) -> None:
        if (sheet := self.take(detail.sheet)) is None:
            return
        header, table = self._header(sheet, detail.item, detail.owner), detail.table
        records = self._request["data"].get(table.path[-1], [])
        places = {spelling_key(record.get("id", "")): place for place, record in enumerate(records)}
        for row, cells in header.body():
            owner, address = cells.pop((detail.owner,), None), header.address(row, (detail.owner,))
            id_ = "" if owner is None else str(read_cell(owner, table.item.members["id"]))
            if not id_ or (place := places.get(spelling_key(id_))) is None:
                advice = did_you_mean(id_, (str(record.get("id")) for record in records))
                self._fault(address, f'"{detail.owner}" must be an id in "{table.sheet}", not {quoted(id_)}.{advice}')
            elif isinstance(items := records[place].setdefault(detail.key, []), list):
                self._places.note_row((*table.path, place, detail.key, len(items)), header, row)
                items.append(self._object(header, row, cells, detail.item))

    def _read_matrix(self, matrix: Matrix) -> None:
        ids = [str(record.get("id")) for record in self._request["data"].get(matrix.axes, [])]
        if (sheet := self.take(matrix.sheet)) and (rows := read_matrix(sheet, matrix, ids, self._places)):
            self._place(self._request, matrix.path, rows, sheet.name)

    def _header(self, sheet: Sheet, item: Shape, owner: str | None = None) -> Header[Path]:
        def path_of(name: str) -> Path | None:
            if owner and keyword_of(name) == keyword_of(owner):
                return (owner,)
            return found[0] if (found := resolve(name, item)) else None

        names = [name_of(path, item) for path, _ in usual_leaves(item)]
        header = find_header(sheet, path_of, owner or names[0])
        for address, name in header.strays():
            advice = did_you_mean(name, names) or f" The columns here are {', '.join(names)}."
            keeping = f" To keep one of your own, call it {quoted(f'meta.{name}')}." * ("meta" in item.members)
            cause = f"There is no column {quoted(name)}.{advice}{keeping}"
            self._unknown(address, cause if name else "This cell is in a column that has no name.")
        return header

    def _object(self, header: Header[Path], row: int, cells: dict[Path, Cell], item: Shape) -> Json:
        found: Json = {}
        own = item.narrowed((path[0] for path in cells), text_of(cells.get(("rule",))))
        for path, cell in cells.items():
            self._put(found, path, cell, _shape_at(own, path), header.address(row, path))
        return {key: found[key] for key in item.members if key in found}

    def _put(self, target: Json, path: Path, cell: Cell, shape: Shape, address: str) -> None:
        if isinstance(cell, NoValue):
            self._fault(address, cell.cause)
        else:
            self._place(target, path, read_cell(cell, shape), address)

    def _place(self, target: Any, path: Path, value: Any, address: str) -> None:
        for step in path[:-1]:
            target = target.setdefault(step, {}) if isinstance(target, dict) else None
        if isinstance(target, dict) and path[-1] not in target:
            target[path[-1]] = value
        else:
            self._fault(address, f"{quoted(path[-1])} is given in another place too. Keep one of them.")

    def _unknown(self, address: str, cause: str) -> None:
        if not self._skip_unknown:
            self._fault(address, cause)
        elif len(self.warnings) < MOST_FAULTS:
            self.warnings.append(Fault("", f"{address} was left out. {cause}"))

    def _fault(self, address: str, cause: str) -> None:
        self._faults.append(Fault("", f"{address}: {cause}"))
        if len(self._faults) == MOST_FAULTS:
            raise ProblemError(*self._faults)


def _outline_named_in(settings: list[Setting], sheet: Sheet) -> Outline:
    named = ((cell, address) for name, cell, _, address in settings if keyword_of(name) == "template")
    cell, address = next(named, (None, sheet.name))
    if (name := keyword_of(text_of(cell)).rstrip(".")) not in TEMPLATES:
        refuse(address, f'The setting "template" must be one of {", ".join(TEMPLATES)}.')
    return outline_of(TEMPLATES[name])


def _shape_at(shape: Shape, path: Path) -> Shape:
    """Untyped for a key of another kind of rule, which the schema then refuses."""
    for step in path:
        shape = member[1] if (member := shape.member(step)) else UNTYPED
    return shape


def _ends_in_totals(items: list[Json]) -> bool:
    *others, last = items or [{}]
    figures = {key: value for key, value in last.items() if type(value) in (int, float)}
    columns = {key: [each[key] for each in others if type(each.get(key)) in (int, float)] for key in figures}
    is_named_so = spelling_key(last.get("id", "")).rstrip(":") in _TOTALS
    return is_named_so and any(math.isclose(sum(columns[key]), figure) for key, figure in figures.items())
