// Families as tables. `cell(member, content?)` draws a member's <td>.

import {html} from "../dom.js";
import {dataTable, paged, scroller} from "../widgets.js";
import {spelled} from "../words.js";
import {idOf} from "./families.js";
import {orderOf} from "./order.js";

const [MOST_ROWS, MOST_COLUMNS] = [60, 40];
const LEAST_FILLED_SHARE = 0.2;

const rowHeading = text => html("th", {scope: "row"}, text);
const keysOf = ({path}) => path.slice(1);

/** Families with the same keys go side by side. Plain variables make one table, and any other family its own. */
export function groupsOf(families) {
  const likeness = ({name, depth, members}) => (depth > 1 ? name : JSON.stringify(members.map(keysOf)));
  return [...Map.groupBy(families, family => `${family.depth} ${likeness(family)}`).values()];
}

export const titleOf = group => group.slice(0, 8).map(family => family.name).join(", ");

export function tableOf(group, cell, id, request) {
  const [{depth, members}] = group;
  if (depth === 0) {
    return rows(group, id, "Variables", ["Variable", "Value"], family => [rowHeading(family.name), cell(family.members[0])]);
  }
  return (depth > 1 && grid(group[0], cell, id, request)) || paged(group, {size: MOST_COLUMNS, noun: "columns", id: `${id}-columns`}, families => (
    rows([...members.keys()], id, titleOf(families), [html("span", {class: "visually-hidden"}, "Key"), ...families.map(family => family.name)],
      index => [rowHeading(keysOf(members[index]).join(", ")), families.map(family => cell(family.members[index]))])));
}

/** Two families as the rows and columns of a grid, such as each lesson at its time and in its room. Null if they do not suit. */
export function crossTable(group, cell, request) {
  if (group.length !== 2 || group[0].depth !== 1 || group[0].members.length > 200) return null;
  if (!group.every(family => family.members.every(({value}) => typeof value === "string"))) return null;
  const [down, across] = group.map(family => orderOf(family.members.map(({value}) => [value]), request));
  if (down.length > MOST_ROWS || across.length > MOST_COLUMNS) return null;
  const places = Map.groupBy(group[0].members.keys(), index => idOf(group.map(family => family.members[index].value)));
  const entry = index => cell(group[0].members[index], keysOf(group[0].members[index])[0], {tag: "div", also: group[1].members[index]});
  return () => gridTable(titleOf(group), "cross", across, down.map(row => html("tr", rowHeading(row),
    across.map(column => html("td", places.get(idOf([row, column]))?.map(entry))))));
}

/** A row for each solution, when they have only plain variables. */
export function solutionsTable(solutions) {
  const names = Object.keys(solutions[0]);
  return rows([...solutions.keys()], "solutions", "Solutions", ["Solution", ...names],
    index => [rowHeading(index + 1), names.map(name => html("td", spelled(solutions[index][name])))]);
}

export function gridTable(label, look, columns, bodyRows) {
  return scroller(label, html("table", {class: ["value-grid", look].flat()},
    html("thead", html("tr", html("td"), columns.map(column => html("th", {scope: "col"}, column)))), html("tbody", bodyRows)));
}

function rows(items, id, label, headings, cellsOf) {
  return paged(items, {size: MOST_ROWS, noun: "rows", id}, page => scroller(label, dataTable(headings, page.map(item => html("tr", cellsOf(item))))));
}

/** The last key runs across. Null if most of the grid would be empty. */
function grid({name, members}, cell, id, request) {
  const byRow = [...Map.groupBy(members, ({path}) => idOf(path.slice(0, -1))).values()];
  const columns = orderOf(byRow.map(row => row.map(({path}) => path.at(-1))), request);
  if (members.length < LEAST_FILLED_SHARE * byRow.length * columns.length) return null;
  const block = Math.sqrt(columns.length);
  const isRuled = byRow.length === columns.length && [3, 4, 5].includes(block);
  return paged(columns, {size: MOST_COLUMNS, noun: "columns", id: `${id}-columns`}, across => (
    paged(byRow, {size: MOST_ROWS, noun: "rows", id}, down => gridTable(name, isRuled && `ruled-${block}`, across, down.map(row => {
      const byColumn = new Map(row.map(member => [member.path.at(-1), member]));
      return html("tr", rowHeading(row[0].path.slice(1, -1).join(", ")),
        across.map(column => (byColumn.has(column) ? cell(byColumn.get(column)) : html("td", {class: "absent"}))));
    })))));
}
