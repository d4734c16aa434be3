"""How long the console takes to draw a real school and a large roster, and to show where a part of them may go.

python -m benchmarks.pictures /usr/share/doc/fet-data/examples

Times are taken in Chromium, from the user's action to the next paint, and include the service's answers.
"""

import argparse
import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.service.cluster import Cluster, Json
from benchmarks.templates.roster_generator import Recipe, planted_roster

SCHOOL = "FET-5-official/Spain/2-secondary-school/secondary-school.fet"
RUNS = 7
DRAW_SECONDS, LIFT_SECONDS = 1.0, 0.5

_READY = "[data-moving=ready]"
_TIMED = """async (element, [action, argument, done]) => {
  const began = performance.now();
  if (action === "open") location.hash = argument;
  else if (action === "choose") Object.assign(element, {value: argument}).dispatchEvent(new Event("change"));
  else element.dispatchEvent(new KeyboardEvent("keydown", {key: argument, bubbles: true}));
  while (!document.querySelector(done)) await new Promise(requestAnimationFrame);
  await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
  return (performance.now() - began) / 1000;
}"""


def timed(element: Locator, action: str, argument: str, done: str) -> float:
    return float(element.evaluate(_TIMED, [action, argument, done]))


def time_opening(page: Page, url: str, job: Json) -> float:
    """In a page that has only just loaded."""
    page.goto("about:blank")
    page.goto(f"{url}/#/jobs")
    return timed(page.locator("body"), "open", f"#/jobs/{job['id']}", "#answer[data-status] .sheet")


def time_overview(page: Page) -> float:
    whose = page.get_by_label("Whose week")
    shown = whose.input_value()
    seconds = timed(whose, "choose", "", ".overview")
    whose.select_option(shown)
    return seconds


def time_lifting(page: Page, part: Locator, done: str) -> float:
    part.focus()
    seconds = timed(part, "press", "Enter", done)
    page.wait_for_selector(_READY)
    page.keyboard.press("Escape")
    return seconds


def report(what: str, seconds: list[float], target: float | None = None) -> None:
    verdict = "" if target is None else f"{'within' if max(seconds) < target else 'OVER'} {target} s"
    print(f"  {what:44} median {median(seconds):.2f} s, worst {max(seconds):.2f} s  {verdict}")


def time_liftings(page: Page, selector: str, done: str) -> list[float]:
    """Of parts from all over the picture."""
    parts = page.locator(selector)
    return [time_lifting(page, parts.nth(run * parts.count() // RUNS), done) for run in range(RUNS)]


def solved(job: Json) -> Json:
    if not (job.get("result") or {}).get("solution"):
        raise SystemExit(f"There is no plan to draw: {job.get('detail') or job['status']}")
    return job


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of FET's examples")
    parser.add_argument("--school", default=SCHOOL, help="a file within it")
    options = parser.parse_args()
    with TemporaryDirectory() as folder, Cluster("embedded", Path(folder)) as service, sync_playwright() as playwright:
        service.serve()
        file = (options.folder / options.school).read_bytes()
        school = solved(service.post("/v1/jobs?format=fet&time_limit=55&stall_limit=1&wait=60", data=file).json())
        request, plan = planted_roster(Recipe(people=100), seed=0)
        roster = solved(service.solve(request | {"start": plan, "search": False}))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1440, "height": 900})

        print(f"{options.school}: {len(school['result']['rows']):,} meetings")
        report("Open the job", [time_opening(page, service.url, school) for _ in range(RUNS)], DRAW_SECONDS)
        lessons, marked = ".week .meeting", ".place.here"
        report("Lift a lesson before the model is built", [time_lifting(page, page.locator(lessons).first, marked)])
        report("Lift a lesson, until its places are marked", time_liftings(page, lessons, marked), LIFT_SECONDS)
        report("Lift a lesson, until its swaps are too", time_liftings(page, lessons, _READY))
        report("Show the whole school", [time_overview(page) for _ in range(RUNS)], DRAW_SECONDS)

        print(f"A roster of {len(request['data']['people'])} people and {len(roster['result']['shifts']):,} shifts")
        report("Open the job", [time_opening(page, service.url, roster) for _ in range(RUNS)], DRAW_SECONDS)
        report("Rank who could take a shift", time_liftings(page, "[data-part]:has(> .movable)", _READY))


if __name__ == "__main__":
    main()
