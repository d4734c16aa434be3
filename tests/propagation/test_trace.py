import pytest

from benchmarks.search import puzzles
from tests.solving import solve_json

TRIANGLE = {
    "variables": {name: ["red", "green"] for name in "abc"},
    "constraints": ["a != b", "b != c", {"name": "last", "expr": "a != c"}],
}


def traced(request, **settings):
    solver = {"name": "backtracking", "variable_order": "static", "trace": True, **settings}
    return solve_json({**request, "solver": solver, "preprocess": "none"})


def outline(result):
    return [
        (step["step"], *step.get("variable", ()), step.get("value", step.get("removed"))) for step in result["trace"]
    ]


def test_plain_backtracking_names_the_constraint_that_rejects_each_value():
    result = traced(TRIANGLE, inference="none")
    assert outline(result)[:7] == [
        ("assign", "a", "red"),
        ("reject", "b", "red"),
        ("assign", "b", "green"),
        ("reject", "c", "red"),
        ("reject", "c", "green"),
        ("backtrack", "b", "green"),
        ("backtrack", "a", "red"),
    ]
    assert result["trace"][3]["constraint"] == "last"
    assert not result["trace_truncated"]


def test_forward_checking_shows_what_each_assignment_removes():
    assert outline(traced(TRIANGLE, inference="forward_checking"))[:5] == [
        ("assign", "a", "red"),
        ("revise", "b", ["red"]),
        ("revise", "c", ["red"]),
        ("assign", "b", "green"),
        ("conflict", None),
    ]


def test_mac_finds_the_conflict_without_a_second_assignment():
    steps = [step[0] for step in outline(traced(TRIANGLE))]
    assert steps == ["assign", "revise", "revise", "conflict", "backtrack", "revise", "revise", "conflict"]


def test_a_long_removal_is_given_as_ranges():
    request = {"variables": {"x": {"min": 0, "max": 10**12}}, "constraints": ["x >= 1000"]}
    first = traced(request)["trace"][0]
    assert (first["removed"], first["left"]) == ({"ranges": [[0, 999]]}, 10**12 - 999)


@pytest.mark.parametrize("inference", ["mac", "forward_checking", "none", "path"])
def test_a_trace_stops_at_1000_steps(inference):
    result = traced(puzzles.queens(8).request | {"solutions": "all"}, inference=inference)
    assert (len(result["trace"]), result["trace_truncated"]) == (1000, True)
