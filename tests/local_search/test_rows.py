"""The rostering specialist: its path search against brute force, what it recognises, and what it achieves."""

import json
from pathlib import Path
from random import Random

import pytest

from benchmarks.templates.roster_generator import UNEVEN, Recipe, planted_roster
from solver.analysis.analysis import Analysis
from solver.engines.local_search.specialists.rostering.decomposition import Decomposition
from solver.engines.local_search.specialists.rostering.lagrangian import Lagrangian
from solver.engines.local_search.specialists.rostering.specialist import RosteringSpecialist
from tests.local_search import problems
from tests.local_search.test_evaluator import checked, start_search
from tests.solving import build_json, solve_json
from tests.templates.roster import scorer

DAYS = 6


def random_quantity(random):
    """A number that a row of values from 0 to 2 decides."""
    a, b, c = (f"x[{day}]" for day in random.sample(range(DAYS), 3))
    first = random.randrange(DAYS - 2)
    days = f"x[{first}:{random.randint(first + 3, DAYS)}]"
    flag = random.choice(["v > 0", "v == 0", "v != 1"])
    flags = random.choice(
        [f"[{flag} for v in x]", f"[{flag} for v in {days}]", "[x[5 - d] > x[d // 2] for d in range(6)]"]
    )
    edges = random.choice([True, False])
    return random.choice(
        [
            f"sum(n > 2 for n in runs({flags}, edges={edges}))",
            f"sum(max(0, 3 - n) for n in runs({flags}, edges={edges}))",
            f"gaps({flags})",
            f"count({days}, 2)",
            f"sum({days}) - 2",
            f"(sum([0, 300, 480][v] for v in {days}) // 400)",
            f"sum({days}) % 3",
            f"abs(sum({days}) - 4)",
            f"abs({a} - {b}) + {c}",
            f"max({days}) + min({a}, {b})",
            f"{a} * {b}",
            f"x[{a} + {b}]",
            f"[[0, 2, 1], [3, 0, 0], [1, 1, 2]][{a}][{b}]",
            "sum(x[d] > 0 or x[d + 1] > 0 for d in range(0, 6, 2))",
        ]
    )


def random_rule(random):
    quantity, limit = random_quantity(random), random.randint(0, 2)
    holds = f"{quantity} {random.choice(['<=', '<=', '>=', '==', '!='])} {limit}"
    weight = {"weight": random.randint(1, 5)}
    return random.choice(
        [
            holds,
            holds,
            f"{holds} or {random_quantity(random)} > 1",
            f"{300 * limit + 600} <= sum([0, 300, 480][v] for v in x) <= {300 * limit + 1300}",
            {"for": "d in range(5)", "scope": ["x[d]", "x[d + 1]"], "forbidden": [[2, 1], [limit, 2]]},
            {"expr": holds} | weight,
            {"cost": quantity} | weight,
            {"cost": f"max(0, {quantity} - 1)"} | weight,
            {"cost": "max(0, sum([0, 3, 5][v] for v in x) - 11)"} | weight,
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_one_path_search_finds_the_best_row_under_random_rules(seed):
    random = Random(seed)
    prices = [[random.randint(0, 6) for _ in range(3)] for _ in range(DAYS)]
    request = {
        "variables": {"x": {"shape": [DAYS], "min": 0, "max": 2}},
        "constraints": [
            *(random_rule(random) for _ in range(3)),
            {"cost": f"sum({prices}[d][x[d]] for d in range(6))"},
        ],
        "pin": {"x": [random.choice([None] * 12 + [0, 1, 2]) for _ in range(DAYS)]},
    }
    best = solve_json(request | {"solver": "generate_and_test"})
    search = start_search(request, seed)
    if row := search.invariants.searched.to_list():
        decomposition = Decomposition(search, [row])
        Lagrangian(search, decomposition, 3**DAYS, 0).sweep(1, 0, 0)
        assert best["solution"] is None or decomposition.side == []
    is_solution, (cost,) = checked(search)
    assert (cost if is_solution else None) == best["objective"]


def anneal(request, steps):
    return solve_json(request | {"solver": {"name": "annealing", "max_steps": steps}, "time_limit": 120})


def specialist_alone(request, steps):
    search = start_search(request)
    search.max_steps = steps
    specialist = RosteringSpecialist(search)
    specialist.construct()
    if search.model.is_optimisation:
        specialist.improve(lambda: search.is_at_bound(max(search.state.level_count - 1, 1)))
    search.return_to_best()
    return search


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"is_cover_hard": True, "has_wishes": False},
        {"kinds": UNEVEN, "hours_over": 4},
        {"hours_per": ("plan", 7), "history_weeks": 1, "has_ward_rules": True, "is_fair": True},
        {"is_one_person": True, "stagger": 2},
    ],
    ids=["tight", "hard cover", "uneven", "history", "one-person shifts"],
)
def test_the_specialist_alone_covers_a_planted_roster(options):
    request, _ = planted_roster(Recipe(people=16, weeks=2, wards=2, **options), seed=0)
    is_solution, costs = checked(specialist_alone(request, 100_000))
    assert (is_solution, costs[0]) == (True, 0)


@pytest.mark.parametrize("as_booleans", [False, True])
@pytest.mark.parametrize(
    "rule",
    [
        "all(sum(works[e]) % 2 == 0 for e in range(staff))",
        "all(max(sum(works[e, d] for d in range(w, w + 7)) for w in [0, 7]) >= 4 for e in range(staff))",
        "all(on[0, d, 'late'] != on[1, d, 'early'] or not works[2, d] for d in range(days))",
        "max(sum(on[e, d, 'late'] for d in range(days)) for e in range(staff)) <= 3",
        "all(all_different([e for e in range(staff) if on[e, d, 'late']] + [d % 6]) for d in range(days))",
        "(sum(works[0]) + 2 * sum(works[1])) % 5 == 2",
    ],
)
def test_the_specialist_alone_covers_a_plain_roster_with_one_more_rule(rule, as_booleans):
    request = problems.roster(as_booleans=as_booleans)
    request["constraints"].append(rule)
    request["variables"] |= {"stray": {"min": 0, "max": 10**6}, "other": {"shape": [30, 30], "type": "boolean"}}
    assert checked(specialist_alone(request, 50_000)) == (True, (0,))


def test_an_unrelated_cost_falls_while_the_specialist_works():
    request = problems.roster()
    request["variables"]["budget"] = {"min": 0, "max": 10**9}
    request["constraints"].append({"cost": "abs(budget - 5007)"})
    assert checked(specialist_alone(request, 20_000)) == (True, (0,))


def test_runs_longer_than_a_machine_word_are_read_whole():
    request = {
        "variables": {"x": {"shape": [1, 130], "type": "boolean"}},
        "constraints": ["all(n == 4 for n in runs(x[0]))", {"cost": "130 - sum(x[0])"}],
    }
    search = start_search(request)
    Lagrangian(search, Decomposition(search, [list(range(130))]), 1, 0).sweep(1, 0, 0)
    assert checked(search) == (True, (26,))


def test_a_short_staffed_roster_keeps_its_hard_rules():
    request, _ = planted_roster(Recipe(people=16, weeks=2, wards=2), seed=0)
    for shift in request["data"]["shifts"][::10]:
        shift["min"] += 1
    result = anneal(request, 10_000)
    found = scorer.score(request["data"], result["solution"])
    assert (found.broken, found.costs["cover"]) == (set(), len(request["data"]["shifts"][::10]))
    assert result["stats"]["specialists"] == ["rostering"]


def test_the_rows_are_the_people_whichever_key_comes_first():
    request = {
        "variables": {"on": {"shape": [7, 4], "type": "boolean"}},
        "constraints": [
            {"for": "d in range(7)", "expr": "sum(on[d]) >= 2"},
            {"for": "e in range(4)", "expr": "all(n <= 3 for n in runs([on[d, e] for d in range(7)]))"},
        ],
    }
    (rows,) = Analysis(build_json(request)).rostering.rosters
    assert rows == [list(range(person, 28, 4)) for person in range(4)]


def test_fair_parts_are_each_rows_own_cost_and_follow_the_total():
    nights = {"id": "night", "start": "19:30", "end": "07:30"}
    people = [{"id": number, "share": 0.5 + number // 4 / 2} for number in range(8)]
    rules = [{"rule": "balance", "of": of, "weight": 1} for of in ("shifts", "weekends")]
    rules.append({"rule": "work_run", "max": 4})
    data = {"from": "2026-05-04", "to": "2026-05-27", "people": people, "shift_types": [nights], "rules": rules}
    request = {"template": "roster", "data": data | {"demand": [{"type": "night", "min": 2}]}}
    search = start_search(request)
    assert Decomposition(search, Analysis(search.model).rostering.rosters[0]).side == []
    assert checked(specialist_alone(request, 8_000)) == (True, (0, 0))


def test_the_specialist_alone_meets_a_curve_with_hundreds_of_ways_to_work_a_day():
    request = json.loads((Path(__file__).parents[2] / "examples" / "call_centre.json").read_text("utf-8"))
    request["data"]["people"][0]["unavailable"] = [["2026-10-06", "2026-10-06T12:00"]]
    request["data"]["rules"].append({"rule": "rest", "hours": 42, "per": "week"})
    search = start_search(request)
    assert Decomposition(search, Analysis(search.model).rostering.rosters[0]).side == []
    is_solution, (uncovered, _) = checked(specialist_alone(request, 1_500))
    assert (is_solution, uncovered) == (True, 0)
