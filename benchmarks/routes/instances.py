"""The gap to the best known on public instances, beside PyVRP, and how soon the first full plan comes.

    python -m benchmarks.routes.instances FOLDER [--seconds 20] [NAME ...]

FOLDER has files in VRPLIB's format, and their costs in best_known.json. Each run has one thread, in a new process.
"""

import argparse
import json
import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from time import monotonic
from typing import Any, NamedTuple

import arcwise

Json = dict[str, Any]

_NEVER = 10**12
_BARRED = 10**8  # longer than any route may last
_ROUNDING = {"CVRP": "round", "VRPTW": "dimacs"}  # PyVRP's names for the conventions of the best known costs


class Run(NamedTuple):
    cost: int | None
    first_seconds: float | None  # from the request's text to the first plan that leaves nothing out
    megabytes: float


def request_for(path: Path) -> Json:
    import numpy as np
    import vrplib

    instance = vrplib.read_instance(path)

    def whole(value: Any) -> Any:
        exact, rounding = np.asarray(value, float), _ROUNDING.get(instance["type"])
        scaled = np.floor(10 * exact + 1e-9) if rounding == "dimacs" else np.round(exact * (1 if rounding else 1000))
        return scaled.astype(int).tolist()

    size, depots = len(instance["demand"]), len(instance.get("depot", [0]))
    count = instance.get("vehicles", size - depots)
    windows = whole(instance["time_window"]) if "time_window" in instance else [[0, _NEVER]] * size
    durations = whole(np.broadcast_to(instance.get("service_time", 0), size))
    homes = [int(home) - 1 for home in instance.get("vehicles_depot", [1] * count)]
    longest = {"max_duration": whole(instance["vehicles_max_duration"])} if "vehicles_max_duration" in instance else {}
    vehicles = [
        {"id": f"v{k}", "start": home, "hours": windows[home], "capacity": capacity, **longest}
        for k, (home, capacity) in enumerate(
            zip(homes, np.broadcast_to(instance["capacity"], count).tolist(), strict=True)
        )
    ]
    visits: list[Json] = [
        {"id": i, "place": i, "duration": durations[i], "windows": [windows[i]], "load": int(instance["demand"][i])}
        for i in range(depots, size)
    ]
    if (allowed := instance.get("vehicles_allowed_clients")) is not None:
        for visit in visits:
            visit["vehicles"] = [f"v{k}" for k, own in enumerate(allowed) if visit["id"] + 1 in own]
    travel = {"distance": whole(instance["edge_weight"])}
    return {
        "template": "routes",
        "data": {"places": list(range(size)), "travel": travel, "vehicles": vehicles, "visits": visits},
    }


def ours(text: str) -> tuple[Json, float | None, float]:
    began, full_at = monotonic(), []

    def note(result: Json) -> None:
        if result["solution"] is not None and not result["costs"].get("served"):
            full_at.append(monotonic() - began)

    note(result := arcwise.solve(text, on_progress=note))
    return result, min(full_at, default=None), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def pyvrp_cost(path: Path, seconds: float, seed: int) -> int | None:
    import pyvrp
    import pyvrp.stop
    import vrplib

    data: Any = pyvrp.read(path, _ROUNDING.get(vrplib.read_instance(path)["type"], "exact"))
    # PyVRP bars a vehicle from a client by legs so long that its search can overflow and never end.
    data = data.replace(
        distance_matrices=[each.clip(max=_BARRED) for each in data.distance_matrices()],
        duration_matrices=[each.clip(max=_BARRED) for each in data.duration_matrices()],
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed, display=False, collect_stats=False)
    return int(result.cost()) if result.is_feasible() else None


def alone(function: Any, *arguments: Any) -> Any:
    """In a fresh process, so that its memory is its own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def run_ours(path: Path, seconds: float, seed: int) -> Run:
    from tests.templates.routes.scorer import Scorer

    request = request_for(path) | {"time_limit": seconds, "seed": seed}
    result, first_seconds, megabytes = alone(ours, json.dumps(request))
    if result["solution"] is None:
        return Run(None, None, megabytes)
    score = Scorer(request["data"]).score(result["solution"])
    if score.broken or score.levels[0] != result["objective"]:
        raise AssertionError(f"the scorer rejects a plan: {score}")
    return Run(None if score.levels[1] else result["objective"], first_seconds, megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="all by default")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Instance | Best known | Arcwise | PyVRP | First full plan | Peak memory |\n" + "| --- " * 6 + "|")
    gaps = []
    for name, best in json.loads((arguments.folder / "best_known.json").read_text()).items():
        path = arguments.folder / name
        if not arguments.names or path.stem in arguments.names:
            run = run_ours(path, arguments.seconds, arguments.seed)
            costs = run.cost, alone(pyvrp_cost, path, arguments.seconds, arguments.seed)
            gaps.append([None if cost is None else 100 * (cost / best - 1) for cost in costs])
            shown = ["no full plan" if gap is None else f"{gap:.2f}%" for gap in gaps[-1]]
            first = "none" if run.first_seconds is None else f"{run.first_seconds:.1f} s"
            print(f"| {path.stem} | {best:,} | {' | '.join(shown)} | {first} | {run.megabytes:.0f} MB |", flush=True)
    both: list[Any] = [pair for pair in gaps if None not in pair]
    means = " | ".join(f"{mean(column):.2f}%" for column in zip(*both, strict=True))
    print(f"| Mean of the {len(both)} that both solve | | {means} | | |")


if __name__ == "__main__":
    main()
