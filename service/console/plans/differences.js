// What differs between two plans: their rows, and the cost of each rule.

import {api} from "../api.js";
import {fill, html} from "../dom.js";
import {attempt, refusalIn} from "../shell/toasts.js";
import {dataTable, paged, scroller} from "../widgets.js";
import {amount, capitalised, counted, ruleTitle, signed, spelled, variableName} from "../words.js";
import {changesIn, KINDS} from "./rows.js";

const PAGE_SIZE = 25;

/** An element, and a function that fills it with the diff from one job to another. Only the latest call is shown. */
export function differencesPanel(request, onShown) {
  const element = html("div", {class: "differences"});
  let latest;
  const show = (id, other, query) => attempt(async () => {
    element.ariaBusy = true;
    const asked = latest = api.diff(id, other, query);
    const diff = await asked.finally(() => { element.ariaBusy = asked !== latest; });
    if (asked !== latest) return;
    fill(element, changesSection(diff, request.template), costsSection(diff, request));
    onShown?.(diff);
  }, refusalIn(element));
  return {element, show};
}

export function changesTable(changes) {
  const cell = (text, otherwise) => html("td", text ?? html("span", {class: "muted"}, otherwise));
  return paged(changes, {size: PAGE_SIZE, noun: "changes", id: "changes"}, page => scroller("Changes", dataTable(["What", "From", "To"],
    page.map(({what, from, to}) => html("tr", html("th", {scope: "row"}, what), cell(from, "Added"), cell(to, "Removed"))))));
}

export const variableChange = ({variable, from, to}) => ({what: variableName(variable), from: spelled(from), to: spelled(to)});

function changesSection(diff, template) {
  const changes = template in KINDS ? changesIn(diff, template) : diff.changes.map(variableChange);
  return html("section", {class: "stack", "aria-label": "What changed"},
    html("h3", changes.length ? counted(changes.length, "change") : "The two plans are the same"), changes.length > 0 && changesTable(changes));
}

function costsSection({costs, objective}, request) {
  const rules = Object.entries(costs).filter(([, change]) => change);
  const row = (name, change, isGain = change < 0) => html("tr", html("th", {scope: "row"}, name),
    html("td", {class: ["figure", change !== 0 && (isGain ? "better" : "worse")]}, change ? signed(change) : amount(0)));
  return (rules.length > 0 || Boolean(objective)) && html("section", {class: "stack", "aria-label": "Change in cost"}, html("h3", "Change in cost"),
    dataTable(["Rule", "Change"], [
      rules.map(([name, change]) => row(capitalised(ruleTitle(name)), change)),
      request.objective && objective != null && row("Objective", objective, (objective > 0) === ("maximize" in request.objective)),
    ]));
}
