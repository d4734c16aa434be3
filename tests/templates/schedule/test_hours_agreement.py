"""With calendars, workers, attended setups and optional jobs, the engines agree with a scorer and brute force."""

from collections import Counter
from random import Random

import pytest

from schemas.check import PlanChecker
from schemas.request import load_submission
from solver import Limits
from tests.solving import solve_json
from tests.templates.schedule.hours_scorer import HoursScorer, local_time
from tests.templates.schedule.random_hours import with_dates, with_hours, with_weeks
from tests.templates.schedule.test_agreement import assert_scored_alike, levels_of

SOLVERS = [{"solver": "backtracking"}, {"solver": "cp_sat"}, {"solver": {"name": "annealing", "max_steps": 4000}}]


def assert_rows_agree(scorer, result):
    scorer.score(result["solution"])
    for row in result["rows"]:
        is_done = row["task"] in scorer.done
        assert row["end"] == (scorer.end[row["task"]] if is_done else None)
        assert row.get("pieces") in (None, scorer.pieces(row["task"]) if is_done else [])


def assert_none_could_start_sooner(scorer, solution):
    cost = scorer.score(solution).levels
    for name in list(scorer.done):
        for time in range(0, solution["start"][name], scorer.tick):
            for moved in scorer.with_each_setup(solution | {"start": solution["start"] | {name: time}}):
                others = {n: at for n, at in moved["setup_start"].items() if n != name}
                if others.items() <= solution.get("setup_start", {}).items():
                    score = scorer.score(moved)
                    assert not score.feasible or score.levels > cost, (name, time)


@pytest.mark.parametrize("seeds", [range(16), pytest.param(range(16, 200), marks=pytest.mark.slow)])
def test_checks_agree_on_feasibility_and_costs(seeds):
    verdicts = Counter()
    for seed in seeds:
        random = Random(seed)
        data = with_weeks(random, 3) if seed % 2 else with_hours(random, 4)
        scorer, times = HoursScorer(data, 60 if seed % 2 else 1), range(0, 3600, 60) if seed % 2 else range(12)
        document = {"template": "schedule", "data": with_dates(data) if seed % 2 else data}
        submission = load_submission(document, 60)
        checker, tasks = PlanChecker(submission, Limits()), submission.template.plain["data"]["tasks"]
        options = {task["id"]: scorer._options(task["id"], {}, times) for task in tasks}
        for _ in range(12 if all(options.values()) else 0):
            places = {name: random.choice(each) for name, each in options.items()}
            solution = {key: {n: each[i] for n, each in places.items()} for i, key in enumerate(("start", "machine"))}
            solution["worker"] = {task["id"]: places[task["id"]][2] for task in tasks if task["workers"]}
            solution["skipped"] = {job["id"]: random.random() < 0.3 for job in data["jobs"] if "skip_cost" in job}
            if random.random() < 0.2:
                solution["start"]["t0"] = random.choice(times)
            solution = random.choice(scorer.with_each_setup(solution) or [solution])
            attended = [task["id"] for task in tasks if task["setups"]]
            solution["setup"] = dict.fromkeys(attended, 0) | solution.get("setup", {})
            solution["setup_start"] = {n: solution["start"][n] for n in attended} | solution.get("setup_start", {})
            if any(task["job"] in scorer.skipped for task in tasks):  # their starts must still be in order
                continue
            verdict = checker.check({family: values for family, values in solution.items() if values})
            assert verdict["feasible"] == scorer.score(solution).feasible, (seed, solution)
            verdicts[verdict["feasible"]] += 1
            if verdict["feasible"]:
                assert_scored_alike(scorer, solution, verdict)
    assert min(verdicts[True], verdicts[False]) > 8


@pytest.mark.parametrize(
    ("make", "task_count", "tick", "latest", "seeds"),
    [
        (with_hours, 2, 1, 19, range(12)),
        (with_hours, 3, 1, 12, range(2)),
        (with_weeks, 2, 60, 4 * 1440, range(6)),
        pytest.param(with_hours, 2, 1, 19, range(12, 200), marks=pytest.mark.slow),
        pytest.param(with_hours, 3, 1, 12, range(2, 30), marks=pytest.mark.slow),
        pytest.param(with_weeks, 2, 60, 10 * 1440, range(6, 40), marks=pytest.mark.slow),
    ],
)
def test_optima_agree_with_brute_force(make, task_count, tick, latest, seeds):
    missed_by_annealing = []
    for seed in seeds:
        data = make(Random(seed), task_count)
        scorer = HoursScorer(data, tick)
        best = scorer.best(latest)
        for solver in SOLVERS if seeds.start else [SOLVERS[seed % 3]]:
            result = solve_json({"template": "schedule", "data": with_dates(data) if tick > 1 else data} | solver)
            if result["solution"] is None:
                assert best is None, (seed, solver)
                assert result["outcome"] == "infeasible" or solver is SOLVERS[2], (seed, solver)
                continue
            assert scorer.score(result["solution"]).feasible, (seed, solver)
            assert_scored_alike(scorer, result["solution"], result)
            assert_rows_agree(scorer, result)
            if solver is SOLVERS[2] and result["outcome"] == "feasible" and best and levels_of(result) > best:
                missed_by_annealing.append(seed)
            elif max(row["start"] or 0 for row in result["rows"]) <= latest:
                assert levels_of(result) == best, (seed, solver)
            else:
                assert best is None or levels_of(result) <= best, (seed, solver)
            assert_none_could_start_sooner(scorer, result["solution"])
            for row in result["rows"] if tick > 1 else ():
                assert row["ends_at"] == (None if row["end"] is None else local_time(data, row["end"]).isoformat())
    assert len(missed_by_annealing) <= len(seeds) // 100
