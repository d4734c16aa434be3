"""`circuit` on generated delivery rounds, beside OR-Tools' routing library with guided local search."""

import argparse
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import dist
from random import Random
from typing import Any

from benchmarks.families import print_heading, print_row, solve

Json = dict[str, Any]

_SIDE = 1000
_WINDOW = 3000  # about six arcs of a random round
_STOPS_PER_VAN = 10
_PEER = "routing"


@dataclass(frozen=True)
class Deliveries:
    """Stop 0 is the depot."""

    travel: list[list[int]]
    windows: list[tuple[int, int]] | None = None
    demands: list[int] | None = None
    vans: int = 1
    capacity: int = 0

    def request(self) -> Json:
        data: Json = {"travel": self.travel, "n": len(self.travel)}
        if self.demands is not None:
            return _fleet(data | {"demand": self.demands, "vans": self.vans, "capacity": self.capacity})
        variables: Json = {"after": {"for": "i in range(n)", "values": "[j for j in range(n) if j != i]"}}
        constraints: list[Any] = ["circuit(after)"]
        if self.windows is not None:
            data["window"] = [list(window) for window in self.windows]
            variables["arrival"] = {"for": "i in range(n)", "min": "window[i][0]", "max": "window[i][1]"}
            in_time = "after[i] == 0 or arrival[after[i]] >= arrival[i] + travel[i][after[i]]"
            constraints.append({"for": "i in range(n)", "expr": in_time})
        objective = {"minimize": "sum(travel[i][after[i]] for i in range(n))"}
        return {"data": data, "variables": variables, "constraints": constraints, "objective": objective}


def _fleet(data: Json) -> Json:
    constraints = [
        {"for": "v in range(vans)", "expr": "circuit(after[v]) and after[v][0] != 0"},
        {"for": "i in range(1, n)", "expr": "sum(after[v][i] != i for v in range(vans)) == 1"},
        {"for": "v in range(vans)", "expr": "sum(demand[i] for i in range(n) if after[v][i] != i) <= capacity"},
    ]
    return {
        "data": data,
        "variables": {"after": {"shape": ["vans", "n"], "min": 0, "max": "n - 1"}},
        "constraints": constraints,
        "objective": {"minimize": "sum(travel[i][after[v][i]] for v in range(vans) for i in range(n))"},
    }


def generate(kind: str, count: int, seed: int) -> Deliveries:
    """Windows lie round the arrivals of a random round, and the demands need every van."""
    random = Random(seed)
    points = [(random.randrange(_SIDE), random.randrange(_SIDE)) for _ in range(count)]
    travel = [[round(dist(a, b)) for b in points] for a in points]
    if kind == "windows":
        order = [0, *random.sample(range(1, count), count - 1)]
        arrivals = dict(zip(order, accumulate((travel[a][b] for a, b in pairwise(order)), initial=0), strict=True))
        opens = [max(0, arrivals[stop] - random.randrange(_WINDOW)) for stop in range(count)]
        return Deliveries(travel, windows=[(time, time + _WINDOW) for time in opens])
    if kind == "fleet":
        demands, vans = [0, *(random.randint(1, 30) for _ in range(count - 1))], min(count // _STOPS_PER_VAN, 8)
        return Deliveries(travel, demands=demands, vans=vans, capacity=sum(demands) * 11 // (10 * vans))
    return Deliveries(travel)


def routed(deliveries: Deliveries, seconds: float) -> int | None:
    """On one thread, which is all that the library uses."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    stops = pywrapcp.RoutingIndexManager(len(deliveries.travel), deliveries.vans, 0)
    model = pywrapcp.RoutingModel(stops)
    travel = model.RegisterTransitMatrix(deliveries.travel)
    model.SetArcCostEvaluatorOfAllVehicles(travel)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    if deliveries.demands is not None:
        model.AddDimension(model.RegisterUnaryTransitVector(deliveries.demands), 0, deliveries.capacity, True, "load")
    if deliveries.windows is not None:
        model.AddDimension(travel, 10**7, 10**7, True, "time")
        for stop, window in enumerate(deliveries.windows[1:], 1):
            model.GetDimensionOrDie("time").CumulVar(stops.NodeToIndex(stop)).SetRange(*window)
        parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = model.SolveWithParameters(parameters)
    return None if solution is None else int(solution.ObjectiveValue())


def _outcome(deliveries: Deliveries, solver: str, arguments: argparse.Namespace) -> str:
    if solver == _PEER:
        return str(routed(deliveries, arguments.seconds) or "none")
    limits = {"solver": solver, "time_limit": arguments.seconds, "threads": arguments.threads}
    result = solve(deliveries.request() | limits)
    proof = f", proved in {result['stats']['solve_seconds']:.1f} s" if result["outcome"] == "optimal" else ""
    return "none" if result["solution"] is None else f"{result['objective']}{proof}"


def main() -> None:
    kinds = ["plain", "windows", "fleet"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--stops", nargs="+", type=int, default=[50, 100, 200])
    parser.add_argument("--solvers", nargs="+", default=["annealing", "cp_sat", "auto", _PEER])
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print_heading("Round", "Stops", *arguments.solvers)
    for kind in arguments.kinds:
        for count in arguments.stops:
            deliveries = generate(kind, count, arguments.seed)
            print_row(kind, count, *[_outcome(deliveries, solver, arguments) for solver in arguments.solvers])


if __name__ == "__main__":
    main()
