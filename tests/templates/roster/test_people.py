"""Leave, contracts, fair parts, company and wages: each alone changes the answer."""

import pytest

from tests.templates.roster.wards import at, daily, date_of, pattern, request, shift, solved, verdict_on, worked

IDLE = {"rule": "avoid", "weight": 1000, "priority": 2}
NIGHTS = {"rule": "balance", "of": "shifts", "weight": 1}


def leave(first, last, hours=0):
    return [{"from": date_of(first), "to": date_of(last), "hours": hours}]


def figures(document):
    return {each["person"]: (each["actual"], each["target"]) for each in solved(document)["targets"]}


def staff(document):
    return [(row["shift"], row["person"]) for row in solved(document)["rows"]]


def test_leave_takes_in_both_its_dates():
    assert pattern(daily(4), people=[{"id": "p", "leave": leave(1, 2)}]) == "x..x"


@pytest.mark.parametrize(
    ("terms", "tolerance", "expected"),
    [
        ({}, 0, "xxx...."),
        ({}, 8, "xxxx..."),
        ({"balance": 8}, 0, "xx....."),
        ({"balance": -8}, 0, "xxxx..."),
        ({"leave": leave(0, 1, 16)}, 0, "..x...."),
        ({"leave": leave(-1, 0, 16)}, 0, ".xx...."),
    ],
)
def test_a_contract_sets_the_hours_with_leave_and_a_carried_balance(terms, tolerance, expected):
    people = [{"id": "p", "contract": 24} | terms]
    assert pattern(daily(7), {"rule": "contract", "tolerance": tolerance}, people=people) == expected


@pytest.mark.parametrize(
    ("q", "history", "expected"),
    [
        ({}, [], {"p": (3, 3), "q": (3, 3)}),
        ({"share": 0.5}, [], {"p": (4, 4), "q": (2, 2)}),
        ({"leave": leave(3, 5)}, [], {"p": (4, 4), "q": (2, 2)}),
        ({"leave": leave(0, 5)}, [], {"p": (6, 6), "q": (0, 0)}),
        ({}, [worked(-2), worked(-1)], {"p": (4, 4), "q": (4, 4)}),
        ({"leave": leave(-9, -1)}, [worked(-2), worked(-1)], {"p": (5, 5), "q": (3, 3)}),
    ],
)
def test_balance_shares_nights_by_share_available_days_and_history(q, history, expected):
    assert figures(request(daily(6, hour=20), NIGHTS, people=["p", {"id": "q"} | q], history=history)) == expected


def test_balance_evens_out_those_between_the_extremes_and_skips_who_may_not():
    rules = [NIGHTS, {"rule": "avoid", "people": ["r"]}]
    assert figures(request(daily(6), *rules, people="pqr")) == {"p": (3, 3), "q": (3, 3)}


def test_balance_counts_a_weekend_once_and_hours_as_paid():
    weekends = [shift(day, day) for day in (5, 6, 12, 13)]
    rules = [{"rule": "balance", "of": "weekends"}, {"rule": "whole_weekends"}]
    assert figures(request(weekends, *rules, people="pq")) == {"p": (1, 1), "q": (1, 1)}
    shifts = [shift("long", 0, length=12), shift("a", 1, length=6), shift("b", 2, length=6)]
    assert figures(request(shifts, {"rule": "balance", "weight": 1}, people="pq")) == {"p": (12, 12), "q": (12, 12)}


def test_a_learner_works_only_beside_a_mentor():
    people = ["learner", {"id": "mentor", "leave": leave(1, 1)}]
    rule = {"rule": "with", "people": ["learner"], "beside": ["mentor"]}
    assert (1, "learner") in staff(request(daily(2, min=2), people=people))
    assert staff(request(daily(2, min=2), rule, people=people)) == [(0, "learner"), (0, "mentor"), (1, None), (1, None)]


def test_people_who_are_apart_never_share_a_shift():
    dislike = {"rule": "avoid", "people": ["r"], "weight": 1}
    assert (0, "r") not in staff(request(daily(1, min=2), dislike, people="pqr"))
    assert (0, "r") in staff(request(daily(1, min=2), dislike, {"rule": "apart", "people": ["p", "q"]}, people="pqr"))


@pytest.mark.parametrize(
    ("premiums", "cost"),
    [
        ([], 80),
        ([{"shifts": ["late"], "times": 1.5}], 120),
        ([{"from": "22:00", "to": "06:00", "plus": 3}], 80 + 3 * 4),
        ([{"days": "Tue", "times": 2}, {"from": "00:00", "to": "01:00", "times": 2}], 80 + 20 + 10),
    ],
)
def test_the_cheapest_person_works_at_their_wage_with_premiums(premiums, cost):
    people = [{"id": "dear", "wage": 20}, {"id": "cheap", "wage": 10}]
    result = solved(request([shift("late", 0, 18)], {"rule": "cost", "weight": 1, "premiums": premiums}, people=people))
    assert (result["rows"][0]["person"], result["objective"]) == ("cheap", cost)


def test_a_budget_limits_the_wages():
    assert pattern(daily(3), {"rule": "cost", "max": 200}, people=[{"id": "p", "wage": 10}]) == "xx."


def test_one_of_the_wanted_shifts_will_do():
    assert pattern(daily(3), IDLE, {"rule": "want", "days": "Tue-Wed"}) == ".xx"
    assert pattern(daily(3), IDLE, {"rule": "want", "days": "Tue-Wed", "any": True}) == ".x."


def test_rest_after_nights_binds_only_the_day_shifts_that_follow():
    shifts = [shift("d0", 0), *(shift(f"n{day}", day, 22, tags=["night"]) for day in (0, 1))]
    shifts += [shift(f"d{day}", day, 5 + (day == 4), tags=["day"]) for day in (3, 4)]
    rule = {"rule": "rest", "hours": 48, "after": ["night"], "before": ["day", "d0"]}
    assert (pattern(shifts), pattern(shifts, rule)) == ("xxxxx", "xxx.x")


def test_weekly_rest_is_one_unbroken_stretch_in_each_week():
    rule = {"rule": "rest", "hours": 35, "per": "week"}
    assert pattern(daily(8), rule) == "xxxxx.xx"  # Sunday off gives only 32 hours within the week
    assert pattern(daily(7), rule | {"hours": 32}) == "xxxxxx."


def test_weekends_in_any_four_count_history():
    saturdays, rule = [shift(n, 5 + 7 * n) for n in range(5)], {"rule": "weekends", "max": 2, "per": 4}
    assert pattern(saturdays, rule) == "xx..x"
    assert pattern(saturdays, rule, history=[worked(-8), worked(-2)]) == "..xx."


@pytest.mark.parametrize(
    ("rule", "actual", "limit", "message"),
    [
        ({"rule": "hours", "max": 50}, 56, 50, "Ada works 56 hours in the plan, 6 more than 50"),
        ({"rule": "shifts", "min": 8}, 7, 8, "Ada works 7 shifts in the plan, 1 fewer than 8"),
        ({"rule": "work_run", "max": 5}, 7, 5, "Ada works 7 days in a row, up to 2026-05-10, 2 more than 5"),
        ({"rule": "weekends", "max": 0}, 1, 0, "Ada works 1 weekend, 1 more than 0"),
        (
            {"rule": "rest", "hours": 17},
            16,
            17,
            "Ada has 16 hours of rest before their shift on 2026-05-10, 1 fewer than 17",
        ),
        (
            {"rule": "rest", "hours": 35, "per": "week"},
            16,
            35,
            "Ada rests at most 16 unbroken hours in the week of 2026-05-04, 19 fewer than 35",
        ),
        ({"rule": "contract"}, 56, 40, "Ada has 56 hours, 16 more than the 40 that their contract allows"),
        ({"rule": "mix", "min": 2}, 1, 2, '6 has 1 of the selected people ("Ada"), 1 fewer than 2'),
        ({"rule": "balance", "people": ["p", "q"]}, 0, 28, "q has 0 hours, where their fair part is 28"),
        ({"rule": "cost", "max": 50}, 56, 50, "the wages come to 56, 6 more than the budget of 50"),
    ],
)
def test_a_broken_limit_gives_the_figure_and_the_limit(rule, actual, limit, message):
    people = [{"id": "p", "name": "Ada", "contract": 40, "wage": 1}, "q"]
    document = request(daily(7), {"people": ["p"]} | rule, people=people)
    last = verdict_on(document, p=range(7), q=[])["violations"][-1]
    assert (last["actual"], last["limit"], last["message"]) == (actual, limit, message)


def test_own_constraints_read_history_and_a_shifts_day_and_time():
    late_tuesdays = "s.weekday == 'Tue' and s.day_number == 1 and s.start_minute == 20 * 60"
    own = {
        "for": f"h in history if h.day_number == -1 for s in shifts if {late_tuesdays}",
        "expr": "not works[h.person, s]",
    }
    document = request([shift("a", 1), shift("b", 1, 20)], history=[worked(-1)], **{"from": at(0)[:10]})
    assert staff(document | {"constraints": [own]}) == [("a", "p"), ("b", None)]
