import random
from itertools import product

import pytest

from benchmarks.search import puzzles
from solver.engines.monitor import Monitor
from solver.engines.propagation import backtracking
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.fixpoint import narrow
from solver.engines.propagation.posting import terms
from solver.engines.propagation.posting.tabulator import Tabulator
from solver.engines.solver import Ending
from solver.errors import ProblemError
from solver.native.budget import Budget
from tests.oracle import assert_agrees, random_request
from tests.solving import build_json, solve_json

WIDE = {"min": -(2**52), "max": 2**52}
COUNT = {"solutions": "all", "keep": 0}
INFERENCES = ["mac", "forward_checking", "none", "path"]
ORDERS = ["dom_wdeg", "mrv", "mrv_degree", "static"]


def solve(request, **settings):
    return solve_json({"preprocess": "none", **request, "solver": {"name": "backtracking", **settings}})


def search(request, **settings):
    """The engine alone, asked for every solution. `solve` would also look for components, and explain a failure."""
    model = build_json(request)
    monitor = Monitor(model, Budget(30), None)
    assert backtracking.run(model, BacktrackingSettings(**settings), monitor) is Ending.EXHAUSTED
    return {"count": monitor.pool.count, **monitor.stats}


def pigeons(n, *constraints):
    return {"data": {"n": n}, "variables": {"x": {"shape": [n], "min": 1, "max": n - 1}}, "constraints": [*constraints]}


@pytest.mark.parametrize(("inference", "order"), list(product(INFERENCES, ORDERS)))
def test_seven_queens_have_40_solutions_under_every_setting(inference, order):
    for values, branching, restarts in product(["static", "lcv", "random"], ["value", "split"], [False, True]):
        settings = {"value_order": values, "branching": branching, "restarts": restarts}
        result = solve(puzzles.queens(7).request | COUNT, inference=inference, variable_order=order, **settings)
        assert result["count"] == 40, settings


def test_plain_backtracking_tries_the_textbook_876_values_for_eight_queens():
    result = solve(puzzles.queens(8).request, inference="none", variable_order="static")
    assert result["solution"]["q"] == [0, 4, 7, 5, 2, 6, 1, 3]
    assert (result["stats"]["values_tried"], result["stats"]["nodes"]) == (876, 113)


def test_each_stronger_inference_visits_fewer_nodes():
    request = puzzles.queens(8).request | COUNT
    inferences = ["none", "forward_checking", "mac", "path"]
    nodes = [solve(request, inference=name, variable_order="static")["stats"]["nodes"] for name in inferences]
    assert nodes[0] > nodes[1] > nodes[2] > nodes[3]


def test_path_consistency_refutes_a_two_coloured_triangle_without_search():
    request = {"variables": {name: [0, 1] for name in "abc"}, "constraints": ["a != b", "b != c", "a != c"]}
    assert solve(request, inference="path")["stats"]["nodes"] == 0
    assert solve(request, trace=True)["stats"]["nodes"] > 0


@pytest.mark.parametrize("inference", ["mac", "forward_checking"])
@pytest.mark.parametrize("branching", ["value", "split"])
def test_restarts_neither_lose_nor_repeat_a_solution(inference, branching):
    restarts = 0
    for seed in range(6):
        request = puzzles.random_tables(24, 9, 90, seed).request
        found = search(request, inference=inference, branching=branching, restarts=True, variable_order="mrv")
        assert found["count"] == search(request, restarts=False)["count"]
        restarts += found["restarts"]
    assert restarts > 0


@pytest.mark.parametrize("branching", ["value", "split"])
def test_eight_marks_have_one_shortest_ruler_of_length_34(branching):
    result = solve(puzzles.golomb(8).request | {"solutions": "all"}, branching=branching)
    assert result["solutions"] == [{"mark": [0, 1, 4, 9, 15, 22, 32, 34]}]
    assert result["stats"]["restarts"] > 3


def flexible_shop(seed, long_way):
    generator = random.Random(seed)
    apart = "on[a] != on[b] or s[a] + d[a] <= s[b] or s[b] + d[b] <= s[a]"
    machines = {"for": "m in [0, 1]", "expr": "no_overlap((s[t], d[t]) for t in range(5) if on[t] == m)"}
    return {
        "data": {"d": [generator.randint(1, 4) for _ in range(5)], "r": [generator.randint(0, 3) for _ in range(5)]},
        "variables": {
            "s": {"for": "t in range(5)", "min": "r[t]", "max": 70},
            "on": {"shape": [5], "min": 0, "max": 1},
        },
        "constraints": [{"for": "a, b in combinations(range(5), 2)", "expr": apart} if long_way else machines],
        "objective": {"minimize": "max(s[t] + d[t] for t in range(5))"},
    }


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("long_way", [False, True])
def test_branching_on_task_orders_finds_each_best_schedule_once(seed, long_way):
    request = flexible_shop(seed, long_way) | COUNT
    result = solve(request)
    deadline = {"for": "t in range(5)", "expr": f"s[t] + d[t] <= {result['objective']}"}
    plain = solve(request | {"constraints": [*request["constraints"], deadline]}, inference="forward_checking")
    assert (result["outcome"], result["objective"], result["count"]) == ("optimal", plain["objective"], plain["count"])


def test_a_machine_with_400_tasks_is_scheduled():
    request = {
        "variables": {"s": {"shape": [400], "min": 0, "max": 800}},
        "constraints": ["no_overlap((x, 2) for x in s)"],
    }
    assert solve(request)["outcome"] == "feasible"


@pytest.mark.parametrize("inference", ["mac", "forward_checking"])
@pytest.mark.parametrize("order", ["dom_wdeg", "mrv"])
def test_a_chain_of_2000_with_a_hard_end_has_all_its_solutions(inference, order):
    request = {
        "variables": {"x": {"shape": [2000], "min": 0, "max": 1}, "q": {"shape": [6], "min": 0, "max": 5}},
        "constraints": [
            {"for": "i in range(1999)", "expr": "x[i] != x[i + 1]"},
            {"for": "k in [-1, 0, 1]", "expr": "all_different(q[i] + k * i for i in range(6))"},
            "x[0] + q[0] < 9 - x[1] * q[1]",
        ],
    }
    assert search(request, inference=inference, variable_order=order)["count"] == 8


@pytest.mark.parametrize(
    "constraints",
    [
        ["x < y", "y < x"],
        ["x < y", "y < z", "z <= x"],
        ["2 * x < 3 * y", "3 * y < z", "z < 2 * x"],
        ["x < y", "y < z", "z < x or z + 5 < x"],
        ["max(x, y) < z", "z < x"],
        ["abs(x) < y", "y < x"],
        ["2 * x - 2 * y == 1"],
        ["x + y + z < 0", "x + y + z > 0"],
        ["x == y + 1", "y == x + 1"],
        ["no_overlap([(x, 3), (y, 3), (z, 3)])", "x <= y", "y <= x + 2"],
    ],
)
def test_a_contradiction_on_wide_domains_does_not_creep(constraints):
    result = solve({"variables": dict.fromkeys("xyz", WIDE), "constraints": constraints})
    assert result["outcome"] == "infeasible"
    assert result["stats"]["revisions"] < 1_000_000


@pytest.mark.parametrize("restarts", [False, True])
def test_an_objective_climbs_a_wide_domain_in_leaps(restarts):
    request = {
        "variables": dict.fromkeys("xy", WIDE),
        "constraints": ["x + 2 * y <= 1000", "x - y <= 77"],
        "objective": {"maximize": "x + y"},
    }
    result = solve(request, restarts=restarts)
    assert (result["outcome"], result["objective"]) == ("optimal", 692)
    assert result["stats"]["nodes"] < 100_000


def test_an_ordered_chain_of_5000_settles_in_linear_time():
    variables = {"x": {"shape": [5000], "min": 0, "max": 4999}}
    result = solve({"variables": variables, "constraints": [{"for": "i in range(4999)", "expr": "x[i] < x[i + 1]"}]})
    assert result["solution"]["x"] == list(range(5000))
    assert result["stats"]["revisions"] < 50_000


@pytest.mark.parametrize(
    "constraint",
    [
        "all_different(x)",
        {"for": "i, j in combinations(range(n), 2)", "expr": "x[i] != x[j]"},
        {"for": "v in range(1, n)", "expr": "sum(item == v for item in x) <= 1"},
    ],
)
def test_twenty_pigeons_are_refuted_without_search_however_written(constraint):
    found = search(pigeons(20, constraint))
    assert (found["count"], found["nodes"]) == (0, 0)


def test_pigeons_that_could_be_absent_but_are_required_are_refuted_without_search():
    request = {
        "variables": {"s": {"shape": [15], "values": "list(range(14)) + [None]"}},
        "constraints": ["all_different(x for x in s if x is not None)", "all(x is not None for x in s)"],
    }
    found = search(request)
    assert (found["count"], found["nodes"]) == (0, 0)


def test_a_count_multiplies_the_domains_once_no_constraint_can_fail():
    variables = {"x": {"min": 0, "max": 9}, "y": {"min": 0, "max": 10**12}, "z": {"min": 0, "max": 10**12}}
    result = solve({"variables": variables, "constraints": ["x < y", "x < z"], **COUNT})
    assert int(result["count"]) == sum((10**12 - x) ** 2 for x in range(10))


@pytest.mark.parametrize("seed", range(0, 120, 20))
def test_a_count_equals_the_number_of_solutions_listed(seed):
    for request in (random_request(seed + i, optimise=False) for i in range(20)):
        assert solve(request | COUNT)["count"] == len(solve(request | {"solutions": "all"})["solutions"])


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_random_models_are_solved_right_without_any_tabulation(first_seed, monkeypatch):
    """Their domains are so small that tables would otherwise stand in for most propagators."""

    def exhausted_tabulator(graph, store):
        tabulator = Tabulator(graph, store)
        tabulator.allowance = 0
        return tabulator

    monkeypatch.setattr(terms, "Tabulator", exhausted_tabulator)
    for seed in range(first_seed, first_seed + 50):
        request = random_request(seed) | {"solver": "backtracking", "solutions": "all", "preprocess": "none"}
        assert_agrees(request, solve_json(request))


@pytest.mark.parametrize(("rule", "count"), [("sum(x) == 2", 7140), ("sum(x) >= 119 or sum(x) < 1", 122)])
def test_a_sum_of_120_terms_has_its_binomial_count(rule, count):
    assert search({"variables": {"x": {"shape": [120], "type": "boolean"}}, "constraints": [rule]})["count"] == count


def test_narrow_leaves_the_squares_and_keeps_an_untouched_domain():
    variables = {"x": {"min": -3, "max": 9}, "y": {"min": 0, "max": 9}, "z": WIDE}
    model = build_json({"variables": variables, "constraints": ["y == x * x"]})
    x, y, z = narrow(model, Budget())
    assert (list(x.values()), list(y.values())) == ([-3, -2, -1, 0, 1, 2, 3], [0, 1, 4, 9])
    assert z is model.domains[2]


@pytest.mark.parametrize("inference", INFERENCES)
def test_a_cancel_ends_a_search_that_would_not(inference):
    model = build_json(puzzles.queens(30).request)
    monitor = Monitor(model, Budget(cancelled=lambda: monitor.budget.elapsed() > 0.05), None)
    assert backtracking.run(model, BacktrackingSettings(inference=inference), monitor) is Ending.STOPPED
    assert monitor.stop_reason == "cancelled"


def test_a_limit_on_work_ends_each_run_at_the_same_node():
    model = build_json(puzzles.queens(30).request)
    monitors = [Monitor(model, Budget(), None) for _ in range(2)]
    endings = [backtracking.run(model, BacktrackingSettings(), monitor, most_work=200_000) for monitor in monitors]
    assert endings == [Ending.STEP_LIMIT] * 2
    assert monitors[0].stats["nodes"] == monitors[1].stats["nodes"] > 0


@pytest.mark.parametrize("inference", INFERENCES)
def test_search_begins_at_a_partial_start(inference):
    request = {"variables": {"x": {"min": 0, "max": 500}, "y": [1, 2]}, "constraints": ["x != y"], "start": {"x": 321}}
    assert solve(request, inference=inference)["solution"] == {"x": 321, "y": 1}


def test_reals_are_refused_in_favour_of_penalty():
    with pytest.raises(ProblemError, match="penalty"):
        solve({"variables": {"x": {"type": "real"}}, "constraints": ["x >= 1"]})
