// The first page: a file of the user's own, their drafts, and the examples, each one click from its answer.

import {api} from "../api.js";
import {fill, html} from "../dom.js";
import {startPlan} from "../editor/chooser.js";
import {drafts} from "../editor/drafts.js";
import {openFileButton} from "../editor/files.js";
import {withMembers} from "../editor/rewrite.js";
import {exampleText, listExamples} from "../examples.js";
import {solveAndOpen} from "../navigation.js";
import {patiently} from "../shell/connection.js";
import {offer, showDialog} from "../shell/dialog.js";
import {saveFile} from "../shell/saving.js";
import {attempt, once, refusalIn} from "../shell/toasts.js";
import {METHODS} from "../trace/methods.js";
import {moment, TEMPLATE_TITLES} from "../words.js";
import {sketch} from "./sketches.js";

const DEMONSTRATIONS = [["sudoku", METHODS.ac3], ["queens", METHODS.backtracking], ["tin_can", METHODS.penalty]];

export function homePage(signal) {
  const page = html("div", {class: "page home"});
  attempt(async () => fill(page, sections(await patiently(listExamples, signal))));
  return page;
}

function sections(examples) {
  const kinds = Object.keys(TEMPLATE_TITLES).map(template => examples.filter(each => each.template === template)).filter(its => its.length);
  const models = examples.filter(each => !kinds.flat().includes(each));
  const demonstrations = DEMONSTRATIONS.filter(([id]) => examples.some(each => each.id === id));
  const unsolved = drafts.unsolved();
  return [
    html("header", {class: "welcome"},
      html("div", html("h1", "State the rules. See the plan."),
        html("p", "Arcwise finds timetables, rosters, schedules and routes that keep your rules, and says what each compromise costs.")),
      html("div", {class: "dropzone"},
        html("div", {class: "toolbar"}, openFileButton("primary"), html("button", {onclick: chooseNewPlan}, "Start a new plan")),
        html("span", {class: "muted small"}, "Or drop a workbook, a FET file or a request anywhere."))),
    unsolved.length > 0 && section("Your drafts", "They are kept in this browser until you solve or discard them.",
      html("ul", {class: "card models"}, unsolved.map(draftRow))),
    section("Plans", "Pick an example to watch it being solved, or edit it into your own.",
      html("ul", {class: "tiles plans", "aria-label": "Plans"}, kinds.map(planTile))),
    section("Any other problem", "A few lines of variables and constraints make a model of your own.",
      html("ul", {class: "card models"}, models.map(modelRow))),
    section("How the solvers work", "Step through a method, one move at a time.",
      html("ul", {class: "tiles"}, demonstrations.map(demonstrationTile))),
  ];
}

function section(title, subtitle, list) {
  return html("section", html("h2", title), html("p", {class: "muted"}, subtitle), list);
}

function chooseNewPlan() {
  const refusal = html("div", {role: "alert"});
  const row = ([template, title]) => offer(title, null, html("div", {class: "toolbar"},
    html("button", {"aria-label": `Fill in here: ${title}`, onclick: () => startPlan(template)}, "Fill in here"),
    html("button", {
      "aria-label": `Get a workbook: ${title}`, onclick: once(async () => saveFile(await api.workbook(template), template, "xlsx"), refusalIn(refusal)),
    }, "Get a workbook")));
  showDialog("Start a new plan", () => [
    html("p", {class: "muted"}, "Fill in its tables here, or in a workbook that has an example in it. Drop the workbook on this page when it is ready."),
    html("ul", {class: "calls"}, Object.entries(TEMPLATE_TITLES).map(row)), refusal,
  ]);
}

function draftRow({place, title, changedAt}) {
  return html("li", html("span", title), html("small", {class: "muted"}, moment(changedAt)),
    html("a", {class: "button quiet tile-action", href: `#/${place}`, "aria-label": `Go on: ${title}`}, "Go on"));
}

function planTile(examples) {
  const [{template}] = examples;
  return html("li", {class: "card tile"}, sketch(template), html("h3", TEMPLATE_TITLES[template]), html("ul", {class: "models"}, examples.map(modelRow)));
}

function modelRow(example) {
  const title = example.name ?? example.id;
  const solve = once(async () => solveAndOpen(await exampleText(example.id)));
  return html("li", {"data-example": example.id}, html("span", title),
    html("button", {class: "quiet tile-action", "aria-label": `Solve: ${title}`, onclick: solve}, "Solve"),
    html("a", {class: "button quiet", href: `#/edit/${example.id}`, "aria-label": `Edit: ${title}`}, "Edit"));
}

function demonstrationTile([id, method]) {
  const start = once(async () => solveAndOpen(withMembers(await exampleText(id), method.members)));
  return html("li", {class: "card tile"}, html("h3", method.title), html("p", method.summary),
    html("div", {class: "toolbar"},
      html("button", {class: "quiet tile-action", "aria-label": `Step through: ${method.title}`, onclick: start}, "Step through")));
}
