"""The global constraints that are defined in one class work in the language, every engine, checks and conflicts."""

import re
from pathlib import Path

import pytest

from solver import ProblemError
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.translator import Translator
from solver.engines.propagation.posting.poster import Poster
from solver.engines.propagation.store import Store
from solver.language import origins
from solver.language.functions import catalog as functions
from solver.model.assignment import Assignment
from solver.model.evaluator import Evaluator
from solver.model.globals import catalog
from solver.model.globals.base import DecomposedGlobal
from solver.model.operators import Op, UnknownOperatorError
from solver.native.budget import Budget
from tests.oracle import assert_agrees, assert_never_lies, brute_force, random_globals
from tests.random_settings import solvers_of_kind
from tests.solving import build_json, check_json, solve_json


@pytest.fixture(autouse=True)
def listed_in_the_catalog(monkeypatch):
    """Does what importing would do, had the manual's example been in the list."""
    constraint = _the_manuals_example()
    catalog.DECOMPOSED.append(constraint)
    origins.FUNCTIONS_WITH_ITEMS.add(constraint.name)
    monkeypatch.setitem(functions.FUNCTIONS, constraint.name, functions.function_for(constraint))
    yield
    origins.FUNCTIONS_WITH_ITEMS.remove(catalog.DECOMPOSED.pop().name)


def _the_manuals_example():
    manual = (Path(__file__).parents[2] / "docs" / "extending.md").read_text("utf-8")
    names = {"DecomposedGlobal": DecomposedGlobal}
    exec(re.search(r"```python\n(class AtMostEach.*?)```", manual, re.DOTALL)[1], names)
    return names["AtMostEach"]()


@pytest.mark.parametrize("name", sorted({*solvers_of_kind("complete", "portfolio"), "linear"} - {"tree"}))
def test_every_complete_solver_agrees_with_brute_force(name):
    for seed in range(10):
        request = random_globals(seed) | {"solver": name, "solutions": 1 if name == "linear" or seed % 2 else "all"}
        if name != "linear" or not re.search("regular|inverse", str(request)):  # it takes no table
            assert_agrees(request, solve_json(request))


@pytest.mark.parametrize("name", solvers_of_kind("local"))
def test_local_search_finds_a_solution_where_there_is_one(name):
    for seed in range(10):
        request = random_globals(seed) | {"solver": {"name": name, "max_steps": 300}}
        result = solve_json(request)
        assert_never_lies(request, result)
        assert (result["solution"] is not None) == bool(brute_force(request))


def test_arc_consistency_leaves_the_largest_domains():
    for seed in range(10):
        request = random_globals(seed) | {"solver": "ac3"}
        assert_agrees(request, solve_json(request))


def test_the_manuals_example_leaves_the_six_ways_to_fill_two_rooms():
    request = {
        "variables": {"room": {"shape": [4], "values": ["lab", "gym"]}},
        "constraints": ["at_most_each(room, 2)"],
    }
    assert solve_json(request | {"solutions": "all"})["count"] == 6


PARCELS = {
    "data": {"size": {"a": 1, "b": 4, "c": 1, "d": 4, "e": 4}},
    "variables": {"van": {"for": "p in size", "min": 0, "max": 1}},
    "constraints": ["bin_packing(((van[p], size[p]) for p in size), [7, 7])"],
}


def test_a_conflict_names_only_the_items_that_cannot_fit():
    [entry] = solve_json(PARCELS)["conflict"]
    assert entry["items"] == [{"p": "b"}, {"p": "d"}, {"p": "e"}]


@pytest.mark.parametrize("rest", [{"a": 1, "c": 1, "e": 1}, {}], ids=["complete", "partial"])
def test_a_check_names_the_items_that_collide(rest):
    [violation] = check_json(PARCELS, {"van": {"b": 0, "d": 0} | rest})["violations"]
    assert violation["items"] == [{"p": "b"}, {"p": "d"}]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("bin_packing([(x, 1)])", r"write bin_packing\(\(\(bin, size\) for ...\), capacities\)"),
        ("value_precede([x], 1)", r"write value_precede\(\[value, ...\], first, second\)"),
        ("bin_packing([x], [1])", r"each item must be \(bin, size\)"),
        ("global_cardinality([x], [1], [0.5])", "global_cardinality's least must be a whole number"),
        ("global_cardinality([x], [0, 1], [1])", "has 2 values, but 1 counts"),
        ("regular([x], '(0 1')", r'the pattern has its end where it needs "\)"'),
        ("regular([x], '0{3,2}')", "a repeat is written"),
        ("regular([x], '0+*')", r'has "\*" where it needs a value'),
        ("regular([x], '(0{999}){999}')", "more than 10,000 states"),
        ("regular([x], [('a', 0, 'b')], 'a', ['c'])", 'no transition has the state "c"'),
        ("regular([x], [(0, x, 0)], 0, [0])", "must come from data"),
        ("value_precede([v for v in [1, 2] if x], 1, 2)", "value_precede needs a list of known length"),
    ],
)
def test_a_wrong_call_is_refused_in_the_constraints_own_words(call, message):
    with pytest.raises(ProblemError, match=message):
        solve_json({"variables": {"x": {"min": 0, "max": 1}}, "constraints": [call]})


def test_an_operator_that_has_no_case_raises():
    model = build_json(PARCELS)  # not decomposed, so the engines have no case for it
    with pytest.raises(UnknownOperatorError):
        Translator(Dependencies(model), is_one_enough=True)
    with pytest.raises(UnknownOperatorError):
        poster = Poster(model, Store(Budget()), as_written=False)
        poster.post_conditions([0])
        poster.finish()
    model.graph.commit(max(Op) + 1, 0, 1)
    with pytest.raises(UnknownOperatorError):
        Evaluator(model.graph).evaluate_all(Assignment(5))
