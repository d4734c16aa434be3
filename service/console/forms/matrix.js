// A matrix over a list of records, such as the distances between places. Its schema names the list in "x-axes".

import {fill, html} from "../dom.js";
import {isObject} from "../json.js";
import {paged, select} from "../widgets.js";
import {scalarField} from "./scalars.js";

const PAGE_SIZE = 24;
const NUMBER = {scalar: {takesNumbers: true, choices: []}};

/** One row at a time. An empty entry is null, and a change makes the matrix as large as the list. */
export function matrixField(field, {schema}) {
  const names = field.vocabulary().namesIn(schema["x-axes"]);
  const entries = html("div");
  let matrix = field.value ?? [];
  const set = (from, to, value) => {
    matrix = names.map((_, row) => names.map((__, column) => (
      (row === from && column === to ? value : matrix[row]?.[column]) ?? (row === column ? 0 : null))));
    field.set(matrix.some((row, place) => row.some((each, column) => each !== null && column !== place)) ? matrix : undefined);
  };
  const entry = (from, to) => html("label", {class: "field"}, names[to], scalarField({
    ...field, label: `${field.label} from ${names[from]} to ${names[to]}`, value: matrix[from]?.[to], hint: "none", set: value => set(from, to, value),
  }, NUMBER));
  const show = from => fill(entries, paged([...names.keys()], {size: PAGE_SIZE, noun: schema["x-axes"], id: `matrix-${field.key}`},
    page => html("div", {class: "matrix-row"}, page.map(to => entry(from, to)))));
  const onchange = ({target}) => (target.selectedIndex ? show(target.selectedIndex - 1) : fill(entries));
  return html("div", {class: "entries"},
    select({class: "matrix-from", "aria-label": `${field.label} from`, onchange},
      [["", field.value ? "From…" : "Not given"], ...names.map((name, place) => [place, `From ${name}`])]), entries);
}

/** `value` without the row and the column of one record, in each matrix over its list. It is the same object if it has none. */
export function withoutAxis(value, schema, list, index) {
  if (schema?.["x-axes"] === list && Array.isArray(value)) return value.toSpliced(index, 1).map(row => row?.toSpliced?.(index, 1) ?? row);
  if (!isObject(value) || !schema?.properties) return value;
  const members = Object.entries(value).map(([key, each]) => [key, withoutAxis(each, schema.properties[key], list, index)]);
  return members.every(([key, each]) => each === value[key]) ? value : Object.fromEntries(members);
}
