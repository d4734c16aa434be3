"""Workbooks, edited as a planner would."""

import io
import json
from copy import deepcopy
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple, get_column_letter

import arcwise
from schemas.formats.catalog import FORMATS
from schemas.formats.xlsx.loading import read_sheets
from schemas.formats.xlsx.reading import read_request
from service.export.files import export

EXAMPLES = {
    path.stem: request
    for path in sorted((Path(__file__).parents[2] / "examples").glob("*.json"))
    if "template" in (request := json.loads(path.read_text()))
}

ROUND = {
    "template": "routes",
    "data": {
        "places": ["depot", "mill", "farm"],
        "travel": {"distance": [[0, 4, 5], [4, 0, 2], [6, 3, 0]]},
        "vehicles": [{"id": "van", "start": "depot", "end": None, "hours": [0, 100]}],
        "visits": [
            {"id": "a", "place": "mill", "windows": [[0, 30]]},
            {"id": "b", "place": "farm", "windows": [[0, 9], [20, None]]},
        ],
    },
}

_sheets_of = cache(read_sheets)


def exported(request, solution, **wanted):
    """The workbook of exactly this plan."""
    return _exported(json.dumps([request | {"start": solution, "search": False}, wanted]))


@cache
def _exported(order):
    request, wanted = json.loads(order)
    return export(request, arcwise.solve(request), "xlsx", wanted, 0)


def address(file, place):
    """A cell may be named by its column's heading, as in "People!share 2"."""
    name, spot = place.split("!")
    if " " not in spot:
        return place
    heading, row = spot.rsplit(" ", 1)
    rows = next(sheet.rows for sheet in _sheets_of(file) if sheet.name == name)
    column = next(column for cells in rows.values() for column, cell in cells.items() if cell == heading)
    return f"{name}!{get_column_letter(column)}{row}"


def edited(file, edits):
    """Its sheets with these cells typed in, which is far quicker than saving it again."""
    sheets = {sheet.name: sheet for sheet in deepcopy(_sheets_of(file))}
    for place, typed in edits.items():
        name, spot = address(file, place).split("!")
        row, column = coordinate_to_tuple(spot)
        cells = sheets[name].rows.setdefault(row, {})
        cells[column] = typed
        if typed is None:
            del cells[column]
    return list(sheets.values())


def opened(file):
    return openpyxl.load_workbook(io.BytesIO(file))


def imported(book, skip_unknown=False):
    """From a file, from sheets, or from a workbook that openpyxl has open."""
    if isinstance(book, list):
        return read_request(book, skip_unknown=skip_unknown)
    if not isinstance(book, bytes):
        book.save(file := io.BytesIO())
        book = file.getvalue()
    return FORMATS["xlsx"].read(book, skip_unknown=skip_unknown)


def refusal(book):
    with pytest.raises(arcwise.ProblemError) as raised:
        imported(book)
    return "\n".join(fault.detail for fault in raised.value.faults)


def shown(file):
    """Each sheet's rows, without the empty cells."""
    return {sheet.name: [list(row.values()) for row in sheet.rows.values()] for sheet in _sheets_of(file)}


def in_short(value):
    """A request without what a workbook does not keep: whether a record is a bare id."""
    if isinstance(value, dict):
        is_bare = value.keys() in ({"id"}, {"expr"})
        return in_short(*value.values()) if is_bare else {key: in_short(each) for key, each in value.items()}
    return list(map(in_short, value)) if isinstance(value, list) else value
