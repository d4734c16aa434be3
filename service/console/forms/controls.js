// The control for any value, made from its schema.
//
// A `field` is `{schema, value, set(value), steps, key, label}`, with the request's `vocabulary()`. `steps` lead to it from
// `data`, and `key` is the last of them that the schema names. `set(undefined)` takes the value away. A control calls
// `set` at each keystroke, and is not drawn again for that.

import {fill, html} from "../dom.js";
import {isObject, pointerTo} from "../json.js";
import {paged, select} from "../widgets.js";
import {matrixField} from "./matrix.js";
import {numbersField, pairField, scalarField, wordsField} from "./scalars.js";
import {fits, isNullable, isScalar, shapeFor, shapesOf} from "./shapes.js";
import {TIME_KEYS, weekPicker} from "./week.js";
import {described, labelOf} from "./wording.js";

const PAGE_SIZE = 20;
const HINTS = {weight: "hard rule"};
const LAST_KEYS = ["fields", "meta"];
export const RULE_KEYS = ["name", "weight", "priority"]; // which every kind of rule has

const CONTROLS = {scalar: scalarField, pair: pairField, numbers: numbersField, words, list, matrix: matrixField, record, map};

/** Where a schema allows several shapes, a menu changes from one to another. */
export function control(field) {
  const element = html("div", {class: "control", "data-pointer": pointerTo(["data", ...field.steps])});
  const first = shapeFor(field.schema, field.value);
  const shapes = [...new Set([...shapesOf(field.schema), first])];
  let {value} = field;
  const set = changed => {
    value = changed;
    for (const box of element.querySelectorAll(":scope > .none > input")) box.checked = value === null;
    field.set(value);
  };
  // Null mostly says the same as leaving the key out. Where it says more, the description tells.
  const isNullMeant = shapes[0].kind === "scalar" && /\bnull\b/i.test(field.schema?.description) && isNullable(field.schema);
  const draw = shape => {
    const onchange = ({target}) => {
      const chosen = shapes[target.selectedIndex];
      const names = chosen.kind === "map" && Array.isArray(value) && value.every(isScalar) && value;
      if (!fits(chosen, value)) set(undefined);
      if (names) value = Object.fromEntries(names.map(name => [name])); // each waits for its value
      draw(chosen).querySelector(":scope > select").focus();
    };
    const hasMenu = shapes.length > 1 && !shapes[0].tag && !field.isInline;
    const menu = hasMenu && select(
      {class: "shape", "aria-label": `How to give: ${field.label}`, onchange}, shapes.map((each, index) => [index, each.title]), shapes.indexOf(shape));
    const setNull = ({target}) => {
      set(target.checked ? null : undefined);
      draw(shape).querySelector(":scope > label > input").focus();
    };
    const none = isNullMeant && !field.isInline
      && html("label", {class: "none"}, html("input", {type: "checkbox", "aria-label": `${field.label}: none`, checked: value === null, onchange: setNull}), "None");
    const hint = isNullMeant && value === null ? "none" : field.hint;
    const parts = [CONTROLS[shape.kind]({...field, value, set, hint}, shape), menu];
    return fill(element, shape.kind === "record" ? parts.reverse() : parts, none);
  };
  return draw(first);
}

/** The field for a key of a record, or with `isNamed` false for an item of a list or a map. */
export function inner(outer, step, schema, value, set, isNamed = true) {
  const [steps, key] = [[...outer.steps, step], isNamed ? step : outer.key];
  const list = schema?.["x-ids"] ?? (isNamed ? undefined : outer.list);
  return {
    vocabulary: outer.vocabulary, schema, value, set, steps, key, list, hint: isNamed ? HINTS[key] : undefined,
    label: isNamed ? labelOf(step) : `${outer.label} ${typeof step === "number" ? step + 1 : step}`,
    offers: () => outer.vocabulary().offers(steps, key, list),
    nameOf: (...given) => outer.vocabulary().nameOf(...given),
  };
}

export const expanded = (value, {bare}) => (isObject(value) ? value : value == null ? {} : {[bare]: value});

export function withKey(object, key, value) {
  const changed = {...object, [key]: value};
  if (value === undefined) delete changed[key];
  return changed;
}

/** A labelled control for each key of a record. `set(key, value)` changes one. */
export function fieldRows(field, keys, properties, values, set, required = []) {
  return html("div", {class: "form"}, keys.map(key => {
    const schema = Object.hasOwn(properties, key) ? properties[key] : undefined;
    const itsField = inner(field, key, schema, values[key], value => set(key, value));
    const onclick = () => row.querySelector("input, select, .control > button")?.focus();
    const row = html("div", {class: "form-row"},
      html("span", {class: "form-label", onclick}, itsField.label, required.includes(key) && html("span", {class: "muted"}, " (needed)")),
      control(itsField), schema?.description && html("p", {class: "muted small"}, described(schema.description)));
    return row;
  }));
}

/** Those of the schema, then any other that the record has. `meta` is for programs, and is shown only where it is used. */
export function keysOf(properties, values) {
  const keys = [...new Set([...Object.keys(properties), ...Object.keys(values)])].filter(key => key !== "meta" || key in values);
  return keys.sort((a, b) => LAST_KEYS.indexOf(a) - LAST_KEYS.indexOf(b));
}

function record(field, shape) {
  const {properties, required} = shape.schema;
  let values = expanded(field.value, shape);
  const set = (key, value) => {
    values = withKey(values, key, value);
    field.set(Object.keys(values).length ? values : undefined);
  };
  const keys = keysOf(properties, values).filter(key => key !== shape.tag?.key);
  const rows = () => fieldRows(field, shape.tag ? inRuleOrder(keys, properties, values) : keys, properties, values, set, required);
  if (field.value != null || typeof field.steps.at(-1) === "number") return rows();
  return addButton(field, ({target}) => {
    const form = rows();
    target.replaceWith(form);
    form.querySelector("input, select, button").focus();
  });
}

/** What the rule says already, its limits, its weight and whom it selects come before its finer points. */
function inRuleOrder(keys, properties, values) {
  const given = Object.keys(values).filter(key => !RULE_KEYS.includes(key));
  const first = [...given, "min", "max", ...RULE_KEYS, ...Object.keys(properties.except?.properties ?? {})];
  return [...new Set([...first.filter(key => keys.includes(key)), ...keys])];
}

function words(field, shape) {
  const week = TIME_KEYS.includes(field.key) && field.vocabulary().week;
  return wordsField(field, shape, week ? (given, change) => weekPicker(week, given, change) : undefined);
}

function list(field, {schema}) {
  const save = entries => entries.map(([, value]) => value).filter(value => value !== undefined);
  return entryList(field, Object.entries(field.value ?? []), save, (entry, index, changed) => (
    control(inner(field, index, schema.items, entry[1], value => changed(entry[1] = value), false))));
}

function map(field, {schema}) {
  const member = isObject(schema.additionalProperties) ? schema.additionalProperties : undefined;
  const save = entries => Object.fromEntries(entries.filter(([name, value]) => name !== "" && value !== undefined));
  return entryList(field, Object.entries(field.value ?? {}), save, (entry, index, changed) => [
    scalarField({...field, label: `${field.label}, name ${index + 1}`, hint: "Name", value: entry[0], set: name => changed(entry[0] = name ?? "")},
      {scalar: {takesText: true, choices: []}}),
    control(inner(field, entry[0] || index, member, entry[1], value => changed(entry[1] = value), false)),
  ]);
}

/** Entries, `[name, value]`, that can be added and removed. One that is not filled in yet is left out of the request. */
function entryList(field, entries, save, drawEntry) {
  const element = html("div", {class: "entries"});
  const changed = () => {
    const value = save(entries);
    field.set(Object.keys(value).length ? value : undefined);
  };
  const row = (entry, index) => html("div", {class: "entry"}, drawEntry(entry, index, changed), html("button", {
    type: "button", class: "quiet", "aria-label": `Remove ${field.label} ${index + 1}`,
    onclick() {
      entries.splice(index, 1);
      changed();
      draw(index).lastChild.focus();
    },
  }, "×"));
  const add = () => {
    entries.push(["", undefined]);
    [...draw(entries.length - 1).querySelectorAll(".entry")].at(-1).querySelector("input, select, button").focus();
  };
  const draw = shown => fill(element,
    paged(entries, {size: PAGE_SIZE, noun: "entries", id: `entries-${field.steps.join("-")}`, shown},
      (page, first) => page.map((entry, index) => row(entry, first + index))),
    addButton(field, add));
  return draw(0);
}

const addButton = ({label}, onclick) => html("button", {type: "button", class: "quiet add", "aria-label": `Add: ${label}`, onclick}, "Add");
