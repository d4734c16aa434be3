"""One pass through a planner's day in a stock Firefox, which Playwright cannot drive."""

import pytest

from benchmarks.service.cluster import ROOT, eventually
from tests.console.test_forms import PLANS
from tests.service.conftest import find_program

pytestmark = pytest.mark.slow

ENTER, ESCAPE, SELECT_ALL = "\ue007", "\ue00c", "\ue009a\ue000"


class Firefox:
    def __init__(self, driver, service):
        self.driver, self.service = driver, service

    def visit(self, place):
        self.driver.get(f"{self.service.url}/#/{place}")

    def find(self, selector, text=""):
        script = """return [...document.querySelectorAll(arguments[0])]
          .findLast(each => each.checkVisibility() && (each.ariaLabel ?? each.textContent).startsWith(arguments[1]))"""
        try:
            return eventually(lambda: self.driver.execute_script(script, selector, text))
        except TimeoutError:
            pytest.fail(f"no {selector} {text} in {self.driver.execute_script('return document.body.innerText')!r}")

    def press(self, name):
        self.find("button", name).send_keys(ENTER)

    def ended_job(self, after=None):
        """Cancels the search once it has a solution."""
        job_id = self.find(f"#answer[data-job]:not([data-job='{after and after['id']}'])").get_attribute("data-job")
        eventually(
            lambda: (job := self.service.job(job_id))["finished_at"] or (job["result"] or {}).get("solution"), 120
        )
        self.service.post(f"/v1/jobs/{job_id}/cancel")
        self.find("#answer:is([data-status=completed], [data-status=cancelled])")
        return self.service.job(job_id)


@pytest.fixture
def firefox(service, tmp_path):
    """The test fails on any error on a page."""
    webdriver = pytest.importorskip("selenium.webdriver")
    options, errors = webdriver.FirefoxOptions(), []
    options.binary_location, options.enable_bidi = find_program("firefox-esr"), True
    options.add_argument("--headless")
    options.set_preference("browser.download.alwaysOpenPanel", False)  # it would take the keys
    options.set_preference("browser.download.panel.shown", True)
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    with webdriver.Firefox(options, webdriver.FirefoxService(find_program("geckodriver"))) as driver:
        driver.set_window_size(1280, 960)
        driver.script.add_javascript_error_handler(lambda entry: errors.append(entry.text))
        yield Firefox(driver, service)
        assert errors == []


def test_a_file_is_opened_changed_solved_compared_and_downloaded_and_each_plan_is_drawn(firefox, tmp_path):
    firefox.visit("")
    firefox.find("button", "Open a file")
    firefox.driver.find_element("css selector", "[type=file]").send_keys(str(ROOT / "examples/school.fet"))
    firefox.find("input", "Name of the plan").send_keys(" in Firefox")
    firefox.driver.refresh()
    firefox.press("Teachers")
    firefox.find(".row-actions button", "Open").click()
    firefox.find("dialog input", "Tags").send_keys("mentor" + ENTER + ESCAPE)
    firefox.find(".records button", "Tags of")
    firefox.press("Solve")
    first = firefox.ended_job()
    assert first["name"].endswith(" in Firefox")

    firefox.find(".meeting").send_keys("p")
    firefox.find(".verdict", "Edited by hand")
    firefox.press("Re-plan")
    assert firefox.ended_job(after=first)["parent"] == first["id"]
    firefox.press("History")
    firefox.find(".differences h3")
    firefox.press("Download")
    firefox.press("Download FET")
    eventually(lambda: any(b"PreferredStartingTime" in path.read_bytes() for path in tmp_path.glob("*.fet")))

    for name in PLANS:
        firefox.visit(f"edit/{name}")
        firefox.find("#time-limit").send_keys(SELECT_ALL + "600")
        firefox.press("Solve")
        assert firefox.ended_job()["result"]["solution"], name
        assert firefox.find("#picture [data-part]").size["height"] > 0, name
