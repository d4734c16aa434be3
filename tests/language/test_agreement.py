"""The language and the checker against an independent interpreter, on every assignment, with no engine between."""

import json
import math

import pytest

import solver
from solver.check import scores
from solver.check.checker import Checker
from solver.language.expansion import Expansion
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from tests.oracle import every_assignment, random_request
from tests.oracle.agreement import same_costs
from tests.oracle.random_requests import random_request_over_data
from tests.oracle.seeds import seed_batches
from tests.solving import check_json, load_json


def assert_language_agrees(request):
    request = {key: part for key, part in request.items() if key != "pin"}
    expansion = Expansion(load_json(request), solver.Limits(), Budget())
    model, checker = expansion.model, Checker(expansion.model)
    assignments = every_assignment(request)
    assert math.prod(domain.size for domain in model.domains) == len(assignments) or not assignments, request
    for wanted in assignments:
        shown = f"at {wanted.solution} in {json.dumps(request)}"
        codes, outside = expansion.read_values(wanted.solution, "solution")
        assignment = assignment_of(codes, model.domains)
        assert not outside, shown
        assert json.dumps(model.decode(assignment)) == json.dumps(wanted.solution), shown
        assert checker.run(assignment) == wanted.feasible, shown
        assert_within_bounds(checker, shown)
        if wanted.feasible:
            assert scores.objective_of(model, checker.cost()) == wanted.objective, shown
            assert scores.levels_of(model, checker.cost()) == wanted.levels, shown
    for wanted in assignments[:: max(1, len(assignments) // 2)]:
        assert_check_describes(request, wanted)


def assert_within_bounds(checker, shown):
    """Engines trust the bounds that the language gives each node."""
    graph, value_of = checker.model.graph, checker.evaluator.value_of
    bounds = enumerate(map(graph.bounds_of, range(graph.size)))
    assert all(lower <= value_of(node) <= upper for node, (lower, upper) in bounds), shown


def assert_check_describes(request, wanted):
    verdict = check_json(request, wanted.solution)
    shown = f"{verdict} for {wanted} in {json.dumps(request)}"
    assert verdict["feasible"] == wanted.feasible, shown
    assert not wanted.feasible or same_costs(verdict["costs"], wanted.costs), shown
    may_be_undefined = [
        "/objective/minimize",
        "/objective/maximize",
        *(f"/constraints/{i}" for i, c in enumerate(request["constraints"]) if "cost" in c),
    ]
    broken = [violation["pointer"] for violation in verdict["violations"] if violation["hard"]]
    assert [p for p in broken if p not in may_be_undefined] == [
        p for p in wanted.broken if p not in may_be_undefined
    ], shown


@pytest.mark.parametrize("seeds", seed_batches(200), ids=str)
def test_every_assignment_of_a_random_model_is_judged_as_the_interpreter_does(seeds):
    for seed in seeds:
        assert_language_agrees(random_request(seed, size=60))


@pytest.mark.parametrize("seeds", seed_batches(200), ids=str)
def test_terms_over_data_have_the_interpreters_values_in_domains_and_definitions(seeds):
    refused = 0
    for seed in seeds:
        try:
            assert_language_agrees(random_request_over_data(seed))
        except solver.ProblemError:
            refused += 1
    assert refused < len(seeds) / 2
