"""Workbooks, edited as a planner would by other code than that which wrote them."""

import io
import json
from pathlib import Path

import openpyxl
import pytest

import arcwise
from schemas.formats.catalog import FORMATS
from schemas.formats.xlsx.records import workbook_of
from service.export.files import export

EXAMPLES = {
    path.stem: request
    for path in sorted((Path(__file__).parents[2] / "examples").glob("*.json"))
    if "template" in (request := json.loads(path.read_text()))
}


def opened(file):
    return openpyxl.load_workbook(io.BytesIO(file))


def book_of(request):
    return opened(workbook_of(request))


def exported(request, solution, **wanted):
    """The workbook of exactly this plan."""
    result = arcwise.solve(request | {"start": solution, "search": False})
    return opened(export(request, result, "xlsx", wanted, 0))


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def imported(book, skip_unknown=False):
    return FORMATS["xlsx"].read(book if isinstance(book, bytes) else saved(book), skip_unknown=skip_unknown)


def refusal(book):
    with pytest.raises(arcwise.ProblemError) as raised:
        imported(book)
    return "\n".join(fault.detail for fault in raised.value.faults)


def cell(sheet, name, row):
    """In the column that has this name."""
    return next(
        sheet.cell(row, each.column) for line in sheet.iter_rows(max_row=3) for each in line if each.value == name
    )


def values(sheet):
    return [[each for each in row if each is not None] for row in sheet.iter_rows(values_only=True) if any(row)]


def in_short(value):
    """A request without what a workbook does not keep: whether a record is a bare id."""
    if isinstance(value, dict):
        is_bare = value.keys() in ({"id"}, {"expr"})
        return in_short(*value.values()) if is_bare else {key: in_short(each) for key, each in value.items()}
    return list(map(in_short, value)) if isinstance(value, list) else value
