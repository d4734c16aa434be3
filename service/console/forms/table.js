// A list of records or rules: a table of the keys that are in use, and a form with all the keys of one.

import {announce, fill, html} from "../dom.js";
import {pointerTo} from "../json.js";
import {offer, showDialog} from "../shell/dialog.js";
import {paged, scroller} from "../widgets.js";
import {amount, listed} from "../words.js";
import {control, expanded, inner, keysOf, RULE_KEYS, withKey} from "./controls.js";
import {isScalar, shapeFor, shapesOf} from "./shapes.js";
import {described, labelOf, singular, summary, titleOf} from "./wording.js";

const PAGE_SIZE = 50;

export class RecordTable {
  #body = html("div", {class: "record-body"});
  #search = html("input", {type: "search", placeholder: "Search", oninput: () => this.#draw(0)});
  #key;
  #schema;
  #shapes;
  #plan;
  #first = 0;

  /** `plan` has `data()`, `vocabulary()`, `edit(steps, value)`, `remove(key, index)` and `onDrawn()`. */
  constructor(key, schema, plan) {
    [this.#key, this.#schema, this.#plan] = [key, schema.items, plan];
    this.#shapes = shapesOf(schema.items).filter(shape => shape.kind === "record");
    this.#search.ariaLabel = `Search the ${labelOf(key).toLowerCase()}`;
    this.element = html("div", {class: "record-table"},
      html("div", {class: "toolbar"},
        html("div", {class: "spacer"}, html("h2", labelOf(key)), html("p", {class: "muted small"}, described(schema.description))),
        this.#search, html("button", {id: "add-record", onclick: () => this.#add()}, `Add ${singular(key)}`)),
      this.#body);
    this.#draw(0);
  }

  get #items() {
    return this.#plan.data()[this.#key] ?? [];
  }

  redraw() {
    this.#draw(this.#first);
  }

  /** Opens an item's form, at the deepest of `steps` that it has a control for. */
  async open(index, steps = []) {
    const item = this.#items[index];
    if (item === undefined) return;
    const {tag} = shapeFor(this.#schema, item);
    const title = tag ? `Rule: ${labelOf(tag.value)}` : `${labelOf(singular(this.#key))}: ${titleOf(item, index)}`;
    const form = control({...this.#itemField(index), label: title});
    const closed = showDialog(title, close => [
      tag?.description && html("p", {class: "muted"}, described(tag.description)), form,
      html("div", {class: "toolbar dialog-foot"}, html("button", {class: "primary", onclick: () => close()}, "Done"),
        html("button", {onclick: () => close("copy")}, "Make a copy"), html("button", {onclick: () => close("remove")}, "Remove")),
    ], "wide");
    this.#plan.onDrawn();
    controlAt(form, ["data", this.#key, index, ...steps])?.querySelector("input, select:not(.shape), .add")?.focus();
    const choice = await closed;
    if (choice === "copy") return this.#append(copyOf(expanded(this.#items[index], this.#shapes[0]), this.#items));
    if (choice === "remove" || JSON.stringify(this.#items[index]) === "{}") return this.#remove(index);
    this.#draw(index);
    document.getElementById(`open-${this.#key}-${index}`)?.focus();
  }

  #itemField(index) {
    const list = {steps: [this.#key], key: this.#key, label: labelOf(singular(this.#key)), vocabulary: this.#plan.vocabulary};
    return inner(list, index, this.#schema, this.#items[index], value => this.#plan.edit(["data", this.#key, index], value ?? {}), false);
  }

  async #add() {
    const kinds = this.#shapes.filter(shape => shape.tag).map(shape => shape.tag);
    if (!kinds.length) return this.#append({});
    const tag = await showDialog(`Add a ${singular(this.#key)}`, close => [
      html("p", {class: "muted"}, "Each kind measures something. Without a weight there must be none of it; with one, each unit costs that."),
      html("ul", {class: "calls"}, kinds.map(each => offer(labelOf(each.value), described(each.description),
        html("button", {"aria-label": `Add: ${labelOf(each.value)}`, onclick: () => close(each)}, "Add")))),
    ], "wide");
    if (tag) await this.#append({[tag.key]: tag.value});
  }

  #append(item) {
    this.#listImplied();
    const index = this.#items.length;
    this.#plan.edit(["data", this.#key, index], item);
    this.#search.value = "";
    return this.open(index);
  }

  #listImplied() {
    const ids = this.#plan.vocabulary().implied(this.#key);
    if (ids.length) this.#plan.edit(["data", this.#key], ids);
  }

  #remove(index) {
    announce(`Removed ${titleOf(this.#items[index], index)}.`);
    this.#plan.remove(this.#key, index);
    this.redraw();
    if (!this.element.contains(document.activeElement)) document.getElementById("add-record").focus();
  }

  /** Shows the page that has the item at `shown`, or the nearest to it. */
  #draw(shown) {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = item => !words.length || words.every(word => JSON.stringify(item).toLowerCase().includes(word));
    const items = this.#items, indexes = [...items.keys()].filter(index => matches(items[index]));
    const columns = this.#columns();
    const options = {size: PAGE_SIZE, noun: labelOf(this.#key), id: "records", shown: indexes.findLastIndex(index => index <= shown)};
    const table = page => {
      this.#first = page[0];
      queueMicrotask(this.#plan.onDrawn);
      return scroller(labelOf(this.#key), html("table", {class: "data records", onkeydown: moveByEnter},
        html("thead", html("tr", columns.map(key => html("th", {scope: "col"}, labelOf(key))), html("td"))),
        html("tbody", page.map(index => this.#row(index, columns)))));
    };
    fill(this.#body, indexes.length ? paged(indexes, options, table) : html("p", {class: "nothing muted"}, this.#whyEmpty()));
  }

  #whyEmpty() {
    if (this.#items.length) return `None of the ${amount(this.#items.length)} has these words.`;
    const ids = this.#plan.vocabulary().implied(this.#key);
    const onclick = () => {
      this.#listImplied();
      this.redraw();
      document.getElementById("add-record").focus();
    };
    return ids.length ? [`Other records name ${listed(ids.map(String))}. `, html("button", {class: "link", onclick}, "List them here")] : "There are none yet.";
  }

  /** Rules have too many keys for a column each, so most of theirs share one. */
  #columns() {
    const [{tag, schema}] = this.#shapes;
    const used = new Set(this.#items.flatMap(item => Object.keys(expanded(item, this.#shapes[0]))));
    if (tag) return [tag.key, "terms", ...RULE_KEYS];
    const properties = Object.assign({}, ...this.#shapes.map(shape => shape.schema.properties));
    const always = ["id", "name", ...schema.required ?? []];
    const keys = keysOf(properties, Object.fromEntries([...used].map(key => [key])));
    return keys.filter(key => key !== "meta" && (used.has(key) || (always.includes(key) && key in schema.properties)));
  }

  #row(index, columns) {
    const field = this.#itemField(index), shape = shapeFor(this.#schema, field.value);
    const current = () => expanded(this.#items[index], shape);
    const values = current(), title = titleOf(field.value, index);
    const opener = (key, text, steps) => html("button", {
      class: "cell", "aria-label": `${labelOf(key)} of ${title}: ${text || "not given"}`, title: text, onclick: () => this.open(index, steps),
      "data-pointer": steps && pointerTo(["data", ...field.steps, ...steps]),
    }, html("span", text));
    const cell = key => {
      const {tag} = this.#shapes[0];
      if (key === tag?.key) return opener(key, labelOf(values[key] ?? ""));
      if (tag && key === "terms") return opener(key, termsOf(values, [tag.key, "meta", ...RULE_KEYS], field.nameOf) || "Applies to all");
      if (shape.schema.properties && !(key in shape.schema.properties) && !(key in values)) return null; // a key of another kind of item
      const its = inner(field, key, shape.schema.properties?.[key], values[key], value => field.set(withKey(current(), key, value)));
      if (["scalar", "numbers"].includes(shapeFor(its.schema, its.value).kind)) return control({...its, label: `${its.label} of ${title}`, isInline: true});
      return opener(key, its.value == null ? "" : summary(its.value, field.nameOf, key), [key]);
    };
    const action = (verb, onclick, text = verb) => html("button", {
      id: `${verb.toLowerCase()}-${this.#key}-${index}`, class: "quiet", "aria-label": `${verb} ${title}`, title: verb, onclick,
    }, text);
    return html("tr", {"data-pointer": pointerTo(["data", ...field.steps])}, columns.map(key => html("td", {class: `column-${key}`}, cell(key))),
      html("td", {class: "row-actions"}, action("Open", () => this.open(index)), action("Remove", () => this.#remove(index), "×")));
  }
}

/** The control for the value at some steps, or else the nearest that holds it. */
export function controlAt(root, steps) {
  for (let depth = steps.length; depth > 1; depth--) {
    const found = root.querySelector(`[data-pointer="${CSS.escape(pointerTo(steps.slice(0, depth)))}"]`);
    if (found) return found;
  }
  return null;
}

function termsOf(rule, others, nameOf) {
  return Object.keys(rule).filter(key => !others.includes(key)).sort((a, b) => isScalar(rule[b]) - isScalar(rule[a]))
    .map(key => labelOf(key) + (rule[key] === true ? "" : `: ${summary(rule[key], nameOf, key)}`)).join(" · ");
}

function copyOf(record, items) {
  if (record.id === undefined) return record;
  const ids = new Set(items.map(item => String(item?.id ?? item)));
  let number = 2;
  while (ids.has(`${record.id}-${number}`)) number++;
  return {...record, id: `${record.id}-${number}`};
}

/** As in a spreadsheet, Enter goes down a column, and Shift+Enter up. */
function moveByEnter({key, target, shiftKey, ctrlKey, metaKey}) {
  if (key !== "Enter" || ctrlKey || metaKey || !target.matches("input")) return;
  const cell = target.closest("td");
  const next = cell.parentElement[shiftKey ? "previousElementSibling" : "nextElementSibling"]?.cells[cell.cellIndex].querySelector("input, button");
  next?.focus();
  next?.select?.();
}
