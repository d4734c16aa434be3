"""Each example is solved, and its answer checked in plain Python."""

import json
import math
from itertools import combinations, pairwise, permutations, product
from pathlib import Path

import pytest

from tests.solving import solve_json
from tests.templates.roster.scorer import score as score_roster
from tests.templates.schedule.hours_scorer import HoursScorer, without_dates
from tests.templates.schedule.scorer import Scorer
from tests.templates.timetable.scorer import score as score_timetable

EXAMPLES = Path(__file__).parents[1] / "examples"


def solved(name):
    request = json.loads((EXAMPLES / f"{name}.json").read_text("utf-8"))
    return request.get("data"), solve_json(request)


def test_every_example_has_a_test():
    tests = [name for name in globals() if name.startswith("test_")]
    untested = [path.name for path in EXAMPLES.glob("*.json") if not any(path.stem in name for name in tests)]
    assert untested == []


def test_australia_gives_neighbours_different_colours():
    data, result = solved("australia")
    colour = result["solution"]["colour"]
    assert list(colour) == data["regions"]
    assert set(colour.values()) == {"red", "green", "blue"}
    assert all(colour[a] != colour[b] for a, b in data["borders"])


def test_queens_do_not_attack_each_other():
    column = solved("queens")[1]["solution"]["column"]
    assert sorted(column) == list(range(8))
    assert all(abs(column[a] - column[b]) != b - a for a, b in combinations(range(8), 2))


def test_sudoku_keeps_its_clues_and_fills_each_row_column_and_box():
    data, result = solved("sudoku")
    rows = result["solution"]["digit"]
    boxes = [[rows[r + i][c + j] for i, j in product(range(3), repeat=2)] for r, c in product((0, 3, 6), repeat=2)]
    assert all(sorted(unit) == list(range(1, 10)) for unit in [*rows, *zip(*rows, strict=True), *boxes])
    assert all(data["clues"][r][c] in (0, rows[r][c]) for r, c in product(range(9), repeat=2))


def test_two_plus_two_is_four_in_seven_ways():
    result = solved("two_plus_two")[1]
    twos = sorted(100 * letters["T"] + 10 * letters["W"] + letters["O"] for letters in result["solutions"])
    assert twos == [734, 765, 836, 846, 867, 928, 938]
    assert result["output"]["FOUR"] == 2 * result["output"]["TWO"]


def test_crossword_has_one_letter_in_each_square():
    data, result = solved("crossword")
    word = result["solution"]["word"]
    written = {
        (*square, letter) for e in data["entries"] for square, letter in zip(e["squares"], word[e["id"]], strict=True)
    }
    assert len(written) == len({(row, column) for row, column, _ in written}) == 19
    assert len(set(word.values())) == 5


def earliest_finish(jobs, orders):
    """When the last job ends if each machine takes its jobs in the order given; infinite if they deadlock."""
    steps = [(job["id"], machine) for job in jobs for machine in job["route"]]
    hours = {(job["id"], machine): length for job in jobs for machine, length in job["hours"].items()}
    before = [(a, b) for a, b in pairwise(steps) if a[0] == b[0]] + [
        pair for order in orders for pair in pairwise(order)
    ]
    end = dict(hours)
    for _ in steps:
        late = [(a, b) for a, b in before if end[a] + hours[b] > end[b]]
        if not late:
            return max(end.values())
        for a, b in late:
            end[b] = max(end[b], end[a] + hours[b])
    return math.inf


def test_job_shop_ends_as_early_as_any_order_of_the_jobs_allows():
    data, result = solved("job_shop")
    start, jobs = result["solution"]["start"], data["jobs"]
    span = {(j["id"], m): (start[j["id"]][m], start[j["id"]][m] + j["hours"][m]) for j in jobs for m in j["route"]}
    on_machine = [[step for step in span if step[1] == machine] for machine in data["machines"]]
    in_order = [[span[job["id"], m] for m in job["route"]] for job in jobs]
    in_order += [sorted(map(span.get, steps)) for steps in on_machine]
    assert all(first[1] <= second[0] for spans in in_order for first, second in pairwise(spans))
    best = min(earliest_finish(jobs, orders) for orders in product(*map(permutations, on_machine)))
    assert (result["outcome"], result["objective"], max(end for _, end in span.values())) == ("optimal", best, best)


def round_cost(data, visited):
    """From the depot to these stops in turn, and back. Infinite if one has closed, or another may not be left out."""
    depot, *customers = data["stops"]
    clock, driven = depot["opens"], 0
    for here, there in pairwise([depot, *visited, depot]):
        drive = data["minutes"][here["id"]][there["id"]]
        clock, driven = max(clock + here["unloading"] + drive, there["opens"]), driven + drive
        if clock > there["closes"]:
            return math.inf
    return driven + sum(stop["courier"] or math.inf for stop in customers if stop not in visited)


def test_delivery_round_is_the_cheapest_that_keeps_the_opening_hours():
    data, result = solved("delivery_round")
    after, by_id = result["solution"]["after"], {stop["id"]: stop for stop in data["stops"]}
    visited = [by_id[after["depot"]]]
    while after[visited[-1]["id"]] != "depot":
        visited.append(by_id[after[visited[-1]["id"]]])
    customers = data["stops"][1:]
    least = min(round_cost(data, order) for count in range(8) for order in permutations(customers, count))
    assert (result["outcome"], result["objective"], round_cost(data, visited)) == ("optimal", least, least)
    assert [stop["id"] for stop in customers if stop not in visited] == ["farm"]


def test_sat_makes_a_literal_of_each_clause_true():
    data, result = solved("sat")
    true_literals = {int(key) if value else -int(key) for key, value in result["solution"]["x"].items()}
    assert all(true_literals.intersection(clause) for clause in data["clauses"])


def test_knights_tour_visits_all_25_squares_by_knights_moves():
    squares = solved("knights_tour")[1]["solution"]["square"]
    assert (squares[0], sorted(squares)) == (0, list(range(25)))
    assert all(sorted([abs(a // 5 - b // 5), abs(a % 5 - b % 5)]) == [1, 2] for a, b in pairwise(squares))


def timetable_cost(lessons, slots, rooms):
    """Infinite if a hard rule is broken."""
    placed = list(zip(lessons, slots, rooms, strict=True))
    for (a, slot, room), (b, other_slot, other_room) in combinations(placed, 2):
        if slot is other_slot and (room is other_room or a["teacher"] == b["teacher"] or a["class"] == b["class"]):
            return math.inf
    days_worked = {(lesson["teacher"], slot["day"]) for lesson, slot, _ in placed}
    extra_days = len(days_worked) - len({lesson["teacher"] for lesson in lessons})
    return 10 * extra_days + sum(lesson["size"] for lesson, slot, _ in placed if slot["hour"] >= 12)


def test_timetable_costs_the_least_of_all_timetables():
    data, result = solved("timetable")
    lessons, by_id = data["lessons"], {record["id"]: record for record in data["slots"] + data["rooms"]}
    fitting = [
        [
            room
            for room in data["rooms"]
            if room["seats"] >= lesson["size"] and {*lesson["needs"]} <= {*room["features"]}
        ]
        for lesson in lessons
    ]
    slots, rooms = ([by_id[result["solution"][name][lesson["id"]]] for lesson in lessons] for name in ("slot", "room"))
    assert all(room in options for room, options in zip(rooms, fitting, strict=True))
    plans = product(product(data["slots"], repeat=len(lessons)), product(*fitting))
    least = min(timetable_cost(lessons, *plan) for plan in plans)
    assert (result["outcome"], result["objective"], timetable_cost(lessons, slots, rooms)) == ("optimal", least, least)


def test_tin_can_is_as_tall_as_it_is_wide():
    radius = (330 / (2 * math.pi)) ** (1 / 3)
    assert solved("tin_can")[1]["solution"] == pytest.approx({"radius": radius, "height": 2 * radius}, rel=1e-4)


def test_workshop_keeps_every_rule_and_no_job_is_late():
    data, result = solved("workshop")
    score = Scorer(data).score(result["solution"])
    assert (score.feasible, score.levels, result["warnings"]) == (True, (0, 0, result["objective"]), [])


def test_factory_keeps_every_rule_with_no_constraint_of_its_own():
    request = json.loads((EXAMPLES / "factory.json").read_text("utf-8"))
    result = solve_json(request | {"solver": {"name": "annealing", "max_steps": 20_000}})
    scorer = HoursScorer(without_dates(request["data"]), tick=15)
    score = scorer.score(result["solution"])
    assert (score.feasible, score.levels[1:]) == (True, (result["levels"][0]["cost"], result["objective"]))
    assert ("constraints" in request, result["warnings"]) == (False, [])
    assert any(len(row["pieces"]) > 1 for row in result["rows"])


def solved_roster(name, steps):
    request = json.loads((EXAMPLES / f"{name}.json").read_text("utf-8"))
    result = solve_json(request | {"solver": {"name": "annealing", "max_steps": steps}, "stall_limit": None})
    scored = score_roster(request["data"], result["solution"])
    assert (scored.broken, scored.levels[1], result["warnings"]) == (set(), 0, [])
    assert result["objective"] == pytest.approx(float(scored.levels[0]))
    return result


def test_ward_roster_fills_every_place_and_shares_the_nights_out():
    nights = [each for each in solved_roster("ward_roster", 25_000)["targets"] if each["rule"] == "fair nights"]
    assert len(nights) == 10
    assert all(abs(each["actual"] - each["target"]) <= 2 for each in nights)


def test_call_centre_meets_every_half_hours_demand():
    coverage = solved_roster("call_centre", 1_500)["coverage"]
    assert len(coverage) == 12
    assert all(present >= least for day in coverage for present, least in zip(day["present"], day["min"], strict=True))


def test_school_places_every_meeting_within_the_rules():
    request = json.loads((EXAMPLES / "school.json").read_text("utf-8"))
    result = solve_json(request | {"stall_limit": 0.2})
    scored = score_timetable(request["data"], result["solution"])
    assert (scored.broken, scored.levels[0], result["warnings"]) == (set(), result["objective"], [])


def test_field_service_serves_all_but_the_distant_quote():
    request = json.loads((EXAMPLES / "field_service.json").read_text("utf-8"))
    result = solve_json(request | {"solver": {"name": "annealing", "max_steps": 2000}})
    rows = {row["visit"]: row for row in result["rows"]}
    assert [visit for visit, row in rows.items() if row["vehicle"] is None] == ["j21"]
    assert rows["j12"]["starts_at"] == rows["j13"]["starts_at"]
    assert (rows["j15"]["vehicle"], result["warnings"]) == (rows["j16"]["vehicle"], [])
    assert all(720 <= start <= end - 30 <= 810 for tour in result["tours"] for start, end in tour["breaks"])
