"""`arcwise replan`: the next job of a line, on a server."""

import argparse
import os
import sys
from contextlib import closing

from schemas.json_text import DEFAULT_MAX_DEPTH, read_json, write_json
from service.cli.files import format_of, read_file, write_file
from service.cli.progress import Progress
from service.cli.remote import export_remotely, solve_remotely
from service.cli.solve import EXPORTS, check_export, print_result, seconds
from solver import ProblemError

_KEYS = ("now", "change_cost", "time_limit", "stall_limit")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("job", metavar="JOB", help="The id of the job to re-plan.")
    parser.add_argument("file", metavar="FILE", nargs="?", help="What changes, in JSON, or - for standard input.")
    parser.add_argument("--now", type=_time, metavar="TIME", help="What began before this stays.")
    parser.add_argument("--change-cost", type=float, metavar="COST", help="What each change costs.")
    parser.add_argument("--time-limit", type=seconds, metavar="SECONDS", help="In place of the job's time_limit.")
    parser.add_argument("--stall-limit", type=seconds, metavar="SECONDS", help="In place of the job's stall_limit.")
    parser.add_argument("--export", metavar="FILE", help=f"Also write the plan to this file: {EXPORTS}.")
    url = os.environ.get("ARCWISE_URL", "http://127.0.0.1:8000")
    parser.add_argument("--url", default=url, help="The server that has the job (ARCWISE_URL, or this machine).")
    parser.add_argument("--api-key", default=os.environ.get("ARCWISE_API_KEY"), help="Its key (ARCWISE_API_KEY).")


def run(arguments: argparse.Namespace) -> int:
    server = arguments.url, arguments.api_key
    if arguments.export:
        check_export(arguments.export, None)
    try:
        body = read_json(read_file(arguments.file), DEFAULT_MAX_DEPTH)[0] if arguments.file else {}
        if isinstance(body, dict):
            body |= {key: flag for key in _KEYS if (flag := getattr(arguments, key)) is not None}
        with closing(Progress()) as progress:
            job = solve_remotely(write_json(body), *server, progress, parent=arguments.job)
        result = job["result"] or {}
        print_result({"job": job["id"]} | result)
        if arguments.export:
            write_file(arguments.export, export_remotely(job["id"], format_of(arguments.export), None, *server))
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    return 130 if result["stop_reason"] == "cancelled" else 0


def _time(text: str) -> int | str:
    return int(text) if text.isdecimal() else text
