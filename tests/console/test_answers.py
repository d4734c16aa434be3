"""What is shown of a job: its progress, its values, what it breaks, and its files."""

import csv
import re

import pytest
from playwright.sync_api import expect

from benchmarks.service.cluster import LONG_JOB
from tests.console.driver import example

MARKUP = "<b>7A</b>"


def marked(console, kind):
    cells = console.picture.locator(f"[data-variable].{kind}")
    return cells.evaluate_all("cells => cells.map(cell => JSON.parse(cell.dataset.variable.split('\\n')[0]).join(' '))")


def test_the_cost_falls_live_and_cancelling_keeps_the_best(console):
    request = LONG_JOB | {"constraints": [*LONG_JOB["constraints"], {"cost": "mark[15]", "priority": 1}]}
    blocker, job_id = console.service.submit(LONG_JOB), console.service.submit(request)
    console.visit(f"jobs/{job_id}")
    expect(console.page.locator(".verdict")).to_contain_text("Waiting for a worker")
    console.service.post(f"/v1/jobs/{blocker}/cancel")
    for title in ("Priority 1 cost", "Objective"):
        falling = re.compile(rf"{title}: from (\d+) to (?!\1$)")
        expect(console.page.get_by_role("img", name=falling)).to_be_visible()
    console.button("Cancel").click()
    job = console.ended_job()
    assert job["status"] == "cancelled"
    marks = [re.compile(rf"^{mark}\b") for mark in job["result"]["solution"]["mark"]]
    expect(console.picture.locator("td.value")).to_have_text(marks)
    expect(console.page.locator(".figures")).to_contain_text(f"Objective{job['result']['objective']}")

    console.visit()
    console.visit(f"jobs/{job_id}")
    first, *_, last = (each["objective"] for each in job["result"]["improvements"])
    assert first > last == job["result"]["objective"]
    expect(console.page.get_by_role("img", name=f"Objective: from {first} to {last}")).to_be_visible()


def test_costs_are_given_by_rule_and_marked_where_they_arise(console):
    result = console.show(example("timetable"))["result"]
    expect(console.page.locator(".rule")).to_have_text(["Mornings 2 cases56", "Teachers' days 1 case10"])
    late = [each["at"]["l"] for each in result["violations"] if each["constraint"] == "mornings"]
    assert sorted(marked(console, "costly")) == sorted(f"slot {lesson}" for lesson in late)
    console.page.get_by_text("Mornings 2 cases").click()
    console.button(f"{late[0]} is in the afternoon").click()
    assert marked(console, "pointed") == [f"slot {late[0]}"]
    console.button("Edit /constraints/3").first.click()
    expect(console.page.locator("#request")).to_be_focused()
    at_caret = console.page.locator("#request").evaluate("field => field.value.slice(field.selectionStart)")
    assert re.match(r'{\s*"name": "mornings"', at_caret)


def test_a_conflict_is_said_in_words_and_the_nearest_attempt_is_marked(console):
    rules = [{"name": "apart", "for": "i in range(2)", "expr": "x[i] < x[i + 1]"}]
    job = console.show(
        {"variables": {"x": {"shape": [4], "min": 0, "max": 1}}, "constraints": rules, "pin": {"x": [0, 1, None, None]}}
    )
    conflict = console.page.get_by_role("region", name="Why there is no solution")
    expect(conflict.locator(".instance")).to_have_text([each["message"] for each in job["result"]["conflict"]])
    console.button("Find the nearest attempt").click()
    console.ended_job(after=job)
    expect(console.page.get_by_role("region", name="Broken rules")).to_contain_text("“apart” does not hold for i = 1")
    assert marked(console, "broken") == ["x 1", "x 2"]


def test_several_boards_are_shown_in_turn(console):
    solutions = console.show(example("queens") | {"data": {"n": 6}, "solutions": "all"})["result"]["solutions"]
    expect(console.page.locator(".verdict")).to_contain_text("There are exactly 4 solutions.")
    for solution in solutions:
        pieces = console.picture.locator("td.value")
        assert pieces.evaluate_all("cells => cells.map(cell => cell.cellIndex - 1)") == solution["column"]
        console.button("Next solution").press("Enter")
    expect(console.button("Next solution")).to_be_disabled()


def test_a_huge_answer_is_drawn_a_page_at_a_time_and_a_huge_number_exactly(console):
    variables = {"x": {"shape": [200, 100], "min": 7, "max": 7}}
    console.show({"variables": variables, "define": {"big": "2**53 + x[0, 0]"}, "output": ["big"], "solver": "ac3"})
    expect(console.picture.locator("td.value")).to_have_count(60 * 40)
    expect(console.picture.locator("dd")).to_have_text(str(2**53 + 7))
    console.button("Next rows").click()
    expect(console.picture.locator("tbody th").first).to_have_text("60")


def test_no_number_is_rounded_into_another(console):
    variables = {"x": [12345678.25], "y": [0.123456789]}
    console.show({"variables": variables, "objective": {"minimize": "x"}, "solver": "backtracking"})
    expect(console.picture.locator("dd")).to_have_text(["12345678.25", "0.123456789"])
    expect(console.page.locator(".figures")).to_contain_text("Objective12,345,678.25")


@pytest.mark.parametrize("week", [{}, {"days": ["Mon", "Tue", "Wed", "Thu"]}])
def test_a_ragged_grids_columns_are_in_their_order(console, week):
    days = [["Tue", "Wed"], ["Mon", "Tue"], ["Thu"] if week else ["Wed", "Thu"]]
    data = {"people": [{"id": f"p{n}", "days": each} for n, each in enumerate(days)], **week}
    variables = {"x": {"for": "p in people for d in p.days", "values": [1]}}
    console.show({"data": data, "variables": variables, "solver": "ac3"})
    expect(console.picture.locator("thead th")).to_have_text(["Mon", "Tue", "Wed", "Thu"])


def test_a_proof_is_claimed_only_among_the_plans_that_were_open(console):
    problem = {"variables": {"x": [1, 2, 3]}, "objective": {"maximize": "x"}, "solver": "backtracking"}
    verdict = console.page.locator(".verdict")
    console.show(problem | {"pin": {"x": 2}})
    expect(verdict).to_contain_text("nothing that keeps the pins is better")
    console.show(problem | {"start": {"x": 1}, "change_cost": 1, "change_priority": 1})
    expect(verdict).to_contain_text("Re-planned Every hard rule is kept. No plan could do as well with fewer changes.")


def test_markup_in_a_name_stays_text(console):
    rule = {"name": MARKUP, "for": "g in groups", "expr": "x[g] != g", "weight": 1, "message": "{g} is late"}
    variables = {"x": {"for": "g in groups", "values": [MARKUP]}, MARKUP: [1]}
    console.show({"name": MARKUP, "data": {"groups": [MARKUP]}, "variables": variables, "constraints": [rule]})
    console.page.locator("summary.rule").click()
    console.button("Edit").click()
    for place in ("h1", "#picture th", "#picture td", "#picture dt", ".rule-name", ".instance", ".code-lines"):
        expect(console.page.locator(place).filter(has_text=MARKUP).first).to_be_visible()
    assert console.page.title() == f"{MARKUP} · Arcwise"
    assert console.page.locator("b").count() == 0
    console.visit("jobs")
    expect(console.page.get_by_role("link", name=MARKUP)).to_be_visible()


def test_one_teachers_plan_downloads_and_a_refusal_is_explained(console):
    lessons = [{"id": "art", "teachers": ["a&b"], "count": 2}, {"id": "music", "teachers": ["t2"]}]
    data = {"days": ["Mon"], "periods": 2, "lessons": lessons}
    console.show({"name": "Term 1", "template": "timetable", "data": data})
    console.button("Download").click()
    console.page.get_by_label("Part of the plan").select_option(label="Teacher a&b")
    with console.page.expect_download() as download:
        console.button("Download CSV").click()
    assert download.value.suggested_filename == "term-1-a-b.csv"
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert [row["lesson"] for row in rows] == ["art", "art"]

    console.expect_refusal(422)
    console.button("Download iCalendar").click()
    expect(console.page.get_by_role("dialog").get_by_role("alert")).to_contain_text(re.compile("^A calendar"))

    data |= {"clock": [["08:00", "08:45"], ["09:00", "09:45"]], "first_day": "2027-01-04"}
    console.page.keyboard.press("Escape")
    console.show({"template": "timetable", "data": data})
    console.button("Download").click()
    console.page.get_by_label("Part of the plan").select_option(label="Everything")
    with console.page.expect_download() as download:
        console.button("Download iCalendar").click()
    assert download.value.path().read_text().count("BEGIN:VEVENT") == 3


def test_a_circuit_is_drawn_as_a_round_in_its_order(console):
    stops = [{"id": name, "x": x, "y": x % 3} for x, name in enumerate("abcd")]
    variables = {"next": {"for": "s in stops", "values": "stops"}}
    pin = {"next": {"a": "d", "d": "b", "b": "a", "c": "c"}}
    console.show({"data": {"stops": stops}, "variables": variables, "constraints": ["circuit(next)"], "pin": pin})
    expect(console.picture.get_by_role("listitem")).to_have_text(["a", "d", "b", "back to a"])
    expect(console.picture.locator("svg .skipped title")).to_have_text("c")
