"""Re-planning through a real service: a short re-plan's seconds and changes, beside those of a long search.

python -m benchmarks.templates.replanning FOLDER     (with ward.json and factory.json)
"""

import argparse
import json
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.families import print_heading, print_row
from benchmarks.service.cluster import Cluster
from benchmarks.templates.timetable_schools import DAYS, Shape, school
from service.client import Client

Json = dict[str, Any]

_QUICK_SECONDS = 2.5  # of `time_limit`, for an answer within 3
_OUTWEIGHS_WISHES = 10_000


@dataclass(frozen=True)
class Case:
    request: Callable[[Path], Json]
    replan: Callable[[list[Json], int], Json]  # from the plan's rows, and the number of the trial
    has_begun: Callable[[Json], bool]  # of a row


def _sick_call(rows: list[Json], trial: int) -> Json:
    days = ["2026-10-09T12:00", "2026-10-13"]
    shifts = Counter(row["person"] for row in rows if row["person"] and days[0] <= row["start"] < days[1])
    person = shifts.most_common()[trial][0]
    return {"now": days[0], "patch": {"people": {person: {"unavailable": [days]}}}, "change_cost": _OUTWEIGHS_WISHES}


def _rush_order(_: list[Json], trial: int) -> Json:
    """It comes on the morning of day 3, and must be done that day."""
    task = {"job": "rush", "duration": 180 + 60 * trial, "machines": ["cnc1", "cnc2", "cnc3"], "uses": {"ops": 1}}
    patch = {
        "jobs": {"rush": {"due": 4200}},
        "tasks": {"rush": task},
        "rules": {"rush": {"rule": "late", "jobs": ["rush"]}},
    }
    return {"now": 3360, "patch": patch, "change_cost": 1, "change_priority": 2}


def _absence(rows: list[Json], trial: int) -> Json:
    """Known on Monday, of Thursday's first two periods. A teacher with little free time often has no way out."""
    hours, loads = ["Thu:1", "Thu:2"], Counter(teacher for row in rows for teacher in row["teachers"])
    teaching = {teacher for row in rows if f"{row['day']}:{row['period']}" in hours for teacher in row["teachers"]}
    full_time = [each["id"] for each in _school()["data"]["teachers"] if not each["unavailable"]]
    teacher = sorted(teaching.intersection(full_time), key=lambda each: (loads[each], each))[trial]
    patch = {"teachers": {teacher: {"unavailable": hours}}}
    return {"now": "Mon:3", "patch": patch, "change_cost": _OUTWEIGHS_WISHES}


def _school() -> Json:
    return {"template": "timetable", "data": school(Shape(classes=25, teachers=50, fill=0.95, has_wishes=True), 0)[0]}


CASES = {
    "ward": Case(
        lambda folder: json.loads((folder / "ward.json").read_bytes()),
        _sick_call,
        lambda row: row["start"] < "2026-10-09T12:00",
    ),
    "factory": Case(
        lambda folder: json.loads((folder / "factory.json").read_bytes()), _rush_order, lambda row: row["start"] < 3360
    ),
    "school": Case(lambda _: _school(), _absence, lambda row: (DAYS.index(row["day"]), row["period"]) < (0, 3)),
}


def _replanned(client: Client, parent: str, case: Case, body: Json) -> tuple[str, object, object]:
    """Its seconds, its changes or else its outcome, and how many rows before `now` differ."""
    began = time.monotonic()
    job = client.replan(parent, body)
    seconds, result = f"{time.monotonic() - began:.1f} s", job["result"]
    assert result is not None, job["error"]
    if result["solution"] is None:
        return seconds, result["outcome"], ""
    diff = client.diff(parent, job["id"])
    rows = diff["added"] + diff["removed"] + [row for move in diff["moved"] for row in move.values()]
    return seconds, len(result["changes"]), sum(map(case.has_begun, rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--trials", type=int, default=3)
    parser.add_argument("--plan-seconds", type=float, default=20)
    parser.add_argument("--long-seconds", type=float, default=30)
    arguments = parser.parse_args()
    print_heading("Case", "Rows", "Bytes", "Answered in", "Changes", "Before now", "Changes of the long search")
    with tempfile.TemporaryDirectory() as folder, Cluster("embedded", Path(folder)) as cluster:
        client = Client(cluster.serve().url)
        for name in arguments.cases:
            case = CASES[name]
            parent = client.solve(case.request(arguments.folder) | {"time_limit": arguments.plan_seconds})
            assert parent["result"] is not None
            rows = parent["result"]["rows"]
            for trial in range(arguments.trials):
                body = case.replan(rows, trial) | {"time_limit": _QUICK_SECONDS}
                size = len(json.dumps(body, separators=(",", ":")))
                quick = _replanned(client, parent["id"], case, body)
                long = _replanned(client, parent["id"], case, body | {"time_limit": arguments.long_seconds})
                print_row(name, len(rows), size, *quick, long[1])


if __name__ == "__main__":
    main()
