"""Calendars along a line of re-plans, subscriptions to them, and workbooks over HTTP."""

import io
import time
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import icalendar
import openpyxl
import pytest

from service.api.keys import Keys
from service.config import Config
from service.jobs.calendars import Calendar, Calendars, Subscription
from service.jobs.storage.sqlite import SqliteStorage
from service.jobs.store import Store
from service.jobs.sweeper import Sweeper
from tests.service.settings import AS_OTHER, KEY, OTHER_KEY, WITHOUT_KEY

DAYS = ("2099-03-02", "2099-03-03")
WARD = {
    "name": "Ward",
    "template": "roster",
    "data": {
        "people": [{"id": "a", "name": "Ada"}, "b"],
        "shifts": [{"id": f"s{n}", "start": f"{day}T06:00", "end": f"{day}T14:00"} for n, day in enumerate(DAYS)],
        "rules": [{"rule": "avoid", "people": ["b"], "weight": 1}],
    },
}
SICK = {"patch": {"people": {"a": {"unavailable": [["2099-03-03", "2099-03-04"]]}}}}
SCHOOL = {
    "template": "timetable",
    "data": {
        "days": ["Mon"],
        "periods": 1,
        "clock": [["08:00", "09:00"]],
        "first_day": "2099-03-02",
        "lessons": [{"id": "art", "teachers": ["t1"]}],
    },
}
EXPIRED = Calendar(
    id="0" * 32,
    owner="o",
    name="",
    job="",
    line="",
    generation=0,
    published_at=0,
    expires_at=1,
    subjects={},
    events_bytes=0,
)


def replan(service, job, body):
    reply = service.post(f"/v1/jobs/{job['id']}/replan?wait=60", json=body)
    assert reply.status_code == 200, reply.text
    return reply.json()


def events_in(reply):
    assert reply.status_code == 200, reply.text
    return icalendar.Calendar.from_ical(reply.content).events


def events(service, job, query=""):
    return events_in(service.get(f"/v1/jobs/{job['id']}/export?format=ics&{query}"))


def merged(*calendars):
    """As a calendar program keeps them: of each UID the highest SEQUENCE, unless that is cancelled."""
    kept = {}
    for event in (event for calendar in calendars for event in calendar):
        if event["UID"] not in kept or event["SEQUENCE"] > kept[event["UID"]]["SEQUENCE"]:
            kept[event["UID"]] = event
    return sorted(str(event["SUMMARY"]) for event in kept.values() if event.get("STATUS") != "CANCELLED")


def subscribe(service, calendar, **only):
    return service.post(f"/v1/calendars/{calendar['id']}/subscriptions", json=only).json()


def test_merging_two_plans_leaves_exactly_the_second_although_the_first_job_is_gone(service):
    first = service.solve(WARD)
    whole, adas = events(service, first), events(service, first, "person=a")
    second = replan(service, first, SICK)
    service.session.delete(f"{service.url}/v1/jobs/{first['id']}")
    assert merged(whole) == ["s0: Ada", "s1: Ada"]
    assert merged(whole, events(service, second)) == merged(events(service, second), whole) == ["s0: Ada", "s1: b"]
    assert merged(adas, events(service, second, "person=a")) == ["s0: Ada"]
    assert [each.get("STATUS") for each in events(service, second, "person=b")] == [None]

    third = replan(service, second, {"patch": {"people": {"a": None}}})
    assert merged(adas, events(service, third, "person=a")) == []


def test_a_replan_cancels_what_another_branch_of_its_line_added(embedded):
    first = embedded.solve(WARD)
    tried = events(embedded, replan(embedded, first, SICK))
    assert merged(tried, events(embedded, replan(embedded, first, {}))) == ["s0: Ada", "s1: Ada"]


def test_a_lesson_leaves_one_teachers_calendar_and_is_kept_by_whoever_has_both(embedded):
    first = embedded.solve(SCHOOL)
    second = replan(embedded, first, {"patch": {"lessons": {"art": {"teachers": ["t2"]}}}})
    left, joined = events(embedded, second, "teacher=t1"), events(embedded, second, "teacher=t2")
    assert (merged(events(embedded, first, "teacher=t1"), left), merged(left, joined)) == ([], ["art"])


def test_two_plans_share_no_uid_even_if_their_requests_are_the_same(embedded):
    one, other = ({event["UID"] for event in events(embedded, embedded.solve(WARD))} for _ in range(2))
    assert (len(one), one & other) == (2, set())


def test_a_subscription_serves_the_published_job_until_it_is_revoked(service):
    first = service.solve(WARD)
    calendar = service.post(f"/v1/jobs/{first['id']}/publish").json()
    adas = subscribe(service, calendar, person="A")
    assert (adas["only"], subscribe(service, calendar, person="a")) == ({"person": "a"}, adas)
    before = service.get(adas["url"], headers=WITHOUT_KEY)
    assert b"X-WR-CALNAME:Ward\\, Ada" in before.content

    second = replan(service, first, SICK)
    assert service.get(adas["url"], headers=WITHOUT_KEY | {"If-None-Match": before.headers["ETag"]}).status_code == 304
    service.post(f"/v1/jobs/{second['id']}/publish")
    assert service.get(f"/v1/jobs/{first['id']}/calendar").json()["job"] == second["id"]
    after = events_in(service.get(adas["url"], headers=WITHOUT_KEY))
    assert merged(events_in(before), after) == ["s0: Ada"]

    service.post(f"/v1/jobs/{first['id']}/publish")  # going back is a change like any other
    for job in (first, second):
        service.session.delete(f"{service.url}/v1/jobs/{job['id']}")
    assert merged(after, events_in(service.get(adas["url"], headers=WITHOUT_KEY))) == ["s0: Ada", "s1: Ada"]
    assert calendar["id"] in [each["id"] for each in service.get("/v1/calendars").json()["calendars"]]

    service.session.delete(f"{service.url}/v1/calendars/{calendar['id']}/subscriptions/{adas['id']}")
    assert service.get(adas["url"], headers=WITHOUT_KEY).status_code == 404
    assert adas["url"].partition("token=")[2] not in service.log()


def test_a_token_reads_its_own_calendar_and_nothing_else(embedded):
    job = embedded.solve(WARD)
    calendar, other = (embedded.post(f"/v1/jobs/{each['id']}/publish").json() for each in (job, embedded.solve(WARD)))
    url = subscribe(embedded, calendar, person="b")["url"]
    token = url.partition("token=")[2]

    def status(path, headers=WITHOUT_KEY):
        return embedded.get(path, headers=headers).status_code

    assert events_in(embedded.get(url, headers=WITHOUT_KEY)) == []
    assert [status(f"{url}&person=a"), status(url.replace(calendar["id"], other["id"])), status(url[:-1])] == [
        422,
        404,
        404,
    ]
    assert status(f"/v1/jobs/{job['id']}/export?token={token}") == 401
    assert status(f"/v1/calendars/{calendar['id']}", {"Authorization": f"Bearer {token}"}) == 401
    assert status(f"/v1/calendars/{calendar['id']}", AS_OTHER) == 404
    assert subscribe(embedded, calendar, person="z")["detail"] == 'The published plan has no person "z".'
    embedded.session.delete(f"{embedded.url}/v1/calendars/{calendar['id']}")
    assert status(url) == 404


def test_a_calendar_is_kept_until_long_after_its_last_event_and_only_a_dated_plan_is_published(embedded):
    calendar = embedded.post(f"/v1/jobs/{embedded.solve(WARD)['id']}/publish").json()
    assert datetime.fromisoformat(calendar["expires_at"]) == datetime(2099, 6, 1, 14, tzinfo=UTC)
    undated = embedded.solve(SCHOOL | {"data": SCHOOL["data"] | {"clock": None}})
    assert embedded.post(f"/v1/jobs/{undated['id']}/publish").status_code == 422


def test_a_subscription_ends_with_the_key_that_published_it(app_with, tmp_path):
    (storage := SqliteStorage(tmp_path)).prepare()
    owner, held = Keys([KEY]).owner_of_key(KEY), (Subscription("s", "secret", {}),)
    Calendars(storage).save(None, replace(EXPIRED, owner=owner, expires_at=time.time() + 600, subscriptions=held))

    def status(key):
        url = f"/v1/calendars/{EXPIRED.id}/feed.ics?token=secret"
        return app_with(api_keys=(key,)).get(url, headers={"If-None-Match": "*"}).status_code

    assert (status(KEY), status(OTHER_KEY)) == (304, 404)


def test_an_expired_calendar_is_swept_away(tmp_path):
    (storage := SqliteStorage(tmp_path)).prepare()
    calendars = Calendars(storage)
    for each in (EXPIRED, replace(EXPIRED, id="1" * 32, expires_at=time.time() + 600)):
        calendars.save(None, each, b"{}")
    Sweeper(Store(storage, lambda: None, Config()), 15).sweep()
    assert [calendars.get(digit * 32) is None for digit in "01"] == [True, False]


@pytest.mark.parametrize("is_gone", [False, True], ids=["kept", "gone"])
def test_an_edited_workbook_joins_the_line_of_the_job_that_it_came_from(embedded, is_gone):
    first = embedded.solve(WARD)
    before = events(embedded, first)
    book = openpyxl.load_workbook(io.BytesIO(embedded.get(f"/v1/jobs/{first['id']}/export?format=xlsx").content))
    book["By person"]["C5"] = "s1"
    book.save(file := io.BytesIO())
    if is_gone:
        embedded.session.delete(f"{embedded.url}/v1/jobs/{first['id']}")
    second = embedded.post("/v1/jobs?format=xlsx&wait=60", data=file.getvalue()).json()
    assert (second["parent"], second["line"], second["generation"]) == (first["id"], first["line"], 1)
    after = events(embedded, second)
    assert (merged(after), after[0]["UID"]) == (["s0: Ada", "s1: b"], before[0]["UID"])


def test_a_templates_workbook_can_be_imported_and_one_too_large_unpacked_cannot(embedded):
    file = embedded.get("/v1/templates/schedule/workbook").content
    assert embedded.post("/v1/import?format=xlsx", data=file).json()["request"]["template"] == "schedule"
    with zipfile.ZipFile(large := io.BytesIO(file), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet99.xml", b" " * 2**23)
    for path in ("/v1/import", "/v1/jobs"):
        refused = embedded.post(f"{path}?format=xlsx", data=large.getvalue())
        assert (refused.status_code, refused.json()["detail"][:24]) == (413, "Unpacked, this file has ")
