// What an edit or a re-plan did, in words.

import {html} from "../dom.js";
import {counted} from "../words.js";
import {findingList} from "./marks.js";
import {figure} from "./wording.js";

const MOST_MOVES = 40;

/** How the edited plan stands, and what to do next. `on` has `apply(step)` and `discard()`. */
export function editNotice({steps, version: {stuck}}, view, on) {
  const broken = view.marks.findings.filter(each => each.kind === "broken");
  const rules = count => (count > 1 ? "these rules" : "this rule");
  const exceptions = stuck.filter(({pointer}) => !pointer.startsWith("/variables")).map(({constraint, at}) => ({constraint, at}));
  const advice = stuck.length ? `No re-plan can keep ${rules(stuck.length)} around what is pinned. Undo, unpin, or make an exception.`
    : broken.length ? `Re-plan to look for a way to keep ${rules(broken.length)} by moving what is not pinned.`
      : "It breaks no rule. Re-plan to make it a job of its own, or download it as it is.";
  return html("div", {class: ["notice", "edited", stuck.length ? "bad" : broken.length ? "warn" : "busy"]},
    html("div",
      html("p", html("strong", `${counted(steps.length, "edit")} by hand. `), advice),
      findingList(stuck.length ? stuck.map(instance => ({kind: "broken", instance})) : broken),
      html("p", {class: "muted small"}, `Last: ${steps.at(-1).words}.`)),
    html("div", {class: "toolbar"},
      exceptions.length > 0
        && html("button", {onclick: () => on.apply({words: "An exception is made", waive: exceptions})}, "Make an exception"),
      html("button", {class: "quiet", onclick: on.discard}, "Discard edits")));
}

export function moveList(moves, reveal) {
  return moves.length > 0 && html("div", {class: "moves"},
    html("h3", `What moved (${figure(moves.length)})`),
    html("ul", moves.slice(0, MOST_MOVES).map(({part, name, words}) => (
      html("li", html("button", {class: "quiet", onclick: () => reveal(part)}, name), " ", words))),
    moves.length > MOST_MOVES && html("li", {class: "muted"}, `and ${figure(moves.length - MOST_MOVES)} more`)));
}
