"""In a real browser: the API's reference page, and a front end on another origin."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.service.cluster import SMALL_JOB, Cluster

FRONT_END = """async ([api, problem]) => {
  const post = async (path, body) => (await fetch(api + path, {
    method: "POST", body, headers: {Authorization: "Bearer key", "Content-Type": "application/json"},
  })).json();
  const job = await post("/v1/jobs", JSON.stringify(problem));
  const events = new EventSource(api + (await post(`/v1/jobs/${job.id}/events/token`)).url);
  return new Promise(resolve => events.addEventListener("solution", event => resolve(JSON.parse(event.data).solution)));
}"""


@pytest.fixture
def page(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"]).new_page()


@pytest.fixture
def origin(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_the_reference_works_offline_and_a_listed_origin_can_follow_a_job(page, origin, tmp_path):
    requested, complaints = [], []
    page.set_default_timeout(60_000)
    page.on("request", lambda request: requested.append(request.url))
    page.on("console", lambda message: complaints.append(message.text) if message.type == "error" else None)
    page.on("pageerror", complaints.append)
    with Cluster("embedded", tmp_path, api_keys="key", cors_origins=origin) as cluster:
        page.goto(cluster.serve().url + "/docs")
        page.get_by_role("button", name="Authorize").click()
        page.get_by_role("textbox").fill("key")
        page.get_by_role("button", name="Apply credentials").click()
        page.get_by_role("button", name="Close").last.click()
        page.get_by_text("Submit a problem").click()
        page.get_by_placeholder("wait").fill("60")
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text('"objective": 35', timeout=60_000)
        assert complaints == []
        assert [url for url in requested if not url.startswith((cluster.url, "data:"))] == []

        page.goto(origin)
        assert page.evaluate(FRONT_END, [cluster.url, SMALL_JOB]) == {"x": 2, "y": 3}
