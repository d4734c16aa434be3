import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.service.cluster import Cluster
from tests.console.driver import PATIENCE_MS, Console
from tests.service.conftest import find_program


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Cluster("embedded", tmp_path_factory.mktemp("console"), max_threads=1) as cluster:
        yield cluster.serve()


@pytest.fixture(scope="module")
def window():
    """It lasts only for a module, because other tests start Playwright too, and a thread can run just one."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_program("chromium"), args=["--disable-quic", "--disable-gpu"]
        )
        yield browser.new_context(
            viewport={"width": 1280, "height": 900},
            locale="en-GB",
            reduced_motion="reduce",
            permissions=["clipboard-read", "clipboard-write"],
        )


@pytest.fixture
def console(window, service):
    """A fresh tab. The test fails on any error in the browser's log, and on any request to another host."""
    console = Console(window.new_page(), service)
    yield console
    console.page.close()
    for status in ("queued", "running"):
        for job in service.get(f"/v1/jobs?status={status}").json()["jobs"]:
            service.post(f"/v1/jobs/{job['id']}/cancel")
    assert console.complaints == []
