"""A plan's picture, as the tests look at it and edit it."""

import json
import re

from playwright.sync_api import expect

SHEETS = """() => {
  dispatchEvent(new Event("beforeprint"));
  document.querySelector(".printout").style.visibility = "visible";
  const isCut = each => each.scrollWidth > each.clientWidth + 1 || each.scrollHeight > each.clientHeight + 1;
  const boxesIn = page => [...page.querySelectorAll(".page-body, .week .meeting, .roster :is(th, .shift)")];
  const sheets = [...document.querySelectorAll(".printout .paper")]
    .map(page => [page.innerText, boxesIn(page).filter(isCut).map(each => each.innerText)]);
  dispatchEvent(new Event("afterprint"));
  return sheets;
}"""


def as_it_stands(template, data, plan, **keys):
    """A request whose answer is this plan, so that a test waits for no search."""
    return {"template": template, "data": data, "start": plan, "search": False, **keys}


def centre(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Picture:
    def __init__(self, console):
        self.console, self.page, self.picture = console, console.page, console.picture
        self.caption, self.notice = self.picture.locator(".caption"), self.picture.locator(".edited")
        self.ranking, self.moves = self.picture.locator(".ranking button"), self.picture.locator(".moves li")

    def locator(self, selector, **options):
        return self.picture.locator(selector, **options)

    def part(self, *keys):
        return self.locator(f"[data-part='{json.dumps(keys, separators=(',', ':'))}']")

    def place(self, name):
        return self.locator(f".place[data-place='{name}']")

    def button(self, name):
        return self.picture.get_by_role("button", name=name, exact=True)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def lift(self, element):
        element.hover()
        self.page.mouse.down()
        x, y = centre(element)
        self.page.mouse.move(x + 20, y)
        self.await_places()

    def await_places(self):
        expect(self.locator(".picture")).to_have_attribute("data-moving", "ready")

    def drop(self, name):
        self.page.mouse.move(*centre(self.place(name)))
        self.page.mouse.up()
        expect(self.locator(".place")).to_have_count(0)

    def await_edits(self, count):
        expect(self.notice).to_contain_text(f"{count} edit{'s' * (count > 1)} by hand")

    def replan(self, job):
        self.button("Re-plan").click()
        return self.console.ended_job(after=job)

    def printed(self):
        """The words on each sheet. Each must fill one A4 page of the browser's PDF, with nothing cut off."""
        pdf = self.page.pdf(prefer_css_page_size=True)
        sheets = self.page.evaluate(SHEETS)
        sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", pdf)
        assert sizes == [(b"841", b"594")] * len(sheets)
        assert [cut for _, cuts in sheets for cut in cuts] == []
        return [" ".join(words.split()) for words, _ in sheets]
