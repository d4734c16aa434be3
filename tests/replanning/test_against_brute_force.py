"""With `now`, a job ends as trying every way to go on says. The judge is a check that knows nothing of `now`."""

import json
from collections import Counter
from datetime import UTC, datetime
from itertools import product
from random import Random
from zoneinfo import ZoneInfo

import pytest

from schemas.check import PlanChecker
from schemas.request import load_submission
from solver import Limits
from tests.solving import solve_json
from tests.templates.roster import random_records as rosters
from tests.templates.roster.expanded import Calendar
from tests.templates.schedule import random_records as schedules
from tests.templates.schedule.random_hours import with_hours
from tests.templates.timetable import random_records as timetables

_NO_COUNTING = {"waive": [{"constraint": "nothing"}], "constraints": [{"name": "nothing", "expr": "True"}]}


def strict(data):
    """A roster with some more hard rules, and no two rows of history alike."""
    for rule in (each for each in data["rules"][:2] if each["rule"] != "cost"):
        rule.pop("weight", None), rule.pop("priority", None)
    return data | {"history": list({(row["person"], row["end"]): row for row in data["history"]}.values())}


def roster(random):
    data = strict(rosters.random_records(random, people=2, shifts=5, rules=4))
    start, zone = rosters.random_solution(random, data), ZoneInfo(data["zone"])
    moments = {str(shift["id"]): datetime.fromisoformat(shift["start"]) for shift in data["shifts"]}
    moments = {id_: (each if each.tzinfo else each.replace(tzinfo=zone)).timestamp() for id_, each in moments.items()}
    now = sorted(moments.values())[random.randint(2, 4)]
    pairs = [(person, shift) for person in start["works"] for shift in moments if moments[shift] >= now]

    def plan(values):
        works = {person: dict(shifts) for person, shifts in start["works"].items()}
        for (person, shift), value in zip(pairs, values, strict=True):
            works[person][shift] = value
        return {"works": works}

    request = {"template": "roster", "data": data, "start": start, "now": datetime.fromtimestamp(now, zone).isoformat()}
    return request, plan, [(False, True)] * len(pairs), lambda item: True


def flexible_roster(random):
    data = strict(rosters.random_records(random, people=2, shifts=1, rules=3, types=1))
    start, shifts = rosters.random_solution(random, data), Calendar(data).shifts
    begins = {(str(shift["id"]), way): times["start"] for shift in shifts for way, times in shift["ways"].items()}
    now = random.choice(sorted(begins.values()))
    options = {
        (person, id_): [value for value in rosters.values_of(shift) if begins.get((id_, value), now) >= now]
        for shift in shifts
        for person, works in start["works"].items()
        if begins.get(((id_ := str(shift["id"])), works[id_]), now) >= now
    }

    def plan(values):
        works = {person: dict(each) for person, each in start["works"].items()}
        for (person, shift), value in zip(options, values, strict=True):
            works[person][shift] = value
        return {"works": works}

    moment = datetime.fromtimestamp(round(now * 3600), UTC).isoformat()
    return (
        {"template": "roster", "data": data, "start": start, "now": moment},
        plan,
        options.values(),
        lambda item: True,
    )


def schedule(random, make=schedules.random_data):
    data = make(random, 4)
    data["setups"] = [{key: setup[key] for key in ("from", "to", "time")} for setup in data["setups"]]
    start = schedules.random_solution(random, data, 4)
    now = sorted(start["start"].values())[random.choice([2, 2, 3])] + random.choice([0, 1])
    workers = {
        task["id"]: [each["id"] for each in data["workers"] if task["needs"][0] in each["tags"]]
        for task in data["tasks"]
        if "needs" in task
    }
    optional = [job["id"] for job in data["jobs"] if "skip_cost" in job]
    start |= {"worker": {task: random.choice(each) for task, each in workers.items()}} if workers else {}
    start |= {"skipped": dict.fromkeys(optional, False)} if optional else {}
    waiting = {task["id"]: task for task in data["tasks"] if start["start"][task["id"]] >= now}
    begun_jobs = {task.get("job") for task in data["tasks"] if task["id"] not in waiting}
    options = {("skipped", job): [False, True] for job in optional if job not in begun_jobs}
    for id_, task in waiting.items():
        options |= {("start", id_): range(now, 16), ("machine", id_): task.get("machines", [None])}
        options |= {("worker", id_): workers[id_]} if id_ in workers else {}

    def plan(values):
        whole = {family: dict(each) for family, each in start.items()}
        for (family, key), value in zip(options, values, strict=True):
            whole[family][key] = value
        return whole

    request = {"template": "schedule", "data": data, "start": start, "now": now}
    return request, plan, options.values(), lambda item: item.get("task") in waiting


def schedule_with_hours(random):
    return schedule(random, with_hours)


def timetable(random):
    data = timetables.random_school(random, lesson_count=3, most_days=2, most_periods=3, rule_count=3)
    data["rules"] += [{"rule": "placed", "weight": 1}] * random.randint(0, 1)
    times = [f"{day}:{period}" for day in data["days"] for period in range(1, data["periods"] + 1)]
    elapsed = times[: random.randrange(len(times) // 2, len(times))]
    places = dict(timetables.choices(data))
    start = {key: random.choice(each) for key, each in places.items()}
    waiting = [key for key, (time, *_) in start.items() if time not in elapsed]

    def plan(values):
        return timetables.as_solution((start | dict(zip(waiting, values, strict=True))).items())

    request = {"template": "timetable", "data": data, "start": timetables.as_solution(start.items())}
    choices = [[place for place in places[key] if place[0] not in elapsed] for key in waiting]
    names = {(str(lesson), str(meeting)) for lesson, meeting in waiting}

    def is_open(item):
        return (str(item.get("lesson")), str(item.get("meeting"))) in names

    return request | {"now": times[len(elapsed)]}, plan, choices, is_open


CASES = [roster, flexible_roster, schedule, schedule_with_hours, timetable]


def instance_of(violation):
    return json.dumps([violation["constraint"], violation["pointer"], violation["at"]])


def rank_of(verdict):
    levels = {each["priority"]: each["cost"] for each in verdict.get("levels", [])}
    return [levels.get(2, 0), levels.get(1, 0), verdict["objective"] or 0]


def judge(request, plans, is_open):
    """The instances that every plan breaks, and the verdicts on the plans that break nothing else."""
    free = {"template": request["template"], "data": request["data"]} | _NO_COUNTING
    checker = PlanChecker(load_submission(free, 60), Limits())
    verdicts = [checker.check(plan) for plan in plans]
    broken = [[each for each in verdict["violations"] if each["hard"]] for verdict in verdicts]
    always = set.intersection(*({instance_of(each) for each in violations} for violations in broken))

    def is_excused(violation):
        return not any(map(is_open, violation["items"])) if "items" in violation else instance_of(violation) in always

    allowed = [all(map(is_excused, violations)) for violations in broken]
    return always, [(plan, verdict) for plan, verdict, fits in zip(plans, verdicts, allowed, strict=True) if fits]


def is_infeasible_without_a_past(request):
    return solve_json({key: request[key] for key in ("template", "data")})["outcome"] == "infeasible"


def assert_agrees(case, seeds, most_plans):
    outcomes = Counter()
    for seed in seeds:
        request, plan, choices, is_open = case(Random(seed))
        plans = [plan(values) for values, _ in zip(product(*choices), range(most_plans + 1), strict=False)]
        if len(plans) > most_plans:
            continue
        always, allowed = judge(request, plans, is_open)
        result = solve_json(request)
        if result["outcome"] == "infeasible":
            causes = {instance_of(each) for each in result["conflict"]}
            is_hopeless = causes & always and (len(causes) == 1 or is_infeasible_without_a_past(request))
            assert is_hopeless or not allowed, seed
            outcomes["infeasible"] += 1
            continue
        verdict = next((verdict for plan, verdict in allowed if plan == result["solution"]), None)
        assert verdict is not None, seed
        reported = {instance_of(each) for each in result["violations"] if each.get("past")}
        assert reported == {instance_of(each) for each in verdict["violations"] if each["hard"]}, seed
        if len(result.get("levels", [])) == len(verdict.get("levels", [])):
            assert rank_of(verdict) == rank_of(result) == min(rank_of(each) for _, each in allowed), seed
        outcomes["excused" if reported else "clean"] += 1
    assert outcomes["excused"], outcomes


@pytest.mark.parametrize("case", CASES)
def test_the_past_stays_and_only_what_it_alone_breaks_is_excused(case):
    assert_agrees(case, range(8), 70)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_same_on_many_more_records(case):
    assert_agrees(case, range(200), 300)
