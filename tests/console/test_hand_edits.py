"""A plan that is edited by hand is the plan that the whole page speaks of."""

import csv

import pytest
from playwright.sync_api import expect

from tests.console.plans import as_it_stands

SHOP = {"tasks": [{"id": id_, "duration": 4, "machines": ["saw"]} for id_ in ("cut", "trim")]}
PLAN = {"start": {"cut": 0, "trim": 4}, "machine": {"cut": "saw", "trim": "saw"}}


@pytest.fixture
def job(console, picture):
    """With trim moved on top of cut."""
    job = console.show(as_it_stands("schedule", SHOP, PLAN))
    picture.part("task", "trim").focus()
    picture.press("Enter", "ArrowLeft", "Enter")
    picture.await_edits(1)
    return job


def test_the_header_the_download_and_solving_again_have_the_edited_plan(console, job):
    expect(console.answer.locator(".verdict")).to_contain_text("It breaks 1 hard rule")
    console.button("Download").click()
    with console.page.expect_download() as download:
        console.button("Download CSV").click()
    rows = csv.DictReader(download.value.path().read_text().splitlines())
    assert [(row["task"], row["start"]) for row in rows] == [("cut", "0"), ("trim", "3")]

    console.page.keyboard.press("Escape")
    console.button("Edit").click()
    console.button("Solve").click()
    assert console.ended_job(after=job)["result"]["solution"]["start"] == {"cut": 7, "trim": 3}


@pytest.mark.slow
def test_edits_are_kept_while_the_service_is_away_and_discarded_only_when_confirmed(console, picture, job):
    console.expect_outage()
    console.page.route("**/v1/check", lambda route: route.abort())
    console.page.reload()
    expect(picture.caption).to_contain_text("Your edits are kept, but cannot be shown")
    console.page.unroute_all()
    picture.button("Try again").click()
    picture.await_edits(1)

    picture.button("Discard edits").click()
    console.button("Keep them").click()
    picture.button("Discard edits").click()
    console.button("Discard").click()
    expect(picture.notice).to_have_count(0)
    expect(picture.moves).to_have_count(0)
