"""The Gantt chart: what it draws and marks, and moving a task in it."""

import pytest
from playwright.sync_api import expect

from tests.console.plans import as_it_stands, centre

NAME = "<b>7A</b>"
SHOP = {
    "origin": "2026-03-02T23:00+01:00",
    "jobs": [{"id": NAME, "due": 90}, {"id": "j2", "due": 100}],
    "machines": [{"id": "m1", "unavailable": [[0, 10]]}, "m2"],
    "resources": [{"id": "crane", "capacity": 3}],
    "tasks": [
        {"id": "a", "job": NAME, "machines": {"m1": 50}, "family": "red", "uses": {"Crane ": 1}},
        {"id": "b", "job": NAME, "machines": {"m1": 40}, "family": "blue", "after": ["a"]},
        {"id": "c", "name": "Coat", "job": "j2", "machines": {"m2": 60, "m1": 60}, "uses": {"crane": 1}},
    ],
    "setups": [{"from": "red", "to": "blue", "time": 20}],
}
PLAN = {"start": {"a": 10, "b": 80, "c": 30}, "machine": {"a": "m1", "b": "m1", "c": "m2"}}


def minutes_of(picture, element):
    """Read from the screen, against the ticks at 23:00 and midnight."""
    ticks = picture.locator(".tick")
    zero, hour = (ticks.filter(has_text=label).bounding_box()["x"] for label in ("23:00", "00:00"))
    box = element.bounding_box()
    return pytest.approx([60 * (x - zero) / (hour - zero) for x in (box["x"], box["x"] + box["width"])], abs=0.5)


def test_a_gantt_chart_has_tasks_setups_downtime_and_due_dates_at_their_times(console, picture):
    console.show(as_it_stands("schedule", SHOP, PLAN))
    assert [minutes_of(picture, picture.part("task", task)) for task in "abc"] == [[10, 60], [80, 120], [30, 90]]
    assert minutes_of(picture, picture.locator(".setup")) == [60, 80]
    assert minutes_of(picture, picture.locator(".downtime")) == [0, 10]
    expect(picture.locator(".row", has_text="m1").locator(".task")).to_have_text([NAME, NAME])
    expect(picture.locator(".tick strong")).to_have_text(["Mon 2 Mar", "Tue 3 Mar"])
    expect(picture.part("resource", "crane")).to_contain_text("peak 2 of 3")
    expect(picture.locator(".summary")).to_contain_text(f"1 job late: {NAME} by 30 min")
    expect(picture.locator(".task.late")).to_have_count(1)
    expect(picture.locator(".key")).to_contain_text("Late")

    picture.button("Jobs").click()
    picture.button("Zoom in").click()
    assert minutes_of(picture, picture.locator(".overdue")) == [90, 120]
    expect(picture.locator(".costly")).to_have_count(1)
    picture.part("job", NAME).click()
    expect(picture.locator(".caption")).to_contain_text(f"Job {NAME} · due Tue 3 Mar 00:30, late by 30 min")
    assert picture.locator("b").count() == 0


def test_a_schedule_with_no_solution_marks_its_conflict(console, picture):
    result = console.show({"template": "schedule", "data": SHOP, "pin": {"start": {"a": 5}}})["result"]
    assert result["outcome"] == "infeasible"
    expect(picture.locator(".tray .task")).to_have_count(3)
    expect(picture.part("task", "a")).to_contain_class("conflict")
    expect(picture.part("machine", "m1")).to_contain_class("conflict")
    expect(picture.part("task", "c")).not_to_contain_class("conflict")
    expect(picture.locator(".caption")).to_contain_text(result["conflict"][0]["message"])


def test_a_task_is_dragged_to_another_machine_and_the_rest_make_way(console, picture):
    job = console.show(as_it_stands("schedule", SHOP, PLAN))
    (x, _), (_, other_row) = centre(picture.part("task", "c")), centre(picture.part("task", "a"))
    picture.lift(picture.part("task", "c"))
    console.page.mouse.move(x + picture.part("task", "c").bounding_box()["width"] / 2, other_row)
    expect(picture.caption).to_contain_text("m1, Tue 3 Mar 00:00: m1 must run one task at a time")
    expect(picture.locator(".outline")).to_contain_class("blocked")
    console.page.mouse.up()
    expect(picture.notice).to_contain_text("(b and Coat)")
    assert picture.replan(job)["result"]["solution"]["start"] == {"a": 10, "b": 120, "c": 60}
    expect(picture.moves).to_have_text(
        ["Coat m2 · Mon 2 Mar 23:30 → m1 · Tue 3 Mar 00:00, pinned", "b Tue 3 Mar 00:20 → Tue 3 Mar 01:00"]
    )


def test_a_task_is_moved_by_the_arrow_keys_or_to_a_ranked_place(console, picture):
    console.show(as_it_stands("schedule", SHOP, PLAN))
    picture.part("task", "c").focus()
    picture.press("Enter", "ArrowRight", "ArrowRight")
    expect(picture.caption).to_contain_text("m2, Mon 2 Mar 23:32: Same cost")
    picture.press("Enter")
    picture.await_edits(1)
    assert minutes_of(picture, picture.part("task", "c")) == [32, 92]

    picture.press("b")
    expect(picture.ranking.last).to_contain_text("m1")
    picture.press("Escape", "Control+z")
    expect(picture.notice).to_have_count(0)
    assert minutes_of(picture, picture.part("task", "c")) == [30, 90]


def test_a_task_pauses_over_closed_hours_on_an_axis_that_follows_the_clocks(console, picture):
    data = {
        "zone": "Europe/Berlin",
        "origin": "2026-10-23T00:00",
        "calendars": [{"id": "two-shift", "weekly": {"Mon-Fri": [["06:00", "22:00"]]}}],
        "machines": [{"id": "cnc", "calendar": "two-shift", "unavailable": ["2026-10-27"]}],
        "tasks": [{"id": "mill", "duration": "PT17H", "machines": ["cnc"], "pausable": True}],
    }
    console.show(as_it_stands("schedule", data, {"start": {"mill": 360}, "machine": {"mill": "cnc"}}))
    picture.part("task", "mill").focus()
    expect(picture.caption).to_contain_text("Fri 23 Oct 06:00 to Mon 26 Oct 07:00 (17 h, in 2 pieces)")
    pause, weekend = picture.locator(".pause").bounding_box(), picture.locator(".closed").nth(1).bounding_box()
    assert (pause["x"], pause["width"]) == pytest.approx((weekend["x"], weekend["width"]), abs=2)
    saturday, sunday, monday = (
        picture.locator(".tick", has_text=day).bounding_box()["x"] for day in ("24", "25", "26")
    )
    assert (monday - sunday) / (sunday - saturday) == pytest.approx(25 / 24, abs=0.005)
    expect(picture.locator(".key li")).to_contain_text(["Paused", "Closed"])


@pytest.mark.slow
def test_a_setup_that_needs_a_setter_moves_with_its_task(console, picture):
    data = SHOP | {"setups": [{"from": "red", "to": "blue", "time": 20, "uses": {"crane": 1}}]}
    console.show(as_it_stands("schedule", data, PLAN | {"start": {"a": 10, "b": 85, "c": 30}}))
    expect(picture.part("resource", "crane")).to_contain_text("peak 2 of 3")
    picture.part("task", "a").focus()
    picture.press("Enter", *["ArrowRight"] * 5, "Enter")
    expect(picture.notice).to_contain_text("It breaks no rule")
    assert minutes_of(picture, picture.locator(".setup")) == [65, 85]
