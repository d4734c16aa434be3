"""`arcwise compare`: several solvers on one request, each with several seeds."""

import argparse
import json
import math
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import chain
from pathlib import Path
from typing import Any

from schemas.fields import keyword_of
from schemas.request import validate_submission
from service.cli.progress import Progress
from service.cli.solve import add_solving_arguments, read_document, solve_document
from service.comparison.plot import plot
from service.comparison.runs import Contender, Run
from service.comparison.table import table
from service.config import Config, ConfigError, read_config
from solver import Fault, ProblemError, Request

_PLOT_FORMATS = (".png", ".svg", ".pdf")
_WARM_UP_SECONDS = 0.2
_BAR_WIDTH = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--solvers",
        required=True,
        type=_contenders,
        metavar="A,B",
        help="Names, each with any settings: tabu,backtracking:inference=none:variable_order=mrv",
    )
    parser.add_argument("--runs", type=_count, default=10, metavar="N", help="Seeds for each solver (10).")
    parser.add_argument(
        "--plot", type=_plot_path, default="comparison.png", metavar="FILE", help="PNG, SVG or PDF (comparison.png)."
    )
    add_solving_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    try:
        document = read_document(arguments, config)
        request = _validated(document, arguments.solvers, config)
        is_complete = _run_all(document, request, arguments, config)
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    for contender in arguments.solvers:
        if contender.refusal:
            print(f"{contender.label} was left out: {contender.refusal}", file=sys.stderr)
    if contenders := [contender for contender in arguments.solvers if contender.runs]:
        print(table(contenders, maximising=request.problem.is_maximised), flush=True)
        _save_plot(contenders, document.get("name") or Path(arguments.file).name, arguments.plot)
    return 130 if not is_complete else 0 if contenders else 1


class _Bar(Progress):
    """Shows how many runs are done, and records the course of the present one."""

    def __init__(self) -> None:
        super().__init__()
        self.run = Run()

    def begin(self, label: str, done: int, total: int) -> None:
        self.run = Run()
        bar = ("#" * (_BAR_WIDTH * done // total)).ljust(_BAR_WIDTH, ".")
        room = shutil.get_terminal_size().columns - len("9999.9 s  ") - 1
        super().say(f"[{bar}] {done}/{total}  {label}"[:room])

    def say(self, state: str) -> None:
        self.tick()

    def show(self, result: dict[str, Any]) -> None:
        self.run.record(result)
        self.tick()


def _run_all(document: dict[str, Any], request: Request, arguments: argparse.Namespace, config: Config) -> bool:
    """Whether it came to the end. Solvers take turns, so that changing load or Ctrl-C treats them alike.

    A short first round is not recorded, since it loads each solver's code.
    """
    warm_up: dict[str, Any] = {"time_limit": min(request.time_limit, _WARM_UP_SECONDS)}
    seeded: Iterator[dict[str, Any]] = ({"seed": request.seed + number} for number in range(arguments.runs))
    with closing(_Bar()) as bar, suppress(KeyboardInterrupt):
        for changes in chain([warm_up], seeded):
            for contender in (contender for contender in arguments.solvers if not contender.refusal):
                done = sum(arguments.runs if each.refusal else len(each.runs) for each in arguments.solvers)
                bar.begin(contender.label, done, arguments.runs * len(arguments.solvers))
                try:
                    result = solve_document(document | changes | {"solver": contender.solver}, arguments, config, bar)
                except ProblemError as error:
                    if not all(map(_is_about_the_solver, error.faults)):
                        raise
                    contender.refusal = " ".join(fault.detail for fault in error.faults)
                    contender.runs.clear()
                    continue
                if result["stop_reason"] == "cancelled":
                    return False
                if changes is not warm_up:
                    bar.run.record(result)
                    contender.runs.append(bar.run)
        return True
    return False


def _is_about_the_solver(fault: Fault) -> bool:
    return fault.pointer.split("/")[1:2] == ["solver"]


def _validated(document: Any, contenders: list[Contender], config: Config) -> Request:
    """A solver that is named without settings takes those that the file gives it."""
    request = validate_submission(document, math.inf, config.limits).request
    for contender in contenders:
        if list(contender.solver) == ["name"] and keyword_of(contender.label) == keyword_of(request.solver):
            contender.solver |= request.settings
        try:
            validate_submission({"variables": {"x": [0]}, "solver": contender.solver}, math.inf, config.limits)
        except ProblemError as error:
            raise ConfigError(f"--solvers {contender.label}: {error}") from None
    return request


def _save_plot(contenders: list[Contender], title: str, path: Path) -> None:
    try:
        plot(contenders, title).savefig(path)
    except OSError as error:
        raise ConfigError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"The plot is in {path}", file=sys.stderr)


def _contenders(text: str) -> list[Contender]:
    labels = dict.fromkeys(label.strip() for label in text.split(","))
    return [Contender(label, _solver(*label.split(":"))) for label in labels]


def _solver(name: str, *settings: str) -> dict[str, Any]:
    solver: dict[str, Any] = {"name": name}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise argparse.ArgumentTypeError(f'a setting is written name=value, not "{setting}"')
        try:
            solver[key] = json.loads(value)
        except ValueError:
            solver[key] = value
    return solver


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f'must be a whole number above 0, not "{text}"')
    return int(text)


def _plot_path(text: str) -> Path:
    """Checked now, so that a long comparison does not end without its plot."""
    path = Path(text)
    if path.suffix.lower() not in _PLOT_FORMATS:
        raise argparse.ArgumentTypeError(f'must end in {", ".join(_PLOT_FORMATS)}, which "{text}" does not')
    if not os.access(path.parent, os.W_OK):
        raise argparse.ArgumentTypeError(f'cannot write in the folder "{path.parent}"')
    return path
