"""Bodies and query strings as people send them, and as they should not."""

import gzip
import json
from contextlib import closing
from http.client import HTTPConnection

import pytest

from benchmarks.service.cluster import SMALL_JOB
from solver.registry import SOLVERS

TEXT = json.dumps(SMALL_JOB, indent=1)
LARGE_TEXT = json.dumps(SMALL_JOB | {"data": {"unused": list(range(20_000))}})


def assert_refused(reply, status, words):
    assert (reply.status_code, reply.headers["Content-Type"]) == (status, "application/problem+json")
    assert reply.json()["status"] == status
    assert words in reply.json()["errors"][0]["detail"]


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (TEXT.encode(), {"Content-Type": "application/x-www-form-urlencoded"}),
        (TEXT.replace("\n", "\r\n").encode("utf-8-sig"), {}),
        (LARGE_TEXT.encode("utf-16"), {"Content-Type": "application/json; charset=utf-16"}),
        (gzip.compress(LARGE_TEXT.encode()), {"Content-Encoding": "gzip"}),
    ],
    ids=["curl's content type", "byte-order mark and CRLF", "UTF-16", "gzip"],
)
def test_a_body_is_read_however_it_was_sent(embedded, body, headers):
    job = embedded.post("/v1/jobs?wait=60", data=body, headers=headers).json()
    assert job["result"]["solution"] == {"x": 2, "y": 3}


def test_a_chunked_body_is_read_up_to_the_limit(embedded):
    assert embedded.post("/v1/jobs", data=iter([TEXT[:9].encode(), TEXT[9:].encode()])).status_code == 202
    assert_refused(embedded.post("/v1/jobs", data=iter([b" " * 2**20] * 5)), 413, "ARCWISE_MAX_BODY_BYTES")


def test_a_connection_outlasts_a_body_that_was_too_large(embedded):
    with closing(HTTPConnection("127.0.0.1", embedded.settings["port"])) as connection:
        for body, status in ((b" " * 5 * 2**20, 413), (TEXT, 202)):
            connection.request("POST", "/v1/jobs", body, {"Authorization": embedded.session.headers["Authorization"]})
            with connection.getresponse() as reply:
                assert (reply.status, bool(reply.read())) == (status, True)


def test_names_may_be_in_any_script(embedded):
    job = embedded.solve({"variables": {"цвет": ["红", "🙂"]}, "constraints": ["цвет != '红'"]})
    assert job["result"]["solution"] == {"цвет": "🙂"}


def test_a_large_answer_is_compressed_only_for_those_who_ask(embedded):
    path = f"/v1/jobs/{embedded.submit(json.loads(LARGE_TEXT))}/request"
    packed, plain = embedded.get(path), embedded.get(path, headers={"Accept-Encoding": "gzip;q=0"})
    assert (packed.headers["Content-Encoding"], plain.headers.get("Content-Encoding")) == ("gzip", None)
    assert packed.text == plain.text == LARGE_TEXT


@pytest.mark.parametrize("route", ["/v1/jobs", "/v1/check"])
@pytest.mark.parametrize(
    ("body", "headers", "status", "words"),
    [
        (b'{"variables": {},}', {}, 400, "Line 1, column 17: a trailing comma"),
        (b"[" * 100_000, {}, 400, "ARCWISE_MAX_JSON_DEPTH"),
        (b" " * (4 * 2**20 + 1), {}, 413, "ARCWISE_MAX_BODY_BYTES"),
        (gzip.compress(b" " * 2**20) * 3_000, {"Content-Encoding": "gzip"}, 413, "ARCWISE_MAX_BODY_BYTES"),
        (gzip.compress(b"{}")[:-4], {"Content-Encoding": "gzip"}, 400, "not whole, valid gzip"),
        (b"{}", {"Content-Encoding": "br"}, 415, "gzip"),
        (b"{}", {}, 422, "required"),
        (b"{}" + b" " * 100_000, {}, 422, "required"),
    ],
    ids=["comma", "deep", "large", "3 GB of gzip", "cut gzip", "brotli", "empty", "empty and large"],
)
def test_a_bad_body_is_refused_with_its_cause(embedded, route, body, headers, status, words):
    assert_refused(embedded.post(route, data=body, headers=headers), status, words)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"constraints": ["x < 9**9**9"]}, ""),
        ({"constraints": ["x < sum(i for i in range(10**12))"]}, "ARCWISE_MAX_NODES"),
        ({"constraints": ["x < len('a' * 10**10)"]}, ""),
        ({"constraints": ["(" * 101 + "x > 0" + ")" * 101]}, "ARCWISE_MAX_EXPRESSION_DEPTH"),
        ({"constraints": ["x" + " + 1" * 50_000 + " > 0"]}, "ARCWISE_MAX_EXPRESSION_LENGTH"),
        ({"variables": {"x": {"type": "boolean", "shape": [10**6, 10**6]}}}, "ARCWISE_MAX_VARIABLES"),
    ],
    ids=["power", "range", "string", "brackets", "length", "shape"],
)
def test_a_problem_past_a_limit_is_refused_at_its_place_before_memory_or_time_runs_out(embedded, keys, words):
    answer = embedded.solve({"variables": {"x": [1]}} | keys)
    (fault,) = answer.get("errors") or answer["error"]["errors"]
    assert fault["pointer"].startswith(f"/{next(iter(keys))}/")
    assert words in fault["detail"]


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("/v1/jobs?limit=0", 422, "?limit: Must be greater than or equal to 1"),
        ("/v1/jobs?staus=queued", 422, 'Did you mean "status"?'),
        ("/v1/jobs?cursor=x", 422, "an earlier page"),
        (f"/v1/jobs/{'0' * 32}?wait=61", 422, "less than or equal to 60"),
        (f"/v1/jobs/{'0' * 32}", 404, "no such job"),
        ("/v1/jobs/%00é/events", 404, "no such job"),
        ("/v2/jobs", 404, "no such route"),
        ("/v1/check", 405, "does not take GET"),
    ],
)
def test_a_bad_url_is_refused_with_its_cause(embedded, path, status, words):
    assert_refused(embedded.get(path), status, words)


def test_check_reports_what_an_assignment_breaks_and_leaves_out(embedded):
    broken = embedded.post("/v1/check", json=SMALL_JOB | {"solution": {"x": 3, "y": 2}, "name": "swap"}).json()
    assert (broken["name"], broken["feasible"]) == ("swap", False)
    assert [violation["pointer"] for violation in broken["violations"]] == ["/constraints/1"]
    assert embedded.post("/v1/check", json=SMALL_JOB | {"solution": {"x": 2, "y": 3}}).json()["feasible"] is True
    assert len(embedded.post("/v1/check", json=SMALL_JOB | {"solution": {"x": 2}}).json()["unassigned"]) == 1


def test_solvers_are_listed_with_their_settings(embedded):
    solvers = {solver["name"]: solver for solver in embedded.get("/v1/solvers").json()["solvers"]}
    inference = next(setting for setting in solvers["backtracking"]["settings"] if setting["name"] == "inference")
    assert list(solvers) == list(SOLVERS)
    assert (inference["default"], inference["choices"][:3]) == ("mac", ["mac", "forward_checking", "none"])
