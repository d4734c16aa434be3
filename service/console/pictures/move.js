// A part of the plan in hand: its places are shown until one is chosen, or it is put back.

import {announce, fill, html} from "../dom.js";
import {withArrowKeys} from "./arrows.js";
import {wordsOf} from "./marks.js";
import {valuesIn} from "./records.js";
import {signed} from "./wording.js";

const SIGNS = {here: "●", free: "✓", dearer: "✓", swap: "⇄", blocked: "✕"};
const HERE = {kind: "here", label: "Here now", details: []};
const MOST_DETAILS = 3;
const MOST_RANKED = 200;
/** How long the hand must rest on a place before the service is asked about it. */
export const REST_MS = 120;

/** A place to lay over the picture. Move fills it in. */
export const target = (id, label, style) => html("button", {class: "place", tabindex: -1, "data-place": id, "aria-label": label, style});

/**
 * `find(signal, preview)` resolves to the places, best first, each `{id, title, kind, label, details, step, part}`: `step` is
 * the edit that takes it, if it can be taken, and `part` gets the focus afterwards. `kind` is a key of SIGNS.
 * It may give `preview` the places that it has so far.
 * `findAt(id, signal)` resolves to the place of a target that `find` leaves out, once that is aimed at.
 * `targets` are already in the picture. With `isListed`, the places are ranked in the caption too.
 * `covers(target)` gives all the targets that the part would take up from that one.
 */
export class Move {
  #asking = new AbortController();
  #words = html("p", {class: "aim"});
  #list = html("div", {class: "ranking", role: "group"});
  #places = null;
  #aimed = null;
  #timer;

  constructor(frame, {part, question, find, findAt, targets = [], here, isListed, covers = element => [element]}) {
    Object.assign(this, {frame, part, question, findAt, targets, here, isListed, covers});
    const listen = (type, act) => frame.element.addEventListener(type, event => event.target.closest("[data-place]") && act(event.target),
      {signal: this.#asking.signal});
    listen("focusin", element => this.aimAt(element));
    listen("pointerover", element => this.aimAt(element));
    listen("click", element => this.dropOn(element));
    frame.element.dataset.moving = "asking";
    frame.prompt(part, fill(this.#words, "Looking for places…"), isListed && this.#list);
    this.ready = find(this.#asking.signal, places => this.#mark(places)).then(places => this.#show(places), error => this.#fail(error));
  }

  /** Puts the focus on the best of a list, or else where the part is now. */
  async focus() {
    const present = this.targets.find(each => each.dataset.place === this.here);
    if (!this.isListed) return (present ?? this.targets[0]).focus({preventScroll: Boolean(present)});
    this.#list.tabIndex = -1;
    this.#list.focus({preventScroll: true});
    await this.ready;
    this.#list.querySelector("button")?.focus({preventScroll: true});
  }

  /** Outlines the place under this element, and says what would follow from it. */
  aimAt(element) {
    const id = element?.closest("[data-place]")?.dataset.place ?? null;
    if (id === this.#aimed) return;
    this.#aimed = id;
    const aimed = this.targets.find(each => each.dataset.place === id), covered = aimed ? this.covers(aimed) : [];
    for (const each of this.targets) each.classList.toggle("aimed", covered.includes(each));
    this.#sayAim();
    clearTimeout(this.#timer);
    if (aimed) this.#timer = setTimeout(() => this.#lookUp(id), REST_MS);
  }

  async dropOn(element) {
    const id = element?.closest("[data-place]")?.dataset.place;
    if (id !== undefined && id !== this.here) await this.#lookUp(id);
    if (this.#asking.signal.aborted) return;
    const place = id !== this.here && this.#places?.get(id);
    if (place?.step) this.frame.apply(place.step, place.part ?? this.part);
    else this.frame.putBack(this.part);
  }

  end() {
    this.#asking.abort();
    delete this.frame.element.dataset.moving;
  }

  async #lookUp(id) {
    const {signal} = this.#asking;
    await this.ready;
    if (!this.findAt || signal.aborted || this.#places.has(id)) return;
    await this.findAt(id, signal).then(place => this.#mark([...this.#places.values(), {...place, id}]), error => this.#fail(error));
  }

  #fail(error) {
    if (!this.#asking.signal.aborted) this.frame.putBack(this.part, error);
  }

  #mark(places) {
    this.#places = new Map(places.map(place => [place.id, place.id === this.here ? {...place, ...HERE} : place]));
    for (const element of this.targets) {
      const place = this.#places.get(element.dataset.place);
      for (const kind of [...Object.keys(SIGNS), "unranked"]) element.classList.toggle(kind, kind === (place?.kind ?? "unranked"));
      if (!place) continue;
      element.ariaLabel = spoken(place);
      fill(element, html("span", html("b", SIGNS[place.kind]), " ", html("span", place.label)));
    }
    this.#sayAim();
  }

  #show(places) {
    if (this.#asking.signal.aborted) return;
    this.#mark(places);
    const others = places.filter(place => place.id !== this.here);
    if (this.isListed) withArrowKeys(fill(this.#list, others.slice(0, MOST_RANKED).map(ranked)), "button").ariaLabel = this.question;
    this.frame.element.dataset.moving = "ready";
    const open = others.filter(place => place.kind !== "blocked");
    announce(`${open.length} of ${others.length} choices break no rule. Use the arrow keys, then Enter or Escape.`);
  }

  #sayAim() {
    if (!this.#places) return;
    const place = !this.isListed && this.#places.get(this.#aimed);
    fill(this.#words, place ? placeInWords(place) : html("strong", this.#places.size ? this.question : "There is nowhere else for it."));
  }
}

/** The `kind`, `label` and `details` of a place, from what a check says of it. */
export function appraisal({delta, level_deltas: levels, violations}, breaches = violations.filter(each => each.hard).map(wordsOf)) {
  const [first, ...others] = new Set(breaches);
  if (first) return {kind: "blocked", label: first, details: others.slice(0, MOST_DETAILS)};
  const level = levels?.find(each => each.cost), change = level?.cost ?? delta ?? 0;
  const cost = change ? `Cost ${signed(change)}${level ? ` at priority ${level.priority}` : ""}` : "Same cost";
  const details = violations.filter(each => !each.hard && each.pointer !== "/change_cost").slice(0, MOST_DETAILS).map(wordsOf);
  return {kind: change > 0 ? "dearer" : "free", label: delta === null ? "Free" : cost, details};
}

/** The places that a check ranks for something. `describe(candidate)` gives each one's `id`, `title`, `words` and `part`, or its own `step`. */
export async function candidatesFor({editing}, wanted, describe, signal) {
  const {candidates} = await editing.ask({candidates: wanted}, signal);
  return candidates.map(candidate => {
    const {words, ...place} = describe(candidate);
    return {...appraisal(candidate), step: {words, set: valuesIn(candidate.set)}, ...place};
  });
}

export const placeInWords = ({title, label, details}) => [`${title}: ${label}`, ...details].join("; ");
const spoken = place => (place.kind === "blocked" ? "Breaks a rule. " : "") + placeInWords(place);

function ranked(place) {
  return html("button", {class: place.kind, tabindex: -1, "data-place": place.id, "aria-label": spoken(place)},
    html("b", {"aria-hidden": true}, SIGNS[place.kind]), html("strong", place.title),
    html("span", html("b", place.label), place.details.map(each => html("span", {class: "muted"}, ` · ${each}`))));
}
