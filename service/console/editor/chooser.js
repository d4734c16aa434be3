// A menu of what the editor can open: an empty plan of each kind, and the examples.

import {fill, html} from "../dom.js";
import {TEMPLATE_TITLES} from "../words.js";
import {startDraft} from "./drafts.js";

export function startPlan(template) {
  startDraft(`New ${(TEMPLATE_TITLES[template] ?? template).toLowerCase()}`, `{\n  "template": ${JSON.stringify(template)},\n  "data": {}\n}\n`);
}

export class Chooser {
  element = html("select", {class: "chooser", "aria-label": "Example", onchange: () => this.#choose()});

  offer(templates, examples) {
    const group = (label, options) => html("optgroup", {label}, options.map(([value, text]) => html("option", {value}, text)));
    fill(this.element, html("option", {value: ""}, "Examples"),
      group("An empty plan", templates.map(({name}) => [`+${name}`, TEMPLATE_TITLES[name] ?? name])),
      group("Examples", examples.map(({id}) => [id, id.replaceAll("_", " ")])));
  }

  #choose() {
    const {value} = this.element;
    this.element.value = "";
    if (value.startsWith("+")) startPlan(value.slice(1));
    else location.hash = `#/edit/${value}`;
  }
}
