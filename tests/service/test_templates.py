"""Templates over HTTP: their list, their plain problems, checks and exports."""

import copy
import csv
import io
from datetime import UTC, datetime

import icalendar
import pytest
from jsonschema import Draft202012Validator

from benchmarks.service.cluster import SMALL_JOB
from tests.service.settings import AS_OTHER

TIMETABLE = {
    "template": "timetable",
    "data": {
        "days": ["Mon", "Tue"],
        "periods": 3,
        "breaks": [2],
        "clock": [["08:00", "08:45"], ["08:45", "09:30"], ["10:00", "10:45"]],
        "first_day": "2027-01-04",
        "teachers": [{"id": "t1", "unavailable": ["Mon:1"]}, "t2"],
        "groups": [{"id": "7A", "splits": [["7A1", "7A2"]]}],
        "rooms": ["r1"],
        "lessons": [
            {"id": "ma", "teachers": ["t1"], "groups": ["7A"], "count": 2},
            {"id": "sci", "teachers": ["t1", "t2"], "groups": ["7A1"], "length": 2},
        ],
        "rules": [{"rule": "spread"}, {"rule": "avoid", "times": ["*:3"], "weight": 2}],
    },
}
ROSTER = {
    "template": "roster",
    "data": {
        "zone": "Europe/Berlin",
        "people": [{"id": "n1", "tags": ["icu"]}, "n2"],
        "shifts": [
            {"id": "s1", "start": "2026-03-28T22:00", "end": "2026-03-29T06:00", "needs": ["icu"]},
            {"id": "s2", "start": "2026-03-29T14:00", "end": "2026-03-29T22:00", "min": 2},
        ],
        "rules": [{"rule": "rest", "hours": 11}, {"rule": "avoid", "people": ["n1"], "shifts": ["s2"], "weight": 5}],
    },
}
SCHEDULE = {
    "template": "schedule",
    "data": {
        "origin": "2027-01-04T08:00+01:00",
        "jobs": [{"id": "j1", "due": 9}],
        "machines": [{"id": "m1", "unavailable": [[0, 1]]}, "m2"],
        "tasks": [
            {"id": "a", "job": "j1", "machines": {"m1": 3, "m2": 6}, "family": "red"},
            {"id": "b", "job": "j1", "machines": ["m1"], "duration": 2, "after": ["a"], "family": "blue"},
        ],
        "setups": [{"from": "red", "to": "blue", "time": 1}],
    },
}
EACH = pytest.mark.parametrize("document", [TIMETABLE, ROSTER, SCHEDULE], ids=lambda each: each["template"])


def with_data(document, **changes):
    return document | {"data": {key: value for key, value in (document["data"] | changes).items() if value is not None}}


def faults(reply):
    assert reply.status_code == 422, reply.text
    return {fault["pointer"]: fault["detail"] for fault in reply.json()["errors"]}


def export(service, job, query, **options):
    return service.get(f"/v1/jobs/{job['id']}/export?{query}", **options)


def table(reply):
    return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"), newline="")))


def periods(reply):
    events = icalendar.Calendar.from_ical(reply.content).walk("VEVENT")
    return sorted((event["DTSTART"].dt, event["DTEND"].dt) for event in events)


@pytest.mark.parametrize(("document", "objective"), [(TIMETABLE, 2), (ROSTER, 0), (SCHEDULE, 7)])
def test_the_plain_problem_has_the_same_answer(service, document, objective):
    plain = service.post(f"/v1/templates/{document['template']}/expand", json=document | {"name": "x"}).json()
    assert "template" not in plain
    assert plain["name"] == "x"
    direct, expanded = service.solve(document)["result"], service.solve(plain)["result"]
    assert direct["objective"] == expanded["objective"] == objective
    assert direct["costs"] == expanded["costs"]
    assert "rows" in direct
    assert "rows" not in expanded


@EACH
def test_the_listed_schema_and_columns_fit(embedded, document):
    [listed] = [
        each for each in embedded.get("/v1/templates").json()["templates"] if each["name"] == document["template"]
    ]
    validator = Draft202012Validator(listed["schema"])
    validator.validate(document["data"])
    assert not validator.is_valid(document["data"] | {"rules": [{"rule": "nonsense"}]})
    dated = ("starts_at", "ends_at", "due", "due_at", "late") if document is SCHEDULE else ()  # since it has an origin
    assert {tuple(row) for row in embedded.solve(document)["result"]["rows"]} == {(*listed["columns"], *dated)}


def test_expanding_takes_its_template_from_the_path(embedded):
    assert "variables" in embedded.post("/v1/templates/roster/expand", json={"data": ROSTER["data"]}).json()
    assert list(faults(embedded.post("/v1/templates/roster/expand", json=SCHEDULE))) == ["/template"]
    assert embedded.post("/v1/templates/rota/expand", json=ROSTER).status_code == 404


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (ROSTER | {"template": "rooster"}, {"/template": 'Did you mean "roster"?'}),
        (ROSTER | {"variables": {"works": [1]}}, {"/variables/works": "already uses"}),
        ({"template": "roster"}, {"/data": "required"}),
        (with_data(ROSTER, peeple=[]), {"/data/peeple": 'Did you mean "people"?'}),
        (with_data(ROSTER, people=["n1", {"id": "n1"}]), {"/data/people/1/id": "already"}),
        (with_data(ROSTER, people=[1, "1"]), {"/data/people/1": "already"}),
        (with_data(ROSTER, people=["n2"]), {"/data/rules/1/people/0": '"n1"'}),
        (with_data(ROSTER, rules=[{"rule": "cover", "priority": 1}]), {"/data/rules/0/priority": "weight"}),
        (with_data(ROSTER, rules=[{"rule": "covr"}]), {"/data/rules/0/rule": 'Did you mean "cover"?'}),
        (with_data(ROSTER, people=["n2"]) | {"seed": -1}, {"/seed": "0", "/data/rules/1/people/0": '"n1"'}),
        (ROSTER | {"define": {"works": "1"}}, {"/define/works": "already uses"}),
        (ROSTER | {"constraints": ["wroks['n1', 's1']"]}, {"/constraints/0": 'Did you mean "works"?'}),
    ],
)
def test_a_fault_is_refused_at_its_place(embedded, document, expected):
    found = faults(embedded.post("/v1/jobs", json=document))
    assert found.keys() == expected.keys()
    assert all(words in found[pointer] for pointer, words in expected.items()), found


def test_checks_and_waivers_speak_of_the_rule(embedded):
    both = {"works": {"n1": {"s1": True, "s2": True}, "n2": {"s1": False, "s2": True}}}
    verdict = embedded.post("/v1/check", json=ROSTER | {"solution": both}).json()
    assert [(each["constraint"], each["pointer"], each["at"]["person"]) for each in verdict["violations"]] == [
        ("rest", "/data/rules/0", "n1"),
        ("avoid", "/data/rules/1", "n1"),
    ]
    job = embedded.solve(ROSTER)
    edited = embedded.post(f"/v1/jobs/{job['id']}/check", json={"set": both}).json()
    assert [each.pop("new") for each in edited["violations"]] == [True, True]
    assert edited == verdict
    for name in ("rest", "/data/rules/0"):
        waived = embedded.solve(ROSTER | {"waive": [{"constraint": name, "at": {"person": "n1"}}]})
        assert waived["result"]["solution"] == both


def test_a_rule_that_selects_nothing_is_a_warning(embedded):
    document = with_data(ROSTER, rules=[{"rule": "avoid", "people": ["icu"], "except": {"people": ["n1"]}}])
    assert [warning["pointer"] for warning in embedded.solve(document)["result"]["warnings"]] == ["/data/rules/0"]


def test_a_timetable_is_exported_for_all_or_for_one(service):
    job = service.solve(TIMETABLE)
    whole = export(service, job, "format=csv")
    assert whole.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert sorted(row["lesson"] for row in table(whole)) == ["ma", "ma", "sci"]
    [science] = table(export(service, job, "teacher=t2"))
    assert (science["day"], science["period"], science["length"], science["teachers"]) == ("Tue", "1", "2", "t1; t2")
    counts = {
        query: len(table(export(service, job, query))) for query in ("group=7A", "group=7A1", "group=7A2", "room=r1")
    }
    assert counts == {"group=7A": 3, "group=7A1": 3, "group=7A2": 2, "room=r1": 3}
    calendar = export(service, job, "format=ics&teacher=t2")
    assert calendar.headers["Content-Type"] == "text/calendar; charset=utf-8"
    assert periods(calendar) == [(datetime(2027, 1, 5, 8), datetime(2027, 1, 5, 9, 30))]
    assert export(service, job, "format=csv", headers=AS_OTHER).status_code == 404


def test_a_roster_and_a_schedule_are_exported_at_their_true_times(embedded):
    night = export(embedded, embedded.solve(ROSTER), "format=ics&person=n1")
    assert periods(night) == [(datetime(2026, 3, 28, 21, tzinfo=UTC), datetime(2026, 3, 29, 4, tzinfo=UTC))]
    tasks = export(embedded, embedded.solve(SCHEDULE), "format=ics&machine=m1")
    assert [(f"{start:%H:%M}", f"{end:%H:%M}") for start, end in periods(tasks)] == [
        ("07:01", "07:04"),
        ("07:05", "07:07"),
    ]


def test_ids_stay_text_in_a_model_and_in_a_spreadsheet(embedded):
    document = copy.deepcopy(SCHEDULE)
    document["data"]["tasks"][1]["id"] = odd = "=1+\"'] or {task}\n"
    job = embedded.solve(document)
    assert job["result"]["solution"]["start"] == {"a": 1, odd: 5}
    assert [row["task"] for row in table(export(embedded, job, "format=csv"))] == ["a", "'" + odd]


def test_the_closest_attempt_of_an_impossible_timetable_is_exported_under_that_name(embedded):
    lessons = [{"id": id_, "teachers": ["t1"]} for id_ in "abc"]
    job = embedded.solve(
        {"template": "timetable", "data": {"days": ["Mon"], "periods": 2, "lessons": lessons}, "relax": True}
    )
    sheet = export(embedded, job, "format=csv")
    assert (job["result"]["outcome"], sorted(row["lesson"] for row in table(sheet))) == ("infeasible", ["a", "b", "c"])
    assert sheet.headers["Content-Disposition"].endswith('-closest.csv"')


def test_an_export_that_cannot_be_made_says_why(embedded):
    job = embedded.solve(with_data(TIMETABLE, clock=None))
    assert "/data/clock" in faults(export(embedded, job, "format=ics"))
    for query, words in [("format=xls", '"csv"'), ("teacher=t9", '"t9"'), ("person=t1", "teacher, group, room")]:
        assert words in faults(export(embedded, job, query))[""]
    assert "template" in faults(export(embedded, embedded.solve(SMALL_JOB), "format=csv"))[""]
    impossible = embedded.solve(with_data(TIMETABLE, closed=["Tue"]))
    assert (impossible["result"]["outcome"], impossible["result"]["rows"]) == ("infeasible", [])
    assert export(embedded, impossible, "format=csv").status_code == 409


def test_a_reply_can_leave_the_solution_out_and_keep_the_rows(embedded):
    job = embedded.post("/v1/jobs?wait=20&solution=false", json=ROSTER | {"alternatives": {"count": 1}}).json()
    whole = embedded.get(f"/v1/jobs/{job['id']}").json()["result"]
    assert whole.keys() - job["result"].keys() == {"solution"}
    assert job["result"]["rows"] == whole["rows"] != []
    assert "solution" not in job["result"]["alternatives"][0]
