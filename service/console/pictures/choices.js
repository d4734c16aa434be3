// A row of buttons, of which one is pressed.

import {html} from "../dom.js";

/** `labels` is an object of labels by value. */
export function choices(id, label, labels, chosen, choose) {
  return html("div", {class: "segmented", role: "group", "aria-label": label},
    Object.entries(labels).map(([value, text]) =>
      html("button", {id: `${id}-${value}`, "aria-pressed": value === chosen, onclick: () => choose(value)}, text)));
}
