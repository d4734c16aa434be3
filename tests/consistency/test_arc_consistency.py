import random
from itertools import product

import pytest

from solver.engines.propagation.consistency.preprocess import preprocess
from solver.native.budget import Budget
from tests.solving import build_json, solve_json

WIDE = {"min": 0, "max": 10**12}


def domains_of(variables, *constraints, **settings):
    result = solve_json(
        {"variables": variables, "constraints": list(constraints), "solver": {"name": "ac3", **settings}}
    )
    return None if result["outcome"] == "infeasible" else result["domains"]


def supported(variables, holds):
    rows = [row for row in product(*variables.values()) if holds(row)]
    return {name: sorted({row[i] for row in rows}) for i, name in enumerate(variables)} if rows else None


def test_all_different_keeps_exactly_the_supported_values():
    forms = ["{}", "{} + 1", "2 * {}", "{} // 2", "3 - {}"]
    for seed in range(300):
        rng = random.Random(seed)
        variables = {f"v{i}": sorted(rng.sample(range(6), rng.randint(1, 4))) for i in range(rng.randint(2, 6))}
        items = [rng.choice(forms[: 1 + 4 * (seed % 2)]).format(name) for name in variables] + ["2"] * (seed % 3 == 0)
        text = f"[{', '.join(items)}]"
        values = eval(f"lambda {', '.join(variables)}: {text}")
        wanted = supported(variables, lambda row, values=values: len(set(values(*row))) == len(values(*row)))
        assert domains_of(variables, f"all_different({text})") == wanted, seed


def test_all_different_finds_a_tight_pair_among_40_variables():
    variables = {"x": {"shape": [38], "min": 1, "max": 40}, "a": [1, 2], "b": [1, 2]}
    assert domains_of(variables, "all_different(list(x) + [a, b])")["x"] == [list(range(3, 41))] * 38


def test_all_different_makes_holes_in_a_wide_range():
    domains = domains_of({"x": WIDE, "a": [5, 9], "b": [5, 9]}, "all_different([x + 1, a, b])")
    assert domains["x"] == {"ranges": [[0, 3], [5, 7], [9, 10**12]]}


def test_an_allowed_table_narrows_wide_ranges_to_its_rows():
    table = {
        "scope": ["x", "2 * y + 1", "x", "z % 3"],
        "allowed": [[1, 3, 1, 0], [2, 4, 2, 1], [3, 5, 4, 1], [7, 9, 7, 0]],
    }
    assert domains_of({"x": WIDE, "y": WIDE, "z": [1, 2, 3, 6]}, table) == {"x": [1, 7], "y": [1, 4], "z": [3, 6]}


def test_a_forbidden_table_removes_only_a_value_that_it_forbids_with_every_other():
    table = {"scope": ["x", "y % 2"], "forbidden": [[5, 0], [5, 1], [8, 1]]}
    assert domains_of({"x": WIDE, "y": [1, 2, 3]}, table) == {"x": {"ranges": [[0, 4], [6, 10**12]]}, "y": [1, 2, 3]}


def test_tables_past_100000_combinations_keep_exactly_the_supported_values():
    for seed in range(60):
        rng = random.Random(seed)
        variables = {name: sorted(rng.sample(range(5), rng.randint(1, 3))) for name in "abc"}
        rows = [list(row) for row in product(range(5), range(5), range(3)) if rng.random() < 0.6]
        kind = rng.choice(["allowed", "forbidden"])
        table = {"scope": ["a", "b", "c // 2", "w // 100000"], kind: [[*row, 0] for row in rows]}
        wanted = supported(variables, lambda v, r=rows, k=kind: ([v[0], v[1], v[2] // 2] in r) == (k == "allowed"))
        domains = domains_of(variables | {"w": {"min": 0, "max": 0 if seed % 10 else 99_999}}, table)
        assert (domains and {name: domains[name] for name in "abc"}) == wanted, seed


@pytest.mark.parametrize(
    ("constraint", "left"),
    [
        ("3 * x + y <= 20", [0, 1, 2, 3, 4]),
        ("y - 3 * x >= -3", [0, 1, 2, 3]),
        ("3 * x == y + 5", [4]),
        ("3 * x == y", None),
        ("x != y", {"ranges": [[0, 6], [8, 10**12]]}),
        ("2 * x != y", {"ranges": [[0, 10**12]]}),
        ("2 * x > y", {"ranges": [[4, 10**12]]}),
    ],
)
def test_a_comparison_with_one_free_variable_is_exact_on_a_wide_range(constraint, left):
    domains = domains_of({"x": WIDE, "y": [7]}, constraint)
    assert (domains and domains["x"]) == left


def test_an_instance_of_exactly_100000_combinations_is_exact():
    domains = domains_of(
        {"x": {"min": 0, "max": 999}, "y": {"min": 0, "max": 99}}, "x == (y * y) % 1000 and y % 25 == 5"
    )
    assert domains == {"x": [25, 400, 900], "y": [5, 30, 55, 80]}


@pytest.mark.parametrize("trace", [False, True])
def test_wide_instances_shrink_until_they_can_be_enumerated(trace):
    domains = domains_of({"x": {"min": 0, "max": 10**6}, "y": WIDE}, "x + y <= 30", "y == x * x", trace=trace)
    assert domains == {"x": [0, 1, 2, 3, 4, 5], "y": [0, 1, 4, 9, 16, 25]}


@pytest.mark.parametrize("trace", [False, True])
def test_a_wide_cycle_of_less_than_is_infeasible(trace):
    assert domains_of({"x": WIDE, "y": WIDE}, "x < y", "y < x", trace=trace) is None


def test_the_trace_says_which_arc_removed_what():
    request = {"variables": {"A": [1, 2, 3], "B": [1, 2, 3]}, "constraints": [{"name": "order", "expr": "A < B"}]}
    result = solve_json(request | {"solver": {"name": "ac3", "trace": True}})
    why = {"step": "revise", "constraint": "order", "pointer": "/constraints/0", "at": {}, "left": 2}
    steps = [why | {"variable": ["A"], "removed": [3]}, why | {"variable": ["B"], "removed": [1]}]
    assert (result["trace"], result["trace_truncated"]) == (steps, False)


def test_the_trace_stops_at_1000_steps_and_the_work_goes_on():
    request = {
        "variables": {"x": {"shape": [60], "min": 1, "max": 60}},
        "constraints": [{"for": "i in range(59)", "expr": "x[i] < x[i + 1]"}],
    }
    result = solve_json(request | {"solver": {"name": "ac3", "trace": True}})
    assert (len(result["trace"]), result["trace_truncated"]) == (1_000, True)
    assert result["solution"] == {"x": list(range(1, 61))}


CHAIN = {"variables": {"a": [1, 2, 3, 4], "b": [1, 2, 3, 4]}, "constraints": ["a != 2", "a < b"]}


@pytest.mark.parametrize(
    ("level", "left"),
    [("node", [[1, 3, 4], [1, 2, 3, 4]]), *[(level, [[1, 3], [2, 3, 4]]) for level in ("auto", "ac3", "path")]],
)
def test_preprocessing_narrows_a_copy_of_the_model(level, left):
    model = build_json(CHAIN)
    assert [list(domain.values()) for domain in preprocess(model, level, Budget()).domains] == left
    assert [domain.size for domain in model.domains] == [4, 4]


def test_preprocessing_that_runs_out_of_time_keeps_every_solution():
    request = {
        "variables": {"x": {"shape": [200], "min": 1, "max": 200}},
        "constraints": [{"for": "i in range(199)", "expr": "x[i] < x[i + 1]"}],
    }
    domains = preprocess(build_json(request), "ac3", Budget(0)).domains
    assert all(domain.contains(i + 1) for i, domain in enumerate(domains))
    assert domains[100].size > 1


def test_automatic_preprocessing_leaves_a_large_all_different_alone():
    model = build_json(
        {"variables": {"q": {"shape": [500], "min": 1, "max": 499}}, "constraints": ["all_different(q)"]}
    )
    assert preprocess(model, "auto", Budget()) is model
    assert preprocess(model, "ac3", Budget()) is None
