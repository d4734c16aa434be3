// A plan's line of jobs, and what changed between any two of them.

import {badge, isSolved, standing, versionOf} from "../answer/outcome.js";
import {totalOf} from "../answer/progress.js";
import {api, hasEnded} from "../api.js";
import {fill, html} from "../dom.js";
import {patiently} from "../shell/connection.js";
import {attempt, once, refusalIn} from "../shell/toasts.js";
import {dataTable, scroller} from "../widgets.js";
import {amount, moment} from "../words.js";
import {differencesPanel} from "./differences.js";

export function historyView(context) {
  const {job, signal} = context;
  const element = html("div", {class: "stack"}, html("div", {class: "waiting"}, html("progress", {"aria-label": "Fetching the history"})));
  attempt(async () => {
    const [line, calendars] = await patiently(() => Promise.all([api.line(job.id), api.calendars()]), signal);
    fill(element, lineView(line, new Set(calendars.map(each => each.job)), context));
  }, refusalIn(element));
  return element;
}

function lineView(line, published, {job, request, jobOnView, open}) {
  const differences = differencesPanel(request);
  const mayHavePlan = each => hasEnded(each) && !each.error;
  const others = line.filter(each => each.id !== job.id && mayHavePlan(each));
  const earlier = others.find(each => each.id === job.parent) ?? others.findLast(each => each.generation < job.generation);
  const chosen = earlier ? {from: earlier.id, to: job.id} : {from: job.id, to: others.findLast(each => isSolved(each.result))?.id ?? job.id};
  const compare = () => differences.show(chosen.from, chosen.to);
  const choice = (end, each) => html("td", html("input", {
    type: "radio", name: `compare-${end}`, "aria-label": `Compare ${end} ${versionOf(each)}`, checked: chosen[end] === each.id,
    disabled: !mayHavePlan(each),
    onchange() {
      chosen[end] = each.id;
      compare();
    },
  }));
  const row = each => {
    const parent = line.find(other => other.id === each.parent);
    const {levels = [], objective} = each.result ?? {};
    return html("tr", {"aria-current": each.id === job.id}, line.length > 1 && [choice("from", each), choice("to", each)],
      html("th", {scope: "row"}, each.id === job.id ? versionOf(each) : html("a", {href: `#/jobs/${each.id}`}, versionOf(each)),
        html("span", {class: "muted small"}, each.id === job.id && " on view", parent && parent.generation !== each.generation - 1 && ` from ${versionOf(parent)}`)),
      html("td", badge(standing(each)), " ", published.has(each.id) && badge(["busy", "Published"])),
      html("td", objective != null && amount(objective), levels.filter(level => level.cost).map(({priority, cost}) => (
        html("span", {class: "muted small"}, `, and ${amount(cost)} at priority ${priority}`)))),
      html("td", {class: "muted"}, moment(each.created_at)));
  };
  const searchOn = once(async () => open((await api.replan((await jobOnView()).id, {}, {brief: true})).id));
  if (line.length > 1) compare();
  return [
    html("div", {class: "line"}, scroller("Versions", dataTable(
      [...line.length > 1 ? ["From", "To"] : [], "Version", "Outcome", totalOf(request), "Made"], line.toReversed().map(row)))),
    html("div", {class: "toolbar"},
      job.result?.outcome === "feasible" && job.result.objective != null && html("button", {onclick: searchOn}, "Search for longer"),
      line.length === 1 && html("span", {class: "muted small"}, "Each re-plan adds a version here, and any two can be compared.")),
    differences.element,
  ];
}
