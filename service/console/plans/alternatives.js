// A job's alternatives: their costs in one table, and any two of them side by side.

import {totalOf} from "../answer/progress.js";
import {api} from "../api.js";
import {fill, html} from "../dom.js";
import {once, refusalIn} from "../shell/toasts.js";
import {dataTable, scroller, select} from "../widgets.js";
import {amount, capitalised, ruleTitle} from "../words.js";
import {differencesPanel} from "./differences.js";

const COUNTS = [2, 3, 4, 5];
const SHARES = [0.05, 0.15, 0.3, 0.5];
const FREE_TO_MOVE = {change_cost: null, change_priority: null};

const titleOf = number => `Plan ${number + 1}`;

/** `drawPlan(context)` draws one plan. */
export function alternativesView(context, drawPlan) {
  const {alternatives: plans = []} = context.result;
  if (plans.length > 1) return html("div", {class: "stack"}, costTable(plans, context), sideBySide(plans, context, drawPlan));
  return html("div", {class: "stack alternatives-offer"},
    html("h2", context.request.alternatives ? "No other plan that differs so much was found" : "Other good plans"),
    html("p", {class: "muted"}, "The rules never say everything. Ask for plans that are nearly as good but really differ, and choose among them. What is pinned or past stays."),
    askingForm(context));
}

function askingForm({jobOnView, memory, open}) {
  const count = select({}, COUNTS.map(each => [each, each]), 3);
  const share = select({}, SHARES.map(each => [each, `${Math.round(each * 100)}%`]), 0.15);
  const refusal = html("div", {role: "alert"});
  const find = once(async () => {
    const alternatives = {count: Number(count.value), differ: Number(share.value)};
    open((await api.replan((await jobOnView()).id, {alternatives, now: memory.now, ...FREE_TO_MOVE}, {brief: true})).id);
  }, refusalIn(refusal));
  return [
    html("div", {class: "toolbar"}, html("label", "Plans", count), html("label", "Differing by", share),
      html("button", {class: "primary", onclick: find}, "Find alternatives")),
    refusal,
  ];
}

function costTable(plans, {job, request, memory, open}) {
  const row = (name, figures, best = Math.min(...figures)) => html("tr", html("th", {scope: "row"}, name), figures.map(figure => (
    html("td", {class: [figure === best && figures.some(other => other !== best) && "better"]}, amount(figure)))));
  const rules = [...new Set(plans.flatMap(plan => Object.keys(plan.costs).filter(name => plan.costs[name])))];
  const objectives = plans.map(plan => plan.objective);
  const use = number => once(async () => {
    const kept = await api.replan(job.id, {search: false, ...FREE_TO_MOVE}, {alternative: number, brief: true});
    delete memory["result-view"];
    open(kept.id);
  });
  const headings = [html("span", {class: "visually-hidden"}, "Rule"), ...plans.map((_, number) => titleOf(number))];
  return html("div", {class: "plan-costs"}, scroller("Costs of each plan", dataTable(headings, [
    (plans[0].levels ?? []).map(({priority}, level) => (
      plans.some(plan => plan.levels[level].cost) && row(`Priority ${priority} cost`, plans.map(plan => plan.levels[level].cost)))),
    objectives[0] != null && row(totalOf(request), objectives, request.objective?.maximize ? Math.max(...objectives) : undefined),
    rules.map(name => row(html("span", {class: "muted"}, capitalised(ruleTitle(name))), plans.map(plan => plan.costs[name] ?? 0))),
    html("tr", html("td"), plans.map((_, number) => html("td", html("button", {"aria-label": `Use ${titleOf(number)}`, onclick: use(number)}, "Use this plan")))),
  ])));
}

/** The second picture marks what differs from the first. They share a memory, and so show the same person's or class's part. */
function sideBySide(plans, context, drawPlan) {
  const [numbers, memory] = [[0, 1], {}];
  const sheets = numbers.map(() => html("div", {class: "alternative"}));
  let drawnFor, changes;
  const draw = side => {
    const result = {...context.result, ...plans[numbers[side]], changes: side ? changes : undefined};
    const ignore = () => {};
    fill(sheets[side], drawPlan({...context, job: {...context.job, result}, result, memory, readOnly: true, narrow: ignore, onPoint: ignore, showEdited: ignore}));
    drawnFor = JSON.stringify(memory);
  };
  const differences = differencesPanel(context.request, diff => {
    ({changes} = diff);
    draw(1);
  });
  const compare = () => differences.show(context.job.id, context.job.id, {alternative: numbers[0], other_alternative: numbers[1]});
  const column = (number, side) => {
    const follow = () => JSON.stringify(memory) !== drawnFor && draw(1 - side);
    const onchange = ({target}) => {
      [numbers[side], changes] = [target.selectedIndex, undefined];
      draw(side);
      compare();
    };
    sheets[side].addEventListener("scroll", ({target}) => {
      const place = [...sheets[side].querySelectorAll(".scroller")].indexOf(target);
      sheets[1 - side].querySelectorAll(".scroller")[place]?.scrollTo(target.scrollLeft, target.scrollTop);
    }, true);
    draw(side);
    return html("section", {class: "stack", onclick: follow, onchange: follow},
      select({"aria-label": side ? "Second plan" : "First plan", onchange}, plans.map((_, each) => [each, titleOf(each)]), number), sheets[side]);
  };
  compare();
  return [html("div", {class: "side-by-side"}, numbers.map(column)), differences.element];
}
