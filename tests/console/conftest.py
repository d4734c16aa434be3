import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.service.cluster import Cluster
from tests.console.driver import PATIENCE_MS, VIEWPORT, Console
from tests.console.plans import Picture
from tests.service.conftest import find_program


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Cluster("embedded", tmp_path_factory.mktemp("console"), max_threads=1, trial_seconds=0) as cluster:
        yield cluster.serve()


@pytest.fixture(scope="package")
def window():
    """It lasts only for this package, because other tests start Playwright too, and a thread can run just one."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_program("chromium"), args=["--disable-quic", "--disable-gpu"]
        )
        yield browser.new_context(
            viewport=VIEWPORT,
            locale="en-GB",
            reduced_motion="reduce",
            permissions=["clipboard-read", "clipboard-write"],
        )


@pytest.fixture(scope="package")
def tab(window, service):
    """The tests share it, because loading the page costs more than most of them do."""
    return Console(window.new_page(), service)


@pytest.fixture
def console(tab, service):
    """The test fails on any error in the browser's log, and on any request to another host."""
    yield tab
    complaints = tab.reset()
    for status in ("queued", "running"):
        for job in service.get(f"/v1/jobs?status={status}").json()["jobs"]:
            service.post(f"/v1/jobs/{job['id']}/cancel")
    assert complaints == []


@pytest.fixture
def picture(console):
    return Picture(console)
