"""A finished plan's history, alternatives, people and calendars."""

import csv
import re

import requests
from playwright.sync_api import expect

from tests.console.plans import Picture
from tests.console.test_week_grid import REQUEST

SHIFTS = [{"id": f"d{day}", "start": f"2026-10-0{day}T08:00", "end": f"2026-10-0{day}T16:00"} for day in (5, 6, 7)]
PEOPLE = [{"id": "a", "name": "Ada"}, {"id": "b", "name": "Ben"}]
ALL_ADAS = {"works": {"a": {"d5": True, "d6": True, "d7": True}}}


def ward(*rules, **keys):
    return {"template": "roster", "data": {"people": PEOPLE, "shifts": SHIFTS, "rules": list(rules)}, **keys}


def replanned(console, job, body):
    return console.service.post(f"/v1/jobs/{job['id']}/replan?wait=60", json=body).json()


def handed_to_ben(shift):
    return {"set": {"works": {"a": {shift: False}, "b": {shift: True}}}}


def test_any_two_versions_of_a_line_are_compared(console):
    first = console.show(ward({"rule": "avoid", "people": ["b"], "weight": 3, "name": "Ben's rest"}))
    second = replanned(console, first, handed_to_ben("d5"))
    third = replanned(console, second, handed_to_ben("d7"))
    console.visit(f"jobs/{third['id']}")
    console.ended_job(after=first)
    console.button("History").press("Enter")
    changes = console.page.get_by_role("region", name="What changed").locator("tbody tr")
    expect(changes).to_have_text([re.compile("Wed,? 7 Oct.*08:00, d7AdaBen")])
    console.page.get_by_label("Compare from Version 2").press("ArrowDown")
    expect(changes).to_have_text([re.compile("d5AdaBen"), re.compile("d7AdaBen")])
    expect(console.page.get_by_role("region", name="Change in cost").locator("tbody tr")).to_have_text("Ben's rest+6")
    console.page.get_by_role("link", name="Version 1").press("Enter")
    assert console.ended_job(after=third)["id"] == first["id"]


def test_the_heading_a_download_and_the_editor_all_take_a_plan_as_it_is_edited_by_hand(console):
    job, week = console.show(REQUEST), Picture(console)
    week.lift(week.locator(".meeting", has_text="art"))
    week.drop("Tue:2")
    expect(console.page.locator(".verdict")).to_contain_text(
        re.compile(r"Edited by hand .* It breaks \d hard rules?\.")
    )
    console.button("Download").click()
    rows = csv.DictReader(console.download("Download CSV").path().read_text("utf-8-sig").splitlines())
    assert [(row["day"], row["period"]) for row in rows if row["lesson"] == "art"] == [("Tue", "2")]
    console.page.keyboard.press("Escape")
    console.button("Edit").click()
    console.page.get_by_label("Name of the plan").fill("renamed")
    console.button("Solve").click()
    solved = console.ended_job(after=job)
    assert (solved["name"], solved["result"]["solution"]["time"]["art"]) == ("renamed", {"1": "Tue:2"})


def test_alternatives_are_found_seen_side_by_side_and_one_is_used(console):
    job = console.show(ward({"rule": "avoid", "people": ["b"], "weight": 3}, time_limit=600))
    console.button("Alternatives").press("Enter")
    console.page.get_by_label("Plans").select_option("2")
    console.button("Find alternatives").press("Enter")
    job = console.ended_job(after=job)
    _, other = job["result"]["alternatives"]
    expect(console.page.get_by_role("row", name=re.compile("^Cost"))).to_have_text(f"Cost0{other['objective']}")
    left, right = (each.bounding_box() for each in console.page.locator(".alternative .picture").all())
    assert left["y"] == right["y"]
    expect(console.page.get_by_role("region", name="What changed")).to_contain_text("AdaBen")
    console.button("Use Plan 2").press("Enter")
    assert console.ended_job(after=job)["result"]["rows"] == other["rows"]
    expect(console.page.locator(".verdict")).to_contain_text("kept as it stood")


def test_each_persons_figures_stand_against_their_target(console):
    console.show(ward({"rule": "balance", "of": "hours", "weight": 1}, pin=ALL_ADAS))
    console.button("People").press("Enter")
    rows = console.picture.locator("tbody tr")
    expect(rows).to_have_text(["Ada32424 of 12 +12", "Ben000 of 12 −12"])
    console.button("Hours").press("Enter")
    expect(console.page.get_by_role("columnheader", name="Hours", exact=True)).to_have_attribute(
        "aria-sort", "descending"
    )


def test_a_published_calendar_follows_the_plan_until_it_is_revoked(console):
    def shifts_at(address):
        calendar = requests.get(address, timeout=60).text
        return calendar.count("BEGIN:VEVENT") - calendar.count("STATUS:CANCELLED")

    console.expect_refusal(404)
    job = console.show(ward({"rule": "avoid", "people": ["b"], "weight": 1}))
    console.button("Publish").press("Enter")
    console.button("Publish this plan").press("Enter")
    console.button("One for each person").press("Enter")
    console.button("Copy the address: Ada").press("Enter")
    expect(console.button("Copy the address: Ada")).to_have_text("Copied")
    address = console.clipboard()
    assert shifts_at(address) == 3

    console.visit(f"jobs/{replanned(console, job, handed_to_ben('d5'))['id']}")
    console.ended_job(after=job)
    console.button("Publish").click()
    expect(console.page.get_by_role("dialog")).to_contain_text("Another version has been published")
    console.button("Publish this plan").click()
    expect(console.page.get_by_role("dialog")).to_contain_text("This plan is published")
    assert shifts_at(address) == 2
    console.button("Revoke: Ada").click()
    expect(console.button("Revoke: Ada")).to_have_count(0)
    assert requests.get(address, timeout=60).status_code == 404
