import math

import pytest

from solver.flatzinc.builtins import BUILTINS
from tests.flatzinc.random_models import DISCRETE, RandomModel
from tests.flatzinc.solving import solve_text


def _assert_agrees(model, name):
    result = solve_text(model.text(), solver=name, solutions="all")
    found, expected = (
        sorted(tuple(each.values()) for each in some) for some in (result["solutions"], model.solutions())
    )
    assert (found, result["exhausted"]) == (expected, True), model.text()


@pytest.mark.parametrize("seeds", [range(1, 4), pytest.param(range(200), marks=pytest.mark.slow)], ids=["few", "many"])
def test_each_discrete_builtin_has_the_solutions_of_its_definition(seeds):
    for builtin in DISCRETE:
        for seed in seeds:
            _assert_agrees(RandomModel(builtin, seed), "backtracking")


@pytest.mark.slow
def test_the_other_engines_agree_too():
    for builtin in DISCRETE:
        for seed in range(6):
            model = RandomModel(builtin, seed)
            _assert_agrees(model, "cp_sat")
            best = max((each["x"] for each in model.solutions()), default=None)
            found = solve_text(model.text("maximize x"), solver="annealing", settings={"max_steps": 300})["objective"]
            assert found is None or found <= best, model.text()


FLOAT_FUNCTIONS = {
    "float_abs(n, r)": 0.5,
    "float_cos(a, r)": math.cos(2),
    "float_cosh(a, r)": math.cosh(2),
    "float_div(n, a, r)": -0.25,
    "float_eq(a, r)": 2,
    "float_exp(a, r)": math.exp(2),
    "float_ln(a, r)": math.log(2),
    "float_log10(a, r)": math.log10(2),
    "float_log2(a, r)": 1,
    "float_max(a, n, r)": 2,
    "float_min(a, n, r)": -0.5,
    "float_plus(a, n, r)": 1.5,
    "float_pow(a, n, r)": 2**-0.5,
    "float_sin(a, r)": math.sin(2),
    "float_sinh(a, r)": math.sinh(2),
    "float_sqrt(a, r)": math.sqrt(2),
    "float_tan(a, r)": math.tan(2),
    "float_tanh(a, r)": math.tanh(2),
    "float_times(a, n, r)": -1,
    "float_lin_eq([3.0, 2.0, -4.0], [a, n, r], 1.0) :: defines_var(r)": 1,
    "array_float_element(2, [1.5, 2.5], r)": 2.5,
    "array_var_float_element(2, [a, n], r)": -0.5,
    "array_float_maximum(r, [n, a, 1.0])": 2,
    "array_float_minimum(r, [n, a, 1.0])": -0.5,
    "int2float(3, r)": 3,
}
FLOAT_RELATIONS = {
    "float_in(n, -1.0, 0.0": True,
    **{f"float_{word}(a, 2.0": word in ("eq", "le") for word in ("eq", "ne", "le", "lt")},
    **{f"float_lin_{word}([1.0, 2.0], [a, n], 1.5": word != "eq" for word in ("eq", "ne", "le", "lt")},
}
FIXED = "var 1.0..3.0: a; var -1.0..1.0: n; constraint float_le(2.0, a); constraint float_le(a, 2.0); "
FIXED += "constraint float_lin_le([2.0], [n], -1.0); constraint float_le(-0.5, n);"


def test_every_float_builtin_is_tested():
    tested = {call.partition("(")[0] for call in FLOAT_FUNCTIONS | FLOAT_RELATIONS}
    assert {name.removesuffix("_reif").removesuffix("_imp") for name, _ in BUILTINS if "float" in name} == tested


@pytest.mark.parametrize(("call", "value"), FLOAT_FUNCTIONS.items())
def test_a_float_function_has_its_value(call, value):
    result = solve_text(f"{FIXED} var float: r :: output_var; constraint {call}; solve satisfy;")
    assert result["solution"]["r"] == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(("call", "holds"), FLOAT_RELATIONS.items())
def test_a_float_relation_has_its_truth(call, holds):
    reified = call.replace("(", "_reif(", 1)
    result = solve_text(f"{FIXED} var bool: b :: output_var; constraint {reified}, b); solve satisfy;")
    assert result["solution"]["b"] is holds
    assert solve_text(f"{FIXED} constraint {call}); solve satisfy;")["outcome"] == (
        "feasible" if holds else "infeasible"
    )
