"""`arcwise solve`: one request, solved in this process or on a server."""

import argparse
import dataclasses
import hashlib
import json
import math
import os
import signal
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from schemas.fields import keyword_of
from schemas.formats.catalog import BY_EXTENSION, SOURCE_FORMATS
from schemas.formats.source import request_from
from schemas.job import DELIMITERS
from schemas.json_text import read_json, write_json
from schemas.request import validate_submission
from service.cli.files import add_unknown_flag, format_of, print_bytes, read_file, write_file
from service.cli.progress import Progress
from service.config import Config, ConfigError, add_flags, read_config
from service.errors import RefusalError
from service.export.files import MEDIA_TYPES, Lineage, export
from solver import Fault, Limits, ProblemError

_LONGEST_INDENTED_BYTES = 2_000
EXPORTS = ", ".join(f".{name}" for name in MEDIA_TYPES)
_OVERRIDDEN_KEYS = ("time_limit", "stall_limit", "threads", "seed")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--solver", metavar="NAME", help="In place of the file's solver.")
    parser.add_argument("--seed", type=int, metavar="N", help="In place of the file's seed.")
    parser.add_argument("--export", metavar="FILE", help=f"Also write the plan to this file: {EXPORTS}.")
    parser.add_argument("--delimiter", choices=DELIMITERS, metavar="CHARACTER", help="Of an exported .csv (a comma).")
    add_solving_arguments(parser)


def add_solving_arguments(parser: argparse.ArgumentParser) -> None:
    """Those that `compare` takes too."""
    parser.add_argument("file", metavar="FILE", help="A request in JSON, a file to import, or - for standard input.")
    parser.add_argument("--threads", type=int, metavar="N", help="In place of the file's threads.")
    parser.add_argument("--stall-limit", type=seconds, metavar="SECONDS", help="In place of the file's stall_limit.")
    add_unknown_flag(parser)
    parser.add_argument("--time-limit", type=seconds, metavar="SECONDS", help="In place of the file's time_limit.")
    parser.add_argument("--url", default=os.environ.get("ARCWISE_URL"), help="Solve on this server (ARCWISE_URL).")
    parser.add_argument("--api-key", default=os.environ.get("ARCWISE_API_KEY"), help="Its key (ARCWISE_API_KEY).")
    add_flags(parser, ["max_json_depth", *(field.name for field in dataclasses.fields(Limits)), "max_threads"])


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    try:
        document = _with_solver(read_document(arguments, config), arguments.solver)
        if arguments.export:
            check_export(arguments.export, document)
        if arguments.delimiter and format_of(arguments.export or "") != "csv":
            raise ConfigError("--delimiter goes with --export to a .csv file.")
        with closing(Progress()) as progress:
            job = _solve_there(document, arguments, progress) if arguments.url else None
            result = job["result"] if job else _solve(document, config, progress)
        print_result({"job": job["id"]} | result if job else result)
        if arguments.export:
            write_file(arguments.export, _export(document, result, job, arguments))
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    except RefusalError as refusal:
        raise ConfigError(f"{arguments.export} was not written. {refusal}") from None
    return 130 if result["stop_reason"] == "cancelled" else 0


def read_document(arguments: argparse.Namespace, config: Config) -> Any:
    file = read_file(arguments.file)
    if file_format := BY_EXTENSION.get(format_of(arguments.file)):
        file = write_json(request_from(file, file_format.name, skip_unknown=arguments.unknown == "skip"))
    elif arguments.unknown:
        raise ConfigError("--unknown goes with a file to import, not with a request in JSON.")
    document = read_json(file, config.max_json_depth)[0]
    if isinstance(document, dict):
        document |= {key: flag for key in _OVERRIDDEN_KEYS if (flag := getattr(arguments, key, None)) is not None}
    return document


def solve_document(document: Any, arguments: argparse.Namespace, config: Config, progress: Progress) -> dict[str, Any]:
    if not arguments.url:
        return _solve(document, config, progress)
    result: dict[str, Any] = _solve_there(document, arguments, progress)["result"]
    return result


def _export(document: Any, result: dict[str, Any], job: Any, arguments: argparse.Namespace) -> bytes:
    file_format = format_of(arguments.export)
    if job:  # the server knows its line, and what earlier plans had
        from service.cli.remote import export_remotely

        return export_remotely(job["id"], file_format, arguments.delimiter, arguments.url, arguments.api_key)
    # Here a plan is known by its file, so that solving it again moves its events.
    source = write_json(document) if arguments.file == "-" else os.fsencode(Path(arguments.file).resolve())
    line = document.get("line") or hashlib.sha256(source).hexdigest()
    lineage = Lineage(line=line, job=document.get("parent") if document.get("line") else None)
    return export(document, result, file_format, {}, time.time(), lineage, arguments.delimiter or ",")


def check_export(name: str, document: Any) -> None:
    """What can be refused before the search has taken its time."""
    file_format = format_of(name)
    if file_format not in MEDIA_TYPES:
        raise ConfigError(f"Cannot export to {name}: its name must end in one of {EXPORTS}.")
    if not Path(name).parent.is_dir():
        raise ConfigError(f"Cannot export to {name}: there is no such folder.")
    if isinstance(document, dict) and "template" not in document and not document.get("rows"):
        raise ConfigError('--export needs a request with a "template" or "rows".')
    if isinstance(document, dict) and file_format in SOURCE_FORMATS and "source" not in document:
        raise ConfigError(f"Only a plan that was read from a .{file_format} file can be exported as one.")


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'must be a number of seconds above 0, not "{text}"')


def _with_solver(document: Any, name: str | None) -> Any:
    if isinstance(document, dict) and name:
        chosen = document.get("solver")
        has_its_settings = isinstance(chosen, dict) and keyword_of(str(chosen.get("name"))) == keyword_of(name)
        if not has_its_settings:
            document["solver"] = name
    return document


def _solve(document: Any, config: Config, progress: Progress) -> dict[str, Any]:
    submission = validate_submission(document, math.inf, config.limits)
    if submission.webhook_url is not None:
        raise ProblemError(Fault("/webhook", "Only a server calls webhooks: give --url, or take this key out."))
    request = submission.request_on(config.max_threads, config.max_threads)
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def cancelled() -> bool:
        progress.tick()
        return interrupted

    earlier_handler = signal.signal(signal.SIGINT, interrupt)
    try:
        return submission.solve(request, limits=config.limits, on_progress=progress.show, cancelled=cancelled)
    except MemoryError:
        raise ProblemError(Fault("", "This needs more memory than the machine has.")) from None
    finally:
        signal.signal(signal.SIGINT, earlier_handler)


def _solve_there(document: Any, arguments: argparse.Namespace, progress: Progress) -> Any:
    from service.cli.remote import solve_remotely  # a local solve need not wait for `requests` to load

    return solve_remotely(write_json(document), arguments.url, arguments.api_key, progress)


def print_result(result: dict[str, Any]) -> None:
    text = write_json(result)
    if sys.stdout.isatty() and len(text) < _LONGEST_INDENTED_BYTES:
        members = (f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in result.items())
        text = ("{\n" + ",\n".join(members) + "\n}").encode()
    print_bytes(text)
