import pytest

from solver import ProblemError, validate
from solver.registry import SOLVERS
from tests.explain.problems import LESSONS, grouped_request, infeasible
from tests.oracle import brute_force, every_assignment, random_request, random_start
from tests.oracle.interpreter import Problem
from tests.solving import load_json, solve_json

START = {"slot": {"art": 1, "gym": 2, "law": 3}}
CAPPED = {
    "variables": {"x": {"shape": [2, 2], "min": 0, "max": 5}},
    "constraints": [{"name": "cap", "for": "i in range(2) for j in range(2)", "expr": "x[i, j] <= 2"}],
    "objective": {"maximize": "sum(sum(row) for row in x)"},
}


def test_relax_breaks_as_few_instances_as_brute_force_and_keeps_the_pins():
    fewest_seen = set()
    for request in infeasible(map(grouped_request, range(60))):
        pins = {position: pin for position, pin in enumerate(request["pin"]["x"]) if pin is not None}
        kept = [
            each for each in every_assignment(request) if pins.items() <= dict(enumerate(each.solution["x"])).items()
        ]
        fewest = min(len(each.broken) for each in kept)
        result = solve_json(request | {"relax": True})
        assert (result["outcome"], result["solution"], result["closest_minimal"]) == ("infeasible", None, True)
        assert len(result["violations"]) == fewest, request
        assert result["closest"] in [each.solution for each in kept if len(each.broken) == fewest], request
        fewest_seen.add(fewest)
    assert fewest_seen >= {1, 2, 3}


def test_of_the_closest_assignments_relax_takes_the_cheapest():
    request = {"variables": {"x": {"min": 0, "max": 9}}, "constraints": ["x <= 2", "x >= 7"], "relax": True}
    assert solve_json(request | {"objective": {"maximize": "x"}})["closest"] == {"x": 9}
    assert solve_json(request | {"objective": {"minimize": "x"}})["closest"] == {"x": 0}


def test_relax_breaks_one_inequality_over_unbounded_reals():
    request = {"variables": {"x": {"type": "real"}}, "constraints": ["x >= 7", "x >= 8", "x <= 2"], "solver": "linear"}
    result = solve_json(request | {"relax": True})
    assert ([each["pointer"] for each in result["violations"]], result["closest_minimal"]) == (["/constraints/2"], True)


def test_relax_changes_nothing_when_there_is_a_solution():
    result = solve_json(CAPPED | {"relax": True})
    assert (result["outcome"], result["objective"], "closest" in result) == ("optimal", 8, False)


@pytest.mark.parametrize(
    ("waiver", "x"),
    [
        ({"constraint": "cap", "at": {"i": 1, "j": 0.0}}, [[2, 2], [5, 2]]),
        ({"constraint": "cap", "at": {"j": 1}}, [[2, 5], [2, 5]]),
        ({"constraint": "/constraints/0"}, [[5, 5], [5, 5]]),
    ],
)
def test_a_waiver_leaves_out_the_instances_that_match_it(waiver, x):
    result = solve_json(CAPPED | {"waive": [waiver]})
    assert (result["solution"], result["warnings"]) == ({"x": x}, [])


def test_a_waiver_of_no_instance_is_a_warning():
    result = solve_json(CAPPED | {"waive": [{"constraint": "cap", "at": {"i": 7}}]})
    assert (result["objective"], [each["pointer"] for each in result["warnings"]]) == (8, ["/waive/0/at"])


@pytest.mark.parametrize(
    ("keys", "pointer", "words"),
    [
        ({"waive": [{"constraint": "caps"}]}, "/waive/0/constraint", 'Did you mean "cap"'),
        ({"waive": [{"constraint": "cap", "at": {"k": 1}}]}, "/waive/0/at/k", '["i", "j"]'),
        ({"change_priority": 1}, "/change_priority", "change_cost"),
        ({"start": {}, "change_cost": {"y": 1}}, "/change_cost/y", 'no variable "y"'),
    ],
)
def test_a_faulty_key_is_found_without_expanding(keys, pointer, words):
    with pytest.raises(ProblemError) as refusal:
        validate(load_json(CAPPED | keys))
    [fault] = refusal.value.faults
    assert (fault.pointer, words in fault.detail) == (pointer, True)


def test_at_a_higher_priority_the_fewest_variables_move_as_brute_force_finds():
    compared = 0
    for seed in range(60):
        request = random_request(seed, size=60)
        start, flattened = random_start(request, seed), Problem(request).flattened
        if solutions := brute_force(request):
            before = flattened(start)
            moved = [sum(before[v] != value for v, value in flattened(each.solution).items()) for each in solutions]
            fewest, best = min(zip(moved, solutions, strict=True), key=lambda pair: (pair[0], pair[1].rank))
            result = solve_json(request | {"start": start, "change_cost": 0.5, "change_priority": 9})
            assert (len(result["changes"]), result["levels"][0]) == (fewest, {"priority": 9, "cost": fewest / 2}), (
                request
            )
            assert result["objective"] == pytest.approx(best.objective), request
            compared += fewest > 0
    assert compared > 20


@pytest.mark.parametrize("name", [name for name in SOLVERS if name not in ("ac3", "tree", "penalty", "linear")])
def test_every_discrete_solver_repairs_with_two_changes(name):
    solver = {"name": name, "max_steps": 2000} if SOLVERS[name].kind == "local" else name
    result = solve_json(LESSONS | {"start": START, "pin": {"slot": {"art": 3}}, "change_cost": 10, "solver": solver})
    assert result["changes"] == [
        {"variable": ["slot", "art"], "from": 1, "to": 3},
        {"variable": ["slot", "law"], "from": 3, "to": 1},
    ]
    assert result["costs"] == {"change_cost": 20}


def test_linear_moves_the_real_variable_that_is_cheaper_to_change():
    request = {
        "variables": {name: {"type": "real", "min": 0, "max": 10} for name in "xy"},
        "constraints": ["x + y == 7.5"],
        "start": {"x": 2.5, "y": 2.5},
        "change_cost": {"x": 3, "y": 1},
        "solver": "linear",
    }
    assert solve_json(request)["changes"] == [{"variable": ["y"], "from": 2.5, "to": pytest.approx(5)}]


def test_a_stale_start_is_used_as_far_as_it_goes():
    result = solve_json(LESSONS | {"start": {"slot": {"art": 2, "gym": 9, "law": 3, "gone": 1}}, "change_cost": 1})
    assert (result["changes"], result["objective"]) == ([{"variable": ["slot", "gym"], "from": 9, "to": 1}], 1)
    assert [each["pointer"] for each in result["warnings"]] == ["/start/slot/gym", "/start/slot/gone"]
