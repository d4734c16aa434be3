"""Arcwise beside `fet-cl` on FET's example files, with one thread each, and each as the other's judge.

`agree` has the check score FET's timetables, and `race` solves with both. `judge` is a race in which Arcwise, like FET,
stops at its first timetable. `build` times the import and the expansion.
"""

import argparse
import json
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.families import print_heading, print_row
from benchmarks.schools import fet_cl
from benchmarks.schools.timetables import Json, check, solution_in
from schemas.formats.catalog import SOURCE_FORMATS
from schemas.request import load_submission
from solver import Limits, ProblemError
from solver.language.expansion import Expansion
from solver.native.budget import Budget

_FET = SOURCE_FORMATS["fet"]
_JUDGING_SECONDS = 10
_ROUNDING = 0.006  # FET prints its total with two or three decimals

Schools = Iterator[tuple[str, bytes]]


def build(schools: Schools, _: float) -> None:
    print_heading("File", "Activities", "Import", "Expansion")
    counts: Counter[str] = Counter()
    for name, file in schools:
        began = time.perf_counter()
        try:
            request = json.loads(file) if name.endswith(".json") else _FET.read(file, skip_unknown=False).request
            imported = time.perf_counter()
            Expansion(load_submission(request, 3600).request, Limits(), Budget())
        except ProblemError as error:
            counts["refused"] += 1
            print_row(name, "", error.faults[0].detail, "")
            continue
        counts["built with nothing skipped"] += 1
        seconds = (f"{each:.2f} s" for each in (imported - began, time.perf_counter() - imported))
        print_row(name, len(request["data"]["lessons"]), *seconds)
    print(dict(counts))


def agree(schools: Schools, seconds: float) -> None:
    print_heading("File", "FET's soft total", "The check on FET's")
    counts: Counter[str] = Counter()
    for name, file in schools:
        run = fet_cl.solve(file, seconds)
        counts[agreement := _agreement(file, run)] += 1
        print_row(name, run.soft_total, agreement)
    print(dict(counts))


def race(schools: Schools, seconds: float, **options: Any) -> None:
    print_heading("File", "FET's time", "FET's total", "First timetable", "Total", "FET on ours", "The check on FET's")
    counts: Counter[str] = Counter()
    both = []
    for name, file in schools:
        run, (first, request, result) = fet_cl.solve(file, seconds), _solve(file, seconds, options)
        ours, verdict, agreement = None, "", _agreement(file, run)
        if first is not None:
            ours = result["objective"] or 0
            judged = fet_cl.judge(_FET.write(file, request, result), _JUDGING_SECONDS)
            verdict = _compared(judged.soft_total, ours)
            counts.update(["Arcwise solves", f"FET on ours: {verdict}"])
        if run.soft_total is not None:
            counts.update(["FET solves", f"the check on FET's: {agreement}"])
        if first is not None and run.soft_total is not None:
            both.append((run.seconds, run.soft_total, first, result["objective"] or 0))
        theirs = ("", "") if run.soft_total is None else (f"{run.seconds:.2f} s", run.soft_total)
        found = ("", "") if first is None else (f"{first:.2f} s", ours)
        print_row(name, *theirs, *found, verdict, agreement)
    if both:
        times, totals, our_times, our_totals = zip(*both, strict=True)
        figures = (
            f"{median(times):.2f} s",
            round(sum(totals), 2),
            f"{median(our_times):.2f} s",
            round(sum(our_totals), 2),
        )
        print_row(f"Median and sum of the {len(both)} that both solve", *figures, "", "")
    print(dict(counts))


def _solve(file: bytes, seconds: float, options: Json) -> tuple[float | None, Json, Json]:
    """The seconds to the first timetable, importing and building included, the request, and its result."""
    began = time.perf_counter()
    request = _FET.read(file, skip_unknown=False).request
    submission = load_submission(request | {"threads": 1} | options, 3600)
    reading = time.perf_counter() - began
    result = submission.solve(replace(submission.request, time_limit=max(0.1, seconds - reading)))
    return None if result["solution"] is None else reading + result["stats"]["first_seconds"], request, result


def _checked_total(file: bytes, timetable: bytes) -> float | None:
    request = _FET.read(file, skip_unknown=False).request
    verdict = check(request, solution_in(timetable, request))
    return verdict["objective"] or 0 if verdict["feasible"] else None


def _agreement(file: bytes, run: fet_cl.FetRun) -> str:
    if run.timetable is None or run.soft_total is None:
        return "FET has no timetable"
    return _compared(_checked_total(file, run.timetable), run.soft_total)


def _compared(judged: float | None, claimed: float) -> str:
    if judged is None:
        return "NOT ACCEPTED"
    return "same total" if abs(judged - claimed) <= _ROUNDING else "ANOTHER TOTAL"


def main() -> None:
    commands: dict[str, Callable[[Schools, float], None]] = {"build": build, "agree": agree, "race": race}
    commands["judge"] = partial(race, gap=1e9)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("folder", type=Path, help="FET's examples, or any folder of .fet files")
    parser.add_argument("files", nargs="*", help="paths within it; all its .fet files by default")
    parser.add_argument("--list", nargs=2, metavar=("JSON", "KEY"), help="a file that lists such paths under a key")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    folder, names = arguments.folder, arguments.files
    if arguments.list:
        listed = json.loads(Path(arguments.list[0]).read_text("utf-8"))[arguments.list[1]]
        names += [each["file"] if isinstance(each, dict) else each for each in listed]
    names = names or sorted(str(path.relative_to(folder)) for path in folder.rglob("*.fet"))
    commands[arguments.command](((name, (folder / name).read_bytes()) for name in names), arguments.seconds)


if __name__ == "__main__":
    main()
