"""`now`, the costs of change and candidates, on small plans whose answers are known."""

import pytest

from schemas.check import PlanChecker
from schemas.request import load_submission
from solver import Limits, ProblemError
from tests.solving import solve_json


def ward(people, days, *rules, **keys):
    """`people` has each one's shifts in the plan so far. Shift dN is on N October."""
    shifts = [{"id": f"d{n}", "start": f"2026-10-0{n}T08:00", "end": f"2026-10-0{n}T16:00"} for n in range(1, days + 1)]
    works = {person: {each["id"]: each["id"] in worked.split() for each in shifts} for person, worked in people.items()}
    data = {"people": list(people), "shifts": shifts, "rules": list(rules)}
    return {"template": "roster", "data": data, "start": {"works": works}} | keys


def shop(tasks, start, data=None, **keys):
    records = [{"id": id_, "duration": 2, "machines": ["m"]} | more for id_, more in tasks.items()]
    plan = {"start": start, "machine": dict.fromkeys(start, "m")}
    return {"template": "schedule", "data": {"tasks": records} | (data or {}), "start": plan} | keys


def week(times, **keys):
    lessons = [{"id": id_, "teachers": ["t"]} for id_ in times]
    data = {"days": ["Mon", "Tue"], "periods": 2, "lessons": lessons, "rooms": ["r1", "r2"]}
    plan = {"time": {id_: {"1": time} for id_, time in times.items()}, "room": {id_: {"1": "r1"} for id_ in times}}
    return {"template": "timetable", "data": data, "start": plan} | keys


def staff(result):
    return [row["person"] for row in result["rows"]]


def excused(result):
    return [(each["constraint"], each["at"]) for each in result["violations"] if each.get("past")]


def refusal(document):
    with pytest.raises(ProblemError) as error:
        solve_json(document)
    return str(error.value)


def candidates(document, wanted):
    return PlanChecker(load_submission(document, 60), Limits()).check(None, candidates=wanted)["candidates"]


def test_a_limit_that_the_past_has_passed_is_passed_no_further_unless_a_hard_rule_needs_it():
    rules = {"rule": "shifts", "max": 1}, {"rule": "want", "people": ["a"], "weight": 9, "priority": 3}
    result = solve_json(ward({"a": "d1 d2 d3", "b": ""}, 3, *rules, now="2026-10-03"))
    assert (staff(result), excused(result)) == (["a", "a", "b"], [("shifts", {"person": "a"})])
    alone = solve_json(ward({"a": "d1 d2"}, 3, rules[0], {"rule": "cover"}, now="2026-10-03"))
    assert (staff(alone), alone["levels"], alone["violations"][0]["actual"]) == (
        ["a"] * 3,
        [{"priority": 1, "cost": 1}],
        3,
    )


def test_a_past_shift_that_nobody_could_have_covered_is_excused_and_a_coming_one_is_not():
    document = ward({"a": "d1"}, 2, {"rule": "cover"}, now="2026-10-02")
    document["data"]["shifts"][0]["min"] = 2
    assert excused(solve_json(document)) == [("cover", {"shift": "d1"})]
    document["data"]["shifts"][1]["min"] = 2
    assert [each["at"] for each in solve_json(document)["conflict"]] == [{"shift": "d2"}]


def test_a_conflict_names_the_past_and_relax_leaves_it_as_it_was():
    document = ward(
        {"a": "d1"}, 2, {"rule": "cover", "shifts": ["d2"]}, {"rule": "rest", "hours": 20}, now="2026-10-02", relax=True
    )
    result = solve_json(document)
    assert [each["message"] for each in result["conflict"] if each["constraint"] == "now"] == [
        "d1 began before now, and stays as it was"
    ]
    assert result["closest"]["works"]["a"]["d1"] is True


def test_a_pin_says_what_really_happened():
    pin = {"works": {"a": {"d1": False}, "b": {"d1": True}}}
    result = solve_json(ward({"a": "d1 d2", "b": ""}, 2, now="2026-10-02", pin=pin, change_cost=1))
    assert (staff(result), len(result["changes"])) == (["b", "a"], 2)


def test_tasks_that_overlapped_still_keep_the_next_off_their_machine():
    result = solve_json(shop({"a": {"duration": 5}, "b": {}, "c": {}}, {"a": 0, "b": 1, "c": 3}, now=2))
    assert result["solution"]["start"] == {"a": 0, "b": 1, "c": 5}
    assert [each["items"] for each in result["violations"] if each.get("past")] == [[{"task": "a"}, {"task": "b"}]]


def test_a_deadline_that_has_passed_is_missed_by_as_little_as_can_be():
    data = {"jobs": [{"id": "j", "due": 3}], "rules": [{"rule": "late"}]}
    document = shop({"a": {}, "b": {"job": "j"}}, {"a": 10, "b": 12}, data, now=10, change_cost=1, change_priority=5)
    result = solve_json(document)
    assert (result["solution"]["start"], excused(result)) == ({"a": 12, "b": 10}, [("late", {"job": "j"})])


def test_a_task_that_overran_its_successors_setup_leaves_later_setups_in_force():
    data = {"setups": [{"from": "all", "to": "all", "time": 2, "attended": True}]}
    document = shop({"a": {}, "b": {"after": ["a"]}, "c": {"after": ["b"]}}, {}, data)
    plan = solve_json(document)["solution"]
    assert plan["start"] == {"a": 0, "b": 4, "c": 8}
    document["data"]["tasks"][0]["duration"] = 3
    begun = solve_json(document | {"start": plan, "now": 5})
    assert (begun["solution"]["start"], excused(begun)[0][0]) == ({"a": 0, "b": 4, "c": 8}, "changeover")
    waiting = solve_json(document | {"start": plan, "now": 3, "change_cost": 1})
    assert (waiting["solution"]["start"], waiting["costs"]["change_cost"]) == ({"a": 0, "b": 5, "c": 9}, 2)


def test_a_skipped_job_has_not_begun_and_is_no_change_while_it_stays_out():
    document = shop({"a": {"job": "j"}}, {"a": 0}, {"jobs": [{"id": "j", "skip_cost": 1}]}, now=5, change_cost=1)
    document["start"]["skipped"] = {"j": True}
    assert solve_json(document)["changes"] == []
    assert solve_json(document | {"pin": {"skipped": {"j": False}}})["solution"]["start"] == {"a": 5}


def test_a_visit_that_was_left_out_has_not_begun_once_it_is_given_a_vehicle():
    data = {"places": ["depot", "mill"], "travel": {"distance": [[0, 4], [4, 0]]}, "visits": ["mill"]}
    data["vehicles"] = [{"id": "van", "start": "depot", "hours": [0, 100]}]
    start = {"vehicle": {"mill": None}, "position": {"mill": 0}, "start": {"mill": 0}}
    document = {"template": "routes", "data": data, "start": start, "now": 20, "pin": {"vehicle": {"mill": "van"}}}
    assert solve_json(document)["solution"]["start"] == {"mill": 24}


@pytest.mark.parametrize("now", ["Tue", "tue:1", "2026-10-06", "2026-10-05T09:01"])
def test_a_timetables_now_is_a_time_a_day_or_a_date(now):
    document = week({"art": "Mon:2", "gym": None}, now=now)
    document["data"] |= {
        "first_day": "2026-10-05",
        "clock": [["08:00", "09:00"], ["09:00", "10:00"]],
        "closed": ["Tue:1"],
    }
    assert solve_json(document)["solution"]["time"] == {"art": {"1": "Mon:2"}, "gym": {"1": "Tue:2"}}


def test_a_now_that_cannot_be_honoured_is_refused():
    assert refusal(ward({"a": ""}, 1, now="2026-10-01", start=None)).startswith('/now: This needs "start"')
    assert refusal(week({"art": "Mon:1"}, now="Sun")).startswith('/now: Must be a time such as "Mon:1"')
    assert refusal(shop({"a": {}}, {"a": 0}, now="2026-10-01")).startswith('/now: A date needs "origin"')
    assert refusal(shop({"a": {"machines": ["n"]}}, {"a": 0}, now=1)).startswith('/now: a began on "m" before now')


def test_a_cost_for_each_person_gathers_the_changes_on_one():
    rules = [
        {"rule": "avoid", "people": [who], "shifts": [shift], "weight": 1} for who, shift in (("b", "d1"), ("c", "d2"))
    ]
    document = ward({"a": "d1 d2", "b": "", "c": ""}, 2, {"rule": "avoid", "people": ["a"]}, *rules)
    assert staff(solve_json(document | {"change_cost": 1})) == ["c", "b"]
    result = solve_json(document | {"change_cost": {"each": 1, "per_person": 5}})
    assert (len(set(staff(result))), result["costs"]["people disturbed"], result["costs"]["change_cost"]) == (1, 10, 4)


def test_a_worker_who_takes_a_task_over_is_disturbed_too():
    workers = [{"id": "ada", "tags": ["w"], "unavailable": [[0, 99]]}, {"id": "bo", "tags": ["w"]}]
    document = shop({"a": {"needs": ["w"]}}, {"a": 0}, {"workers": workers}, change_cost={"per_person": 5})
    document["start"]["worker"] = {"a": "ada"}
    assert solve_json(document)["costs"]["people disturbed"] == 10


def test_a_near_change_costs_more_so_a_far_one_is_made():
    rules = (
        {"rule": "shifts", "people": ["a"], "max": 1},
        {"rule": "avoid", "people": ["b"], "shifts": ["d2"], "weight": 1},
    )
    document = ward({"a": "d1 d2", "b": ""}, 2, *rules)
    assert staff(solve_json(document | {"change_cost": 1})) == ["b", "a"]
    near = {"each": 1, "near": {"until": "2026-10-02", "times": 3}}
    assert staff(solve_json(document | {"change_cost": near})) == ["a", "b"]
    forced = solve_json(document | {"change_cost": near, "pin": {"works": {"b": {"d1": True}}}})
    assert (forced["costs"]["change_cost"], forced["costs"]["near changes"]) == (2, 4)


def test_a_timetable_counts_teachers_and_near_meetings_even_if_a_room_is_gone():
    cost = {"time": 2, "room": 1, "per_person": 10, "near": {"until": "Tue", "times": 2}}
    document = week({"art": "Mon:1", "gym": "Tue:1"}, change_cost=cost)
    document["data"] |= {"rooms": ["r2"], "closed": ["Mon:1"]}
    costs = solve_json(document)["costs"]
    assert [costs[name] for name in ("change_cost", "near changes", "people disturbed")] == [4, 3, 10]


def test_a_meetings_candidates_are_the_times_from_now_with_the_clash_that_each_would_bring():
    found = candidates(week({"art": "Tue:1", "gym": "Tue:2"}, now="Mon:2", change_cost=1), {"lesson": "art"})
    assert [(each["time"], each["feasible"], each["delta"]) for each in found] == [
        ("Tue:1", True, 0),
        ("Mon:2", True, 1),
        ("Tue:2", False, 2),
    ]
    assert found[1]["set"] == {"time": {"art": {"1": "Mon:2"}}, "room": {"art": {"1": "r1"}}}


def test_a_tasks_candidate_answers_only_for_the_collisions_that_it_takes_part_in():
    tasks = {"a": {}, "b": {}, "c": {"machines": {"m": 2, "n": 9}}}
    document = shop(tasks, {"a": 0, "b": 1, "c": 0})
    del document["data"]["tasks"][2]["duration"]
    found = candidates(document, {"task": "c"})
    assert [(each["machine"], each["start"], each["feasible"]) for each in found] == [("m", 3, True), ("n", 0, True)]
