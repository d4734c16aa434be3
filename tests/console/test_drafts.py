"""What is typed is kept, wherever the user goes."""

import json
import re

from playwright.sync_api import expect

from benchmarks.service.cluster import SMALL_JOB

TYPED = json.dumps(SMALL_JOB | {"name": "my own"})


def test_an_edited_example_outlasts_a_reload_another_example_and_solving(console):
    editor = console.page.locator("#request")
    console.visit("edit/australia")
    expect(editor).to_have_value(re.compile("Australia"))
    editor.fill(TYPED)
    console.page.reload()
    expect(editor).to_have_value(TYPED)

    console.page.get_by_label("Example", exact=True).select_option("queens")
    expect(editor).to_have_value(re.compile("queens"))
    console.page.get_by_role("link", name="Go back to them").click()
    expect(editor).to_have_value(TYPED)
    console.visit()
    console.page.get_by_role("link", name="Go on: my own").press("Enter")
    console.button("Solve").click()
    console.ended_job()
    console.page.go_back()
    expect(console.answer).to_be_hidden()
    expect(editor).to_have_value(TYPED)

    console.button("Discard changes").click()
    console.button("Discard").click()
    expect(editor).to_have_value(re.compile("Australia"))


def test_changes_to_a_jobs_request_outlast_a_key_stepping_through_and_the_job(console):
    editor = console.page.locator("#request")
    job = console.show(SMALL_JOB)
    console.button("Edit").click()
    editor.fill("{half typed")
    console.button("API key").click()
    console.page.get_by_label("Key", exact=True).fill("any")
    console.page.keyboard.press("Enter")
    expect(console.page.get_by_role("dialog")).to_be_hidden()
    console.button("Step through").click()
    console.button("Start: Backtracking").click()
    console.ended_job(after=job)
    expect(editor).to_have_value(re.compile("trace"))

    console.expect_refusal(404)
    console.service.session.delete(f"{console.service.url}/v1/jobs/{job['id']}")
    console.page.go_back()
    expect(console.answer).to_contain_text("There is no such job.")
    expect(editor).to_have_value("{half typed")
