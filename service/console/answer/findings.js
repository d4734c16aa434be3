// What a result says besides its values: the conflict, broken rules, costs, changes and warnings.

import {html} from "../dom.js";
import {placeName} from "../forms/wording.js";
import {valueAt} from "../json.js";
import {changesTable, variableChange} from "../plans/differences.js";
import {paged} from "../widgets.js";
import {amount, capitalised, counted, instanceName, itemNames, listed, ruleName, ruleTitle, spelled} from "../words.js";

const PAGE_SIZE = 12;

/**
 * `view` has the `request`, the `result`, `isEdited`, `memory`, `point(violation)` and `edit(pointer)`. These go above the picture,
 * which itself lists what an edit by hand breaks.
 */
export function troubles(view) {
  const {conflict, conflict_minimal: isMinimal, violations = [], closest_minimal: isFewest} = view.result;
  const [broken, past] = [violations.filter(each => each.hard), violations.filter(each => each.past)];
  return [
    conflict?.length > 0 && card("Why there is no solution", "trouble",
      conflict.length > 1
        && html("p", {class: "muted"}, `These cannot all hold together.${isMinimal ? " Without any one of them, the rest can." : ""}`),
      instances(conflict, view, "conflict", each => each.message ?? instanceName(each, " must hold"))),
    broken.length > 0 && !view.isEdited && card("Broken rules", "trouble",
      html("p", {class: "muted"}, `${view.request.search === false ? "This plan" : "The nearest attempt"} breaks ${counted(broken.length, "hard rule")}.${isFewest ? " None breaks fewer." : ""}`),
      instances(broken, view, "broken", violationSentence)),
    past.length > 0 && card("Broken in the past", null,
      html("p", {class: "muted"}, "What had begun before the re-plan cannot be changed."), instances(past, view, "past", violationSentence)),
  ];
}

/** These go below it. */
export function findings(view) {
  const {costs = {}, changes, warnings = [], multipliers = {}, stats = {}} = view.result;
  return [
    Object.keys(costs).length > 0 && costsByRule(view),
    changes && !view.request.template && card(`What moved (${amount(changes.length)})`, null, // a picture lists its own
      changes.length ? changesTable(changes.map(variableChange)) : html("p", {class: "muted"}, "Nothing differs from the start.")),
    warnings.length > 0 && card("Warnings", null, pagedList(warnings, "warnings", ({pointer, detail}) => (
      html("li", html("span", {class: "instance"}, detail), ruleLink(pointer, view))))),
    Object.keys(multipliers).length > 0 && card("Shadow prices", null,
      html("p", {class: "muted"}, "How much the objective gains for each unit that a rule is eased."), facts(multipliers, ruleName)),
    Object.keys(stats).length > 0 && disclosure(view, "statistics", {class: "statistics"}, "Statistics",
      () => facts(stats, name => capitalised(name.replaceAll("_", " ")))),
  ];
}

const card = (title, look, ...content) => html("section", {class: ["card finding", look], "aria-label": title}, html("h2", title), content);

/** A template's own messages name their items already. */
function violationSentence(violation, request) {
  const {message, items, hard, pointer} = violation;
  if (message) return items?.length && (!request.template || pointer.startsWith("/constraints")) ? `${message} (${itemNames(items)})` : message;
  return instanceName(violation, hard ? " does not hold" : "");
}

function costsByRule(view) {
  const {costs, violations = [], levels} = view.result;
  const byRule = Map.groupBy(violations.filter(each => !each.hard && !each.past && each.pointer !== "/change_cost"), each => each.constraint); // moves have a list of their own
  const all = Object.entries(costs).map(([name, cost]) => ({name, cost, size: Math.abs(cost)}));
  const isKept = ({name, cost}) => cost === 0 && !byRule.has(name);
  const [kept, rules] = [all.filter(isKept), all.filter(rule => !isKept(rule)).sort((a, b) => b.size - a.size)];
  const row = ({name, cost, size}) => {
    const cases = byRule.get(name) ?? [];
    const heading = [
      html("span", {class: "rule-name"}, capitalised(ruleTitle(name)), " ",
        cases.length > 0 && html("span", {class: "muted small"}, counted(cases.length, "case"))),
      html("span", {class: "rule-bar", style: {"--share": size / (rules[0].size || 1)}}),
      html("span", {class: "rule-cost"}, amount(cost)),
    ];
    if (!cases.length) return html("li", html("div", {class: "rule"}, heading));
    return html("li", disclosure(view, `rule-${name}`, {}, heading, () => instances(cases, view, `cases-${name}`, violationSentence), "rule"));
  };
  return card("Costs by rule", null,
    levels?.some(level => level.cost) && html("p", {class: "muted"}, "A rule with a priority counts towards that priority's cost."),
    pagedList(rules, "rules", row),
    kept.length > 0 && html("p", html("span", {class: "badge good"}, "At no cost"), " ", listed(kept.map(({name}) => ruleTitle(name)))));
}

/** Its content is drawn when it opens, and it stays open when the result is drawn again. */
function disclosure({memory}, id, attributes, heading, draw, look) {
  const opened = memory.opened ??= new Set();
  const ontoggle = ({target}) => {
    if (target.open && target.children.length === 1) target.append(draw());
    opened[target.open ? "add" : "delete"](id);
  };
  return html("details", {...attributes, open: opened.has(id), ontoggle}, html("summary", {id, class: look}, heading), opened.has(id) && draw());
}

function instances(members, view, id, say) {
  return pagedList(members, id, member => html("li",
    html("button", {class: "instance", title: "Show it in the picture", onclick: () => view.point(member)}, say(member, view.request)),
    view.request.template && member.cost == null && member.constraint && html("span", {class: "muted small"}, capitalised(ruleTitle(member.constraint))),
    member.cost != null && html("span", {class: "muted"}, amount(member.cost)),
    ruleLink(member.pointer, view)));
}

function ruleLink(pointer, {request, edit}) {
  const isWritten = pointer && valueAt(request, pointer) !== undefined;
  return isWritten && html("button", {class: "quiet", "aria-label": `Edit ${request.template ? placeName(request, pointer) : pointer}`, onclick: () => edit(pointer)}, "Edit");
}

function pagedList(items, id, draw) {
  return paged(items, {size: PAGE_SIZE, noun: "items", id}, page => html("ul", {class: "instances"}, page.map(draw)));
}

function facts(values, nameOf) {
  return html("dl", {class: "facts"}, Object.entries(values).map(([name, value]) => (
    html("div", html("dt", nameOf(name)), html("dd", typeof value === "number" ? amount(value) : spelled(value).slice(0, 500))))));
}
