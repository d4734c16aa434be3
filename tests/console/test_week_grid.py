"""The week grid of a timetable: what it draws, and moving a lesson in it."""

import re

import pytest
from playwright.sync_api import expect

from tests.console.plans import Picture, as_it_stands, centre

CLASS = "<b>7A</b>"
DATA = {
    "days": ["Mon", "Tue", "Wed"],
    "periods": 4,
    "breaks": [2],
    "closed": ["Tue:4", "Wed:4"],
    "clock": [["08:00", "08:45"], ["08:50", "09:35"], ["09:55", "10:40"], ["10:45", "11:30"]],
    "teachers": [{"id": "t1", "unavailable": ["Tue:1"]}, "t2", {"id": "t3", "name": "Ms Ode"}],
    "groups": [{"id": CLASS, "splits": [["fr", "es"]]}, "7B"],
    "rooms": [{"id": "r1", "name": "Hall"}, 2],
    "lessons": [
        {"id": "ma", "tags": ["Maths"], "teachers": ["t1"], "groups": [CLASS], "count": 2},
        {"id": "science", "teachers": ["t2"], "groups": [CLASS], "length": 2},
        {"id": "french", "teachers": ["t2"], "groups": ["fr"]},
        {"id": "spanish", "teachers": ["t3"], "groups": ["es"]},
        {"id": "art", "teachers": ["t3"], "groups": [CLASS]},
        {"id": "music", "teachers": ["t2"], "groups": [CLASS], "rooms": []},
        {"id": "history", "teachers": ["t1"], "groups": ["7B"]},
    ],
    "rules": [{"rule": "spread"}, {"rule": "avoid", "lessons": ["art"], "times": ["Tue:1"], "weight": 3}],
}
PLACES = {
    "ma": [("Mon:1", "r1"), ("Tue:2", "r1")],
    "science": [("Mon:3", "r1")],
    "french": [("Mon:2", "r1")],
    "spanish": [("Mon:2", 2)],
    "art": [("Tue:3", "r1")],
    "music": [("Wed:1", None)],
    "history": [("Tue:3", 2)],
}
PLAN = {
    family: {lesson: {str(n): each[side] for n, each in enumerate(places, 1)} for lesson, places in PLACES.items()}
    for side, family in enumerate(["time", "room"])
}
REQUEST = as_it_stands("timetable", DATA, PLAN, time_limit=600)

# By where things are on the screen: each meeting, with the times whose cells it lies over.
DRAWN = """picture => Object.fromEntries([...picture.querySelectorAll(".week .meeting")].map(card => {
  const box = card.getBoundingClientRect();
  const under = [...picture.querySelectorAll(".slot")].filter(slot => {
    const cell = slot.getBoundingClientRect();
    return box.left < cell.right && cell.left < box.right && box.top < cell.bottom && cell.top < box.bottom;
  });
  return [JSON.parse(card.dataset.part).slice(1).join(" "), under.map(slot => slot.dataset.time)];
}))"""


class Week(Picture):
    def card(self, lesson, meeting=1):
        return self.part("meeting", lesson, str(meeting))

    def drawn(self):
        return self.picture.evaluate(DRAWN)

    def turn_to(self, kind, name):
        self.button(kind).click()
        self.picture.get_by_label("Whose week").select_option(name)


@pytest.fixture
def week(console):
    return Week(console)


@pytest.fixture
def job(console):
    job = console.show(REQUEST)
    assert job["result"]["solution"] == PLAN
    return job


def test_each_week_has_its_meetings_in_their_cells(week, job):
    assert week.drawn() == {
        "ma 1": ["Mon:1"],
        "french 1": ["Mon:2"],
        "spanish 1": ["Mon:2"],
        "science 1": ["Mon:3", "Mon:4"],
        "ma 2": ["Tue:2"],
        "art 1": ["Tue:3"],
        "music 1": ["Wed:1"],
    }
    french, spanish = week.card("french").bounding_box(), week.card("spanish").bounding_box()
    assert french["x"] + french["width"] <= spanish["x"]
    expect(week.card("ma")).to_have_text("Mathst1 Hall")
    expect(week.card("art")).to_have_text("artMs Ode Hall")
    expect(week.locator(".sheet-title")).to_have_text(f"Group {CLASS}7 periods a week")
    expect(week.locator(".break")).to_have_text("Break · 09:35–09:55")
    expect(week.locator(".slot.closed").first).to_have_attribute("data-time", "Tue:4")
    assert week.locator("b").count() == 0

    week.turn_to("Groups", "fr")
    assert set(week.drawn()) == {"ma 1", "ma 2", "science 1", "french 1", "art 1", "music 1"}
    week.turn_to("Rooms", "2")
    assert week.drawn() == {"spanish 1": ["Mon:2"], "history 1": ["Tue:3"]}
    week.turn_to("Teachers", "t1")
    assert week.drawn() == {"ma 1": ["Mon:1"], "ma 2": ["Tue:2"], "history 1": ["Tue:3"]}
    expect(week.locator(".slot.unavailable")).to_have_attribute("data-time", "Tue:1")
    expect(week.card("ma")).to_contain_text(CLASS)


def test_a_dragged_lesson_is_pinned_and_the_rest_are_planned_around_it(console, week, job):
    week.lift(week.card("art"))
    expect(week.place("Tue:3")).to_have_text("● Here now")
    expect(week.place("Wed:2")).to_have_text("✓ Same cost")
    expect(week.place("Tue:1")).to_have_text("✓ Cost +3")
    expect(week.place("Wed:1")).to_contain_text("⇄ Swap with music")
    expect(week.place("Tue:4")).to_have_text("✕ Closed")
    expect(week.place("Tue:2")).to_have_text(f"✕ {CLASS} has Maths")
    assert week.locator("b", has_text="7A").count() == 0

    week.drop("Tue:2")
    expect(week.card("art")).to_contain_class("pinned")
    expect(week.locator(".meeting.broken")).to_have_count(2)
    expect(week.notice).to_contain_text("has two meetings at once (meeting 2 of ma and art, on Tue 2)")
    expect(week.notice).to_contain_text("Re-plan to look for a way")
    expect(console.answer.locator(".verdict")).not_to_contain_text("Every hard rule is kept")

    week.page.reload()
    week.await_edits(1)
    assert week.drawn()["art 1"] == ["Tue:2"]
    times = week.replan(job)["result"]["solution"]["time"]
    week.page.reload()
    console.ended_job()
    displaced = times["ma"]["2"]
    assert displaced.startswith("Wed")
    assert times == PLAN["time"] | {"art": {"1": "Tue:2"}, "ma": {"1": "Mon:1", "2": displaced}}
    assert (week.drawn()["art 1"], week.drawn()["ma 2"]) == (["Tue:2"], [displaced])
    expect(week.moves).to_have_count(2)
    expect(week.moves.first).to_have_text(re.compile("art.* Tue 3.* → Tue 2.*, pinned"))
    expect(week.locator(".meeting.moved")).to_have_count(2)
    expect(week.locator(".meeting.broken")).to_have_count(0)

    week.lift(week.card("music"))
    expect(week.place("Tue:2")).to_contain_class("blocked")  # a swap would move the pinned lesson
    week.page.keyboard.press("Escape")
    week.page.mouse.up()
    week.card("art").click()
    week.button("Unpin").click()
    expect(week.locator(".pinned")).to_have_count(0)
    week.button("Undo").click()
    expect(week.locator(".pinned")).to_have_count(1)
    week.button("Undo").click()
    expect(console.answer).to_have_attribute("data-job", job["id"])
    week.await_edits(1)
    week.button("Undo").click()
    expect(week.notice).to_have_count(0)
    assert (week.drawn()["art 1"], week.drawn()["ma 2"]) == (["Tue:3"], ["Tue:2"])
    expect(week.button("Undo")).to_be_disabled()


def test_a_lesson_that_breaks_a_rule_is_not_offered_other_places_that_break_it(console, week, job):
    week.lift(week.card("ma"))
    week.drop("Tue:4")
    expect(week.notice).to_contain_text("No re-plan can keep this rule around what is pinned")
    week.lift(week.card("ma"))
    expect(week.place("Wed:4")).to_have_text("✕ Closed")
    expect(week.place("Mon:1")).to_contain_class("free")
    week.drop("Tue:1")
    week.await_edits(2)
    expect(week.notice).to_contain_text("Meeting 1 of ma is at a time when t1 is unavailable")

    week.button("Make an exception").click()
    week.await_edits(3)
    week.picture.get_by_label("Re-plan from").select_option("Mon:3")
    week.lift(week.card("music"))
    expect(week.place("Mon:1")).to_have_text("✕ Past")
    week.drop("Mon:1")
    replanned = week.replan(job)
    assert replanned["result"]["solution"]["time"]["ma"]["1"] == "Tue:1"
    assert console.request_of(replanned)["now"] == "Mon:3"


def test_two_lessons_are_swapped_by_keyboard_alone(console, week, job):
    press = week.press
    week.button("Print").focus()
    press("Tab", "ArrowRight", "ArrowDown")
    expect(week.card("art")).to_be_focused()
    press("Enter")
    week.await_places()
    press("ArrowRight", "ArrowUp", "ArrowUp")
    expect(week.caption).to_contain_text("music · <b>7A</b> goes to Tue 3")
    press("Enter")
    expect(week.card("art")).to_contain_class("pinned")
    expect(week.card("art")).to_be_focused()
    press("Shift+Tab", "Shift+Tab")
    expect(week.button("Re-plan")).to_be_focused()
    press("Enter")
    times = console.ended_job(after=job)["result"]["solution"]["time"]
    assert times == PLAN["time"] | {"art": {"1": "Wed:1"}, "music": {"1": "Tue:3"}}


def test_a_finger_drags_a_lesson_on_a_narrow_screen(week, job):
    week.page.set_viewport_size({"width": 375, "height": 800})
    week.locator(".week").evaluate("grid => grid.scrollIntoView({block: 'center'})")
    words = "all => all.map(each => [each.scrollWidth > each.clientWidth, each.offsetHeight < 20])"
    assert week.locator(".week .meeting > strong").evaluate_all(words) == [[False, True]] * 7  # whole, and on one line
    browser = week.page.context.new_cdp_session(week.page)

    def touch(kind, *points):
        browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})

    touch("touchStart", centre(week.card("music")))
    week.await_places()
    touch("touchMove", centre(week.place("Wed:2")))
    touch("touchMove", centre(week.place("Wed:3")))
    touch("touchEnd")
    expect(week.card("music")).to_contain_class("pinned")
    assert week.drawn()["music 1"] == ["Wed:3"]
    assert week.page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.slow
def test_a_cost_is_marked_and_an_unplaced_meeting_is_dragged_from_the_tray(console, week):
    data = DATA | {"closed": [], "rules": [*DATA["rules"], {"rule": "placed", "weight": 10}]}
    pin = {
        "time": PLAN["time"] | {"art": {"1": "Tue:1"}, "science": {"1": None}},
        "room": PLAN["room"] | {"science": {"1": None}},
    }
    console.show({"template": "timetable", "data": data, "pin": pin})
    expect(week.locator(".meeting.costly")).to_have_count(2)
    week.card("art").click()
    expect(week.caption).to_contain_text("(costs 3)")
    expect(week.locator(".tray .meeting")).to_contain_text("science ×2")

    week.lift(week.card("science"))
    expect(week.place("Wed:3")).to_have_text("✓ Cost −20")
    expect(week.place("Wed:2")).to_have_text("✕ Does not fit here")  # it would span the break
    week.drop("Wed:3")
    assert week.drawn()["science 1"] == ["Wed:3", "Wed:4"]
    expect(week.locator(".tray")).to_have_count(0)


def test_a_conflict_is_marked_in_the_week_that_it_concerns(console, week):
    pin = {"time": {"ma": {"2": "Wed:2"}, "history": {"1": "Wed:2"}}, "room": {"ma": {"2": "r1"}, "history": {"1": 2}}}
    result = console.show({"template": "timetable", "data": DATA, "pin": pin})["result"]
    assert result["outcome"] == "infeasible"
    expect(week.locator(".sheet-title h3")).to_contain_text("Teacher t1")
    expect(week.locator(".week .meeting.conflict.pinned")).to_have_count(2)
    week.card("history").click()
    clash = next(each for each in result["conflict"] if each["constraint"] == "clash")
    expect(week.caption).to_contain_text(clash["message"])


def test_the_whole_school_has_a_row_for_each_class_that_opens_its_week(week, job):
    week.turn_to("Groups", "")
    expect(week.locator(".overview .owner")).to_have_text([CLASS, "7B"])
    expect(week.locator(".overview .meeting")).to_have_count(8)
    week.locator(".overview .owner").last.click()
    assert week.drawn() == {"history 1": ["Tue:3"]}


def test_a_week_has_the_lessons_of_the_groups_that_share_its_pupils_and_no_others(week, console):
    splits = {"year": [["A", "B"], ["fr", "la"]], "A": [["ann", "bob"]], "B": [["cy"]], "fr": [["ann"]]}
    splits |= {"la": [["bob", "cy"]], "choir": [["ann"]]}
    groups = [{"id": id_, "splits": each} for id_, each in splits.items()]
    lessons = [{"id": id_, "groups": [id_]} for id_ in ("A", "B", "fr", "choir")]
    console.show(
        {"template": "timetable", "data": {"days": ["Mon"], "periods": 4, "groups": groups, "lessons": lessons}}
    )
    week.turn_to("Groups", "A")
    assert set(week.drawn()) == {"A 1", "fr 1", "choir 1"}
    week.turn_to("Groups", "B")
    assert set(week.drawn()) == {"B 1"}


def test_a_week_shows_subjects_closed_windows_and_the_rooms_that_a_room_takes(week, console):
    data = {"days": ["Mon"], "periods": 2, "windows": [{"id": "noon", "times": ["*:2"]}], "closed": ["noon"]}
    data |= {"rooms": ["r", {"id": "pair", "takes": [["r"]]}]}
    data |= {"lessons": [{"id": "a", "subject": "Physics", "groups": ["g"], "rooms": ["pair"]}]}
    console.show({"template": "timetable", "data": data})
    expect(week.locator(".slot.closed")).to_have_attribute("data-time", "Mon:2")
    week.turn_to("Rooms", "r")
    expect(week.card("a")).to_contain_text("Physics")
