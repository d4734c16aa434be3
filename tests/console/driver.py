"""The console in a browser's page, as the tests use it."""

import base64
import json
import re

from playwright.sync_api import expect

from benchmarks.service.cluster import ROOT

PATIENCE_MS = 90_000
VIEWPORT = {"width": 1280, "height": 900}
ENDED = re.compile("completed|cancelled|failed")
FORGET = """async () => {
  const {drafts} = await import("./console/editor/drafts.js");
  for (const {place} of drafts.newestFirst()) drafts.discard(place);
  localStorage.clear();
  document.getElementById("toasts").replaceChildren();
}"""
DROP = """([name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), each => each.charCodeAt(0))], name));
  for (const type of ["dragover", "drop"]) {
    document.body.dispatchEvent(new DragEvent(type, {dataTransfer, bubbles: true, cancelable: true}));
  }
}"""


def example(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text("utf-8"))


class Console:
    """Keeps each error in the browser's log, and each request to another host, in `complaints`."""

    def __init__(self, page, service):
        self.page, self.service = page, service
        self.answer, self.picture = page.locator("#answer"), page.locator("#picture")
        self.complaints = []
        self._refusals = []
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", self._note_message)
        page.on("pageerror", lambda error: self.complaints.append(error.stack or error.message))
        page.on("request", self._note_request)

    def expect_refusal(self, status):
        """The browser logs every answer of 400 or more as an error."""
        self._refusals.append(f"the server responded with a status of {status}")

    def expect_outage(self):
        self._refusals.append("net::ERR_")

    def reset(self):
        """Leaves the tab ready for another test, and returns the complaints so far."""
        self.page.unroute_all()
        self.page.keyboard.press("Escape")
        self.page.set_viewport_size(VIEWPORT)
        self.page.emulate_media(media="null", color_scheme="light")
        self.visit()
        expect(self.page.locator(".welcome")).to_be_visible()
        self.page.evaluate(FORGET)
        complaints, self.complaints, self._refusals = self.complaints, [], []
        return complaints

    def visit(self, place=""):
        self.page.goto(f"{self.service.url}/#/{place}")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def drop(self, name, content):
        """Drops a file on the page, as the browser tells of that."""
        expect(self.page.locator("main > div")).to_be_visible()
        self.page.evaluate(DROP, [name, base64.b64encode(content).decode()])

    def download(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        return download.value

    def tab_to(self, control):
        expect(control).to_be_visible()
        for _ in range(80):
            if control.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {control}")

    def newest_jobs(self):
        return self.service.get("/v1/jobs?limit=5").json()["jobs"]

    def request_of(self, job):
        return self.service.get(f"/v1/jobs/{job['id']}/request").json()

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def show(self, request):
        """Solves a request through the API, opens its job, and returns it."""
        job_id = self.service.submit(request)
        self.visit(f"jobs/{job_id}")
        expect(self.answer).to_have_attribute("data-job", job_id)
        return self.ended_job()

    def ended_job(self, after=None):
        """The job on view, once it has ended and is drawn. `after` is a job that was on view before it."""
        if after:
            expect(self.answer).not_to_have_attribute("data-job", after["id"])
        expect(self.answer).to_have_attribute("data-status", ENDED)
        return self.service.job(self.answer.get_attribute("data-job"))

    def _note_message(self, message):
        if message.type == "error" and not any(refusal in message.text for refusal in self._refusals):
            self.complaints.append(f"{message.text} ({message.location['url']})")

    def _note_request(self, request):
        if not request.url.removeprefix("blob:").startswith(self.service.url + "/"):
            self.complaints.append(f"a request to {request.url}")
