"""Records and rules in tables and forms."""

import json

import pytest
from playwright.sync_api import expect

from benchmarks.service.cluster import ROOT
from tests.console.driver import example

LESSONS = [{"id": "art", "teachers": ["t1"], "count": 2}, {"id": "music", "teachers": ["t2"]}]
SCHOOL = {"template": "timetable", "data": {"days": ["Mon", "Tue"], "periods": 2, "lessons": LESSONS}}


def open_in_forms(console, request, section=None):
    console.visit()
    console.drop("plan.json", json.dumps(request).encode())
    console.page.locator(f"#section-{section or 'general'}").click()


def typed(console):
    return json.loads(console.page.locator("#request").input_value())


def field(console, label):
    return console.page.get_by_label(label, exact=True)


def test_the_keyboard_alone_makes_a_timetable_from_nothing(console):
    keyboard = console.page.keyboard

    def press(control):
        console.tab_to(control)
        keyboard.press("Enter")

    def enter(label, text):
        console.tab_to(field(console, label))
        keyboard.type(text)

    console.visit()
    press(console.button("Start a new plan"))
    press(console.button("Fill in here: Timetable"))
    enter("Days", "Mon, Tue\n")
    enter("Periods", "2")
    console.page.locator("#section-lessons").press("Enter")
    press(console.button("Add lesson"))
    keyboard.type("007")
    enter("Teachers", "Ada\n")
    enter("Count", "2")
    keyboard.press("Escape")
    expect(console.button("Open 007")).to_be_focused()
    console.page.locator("#section-rules").press("Enter")
    press(console.button("Add rule"))
    press(console.button("Add: Spread"))
    enter("Weight", "1.5")
    keyboard.press("Escape")
    expect(console.button("Open spread")).to_be_focused()
    keyboard.press("Control+Enter")
    assert console.request_of(console.ended_job())["data"] == {
        "days": ["Mon", "Tue"],
        "periods": 2,
        "lessons": [{"id": "007", "teachers": ["Ada"], "count": 2}],
        "rules": [{"rule": "spread", "weight": 1.5}],
    }
    expect(console.picture).to_be_visible()


def test_a_fault_is_shown_at_its_field_in_a_school_of_1000_lessons(console):
    console.expect_refusal(422)
    lessons = [{"id": f"lesson {n}", "teachers": [f"t{n % 70}"], "count": 1} for n in range(1000)]
    open_in_forms(console, SCHOOL | {"data": SCHOOL["data"] | {"lessons": lessons}}, "lessons")
    expect(console.page.locator(".records tbody tr")).to_have_count(50)
    console.page.get_by_role("searchbox").fill("lesson 987")
    field(console, "Count of lesson 987").fill("1,5")
    console.button("Solve").click()
    dialog = console.page.get_by_role("dialog", name="Lesson: lesson 987")
    expect(dialog.locator(".fault")).to_contain_text("an integer")
    expect(console.page.locator("#faults")).to_contain_text("Lessons › lesson 987 › Count: ")
    expect(dialog.get_by_label("Count")).to_be_focused()
    dialog.get_by_label("Count").fill("3")
    expect(dialog.locator(".fault")).to_have_count(0)
    lessons[987]["count"] = 3
    assert typed(console)["data"]["lessons"] == lessons


def test_implied_records_are_listed_given_times_copied_removed_and_brought_back(console):
    open_in_forms(console, SCHOOL, "teachers")
    console.button("List them here").click()
    console.button("Open t2").click()
    for time in ("Mon:1", "Mon:2", "Tue:2"):
        console.button(time).click()
    console.button("Make a copy").click()
    expect(field(console, "Id")).to_have_value("t2-2")
    console.button("Done").click()
    away = {"unavailable": ["Mon", "Tue:2"]}
    assert typed(console)["data"]["teachers"] == ["t1", {"id": "t2"} | away, {"id": "t2-2"} | away]
    console.button("Remove t1").click()
    expect(field(console, "Id of t1")).to_have_count(0)
    console.button("Undo").click()
    expect(field(console, "Id of t1")).to_have_value("t1")


def test_a_value_takes_another_shape_and_dates_are_picked(console):
    open_in_forms(
        console,
        {
            "template": "schedule",
            "data": {"tasks": [{"id": "cut", "machines": ["<b>saw</b>"]}, {"id": "weld", "duration": "PT2H"}]},
        },
        "tasks",
    )
    console.button("Machines of cut: <b>saw</b>").click()
    field(console, "How to give: Machines").select_option(label="Values by name")
    field(console, "Machines <b>saw</b>").fill("25")
    console.button("Done").click()
    expect(console.button("Machines of cut: <b>saw</b> 25")).to_be_visible()
    expect(field(console, "Duration of weld")).to_have_value("2 h")
    field(console, "Duration of weld").fill("1h30")
    console.page.locator("#section-general").click()
    field(console, "Origin").fill("2026-10-05")
    field(console, "Origin, time").fill("06:00")
    tasks = [{"id": "cut", "machines": {"<b>saw</b>": 25}}, {"id": "weld", "duration": "PT1H30M"}]
    assert typed(console)["data"] == {"tasks": tasks, "origin": "2026-10-05T06:00"}


def test_a_matrix_is_edited_by_place_and_loses_the_row_and_column_of_a_place_that_is_removed(console):
    data = {"places": ["depot", "mill", "farm"], "travel": {"distance": [[0, 4, None], [4, 0, 2], [5, 2, 0]]}}
    open_in_forms(console, {"template": "routes", "data": data})
    field(console, "Distance from").select_option(label="From farm")
    field(console, "Distance from farm to depot").fill("7.5")
    console.page.locator("#section-places").click()
    console.button("Remove mill").click()
    assert typed(console)["data"] == {"places": ["depot", "farm"], "travel": {"distance": [[0, None], [7.5, 0]]}}


def test_a_null_that_means_something_is_set_by_a_box(console):
    open_in_forms(console, {"template": "routes", "data": {"vehicles": [{"id": "van", "start": "depot"}]}}, "vehicles")
    console.button("Open van").click()
    field(console, "End: none").press("Space")
    assert typed(console)["data"]["vehicles"] == [{"id": "van", "start": "depot", "end": None}]


# Opens every table, with one of its records or a rule of each kind, and adds an entry to each list in these.
VISIT_EVERY_FORM = """async () => {
  const turn = () => new Promise(resolve => setTimeout(resolve));
  const labels = new Set();
  const look = root => {
    for (const add of root.querySelectorAll(".add")) add.click();
    for (const label of root.querySelectorAll(".form-label")) labels.add(label.firstChild.textContent);
  };
  for (const section of document.querySelectorAll(".sections button")) {
    section.click();
    look(document.querySelector(".section"));
    const rows = [...document.querySelectorAll(".records tbody tr")];
    const kinds = new Map(rows.map(row => [row.querySelector(".column-rule")?.textContent, row]));
    for (const row of kinds.values()) {
      document.getElementById(row.querySelector(".row-actions button").id).click();
      look(document.querySelector("dialog"));
      document.querySelector(".dialog-close").click();
      await turn();
    }
  }
  return [...labels];
}"""
PLANS = sorted(path.stem for path in (ROOT / "examples").glob("*.json") if "template" in example(path.stem))


@pytest.mark.parametrize(
    "name", [each if each == "factory" else pytest.param(each, marks=pytest.mark.slow) for each in PLANS]
)
def test_every_key_of_an_example_has_a_field_and_looking_changes_nothing(console, name):
    console.visit(f"edit/{name}")
    expect(console.page.locator(".general")).to_be_visible()
    labels = console.page.evaluate(VISIT_EVERY_FORM)
    lists = [each for each in example(name)["data"].values() if isinstance(each, list) and isinstance(each[-1], dict)]
    keys = {key for records in lists for key in records[-1]} - {"rule"}
    assert {key.replace("_", " ").capitalize() for key in keys} <= set(labels)
    assert typed(console) == example(name)
    expect(console.button("Discard changes")).to_be_hidden()


def test_changed_records_update_the_plan_as_its_next_version(console):
    job = console.show(SCHOOL)
    console.button("Edit").click()
    console.page.locator("#section-lessons").click()
    field(console, "Count of music").fill("2")
    console.button("Update the plan").click()
    updated = console.ended_job(after=job)
    assert updated["parent"] == job["id"]
    assert [row for row in job["result"]["rows"] if row not in updated["result"]["rows"]] == []
    assert len(updated["result"]["rows"]) == 4
    expect(console.page.locator(".verdict")).to_contain_text("Re-planned")
