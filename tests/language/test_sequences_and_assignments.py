"""`regular`, and the forms that the other decomposed globals' arguments take."""

import re
from itertools import product
from random import Random

import pytest

from solver import ProblemError
from tests.solving import solve_json


def _random_pattern(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "c", ".", "[a c]", "[^b]"])
    parts = [_random_pattern(rng, depth - 1) for _ in range(rng.randint(1, 2))]
    return f"({rng.choice([' ', ' | ']).join(parts)}){rng.choice(['', '*', '+', '?', '{2}', '{0,2}', '{2,}', '{0}'])}"


def _solutions(variables, constraint, **keys):
    request = {"variables": variables, "constraints": [constraint], "solutions": "all", "solver": "backtracking"}
    return solve_json(request | keys)["solutions"]


def test_a_pattern_matches_what_pythons_does():
    for seed in range(60):
        rng = Random(seed)
        pattern, length = f"{_random_pattern(rng, 2)} {_random_pattern(rng, 1)}", rng.randint(1, 4)
        words = ["".join(word) for word in product("abc", repeat=length)]
        found = _solutions({"x": {"shape": [length], "values": list("abc")}}, f"regular(x, '{pattern}')")
        expected = [word for word in words if re.fullmatch(pattern.replace(" ", ""), word)]
        assert sorted("".join(each["x"]) for each in found) == expected, pattern


def test_regular_is_propagated_so_that_search_never_fails():
    request = {
        "variables": {"x": {"shape": [29], "values": ["D", "N", "O"]}},
        "constraints": ["regular(x, '(D{4} N{2} O{3} | N{3} O{4} D{4})*')", "x[28] == 'D'"],
        "solver": "backtracking",
    }
    result = solve_json(request)
    assert ("".join(result["solution"]["x"]), result["stats"]["backtracks"]) == ("DDDDNNOOO" * 2 + "NNNOOOODDDD", 0)


def test_a_pattern_reads_null_quoted_text_and_wide_numbers():
    variables = {"s": {"shape": [2], "values": ["late shift", "day", None]}, "n": {"min": -9999, "max": 9999}}
    found = _solutions(variables, """regular(s, '"late shift" None') and regular([n], '-7 | 5000')""")
    assert sorted(each["n"] for each in found if each["s"] == ["late shift", None]) == [-7, 5000]
    assert len(found) == 2


def test_a_pattern_refuses_a_look_alike():
    with pytest.raises(ProblemError, match='"day"'):
        _solutions({"s": {"shape": [2], "values": ["Day", "Off"]}}, "regular(s, 'day Off')")


def test_transitions_may_be_an_object():
    data = {"step": {"rested": {"D": "tired", "O": "rested"}, "tired": {"O": "rested", "D": None}}}
    found = _solutions({"x": {"shape": [3], "values": ["D", "O"]}}, "regular(x, step, 'rested', ['rested'])", data=data)
    assert sorted("".join(each["x"]) for each in found) == ["DOO", "ODO", "OOO"]


def test_the_rostering_specialist_follows_a_pattern():
    request = {
        "variables": {"x": {"shape": [8, 28], "values": ["D", "N", "O"]}},
        "constraints": [
            {"for": "row in x", "expr": "regular(row, 'O{0,2} ((D{4,5} | N{3,4}) O{2,3})* (D{0,5} | N{0,4})')"},
            {"for": "d in range(28) for s in 'DN'", "cost": "abs(count([row[d] for row in x], s) - 2 - (s == 'D'))"},
        ],
        "solver": {"name": "annealing", "max_steps": 100},
    }
    result = solve_json(request)
    assert (result["outcome"], result["stats"]["specialists"]) == ("feasible", ["rostering"])


def test_inverse_goes_by_the_keys_of_families():
    variables = {
        "desk": {"for": "p in ['Ada', 'Bo']", "values": ["window", "door", None]},
        "owner": {"for": "d in ['door', 'window']", "values": ["Ada", "Bo"]},
    }
    assert _solutions(variables, "inverse(desk, owner) and desk['Bo'] == 'door'") == [
        {"desk": {"Ada": "window", "Bo": "door"}, "owner": {"door": "Bo", "window": "Ada"}}
    ]


@pytest.mark.parametrize(
    ("constraint", "count"),
    [
        ("bin_packing(zip(van, [1.5, 1, 0.5]), holds)", 2),
        ("bin_packing(zip(van, [1.5, 1, 0.5]), 1.5)", 2),
        ("bin_packing(zip(van, [1.5, 1, 0.5]), 2)", 4),
        ("global_cardinality(van, ['small', 'large'], wanted)", 3),
        ("global_cardinality(van, ['small', 'large'], 1, 2)", 6),
    ],
)
def test_limits_are_given_by_key_or_once_for_all(constraint, count):
    data = {"holds": {"small": 0.5, "large": 3}, "wanted": {"large": 2, "small": 1}}
    assert len(_solutions({"van": {"shape": [3], "values": ["small", "large"]}}, constraint, data=data)) == count
