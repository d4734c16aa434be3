"""The ward and the call centre beside hand-written CP-SAT models, and the time that ten wards take to build."""

import argparse
from time import monotonic, process_time
from typing import Any

from ortools.sat.python import cp_model

import solver
from benchmarks.families import print_heading, print_row, solve
from benchmarks.templates.call_centre_peer import CallCentrePeer
from benchmarks.templates.ward_peer import WardPeer
from benchmarks.templates.workplace_generator import Json, call_centre, hospital
from schemas.request import load_submission
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from tests.templates.roster.scorer import score

WORKPLACES: dict[str, Any] = {"ward": (hospital, WardPeer), "call-centre": (call_centre, CallCentrePeer)}


def run_ours(request: Json) -> tuple[str, Json | None]:
    """The seconds until no place is open, and the last plan."""
    began, full_at = monotonic(), list[float]()

    def note(result: Json) -> None:
        if result["solution"] is not None and not result["costs"]["cover"]:
            full_at.append(monotonic() - began)

    note(result := solve(request, on_progress=note))
    return f"{full_at[0]:.1f} s" if full_at else "never", result["solution"]


def run_peer(peer: Any, seconds: float, threads: int, seed: int) -> Json | None:
    cp_sat = cp_model.CpSolver()
    cp_sat.parameters.max_time_in_seconds, cp_sat.parameters.num_workers = seconds, threads
    cp_sat.parameters.random_seed = seed
    return peer.solution(cp_sat) if cp_sat.solve(peer.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


def scored(data: Json, solution: Json | None) -> str:
    """By the scorer, which shares no code with the template."""
    if solution is None:
        return "no plan"
    found = score(data, solution)
    if found.broken:
        raise AssertionError(f"the scorer rejects a plan: {found.broken}")
    nights = [abs(actual - target) for (rule, _), (actual, target) in found.targets.items() if rule == "fair nights"]
    fairness = f", nights within {float(max(nights)):.2f}" if nights else ""
    return f"{found.levels[1]} open, cost {float(found.levels[0]):,.1f}{fairness}"


def seconds_to_build(request: Json) -> float:
    """From the request to its model, in processor time."""
    began = process_time()
    Expansion(load_submission(request, max_time_limit=60).request, solver.Limits(), Budget())
    return process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=[*WORKPLACES, "build"], default=[*WORKPLACES, "build"])
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--peer-seconds", type=float, default=30, help="0 leaves the peer out")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    print_heading("Workplace", "Seed", "Full plan", "auto", "CP-SAT")
    for name in (name for name in WORKPLACES if name in arguments.parts):
        generate, peer = WORKPLACES[name]
        for seed in arguments.seeds:
            request = generate(seed) | {"time_limit": arguments.seconds, "threads": arguments.threads, "seed": seed}
            data, seconds = request["data"], arguments.peer_seconds
            full, ours = run_ours(request)
            peers = scored(data, run_peer(peer(data), seconds, arguments.threads, seed)) if seconds else ""
            print_row(name, seed, full, scored(data, ours), peers)
    if "build" in arguments.parts:
        print_heading("One ward of 40", "Ten wards", "Ratio")
        one, ten = (min(seconds_to_build(hospital(0, wards)) for _ in range(2)) for wards in (1, 10))
        print_row(f"{one:.2f} s", f"{ten:.2f} s", f"{ten / one:.1f}")


if __name__ == "__main__":
    main()
