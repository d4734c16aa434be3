"""Each rule, and each of its keys, alone changes the answer."""

import json
import re
from pathlib import Path

import pytest

from tests.solving import check_json, solve_json
from tests.templates.timetable.schools import conflict_of, lesson, plan, request

WEEK = {"days": ["Mon", "Tue", "Wed"], "periods": 4}
LESSONS = (
    lesson("a", "t", groups=["g"], count=2, tags=["core"], subject="maths"),
    lesson("b", "t", groups=["h"], count=2, subject="art"),
    lesson("c", "u", groups=["g"], length=2),
)
ROOMS = [{"id": "r", "building": "main"}, {"id": "s", "tags": ["annex"], "building": "barn"}]
WINDOWS = [
    {"id": f"{day} {half}", "tags": ["half-day", half], "times": [f"{day}:{period}" for period in periods]}
    for day in WEEK["days"]
    for half, periods in (("am", (1, 2)), ("pm", (3, 4)))
]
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
    ({"rule": "same_room", "sets": [["b", "c"]]}, 1),
    ({"rule": "avoid", "times": ["pm"], "subjects": ["art"]}, 1),
    ({"rule": "avoid", "times": ["Tue"], "starts": True}, 2),
    ({"rule": "avoid", "times": ["*:3", "*:4"], "rooms": ["s"]}, 2),
    ({"rule": "only", "times": ["am"], "starts": True}, 2),
    ({"rule": "spread", "sets": [["a", "b"], ["b", "c"]]}, 4),
    ({"rule": "spread", "pooled": True, "unit": "half-day"}, 1),
    ({"rule": "adjacent"}, 1),
    ({"rule": "adjacent", "sets": [["a", "b"]]}, 2),
    ({"rule": "distance", "min": 2}, 3),
    ({"rule": "distance", "max": 0}, 1),
    ({"rule": "distance", "min": 3, "unit": "period"}, 2),
    ({"rule": "together", "lessons": ["a", "b"], "same": "day"}, 1),
    ({"rule": "together", "sets": [["a", "b"]], "same": "period"}, 2),
    ({"rule": "consecutive", "lessons": ["a", "b"], "any_order": True}, 1),
    ({"rule": "ordered", "lessons": ["a", "b"], "if_same_day": True}, 1),
    ({"rule": "load", "teachers": ["u"], "min": 1, "allow_empty": False}, 2),
    ({"rule": "load", "teachers": ["t"], "max": 1, "per": "half-day"}, 1),
    ({"rule": "load", "teachers": ["t"], "max": 1, "flat": True}, 1),
    ({"rule": "load", "teachers": ["t"], "max": 0, "allowance": 1}, 3),
    ({"rule": "load", "pooled": True, "per": "week", "max": 4}, 1),
    ({"rule": "meetings", "lessons": "all", "max": 1}, 1),
    ({"rule": "meetings", "lessons": ["b"], "min": 1}, 1),
    ({"rule": "meetings", "pooled": True, "per": "period", "max": 1}, 1),
    ({"rule": "meetings", "rooms": ["r"], "per": "week", "max": 1}, 2),
    ({"rule": "days", "teachers": ["t"], "max": 0, "times": ["*:1"]}, 1),
    ({"rule": "days", "teachers": ["t"], "max": 1, "unit": "half-day"}, 2),
    ({"rule": "days", "teachers": ["t"], "min": 1, "lessons": []}, 1),
    ({"rule": "split_days", "teachers": "all", "side": ["am"]}, 2),
    ({"rule": "variety", "teachers": ["t"], "of": "subjects", "max": 1}, 1),
    ({"rule": "variety", "groups": "all", "of": "buildings", "max": 1, "per": "day"}, 1),
    ({"rule": "variety", "pooled": True, "of": ["core", "b", "c"], "max": 1}, 2),
    ({"rule": "run", "teachers": ["t"], "max": 1, "unit": "day"}, 1),
    ({"rule": "gaps", "teachers": ["t"], "unit": "half-day", "from_first": True}, 1),
    ({"rule": "late_starts", "groups": "all"}, 3),
    ({"rule": "late_starts", "groups": "all", "by": 2}, 1),
    ({"rule": "span", "teachers": "all", "max": 2}, 2),
    ({"rule": "rest", "teachers": ["t"], "min": 4}, 2),
    ({"rule": "begins_day", "teachers": "all", "subjects": ["maths"]}, 2),
    ({"rule": "ends_day", "groups": "all"}, 1),
    ({"rule": "changes", "teachers": "all", "of": "rooms"}, 1),
    ({"rule": "travel", "groups": "all", "between": "buildings", "min": 2}, 1),
    ({"rule": "separate", "teachers": "all", "first": ["b"], "then": ["core"], "min": 3}, 2),
]


def school(*rules, **data):
    return request(*LESSONS, **WEEK, rooms=ROOMS, windows=WINDOWS, rules=list(rules), **data)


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
        {"rule": "adjacent"},
        {"rule": "distance", "min": 2},
        {"rule": "meetings", "lessons": "all", "max": 1},
        {"rule": "split_days", "teachers": "all", "side": ["am"]},
        {"rule": "variety", "teachers": ["t"], "of": "subjects", "max": 1, "per": "day"},
        {"rule": "late_starts", "groups": "all"},
        {"rule": "span", "teachers": "all", "max": 2},
        {"rule": "rest", "teachers": ["t"], "min": 4},
        {"rule": "begins_day", "teachers": "all", "subjects": ["maths"]},
        {"rule": "ends_day", "groups": "all"},
        {"rule": "changes", "teachers": "all", "of": "rooms"},
        {"rule": "travel", "groups": "all", "between": "buildings", "min": 2},
        {"rule": "separate", "teachers": "all", "first": ["b"], "then": ["core"], "min": 3},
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


def test_consecutive_over_breaks_passes_a_closed_period():
    rule, solution = (
        {"rule": "consecutive", "lessons": ["b", "a"]},
        plan(a="Mon:4@r Tue:4@r", b="Mon:2@r Tue:1@r", c="Wed:1@r"),
    )
    assert [cost_of(rule | {"over_breaks": each}, solution, closed=["*:3"]) for each in (False, True)] == [2, 1]


def test_same_room_if_adjacent_counts_only_meetings_that_follow_at_once():
    solution = plan(a="Mon:2@s Mon:4@s", b="Mon:1@r Tue:3@r", c="Tue:2@s")
    assert cost_of({"rule": "same_room", "pooled": True, "if_adjacent": True}, solution) == 1


def test_a_cyclic_rest_lies_between_the_last_day_and_the_first():
    rule, solution = (
        {"rule": "rest", "teachers": ["t"], "min": 2},
        plan(a="Mon:1@r Mon:2@r", b="Wed:3@r Wed:4@r", c="Tue:2@s"),
    )
    assert [cost_of(rule | {"cyclic": each}, solution) for each in (False, True)] == [0, 2]


@pytest.mark.parametrize(
    ("rule", "solution"),
    [
        ({"rule": "clash", "except": {"lessons": ["short"]}}, plan(long="Mon:1", short="Mon:2")),
        ({"rule": "placed", "except": {"lessons": ["short"]}}, plan(long="Mon:1", short="-")),
    ],
)
def test_a_hard_rules_exception_is_exempt_from_the_default_too(rule, solution):
    document = request(*CROWDED, periods=2, rules=[rule])
    assert check_json(document, solution)["feasible"]
    assert solve_json(document)["solution"] is not None


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"rule": "adjacent"}, "Meeting 1 of a and meeting 2 of a share a day, but are not adjacent"),
        ({"rule": "load", "teachers": ["t"], "max": 1, "per": "half-day"}, "t has 2 periods in Mon am, 1 more than 1"),
        ({"rule": "ends_day", "groups": "all"}, "Meeting 1 of a does not end its pupils' day"),
        ({"rule": "rest", "teachers": ["t"], "min": 4}, "t rests 2 periods before Tue, 2 fewer than 4"),
    ],
)
def test_a_violation_says_who_and_when(rule, message):
    assert [each["message"] for each in check_json(school(rule), PLAN)["violations"]] == [message]


def test_the_manuals_examples_of_rules_and_windows_hold():
    page = (Path(__file__).parents[3] / "docs/timetable.md").read_text("utf-8")
    rules, fortnight = map(json.loads, re.findall(r"```json\n(.*?)```", page.partition("### Limits")[2], re.DOTALL))
    days = [row["day"][-1] for row in solve_json({"template": "timetable", "data": fortnight})["rows"]]
    assert sorted(days) == ["A", "A", "B", "B"]
    lessons = lesson("a", "t", groups=["g"], subject="maths", count=3), lesson("b", subject="swimming")
    document = request(*lessons, teachers=[{"id": "t", "tags": ["part-time"]}], rules=rules)
    assert [name for name, _ in conflict_of(document)] == ["load"]
