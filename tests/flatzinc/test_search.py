"""Search annotations, and solutions as they are found."""

import pytest

from tests.flatzinc.random_models import RandomModel
from tests.flatzinc.solving import solve_text

VARIABLES = "var {1, 2, 3, 8, 9}: x :: output_var; var {0, 7}: y :: output_var; var bool: b :: output_var;"


def _found(annotation, **keys):
    text = f"{VARIABLES} constraint int_ne(x, y); constraint int_le_reif(y, x, b); solve :: {annotation} satisfy;"
    found = []
    solve_text(text, solver="backtracking", solutions=99, options={"on_solution": found.append}, **keys)
    return [(each["solution"]["x"], each["solution"]["y"]) for each in found]


@pytest.mark.parametrize(
    ("choice", "order"),
    [
        ("indomain_min", [1, 2, 3, 8, 9]),
        ("indomain_max", [9, 8, 3, 2, 1]),
        ("indomain_median", [3, 2, 8, 1, 9]),
        ("indomain_middle", [3, 2, 8, 1, 9]),
        ("indomain_split", [1, 2, 3, 8, 9]),
        ("indomain_reverse_split", [9, 8, 3, 2, 1]),
        ("outdomain_min", [9, 8, 3, 2, 1]),
        ("outdomain_max", [1, 2, 3, 8, 9]),
    ],
)
def test_values_come_in_the_order_asked_for(choice, order):
    assert [x for x, _ in _found(f"int_search([x], input_order, {choice}, complete)")[::2]] == order


@pytest.mark.parametrize(
    ("choice", "first"),
    {
        "input_order": "x",
        "first_fail": "y",
        "anti_first_fail": "x",
        "smallest": "y",
        "largest": "x",
        "max_regret": "y",
    }.items(),
)
def test_the_variable_asked_for_is_fixed_first(choice, first):
    assert _found(f"int_search([x, y], {choice}, indomain_min, complete)")[1] == {"x": (1, 7), "y": (2, 0)}[first]


def test_a_phase_may_branch_on_a_computed_variable():
    phases = "bool_search([b], input_order, indomain_min, complete), int_search([x], smallest, indomain_max, complete)"
    assert _found(f"seq_search([{phases}])")[:4] == [(3, 7), (2, 7), (1, 7), (9, 0)]


def test_annotations_can_be_switched_off():
    assert _found("int_search([x], input_order, indomain_max, complete)", settings={"annotations": False})[0] == (1, 0)


def test_a_warm_start_is_tried_first():
    assert _found("warm_start([x, y], [8, 7])")[0] == (8, 7)


def test_every_choice_keeps_the_search_complete():
    variables = ["dom_w_deg", "random_order", "occurrence", "most_constrained", "unheard_of"]
    values = ["indomain_random", "indomain_split_random", "indomain_middle", "outdomain_max"]
    for seed in range(40):
        model = RandomModel(("int_lin_ne_reif", 4), seed)
        search = f":: int_search([z, y, x], {variables[seed % 5]}, {values[seed % 4]}, complete)"
        assert solve_text(model.text(f"{search} satisfy"), solver="backtracking", solutions="all")["count"] == len(
            model.solutions()
        )
        best = max((each["y"] for each in model.solutions()), default=None)
        assert solve_text(model.text(f"{search} maximize y"), solver="backtracking")["objective"] == best
