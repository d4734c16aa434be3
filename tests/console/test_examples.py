"""Each example, and each way of stepping through one, from the first page."""

import json
import re

import pytest
from playwright.sync_api import expect

from benchmarks.service.cluster import ROOT, SMALL_JOB
from tests.console.driver import example

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.json"))


def allow_time(route):
    """An example's own limit may pass before a busy machine has found anything."""
    route.continue_(post_data=json.dumps(route.request.post_data_json | {"time_limit": 600}))


def test_each_example_is_one_click_from_its_picture(console):
    console.page.route("**/v1/jobs", allow_time)
    for name in EXAMPLES:
        console.visit()
        console.page.locator(f"[data-example={name}] button").click()
        expect(console.page.get_by_role("heading", level=1)).to_have_text(example(name)["name"])
        expect(console.picture.locator("table, svg, dl, button").first).to_be_visible()
        expect(console.page.locator(".figures")).to_contain_text("Solver")
        console.service.post(f"/v1/jobs/{console.answer.get_attribute('data-job')}/cancel")
        assert console.ended_job()["result"]["solution"], name
        assert (console.picture.locator(".values").count() == 0) == ("template" in example(name)), name


def step_to(console, position):
    console.page.get_by_role("slider").fill(str(position))
    return console.page.locator(".trace-sentence")


def domains(console):
    expect(console.page.locator(".domain").first).to_be_visible()
    return console.page.locator(".domain").evaluate_all(
        "all => all.map(domain => [...domain.querySelectorAll('.left')].map(each => Number(each.textContent)))"
    )


def start(console, method):
    console.visit()
    console.button(f"Step through: {method}").click()
    return console.ended_job()["result"]


def test_arc_consistency_shrinks_a_sudokus_domains_to_its_solution(console):
    result = start(console, "Arc consistency")
    assert domains(console) == [list(range(1, 10))] * 81
    console.button("Next").click()
    expect(console.page.locator(".trace-sentence")).to_contain_text("digit[0, 0] loses 1, 2, 4, 5, 6, 7, 8 and 9")
    assert domains(console)[:2] == [[3], list(range(1, 10))]
    step_to(console, len(result["trace"]))
    assert domains(console) == [domain for row in result["domains"]["digit"] for domain in row]
    assert "Domains for a trace" not in [job["name"] for job in console.service.get("/v1/jobs").json()["jobs"]]


def test_backtracking_grows_a_tree_to_the_solution(console):
    result = start(console, "Backtracking")
    kinds = [step["step"] for step in result["trace"]]
    expect(step_to(console, kinds.index("conflict") + 1)).to_contain_text("A dead end")
    expect(console.page.locator(".trace-tree .dead")).to_have_count(1)
    expect(step_to(console, kinds.index("solution") + 1)).to_contain_text("a solution")
    queens = result["solution"]["column"]
    assert domains(console) == [[column] for column in queens]
    path = console.page.locator(".trace-tree .open").all_text_contents()
    assert sorted(path) == [f"column[{row}] = {column}" for row, column in enumerate(queens)]
    expect(console.page.locator(".trace-tree g:not(.unborn)")).to_have_count(result["stats"]["nodes"])


@pytest.mark.parametrize("settings", [{"inference": "forward_checking"}, {"inference": "mac", "branching": "split"}])
def test_every_step_shows_as_many_values_as_the_solver_had_left(console, settings):
    solver = {"name": "backtracking", "trace": True, **settings}
    trace = console.show(example("queens") | {"data": {"n": 6}, "solver": solver})["result"]["trace"]
    domains(console)
    shown = console.page.get_by_role("slider").evaluate("""slider => Array.from({length: slider.max}, (_, index) => {
      slider.value = index + 1;
      slider.dispatchEvent(new Event("input"));
      return document.querySelectorAll(".trace td.current .left").length;
    })""")
    assert "backtrack" in [step["step"] for step in trace]
    revisions = [index for index, step in enumerate(trace) if step["step"] == "revise"]
    assert [shown[index] for index in revisions] == [trace[index]["left"] for index in revisions]


def test_the_penalty_method_plays_its_rounds_to_the_answer(console):
    rounds = start(console, "The penalty method")["trace"]
    expect(console.page.locator(".trace-sentence")).to_contain_text("k = 0.003")
    expect(console.page.locator(".trace-rounds tbody tr")).to_have_count(len(rounds))
    step_to(console, len(rounds) - 1)
    console.button("Play").click()
    expect(console.page.locator(".trace-counter")).to_have_text(f"Round {len(rounds)} of {len(rounds)}")
    expect(console.page.locator(".trace-rounds .current")).to_contain_text("264.3568")


def test_any_job_can_be_stepped_through(console):
    job = console.show({"variables": {"A": [1, 2, 3], "B": [1, 2, 3]}, "constraints": ["A < B"]})
    console.button("Step through").click()
    console.button("Start: Arc consistency").click()
    console.ended_job(after=job)
    expect(step_to(console, 2)).to_have_text("B loses 1, because of “constraint 1”. That leaves 2 values.")
    console.button("Answer").click()
    expect(console.picture.locator("dd")).to_have_text(["1, 2", "2, 3"])


def test_a_search_ends_on_its_answer_with_nothing_of_that_struck_out(console):
    variables = {"A": [1, 2, 3], "B": [1, 2, 3]}
    plain = {"variables": variables, "constraints": ["A < B"], "solver": {"name": "backtracking", "trace": True}}
    for request, words in [
        (plain, "a solution"),
        (plain | {"objective": {"maximize": "A * B % 4"}}, "solution|answer"),
    ]:
        solution = console.show(request)["result"]["solution"]
        console.page.get_by_role("slider").press("End")
        expect(console.page.locator(".trace-sentence")).to_contain_text(re.compile(words))
        assert domains(console) == [[solution["A"]], [solution["B"]]]


def test_a_trace_starts_from_the_pins_and_says_when_nothing_is_removed(console):
    variables = {"A": [1, 2, 3], "B": [2, 3]}
    solver = {"name": "ac3", "trace": True}
    console.show({"variables": variables, "constraints": ["A != B"], "pin": {"A": 1}, "solver": solver})
    expect(console.page.locator(".trace-sentence")).to_contain_text("No rule takes any of them away.")
    assert domains(console) == [[1], [2, 3]]


def test_only_a_method_that_takes_the_model_is_offered_and_it_stops_soon(console):
    mixed = {"x": {"type": "real", "min": 0, "max": 1}, "n": [1, 2]}
    console.show({"variables": mixed, "objective": {"maximize": "x + n"}})
    expect(console.button("Download")).to_be_visible()
    expect(console.button("Step through")).to_have_count(0)
    job = console.show(SMALL_JOB)
    console.button("Step through").click()
    console.button("Start: Backtracking").click()
    assert console.request_of(console.ended_job(after=job))["time_limit"] < 10
