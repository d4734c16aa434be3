import pytest

from solver import ProblemError
from tests.cases import assert_as_expected, load_cases
from tests.solving import solve_json


@pytest.mark.parametrize("case", load_cases("textbook", "edges"), ids=lambda case: case["name"])
def test_a_case_gets_its_known_answer(case):
    assert_as_expected(case["expect"], solve_json(case["request"]))


@pytest.mark.parametrize("case", load_cases("errors"), ids=lambda case: case["name"])
def test_a_mistake_is_refused_with_its_place_and_cause(case):
    with pytest.raises(ProblemError) as refusal:
        solve_json(case["request"])
    place, word = case["error"]["pointer"], case["error"]["mentions"].lower()
    faults = refusal.value.faults
    assert any(f.pointer.startswith(place) and word in f"{f.pointer} {f.detail}".lower() for f in faults), faults


def test_a_flat_sum_of_10000_terms_is_solved():
    request = {"variables": {"x": [1, 2]}, "constraints": [" + ".join(["x"] * 10_000) + " == 20000"]}
    assert solve_json(request)["solution"] == {"x": 2}
