import json
import time
from math import cosh, sinh

import pytest

from solver import ProblemError
from tests.continuous.problems import PROBLEMS, real
from tests.solving import solve_json

METHODS = ["augmented_lagrangian", "exact", "quadratic"]
X, XY = {"x": real()}, {"x": real(), "y": real()}


def penalty(variables, constraints, minimize=None, *, settings=None, **more):
    request = {"variables": variables, "constraints": constraints, "solver": {"name": "penalty", **(settings or {})}}
    result = solve_json(request | ({"objective": {"minimize": minimize}} if minimize else {}) | more)
    json.dumps(result, allow_nan=False)
    return result


def near(value, within=1e-6):
    return pytest.approx(value, rel=within, abs=within)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("objective", "constraints", "size", "value"),
    [
        ("x**2 + 2*x + 4", ["x**2 - 4 == 0"], 2, 4),
        ("x**2", ["1 - x <= 0"], 1, 1),
        ("(x + 3)*(x + 1)*(x - 1)*(x - 3)", ["-x**3 - 2*x**2 <= 0", "2*x**3 - 4*x**2 <= 0"], 2, -15),
    ],
)
def test_each_method_solves_the_textbook_problems(method, objective, constraints, size, value):
    result = penalty(X, constraints, objective, settings={"method": method})
    assert (result["outcome"], result["stop_reason"], result["warnings"]) == ("feasible", "finished", [])
    assert (abs(result["solution"]["x"]), result["objective"]) == near((size, value))


@pytest.mark.parametrize("name", PROBLEMS)
def test_reaches_the_known_optimum(name):
    request, optimum = PROBLEMS[name]
    result = solve_json(request | {"solver": {"name": "penalty", "starts": 6}})
    assert result["objective"] == near(optimum, 1e-5)
    assert all(warning["pointer"].startswith("/start") for warning in result["warnings"])


@pytest.mark.parametrize("method", ["exact", "quadratic"])
@pytest.mark.parametrize("name", ["hs039", "hs072", "hs114", "spring", "minimax", "no interior", "huge constraint"])
def test_the_plain_penalties_reach_the_known_optimum(method, name):
    request, optimum = PROBLEMS[name]
    result = solve_json(request | {"solver": {"name": "penalty", "method": method, "starts": 2}})
    assert result["objective"] == near(optimum, 1e-5)


def test_the_quadratic_trace_follows_k_over_1_plus_k():
    trace = penalty(X, ["1 - x <= 0"], "x**2", settings={"method": "quadratic", "k": 1, "trace": True})["trace"]
    assert [entry["k"] for entry in trace[:3]] == [1, 10, 100]
    for entry in trace:
        x = entry["k"] / (1 + entry["k"])
        assert (entry["point"]["x"], entry["objective"], entry["violation"]) == near((x, x * x, 1 - x))


@pytest.mark.parametrize(("method", "k", "x"), [("exact", 1, 0.5), ("exact", 1.5, 0.75), ("quadratic", 4, 0.8)])
def test_one_weak_k_gives_its_own_minimum_as_closest(method, k, x):
    result = penalty(
        X, ["1 - x <= 0"], "x**2", settings={"method": method, "k": k, "growth": 1, "starts": 2, "trace": True}
    )
    assert (result["outcome"], result["solution"], len(result["trace"])) == ("unknown", None, 1)
    assert (result["closest"]["x"], result["max_violation"]) == near((x, 1 - x))


@pytest.mark.parametrize(("method", "k"), [("exact", 3), ("augmented_lagrangian", 1)])
def test_one_k_is_enough_when_exact_or_with_multipliers(method, k):
    result = penalty(
        X, ["1 - x <= 0"], "x**2", settings={"method": method, "k": k, "growth": 1, "starts": 1, "trace": True}
    )
    assert result["solution"]["x"] == near(1)
    assert {entry["k"] for entry in result["trace"]} == {k}


def test_one_k_does_not_soften_a_kink():
    result = penalty(X, ["x >= 3"], "abs(x)", settings={"method": "quadratic", "k": 0.1, "growth": 1, "starts": 1})
    assert result["closest"]["x"] == near(0)


def test_one_start_leaves_a_saddle():
    result = penalty(XY, [], "x**4 - 2*x**2 + y**2", settings={"starts": 1}, start={"x": 0, "y": 0})
    assert result["objective"] == near(-1)


def test_one_start_stays_in_its_own_valley_and_more_find_the_best():
    wells = X, [], "(x**2 - 4)**2 + x"
    assert penalty(*wells, settings={"starts": 1}, start={"x": 2.5})["solution"]["x"] > 0
    assert penalty(*wells, start={"x": 2.5})["solution"]["x"] < 0


def test_solutions_are_the_distinct_local_optima_and_not_the_start():
    result = penalty(X, [], "(x**2 - 1)**4 * 100 + (x - 1)**4 / 1e9", solutions=4, start={"x": 3})
    assert sorted(round(solution["x"], 1) for solution in result["solutions"]) == [-1, 1]
    assert (result["count"], result["exhausted"]) == (2, False)


def test_a_system_of_equations_gives_each_of_its_four_roots():
    result = penalty(XY, ["x**2 + y**2 == 5", "x*y == 2"], solutions=5)
    roots = sorted((round(root["x"], 6), round(root["y"], 6)) for root in result["solutions"])
    assert roots == [(-2, -1), (-1, -2), (1, 2), (2, 1)]


def test_the_same_seed_gives_the_same_answer():
    first, second = (penalty(XY, ["x**2 + y**2 == 1"], seed=7)["solution"] for _ in range(2))
    assert first == second


def test_an_optimum_on_a_bound_is_exactly_there():
    assert penalty({"x": real(1, 2), "y": real(0)}, [], "y + sqrt(y) - x**2")["solution"] == {"x": 2, "y": 0}


@pytest.mark.parametrize("method", METHODS)
def test_multipliers_are_the_objectives_change_for_a_unit_on_the_right_side(method):
    result = penalty(
        {"x": real(shape=[2]), "y": real(), "z": real()},
        [
            {"name": "floor", "for": "i in range(2)", "expr": "x[i] >= 4*i - 1"},
            {"name": "sum", "expr": "y + 1 == 3"},
            "z <= -1",
        ],
        objective={"maximize": "-(x[0]**2 + x[1]**2 + y**2 + z**2)"},
        settings={"method": method, "starts": 1},
    )
    assert result["multipliers"] == {"floor": {"0": 0, "1": near(-6)}, "sum": near(-4), "/constraints/2": near(2)}


def test_multipliers_belong_to_the_best_of_several_optima():
    result = penalty(X, ["x**2 == 4"], "x**2 + 2*x + 4", solutions=2, start={"x": 2})
    assert [solution["x"] for solution in result["solutions"]] == near([-2, 2])
    assert result["multipliers"] == {"/constraints/0": near(0.5)}


def test_a_contradiction_gives_closest_and_no_proof():
    result = penalty(XY, ["x + y >= 3", "x + y <= 2"], "x**2 + y**2", settings={"starts": 2})
    assert (result["outcome"], result["solution"]) == ("unknown", None)
    assert 0.49 < result["max_violation"] < 1.01


def test_tolerance_decides_what_is_a_solution():
    contradiction = X, ["x >= 1.001", "x <= 1"], "x**2"
    assert penalty(*contradiction, settings={"starts": 1})["solution"] is None
    assert penalty(*contradiction, settings={"starts": 1, "tolerance": 0.01})["solution"]["x"] == near(1, 0.01)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("x", []),
        ("-x*y", ["x >= 1", "y == x"]),
        ("-exp(x)", []),
        ("-log(x)", []),
        ("-1/(x - 1)**2", []),
        ("log(x)", []),
    ],
)
def test_a_runaway_objective_is_a_warning_and_not_a_huge_number(method, objective, constraints):
    result = penalty(XY, constraints, objective, settings={"method": method, "starts": 2})
    assert (result["outcome"], abs(result["objective"]) < 1e3) == ("feasible", True)
    assert ["runs away" in warning["detail"] for warning in result["warnings"]] == [True]


@pytest.mark.parametrize("method", METHODS)
def test_an_objective_that_outgrows_a_weak_penalty_is_no_runaway(method):
    result = penalty(X, ["x <= 3", "x >= 0"], "-x**4", settings={"method": method, "starts": 3})
    assert (result["objective"], result["warnings"]) == (near(-81), [])


def test_a_model_that_is_nowhere_defined_has_no_solution():
    assert penalty(X, [], "log(-1 - x**2)", settings={"starts": 2})["outcome"] == "unknown"


def test_bounds_with_no_room_between_them_act_as_a_pin():
    variables = {"x": real(1, 1 + 1e-14), "y": real(0, 1e-200), "z": real()}
    assert penalty(variables, [], "x - y + abs(z - 1)", settings={"starts": 1})["objective"] == near(1)


def test_numbers_that_overflow_the_penalty_give_no_error():
    result = penalty({"x": real(0)}, ["1e200*x >= 1e200"], "1e200*x", settings={"starts": 1})
    assert result["solution"] is None or result["solution"]["x"] >= 1


def test_a_pin_holds_even_on_an_integer():
    result = penalty(XY | {"n": {"min": 0, "max": 9}}, ["x*y >= n"], "x**2 + y**2", pin={"x": 2, "n": 6})
    assert result["solution"] == {"x": 2, "y": near(3), "n": 6}


@pytest.mark.parametrize(
    ("constraints", "objective", "x"),
    [
        (["x <= -3 or x >= 2"], "x**2", 2),
        (["not (-1 <= x <= 4)"], "x**2", -1),
        (["x == 1 or x == 5 or x == 9"], "(x - 6)**2", 5),
        (["implies(x >= 0, log(x) >= 2)"], "(x - 1)**2", 0),
        ([], "(x - 1)**2 + 3 if x >= 0 else (x + 2)**2", -2),
        ([], "(x - 5)**2 + 10*(x >= 4)", 4),
        (["(x >= 1) + (x >= 2) + (x <= -7) >= 2"], "x**2", 2),
        ([{"expr": "x == 3", "weight": 10}], "x**2", 3),
        ([{"expr": "x == 3", "weight": 8}], "x**2", 0),
        ([{"cost": "max(0, 3 - x)", "weight": 4}], "x**2", 2),
        ([{"cost": "max(0, 3 - x)", "weight": 0.01, "priority": 1}], "x**2", 3),
        ([{"expr": "x >= 3", "weight": 0.01, "priority": 1}], "x**2", 3),
    ],
)
def test_logic_and_soft_rules_over_reals(constraints, objective, x):
    result = penalty(X, constraints, objective, settings={"starts": 4})
    assert result["solution"]["x"] == near(x, 1e-5)


def test_rounding_error_on_a_higher_level_does_not_keep_a_poor_start():
    constraints = [{"cost": "abs(x + y - 1)", "priority": 1}]
    result = penalty(XY, constraints, "x**2 + y**2", start={"x": 4, "y": -3}, settings={"starts": 1})
    assert result["objective"] == near(0.5)


def test_of_many_soft_rules_it_keeps_those_that_pay():
    wishes = {"for": "i in range(10)", "expr": "x[i] >= i", "weight": 30}
    result = penalty({"x": real(shape=[10])}, [wishes], "sum(v**2 for v in x)", settings={"starts": 1})
    assert result["solution"]["x"] == near([0, 1, 2, 3, 4, 5, 0, 0, 0, 0], 1e-5)


@pytest.mark.parametrize(("objective", "advice"), [("x + n", 'Use "linear"'), ("x*n", "Make every variable real")])
def test_a_discrete_variable_is_refused_with_advice(objective, advice):
    with pytest.raises(ProblemError, match=f'"n" is not.*{advice}'):
        penalty(X | {"n": {"min": 0, "max": 3}}, [], objective)


def test_a_function_of_a_long_sum_stays_sparse():
    count = 3000
    result = penalty({"x": real(shape=[count])}, [], "sum((v - 1)**2 for v in x) + sum(x)**2")
    assert result["objective"] == near(count**2 / (count + 1))


@pytest.mark.parametrize("method", METHODS)
def test_a_chain_of_400_links_hangs_as_a_catenary(method):
    result = penalty(
        {"x": real(shape=[401]), "y": real(shape=[401])},
        [{"for": "i in range(400)", "expr": "(x[i + 1] - x[i])**2 + (y[i + 1] - y[i])**2 == (2*sinh1/400)**2"}],
        "sum(y)",
        data={"sinh1": sinh(1)},
        pin={"x": [-1, *[None] * 399, 1], "y": [0, *[None] * 399, 0]},
        settings={"method": method, "starts": 1},
    )
    assert result["solution"]["y"][200] == near(1 - cosh(1), 1e-5)


@pytest.mark.parametrize("count", [2, 1000])
def test_the_time_limit_ends_the_starts_and_keeps_the_best(count):
    began = time.monotonic()
    result = penalty(
        {"x": real(shape=[count])}, [], "sum((v - 1)**2 for v in x)", settings={"starts": 10**6}, time_limit=1.5
    )
    assert (result["stop_reason"], result["objective"]) == ("time_limit", near(0))
    assert time.monotonic() - began < 10
