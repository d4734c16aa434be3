"""The `timetable` template on generated schools, beside a hand-written CP-SAT model: seconds to a whole timetable."""

import argparse
from dataclasses import replace

from benchmarks.families import print_heading, print_row
from benchmarks.templates.timetable_peer import solve_with_cp_sat
from benchmarks.templates.timetable_schools import Shape, school
from benchmarks.templates.timing import Stopwatch
from tests.templates.timetable.scorer import score

_TYPICAL = Shape(fill=0.95)
_LARGE = Shape(classes=84, teachers=168, fill=0.95)
SCHOOLS = {
    "typical": _TYPICAL,
    "full": Shape(),
    "no-rooms": Shape(rooms="none"),
    "special-rooms": Shape(rooms="special only", periods=7, doubles=0.7, splits="abc"),
    "no-breaks": Shape(rooms="alike", has_breaks=False),
    "daily-lessons": Shape(counts=(3, 4, 5, 5), split=0.2, co_taught=0.2),
    "busy-teachers": Shape(teachers=42, blocked=0.8),
    "wishes": Shape(has_wishes=True),
    "soft-placed": Shape(has_wishes=True, may_leave_out=True),
    "hard-limits": replace(_TYPICAL, has_limits=True),
    "large": _LARGE,
    "large-full-wishes": replace(_LARGE, fill=1.0, has_wishes=True),
}
_STOPWATCH = Stopwatch("placed", "periods", score, solve_with_cp_sat)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--schools", nargs="+", choices=SCHOOLS, default=list(SCHOOLS))
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--peer-seconds", type=float, default=10, help="0 leaves the peer out")
    arguments = parser.parse_args()
    print_heading("School", "Seed", "Meetings", "Target", arguments.solver, "CP-SAT, without the soft rules")
    for name in arguments.schools:
        for seed in arguments.seeds:
            data, planted = school(SCHOOLS[name], seed)
            _STOPWATCH.confirm(data, planted)
            meetings = sum(lesson["count"] for lesson in data["lessons"])
            target = 10 if meetings < 1000 else 60
            limits = {"solver": arguments.solver, "time_limit": target, "threads": arguments.threads}
            ours = _STOPWATCH.time_ours({"template": "timetable", "data": data} | limits)
            peers = _STOPWATCH.time_peer(data, arguments.peer_seconds, arguments.threads)
            print_row(name, seed, meetings, f"{target} s", ours, peers)


if __name__ == "__main__":
    main()
