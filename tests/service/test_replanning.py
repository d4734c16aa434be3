"""Re-planning through the API: the new job, its line, the difference, and checks of what a re-plan would do."""

import doctest

from benchmarks.service.cluster import ROOT
from tests.explain.problems import LESSONS
from tests.service.settings import AS_OTHER, KEY

SHIFTS = [{"id": f"d{day}", "start": f"2026-10-0{day}T08:00", "end": f"2026-10-0{day}T16:00"} for day in (1, 2, 3)]
WORKS = {"ada": ["d1", "d2", "d3"], "ben": [], "cy": []}
WARD = {
    "template": "roster",
    "name": "ward",
    "data": {
        "people": list(WORKS),
        "shifts": SHIFTS,
        "rules": [{"rule": "avoid", "people": ["ben"], "weight": 1}, {"rule": "avoid", "people": ["cy"], "weight": 2}],
    },
}
SICK = {"now": "2026-10-01T12:00", "patch": {"people": {"ada": {"unavailable": [["2026-10-01", "2026-10-03"]]}}}}


def solved(service, request):
    return service.post("/v1/jobs?wait=60", json=request).json()


def replanned(service, job, body):
    return service.post(f"/v1/jobs/{job['id']}/replan?wait=60", json=body).json()


def staff(rows):
    return [(row["shift"], row["person"]) for row in rows]


def test_the_guide_gets_the_answers_shown(embedded):
    text = (ROOT / "docs" / "replanning.md").read_text("utf-8")
    text = text.replace('"http://127.0.0.1:8000"', f'"{embedded.url}", "{KEY}"')
    guide = doctest.DocTestParser().get_doctest(text, {}, "replanning.md", None, 0)
    outcome = doctest.DocTestRunner().run(guide)
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_a_sick_call_keeps_the_past_and_makes_a_job_that_outlives_its_parent(service):
    parent = solved(service, WARD)
    job = replanned(service, parent, SICK | {"change_cost": 5})
    assert (job["parent"], job["line"], job["generation"], job["name"]) == (parent["id"], parent["line"], 1, "ward")
    assert staff(job["result"]["rows"]) == [("d1", "ada"), ("d2", "ben"), ("d3", "ada")]
    assert job["result"]["costs"] == {"avoid": 1, "cover": 0, "change_cost": 10}
    [worked_while_sick] = [each for each in job["result"]["violations"] if each.get("past")]
    assert (worked_while_sick["constraint"], worked_while_sick["at"]) == (
        "unavailable",
        {"person": "ada", "shift": "d1"},
    )

    service.session.delete(f"{service.url}/v1/jobs/{parent['id']}")
    request = service.get(f"/v1/jobs/{job['id']}/request").json()
    assert solved(service, request)["result"]["rows"] == job["result"]["rows"]
    assert replanned(service, job, {})["result"]["changes"] == []


def test_a_line_lists_its_jobs_with_siblings_in_generations_of_their_own(service):
    first, stranger = solved(service, LESSONS), solved(service, LESSONS)
    one, other = replanned(service, first, {}), replanned(service, first, {})
    joined = solved(service, LESSONS | {"parent": one["id"]})
    line = service.get(f"/v1/jobs/{one['id']}/line").json()["jobs"]
    assert [(job["id"], job["parent"], job["generation"]) for job in line] == [
        (first["id"], None, 0),
        (one["id"], first["id"], 1),
        (other["id"], first["id"], 2),
        (joined["id"], one["id"], 3),
    ]
    assert stranger["line"] != first["line"]


def test_a_diff_goes_from_the_first_job_to_the_other(embedded):
    parent = solved(embedded, WARD)
    job = replanned(embedded, parent, SICK)
    diff = embedded.get(f"/v1/jobs/{parent['id']}/diff/{job['id']}").json()
    assert (staff(diff["removed"]), staff(diff["added"]), diff["moved"]) == ([("d2", "ada")], [("d2", "ben")], [])
    assert (diff["costs"], diff["objective"]) == ({"avoid": 1, "cover": 0}, 1)
    assert diff["changes"] == job["result"]["changes"]

    plain, impossible = solved(embedded, LESSONS), solved(embedded, LESSONS | {"pin": {"slot": {"art": 9}}})
    assert embedded.get(f"/v1/jobs/{parent['id']}/diff/{plain['id']}").status_code == 422
    assert embedded.get(f"/v1/jobs/{plain['id']}/diff/{impossible['id']}").status_code == 409


def test_a_check_tries_a_patch_ranks_candidates_and_says_what_is_new(embedded):
    parent = solved(embedded, WARD)
    verdict = embedded.post(f"/v1/jobs/{parent['id']}/check", json=SICK | {"candidates": {"shift": "d2"}}).json()
    assert [(each["at"]["shift"], each["hard"], each["new"]) for each in verdict["violations"]] == [
        ("d2", True, True),
        ("d1", False, True),
    ]
    assert [(each["person"], each["replacing"], each["feasible"], each["delta"]) for each in verdict["candidates"]] == [
        ("ben", "ada", True, 1),
        ("cy", "ada", True, 2),
    ]
    job = replanned(embedded, parent, SICK | {"set": verdict["candidates"][1]["set"]})
    assert staff(job["result"]["rows"])[1] == ("d2", "cy")
    assert len(job["result"]["changes"]) == 2

    edited = embedded.post(f"/v1/jobs/{job['id']}/check", json={"set": {"works": {"cy": {"d3": True}}}}).json()
    assert [(each["constraint"], each["at"]["shift"]) for each in edited["violations"] if each["new"]] == [
        ("max", "d3"),
        ("avoid", "d3"),
    ]
    assert staff(edited["rows"])[2:] == [("d3", "ada"), ("d3", "cy")]


def test_without_a_search_the_edited_plan_is_kept_even_if_it_breaks_a_rule(embedded):
    kept = replanned(embedded, solved(embedded, WARD), {"set": {"works": {"ben": {"d1": True}}}, "search": False})
    assert (kept["result"]["solution"], kept["result"]["stop_reason"]) == (None, "finished")
    assert staff(kept["result"]["rows"])[:2] == [("d1", "ada"), ("d1", "ben")]
    assert staff(replanned(embedded, kept, {})["result"]["rows"])[:2] == [("d1", "ben"), ("d2", "ada")]


def test_one_idempotency_key_makes_one_replan_of_one_parent(embedded):
    parents, headers = [solved(embedded, LESSONS), solved(embedded, LESSONS)], {"Idempotency-Key": "replan"}
    answers = [embedded.post(f"/v1/jobs/{parents[n]['id']}/replan", headers=headers) for n in (0, 0, 1)]
    assert [answer.status_code for answer in answers] == [202, 202, 409]
    assert answers[0].json()["id"] == answers[1].json()["id"]
    assert answers[0].headers["Location"] == f"/v1/jobs/{answers[0].json()['id']}"


def test_a_faulty_replan_is_refused_with_its_own_pointer(embedded):
    ward, plain = solved(embedded, WARD), solved(embedded, LESSONS)
    faulty = [
        (ward, {"pacth": {}}, "/pacth"),
        (
            ward,
            {"patch": {"people": {"ben": {"unavailable": [["soon", "2026-10-03"]]}}}},
            "/patch/people/ben/unavailable/0/0",
        ),
        (ward, {"now": 12}, "/now"),
        (ward, {"time_limit": "long"}, "/time_limit"),
        (ward, {"set": {"work": {}}}, "/set/work"),
        (ward, [], ""),
        (plain, {"now": 3}, "/now"),
    ]
    for job, body, pointer in faulty:
        answer = replanned(embedded, job, body)
        assert (answer["status"], answer["errors"][0]["pointer"]) == (422, pointer)
    assert replanned(embedded, {"id": "0" * 32}, {})["status"] == 404
    assert solved(embedded, LESSONS | {"parent": "0" * 32})["errors"][0]["pointer"] == "/parent"


def test_another_keys_job_can_be_neither_replanned_nor_joined_nor_compared(embedded):
    job = solved(embedded, LESSONS)
    own = embedded.post("/v1/jobs?wait=60", json=LESSONS, headers=AS_OTHER).json()
    assert embedded.post(f"/v1/jobs/{job['id']}/replan", headers=AS_OTHER).status_code == 404
    assert embedded.post("/v1/jobs", json=LESSONS | {"parent": job["id"]}, headers=AS_OTHER).status_code == 422
    assert embedded.get(f"/v1/jobs/{own['id']}/diff/{job['id']}", headers=AS_OTHER).status_code == 404
    assert embedded.get(f"/v1/jobs/{job['id']}/line", headers=AS_OTHER).status_code == 404


def test_an_alternative_can_be_checked_compared_and_replanned(embedded):
    job = solved(embedded, WARD | {"alternatives": {"count": 2, "differ": 0.3}})
    path, second = f"/v1/jobs/{job['id']}", job["result"]["alternatives"][1]
    assert embedded.post(f"{path}/check?alternative=1").json()["rows"] == second["rows"] != job["result"]["rows"]
    assert embedded.get(f"{path}/diff/{job['id']}?other_alternative=1").json()["objective"] == 1
    result = embedded.post(f"{path}/replan?alternative=1&wait=60", json={"change_cost": 5}).json()["result"]
    assert (result["rows"], "alternatives" in result) == (second["rows"], False)
    assert embedded.post(f"{path}/replan?alternative=2").status_code == 422
