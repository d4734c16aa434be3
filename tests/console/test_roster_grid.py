"""The roster: what it draws and marks, and changing who works what."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.console.plans import as_it_stands

NAME = "<b>7A</b>"
WARD = {
    "zone": "Europe/Berlin",
    "people": [{"id": NAME, "tags": ["senior"]}, {"id": 2, "unavailable": [["2026-03-29", "2026-03-30T12:00"]]}],
    "shifts": [
        {"id": "fri", "tags": ["early"], "start": "2026-03-27T06:00", "end": "2026-03-27T14:00", "min": 2},
        {"id": "sat", "tags": ["night"], "start": "2026-03-28T22:00", "end": "2026-03-29T06:00", "min": 3},
        {"id": "mon", "tags": ["night"], "start": "2026-03-29T22:30Z", "end": "2026-03-30T06:30"},
    ],
    "rules": [{"rule": "avoid", "people": ["senior"], "shifts": ["fri"], "weight": 5}],
}
WEEK = {
    "people": [{"id": 1, "name": "Ada"}, {"id": 2, "name": "Ben"}, {"id": 3, "name": "Cy"}, {"id": 4, "name": "Di"}],
    "shifts": [
        {"id": day, "tags": ["early"], "start": f"2026-03-0{n}T06:00", "end": f"2026-03-0{n}T14:00", "max": 1}
        for n, day in enumerate(["mon", "tue", "wed"], 2)
    ],
    "rules": [
        {"rule": "avoid", "people": [2], "weight": 5},
        {"rule": "avoid", "people": [4], "shifts": ["mon", "wed"]},
    ],
}
ADA_ALONE = {"works": {str(n): dict.fromkeys(["mon", "tue", "wed"], n == 1) for n in range(1, 5)}}
CELLS = "table => [...table.rows].map(row => [...row.cells].map(cell => cell.innerText.replace(/\\s+/g, '')))"


def test_a_roster_has_each_shift_on_its_local_day_with_open_places_leave_and_hours(console, picture):
    console.show({"template": "roster", "data": WARD})
    assert picture.locator("table").evaluate(CELLS) == [
        ["", "Fri27", "Sat28", "Sun29", "Mon30", "Hours"],
        ["Openplaces", "", "Night×2•", "", "", ""],
        [f"{NAME}senior", "Early•", "Night", "", "Night", "21"],
        ["2", "Early", "", "", "", "8"],
        ["Onduty", "2", "1", "0", "1", "29"],
    ]
    expect(picture.locator("thead .weekend")).to_have_text(["Sat28", "Sun29"])
    expect(picture.part("duty", "2", "2026-03-29")).to_contain_class("away-all")
    expect(picture.part("duty", "2", "2026-03-30")).to_contain_class("away-some")

    picture.part("duty", "2", "2026-03-27").click()
    console.page.keyboard.press("ArrowUp")
    expect(picture.locator(".caption")).to_contain_text(f"{NAME} · Fri 27 Mar · Early 06:00–14:00")
    expect(picture.locator(".caption")).to_contain_text("(costs 5)")
    console.picture.get_by_role("combobox").select_option("tag:senior")
    expect(picture.locator("tbody th")).to_have_text(["Open places", f"{NAME} senior"])
    assert picture.locator("table").evaluate(CELLS)[-1] == ["Onduty", "1", "1", "0", "1", "21"]
    assert picture.locator("b").count() == 0


def test_a_roster_with_no_solution_marks_its_conflict(console, picture):
    result = console.show({"template": "roster", "data": WARD, "pin": {"works": {"2": {"sat": True}}}})["result"]
    assert result["outcome"] == "infeasible"
    expect(picture.locator(".conflict")).to_have_count(1)
    expect(picture.part("duty", "2", "2026-03-28")).to_contain_class("conflict")
    expect(picture.locator(".caption")).to_contain_text("2 is unavailable for sat")


def staff_in(job):
    return [row["person"] for row in job["result"]["rows"]]


def test_a_shift_is_given_to_a_ranked_candidate_by_keyboard_and_to_another_by_dragging(console, picture):
    job = console.show(as_it_stands("roster", WEEK, ADA_ALONE))
    picture.part("duty", "1", "2026-03-02").focus()
    picture.press("Enter")
    expect(picture.ranking.locator("strong")).to_have_text(["Cy", "Ben", "Di"])
    expect(picture.ranking).to_have_class(["free", "dearer", "blocked"])
    expect(picture.ranking.nth(1)).to_contain_text("Cost +5")
    expect(picture.ranking.first).to_be_focused()
    picture.press("ArrowDown", "Enter")
    expect(picture.part("duty", "2", "2026-03-02")).to_be_focused()
    expect(picture.moves).to_have_text(["Early on Mon 2 Mar Ada → Ben"])

    picture.lift(picture.part("duty", "1", "2026-03-03").locator(".shift"))
    expect(picture.place("4")).to_contain_class("free")
    picture.drop("4")
    picture.await_edits(2)
    assert [row[-1] for row in picture.locator("table").evaluate(CELLS)] == ["Hours", "8", "8", "0", "8", "24"]
    assert staff_in(picture.replan(job)) == [2, 4, 1]


def test_someone_is_marked_sick_and_the_rest_is_replanned_from_now(console, picture):
    job = console.show(as_it_stands("roster", WEEK, ADA_ALONE))
    picture.part("duty", "1", "2026-03-03").focus()
    picture.press("s")
    console.page.get_by_label("To", exact=True).fill("2026-03-04")
    picture.press("Enter")
    expect(picture.locator(".open .shift")).to_have_count(2)

    console.page.reload()
    expect(picture.notice).to_contain_text("Ada is away from Tue 3 Mar to Wed 4 Mar")
    picture.part("open", "wed").click()
    picture.button("Give to…").click()
    picture.ranking.filter(has_text="Ben").click()
    picture.await_edits(2)
    console.picture.get_by_label("Re-plan from").fill("2026-03-02T20:00")
    expect(picture.locator("thead .today")).to_have_text("Mon2")
    replanned = picture.replan(job)
    assert staff_in(replanned) in ([1, 3, 2], [1, 4, 2])
    request = console.request_of(replanned)
    assert request["now"] == "2026-03-02T20:00"
    assert request["data"]["people"][0]["unavailable"] == [["2026-03-03", "2026-03-05"]]
    expect(picture.moves).to_have_count(2)


def test_coverage_is_drawn_against_demand_and_follows_a_change_of_hours(console, picture):
    breaks = [{"if_over": 2, "minutes": 60, "after": [1, 2]}]
    data = {
        "people": ["ada", "ben"],
        "shift_types": [{"id": "desk", "start": ["08:00", "10:00"], "step": 60, "hours": [2, 4], "breaks": breaks}],
        "demand": [{"id": "calls", "from": "2026-03-02T08:00", "step": 60, "min": [1, 1, 2, 1]}],
    }
    plan = {"works": {"ada": {"2026-03-02-desk": "08:00-12:00 break 10:00"}, "ben": {"2026-03-02-desk": "10:00-12:00"}}}
    console.show(as_it_stands("roster", data, plan))
    expect(picture.part("duty", "ada", "2026-03-02")).to_have_text("08:00–12:00")
    picture.locator(".curve").click()
    expect(picture.caption).to_contain_text("calls · Mon 2 Mar · 1 h of work short, at worst 1 too few at 10:00")

    picture.button("See it by the hour").click()
    expect(picture.locator(".count b")).to_have_text(["1", "1", "1", "2"])
    short, pause = picture.locator(".count.short").bounding_box(), picture.locator(".pause").bounding_box()
    assert (pause["x"], pause["width"]) == pytest.approx((short["x"], short["width"]), abs=1.5)
    picture.part("duty", "ada", "2026-03-02").focus()
    picture.press("h")
    picture.ranking.filter(has_text="08:00–12:00 break 09:00").click()
    expect(picture.locator(".count b")).to_have_text(["1", "0", "2", "2"])


def test_a_roster_that_is_under_way_is_replanned_from_the_present_by_default(console, picture):
    today = datetime.now(UTC).replace(second=0, microsecond=0, tzinfo=None)
    starts = {name: today + timedelta(days) for name, days in [("mon", -2), ("tue", 2), ("wed", 3)]}
    shifts = [{"id": id_, "start": str(at), "end": str(at + timedelta(hours=1))} for id_, at in starts.items()]
    job = console.show(as_it_stands("roster", {"people": WEEK["people"], "shifts": shifts}, ADA_ALONE))
    picture.part("person", "1").focus()
    picture.press("s")
    console.page.get_by_label("From", exact=True).fill(str(starts["mon"].date()))
    console.page.get_by_label("To", exact=True).fill(str(starts["tue"].date()))
    picture.press("Enter")
    expect(picture.locator(".open .shift")).to_have_count(1)  # the shift that she worked is still hers
    replanned = picture.replan(job)
    assert [person == 1 for person in staff_in(replanned)] == [True, False, True]
    assert timedelta() <= datetime.fromisoformat(console.request_of(replanned)["now"]) - today < timedelta(minutes=30)
