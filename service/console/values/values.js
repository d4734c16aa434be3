// The answer to any model: its solutions, its nearest attempt or its domains, with violations marked.

import {html} from "../dom.js";
import {paged, switcher} from "../widgets.js";
import {amount, spelled} from "../words.js";
import {board, walk} from "./boards.js";
import {familiesOf, idOf, isDomain, isScalar, MOST_MEMBERS} from "./families.js";
import {marksOf, variablesOf} from "./marks.js";
import {round} from "./round.js";
import {crossTable, groupsOf, solutionsTable, tableOf, titleOf} from "./tables.js";

const [MOST_GROUPS, MOST_TILES, MOST_LISTED_VALUES, LONGEST_VALUE] = [6, 12, 30, 200];
const LEGEND = {broken: "Breaks a hard rule", costly: "Has a cost", moved: "Moved"};

export const hasValues = result => Boolean(result.solution ?? result.closest ?? result.domains);

export function valuesView(context) {
  const {request, result, onPoint} = context;
  const marks = marksOf(request, result);
  const element = html("div", {class: "stack values"}, assignments(context, marks),
    result.output && html("section", {class: "stack"},
      html("h2", result.solutions?.length > 1 ? "Output of the first solution" : "Output"),
      familiesView(familiesOf(result.output), cellDrawer(new Map(), valueContent), context, "output")));
  const kinds = Object.keys(LEGEND).filter(kind => element.querySelector(`.${kind}`));
  if (kinds.length) element.append(html("p", {class: "legend"}, kinds.map(kind => html("span", html("i", {class: kind}), LEGEND[kind]))));
  onPoint(violation => {
    const ids = new Set(variablesOf(violation, request).map(idOf));
    for (const cell of element.querySelectorAll("[data-variable]")) {
      cell.classList.toggle("pointed", cell.dataset.variable.split("\n").some(id => ids.has(id)));
    }
    element.querySelector(".pointed")?.scrollIntoView({block: "nearest", inline: "nearest"});
  });
  return element;
}

function assignments(context, marks) {
  const {solution, solutions = [], closest, domains} = context.result;
  const draw = (values, itsMarks) => familiesView(familiesOf(values), cellDrawer(itsMarks, valueContent), context, "values");
  if (solutions.length > 1) {
    const values = Object.values(solutions[0]);
    if (values.length <= MOST_LISTED_VALUES && values.every(isScalar)) return solutionsTable(solutions);
    const isReported = each => JSON.stringify(each) === JSON.stringify(solution); // the violations are only this one's
    return paged(solutions, {size: 1, noun: "solution", id: "solution"}, ([each]) => draw(each, isReported(each) ? marks : new Map()));
  }
  if (solution ?? closest) return draw(solution ?? closest, marks);
  return familiesView(familiesOf(domains, isDomain), cellDrawer(marks, domainContent), context, "domains");
}

function familiesView(families, cell, {request, memory}, id) {
  const groups = groupsOf(families);
  const groupView = (group, index) => {
    const groupId = `${id}-${index}`;
    const [family] = group;
    if (family.depth === 0 && group.length <= MOST_TILES) {
      return html("dl", {class: "value-tiles"}, group.map(each => html("div", html("dt", each.name), cell(each.members[0], undefined, {tag: "dd"}))));
    }
    const lists = family.depth === 1 && id === "values" ? group : [];
    const isAlone = lists.length === 1 && families.length === 1;
    const views = [
      ["Round", lists.map(each => round(each, cell, request)).find(Boolean)],
      ["Path", isAlone && walk(family, cell)],
      ["Board", isAlone && board(family, cell)],
      ["Grid", crossTable(lists, cell, request)],
      ["Table", () => tableOf(group, cell, groupId, request)],
    ].filter(([, draw]) => draw).map(([title, draw]) => ({title, draw}));
    return html("section", {class: "stack"}, family.depth > 1 && html("h2", titleOf(group)), switcher(views, memory, groupId),
      group.some(each => each.isCut) && html("p", {class: "muted small"}, `Only the first ${amount(MOST_MEMBERS)} values are here. The download has them all.`));
  };
  return paged(groups, {size: MOST_GROUPS, noun: "tables", id}, (page, first) => (
    html("div", {class: "value-groups"}, page.map((group, index) => groupView(group, first + index)))));
}

/** `also` is a second member that the same cell stands for. */
function cellDrawer(marks, contentOf) {
  return (member, content = contentOf(member.value), {tag = "td", also} = {}) => {
    const ids = [member, also].filter(Boolean).map(({path}) => idOf(path));
    const found = ids.map(id => marks.get(id)).filter(Boolean);
    const kind = Object.keys(LEGEND).find(each => found.some(mark => mark.kind === each));
    const notes = kind && [...new Set(found.flatMap(mark => [...mark.notes]))].slice(0, 5).join("\n");
    return html(tag, {class: ["value", kind, member.value === true && "yes"], title: notes, "data-variable": ids.join("\n")},
      content, kind && html("span", {class: "visually-hidden"}, ` (${LEGEND[kind]}: ${notes})`));
  };
}

function valueContent(value) {
  if (value === null || value === false) return html("span", {class: "muted"}, spelled(value));
  const isColour = typeof value === "string" && /^([a-z]+|#[0-9a-f]{6})$/i.test(value) && CSS.supports("color", value);
  return [isColour && html("i", {class: "colour-dot", style: {background: value}}), spelled(value).slice(0, LONGEST_VALUE)];
}

function domainContent(domain) {
  const parts = domain.ranges?.map(([low, high]) => (low === high ? low : `${low} to ${high}`)) ?? domain.map(spelled);
  const others = parts.length - MOST_LISTED_VALUES;
  return parts.slice(0, MOST_LISTED_VALUES).join(", ") + (others > 0 ? ` and ${amount(others)} more` : "") || "no value";
}
