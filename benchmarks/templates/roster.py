"""The `roster` template on generated wards, beside a hand-written CP-SAT model: seconds until no place is open."""

import argparse
from time import monotonic

from benchmarks.families import print_heading, print_row, solve
from benchmarks.templates.roster_generator import UNEVEN, Json, Recipe, planted_roster
from benchmarks.templates.roster_peer import solve_with_cp_sat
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
            _confirm(data, planted)
            places = sum(shift["min"] for shift in data["shifts"])
            print_row(name, seed, len(data["shifts"]), places, _ours(request, arguments), _peers(data, arguments))


def _ours(request: Json, arguments: argparse.Namespace) -> str:
    """From the request to the first report of a roster with no place open."""
    found_at: list[float] = []

    def note(result: Json) -> None:
        if result["solution"] is not None and not result["costs"].get("cover"):
            found_at.append(monotonic())

    limits = {"solver": arguments.solver, "time_limit": arguments.seconds, "threads": arguments.threads}
    began = monotonic()
    result = solve(request | limits, on_progress=note, cancelled=lambda: bool(found_at))
    note(result)
    if not found_at:
        return "none" if result["solution"] is None else f"{result['costs']['cover']} places open"
    _confirm(request["data"], result["solution"])
    return f"{found_at[0] - began:.1f} s"


def _peers(data: Json, arguments: argparse.Namespace) -> str:
    if not arguments.peer_seconds:
        return ""
    began = monotonic()
    solution = solve_with_cp_sat(data, arguments.peer_seconds, arguments.threads)
    taken = monotonic() - began
    if solution is None:
        return f"none in {taken:.0f} s"
    _confirm(data, solution)
    return f"{taken:.1f} s"


def _confirm(data: Json, solution: Json) -> None:
    found = score(data, solution)
    if found.broken or found.costs["cover"]:
        raise AssertionError(f"the scorer rejects a roster: {found}")


if __name__ == "__main__":
    main()
