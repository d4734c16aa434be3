from itertools import combinations

import pytest

from solver.explain import prover
from tests.explain.problems import LESSONS, cut_down, grouped_request, infeasible, without_each
from tests.oracle import brute_force, random_request, random_start
from tests.solving import solve_json


def pointers(result):
    return [entry["pointer"] for entry in result["conflict"]]


def test_brute_force_confirms_each_conflict_and_that_every_instance_and_item_is_needed():
    requests = infeasible(map(grouped_request, range(120)))
    narrowed = 0
    for request in requests:
        result = solve_json(request | {"solver": "backtracking"})
        conflict = result["conflict"]
        assert result["conflict_minimal"], request
        assert not brute_force(cut_down(request, conflict, to_items=True)), request
        assert all(brute_force(cut_down(request, rest, to_items=False)) for rest in without_each(conflict)), request
        for entry, others in zip(conflict, without_each(conflict), strict=True):
            for items in without_each(entry.get("items", [])):
                narrowed += 1
                assert brute_force(cut_down(request, [*others, entry | {"items": items}], to_items=True)), request
    assert len(requests) > 60
    assert narrowed > 100


def loopless_and_half_pinned(seed):
    request = random_request(seed, size=60)
    request["constraints"] = [rule for rule in request["constraints"] if isinstance(rule, str) or "for" not in rule]
    values = random_start(request, seed)
    request["pin"] = {name: value for name, value in values.items() if not isinstance(value, list | dict)}
    return request


def with_only(request, kept):
    """A soft constraint or the objective takes part by having to be defined."""
    part = {key: value for key, value in request.items() if key != "objective" or any(key in each for each in kept)}
    part["constraints"] = [rule for i, rule in enumerate(request["constraints"]) if f"/constraints/{i}" in kept]
    part["pin"] = {name: value for name, value in request["pin"].items() if f"/pin/{name}" in kept}
    return part


def test_brute_force_confirms_conflicts_in_the_whole_language():
    requests = infeasible(map(loopless_and_half_pinned, range(200)))
    for request in requests:
        result = solve_json(request | {"solver": "backtracking"})
        kept = pointers(result)
        assert result["conflict_minimal"], request
        assert not brute_force(with_only(request, kept)), request
        if not kept[0].startswith("/variables/"):
            assert all(brute_force(with_only(request, rest)) for rest in without_each(kept)), request
    assert len(requests) > 50


@pytest.mark.parametrize(
    "solver",
    [
        "auto",
        "backtracking",
        "cp_sat",
        "min_conflicts",
        "ac3",
        "generate_and_test",
        "cutset",
        "variable_elimination",
        "tree_decomposition",
    ],
)
def test_clashing_pins_are_named_with_the_two_lessons(solver):
    result = solve_json(LESSONS | {"pin": {"slot": {"gym": 1, "law": 1}}, "solver": solver})
    assert pointers(result) == ["/constraints/0", "/pin/slot/gym", "/pin/slot/law"]
    assert result["conflict"][0]["items"] == [{"l": "gym"}, {"l": "law"}]
    assert result["conflict_message"] == (
        'There is no solution, because these cannot all be so: "clash" must hold among gym and law; '
        "slot['gym'] is pinned to 1; and slot['law'] is pinned to 1."
    )


@pytest.mark.parametrize(
    ("rules", "sentence"),
    [
        (
            [{"for": "who in [['ada', 'bo']]", "expr": "len(who) < 2", "message": "{who} cannot both come."}],
            "There is no solution: ada and bo cannot both come.",
        ),
        (
            [{"expr": "x * (x - 1) == 1", "message": "x is no root"}],
            "There is no solution. Every attempt runs into this: x is no root.",
        ),
        (
            [{"expr": "x > 1", "message": "x is too small"}, "x < 1"],
            'There is no solution. Every attempt runs into one of these: x is too small; and "x < 1" must hold.',
        ),
        (
            [{"name": "share", "cost": "6 // x", "message": "the share is large"}, "x < 1"],
            'There is no solution, because these cannot all be so: "share" must be defined; and "x < 1" must hold.',
        ),
    ],
)
def test_the_sentence_quotes_the_message_of_each_hard_constraint(rules, sentence):
    assert solve_json({"variables": {"x": {"min": 0, "max": 3}}, "constraints": rules})["conflict_message"] == sentence


def test_two_pins_that_clash_among_1200_queens_are_seen_without_search():
    request = {
        "variables": {"q": {"shape": [1200], "min": 0, "max": 1199}},
        "constraints": ["all_different(q)", "all_different(q[i] + i for i in range(1200))"],
        "pin": {"q": {"5": 7, "6": 6, "9": 1}},
    }
    result = solve_json(request)
    assert pointers(result) == ["/constraints/1", "/pin/q/5", "/pin/q/6"]
    assert (result["conflict"][0]["items"], "steps" in result["stats"]) == ([{"i": 5}, {"i": 6}], False)


def test_forty_lessons_in_thirty_nine_periods_are_counted_among_others_that_fit():
    request = {
        "variables": {"slot": {"for": "l in range(60)", "min": 1, "max": "39 if l < 40 else 100"}},
        "constraints": [{"name": "clash", "expr": "all_different(slot[l] for l in range(60))"}],
    }
    result = solve_json(request)
    assert result["conflict"][0]["items"] == [{"l": lesson} for lesson in range(40)]
    assert result["conflict_message"] == (
        'There is no solution, because "clash" cannot hold among 0, 1, 2, 3, 4, 5 and 34 more. '
        "These 40 items must all differ, but have only 39 values between them."
    )


def test_pairs_of_room_and_period_are_counted_too():
    request = {
        "variables": {"slot": {"shape": [7], "values": [1, 5, 9]}, "room": {"shape": [7], "values": ["A", "B"]}},
        "constraints": ["all_different((slot[l], room[l]) for l in range(7))"],
    }
    assert solve_json(request)["conflict_message"].endswith("but have only 6 values between them.")


def test_eight_pigeons_written_as_pairs_need_all_28():
    request = {
        "variables": {"x": {"shape": [8], "min": 1, "max": 7}},
        "constraints": ["x[0] != 3", {"for": "i, j in combinations(range(8), 2)", "expr": "x[i] != x[j]"}],
    }
    result = solve_json(request | {"constraints": request["constraints"][::-1]})
    assert [entry["at"] for entry in result["conflict"]] == [{"i": i, "j": j} for i, j in combinations(range(8), 2)]
    assert result["conflict_minimal"]


def test_an_empty_domain_is_the_cause_rather_than_the_rules_that_read_it():
    variables = {"room": {"for": "size in [10, 99]", "values": "[r for r in [20, 30] if r >= size]"}}
    result = solve_json({"variables": variables, "constraints": ["room[99] == 30"]})
    assert result["conflict"] == [
        {
            "constraint": "room",
            "pointer": "/variables/room",
            "at": {"size": 99},
            "message": "room[99] has no value to take",
        }
    ]


def test_a_pin_outside_its_domain_is_a_conflict_alone():
    result = solve_json(LESSONS | {"pin": {"slot": {"art": 1, "gym": 7}}})
    assert result["conflict_message"] == (
        "There is no solution, because slot['gym'] is pinned to 7, which is not in its domain."
    )


def test_linear_names_the_three_inequalities_of_five_that_conflict():
    request = {
        "variables": {name: {"type": "real"} for name in "xyz"},
        "constraints": ["x + y <= 1", "z >= x", "x >= 0.7", "z <= 9", "y >= 0.4"],
        "objective": {"minimize": "z"},
        "solver": "linear",
    }
    result = solve_json(request)
    assert (pointers(result), result["conflict_minimal"]) == (
        ["/constraints/0", "/constraints/2", "/constraints/4"],
        True,
    )


def test_a_pin_that_leaves_a_real_objective_undefined_conflicts_with_it():
    request = {"variables": {"x": {"type": "real"}}, "objective": {"minimize": "sqrt(x)"}, "pin": {"x": -1}}
    assert pointers(solve_json(request)) == ["/objective/minimize", "/pin/x"]


def test_a_cancel_while_shrinking_leaves_a_true_conflict_that_is_not_called_minimal(monkeypatch):
    asked, search = [], prover.Prover.search

    def search_until_cancelled(self, selection):
        asked.append(selection)
        while len(asked) > 2 and not self.budget.is_spent():
            pass
        return search(self, selection)

    monkeypatch.setattr(prover.Prover, "search", search_until_cancelled)
    request = {"variables": {"x": {"min": 0, "max": 9}}, "constraints": ["x > 5", "x != 1", "x != 2", "x < 3"]}
    result = solve_json(request, cancelled=lambda: len(asked) > 2)
    assert (result["outcome"], result["stop_reason"], result["conflict_minimal"]) == ("infeasible", "cancelled", False)
    assert {"/constraints/0", "/constraints/3"} < set(pointers(result))


def test_a_conflict_too_long_to_list_names_whole_constraints(monkeypatch):
    monkeypatch.setattr("solver.explain.wording._MOST_LISTED", 3)
    chain = {"name": "chain", "for": "i in range(4)", "expr": "x[i] < x[i + 1]"}
    result = solve_json({"variables": {"x": {"shape": [5], "min": 1, "max": 4}}, "constraints": [chain]})
    assert [(entry["constraint"], entry["at"]) for entry in result["conflict"]] == [("chain", {})]
    assert not result["conflict_minimal"]
