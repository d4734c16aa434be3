// The strip under a picture that says in words what is selected.

import {fill, html} from "../dom.js";
import {findingList} from "./marks.js";

/** It describes whichever part of `chart` has the focus, by the first line of its label and by its findings. */
export function captionFor(chart, marks, hint) {
  const caption = html("div", {class: "caption"}, html("p", {class: "muted"}, hint));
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
