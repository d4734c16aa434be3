"""`arcwise workbook`: a template's example, or a request of your own, as a workbook to fill in."""

import argparse
import math
import sys

from schemas.formats.xlsx.records import workbook_of
from schemas.json_text import DEFAULT_MAX_DEPTH, read_json
from schemas.request import load_submission
from schemas.templates.catalog import TEMPLATES
from service.cli.files import format_of, read_file, write_file
from service.config import ConfigError
from service.export.examples import example_workbook
from solver import ProblemError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", help=f"{', '.join(TEMPLATES)}, or a template's request in JSON.")
    parser.add_argument("file", metavar="FILE", help="The .xlsx file to write.")


def run(arguments: argparse.Namespace) -> int:
    if format_of(arguments.file) != "xlsx":
        raise ConfigError(f"Cannot write {arguments.file}: its name must end in .xlsx.")
    try:
        write_file(arguments.file, _workbook(arguments.source))
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _workbook(source: str) -> bytes:
    if source in TEMPLATES:
        return example_workbook(source)
    request = read_json(read_file(source), DEFAULT_MAX_DEPTH)[0]
    if load_submission(request, math.inf).template is None:
        raise ConfigError('Only a request with a "template" has records to put in a workbook.')
    return workbook_of(request)
