// The editor's heading and buttons. They are changed in place, since a button that is replaced under the pointer loses its click.

import {html} from "../dom.js";
import {Chooser} from "./chooser.js";
import {openFileButton} from "./files.js";

export class Frame {
  chooser = new Chooser();
  #title = html("h2");
  #parts = {};

  /** `acts` has a listener for each button. */
  constructor(acts) {
    const button = (name, label, attributes) => (this.#parts[name] = html("button", {onclick: acts[name], ...attributes}, label));
    this.#parts.kept = html("p", {class: "muted small"}, "Kept in this browser. ", button("discard", "Discard changes", {class: "link"}));
    this.#parts.views = html("div", {class: "segmented", role: "group", "aria-label": "Show as"}, button("forms", "Tables"), button("json", "JSON"));
    this.head = html("header", {class: "editor-head"}, html("div", {class: "editor-title"}, this.#title, this.#parts.kept),
      html("div", {class: "toolbar"}, this.#parts.views, button("undo", "Undo"), button("tidy", "Tidy"), this.chooser.element, openFileButton(),
        button("save", "Save", {title: "As a file of JSON"}), button("curl", "Copy as curl"), button("close", "Back to the plan")));
    this.buttons = html("div", {class: "toolbar"},
      button("solve", "Solve", {title: "Ctrl+Enter", "aria-keyshortcuts": "Control+Enter"}),
      button("replan", "Update the plan", {class: "primary", title: "Changes as little of the plan as it can"}));
  }

  show({title, isDraft, mayHaveForms, hasForms, mayUndo, hasJob, mayReplan}) {
    const parts = this.#parts;
    const shown = {kept: isDraft, views: mayHaveForms, undo: hasForms, tidy: !hasForms, curl: !hasForms, close: hasForms && hasJob, replan: mayReplan};
    for (const [name, isShown] of Object.entries(shown)) parts[name].hidden = !isShown;
    this.#title.textContent = title;
    [parts.forms.ariaPressed, parts.json.ariaPressed, parts.undo.ariaDisabled] = [hasForms, !hasForms, !mayUndo];
    parts.solve.classList.toggle("primary", !mayReplan);
  }
}
