"""`arcwise import`: another program's file, printed as a request."""

import argparse
import json
import sys

from schemas.formats.catalog import BY_EXTENSION
from service.cli.files import add_unknown_flag, format_of, print_bytes, read_file
from service.config import ConfigError
from solver import ProblemError

_EXTENSIONS = ", ".join(f".{name}" for name in BY_EXTENSION)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=f"Its extension gives its format: {_EXTENSIONS}.")
    add_unknown_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    if (name := format_of(arguments.file)) not in BY_EXTENSION:
        raise ConfigError(f"Cannot import {arguments.file}: its name must end in {_EXTENSIONS}.")
    try:
        imported = BY_EXTENSION[name].read(read_file(arguments.file), skip_unknown=arguments.unknown == "skip")
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    for warning in imported.warnings:
        print(f"warning: {warning.detail}", file=sys.stderr)
    print_bytes(json.dumps(imported.request, ensure_ascii=False, indent=2).encode())
    return 0
