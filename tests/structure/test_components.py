from itertools import combinations

import pytest

from solver.engines import components
from solver.engines.components import solve_by_components
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending, NoSettings
from solver.errors import ProblemError
from solver.native.budget import Budget
from solver.registry import SOLVERS
from tests.oracle import assert_agrees, brute_force
from tests.solving import build_json, solve_json
from tests.structure.networks import colouring, random_network

COUNT = {"solutions": "all", "keep": 0}


def cliques(*sizes):
    starts = [sum(sizes[:i]) for i in range(len(sizes))]
    return [
        edge for start, size in zip(starts, sizes, strict=True) for edge in combinations(range(start, start + size), 2)
    ]


def test_counts_of_1000_triangles_multiply_exactly():
    result = solve_json(colouring(3_000, cliques(*[3] * 1_000)) | COUNT | {"solver": "cutset"})
    assert (int(result["count"]), result["exhausted"]) == (6**1_000, True)
    assert (result["stats"]["components"], result["stats"]["cutset_size"]) == (1_000, 1)


def test_unconstrained_variables_are_counted_without_visiting_their_values():
    request = {"variables": {"x": {"shape": [3], "min": 1, "max": 2**50}}, "solver": "tree"}
    result = solve_json(request | {"solutions": "all", "keep": 3})
    assert int(result["count"]) == 2**150
    assert len({tuple(solution["x"]) for solution in result["solutions"]}) == 3


def test_components_that_differ_only_in_a_constant_are_solved_apart():
    request = {
        "variables": {"x": {"shape": [5], "min": 0, "max": 9}},
        "constraints": [{"for": "i in range(5)", "expr": "x[i] <= i"}],
        "objective": {"maximize": "sum(x)"},
    }
    assert solve_json(request | {"solver": "tree", "preprocess": "none"})["solution"] == {"x": [0, 1, 2, 3, 4]}


def test_the_6_best_are_drawn_from_across_the_components():
    request = {"variables": {"a": [0, 1, 50], "b": [0, 10], "c": [0, 4]}, "objective": {"minimize": "a + b + c"}}
    result = solve_json(request | {"solver": "variable_elimination", "solutions": 6})
    assert [sum(solution.values()) for solution in result["solutions"]] == [0, 1, 4, 5, 10, 11]


def test_an_infeasible_component_is_found_behind_a_hopeless_one():
    request = {
        "variables": {"pigeon": {"shape": [16], "min": 1, "max": 15}, "ring": {"shape": [101], "min": 0, "max": 1}},
        "constraints": ["all_different(pigeon)", {"for": "i in range(101)", "expr": "ring[i] != ring[(i + 1) % 101]"}],
    }
    assert solve_json(request | {"solver": "cutset", "preprocess": "none"})["outcome"] == "infeasible"


def test_every_component_is_improved_though_none_can_be_finished():
    request = colouring(29, cliques(14, 15), 15) | {"objective": {"minimize": "sum(c[i] * (i + 1) for i in range(29))"}}
    model = build_json(request)
    first = []

    def has_improved_both():
        if monitor.best() is None:
            return False
        values = [monitor.best().get(variable) for variable in range(29)]
        first[:] = first or values
        return values[:14] != first[:14] and values[14:] != first[14:]

    monitor = Monitor(model, Budget(20, has_improved_both))
    assert solve_by_components(SOLVERS["cutset"], model, NoSettings(), monitor) is Ending.STOPPED
    assert monitor.stop_reason == "cancelled"
    assert monitor.bound < monitor.best_cost()


def test_a_start_is_kept_where_nothing_is_better():
    start = {"c": [3, 1, 2, 3]}
    request = colouring(4, [(0, 1), (2, 3)]) | {"objective": {"minimize": "c[3]"}, "start": start}
    solution = solve_json(request | {"solver": "tree"})["solution"]["c"]
    assert (solution[:2], solution[3]) == ([3, 1], 1)


def test_a_refusal_inside_a_component_names_the_users_variable():
    request = {
        "variables": {"a": [1, 2], "wide": {"for": "k in ['p', 'q', 'r']", "min": 0, "max": 2**40}},
        "constraints": ["wide['q'] < wide['r']"],
    }
    with pytest.raises(ProblemError, match=r'wide\["q"\]'):
        solve_json(request | {"solver": "cutset"})


@pytest.mark.parametrize(("wanted", "count"), [(1, None), (3, 3), ("all", 2**1_100)], ids=["one", "three", "all"])
def test_1100_different_tiny_components_are_all_optimised(wanted, count):
    request = {
        "variables": {"x": {"shape": [1_100, 2], "min": 0, "max": 2}},
        "constraints": [{"for": "pair in range(1100)", "expr": "x[pair, 0] != x[pair, 1]"}],
        "objective": {"maximize": "sum((i + 1) * sum(x[i]) for i in range(1100))"},
    }
    result = solve_json(request | {"solver": "cutset", "solutions": wanted, "keep": 3})
    assert (result["outcome"], result["objective"]) == ("optimal", 3 * 1_100 * 1_101 // 2)
    assert wanted == 1 or (int(result["count"]), len(result["solutions"])) == (count, 3)


@pytest.mark.parametrize("threshold", ["_FEW_COMBINATIONS", "_MANY_PARTS"], ids=["in turns", "tabulated"])
@pytest.mark.parametrize("solver", ["backtracking", "cutset"])
def test_small_components_treated_as_large_or_many_agree_with_brute_force(solver, threshold, monkeypatch):
    monkeypatch.setattr(components, threshold, 0)
    split = 0
    for seed in range(40):
        request = random_network(seed, is_forest=True)[0]
        if seed % 3 == 0 and (solutions := brute_force(request)):
            request["start"] = solutions[-1].solution
        for wanted in (1, 5, "all"):
            request |= {"solver": solver, "solutions": wanted, "keep": 4}
            result = solve_json(request)
            assert_agrees(request, result)
        split += result["stats"].get("components", 1) > 1
    assert split >= 15


def test_free_variables_of_any_width_are_ranked_from_their_cheaper_ends():
    wide = {"min": -5, "max": 10**9}
    request = {"variables": {"up": wide, "down": wide}, "objective": {"maximize": "2 * up - 3 * down"}}
    result = solve_json(request | {"solver": "tree", "solutions": 4})
    assert [(10**9 - each["up"], each["down"] + 5) for each in result["solutions"]] == [(0, 0), (1, 0), (0, 1), (2, 0)]


def test_an_enumeration_that_keeps_finding_solutions_has_not_stalled():
    request = colouring(28, cliques(14, 14), 14) | COUNT | {"solver": "backtracking"}
    result = solve_json(request | {"stall_limit": 0.3, "time_limit": 0.8})
    assert (result["stop_reason"], result["exhausted"]) == ("time_limit", False)
