"""`routes` and a fleet's figures in a hand-written model."""

from random import Random

import pytest

from solver import ProblemError
from solver.check.checker import Checker
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from solver.transform.decompose import decompose
from tests.solving import build_json, solve_json

KM = {
    "depot": {"depot": 0, "mill": 4, "farm": 5.5},
    "mill": {"depot": 4, "mill": 0, "farm": 2},
    "farm": {"depot": 5, "mill": 3, "farm": 0},
}


def two_stops(**parts):
    return {
        "data": {"km": KM, "sites": ["mill", "farm"]},
        "variables": {"turn": {"for": "s in sites", "min": 1, "max": 2}},
        "define": {"stops": "[('van', turn[s], 0, 0, s) for s in sites]", "vans": "[('van', 'depot', 'depot')]"},
        "constraints": ["routes(stops, vans)"],
        "objective": {"minimize": "sum(route_lengths(stops, vans, km))"},
    } | parts


@pytest.mark.parametrize(
    "solver", ["auto", "backtracking", "generate_and_test", "tree_decomposition", "cutset", "tabu"]
)
def test_each_kind_of_solver_orders_two_stops_by_their_ids(solver):
    result = solve_json(two_stops(solver={"name": solver, "max_steps": 50} if solver == "tabu" else solver))
    assert (result["objective"], result["solution"]["turn"]) == (11, {"mill": 1, "farm": 2})


def test_a_hand_written_fleet_gets_the_specialist_beside_its_side_constraints():
    random = Random(1)
    points = [(random.randrange(100), random.randrange(100)) for _ in range(31)]
    request = {
        "data": {"km": [[abs(a - c) + abs(b - d) for c, d in points] for a, b in points]},
        "variables": {"van": {"shape": [30], "min": 0, "max": 2}, "turn": {"shape": [30], "min": 1, "max": 30}},
        "define": {
            "stops": "[(van[i], turn[i], 0, 0, i + 1) for i in range(30)]",
            "vans": "[(k, 0, 0) for k in range(3)]",
        },
        "constraints": ["routes(stops, vans)", "all_different(van[:3])", "all(count(van, k) == 10 for k in range(3))"],
        "objective": {"minimize": "max(route_lengths(stops, vans, km))"},
        "solver": {"name": "annealing", "max_steps": 1000},
    }
    result = solve_json(request)
    assert (result["stats"]["specialists"], sorted(result["solution"]["van"][:3])) == (["fleet"], [0, 1, 2])
    assert (sorted(result["solution"]["van"]), result["objective"] <= 450) == (sorted([0, 1, 2] * 10), True)


def test_a_large_fleets_plain_contradiction_is_proved_and_named():
    count = {"shape": [200], "min": 0, "max": 200}
    request = {
        "variables": {"turn": count, "start": count},
        "define": {"stops": "[('van', turn[i], start[i], 1, 0) for i in range(200)]"},
        "constraints": ["routes(stops, [('van', 0, 0)], [[0]])", "start[7] < 50", "start[7] > 60"],
    }
    result = solve_json(request)
    assert [each["pointer"] for each in result["conflict"]] == ["/constraints/1", "/constraints/2"]


def test_routes_may_be_negated():
    request = two_stops(constraints=["not routes(stops, vans)"], solutions="all")
    del request["objective"]
    assert [each["turn"]["mill"] - each["turn"]["farm"] for each in solve_json(request)["solutions"]] == [0, 0]


@pytest.mark.parametrize("seed", range(6))
def test_the_decomposition_has_each_figures_value_even_where_the_numbering_is_wrong(seed):
    random = Random(seed)
    numbers = [random.randint(-3, 3) for _ in range(4)]
    figures = [
        "[routes(stops, vans), routes(stops, vans, km)]",
        "route_lengths(stops, vans, km)",
        f"route_loads(stops, vans, [1, 0, 2, 5], {numbers})",
        "[time for times in route_times(stops, vans, km) for time in times]",
        f"ready_times(stops, vans, km, not_before={[3 * abs(each) for each in numbers]})",
    ]
    variables = {"van": (4, 2), "turn": (4, 3), "start": (4, 12), "pause": (2, 12)}
    model = build_json(
        {
            "data": {"km": [[random.randint(0, 4) for _ in range(4)] for _ in range(4)]},
            "variables": {name: {"shape": [size], "min": 0, "max": most} for name, (size, most) in variables.items()},
            "define": {
                "stops": "[(van[i], turn[i], start[i], i % 3, i) for i in range(4)]",
                "vans": "[(0, 0, None, 1, [(pause[0], 2), (pause[1], 1)]), (1, None, 1), (1, 2, 2, 6)]",
            },
            "constraints": [
                {"for": f"i in range({count})", "cost": f"({each})[i] + 100"}
                for each, count in zip(figures, (2, 3, 3, 6, 4), strict=True)
            ],
        }
    )
    checkers = Checker(model), Checker(decompose(model, Budget()))
    for _ in range(60):
        values = {variable: random.randint(0, domain.upper) for variable, domain in enumerate(model.domains)}
        for checker in checkers:
            checker.run(assignment_of(values, model.domains))
        whole, decomposed = ([checker.cost_of(each) for each in range(model.instances.size)] for checker in checkers)
        assert whole == decomposed


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("routes(stops, vans, km)", "each travel time must be a whole number"),
        ("routes(stops, vans + vans)", 'the vehicle "van" is listed again, so it must open later'),
        ("routes(stops, [('van', 'depot', 'quay')], km)", "quay"),
        ("routes([('van', 1, 0)], vans)", "each stop must be (vehicle, position, start, duration, place)"),
        ("route_loads(stops, vans, [1])[0] < 2", "a number for each of the 2 stops"),
    ],
)
def test_a_misshapen_fleet_is_refused(call, words):
    with pytest.raises(ProblemError) as refusal:
        solve_json(two_stops(constraints=[call]))
    assert words in refusal.value.faults[0].detail
