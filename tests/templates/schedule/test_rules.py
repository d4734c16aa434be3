"""Each rule alone changes the answer."""

import pytest

from tests.solving import solve_json
from tests.templates.schedule.shops import conflict_of, makespan, request, solved, starts, task

FLEXIBLE = {"id": "a", "job": "j", "tags": ["wet"], "machines": {"fast": 2, "slow": 5}}
# To be on time, the job's task has to go first, and that holds up a long chain.
HURRIED = task("urgent", 2, "m", job="j"), task("first", 1, "m"), task("long", 9, after=["first"])
DUE = [{"id": "j", "due": 2}]


def test_makespan_costs_only_what_lies_past_its_max():
    assert solved(task("a", 7), rules=[{"rule": "makespan", "max": 4, "weight": 2}])["objective"] == 6


def test_a_hard_makespan_is_a_limit_and_replaces_the_default():
    limit = {"rule": "makespan", "max": 3}
    result = solve_json(request(FLEXIBLE, rules=[limit]))
    assert (result["solution"]["machine"], result["objective"]) == ({"a": "fast"}, None)
    assert conflict_of(request(FLEXIBLE, rules=[limit | {"max": 1}])) == [("makespan", {})]


@pytest.mark.parametrize("scope", [{"jobs": ["j"]}, {"tasks": ["urgent"]}, {"except": {"tasks": ["first", "long"]}}])
def test_the_default_makespan_holds_for_the_tasks_that_no_rule_selects(scope):
    rules = [{"rule": "makespan", "name": "mine", "weight": 5, **scope}]
    assert solved(*HURRIED, rules=rules)["costs"] == {"mine": 10, "makespan": 12}


def test_a_makespan_of_machines_measures_whatever_runs_there():
    rules = [{"rule": "makespan", "machines": ["fast"], "weight": 3}]
    assert solved(FLEXIBLE, rules=rules)["solution"]["machine"] == {"a": "slow"}


def test_being_on_time_outweighs_the_makespan_by_default():
    assert (makespan(*HURRIED), makespan(*HURRIED, jobs=DUE)) == (10, 12)


@pytest.mark.parametrize(("weight", "end"), [(0, 10), (1, 10), (3, 12)])
def test_a_weighted_late_trades_with_the_makespan(weight, end):
    assert makespan(*HURRIED, jobs=DUE, rules=[{"rule": "late", "weight": weight}]) == end


def test_a_hard_late_is_a_deadline():
    document = request(task("a", 3, job="j"), jobs=DUE)
    assert solve_json(document)["costs"]["late"] == 1
    assert conflict_of(request(task("a", 3, job="j"), jobs=DUE, rules=[{"rule": "late"}])) == [("late", {"job": "j"})]


@pytest.mark.parametrize(("price", "start"), [({}, 897), ({"weight": 2}, 897), ({"weight": 0.5}, 0)])
def test_early_holds_a_job_back_until_it_is_due(price, start):
    jobs = [{"id": "j", "due": 900}]
    assert starts(task("a", 3, job="j"), jobs=jobs, rules=[{"rule": "early", **price}]) == {"a": start}


@pytest.mark.parametrize(
    ("rule", "machine"),
    [({"weight": 1}, "fast"), ({"weight": 3}, "slow"), ({}, "slow"), ({"machines": ["slow"]}, "fast")],
)
def test_setup_charges_for_the_time_spent_on_setups(rule, machine):
    tasks = task("b", 1, "fast"), FLEXIBLE | {"after": ["b"]}
    result = solved(*tasks, setups=[{"from": "b", "to": "a", "time": 1}], rules=[{"rule": "setup", **rule}])
    assert result["solution"]["machine"]["a"] == machine


@pytest.mark.parametrize("rule", [{"rule": "avoid", "machines": ["fast"]}, {"rule": "only", "machines": ["slow"]}])
@pytest.mark.parametrize(
    ("keys", "objective"),
    [
        ({}, 5),
        ({"weight": 2}, 4),
        ({"tasks": ["wet"], "jobs": ["j"]}, 5),
        ({"tasks": ["wet"], "jobs": ["k"]}, 2),
        ({"except": {"jobs": ["j"]}}, 2),
    ],
)
def test_avoid_and_only_steer_the_selected_tasks_that_need_a_machine(rule, keys, objective):
    assert solved(FLEXIBLE, task("b", 1, job="k"), rules=[rule | keys])["objective"] == objective


@pytest.mark.parametrize("rule", [{"rule": "late"}, {"rule": "setup"}, {"rule": "makespan", "tasks": []}])
def test_a_rule_that_selects_nothing_is_a_warning(rule):
    assert [warning["pointer"] for warning in solved(FLEXIBLE, rules=[rule])["warnings"]] == ["/data/rules/0"]
