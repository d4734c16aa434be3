// Each variable's values, struck out as a trace goes on.

import {fill, html} from "../dom.js";
import {attempt} from "../shell/toasts.js";
import {familiesOf, idOf, isDomain} from "../values/families.js";
import {tableOf} from "../values/tables.js";
import {keepInView, scroller} from "../widgets.js";
import {amount, counted, spelled, variableName} from "../words.js";
import {declaredDomains} from "./declared.js";
import {replay} from "./replay.js";

const [MOST_VARIABLES, MOST_VALUES, MOST_GRID_VALUES] = [400, 40, 16];

export function domainsPanel({job, request, text, memory}, steps) {
  const element = html("section", {class: "trace-domains", "aria-label": "Domains"}, html("p", {class: "muted"}, "Fetching the domains…"));
  const cells = new Map();
  let shown = 0;

  function show(done) {
    shown = done;
    const [before, now] = [replay(steps, steps[done - 1]?.solution ? done : Math.max(done - 1, 0)), replay(steps, done)];
    const current = steps[done - 1]?.variable && idOf(steps[done - 1].variable);
    for (const [id, cell] of cells) cell.update(before.get(id), now.get(id), id === current);
    keepInView(cells.get(current)?.element);
  }

  attempt(async () => {
    const asked = (memory.domains ??= new Map()).get(job.id) ?? declaredDomains(request, text);
    memory.domains.set(job.id, asked);
    const cell = member => {
      cells.set(idOf(member.path), domainCell(member.value));
      return cells.get(idOf(member.path)).element;
    };
    const isPreprocessed = ["node", "ac3", "path"].includes(request.preprocess);
    fill(element, scroller("Domains", tables(familiesOf(await asked, isDomain), steps, cell, request)),
      isPreprocessed && html("p", {class: "muted small"}, 'Values that preprocessing removed are still shown. Leave out "preprocess" to see every step.'));
    show(shown);
  }, error => {
    memory.domains.delete(job.id);
    fill(element, html("p", {class: "notice warn"}, error.message));
  });
  return {element, show};
}

function tables(families, steps, cell, request) {
  let members = families.flatMap(family => family.members);
  const total = members.length;
  const isSmallGrid = ({depth, members: its}) => depth === 2 && its.every(({value}) => value.length <= MOST_GRID_VALUES);
  if (families.length === 1 && total <= MOST_VARIABLES && isSmallGrid(families[0])) return tableOf(families, cell, "trace-grid", request);
  if (total > MOST_VARIABLES) {
    const traced = new Set(steps.filter(step => step.variable).map(step => idOf(step.variable)));
    members = members.filter(({path}) => traced.has(idOf(path))).slice(0, MOST_VARIABLES);
  }
  return html("table", {class: "domain-rows"},
    members.length < total && html("caption", {class: "muted small"}, `${amount(members.length)} of ${counted(total, "variable")}`),
    html("tbody", members.map(member => html("tr", html("th", {scope: "row"}, variableName(member.path)), cell(member)))));
}

function domainCell(domain) {
  const isListed = domain.length <= MOST_VALUES;
  const chips = isListed ? domain.map(value => html("span", spelled(value))) : [];
  const size = domain.ranges?.reduce((sum, [low, high]) => sum + high - low + 1, 0) ?? domain.length;
  const list = html("div", {class: "domain", style: {"--across": Math.ceil(Math.sqrt(chips.length)) || 1}}, chips);
  const element = html("td", list);
  const allows = (state, value) => state?.tests.every(test => test(value)) ?? true;
  const update = (before, now, isCurrent) => {
    chips.forEach((chip, index) => {
      const isLeft = allows(now, domain[index]);
      chip.className = isLeft ? "left" : allows(before, domain[index]) ? "going" : "gone";
      chip.ariaHidden = !isLeft;
    });
    const left = now ? now.left : size;
    if (!isListed) list.textContent = left === undefined ? "narrowed" : counted(left, "value");
    list.classList.toggle("single", isListed && list.querySelectorAll(".left").length === 1 && !list.querySelector(".going"));
    list.classList.toggle("decided", Boolean(now?.isDecided));
    element.classList.toggle("current", isCurrent);
  };
  return {element, update};
}
