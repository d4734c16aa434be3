"""Dates, calendars, workers, attended setups and optional jobs: each key alone changes the answer."""

import pytest

from schemas.check import PlanChecker
from schemas.request import load_submission
from solver import Limits, ProblemError
from tests.solving import solve_json
from tests.templates.schedule.shops import makespan, request, solved, starts, task

FRIDAY = {"zone": "Europe/Berlin", "origin": "2026-10-23T00:00"}  # the clocks go back on the Sunday
SHIFTS = [
    {"id": name, "weekly": {"Mon-Fri": [hours]}}
    for name, hours in (("two", ["06:00", "22:00"]), ("early", ["06:00", "14:00"]), ("late", ["14:00", "22:00"]))
]
CNC = FRIDAY | {"calendars": SHIFTS, "machines": [{"id": "cnc", "calendar": "two"}]}


def times(*tasks, **data):
    """Each row's day of the month and time of day, from start to end."""
    return [f"{row['starts_at'][8:16]} {row['ends_at'][8:16]}" for row in solved(*tasks, **data)["rows"]]


def on(calendar, *tasks, **data):
    return times(*tasks, **CNC | {"calendars": [{"id": "two"} | calendar]} | data)


def test_a_pausable_task_stops_over_the_weekend_in_which_the_clocks_go_back():
    jobs = [{"id": "order", "due": "2026-10-26T06:30"}]
    result = solved(task("mill", "PT17H", "cnc", job="order", pausable=True), jobs=jobs, **CNC)
    [row], [late] = result["rows"], [each for each in result["violations"] if each["constraint"] == "late"]
    assert (row["starts_at"], row["ends_at"]) == ("2026-10-23T06:00:00+02:00", "2026-10-26T07:00:00+01:00")
    assert (row["pieces"], row["due"], row["late"]) == ([[360, 1320], [4740, 4800]], 4770, 30)
    assert (late["actual"], late["limit"]) == (4800, 4770)
    assert late["message"] == "order ends at 2026-10-26 07:00, 30 minutes after its due time of 2026-10-26 06:30"
    assert result["closed"]["machines"] == {"cnc": [[0, 360], [1320, 4740], [5700, 6180]]}


def test_a_result_has_downtime_in_minutes_and_frees_a_resource_during_a_pause():
    data = CNC | {"resources": [{"id": "crane", "capacity": 3, "unavailable": ["2026-10-24"]}]}
    result = solved(task("mill", "PT17H", "cnc", pausable=True, uses={"crane": 2}), **data)
    assert result["unavailable"]["resources"] == {"crane": [[1440, 2880]]}
    assert result["usage"] == {"crane": [[360, 2], [1320, 0], [4740, 2], [4800, 0]]}


def test_without_a_pause_no_opening_is_long_enough():
    result = solve_json(request(task("mill", "PT17H", "cnc"), **CNC))
    assert result["outcome"] == "infeasible"
    assert [entry["message"] for entry in result["conflict"]] == [
        'mill takes 17 hours without a pause, but its longest opening is 16 hours. Make it "pausable" or "unattended"'
    ]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, "26T06:00 26T16:00"), ({"pausable": True}, "23T20:00 26T14:00"), ({"unattended": True}, "23T20:00 24T06:00")],
)
def test_a_task_waits_or_pauses_or_runs_on(keys, expected):
    jobs = [{"id": "j", "release": "2026-10-23T20:00"}]
    assert times(task("a", "PT10H", "cnc", job="j", **keys), jobs=jobs, **CNC) == [expected]


def test_downtime_pauses_a_task_but_holds_back_one_that_is_unattended():
    machines = [{"id": "m", "unavailable": [[2, 5]]}]
    assert makespan(task("a", 3, "m", pausable=True), machines=machines) == 6
    assert makespan(task("a", 3, "m", unattended=True), machines=machines) == 8


@pytest.mark.parametrize(
    ("calendar", "expected"),
    [
        (SHIFTS[0] | {"closed": ["2026-10-23"]}, "26T06:00 26T10:00"),
        (SHIFTS[0] | {"closed": [["2026-10-01", "2026-10-23T07:00"]]}, "23T07:00 23T11:00"),
        (
            SHIFTS[0] | {"closed": ["2026-10-23"], "open": [["2026-10-23T09:00", "2026-10-23T13:00"]]},
            "23T09:00 23T13:00",
        ),
        (SHIFTS[0] | {"closed": [["2026-10-23", "2028-01-01"]]}, "03T06:00 03T10:00"),
        ({"weekly": {"Thu": [["22:00", "06:00"]]}}, "23T00:00 23T04:00"),
        ({"weekly": {"Sun": [["01:00", "04:00"]]}}, "25T01:00 25T04:00"),  # four hours only on this night
        ({"open": ["2026-10-27"]}, "27T00:00 27T04:00"),
    ],
)
def test_calendars_repeat_and_have_exceptions(calendar, expected):
    assert on(calendar, task("a", "PT4H", "cnc")) == [expected]


def test_the_night_on_which_the_clocks_go_forward_is_an_hour_short():
    nights = {"weekly": {"Sat": [["22:00", "06:00"]]}}
    assert on(nights, task("a", "PT8H", "cnc"), origin="2026-03-28") == ["04T22:00 05T06:00"]


def test_weekly_hours_have_no_end():
    chain = [task(number, "PT8H", "cnc", after=[number - 1] * bool(number)) for number in range(60)]
    rows = solved(*chain, **CNC | {"calendars": [{"id": "two", "weekly": {"Mon": [["08:00", "16:00"]]}}]})["rows"]
    assert rows[-1]["ends_at"] == "2027-12-13T16:00:00+01:00"


def test_a_date_alone_is_due_at_the_end_of_that_day_and_a_release_may_precede_the_origin():
    jobs = [{"id": "j", "release": "2026-10-01", "due": "2026-10-23"}]
    [row] = solved(task("a", "P1DT1.5H", job="j"), jobs=jobs, **FRIDAY)["rows"]
    assert (row["start"], row["due_at"], row["late"]) == (0, "2026-10-24T00:00:00+02:00", 90)


def test_a_pin_and_an_edit_may_be_dates():
    document = request(task("a", "PT1H", "cnc"), **CNC)
    plan = solve_json(document | {"pin": {"start": {"a": "2026-10-26T08:00"}}})["solution"]
    verdict = PlanChecker(load_submission(document, 60), Limits()).check(plan, {"start": {"a": "2027-10-26T08:00"}})
    assert (plan["start"], verdict["feasible"]) == ({"a": 4860}, True)
    assert verdict["rows"][0]["ends_at"] == "2027-10-26T09:00:00+02:00"


def test_capacity_follows_the_shifts():
    def end(late):
        crew = {"id": "crew", "capacity": [{"calendar": "early", "count": 2}, {"calendar": "late", "count": late}]}
        return max(times(*(task(n, "PT8H", uses={"crew": 1}) for n in range(4)), resources=[crew], **CNC))

    assert (end(2), end(1)) == ("23T14:00 23T22:00", "26T06:00 26T14:00")


def test_a_paused_task_keeps_its_machine_but_frees_its_resources():
    data = CNC | {"machines": [{"id": "cnc", "calendar": "early"}], "resources": [{"id": "crane", "capacity": 1}]}
    long = task("long", "PT9H", "cnc", uses={"crane": 1}, pausable=True)
    assert times(long, task("lift", "PT7H", uses={"crane": 1}), **data) == ["23T06:00 26T07:00", "23T14:00 23T21:00"]
    short = task("short", "PT1H", "cnc", needs=["x"])
    workers = [{"id": "bo", "tags": ["x"], "calendar": "late"}, {"id": "ada", "tags": ["y"], "calendar": "early"}]
    assert times(long | {"needs": ["y"], "uses": {}}, short, workers=workers, **CNC)[1] == "26T14:00 26T15:00"


def test_needs_picks_a_worker_who_has_the_skill_and_is_at_work():
    workers = [{"id": "ada", "name": "Ada", "tags": ["weld"], "calendar": "late"}, {"id": "bo", "tags": ["turn"]}]
    rows = solved(*(task(n, "PT1H", needs=["weld"]) for n in "ab"), workers=workers, **CNC)["rows"]
    assert sorted((row["worker_name"], row["starts_at"][11:16]) for row in rows) == [("Ada", "14:00"), ("Ada", "15:00")]
    assert solved(task("a", 1, needs=["bo"]), workers=workers, **CNC)["rows"][0]["worker"] == "bo"
    result = solve_json(request(task("a", 1, needs=["weld", "turn"]), workers=workers, **CNC))
    assert [entry["message"] for entry in result["conflict"]] == ["No worker has all the tags that a needs"]


@pytest.mark.parametrize(
    ("keys", "start"),
    [({}, "26T06:00"), ({"attended": True}, "26T08:00"), ({"pausable": True}, "26T07:00")],
)
def test_a_setup_may_need_open_hours(keys, start):
    setups = [{"from": "a", "to": "b", "time": "PT2H"} | keys]
    assert times(task("a", "PT15H", "cnc"), task("b", "PT1H", "cnc", after=["a"]), setups=setups, **CNC)[1][:8] == start


def two_changeovers(setters, release=0):
    tasks = [task(f"{m}{n}", 1, m, after=[f"{m}0"] * n, job="j" if n else None) for m in "pq" for n in (0, 1)]
    setups = [{"from": "all", "to": "all", "time": 3, "uses": {"setter": 1}}]
    jobs = [{"id": "j", "release": release}]
    return request(*tasks, setups=setups, resources=[{"id": "setter", "capacity": setters}], jobs=jobs)


def test_setups_share_a_setter_and_may_be_done_ahead():
    assert [solve_json(two_changeovers(*each))["objective"] for each in ((2,), (1,), (1, 7))] == [5, 8, 8]
    rows = solve_json(two_changeovers(1, 7))["rows"]
    assert sorted((row["setup_start"], row["setup_end"]) for row in rows if row["setup"]) == [(1, 4), (4, 7)]


def test_an_edit_by_hand_takes_its_setups_along():
    document = two_changeovers(1)
    plan = solve_json(document)["solution"]
    checker = PlanChecker(load_submission(document, 60), Limits())
    verdict = checker.check(plan, {"start": {"p0": 10, "p1": 20}})
    assert (verdict["feasible"], verdict["rows"][1]["setup_start"]) == (True, 11)
    [overload] = [
        each for each in checker.check(plan, {"setup_start": {"p1": 1, "q1": 1}})["violations"] if each["hard"]
    ]
    assert (overload["actual"], overload["limit"]) == (2, 1)


@pytest.mark.parametrize("solver", ["auto", {"name": "annealing", "max_steps": 500}])
def test_a_pinned_task_gets_the_setup_that_the_task_before_calls_for(solver):
    result = solve_json(two_changeovers(1) | {"pin": {"start": {"q1": 4}}, "solver": solver})
    assert (result["solution"]["setup_start"], result["objective"]) == ({"p0": 0, "p1": 4, "q0": 0, "q1": 1}, 8)


def test_a_setup_that_has_begun_stays_and_no_other_begins_before_now():
    document = two_changeovers(2, release=9)
    plan = solve_json(document)["solution"]
    plan["setup_start"] |= {"p1": 1, "q1": 6}
    assert solve_json(document | {"start": plan, "now": 2})["solution"]["setup_start"]["p1"] == 1
    assert solve_json(document | {"start": plan, "now": 2})["solution"]["setup_start"]["q1"] >= 2


@pytest.mark.parametrize(
    ("skip_cost", "due", "is_skipped"), [(4, None, True), (6, None, False), (2, 7, True), (4, 7, False)]
)
def test_a_job_is_skipped_if_that_costs_less_than_its_lateness_or_else_its_makespan(skip_cost, due, is_skipped):
    jobs = [{"id": "extra", "skip_cost": skip_cost, "due": due}, {"id": "main", "due": due}]
    result = solved(task("a", 5, "m", job="extra"), task("b", 5, "m", job="main", after=["a"]), jobs=jobs)
    assert (result["solution"]["skipped"]["extra"], result["costs"]["skip"]) == (is_skipped, skip_cost * is_skipped)
    assert [row["start"] for row in result["rows"]] == ([None, 0] if is_skipped else [0, 5])


def test_a_hard_skip_rule_keeps_a_job_and_one_that_cannot_fit_is_skipped():
    jobs = [{"id": "j", "skip_cost": 0}]
    assert not solved(task("a", 5, job="j"), jobs=jobs, rules=[{"rule": "skip"}])["rows"][0]["skipped"]
    assert solved(task("a", "PT17H", "cnc", job="j"), jobs=[{"id": "j", "skip_cost": 9999}], **CNC)["rows"][0][
        "skipped"
    ]


def test_no_task_is_later_than_it_need_be_unless_something_gains_by_it():
    tasks = task("long", 50), task("a", 2, "m", job="j"), task("b", 2, "m", job="late"), task("c", 3, "m", after=["a"])
    jobs = [{"id": "j", "due": 7}, {"id": "late", "release": 20}]
    document = request(*tasks, jobs=jobs) | {"start": {"start": {"long": 0, "a": 4, "b": 30, "c": 40}}}
    document["start"]["machine"] = {"long": None, "a": "m", "b": "m", "c": "m"}
    assert solve_json(document)["solution"]["start"] == {"long": 0, "a": 0, "b": 20, "c": 2}
    assert solve_json(document | {"change_cost": 1})["solution"]["start"] == document["start"]["start"]
    assert starts(*tasks, jobs=jobs, rules=[{"rule": "early", "weight": 1}]) == {"long": 0, "a": 5, "b": 20, "c": 7}


def test_an_own_constraint_reads_workers_and_moves_the_horizon():
    workers = [{"id": name, "tags": ["x"], "fields": {"wage": wage}} for name, wage in (("ada", 3), ("bo", 2))]
    document = request(task("a", "PT17H", "cnc", needs=["x"], pausable=True), workers=workers, **CNC)
    wages = {"for": "w in workers for t in w.tasks", "cost": "works_on[t, w] * w.fields.wage", "weight": 1}
    [row] = solve_json(document | {"constraints": ["end['a'] >= 400000", wages]})["rows"]
    assert (row["worker"], row["ends_at"]) == ("bo", "2027-07-27T18:40:00+02:00")


def test_more_work_than_the_open_hours_hold_is_one_conflict():
    tasks = [task(number, "PT2H", "cnc") for number in range(17)]
    [entry] = solve_json(request(*tasks, rules=[{"rule": "makespan", "max": "2026-10-26"}], **CNC))["conflict"]
    assert (entry["at"]["work"], entry["at"]["room"]) == (34 * 60, 32 * 60)


@pytest.mark.parametrize(
    ("data", "pointer", "words"),
    [
        ({"origin": None, "zone": None}, "/calendars/0/weekly", 'need "origin"'),
        ({"zone": None}, "/origin", 'Needs a "zone"'),
        ({"jobs": [{"id": "j", "due": "2026-10-25T02:30"}]}, "/jobs/0/due", "repeat this time"),
        ({"tasks": [task("a", "P1M")]}, "/tasks/0/duration", "weeks, days, hours and minutes"),
        ({"tasks": [task("a", "PT90S")]}, "/tasks/0/duration", "whole number of minutes"),
        ({"tasks": [task("a", "PT1H")], "origin": None, "zone": None}, "/tasks/0/duration", 'needs "origin"'),
        ({"tasks": [task("a", 1, pausable=True, unattended=True)]}, "/tasks/0/unattended", "either"),
        ({"machines": [{"id": "cnc", "calendar": "erly"}]}, "/machines/0/calendar", 'Did you mean "early"'),
        ({"calendars": [{"id": "two", "weekly": {"Mon-Fri": [], "Fri": []}}]}, "/calendars/0/weekly/Fri", "again"),
        ({"calendars": [{"id": "two", "closed": [["2026-10-26", "2026-10-26"]]}]}, "/calendars/0/closed/0", "before"),
    ],
)
def test_a_fault_names_its_place_and_its_cause(data, pointer, words):
    with pytest.raises(ProblemError) as caught:
        solve_json({"template": "schedule", "data": {"tasks": [task("a", 1, "cnc")]} | CNC | data})
    assert (caught.value.faults[0].pointer, words in caught.value.faults[0].detail) == (f"/data{pointer}", True)
