"""Each rule, and each of its keys, alone changes the answer."""

import pytest

from tests.solving import check_json, solve_json
from tests.templates.timetable.schools import conflict_of, lesson, plan, request

WEEK = {"days": ["Mon", "Tue", "Wed"], "periods": 4}
LESSONS = (
    lesson("a", "t", groups=["g"], count=2, tags=["core"]),
    lesson("b", "t", groups=["h"], count=2),
    lesson("c", "u", groups=["g"], length=2),
)
ROOMS = ["r", {"id": "s", "tags": ["annex"]}]
PLAN = plan(a="Mon:2@r Mon:4@s", b="Mon:1@r Tue:3@r", c="Tue:2@s")

AMOUNTS = [
    ({"rule": "avoid", "times": ["*:3"]}, 2),
    ({"rule": "avoid", "times": ["Tue"], "teachers": ["u"]}, 2),
    ({"rule": "avoid", "times": ["Tue"], "groups": ["h"]}, 1),
    ({"rule": "avoid", "times": ["Mon"], "lessons": ["core"]}, 2),
    ({"rule": "avoid", "times": ["Mon", "Tue"], "teachers": ["t"], "groups": ["g"]}, 2),
    ({"rule": "avoid", "times": ["Mon"], "except": {"groups": ["g"]}}, 1),
    ({"rule": "avoid", "rooms": ["annex"]}, 3),
    ({"rule": "only", "times": ["Mon", "Tue:2"]}, 2),
    ({"rule": "only", "rooms": ["annex"], "lessons": ["b"]}, 2),
    ({"rule": "spread"}, 1),
    ({"rule": "spread", "apart": 2}, 2),
    ({"rule": "spread", "pooled": True}, 4),
    ({"rule": "load", "teachers": "all", "max": 1}, 3),
    ({"rule": "load", "teachers": ["t"], "min": 3}, 2),
    ({"rule": "load", "teachers": ["t"], "max": 1, "times": ["*:1", "*:2"]}, 1),
    ({"rule": "load", "teachers": ["t"], "max": 1, "lessons": ["a"]}, 1),
    ({"rule": "load", "groups": ["g"], "max": 1}, 2),
    ({"rule": "run", "teachers": "all", "max": 1}, 2),
    ({"rule": "run", "groups": "all", "max": 1}, 1),
    ({"rule": "days", "teachers": "all", "max": 1}, 1),
    ({"rule": "days", "teachers": "all", "min": 3}, 3),
    ({"rule": "gaps", "teachers": "all"}, 1),
    ({"rule": "gaps", "groups": ["g"], "from_first": True}, 3),
    ({"rule": "gaps", "groups": ["g"], "from_first": True, "max": 1}, 2),
    ({"rule": "gaps", "groups": ["g"], "from_first": True, "max": 1, "per": "day"}, 1),
    ({"rule": "together", "lessons": ["a", "b"]}, 2),
    ({"rule": "consecutive", "lessons": ["b", "a"]}, 1),
    ({"rule": "ordered", "lessons": ["a", "b"]}, 1),
    ({"rule": "same_room"}, 1),
]


def school(*rules, **data):
    return request(*LESSONS, **WEEK, rooms=ROOMS, rules=list(rules), **data)


def cost_of(rule, solution=PLAN, **data):
    verdict = check_json(school(rule | {"weight": 1}, **data), solution)
    assert verdict["feasible"]
    return verdict["objective"] or 0


@pytest.mark.parametrize(("rule", "amount"), AMOUNTS, ids=lambda each: str(each))
def test_a_rule_costs_its_amount_and_rules_the_plan_out_if_it_is_hard(rule, amount):
    assert cost_of(rule) == amount
    broken = {(each["constraint"], each["pointer"]) for each in check_json(school(rule), PLAN)["violations"]}
    assert broken == {(rule["rule"], "/data/rules/0")}


@pytest.mark.parametrize(
    "rule",
    [
        {"rule": "avoid", "times": ["*:3"]},
        {"rule": "only", "rooms": ["annex"]},
        {"rule": "spread", "apart": 2},
        {"rule": "load", "teachers": "all", "max": 2},
        {"rule": "run", "teachers": ["t"], "max": 1},
        {"rule": "days", "teachers": "all", "max": 1},
        {"rule": "gaps", "teachers": "all"},
        {"rule": "consecutive", "lessons": ["b", "a"]},
        {"rule": "ordered", "lessons": ["a", "b"]},
        {"rule": "same_room"},
    ],
    ids=lambda rule: rule["rule"],
)
def test_a_hard_rule_moves_a_plan_that_would_otherwise_stay(rule):
    result = solve_json(school(rule) | {"start": PLAN, "solver": "backtracking"})
    assert (cost_of(rule) > 0, cost_of(rule, result["solution"])) == (True, 0)


def test_together_starts_two_lessons_at_once():
    rules = [{"rule": "together", "lessons": ["a", "b"]}]
    document = request(lesson("a", "t"), lesson("b", "u"), rules=rules) | {"solutions": "all"}
    assert sorted((each["time"]["a"]["1"], each["time"]["b"]["1"]) for each in solve_json(document)["solutions"]) == [
        (f"Mon:{period}",) * 2 for period in (1, 2, 3)
    ]


def test_a_break_ends_a_run_and_parts_consecutive_lessons():
    assert cost_of({"rule": "run", "teachers": ["t"], "max": 1}, breaks=[1]) == 0
    assert cost_of({"rule": "consecutive", "lessons": ["b", "a"]}, breaks=[1]) == 2


@pytest.mark.parametrize("data", [{"closed": ["Mon:3"]}, {"teachers": [{"id": "t", "unavailable": ["Mon:3"]}, "u"]}])
def test_a_closed_or_unavailable_period_is_no_gap(data):
    assert cost_of({"rule": "gaps", "teachers": "all"}, **data) == 0


CROWDED = lesson("long", "t", length=2), lesson("short", "t")


def test_a_soft_placed_leaves_out_the_fewest_periods():
    assert solve_json(request(*CROWDED, periods=2))["outcome"] == "infeasible"
    result = solve_json(request(*CROWDED, periods=2, rules=[{"rule": "placed", "weight": 3}]))
    assert (result["solution"], result["objective"]) == (plan(long="Mon:1", short="-"), 3)


def test_placed_stays_hard_for_the_lessons_that_no_rule_selects():
    result = solve_json(request(*CROWDED, periods=2, rules=[{"rule": "placed", "lessons": ["long"], "weight": 3}]))
    assert (result["solution"], result["objective"]) == (plan(long="-", short="Mon:1"), 6)


def test_other_rules_ignore_an_unplaced_meeting():
    rules = [{"rule": "placed", "weight": 1}, {"rule": "only", "times": ["Wed"]}, {"rule": "spread"}]
    assert check_json(school(*rules), plan(a="- -", b="- -", c="Wed:1@r"))["feasible"]


@pytest.mark.parametrize(("weight", "objective"), [(4, 12), (0, 0)])
def test_a_soft_clash_counts_each_teacher_pupil_and_room(weight, objective):
    lessons = [lesson(id_, "t", groups=["g"]) for id_ in "ab"]
    assert conflict_of(request(*lessons, periods=1, rooms=["r"]))
    result = solve_json(request(*lessons, periods=1, rooms=["r"], rules=[{"rule": "clash", "weight": weight}]))
    assert (result["solution"], result["objective"] or 0) == (plan(a="Mon:1@r", b="Mon:1@r"), objective)


@pytest.mark.parametrize(("keys", "time"), [({}, "Mon:2"), ({"weight": 9}, "Mon:1"), ({"priority": 1}, "Mon:1")])
def test_weight_and_priority_decide_between_two_wishes(keys, time):
    wishes = [{"rule": "avoid", "times": ["*:1"], "weight": 5}, {"rule": "avoid", "times": ["*:2"], "weight": 1} | keys]
    assert solve_json(request(lesson("a"), periods=2, rules=wishes))["solution"] == plan(a=time)


def test_a_rules_name_labels_its_cost_and_a_rule_that_selects_nothing_is_a_warning():
    rules = {"rule": "spread", "name": "mine", "weight": 2}, {"rule": "spread", "lessons": []}
    verdict = check_json(school(*rules), PLAN)
    assert (verdict["costs"], [each["pointer"] for each in verdict["warnings"]]) == ({"mine": 2}, ["/data/rules/1"])
