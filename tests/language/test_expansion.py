"""What expansion keeps for the engines and the user: structure, sharing, warnings, starts and outputs."""

import pytest

import solver
from solver.language.expansion import Expansion
from solver.model.operators import Op
from solver.native.budget import Budget
from tests.solving import build_json, check_json, load_json, solve_json

ROOMS = [{"id": "A", "seats": 30}, {"id": "B", "seats": 90}, {"id": "C", "seats": 45}]


def operators(request):
    graph = build_json(request).graph
    return [graph.op_of(node) for node in range(graph.size) if graph.op_of(node) not in (Op.VARIABLE, Op.CONSTANT)]


def warnings(request):
    return [(warning.pointer, warning.detail) for warning in build_json(request).warnings]


def test_both_sides_of_a_chain_share_one_sum():
    request = {"variables": {"x": {"shape": [4], "min": 0, "max": 9}}, "constraints": ["3 <= sum(x) <= 20"]}
    assert operators(request) == [Op.LINEAR, Op.AT_LEAST, Op.AT_MOST, Op.AND]


def test_a_rule_on_every_run_is_one_node():
    rule = "all(2 <= n <= 5 for n in runs(w))"
    assert operators({"variables": {"w": {"shape": [28], "type": "boolean"}}, "constraints": [rule]}) == [
        Op.RUNS,
        Op.AT_MOST,
    ]


def test_a_matrix_indexed_by_two_variables_is_one_lookup():
    request = {
        "data": {"travel": [[0, 4, 7], [5, 0, 2], [8, 3, 0]]},
        "variables": {"a": [0, 1, 2], "b": [0, 1, 2]},
        "objective": {"minimize": "travel[a][b]"},
    }
    assert operators(request) == [Op.TUPLE, Op.LOOKUP]


def test_a_filter_on_a_field_is_indexed_and_finds_the_same_items():
    lessons = [{"id": i, "teacher": i % 7, "groups": [i % 3, i % 5]} for i in range(60)]
    request = {
        "data": {"lessons": lessons},
        "variables": {"x": [0]},
        "define": {
            "taught": {"for": "t in range(8)", "expr": "[l for l in lessons if l.teacher == t and l.id > 3]"},
            "attended": {"for": "g in range(6)", "expr": "[l for l in lessons if g in l.groups]"},
        },
        "output": ["taught", "attended"],
    }
    assert solve_json(request)["output"] == {
        "taught": {str(t): [i for i in range(4, 60) if i % 7 == t] for t in range(8)},
        "attended": {str(g): [i for i in range(60) if g in (i % 3, i % 5)] for g in range(6)},
    }


def test_outputs_keep_their_kinds_and_are_null_where_undefined():
    definitions = {
        "share": "x / 4",
        "is_big": "room.seats > 40",
        "chosen": "room",
        "pair": "(x, room.seats)",
        "kept": "[n for n in [1, 2, 3] if n > x]",
        "undefined": "6 // (x - 1)",
    }
    request = {
        "data": {"rooms": ROOMS},
        "variables": {"x": [0, 1], "room": {"values": "rooms"}},
        "define": definitions,
        "pin": {"x": 1, "room": "C"},
        "output": list(definitions),
    }
    output = solve_json(request)["output"]
    assert output == {"share": 0.25, "is_big": True, "chosen": "C", "pair": [1, 45], "kept": [2, 3], "undefined": None}
    assert output["is_big"] is True


def test_a_string_in_no_domain_warns_of_a_typo():
    request = {"variables": {"c": ["red", "green"], "d": ["blue"]}, "constraints": ["c != 'blue'", "c != 'gren'"]}
    assert warnings(request) == [("/constraints/1", 'no variable can take the value "gren". Did you mean "green"?')]


def test_a_cost_that_rules_out_null_warns_unless_null_is_filtered_out():
    request = {"data": {"rooms": ROOMS}, "variables": {"room": {"values": "rooms + [None]"}}}
    [(pointer, detail)] = warnings(request | {"constraints": [{"cost": "room.seats + 1"}]})
    assert pointer == "/constraints/0"
    assert "room is null" in detail
    assert warnings(request | {"constraints": [{"cost": "room.seats if room is not None else 500"}]}) == []


def test_an_optimum_on_an_assumed_bound_warns():
    request = {"variables": {"x": {"type": "integer", "min": 0}}}
    [warning] = solve_json(request | {"objective": {"maximize": "x"}})["warnings"]
    assert warning["pointer"] == "/variables/x"
    assert "2,147,483,647" in warning["detail"]
    assert solve_json(request | {"objective": {"minimize": "x"}})["warnings"] == []


def test_a_start_moves_to_the_nearest_number_and_drops_what_is_stale():
    request = {
        "variables": {"x": {"for": "k in 'abc'", "min": 0, "max": 5}, "y": [1, 10, 100], "z": ["on", "off"]},
        "start": {"x": {"a": 9, "b": None, "c": 2, "gone": 1}, "y": 30, "z": "broken", "old": 1},
    }
    assert build_json(request).start == {0: 5, 2: 2, 3: 10}
    assert [pointer for pointer, _ in warnings(request)] == [
        "/start/old",
        "/start/x/a",
        "/start/x/gone",
        "/start/y",
        "/start/z",
    ]


def test_a_family_may_be_keyed_by_pairs():
    request = {
        "data": {"arcs": [["a", "b"], ["b", "c"]]},
        "variables": {"flow": {"for": "arc in arcs", "min": 0, "max": 3}},
        "constraints": [{"for": "arc in arcs", "expr": "flow[arc] == flow['a', 'b']"}, "flow['b']['c'] == 2"],
    }
    assert solve_json(request)["solution"] == {"flow": {"a": {"b": 2}, "b": {"c": 2}}}


@pytest.mark.parametrize(
    ("rule", "x", "holds"),
    [
        ("x <= 1", 1.0000005, True),
        ("x <= 1", 1.00001, False),
        ("x < 1", 1.0, True),
        ("0 * log(x) == 0", -1.0, False),
        ("not sqrt(x) >= 0", -1.0, True),
        ("(log(x) if x >= 1 else 0) == 0", -1.0, True),
        ("x ** 0.5 >= 0", -4.0, False),
        ("x ** 2 == 16", -4.0, True),
        ("1 / x <= 5", 0.0, False),
        ("max(v for v in [x, 2 * x] if v <= 3) == 2", 2.0, True),
        ("sin(pi * x) == 1", 0.5, True),
    ],
)
def test_reals_compare_within_the_tolerance_and_are_false_where_undefined(rule, x, holds):
    assert check_json({"variables": {"x": {"type": "real"}}, "constraints": [rule]}, {"x": x})["feasible"] is holds


def test_a_cancel_is_noticed_inside_a_loop_that_yields_nothing():
    request = {
        "variables": {"x": [0, 1]},
        "constraints": [{"for": "i in range(10**7) for j in range(10**7) if i < 0", "expr": "x == 1"}],
    }
    polls = []
    budget = Budget(cancelled=lambda: polls.append(None) or len(polls) > 1)
    with pytest.raises(TimeoutError):
        Expansion(load_json(request), solver.Limits(), budget)
    assert len(polls) == 2


def test_the_nearest_of_many_names_is_suggested_and_faults_stop_at_100():
    request = {
        "variables": {f"variable_number_{i}": [1] for i in range(600)},
        "pin": {f"variable_numbr_{i}": 1 for i in range(300, 600)},
    }
    with pytest.raises(solver.ProblemError) as refusal:
        solver.validate(load_json(request))
    assert len(refusal.value.faults) == 100
    assert refusal.value.faults[17].detail.endswith('Did you mean "variable_number_317"?')
