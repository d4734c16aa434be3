// Prints the plan on view as A4 sheets, whether by its Print button or by the browser's own.

import {html} from "../dom.js";
import {counted} from "../words.js";
import {joined} from "./wording.js";

const SHRINK = 0.92;
const LEAST_ZOOM = 0.3;

let onView = null;

export function offerPrinting(frame) {
  onView = frame;
}

/** A list cut into as few equal parts as hold no more than `most` each. */
export function inPages(items, most) {
  const size = Math.ceil(items.length / Math.ceil(items.length / most));
  return items.length ? Array.from({length: Math.ceil(items.length / size)}, (_, page) => items.slice(page * size, (page + 1) * size)) : [[]];
}

const removePrintout = () => document.querySelector(".printout")?.remove();

addEventListener("afterprint", removePrintout);
addEventListener("beforeprint", () => {
  removePrintout();
  if (!onView?.element.checkVisibility()) return;
  const pages = onView.view.pages();
  if (!pages.length) return;
  const printout = html("div", {class: "picture printout", inert: true}, pages.map((page, place) => sheet(page, place + 1, pages.length)));
  document.body.append(printout);
  shrinkToFit([...printout.querySelectorAll(".page-body")]);
});

/** A page is `{title, content, key}`. Every sheet says which plan it is from, and whether that may be trusted. */
function sheet({title, content, key}, number, count) {
  const {context: {job}, editing, view} = onView;
  const broken = view.marks.findings.filter(each => each.kind === "broken").length;
  const today = new Intl.DateTimeFormat(undefined, {dateStyle: "medium", timeStyle: "short"}).format();
  const hasSigns = content.querySelector(".broken, .conflict");
  return html("section", {class: "paper"},
    html("header", html("h2", title), html("p", job.name || `Job ${job.id.slice(0, 8)}`)),
    html("div", {class: "page-body"}, html("div", content)),
    html("footer", html("ul", {class: "key"}, key, hasSigns && view.marks.key()),
      html("p", joined(
        editing.steps.length && "Edited by hand", broken && `${counted(broken, "hard rule")} broken`, today, `${number} of ${count}`))));
}

/** All the pages are measured and then all shrunk, so that there is one layout for each size and not for each page. */
function shrinkToFit(bodies) {
  const overflows = body => body.scrollHeight > body.clientHeight + 1 || body.scrollWidth > body.clientWidth + 1;
  for (let zoom = SHRINK; bodies.length && zoom > LEAST_ZOOM; zoom *= SHRINK) {
    bodies = bodies.filter(overflows);
    for (const body of bodies) body.firstChild.style.zoom = zoom;
  }
}
