import itertools
import random
import subprocess
import sys

import pytest
from scipy.optimize import linprog

from solver import ProblemError
from solver.engines.continuous.linearity import is_linear
from tests.continuous.problems import real
from tests.oracle import assert_agrees, random_request
from tests.solving import build_json, solve_json

XY = {"x": real(0), "y": real(0)}


def linear(variables, constraints, **more):
    return solve_json({"variables": variables, "constraints": constraints, "solver": "linear", **more})


def near(value, within=1e-7):
    return pytest.approx(value, rel=within, abs=within)


def test_a_linear_program_has_its_optimum_and_shadow_prices():
    constraints = ["x <= 4", {"name": "oven", "expr": "2*y <= 12"}, {"name": "staff", "expr": "18 >= 3*x + 2*y"}]
    result = linear(XY, constraints, objective={"maximize": "3*x + 5*y + 1"})
    assert (result["outcome"], result["objective"], result["bound"]) == ("optimal", near(37), near(37))
    assert result["solution"] == near({"x": 2, "y": 6})
    assert result["multipliers"] == near({"/constraints/0": 0, "oven": 1.5, "staff": -1})


@pytest.mark.parametrize("extra", [{}, {"n": {"min": 0, "max": 5}}])
@pytest.mark.parametrize(
    ("constraints", "outcome"),
    [
        (["x + y <= 1", "x + y >= 2"], "infeasible"),
        (["x - y >= 1", "x - y <= 0"], "infeasible"),
        (["x - y <= 1"], "unbounded"),
        ([], "unbounded"),
        (["x + y <= 1", "x + y >= 1.000001"], "optimal"),
        (["1e-12*x + 1e-12*y <= 1"], "optimal"),
    ],
)
def test_outcomes_are_proved(extra, constraints, outcome):
    assert linear(XY | extra, constraints, objective={"maximize": "x + y"})["outcome"] == outcome


def test_an_unbounded_relaxation_without_a_whole_solution_is_infeasible():
    variables = XY | {"n": {"min": 0, "max": 9}}
    assert linear(variables, ["2*n == y + 1", "y <= 0.5"], objective={"maximize": "x"})["outcome"] == "infeasible"


def test_tiny_costs_still_count():
    result = linear(XY, ["x + y == 1"], objective={"minimize": "2e-11*x + 1e-11*y"})
    assert (result["outcome"], result["solution"]) == ("optimal", near({"x": 0, "y": 1}))


def test_numbers_beyond_the_tolerances_prove_nothing():
    result = linear(XY, ["x <= 1e25"], objective={"maximize": "x"})
    assert result["outcome"] in ("feasible", "unknown")
    assert "Nothing is proved" in result["warnings"][0]["detail"]


def test_a_huge_bound_that_is_not_reached_does_no_harm():
    result = linear({"x": real(-1e30, 1e30)}, [], objective={"minimize": "abs(x - 3)"})
    assert (result["outcome"], result["solution"]) == ("optimal", {"x": 3})


@pytest.mark.parametrize(("rule", "outcome"), [("1 < 2", "feasible"), ("1 > 2", "infeasible")])
def test_a_model_without_variables(rule, outcome):
    assert linear({"x": real(shape=[0])}, [rule])["outcome"] == outcome


def test_a_chain_has_a_price_for_each_comparison_in_order():
    result = linear(XY, ["0.5 <= x <= 1", "x + y <= 5"], objective={"maximize": "3*x + y"})
    assert result["multipliers"] == {"/constraints/0": near([0, 2]), "/constraints/1": near(1)}


def test_convex_costs_need_no_bounds():
    costs = [{"cost": "max(0, x - 8)", "weight": 5}, {"cost": "abs(x - 20)", "weight": 2}]
    result = linear({"x": real()}, costs)
    assert (result["outcome"], result["objective"], result["solution"]) == ("optimal", near(24), near({"x": 8}))


def test_priorities_are_met_in_order():
    costs = [{"cost": "abs(x + y - 10)", "weight": 0.001, "priority": 1}]
    result = linear(XY, costs, objective={"minimize": "2*x + 3*y"}, start={"x": 0, "y": 10})
    assert (result["outcome"], result["objective"]) == ("optimal", near(20, 1e-6))


def test_fixed_charges_open_the_cheapest_plants():
    result = linear(
        {"made": real(0, 60, shape=[3]), "open": {"type": "boolean", "shape": [3]}},
        [{"for": "i in range(3)", "expr": "implies(not open[i], made[i] == 0)"}, "sum(made) >= 70.5"],
        data={"rent": [100, 30, 40], "price": [1, 2, 3]},
        objective={"minimize": "sum(rent[i]*open[i] + price[i]*made[i] for i in range(3))"},
    )
    assert (result["outcome"], result["objective"]) == ("optimal", near(211))
    assert result["solution"] == {"made": near([60, 10.5, 0]), "open": [True, True, False]}


@pytest.mark.parametrize(
    ("constraints", "objective", "value"),
    [
        (["x <= -3 or x >= 2"], "abs(x)", 2),
        (["not (-1 <= x <= 4)"], "abs(x)", 1),
        (["abs(x) >= 2.5"], "abs(x - 1)", 1.5),
        ([], "x + 20 if x <= 0 else 15 - x", 5),
        ([{"expr": "x == 3", "weight": 2}], "abs(x)", 2),
        ([{"expr": "x == 3", "weight": 4}], "abs(x)", 3),
        (["x >= 3"], "x + 5*(x <= 3)", 3),
    ],
)
def test_choices_over_bounded_reals(constraints, objective, value):
    result = linear({"x": real(-10, 10)}, constraints, objective={"minimize": objective})
    assert (result["outcome"], result["objective"]) == ("optimal", near(value, 1e-5))


@pytest.mark.parametrize("seed", range(25))
def test_mixed_programs_agree_with_trying_every_integer(seed):
    chance = random.Random(seed)
    *rows, cost = ([chance.randint(-4, 4) for _ in range(5)] for _ in range(5))
    values = {"m": [-2, 0, 3], "n": [0, 1, 2]}
    optima = []
    for m, n in itertools.product(*values.values()):
        sides = [row[4] - row[2] * m - row[3] * n for row in rows]
        inner = linprog(cost[:2], [row[:2] for row in rows], sides, bounds=(-3, 3))
        optima += [inner.fun + cost[2] * m + cost[3] * n] if inner.success else []

    def spell(row):
        return "{}*x + {}*y + {}*m + {}*n".format(*row)

    variables = {"x": real(-3, 3), "y": real(-3, 3), **values}
    result = linear(variables, [f"{spell(row)} <= {row[4]}" for row in rows], objective={"minimize": spell(cost)})
    assert (result["outcome"], result["objective"]) == (
        ("optimal", near(min(optima))) if optima else ("infeasible", None)
    )


def test_discrete_models_that_it_takes_agree_with_brute_force():
    requests = (random_request(seed, size=60) | {"solver": "linear"} for seed in range(80))
    taken = [request for request in requests if is_linear(build_json(request))]
    assert len(taken) >= 8
    for request in taken:
        assert_agrees(request, solve_json(request))


def test_a_hard_program_gives_its_best_and_a_bound_at_the_time_limit():
    chance = random.Random(0)
    weights = [[chance.randrange(100) for _ in range(60)] for _ in range(7)]
    result = linear(
        {"pick": {"type": "boolean", "shape": [60]}, "miss": real(shape=[7])},
        [{"for": "i in range(7)", "expr": "sum(a*b for a, b in zip(w[i], pick)) + miss[i] == sum(w[i]) // 2"}],
        data={"w": weights},
        objective={"minimize": "sum(abs(m) for m in miss)"},
        time_limit=2,
    )
    assert (result["outcome"], result["stop_reason"]) == ("feasible", "time_limit")
    assert result["bound"] < result["objective"]


@pytest.mark.parametrize(
    ("extra", "constraint", "message"),
    [
        ({}, "x*y <= 1", 'a product of variables. Use "penalty"'),
        ({"n": {"min": 0, "max": 5}}, "sqrt(x) <= n", '"sqrt". No solver takes real and discrete variables together'),
        ({}, "x <= 1 or y <= 1", 'give its variables a "min" and a "max"'),
    ],
)
def test_what_is_not_linear_is_refused_at_its_pointer(extra, constraint, message):
    with pytest.raises(ProblemError, match=message) as refusal:
        linear(XY | extra, ["x + y >= 1", constraint])
    assert [fault.pointer for fault in refusal.value.faults] == ["/solver", "/constraints/1"]


def test_several_solutions_are_refused():
    with pytest.raises(ProblemError, match="finds one solution"):
        linear(XY, ["x + y >= 1"], solutions=2)


def test_asking_whether_a_model_is_linear_loads_no_numpy():
    script = "import sys, solver.registry, solver.engines.continuous.linearity; print('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"
