// The first page: the examples, each one click from its answer.

import {fill, html} from "../dom.js";
import {withMembers} from "../editor/rewrite.js";
import {exampleText, listExamples} from "../examples.js";
import {solveAndOpen} from "../navigation.js";
import {patiently} from "../shell/connection.js";
import {attempt, once} from "../shell/toasts.js";
import {METHODS} from "../trace/methods.js";
import {sketch} from "./sketches.js";

const TEMPLATES = {timetable: "Timetable", roster: "Staff roster", schedule: "Production schedule"};
const DEMONSTRATIONS = [["sudoku", METHODS.ac3], ["queens", METHODS.backtracking], ["tin_can", METHODS.penalty]];

export function homePage(signal) {
  const page = html("div", {class: "page home"});
  attempt(async () => fill(page, sections(await patiently(listExamples, signal))));
  return page;
}

function sections(examples) {
  const plans = Object.keys(TEMPLATES).flatMap(template => examples.filter(each => each.template === template));
  const models = examples.filter(each => !plans.includes(each));
  const demonstrations = DEMONSTRATIONS.filter(([id]) => examples.some(each => each.id === id));
  return [
    html("header", {class: "welcome"},
      html("h1", "State the rules. See the plan."),
      html("p", "Arcwise finds timetables, rosters and schedules that keep your rules, and says what each compromise costs. "
        + "Pick an example to watch it being solved.")),
    plans.length > 0 && html("ul", {class: "tiles plans", "aria-label": "Plans"}, plans.map(planTile)),
    section("Any other problem", "A few lines of variables and constraints make a model of your own.",
      html("ul", {class: "card models"}, models.map(modelRow))),
    section("How the solvers work", "Step through a method, one move at a time.",
      html("ul", {class: "tiles"}, demonstrations.map(demonstrationTile))),
  ];
}

function section(title, subtitle, list) {
  return html("section", html("h2", title), html("p", {class: "muted"}, subtitle), list);
}

function planTile(example) {
  return html("li", {class: "card tile", "data-example": example.id}, sketch(example.template),
    html("h2", TEMPLATES[example.template]), html("p", example.name),
    html("div", {class: "toolbar"}, solveButton(example, "primary"), editLink(example)));
}

function modelRow(example) {
  return html("li", {"data-example": example.id}, html("span", titleOf(example)), solveButton(example, "quiet"), editLink(example));
}

function demonstrationTile([id, method]) {
  const start = once(async () => solveAndOpen(withMembers(await exampleText(id), method.members)));
  return html("li", {class: "card tile"}, html("h3", method.title), html("p", method.summary),
    html("div", {class: "toolbar"},
      html("button", {class: "quiet tile-action", "aria-label": `Step through: ${method.title}`, onclick: start}, "Step through")));
}

const titleOf = ({id, name}) => name ?? id;

function solveButton(example, look) {
  const solve = once(async () => solveAndOpen(await exampleText(example.id)));
  return html("button", {class: [look, "tile-action"], "aria-label": `Solve: ${titleOf(example)}`, onclick: solve}, "Solve");
}

function editLink(example) {
  return html("a", {class: "button quiet", href: `#/edit/${example.id}`, "aria-label": `Edit: ${titleOf(example)}`}, "Edit");
}
