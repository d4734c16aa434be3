"""The template, the checker and the engines against the scorer and brute force, on seeded random fleets."""

from random import Random

import pytest

from solver.engines.local_search.specialists.fleet.specialist import FleetSpecialist
from tests.solving import check_json, solve_json
from tests.templates.routes.random_records import every_plan, random_data
from tests.templates.routes.scorer import Scorer

HORIZON = 9


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, slow))]


def tiny(seed):
    data = random_data(Random(seed), 3, HORIZON)
    return {"template": "routes", "data": data}, Scorer(data)


def assert_scored_alike(result, score):
    assert not score.broken
    assert {name: cost for name, cost in result["costs"].items() if cost} == {
        n: float(c) for n, c in score.costs.items()
    }


@pytest.mark.parametrize("seed", seeds(3, 150))
def test_optimal_is_the_least_of_all_plans(seed):
    request, scorer = tiny(seed)
    ranks = [score.rank for score in map(scorer.score, every_plan(scorer, HORIZON + 1)) if not score.broken]
    for solver in ("auto", "cp_sat" if seed % 5 == 4 else "backtracking"):
        result = solve_json(request | {"solver": solver})
        assert result["outcome"] == ("optimal" if ranks else "infeasible")
        if ranks:
            assert_scored_alike(result, score := scorer.score(result["solution"]))
            assert score.rank == min(ranks)


@pytest.mark.parametrize("seed", seeds(4, 150))
def test_a_check_breaks_and_costs_what_the_scorer_says(seed):
    request, scorer = tiny(seed)
    random, plans = Random(seed), list(every_plan(scorer, HORIZON))
    for plan in random.sample(plans, min(6, len(plans))):
        verdict, score = check_json(request, plan), scorer.score(plan)
        assert verdict["feasible"] == (not score.broken)
        if "travel" not in score.broken:
            assert {each["constraint"] for each in verdict["violations"] if each["hard"]} == score.broken
        if verdict["feasible"]:
            assert_scored_alike(verdict, score)


@pytest.mark.parametrize("seed", seeds(8, 200))
def test_each_plan_that_the_specialist_takes_for_feasible_is(seed, monkeypatch):
    offered, assignment = [], FleetSpecialist.assignment

    def watched(specialist, *arguments):
        plan = assignment(specialist, *arguments)
        offered.append(specialist.rules.model.decode(plan))
        return plan

    monkeypatch.setattr(FleetSpecialist, "assignment", watched)
    data = random_data(Random(seed), 18, 120)
    data["rules"] = [rule for rule in data["rules"] if rule["rule"] != "served"]
    request = {"template": "routes", "data": data, "solver": {"name": "annealing", "max_steps": 300}}
    result = solve_json(request)
    assert result["stats"]["specialists"] == ["fleet"]
    assert_scored_alike(result, Scorer(data).score(result["solution"]))
    assert [Scorer(data).score(plan).broken for plan in offered] == [set()] * len(offered)
    assert Scorer(data).score(offered[-1]).rank == Scorer(data).score(result["solution"]).rank
