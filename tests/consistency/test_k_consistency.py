import random
from itertools import combinations, product

import pytest

from tests.solving import solve_json


def strongly_consistent(count, size, forbidden, k):
    """By the definition: forbid each consistent assignment of under k variables that some other cannot extend."""
    nogoods = set(forbidden)

    def is_consistent(pairs):
        return not any(frozenset(part) in nogoods for n in range(1, k) for part in combinations(pairs, n))

    known = -1
    while known < len(nogoods):
        known = len(nogoods)
        for scope in [scope for n in range(1, k) for scope in combinations(range(count), n)]:
            for values in product(range(size), repeat=len(scope)):
                pairs = list(zip(scope, values, strict=True))
                others = set(range(count)) - set(scope)
                if is_consistent(pairs) and not all(
                    any(is_consistent([*pairs, (other, value)]) for value in range(size)) for other in others
                ):
                    nogoods.add(frozenset(pairs))
    domains = [[value for value in range(size) if is_consistent([(v, value)])] for v in range(count)]
    return domains if all(domains) else None


def random_binary(seed, count, size):
    rng = random.Random(seed)
    tables = {
        scope: [list(row) for row in rng.sample(list(product(range(size), repeat=2)), 3)]
        for scope in combinations(range(count), 2)
        if rng.random() < 0.8
    }
    request = {
        "variables": {"x": {"shape": [count], "min": 0, "max": size - 1}},
        "constraints": [{"scope": [f"x[{a}]", f"x[{b}]"], "forbidden": rows} for (a, b), rows in tables.items()],
    }
    return request, {frozenset(zip(scope, row, strict=True)) for scope, rows in tables.items() for row in rows}


def domains_at(request, consistency):
    result = solve_json(request | {"solver": {"name": "ac3", "consistency": consistency}})
    return None if result["outcome"] == "infeasible" else result["domains"]["x"]


@pytest.mark.parametrize(("consistency", "k"), [("path", 3), (4, 4)])
def test_random_binary_networks_agree_with_the_definition(consistency, k):
    beyond_arcs = 0
    for seed in range(25):
        request, forbidden = random_binary(seed, 6, 3)
        wanted = strongly_consistent(6, 3, forbidden, k)
        assert domains_at(request, consistency) == wanted, seed
        beyond_arcs += wanted != domains_at(request, "arc")
    assert beyond_arcs >= 10


@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_clique_short_of_one_colour_takes_k_equal_to_its_size(size):
    request = {
        "variables": {"x": {"shape": [size], "min": 1, "max": size - 1}},
        "constraints": [{"for": f"i, j in combinations(range({size}), 2)", "expr": "x[i] != x[j]"}],
    }
    assert domains_at(request, size - 1) == [list(range(1, size))] * size
    assert domains_at(request, size) is None
    assert domains_at(request, 10**9) is None


def test_the_trace_shows_the_pairs_that_a_third_variable_rules_out():
    request = {
        "variables": {"x": {"shape": [3], "values": ["r", "g"]}},
        "constraints": ["x[0] != x[1]", "x[0] != x[2]"],
    }
    steps = solve_json(request | {"solver": {"name": "ac3", "consistency": "path", "trace": True}})["trace"]
    removed = [["r", "g"], ["g", "r"]]
    assert steps[-1] == {"step": "restrict", "variables": [["x", 1], ["x", 2]], "through": ["x", 0], "removed": removed}


def test_relations_too_large_to_hold_bring_a_warning():
    request = {"variables": {"x": {"shape": [2], "min": 0, "max": 10**6}}, "constraints": ["x[0] != x[1]"]}
    result = solve_json(request | {"solver": {"name": "ac3", "consistency": "path"}})
    assert [warning["pointer"] for warning in result["warnings"]] == ["/solver/consistency"]
