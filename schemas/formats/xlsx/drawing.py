"""Grids and listings, drawn to be printed and pinned up."""

from collections.abc import Sequence
from datetime import datetime
from itertools import cycle
from math import ceil
from typing import Any

from schemas.formats.xlsx.book import HEADING, LINE_POINTS, Book, lines_of, width_of
from schemas.formats.xlsx.cells import Cell
from schemas.templates.layout import Entry, Grid, Heading, Listing

_COLOURS = (
    *("#FFF2C2", "#CFE5F7", "#DDD3F0", "#D5EDD0", "#FBDCC8", "#CBEBE8"),
    *("#F7D4E2", "#E6EBB8", "#D3D9F7", "#EFDFC8", "#E9CDF0", "#C5E8D6"),
)
_SHADE = "#EFEFEF"
_BOX = {"border": 1, "border_color": "#B5B5B5", "valign": "vcenter"}
_CENTRED = _BOX | {"align": "center", "text_wrap": True}
_PAGE_WIDTH, _WIDEST_ENTRY = 115, 30  # in characters
_PAGE_POINTS, _TALLEST_POINTS = 380, 409
_COLUMNS_ON_A_PAGE = 35
_MOST_BREAKS = 1_023


def text_of_entries(entries: list[Entry]) -> str:
    return "\n".join(_one_line(each.title) + f"\n({_one_line(each.details)})" * bool(each.details) for each in entries)


def entries_in(text: str) -> list[Entry]:
    entries: list[Entry] = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if entries and not entries[-1].details and line.startswith("(") and line.endswith(")"):
            entries[-1] = Entry(entries[-1].title, line[1:-1])
        else:
            entries.append(Entry(line))
    return entries


def draw_grids(book: Book, name: str, title: str, grids: list[Grid]) -> None:
    """One below another, each on a page of its own."""
    sheet, columns = _titled_sheet(book, name, title), grids[0].columns
    entries = [entry for grid in grids for cell in grid.cells.values() for entry in cell]
    colours = dict(zip(dict.fromkeys(entry.title for entry in entries if entry.row), cycle(_COLOURS), strict=False))
    unbroken = (text for entry in entries for text in (entry.title, *f"({entry.details})".split()))
    longest = max(map(len, unbroken), default=0) * 1.1 + 1.5
    width = max(min(longest, _WIDEST_ENTRY), min(_PAGE_WIDTH / len(columns), _WIDEST_ENTRY), 6)
    labels = [part for grid in grids for line in grid.lines for part in line.label.splitlines()]
    first_width = min(width_of([*labels, *(grid.title + "  " for grid in grids)]), _WIDEST_ENTRY)
    sheet.set_column(0, 0, first_width)
    sheet.set_column(1, len(columns), width)
    book.write(sheet, 1, 0, grids[0].caption or None)
    top, breaks = 2, []
    for grid in grids:
        _draw_grid(book, sheet, top, grid, colours, width, first_width)
        top += len(grid.lines) + 2
        breaks.append(top)
    if len(grids) > 1:
        sheet.set_h_pagebreaks(breaks[:-1][:_MOST_BREAKS])
        sheet.repeat_rows(0, 1)
    else:
        sheet.freeze_panes(3, 1)
        sheet.repeat_rows(0, 2)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(ceil(len(columns) / _COLUMNS_ON_A_PAGE), 0)


def _draw_grid(
    book: Book, sheet: Any, top: int, grid: Grid, colours: dict[str, str], width: float, first_width: float
) -> None:
    shrinking = max(1, width * min(len(grid.columns), _COLUMNS_ON_A_PAGE) / _PAGE_WIDTH)  # to fit the page's width
    roomy = min(_PAGE_POINTS * shrinking / max(1, len(grid.lines)), 5 * LINE_POINTS)
    height = max(lines_of(grid.title, first_width) + 1, *(lines_of(each.label, width) for each in grid.columns))
    sheet.set_row(top, LINE_POINTS * height + 6)
    book.write(sheet, top, 0, grid.title, **_BOX | HEADING, font_size=13, text_wrap=True)
    for place, column in enumerate(grid.columns, 1):
        book.write(sheet, top, place, column.label, **_heading_style(column))
    for number, line in enumerate(grid.lines):
        row = top + 1 + number
        book.write(sheet, row, 0, line.label, **_heading_style(line) | {"align": "left"})
        height = lines_of(line.label, first_width)
        for place, column in enumerate(grid.columns):
            entries = grid.cells.get((number, place), [])
            text, style = text_of_entries(entries), dict(_CENTRED)
            if entries and entries[0].row:
                style["bg_color"] = colours[entries[0].title]
            elif line.is_shaded or column.is_shaded:
                style["bg_color"] = _SHADE
            if entries and not entries[0].row:
                style["font_color"] = "#595959"
            book.write(sheet, row, place + 1, text or None, **style)
            height = max(height, lines_of(text, width))
        sheet.set_row(row, min(max(LINE_POINTS * height + 6, roomy), _TALLEST_POINTS))


def draw_listing(book: Book, title: str, listing: Listing, cells: Sequence[Sequence[Cell | None]]) -> None:
    sheet, breaks, is_banded = _titled_sheet(book, listing.sheet, title), [], True
    if not listing.has_pages:
        sheet.set_portrait()
    for place, column in enumerate(listing.columns):
        texts = [" " * 20 if isinstance(row[place], datetime) else row[place] for row in cells[:1_000]]
        sheet.set_column(place, place, width_of([column, *texts]))
        book.write(sheet, 2, place, column.replace("_", " ").capitalize(), **HEADING)
    for number, row in enumerate(cells):
        if begins_block := (number == 0 or row[0] != cells[number - 1][0]):
            is_banded = not is_banded
            breaks.append(3 + number)
        for place, cell in enumerate(row):
            style: dict[str, Any] = {"align": "left", "top": int(begins_block), "bold": place == 0}
            style |= {"bg_color": "#F3F5F9"} if is_banded else {}
            style |= {"num_format": "ddd d mmm yyyy hh:mm"} if isinstance(cell, datetime) else {}
            book.write(sheet, 3 + number, place, cell, **style)
    if listing.has_pages:
        sheet.set_h_pagebreaks(breaks[1 : _MOST_BREAKS + 1])
    sheet.freeze_panes(3, 0)
    sheet.repeat_rows(0, 2)


def _titled_sheet(book: Book, name: str, title: str) -> Any:
    sheet = book.sheet(name)
    sheet.hide_gridlines(2)
    book.write(sheet, 0, 0, title, bold=True, font_size=15)
    return sheet


def _heading_style(heading: Heading) -> dict[str, Any]:
    return _CENTRED | HEADING | ({"bg_color": "#C9D2E0"} if heading.is_shaded else {})


def _one_line(text: str) -> str:
    return " ".join(text.split())
