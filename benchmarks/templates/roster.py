"""The `roster` template on generated wards, beside a hand-written CP-SAT model: seconds until no place is open."""

import argparse

from benchmarks.families import print_heading, print_row
from benchmarks.templates.roster_generator import UNEVEN, Recipe, planted_roster
from benchmarks.templates.roster_peer import solve_with_cp_sat
from benchmarks.templates.timing import Stopwatch
from tests.templates.roster.scorer import score

ROSTERS = {
    "typical": Recipe(hours_over=8),
    "tight": Recipe(),
    "one-ward": Recipe(wards=1),
    "hard-cover": Recipe(is_cover_hard=True, has_wishes=False),
    "weekly-hours": Recipe(hours_per=("week",), has_whole_weekends=False, work_run=(1, 6), shortest_break=1),
    "rolling-hours": Recipe(hours_per=("plan", 7), hours_over=8, history_weeks=1),
    "uneven-shifts": Recipe(kinds=UNEVEN, hours_over=4),
    "ward-rules": Recipe(has_ward_rules=True, is_fair=True, hours_over=8),
    "one-person-shifts": Recipe(is_one_person=True, stagger=2, hours_over=8),
}
_STOPWATCH = Stopwatch("cover", "places", score, solve_with_cp_sat)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rosters", nargs="+", choices=ROSTERS, default=list(ROSTERS))
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--peer-seconds", type=float, default=30, help="0 leaves the peer out")
    arguments = parser.parse_args()
    print_heading("Roster", "Seed", "Shifts", "Places", arguments.solver, "CP-SAT, without the soft rules")
    for name in arguments.rosters:
        for seed in arguments.seeds:
            request, planted = planted_roster(ROSTERS[name], seed)
            data = request["data"]
            _STOPWATCH.confirm(data, planted)
            places = sum(shift["min"] for shift in data["shifts"])
            limits = {"solver": arguments.solver, "time_limit": arguments.seconds, "threads": arguments.threads}
            ours = _STOPWATCH.time_ours(request | limits)
            peers = _STOPWATCH.time_peer(data, arguments.peer_seconds, arguments.threads)
            print_row(name, seed, len(data["shifts"]), places, ours, peers)


if __name__ == "__main__":
    main()
