// A menu of the parts of a plan: each teacher's, person's or machine's.

import {html} from "../dom.js";
import {capitalised} from "../words.js";
import {KINDS, named} from "./rows.js";

const NATURAL = new Intl.Collator(undefined, {numeric: true});

/** For each of the export's filters, a Map from id to name. A record that has no row is there too, if the request lists it. */
export function subjectsOf(request, rows) {
  return Object.entries(KINDS[request.template]?.subjects ?? {}).map(([subject, key]) => {
    const listed = request.data[subject === "person" ? "people" : `${subject}s`] ?? [];
    const inRows = rows.flatMap(row => [row[key] ?? []].flat().map((id, place) => [id, [named(row, key)].flat()[place]]));
    const pairs = [...listed.map(each => [each.id ?? each, each.name ?? each.id ?? each]), ...inRows];
    return [subject, new Map(pairs.map(pair => pair.map(String)).sort((a, b) => NATURAL.compare(a[1], b[1])))];
  }).filter(([, names]) => names.size);
}

/** A person needs no word before their name. */
export const partName = (subject, name) => (subject === "person" ? name : `${capitalised(subject)} ${name}`);

/** Each option's value is a filter in JSON. `onView` is the one to begin with, such as `{teacher: "t1"}`. */
export function whoseField(subjects, onView = {}) {
  return html("select", html("option", {value: "{}"}, "Everything"), subjects.map(([subject, names]) => {
    const chosen = subject in onView ? String(onView[subject]) : null;
    const options = chosen === null || names.has(chosen) ? [...names] : [...names, [chosen, chosen]];
    return html("optgroup", {label: capitalised(subject)}, options.map(([id, name]) => (
      html("option", {value: JSON.stringify({[subject]: id}), selected: id === chosen}, partName(subject, name)))));
  }));
}
