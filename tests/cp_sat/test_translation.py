"""Each encoding, required, negated and priced, has exactly the solutions that brute force finds."""

import pytest

from solver import ProblemError
from solver.engines.cp_sat.library import CpSolver
from solver.engines.cp_sat.translation import arithmetic, distinct, logic
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.translator import Translator
from solver.native.budget import Budget
from solver.transform.decompose import decompose
from tests.oracle import assert_agrees, brute_force, random_request
from tests.solving import build_json, solve_json

FLAGS = {"f": {"shape": [7], "type": "boolean"}}
LONG_FLAGS = {"f": {"shape": [11], "type": "boolean"}}
SIGNED = {"a": {"min": -4, "max": 4}, "b": {"min": -3, "max": 3}}
SMALL = {"x": {"shape": [4], "min": 0, "max": 2}}
TASKS = {"s": {"shape": [2], "min": 0, "max": 2}, "d": {"min": -1, "max": 2}, "p": {"type": "boolean"}}
COLOURS = {"c": {"shape": [4], "values": ["red", "green", "blue"]}}
WIDE = {"w": {"values": [0, 3, 200, 590]}, "v": {"values": [0, 1, 9]}}

CONDITIONS = [
    (SIGNED, "a // b == -2"),
    (SIGNED, "a % b < 0"),
    (SIGNED, "(a + b) // -3 + (a - b) % 4 == 1"),
    (SIGNED, "a * b > abs(a - b) + min(a, b)"),
    (SIGNED, "(a if b > 0 else -a) * (a > b) >= 1"),
    (SIGNED, "a > 2 or a + 2 * b <= -3"),
    (SIGNED, "(a, b) in [(1, 1), (1, 2), (-4, 0), (3, 2)]"),
    (SMALL, "(x[0], x[1], x[2]) in [(0, 1, 2), (1, 1, 0), (2, 1, 0)]"),
    (SMALL, "[[5, 1, 4], [2, 2, 0], [7, 3, 1]][x[0]][x[1]] > x[x[2]] + x[3]"),
    (SMALL, "[[1, 0, 3], [2, 2, 0], [0, 3, 1], [3, 1, 2]][[[3, 1, 0], [2, 2, 0], [1, 3, 1]][x[0]][x[1]]][x[2]] > x[3]"),
    (SMALL, "([[5, 1, 4], [2, 2, 0], [7, 3, 1]][x[0]][x[1]], x[0], x[1]) in [(5, 0, 0), (3, 1, 1), (1, 2, 2)]"),
    (SMALL, "([5, 1, 4, 0, 2][x[0] + x[1]], x[0], x[1]) in [(1, 0, 1), (4, 1, 1), (4, 0, 2), (3, 2, 2)]"),
    (SMALL, "all_different([(x[0], x[1]), (x[2], x[3]), (x[1], x[2]), (1, x[0])])"),
    (SMALL, "all_different([x[0] + x[1], x[2] * x[3], 2])"),
    (SMALL, "all_different(x[i] + x[3] for i in range(3) if x[i] != 1)"),
    (SMALL, "all_different(v for v in x if v > 0)"),
    (SMALL, "count_distinct([x[0] - x[1], x[2], x[3]]) == count_distinct(x)"),
    (COLOURS, "c[0] != c[1] and c[1] != c[2] and c[0] != c[2] and c[2] != c[3]"),
    (COLOURS, "(c[0] == c[1]) + (c[2] == c[3]) + (c[0] == 'red') == 2"),
    (WIDE, "[i * i % 7 for i in range(600)][w * (v > 0) + v] == 2"),
    (TASKS, "no_overlap([(s[0], 2), (s[1], d)])"),
    (TASKS, "no_overlap((s[i], d + i) for i in range(2) if p or i == 0)"),
    (TASKS, "cumulative([(s[0], 2, 2), (s[1], d, 1), (1, 1, p)], 2)"),
    (TASKS, "cumulative([(s[0], 2, 2), (s[1], 2, d)], p + 1)"),
    (TASKS, "cumulative([(s[0], 0, 5), (s[1], p, 1)], d)"),
    (FLAGS, "all(n <= 2 for n in runs(f))"),
    (FLAGS, "all(n <= 2 for n in runs(f, edges=False))"),
    (FLAGS, "all(n >= 3 for n in runs(f))"),
    (FLAGS, "all(n >= 3 for n in runs(f, edges=False))"),
    (FLAGS, "all(n != 2 for n in runs(f))"),
    (FLAGS, "sum(max(0, n - 2) for n in runs(f, edges=False)) == 1"),
    (FLAGS, "f[f[0] + 2 * f[1] + f[2]] != [f[5], True, False, f[6]][f[3] + 2 * f[4]]"),
    (FLAGS, "gaps(f) == len(runs(f))"),
    (LONG_FLAGS, "sum(n * n for n in runs(f)) > 80 and f[3] and f[4]"),
]


def agrees(request):
    request = request | {"solver": "cp_sat", "preprocess": "none"}
    assert_agrees(request, solve_json(request))


@pytest.mark.parametrize(("variables", "condition"), CONDITIONS, ids=[condition for _, condition in CONDITIONS])
def test_a_condition_and_its_negation_have_the_right_solutions(variables, condition):
    for constraint in (condition, f"not ({condition})"):
        agrees({"variables": variables, "constraints": [constraint], "solutions": "all"})


@pytest.mark.parametrize("seed", range(15))
def test_random_models_agree_with_brute_force(seed):
    agrees(random_request(7000 + seed) | {"solutions": [1, 4, "all"][seed % 3]})


def test_the_best_seven_come_in_order_of_priority():
    costs = [{"cost": "abs(a - b - 1)", "priority": 1}, {"cost": "(a + 1) * (a + 1)"}]
    agrees({"variables": SIGNED, "constraints": costs, "solutions": 7})


def test_forbidden_pairs_are_left_out():
    pairs = {"scope": ["a", "b"], "forbidden": [[0, 0], [0, 1], [1, 1], [2, 0], [2, 1], [2, 3]]}
    agrees({"variables": SIGNED, "constraints": [pairs], "solutions": "all"})


def test_thirty_pigeons_in_29_holes_are_refuted_through_their_clique():
    apart = {"for": "i in range(30) for j in range(i)", "expr": "x[i] != x[j]"}
    request = {"variables": {"x": {"shape": [30], "min": 1, "max": 29}}, "constraints": [apart], "solver": "cp_sat"}
    assert solve_json(request)["outcome"] == "infeasible"


def test_values_that_a_cost_tells_apart_are_not_treated_as_interchangeable():
    constraints = ["x[0] != x[1]", "x[1] != x[2]", "x[0] != x[2]", "x[2] != x[3]"]
    for variable in range(4):
        agrees({"variables": SMALL, "constraints": constraints, "objective": {"maximize": f"x[{variable}]"}})


def test_an_optimum_beyond_floating_point_is_exact():
    variables = {"x": {"shape": [3], "min": 0, "max": 3}}
    objective = {"maximize": "2**50 * (x[0] + x[1]) + x[1] + 2 * x[2]"}
    agrees({"variables": variables, "constraints": ["x[0] + x[1] + x[2] <= 7"], "objective": objective})


def test_an_expression_2000_deep_is_translated():
    request = {"variables": {"f": {"shape": [2000], "type": "boolean"}}, "constraints": ["prod(f) == 1"]}
    assert solve_json(request | {"solver": "cp_sat", "preprocess": "none"})["solution"] == {"f": [True] * 2000}


def test_numbers_that_could_overflow_are_refused_by_name():
    variables = {"x": {"shape": [2000], "min": -(2**53) + 1, "max": 2**53 - 1}}
    chain = {"for": "i in range(1999)", "expr": "x[i] != x[i + 1]"}
    with pytest.raises(ProblemError, match=r"cp_sat cannot take this model.*backtracking"):
        solve_json({"variables": variables, "constraints": [chain], "solver": "cp_sat"})


def test_real_variables_are_refused_by_name():
    with pytest.raises(ProblemError, match="cp_sat cannot take real variables"):
        solve_json({"variables": {"x": {"type": "real"}}, "constraints": ["x >= 1"], "solver": "cp_sat"})


@pytest.mark.parametrize(("variables", "condition"), CONDITIONS[6:17])
def test_the_encodings_for_large_models_have_the_right_solutions_too(variables, condition, monkeypatch):
    monkeypatch.setattr(distinct, "_MOST_LITERALS", 0)
    monkeypatch.setattr(distinct, "_MOST_CELLS", 0)
    monkeypatch.setattr(arithmetic, "MOST_CHOICES", 0)
    monkeypatch.setattr(logic, "MOST_CHOICES", 0)
    agrees({"variables": variables, "constraints": [condition], "solutions": "all"})


@pytest.mark.parametrize(("variables", "condition"), CONDITIONS[:-1])
def test_a_start_gives_a_complete_hint_that_is_a_solution(variables, condition):
    request = {"variables": variables, "constraints": [condition]}
    model = build_json(request | {"start": brute_force(request)[-1].solution})
    program = Translator(Dependencies(model), is_one_enough=True).program
    assert (
        CpSolver(program).solve({"fix_variables_to_their_hinted_value": True, "num_workers": 1}).values == program.hints
    )


def test_an_automaton_becomes_a_flow_of_booleans():
    request = {"variables": {"x": {"shape": [60], "values": list("DNO")}}}
    model = build_json(request | {"constraints": ["regular(x, '(D{2,4} N{0,2} O{2,3})*')"]})
    text = Translator(Dependencies(decompose(model, Budget())), is_one_enough=True).program.take_text()
    assert text.count("exactly_one") > 500
    assert text.count("table") < 10


@pytest.mark.parametrize("pattern", ["(a{1,2} b{2,3} c?)*", ".* a . b .*", "(a b | b c a | c)* a?"])
def test_an_automaton_has_the_right_solutions(pattern):
    variables = {"x": {"shape": [6], "values": list("abc")}}
    agrees({"variables": variables, "constraints": [f"regular(x, '{pattern}')"], "solutions": "all"})
