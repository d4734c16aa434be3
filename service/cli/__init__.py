"""The `arcwise` command. Each subcommand is a module here, with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module, metadata
from types import ModuleType

from service.config import ConfigError

COMMANDS = {
    "solve": "Solve a request in a file, here or on a server.",
    "replan": "Re-plan a job on a server, with what has changed.",
    "import": "Print another program's file as a request.",
    "workbook": "Write a template's example, or a request, as a workbook to fill in.",
    "compare": "Run several solvers on one request, and draw how they do.",
    "minizinc": "Print the folder of a solver configuration, for MiniZinc's MZN_SOLVER_PATH.",
    "flatzinc": "Solve a FlatZinc file as MiniZinc asks: with its flags, and in its format.",
    "serve": "Run the API and a worker together.",
    "api": "Run the API alone.",
    "worker": "Run a worker alone.",
    "backup": "Copy the embedded store, even while the service runs.",
}


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    parser = argparse.ArgumentParser(prog="arcwise", description="Post a constraint problem, get a checked answer.")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words[:1]:  # only the chosen one is imported, for a quick start
            _module_of(name).add_arguments(command)
    arguments = parser.parse_args(words)
    if arguments.version:
        print("arcwise", version())
        return 0
    if arguments.command is None:
        parser.print_help()
        return 2
    try:
        status: int = _module_of(arguments.command).run(arguments)
    except ConfigError as error:
        print(f"arcwise: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _module_of(command: str) -> ModuleType:
    return import_module(f"{__name__}.{'importing' if command == 'import' else command}")


def version() -> str:
    try:
        return metadata.version("arcwise")
    except metadata.PackageNotFoundError:
        return "(not installed)"
