"""8 technicians and 150 visits with skills, windows, lunch, balance, two-person jobs and a user's own constraint.

    python -m benchmarks.routes.field_service [--seconds 20] [--days 3]

OR-Tools' routing library gets every rule but `balance`, which it cannot say. Arcwise runs with `balance`, and without.
"""

import argparse
import json
from math import ceil, dist
from random import Random
from typing import Any

from benchmarks.routes.instances import alone, ours

Json = dict[str, Any]

MOST_BOILERS = 4  # for one technician
BALANCE = {"rule": "balance", "of": "duration", "tolerance": 30, "weight": 1}
OWN_CONSTRAINT = {
    "name": "boiler kits",
    "for": "v in vehicles",
    "expr": f"sum(vehicle[job] == v for job in visits if 'boiler' in job.tags) <= {MOST_BOILERS}",
}


def day_of_work(seed: int, technicians: int = 8, count: int = 150, pairs: int = 6) -> Json:
    """In a town 20 km across, in metres and in minutes from midnight. A two-person job is two visits at one place."""
    random = Random(seed)
    points = [(random.uniform(0, 20_000), random.uniform(0, 20_000)) for _ in range(technicians + count - pairs)]
    distances = [[round(dist(one, other)) for other in points] for one in points]
    skills: list[list[str]] = [["gas"], ["electric"], ["gas", "electric"], []]
    lunch = [{"duration": 30, "window": [690, 840]}]
    vehicles = [
        {"id": f"t{k}", "start": k, "hours": [480, 1020], "tags": skills[k % 4], "breaks": lunch}
        for k in range(technicians)
    ]
    visits: list[Json] = []
    for place in range(technicians, len(points)):
        window = random.choice([[480, 1020], [480, 1020], [480, 720], [720, 1020], [600, 840]])
        needs = random.choice([[], [], [], [], ["gas"], ["electric"]])
        tags = ["boiler"] if not needs and random.random() < 0.25 else []
        visit = {"id": f"j{place}", "place": place, "duration": random.choice([10, 15, 20, 25]), "windows": [window]}
        visits.append(visit | {"needs": needs, "tags": tags})
    for lead in random.sample(visits, pairs):
        visits.append(lead | {"id": f"{lead['id']}-second", "needs": [], "tags": [], "together_with": lead["id"]})
    travel = {"distance": distances, "duration": [[ceil(metres / 600) for metres in row] for row in distances]}
    return {"places": list(range(len(points))), "travel": travel, "vehicles": vehicles, "visits": visits}


def peer(data: Json, seconds: float) -> tuple[int, int] | None:
    """The visits left out and the distance, by guided local search."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    vehicles, visits = data["vehicles"], data["visits"]
    nodes = [*({"place": each["start"], "duration": 0, "tags": []} for each in vehicles), *visits]
    homes = list(range(len(vehicles)))
    manager = pywrapcp.RoutingIndexManager(len(nodes), len(vehicles), homes, homes)
    routing = pywrapcp.RoutingModel(manager)
    solver = routing.solver()

    def matrix(name: str, with_service: bool) -> Any:
        table = data["travel"][name]
        rows = [[table[a["place"]][b["place"]] + with_service * a["duration"] for b in nodes] for a in nodes]
        return routing.RegisterTransitMatrix(rows)

    routing.SetArcCostEvaluatorOfAllVehicles(matrix("distance", False))
    routing.AddDimension(matrix("duration", True), 1440, 1440, False, "time")
    routing.AddVectorDimension([int("boiler" in node["tags"]) for node in nodes], MOST_BOILERS, True, "boilers")
    time = routing.GetDimensionOrDie("time")
    index_of = {visit["id"]: manager.NodeToIndex(node) for node, visit in enumerate(visits, len(vehicles))}
    for visit in visits:
        index = index_of[visit["id"]]
        time.CumulVar(index).SetRange(*visit["windows"][0])
        able = [k for k, each in enumerate(vehicles) if set(visit["needs"]) <= set(each["tags"])]
        routing.VehicleVar(index).SetValues([-1, *able])
        routing.AddDisjunction([index], 10**7)
        if (other := index_of.get(visit.get("together_with"))) is not None:
            both = routing.ActiveVar(index) * routing.ActiveVar(other)
            solver.Add(both * time.CumulVar(index) == both * time.CumulVar(other))
    durations = [nodes[manager.IndexToNode(index)]["duration"] for index in range(routing.Size())]
    for k, vehicle in enumerate(vehicles):
        for index in (routing.Start(k), routing.End(k)):
            time.CumulVar(index).SetRange(*vehicle["hours"])
        (first, last), length = vehicle["breaks"][0]["window"], vehicle["breaks"][0]["duration"]
        lunch = solver.FixedDurationIntervalVar(first, last - length, length, False, f"lunch {k}")
        time.SetBreakIntervalsOfVehicle([lunch], k, durations)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(int(1000 * seconds))
    solution = routing.SolveWithParameters(parameters)
    return None if solution is None else divmod(solution.ObjectiveValue(), 10**7)


def run_ours(data: Json, seconds: float) -> str:
    from tests.templates.routes.scorer import Scorer

    request = {"template": "routes", "data": data, "constraints": [OWN_CONSTRAINT], "time_limit": seconds}
    result, first_seconds, _ = alone(ours, json.dumps(request))
    score, chosen = Scorer(data).score(result["solution"]), result["solution"]["vehicle"]
    boilers = [chosen[visit["id"]] for visit in data["visits"] if visit["tags"] and chosen[visit["id"]]]
    if score.broken or score.levels[0] != result["objective"] or max(map(boilers.count, boilers)) > MOST_BOILERS:
        raise AssertionError(f"the scorer rejects a plan: {score}")
    served = f"{score.levels[1]} left out" if first_seconds is None else f"all served in {first_seconds:.1f} s"
    return f"{score.costs['distance'] / 1000:.1f} km, {served}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--days", type=int, default=3, help="generated, each from its own seed")
    arguments = parser.parse_args()
    print(
        "| Day | Arcwise, every rule | Arcwise, without `balance` | OR-Tools, without `balance` |\n"
        + "| --- " * 4
        + "|"
    )
    for seed in range(arguments.days):
        data = day_of_work(seed)
        cells = [run_ours(data | {"rules": rules}, arguments.seconds) for rules in ([BALANCE], [])]
        found = alone(peer, data, arguments.seconds)
        cells.append("no plan" if found is None else f"{found[1] / 1000:.1f} km, {found[0]} left out")
        print(f"| {seed + 1} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
