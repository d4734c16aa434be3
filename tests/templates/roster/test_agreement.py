"""The template and the independent scorer agree, on seeded random records."""

from itertools import product
from random import Random

import pytest

from schemas.templates.roster import pairs
from schemas.templates.roster.rules import spacing
from tests.solving import check_json, solve_json
from tests.templates.roster.expanded import Calendar
from tests.templates.roster.random_records import random_records, random_solution, values_of
from tests.templates.roster.scorer import score


def assert_agrees(data, solution):
    verdict, expected = check_json({"template": "roster", "data": data}, solution), score(data, solution)
    assert {each["constraint"] for each in verdict["violations"] if each["hard"]} == expected.broken
    assert verdict["feasible"] == (not expected.broken)
    assert _nonzero(verdict["costs"]) == pytest.approx(_nonzero(expected.costs))
    levels = {0: verdict["objective"]} | {each["priority"]: each["cost"] for each in verdict.get("levels", [])}
    assert _nonzero(levels) == pytest.approx(_nonzero(expected.levels))
    for entry in verdict.get("targets", []):
        figures = expected.targets[entry["rule"], entry["person"]]
        assert (entry["actual"], entry["target"]) == pytest.approx(tuple(map(float, figures)))
    kinds = {rule["name"]: rule["rule"] for rule in data["rules"]}
    for each in verdict["violations"]:
        if kinds.get(each["constraint"]) in ("rest", "work_run", "off_run", "hours", "weekends", "contract", "balance"):
            assert each["actual"] != each["limit"], each
            assert kinds[each["constraint"]] != "rest" or each["actual"] < each["limit"], each


def _nonzero(costs):
    return {key: float(cost) for key, cost in costs.items() if cost}


@pytest.fixture(params=["as a small roster", "as a large roster"])
def first_seed(request, monkeypatch):
    if "small" in request.param:
        return 0
    monkeypatch.setattr(spacing, "_MOST_HARD_PAIRS", 0)
    monkeypatch.setattr(spacing, "_MOST_SOFT_PAIRS", 0)
    monkeypatch.setattr(pairs, "_FEW_UNQUALIFIED", -1)
    return 1


@pytest.mark.parametrize("count", [120, pytest.param(1200, marks=pytest.mark.slow)])
def test_a_check_reports_the_scorers_costs_and_broken_rules(first_seed, count):
    for seed in range(first_seed, count, 2):
        random = Random(seed)
        data = random_records(random, shifts=8, rules=8, types=seed % 3)
        assert_agrees(data, random_solution(random, data))


@pytest.mark.parametrize("count", [40, pytest.param(400, marks=pytest.mark.slow)])
def test_a_solve_finds_what_the_scorer_ranks_first_of_all_rosters(first_seed, count):
    outcomes = set()
    for seed in range(first_seed, count, 2):
        data = random_records(Random(seed), people=2, shifts=1 if seed % 3 else 3, rules=3, types=bool(seed % 3))
        values = {str(shift["id"]): values_of(shift) for shift in Calendar(data).shifts}
        rows = [dict(zip(values, row, strict=True)) for row in product(*values.values())]
        if len(rows) > 16:
            continue
        people = [str(each["id"]) for each in data["people"]]
        scores = [score(data, {"works": dict(zip(people, each, strict=True))}) for each in product(rows, rows)]
        best = min((_rank(each) for each in scores if not each.broken), default=None)
        result = solve_json({"template": "roster", "data": data})
        outcomes.add(result["outcome"])
        if best is None:
            assert result["outcome"] == "infeasible", seed
        else:
            found = score(data, result["solution"])
            assert (found.broken, _rank(found)) == (set(), best), seed
    assert {"infeasible", "optimal"} <= outcomes


def _rank(scored):
    return [scored.levels[priority] for priority in (2, 1, 0)]
