"""Writing a request: faults in place, the solver's fields, files and curl."""

import json
import os
import re
import subprocess

import pytest
from playwright.sync_api import expect

from benchmarks.service.cluster import SMALL_JOB
from tests.console.driver import VIEWPORT, example


@pytest.fixture
def editor(console):
    console.visit("edit")
    expect(console.page.locator("#solver option[value=backtracking]")).to_be_attached()
    return console.page.get_by_role("textbox", name="The request")


def marks(console):
    return console.page.locator(".code mark")


def test_a_fault_in_an_expression_is_marked_at_its_column_past_escapes(console, editor):
    console.expect_refusal(422)
    line = r"""  "constraints": ["sizes\/2 != 1", "len(\"\u00e9\ud83d\ude00😀\\n\") +\n\tsise > sizes"]"""
    editor.fill('{"variables": {"sizes": [1, 2]},\n' + line + "}")
    console.button("Solve").click()
    fault = console.page.get_by_role("list", name="Faults")
    expect(fault).to_contain_text(f'Line 2, column {line.index("sise") + 1}: unknown name "sise"')
    expect(marks(console)).to_have_text("sise")
    expect(editor).to_be_focused()
    assert editor.evaluate("field => field.value.slice(field.selectionStart)").startswith("sise >")

    console.page.keyboard.press("Shift+Control+ArrowRight")
    console.page.keyboard.type("sizes")
    expect(fault).to_be_hidden()
    console.page.keyboard.press("Control+Enter")
    assert console.ended_job()["result"]["outcome"] == "feasible"


def test_each_fault_stays_on_its_place_while_other_lines_are_edited(console, editor):
    console.expect_refusal(422)
    text = '{"variables": {"a/b~": {"min": "1 +* 2", "max": 3}},\n"time_limt": 5}'
    editor.fill(text)
    console.button("Solve").click()
    expect(marks(console)).to_have_text(["*", '"time_limt"'])
    editor.fill("\n\n" + text.replace("+*", "+"))
    expect(console.page.get_by_role("list", name="Faults")).to_contain_text("Line 4, column 1: Unknown key")
    expect(marks(console)).to_have_text(['"time_limt"'])


def test_faulty_json_is_marked_as_it_is_typed(console, editor):
    for text, mark, fault in [
        ('{"a": [1, 2,\n]}', ",", "Line 1, column 12: JSON does not allow a trailing comma."),
        ('{"a": 1\n "b": 2}', '"', "Line 2, column 2: Expected a comma or }."),
        ('{"a": True}', "True", "Line 1, column 7: JSON spells these true, false and null."),
        ('{"a": 1, "a": 2}', '"', 'Line 1, column 10: The key "a" appears twice in this object.'),
        ('{"a": "\\d"}', "\\d", "Line 1, column 8: JSON has no such escape."),
        ('{"a": [01]}', "01", "Line 1, column 8: Expected a value."),
        ('{"a": [1]\n', "]", "Line 1, column 9: The text ends too soon"),
    ]:
        editor.fill(text)
        expect(console.page.get_by_role("list", name="Faults")).to_contain_text(fault)
        expect(marks(console)).to_have_text(mark)
        expect(editor).to_have_attribute("aria-invalid", "true")


def test_a_job_that_fails_opens_the_editor_at_the_fault(console):
    rule = {"for": "i in range(3)", "expr": "x[i] < x[i + 1]"}
    job = console.show({"variables": {"x": {"shape": [3], "min": 0, "max": 5}}, "constraints": [rule]})
    assert job["status"] == "failed"
    expect(console.page.get_by_role("list", name="Faults")).to_contain_text("(where i = 2)")
    expect(marks(console)).to_have_count(1)
    assert console.page.get_by_role("list", name="Faults").inner_text().count("where i") == 1


def test_a_place_that_the_service_gives_is_not_shown_twice(console, editor):
    console.expect_refusal(400)
    editor.fill('{"variables": {"x": [1e999]}}')
    console.button("Solve").click()
    expect(console.page.get_by_role("list", name="Faults")).to_have_text("Line 1, column 22: this number is too large.")


def test_the_fields_write_into_the_text_and_leave_the_rest_as_typed(console, editor):
    typed = '"variables":  {"10": [1.0],   "2": [9007199254740992]}'
    editor.fill(f'{{"time_limit": 7, {typed}}}')
    expect(console.page.get_by_label("Time limit")).to_have_value("7")
    console.page.get_by_label("Time limit").fill("")
    console.page.locator("#solver").select_option("backtracking")
    console.page.get_by_text("Settings of backtracking").click()
    console.page.get_by_label("Inference").select_option("none")
    console.page.get_by_label("Time limit").fill("55")
    assert typed in editor.input_value()
    console.button("Solve").click()
    sent = console.service.get(f"/v1/jobs/{console.ended_job()['id']}/request").json()
    assert (sent["solver"], sent["time_limit"]) == ({"name": "backtracking", "inference": "none"}, 55)
    console.show(SMALL_JOB)
    console.visit("edit")
    expect(editor).to_have_value(re.compile("9007199254740992"))
    assert json.loads(editor.input_value()) == sent


def test_a_large_file_opens_tidied_and_only_the_lines_in_view_are_drawn(console, editor):
    console.expect_refusal(422)
    lessons = [{"id": f"é{n}", "teachers": [f"t{n % 40}"], "groups": [f"g{n % 24}"]} for n in range(600)]
    lessons[-1]["count"] = "many"
    school = {"template": "timetable", "data": {"days": ["Mon"], "periods": 30, "lessons": lessons}}
    content = json.dumps(school, ensure_ascii=False).encode("utf-16")
    console.page.locator("[type=file]").set_input_files({"name": "school.json", "mimeType": "", "buffer": content})
    console.button("JSON").click()
    expect(console.page.locator(".code-lines")).to_contain_text("é0")
    assert json.loads(editor.input_value()) == school
    console.button("Solve").click()
    expect(marks(console)).to_have_text('"many"')
    assert console.page.locator(".code-lines > div").count() < 50 < 600 < editor.input_value().count("\n")


def test_the_curl_command_sends_the_text_unchanged_whatever_it_holds(console, editor, tmp_path):
    name = 'it\'s $HOME `touch made` $(touch made) \\ "é" !!\x7f\nJSON\n'
    editor.fill(json.dumps(SMALL_JOB | {"name": name}, indent="\t", ensure_ascii=False))
    console.button("Copy as curl").click()
    expect(console.page.get_by_role("alert")).to_contain_text("Copied")
    command = console.clipboard()
    assert command.replace("\n", "").isprintable()
    environment = {"PATH": os.environ["PATH"]}
    printed = subprocess.run(["sh", "-c", command], cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert json.loads(printed.stdout)["name"] == name
    assert list(tmp_path.iterdir()) == []


def test_every_solver_can_be_chosen_with_its_settings(console, editor):
    editor.fill(json.dumps(SMALL_JOB))
    for solver in console.service.get("/v1/solvers").json()["solvers"]:
        console.page.locator("#solver").select_option(solver["name"])
        expect(console.page.locator(".settings details label")).to_have_count(len(solver["settings"]))
        assert json.loads(editor.input_value()).get("solver", "auto") == solver["name"]
    console.page.locator("#solver").select_option("tabu")
    console.button("Solve").click()
    assert console.ended_job()["result"]["solver"] == "tabu"


def test_a_double_click_makes_one_job(console, editor):
    editor.fill(json.dumps(SMALL_JOB | {"name": "twice"}))
    console.button("Solve").dblclick(delay=30)
    job = console.ended_job()
    console.visit()
    console.page.locator("[data-example=queens] button").dblclick()
    console.ended_job()
    queens, typed, *earlier = console.newest_jobs()
    assert (queens["name"], typed["id"]) == (example("queens")["name"], job["id"])
    assert "twice" not in [each["name"] for each in earlier]


def test_an_empty_editor_says_so_and_has_the_whole_width(console, editor):
    editor.fill(" ")
    console.button("Solve").click()
    expect(console.page.locator("#toasts")).to_contain_text("There is no request yet.")
    assert editor.bounding_box()["width"] > 0.85 * VIEWPORT["width"]
