from itertools import combinations

import pytest

from solver.engines.structure import relations
from solver.errors import ProblemError
from tests.solving import solve_json
from tests.structure.networks import SOLVERS, colouring, grid_edges, random_network

ELIMINATING = ["tree_decomposition", "variable_elimination"]
COUNT = {"solutions": "all", "keep": 0}


def ring(count):
    return [(i, (i + 1) % count) for i in range(count)]


@pytest.mark.parametrize("solver", [*SOLVERS, "generate_and_test"])
@pytest.mark.parametrize("wanted", [1, 7, "all"])
def test_sparse_networks_give_what_brute_force_gives(solver, wanted):
    for seed in range(40):
        request, costs = random_network(seed, is_forest=solver == "tree")
        result = solve_json(request | {"solver": solver, "solutions": wanted, "preprocess": "none"})
        ranked = sorted(costs.values())
        due = [cost for cost in ranked if cost == ranked[0]] if wanted == "all" else ranked[:wanted]
        listed = result.get("solutions") or [result["solution"]] * bool(result["solution"])
        rows = [tuple(solution.values()) for solution in listed]
        assert [costs[row] for row in rows] == due, seed
        assert len(set(rows)) == len(rows), seed
        assert (result["outcome"] == "infeasible") == (not costs), seed


@pytest.mark.parametrize("solver", SOLVERS[1:])
def test_a_ring_of_100_has_2_to_the_100_plus_2_colourings(solver):
    result = solve_json(colouring(100, ring(100)) | COUNT | {"solver": solver})
    assert (int(result["count"]), result["exhausted"]) == (2**100 + 2, True)
    assert result["stats"].get("cutset_size", 1) == 1
    assert result["stats"].get("width", 2) == 2


@pytest.mark.parametrize("solver", ELIMINATING)
@pytest.mark.parametrize("ordering", ["min_fill", "min_degree", "static"])
def test_a_5_by_5_grid_has_580986_colourings(solver, ordering):
    request = colouring(25, grid_edges(5, 5)) | COUNT | {"solver": {"name": solver, "ordering": ordering}}
    assert solve_json(request)["count"] == 580_986


def test_static_ordering_eliminates_the_hub_of_a_star_first():
    star = colouring(6, [(0, leaf) for leaf in range(1, 6)])
    widths = [
        solve_json(star | {"solver": {"name": "variable_elimination", "ordering": ordering}})["stats"]["width"]
        for ordering in ("static", "min_degree", "min_fill")
    ]
    assert widths == [5, 1, 1]


def test_two_triangles_that_share_an_edge_are_two_clusters():
    request = colouring(4, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]) | {"solver": "tree_decomposition"}
    assert solve_json(request)["stats"]["clusters"] == 2


def test_a_tree_is_solved_with_one_revision_an_edge_and_one_node_a_variable():
    request = colouring(5_000, [(i, (i - 1) // 3) for i in range(1, 5_000)]) | {"solver": "tree"}
    stats = solve_json(request)["stats"]
    assert (stats["revisions"], stats["nodes"], stats["backtracks"]) == (4_999, 5_000, 0)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_sum_in_the_objective_does_not_join_its_variables(solver):
    request = colouring(60, [(i, i + 1) for i in range(59)]) | {"objective": {"maximize": "sum(c) + 7"}}
    result = solve_json(request | {"solver": solver})
    assert (result["outcome"], result["objective"], result["bound"]) == ("optimal", 157, 157)


@pytest.mark.parametrize("solver", SOLVERS)
def test_huge_terms_that_cancel_out_keep_their_value(solver):
    big = 2**52
    request = {
        "variables": {"x": [big, big + 1], "y": [big, big + 2]},
        "constraints": [{"cost": "y - x", "weight": 500}],
    }
    assert solve_json(request | {"solver": solver})["objective"] == -500


@pytest.mark.parametrize("solver", ELIMINATING)
def test_tables_are_joined_by_their_rows(solver):
    request = {
        "data": {"rows": [[(7 * i + 13 * j) % 900 for j in range(8)] for i in range(50)]},
        "variables": {"x": {"shape": [15], "min": 0, "max": 899}},
        "constraints": [
            {"scope": [f"x[{i}]" for i in range(8)], "allowed": "rows"},
            {"scope": [f"x[{i}]" for i in range(7, 15)], "allowed": "rows"},
        ],
    }
    assert solve_json(request | COUNT | {"solver": solver, "preprocess": "none"})["count"] == 37


def test_tree_names_a_cycle_even_when_its_variables_are_pinned():
    request = colouring(6, [(0, 1), (3, 4), (4, 5), (5, 3)]) | {"pin": {"c": [None, 2, 1, 1, 2, 3]}, "solver": "tree"}
    with pytest.raises(ProblemError, match=r'differ makes a cycle through c\[4\] and c\[5\]. Use "cutset"'):
        solve_json(request)


def test_tree_refuses_a_constraint_on_three_variables():
    request = {"variables": {"a": [1, 2], "b": [1, 2], "c": [1, 2]}, "constraints": ["a + b > c"], "solver": "tree"}
    with pytest.raises(ProblemError, match="cycle"):
        solve_json(request)


@pytest.mark.parametrize("solver", [*SOLVERS, "generate_and_test", "ac3"])
def test_a_real_variable_is_refused_in_favour_of_penalty(solver):
    request = {"variables": {"n": [1, 2], "x": {"type": "real"}}, "constraints": ["x >= n"], "solver": solver}
    with pytest.raises(ProblemError, match='"penalty"'):
        solve_json(request)


@pytest.mark.parametrize("solver", ELIMINATING)
def test_tables_that_would_outgrow_the_memory_are_refused(solver, monkeypatch):
    monkeypatch.setattr(relations, "table_allowance", lambda: 2**20)
    with pytest.raises(ProblemError, match=r'outgrow its memory: the width is \d+.*1 MiB. Use "backtracking"'):
        solve_json(colouring(400, grid_edges(20, 20), 4) | COUNT | {"solver": solver})


@pytest.mark.parametrize("solver", SOLVERS)
def test_domains_too_wide_to_list_are_refused(solver):
    request = {"variables": {"x": {"min": 0, "max": 2**50}, "y": {"min": 0, "max": 2**50}}, "constraints": ["x < y"]}
    with pytest.raises(ProblemError, match=r'outgrow its memory.*Use "backtracking"'):
        solve_json(request | {"solver": solver})


@pytest.mark.parametrize("solver", [*SOLVERS[1:], "generate_and_test"])
def test_a_hopeless_search_ends_at_the_time_limit(solver):
    request = colouring(16, combinations(range(16), 2), 15) | {"solver": solver, "time_limit": 0.05}
    result = solve_json(request)
    assert (result["outcome"], result["stop_reason"]) == ("unknown", "time_limit")


def test_generate_and_test_tries_all_81_assignments():
    result = solve_json(colouring(4, ring(4)) | COUNT | {"solver": "generate_and_test"})
    assert (result["count"], result["stats"]["nodes"]) == (18, 81)
