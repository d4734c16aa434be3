"""A job's plan as a workbook: the grids to pin up, the rows, what is broken, and the request to send again."""

import re
from collections.abc import Sequence
from typing import Any

from schemas.formats.format import Json
from schemas.formats.xlsx.book import Book, Column
from schemas.formats.xlsx.cells import Cell
from schemas.formats.xlsx.dates import as_moment
from schemas.formats.xlsx.drawing import draw_grids, draw_listing, text_of_entries
from schemas.formats.xlsx.notation import text_of
from schemas.formats.xlsx.outline import BROKEN, ROWS
from schemas.formats.xlsx.records import write_request
from schemas.templates.layout import Grid, Heading, Labels, Listing
from schemas.templates.template import Row, Template

# Moves nothing for a wish, but anything for a hard rule or an open place, which costs 1 at this priority.
_KEEPING_THE_PLAN = {"change_cost": 0.001, "change_priority": 1}
_NOT_SENT_AGAIN = ("start", "source", "webhook", "parent", "line", "search")
_ZONED = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d)(:\d\d)?(?:Z|[+-]\d\d:\d\d)?")


def plain_workbook(columns: list[str], result: Json) -> bytes:
    """Of a plain model, which has rows but no records."""
    book = Book()
    book.table(
        ROWS, list(map(Column, columns)), [[_shown(row[column]) for column in columns] for row in result["rows"]]
    )
    _write_broken(book, result)
    return book.close()


def part_workbook(title: str, records: Template, rows: list[Row], only: dict[str, Any]) -> bytes:
    """Of one teacher, person or machine. It says nothing of the others, and so cannot be sent again."""
    book = Book()
    _write_views(book, title, records, rows, only)
    return book.close()


def whole_workbook(title: str, records: Template, request: Json, result: Json, parent: Json) -> bytes:
    """`parent` has the keys by which it joins the job's line when it is sent again."""
    book, rows = Book(), result["rows"]
    views = _write_views(book, title, records, rows, {})
    _write_broken(book, result)
    again = {key: value for key, value in request.items() if key not in _NOT_SENT_AGAIN}
    again |= {"parent": parent["parent"]} if parent else {}
    write_request(book, again if "change_cost" in again else again | _KEEPING_THE_PLAN, "now")
    solution = result.get("solution") or result["closest"]
    ids = {index.key: [record.id for record in index] for index in records.references().values()}
    book.stash.plan = {"solution": solution, "rows": rows, "ids": ids, "line": parent.get("line"), **views}
    return book.close()


def _write_views(book: Book, title: str, records: Template, rows: list[Row], only: dict[str, Any]) -> Json:
    """Gives them as they were written, for telling later what has been edited."""
    numbers = {id(row): number for number, row in enumerate(rows)}
    labels = {column: Labels(index) for column, index in records.references().items()}
    grids: dict[str, list[Grid]] = {}
    tables = {}
    for view in records.layout().views(rows, only):
        if isinstance(view, Grid):
            grids.setdefault(view.sheet, []).append(view)
        else:
            cells = [[_labelled(row[column], labels.get(column)) for column in view.columns] for row in view.rows]
            draw_listing(book, title, view, cells)
            tables[view.sheet] = _table_as_written(view, cells, numbers)
    for sheet, each in grids.items():
        draw_grids(book, sheet, title, each)
    every = Listing(sheet=ROWS, columns=[key for key in records.all_columns() if not rows or key in rows[0]], rows=rows)
    cells = [[_shown(row[column], is_id=column in labels) for column in every.columns] for row in rows]
    editable = ", ".join(key for key in records.layout().editable if key in every.columns)
    advice = f"You can change these columns, and send the workbook again: {editable}."
    book.table(
        ROWS, [Column(each, advice * (each == every.columns[0]), each in labels) for each in every.columns], cells
    )
    tables[ROWS] = _table_as_written(every, cells, numbers)
    written = {sheet: [_grid_as_written(grid, numbers) for grid in each] for sheet, each in grids.items()}
    return {"tables": tables, "grids": written}


def _table_as_written(listing: Listing, cells: Sequence[Sequence[Cell | None]], numbers: dict[int, int]) -> Json:
    lines = [[numbers[id(row)], list(map(text_of, line))] for row, line in zip(listing.rows, cells, strict=True)]
    return {"columns": listing.columns, "lines": lines}


def _grid_as_written(grid: Grid, numbers: dict[int, int]) -> Json:
    def headings(given: list[Heading]) -> list[Any]:
        return [[heading.label, heading.place] for heading in given]

    cells = [
        [*spot, text_of_entries(entries), [[each.title, each.details, numbers.get(id(each.row))] for each in entries]]
        for spot, entries in grid.cells.items()
    ]
    lines, columns = headings(grid.lines), headings(grid.columns)
    return {"title": grid.title, "place": grid.place, "lines": lines, "columns": columns, "cells": cells}


def _write_broken(book: Book, result: Json) -> None:
    found = sorted(result.get("violations", []), key=lambda each: (not each["hard"], -(each.get("cost") or 0)))
    rows = [
        [
            each["constraint"],
            "hard" if each["hard"] else "past" if each.get("past") else "wish",
            None if each["hard"] else each.get("cost"),
            each.get("message") or _shown(each.get("at")),
        ]
        for each in found
    ]
    sheet = book.table(BROKEN, [Column("rule"), Column("kind"), Column("cost"), Column("what")], rows)
    if not rows:
        book.write(sheet, 1, 0, "Nothing is broken.", italic=True)


def _labelled(value: Any, labels: Labels | None) -> Cell | None:
    if labels is None or value is None:
        return _shown(value)
    return ", ".join(labels[each] for each in value) if isinstance(value, list) else labels[value]


def _shown(value: Any, *, is_id: bool = False) -> Cell | None:
    """For people to read: a time is the local one, without its offset."""
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_as_text(each)}" for key, each in value.items()) or None
    if isinstance(value, list):
        if len(value) == 2 and all(isinstance(each, str) and _ZONED.fullmatch(each) for each in value):
            return " to ".join(map(_as_text, value))
        return ("; " if any(isinstance(each, list | dict) for each in value) else ", ").join(
            map(_as_text, value)
        ) or None
    if isinstance(value, str) and not is_id and (found := _ZONED.fullmatch(value)):
        return as_moment(found[1]) if found[2] in (None, ":00") else value
    return str(value) if type(value) is int and abs(value) >= 10**15 else value


def _as_text(value: Any) -> str:
    shown = _shown(value)
    return text_of(shown) if isinstance(shown, str) or not isinstance(value, str) else text_of(shown).replace("T", " ")
