"""`arcwise solve`: one request, solved in this process or on a server."""

import argparse
import dataclasses
import json
import math
import os
import signal
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from schemas.fields import folded
from schemas.json_text import read_json, write_json
from schemas.request import validate_submission
from service.cli.progress import Progress
from service.config import Config, ConfigError, add_flags, read_config
from solver import Fault, Limits, ProblemError

_LONGEST_INDENTED_BYTES = 2_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--solver", metavar="NAME", help="In place of the file's solver.")
    add_solving_arguments(parser)


def add_solving_arguments(parser: argparse.ArgumentParser) -> None:
    """Those that `compare` takes too."""
    parser.add_argument("file", metavar="FILE", help="A request in JSON, or - for standard input.")
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="In place of the file's time_limit.")
    parser.add_argument("--url", default=os.environ.get("ARCWISE_URL"), help="Solve on this server (ARCWISE_URL).")
    parser.add_argument("--api-key", default=os.environ.get("ARCWISE_API_KEY"), help="Its key (ARCWISE_API_KEY).")
    add_flags(parser, ["max_json_depth", *(field.name for field in dataclasses.fields(Limits)), "max_threads"])


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    try:
        document = _with_solver(read_document(arguments, config), arguments.solver)
        with closing(Progress()) as progress:
            result = solve_document(document, arguments, config, progress)
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    _print(result)
    return 130 if result["stop_reason"] == "cancelled" else 0


def read_document(arguments: argparse.Namespace, config: Config) -> Any:
    document = read_json(read_file(arguments.file), config.max_json_depth)[0]
    if isinstance(document, dict) and arguments.time_limit:
        document["time_limit"] = arguments.time_limit
    return document


def solve_document(document: Any, arguments: argparse.Namespace, config: Config, progress: Progress) -> dict[str, Any]:
    return _solve_there(document, arguments, progress) if arguments.url else _solve(document, config, progress)


def read_file(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise ConfigError(f"Cannot read {name}: {error.strerror}.") from None


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'must be a number of seconds above 0, not "{text}"')


def _with_solver(document: Any, name: str | None) -> Any:
    if isinstance(document, dict) and name:
        chosen = document.get("solver")
        has_its_settings = isinstance(chosen, dict) and folded(str(chosen.get("name"))) == folded(name)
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


def _solve_there(document: Any, arguments: argparse.Namespace, progress: Progress) -> dict[str, Any]:
    from service.cli.remote import solve_remotely  # a local solve need not wait for `requests` to load

    return solve_remotely(write_json(document), arguments.url, arguments.api_key, progress)


def _print(result: dict[str, Any]) -> None:
    text = write_json(result)
    if sys.stdout.isatty() and len(text) < _LONGEST_INDENTED_BYTES:
        members = (f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in result.items())
        text = ("{\n" + ",\n".join(members) + "\n}").encode()
    with suppress(BrokenPipeError), open(sys.stdout.fileno(), "wb", closefd=False) as output:  # as with `| head`
        output.write(text + b"\n")
