"""The judge of the solvers is itself held to the cases' known answers."""

import pytest

from tests.cases import assert_as_expected, load_cases
from tests.oracle import arc_consistent_domains, assert_agrees, assert_never_lies, brute_force, score
from tests.oracle.agreement import solver_name
from tests.oracle.interpreter import Problem

LARGEST = 5_000


def is_enumerable(request):
    if request.keys() & {"change_cost", "waive"}:  # the interpreter knows only the problem's own keys
        return False
    try:
        return Problem(request).size <= LARGEST and solver_name(request) != "min_conflicts"
    except NotImplementedError:
        return False


CASES = [case for case in load_cases("edges", "textbook") if is_enumerable(case["request"])]
SOLVED = [case for case in CASES if solver_name(case["request"]) != "ac3"]
PROPAGATED = [case for case in CASES if case["request"].get("solver") == "ac3"]


def right_result(request):
    solutions, wanted = brute_force(request), request.get("solutions", 1)
    if not solutions:
        return {"outcome": "infeasible", "solution": None, "count": 0, "exhausted": True}
    best = solutions[0]
    listed = [
        s.solution
        for s in (solutions[:wanted] if wanted != "all" else solutions)
        if wanted != "all" or s.rank == best.rank
    ]
    return {
        "outcome": "optimal" if "objective" in request or best.costs else "feasible",
        **{key: getattr(best, key) for key in ("solution", "objective", "levels", "costs")},
        "bound": best.objective,
        "solutions": listed,
        "count": len(listed),
        "exhausted": wanted == "all" or wanted >= len(solutions),
    }


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: case["name"])
def test_brute_force_gives_the_known_answer(case):
    expected = {key: value for key, value in case["expect"].items() if key != "output"}
    assert_as_expected(expected, right_result(case["request"]))


@pytest.mark.parametrize("case", PROPAGATED, ids=lambda case: case["name"])
def test_arc_consistency_gives_the_known_domains(case):
    assert arc_consistent_domains(case["request"]) == case["expect"].get("domains")


def test_most_cases_are_small_enough_to_try():
    assert len(SOLVED) > 90
    assert len(PROPAGATED) > 3


def test_score_names_each_broken_instance():
    request = {
        "variables": {"x": {"shape": [30], "min": 0, "max": 99}},
        "constraints": [{"for": "i in range(30)", "expr": "x[i] < 28"}, {"cost": "x[3]", "weight": 0.5}],
    }
    scored = score(request, {"x": list(range(30))})
    assert (scored.feasible, scored.broken, scored.objective) == (False, ["/constraints/0"] * 2, 1.5)


THREE_BEST = {
    "variables": {"x": [1, 2, 3, 4, 5]},
    "constraints": ["x > 1"],
    "objective": {"minimize": "x"},
    "solutions": 3,
}


@pytest.mark.parametrize(
    "lie",
    [
        {"outcome": "infeasible", "solution": None},
        {"solution": {"x": 1}, "objective": 1},
        {"solution": {"x": 3}, "objective": 3},
        {"solution": {"x": 2.0}},
        {"objective": 3},
        {"bound": 3},
        {"costs": {"late": 1}},
        {"solutions": [{"x": 2}, {"x": 2}, {"x": 3}]},
    ],
    ids=str,
)
def test_a_lie_is_caught(lie):
    assert_never_lies(THREE_BEST, right_result(THREE_BEST))
    with pytest.raises(AssertionError):
        assert_never_lies(THREE_BEST, right_result(THREE_BEST) | lie)


@pytest.mark.parametrize(
    "shortfall",
    [{"outcome": "feasible"}, {"count": 2}, {"exhausted": True}, {"solutions": [{"x": 2}, {"x": 4}, {"x": 3}]}],
    ids=str,
)
def test_an_incomplete_answer_is_caught(shortfall):
    assert_agrees(THREE_BEST, right_result(THREE_BEST))
    with pytest.raises(AssertionError):
        assert_agrees(THREE_BEST, right_result(THREE_BEST) | shortfall)


@pytest.mark.parametrize("wrong", [[2, 3, 4], [1, 2, 3, 4, 5]])
def test_wrong_domains_are_caught(wrong):
    request = THREE_BEST | {"solver": "ac3", "solutions": 1}
    assert_agrees(request, {"outcome": "unknown", "domains": {"x": [2, 3, 4, 5]}})
    with pytest.raises(AssertionError):
        assert_agrees(request, {"outcome": "unknown", "domains": {"x": wrong}})
