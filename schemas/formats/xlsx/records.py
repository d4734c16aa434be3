"""A template's request as sheets: the settings, a table for each list, and a guide."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from inspect import getdoc
from typing import Any

from schemas.fields import keyword_of
from schemas.formats.format import Json
from schemas.formats.xlsx.book import Book, Column
from schemas.formats.xlsx.cells import Cell
from schemas.formats.xlsx.notation import NONE, write_cell
from schemas.formats.xlsx.outline import (
    GUIDE,
    PINS,
    PLAN_KEYS,
    SETTINGS,
    Matrix,
    Outline,
    Path,
    Table,
    leaves,
    name_of,
    outline_of,
    usual_leaves,
)
from schemas.formats.xlsx.shapes import Shape, kinds_of, members_of
from schemas.templates.catalog import TEMPLATES

Cells = dict[Path, Cell]  # one row

_USUAL_SETTINGS = ("template", "name", "time_limit", "stall_limit")
_FIRST_COLUMNS = ("id", "rule", "name")
_EVERY_RULES_KEYS = frozenset({"rule", "name", "weight", "priority", "meta", "except"})
_ADVICE = (
    ("A sheet", "Has a row for each record. Point at a header to see what it means. An empty cell takes the default."),
    ("A list", "early, late"),
    ("A list of lists", "7A-fr, 7A-es; 7A-boys, 7A-girls"),
    ("Starts and ends", "2026-03-23 to 2026-03-26; 2026-03-27 12:00 to 2026-03-27 18:00"),
    ("Ids with figures", "lathe-1: 70, lathe-2: 95"),
    ("None at all", f"{NONE}, where that differs from the default"),
    ("A comma in an item", '"Smith, J", "Jones, K"'),
    ("Columns of your own", "fields.wage is read by your own constraints. meta.phone and notes are never read."),
    ("A rule", "Is hard without a weight. With one, it is a wish. Each kind is below, with the columns that it takes."),
)


def workbook_of(request: Json) -> bytes:
    book = Book()
    write_request(book, {key: value for key, value in request.items() if key != "source"})
    return book.close()


def write_request(book: Book, request: Json, *offered: str) -> None:
    """`offered` are keys of a request that get a row in the settings, although they have no value."""
    outline, rest = outline_of(TEMPLATES[keyword_of(request["template"])]), deepcopy(request)
    items = {table: _take(rest, table.path) or [] for table in outline.tables}
    matrices = {matrix: _take(rest, matrix.path) for matrix in outline.matrices}
    pins = {key: rest.pop(key) for key in PLAN_KEYS if rest.get(key)}
    _write_settings(book, outline, rest, (*_USUAL_SETTINGS, *offered))
    for table, listed in sorted(items.items(), key=lambda each: not each[1]):
        if listed or table.path[0] == "data":
            _write_table(book, outline, table, listed)
    for matrix, rows in matrices.items():
        _write_matrix(book, matrix, request["data"].get(matrix.axes, []), rows or [])
    if pins:
        found = leaves(pins, outline.request, in_full=True)
        rows = [(outline.setting_name(path), write_cell(value, shape)) for path, value, shape in found]
        book.table(PINS, [Column("setting"), Column("value")], rows)
    book.table(GUIDE, [Column("what"), Column("how"), Column("columns")], list(_guide(outline)))


def _take(request: Json, path: Path) -> Any:
    """Removes a value, and an object that it leaves empty."""
    first, *others = path
    if not others:
        return request.pop(first, None)
    value = _take(request.get(first) or {}, tuple(others))
    if request.get(first) == {}:
        del request[first]
    return value


def _write_settings(book: Book, outline: Outline, request: Json, offered: tuple[str, ...]) -> None:
    elsewhere = {each.path for each in outline.tables} | {each.path for each in outline.matrices}
    shapes: dict[Path, Shape] = {(key,): outline.request.members[key] for key in offered}
    shapes |= {path: shape for path, shape in usual_leaves(outline.data, ("data",)) if path not in elsewhere}
    data, cells = request.pop("data", {}), {}
    given = leaves(request, outline.request, in_full=True), leaves(data, outline.data, ("data",), in_full=True)
    for path, value, shape in (leaf for found in given for leaf in found if leaf[0] != ("data",)):
        shapes[path], cells[path] = shape, write_cell(value, shape)
    rows = [(outline.setting_name(path), cells.get(path), _note(shape) or None) for path, shape in shapes.items()]
    book.table(SETTINGS, [Column("setting"), Column("value"), Column("about")], rows)


def _write_table(book: Book, outline: Outline, table: Table, items: list[Any]) -> None:
    items = [item if isinstance(item, dict) else {table.bare_key: item} for item in items]
    details = {detail: list[Cells]() for detail in outline.details if detail.table is table}
    for detail, rows in details.items():
        for item in items:
            if item.get(detail.key):
                owner = {(detail.owner,): write_cell(item["id"], table.item.members["id"])}
                rows += [owner | _cells(each, detail.item) for each in item.pop(detail.key)]
    elsewhere = {(detail.key,) for detail in details}
    usual = {path: shape for path, shape in usual_leaves(table.item) if path not in elsewhere}
    _write_rows(book, table.sheet, table.item, usual, [_cells(item, table.item) for item in items])
    for detail, rows in details.items():
        usual = {(detail.owner,): table.item.members["id"]} | dict(usual_leaves(detail.item))
        _write_rows(book, detail.sheet, detail.item, usual, rows)


def _cells(item: Json, shape: Shape) -> Cells:
    found = leaves(item, shape.narrowed(item, item.get("rule", "")))
    return {path: write_cell(value, inner) for path, value, inner in found if path}


def _write_rows(book: Book, sheet: str, item: Shape, usual: dict[Path, Shape], rows: list[Cells]) -> None:
    used = dict.fromkeys(path for row in rows for path in row)
    paths = sorted(
        usual | used, key=lambda path: path[0] not in _FIRST_COLUMNS and 1 + (bool(rows) and path not in used)
    )
    if ("rule",) in paths:
        paths.insert(0, paths.pop(paths.index(("rule",))))
    columns = [_column(name_of(path, item), usual.get(path)) for path in paths]
    book.table(sheet, columns, [[row.get(path) for path in paths] for row in rows])


def _column(name: str, shape: Shape | None) -> Column:
    if shape is None:
        return Column(name)
    is_text = shape.takes_any_text or bool(shape.items or shape.values)
    choices = ["yes", "no"] if shape.takes_flag else [] if shape.items else list(shape.words.values())
    return Column(name, _note(shape), is_text, choices)


def _write_matrix(book: Book, matrix: Matrix, records: list[Any], rows: list[list[Any]]) -> None:
    ids = [str(record["id"] if isinstance(record, dict) else record) for record in records] if rows else []
    cells = [[id_, *(write_cell(each, matrix.entry) for each in row)] for id_, row in zip(ids, rows, strict=True)]
    corner = Column("from / to", f"A row and a column for each of the {matrix.axes}, by its id.", is_text=True)
    book.table(matrix.sheet, [corner, *map(Column, ids)], cells)


def _guide(outline: Outline) -> Iterator[tuple[Cell | None, ...]]:
    yield from ((*advice, None) for advice in _ADVICE)
    for kind, schema in kinds_of(next(each.item for each in outline.tables if each.path[-1] == "rules")).items():
        members = {key: shape for key, shape in members_of(schema).items() if key not in _EVERY_RULES_KEYS}
        yield kind, _plain(getdoc(schema) or "").partition("\n\n")[0], "\n".join(_described(members.items()))


def _described(members: Iterable[tuple[str, Shape]]) -> Iterator[str]:
    for key, shape in members:
        yield f"{key}: {_note(shape)}" if _note(shape) else key


def _note(shape: Shape) -> str:
    return _plain(shape.noted("description") or "")


def _plain(markdown: str) -> str:
    return markdown.replace("`", "")
