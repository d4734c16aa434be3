// A template's request as tables and forms, made from the template's schema.

import {fill, html} from "../dom.js";
import {isObject, stepsOf} from "../json.js";
import {amount, counted} from "../words.js";
import {fieldRows, keysOf} from "./controls.js";
import {withoutAxis} from "./matrix.js";
import {shapesOf} from "./shapes.js";
import {controlAt, RecordTable} from "./table.js";
import {Vocabulary} from "./vocabulary.js";
import {labelOf} from "./wording.js";

const GENERAL = "general";

const countIn = value => (isObject(value) ? Object.values(value).reduce((sum, each) => sum + countIn(each), 0) : 1);

// What else a request may hold that bears on its plan: the words for it, and the keys that go with it.
const EXTRAS = {
  pin: [pin => `${counted(countIn(pin), "decision")} pinned`],
  start: [() => "An earlier plan to start from", "change_cost", "change_priority", "now"],
  line: [() => "It continues an earlier plan, with its history and calendars", "parent"],
  now: [now => `What began before ${now} stays`],
  alternatives: [() => "A search for alternatives"],
  waive: [waive => `${counted(waive.length, "exception")} to the rules`],
  constraints: [constraints => `${counted(constraints.length, "constraint")} of your own, to be read under JSON`],
};

export class Records {
  #nav = html("nav", {class: "sections", "aria-label": "Parts of the request"});
  #pane = html("div", {class: "section"});
  element = html("div", {class: "records-view"}, this.#nav, this.#pane);
  #request;
  #schema;
  #vocabulary;
  #section = GENERAL;
  #table;
  #faults = [];
  #plan;

  /** `edit(steps, value)` changes the request, and returns it. */
  constructor(edit) {
    this.#plan = {
      data: () => this.#request.data ?? {},
      vocabulary: () => this.#vocabulary ??= new Vocabulary(this.#request.data),
      remove: (key, index) => this.#remove(key, index),
      onDrawn: () => this.#mark(),
      edit: (steps, value) => {
        [this.#request, this.#vocabulary] = [edit(steps, value), undefined];
        this.#drawNav();
      },
    };
  }

  /** With `isSame`, it is the request that was on view, changed by other means, and the user keeps their place. */
  show(request, schema, isSame) {
    const keepsPlace = isSame && schema === this.#schema;
    [this.#request, this.#schema, this.#vocabulary] = [request, schema, undefined];
    fill(this.#nav, [GENERAL, ...this.#tables()].map(key => (
      html("button", {id: `section-${key}`, value: key, onclick: () => this.#open(key)}, labelOf(key), " ", html("span", {class: "count"})))));
    if (!keepsPlace || !this.#tables().includes(this.#section)) return this.#open(GENERAL);
    this.#drawNav();
    this.#table.redraw();
  }

  /** Each has a `pointer` and a `detail`. */
  showFaults(faults) {
    if (!faults.length && !this.#faults.length) return;
    this.#faults = faults;
    this.#drawNav();
    this.#mark();
  }

  reveal(pointer) {
    const steps = stepsOf(pointer), [, key, index, ...rest] = steps;
    this.#open(this.#sectionOf(pointer));
    if (this.#table && this.#plan.data()[key]?.[index] !== undefined) return this.#table.open(Number(index), rest);
    (controlAt(this.#pane, steps) ?? this.#pane).querySelector("input, select, button")?.focus();
  }

  #remove(key, index) {
    const data = this.#plan.data(), rest = withoutAxis(data, this.#schema, key, index);
    if (rest !== data) return this.#plan.edit(["data"], {...rest, [key]: data[key].toSpliced(index, 1)});
    const isLast = data[key].length === 1; // a list that is left out is not the same as an empty one
    this.#plan.edit(["data", key, ...isLast ? [] : [index]], undefined);
  }

  /** The lists that are needed or in use, then the rules, then the rest. */
  #tables() {
    const data = this.#plan.data();
    const rank = key => (key === "rules" ? 1 : key in data || this.#schema.required?.includes(key) ? 0 : 2);
    const isTable = ([key, schema]) => schema.items && shapesOf(schema.items).some(shape => shape.kind === "record")
      && key !== "days" && Array.isArray(data[key] ?? []);
    return Object.entries(this.#schema.properties).filter(isTable).map(([key]) => key).sort((a, b) => rank(a) - rank(b));
  }

  #sectionOf(pointer) {
    const [top, key] = stepsOf(pointer);
    return top === "data" && this.#tables().includes(key) ? key : GENERAL;
  }

  #open(section) {
    this.#section = section;
    this.#table = section === GENERAL ? null : new RecordTable(section, this.#schema.properties[section], this.#plan);
    fill(this.#pane, this.#table?.element ?? this.#general());
    this.#pane.scrollTo(0, 0);
    this.#drawNav();
    this.#mark();
  }

  #drawNav() {
    const faulty = new Set(this.#faults.map(fault => this.#sectionOf(fault.pointer)));
    for (const link of this.#nav.children) {
      link.ariaCurrent = link.value === this.#section;
      link.classList.toggle("faulty", faulty.has(link.value));
      if (link.value !== GENERAL) link.lastChild.textContent = amount(this.#plan.data()[link.value]?.length ?? 0);
    }
  }

  #general() {
    const {properties, required} = this.#schema, {data, vocabulary, edit} = this.#plan;
    const tables = this.#tables();
    const keys = keysOf(properties, data()).filter(key => !tables.includes(key)).sort((a, b) => (a === "tags") - (b === "tags"));
    const name = html("input", {"aria-label": "Name of the plan", value: this.#request.name ?? "", oninput: () => edit(["name"], name.value || undefined)});
    const form = fieldRows({steps: [], vocabulary}, keys, properties, data(), (key, value) => edit(["data", key], value), required);
    form.prepend(html("div", {class: "form-row"}, html("span", {class: "form-label"}, "Name"), html("div", {class: "control"}, name)));
    return html("div", {class: "stack general"}, html("h2", "General"), this.#extras(), form);
  }

  #extras() {
    const rows = Object.entries(EXTRAS).filter(([key]) => this.#request[key] != null).map(([key, [say, ...others]]) => {
      const words = say(this.#request[key]);
      const onclick = () => {
        for (const each of [key, ...others]) this.#plan.edit([each], undefined);
        this.#open(GENERAL);
        document.getElementById(`section-${GENERAL}`).focus();
      };
      return html("li", words, html("button", {class: "quiet", "aria-label": `Remove: ${words}`, onclick}, "Remove"));
    });
    return rows.length > 0 && html("ul", {class: "calls extras", "aria-label": "Also in this request"}, rows);
  }

  /** A form says what is wrong beside the field. A table has room only for a mark. */
  #mark() {
    const roots = [this.#pane, ...document.querySelectorAll("dialog[open]")];
    for (const root of roots) {
      for (const each of root.querySelectorAll(".faulty")) each.classList.remove("faulty");
      for (const each of root.querySelectorAll(".fault")) each.remove();
      for (const {pointer, detail} of this.#faults) {
        const place = controlAt(root, stepsOf(pointer));
        place?.classList.add("faulty");
        if (!place?.closest("table")) place?.append(html("p", {class: "fault small"}, detail));
      }
    }
  }
}
