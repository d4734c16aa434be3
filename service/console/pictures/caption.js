// The strip under a picture that says in words what is selected.

import {fill, html} from "../dom.js";
import {findingList} from "./marks.js";

const MOST_AT_FIRST = 3;

/** It describes whichever part of `chart` has the focus. Until one has, it gives a hint and the worst findings. */
export function captionFor(chart, marks, hint) {
  const troubles = marks.findings.filter(each => each.kind !== "costly");
  const caption = html("div", {class: "caption"}, html("div", html("p", {class: "muted"}, hint), findingList(troubles, MOST_AT_FIRST)));
  chart.addEventListener("focusin", ({target}) => {
    if (!target.dataset.part) return;
    select(chart, target);
    fill(caption, html("div", html("strong", target.title.split("\n")[0]), findingList(marks.on(target.dataset.part))));
  });
  return caption;
}

export function select(chart, element) {
  chart.querySelector(".selected")?.classList.remove("selected");
  element.classList.add("selected");
}
