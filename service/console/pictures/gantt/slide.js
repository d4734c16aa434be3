// A task in hand. Its outline follows the pointer or the arrow keys, and the service says what it would mean there.

import {ApiError} from "../../api.js";
import {announce, fill, html} from "../../dom.js";
import {REST_MS, appraisal, placeInWords} from "../move.js";
import {pausesOf} from "./chart.js";

const STEPS_IN_VIEW = 150;
const SNAP_PX = 6;

export class Slide {
  drawsItself = true;
  #words = html("p", {class: "aim"});
  #asking = new AbortController();
  #timer;
  #grip = 0;
  #length;

  /** `by` says whose the rows are. The task may go to those rows that it can have. */
  constructor(frame, shop, task, by, pointerEvent) {
    Object.assign(this, {frame, shop, task, by, part: task.part, start: task.start, owner: task[by]});
    this.#length = task.end - task.start;
    this.step = shop.axis.step(STEPS_IN_VIEW * (frame.settings.zoom ?? 1));
    const home = frame.elementOf(task.part).parentElement, allowed = by === "job" ? [] : shop.choicesOf(task, by).map(each => each.id);
    this.tracks = [...frame.element.querySelectorAll(".tasks > .track")].filter(each => each === home || allowed.includes(each.dataset.owner));
    for (const track of this.tracks) track.classList.add("allowed");
    this.outline = html("button", {class: "bar outline", "aria-label": `${task.name}, in hand`, onkeydown: event => this.#press(event)});
    home.append(this.outline);
    if (pointerEvent) this.#grip = this.#timeAt(pointerEvent) - task.start;
    frame.element.dataset.moving = "ready";
    frame.prompt(task.part, this.#words);
    this.#place(task.start, home);
  }

  focus() {
    this.outline.focus({preventScroll: true});
  }

  aimAt(element, event) {
    const track = this.tracks.find(each => each.contains(element)) ?? this.outline.parentElement;
    const wanted = this.#timeAt(event) - this.#grip, reach = SNAP_PX * this.shop.axis.length / track.clientWidth;
    const distance = time => Math.abs(time - wanted);
    const [edge] = this.#edges(track).filter(time => distance(time) <= reach).sort((a, b) => distance(a) - distance(b));
    this.#goTo(edge ?? Math.round(wanted / this.step) * this.step, track);
  }

  dropOn(element) {
    if (element?.closest(".timeline") && this.#hasMoved) this.frame.apply(this.#edit(), this.part);
    else this.frame.putBack(this.part);
  }

  end() {
    clearTimeout(this.#timer);
    this.#asking.abort();
    delete this.frame.element.dataset.moving;
  }

  get #hasMoved() {
    return this.start !== this.task.start || this.owner !== this.task[this.by];
  }

  #press(event) {
    const track = this.outline.parentElement, sign = ["ArrowLeft", "ArrowUp"].includes(event.key) ? -1 : 1;
    if (["ArrowLeft", "ArrowRight"].includes(event.key)) {
      const ahead = this.#edges(track).filter(time => sign * (time - this.start) > 0).sort((a, b) => sign * (a - b));
      const round = sign * (Math.floor(sign * this.start / this.step) + 1) * this.step;
      this.#goTo(event.shiftKey ? ahead[0] ?? this.start : round, track);
    } else if (["ArrowUp", "ArrowDown"].includes(event.key)) {
      this.#goTo(this.start, this.tracks[this.tracks.indexOf(track) + sign] ?? track);
    } else if (["Enter", " "].includes(event.key)) this.dropOn(this.outline);
    else return;
    event.preventDefault();
    event.stopPropagation();
    if (this.outline.isConnected) this.outline.scrollIntoView({block: "nearest", inline: "nearest"});
  }

  #timeAt({clientX}) {
    const {left, width} = this.outline.parentElement.getBoundingClientRect();
    return (clientX - left) / width * this.shop.axis.length;
  }

  /** The starts at which it would touch a neighbour in its row or its job, or an opening. */
  #edges({dataset: {owner = null}}) {
    const {shop, task, by} = this, record = shop.owners[by].get(owner);
    const others = shop.tasks.filter(each => each !== task && (each[by] === owner || (task.job !== null && each.job === task.job)));
    const closed = record ? [...shop.closedOf(by, record), ...shop.downtimeOf(by, record)] : [];
    const spans = [...others.map(each => [each.start, each.end]), ...closed];
    return [task.start, ...spans.flatMap(([start, end]) => [start - this.#length, end])].filter(time => time >= 0);
  }

  #goTo(time, track) {
    // Only a task that has begun may be put right in the past.
    const {axis} = this.shop, now = Math.ceil(axis.timeOf(this.frame.editing.now ?? 0));
    const start = Math.max(this.task.start < now ? 0 : now, Math.min(time, Math.floor(axis.end)));
    if (start !== this.start || track !== this.outline.parentElement) this.#place(start, track);
  }

  #place(start, track) {
    const hadFocus = this.outline === document.activeElement;
    Object.assign(this, {start, owner: track.dataset.owner ?? null});
    if (track !== this.outline.parentElement) track.append(this.outline);
    if (hadFocus) this.focus();
    this.#draw("here", [[start, start + this.#length]]);
    const hint = `Move ${this.task.name}: arrows, with Shift to the next edge, then Enter.`;
    fill(this.#words, this.#hasMoved ? `${this.#title()}: checking…` : hint);
    clearTimeout(this.#timer);
    this.#asking.abort();
    if (this.#hasMoved) this.#timer = setTimeout(() => this.#appraise(), REST_MS);
  }

  #draw(kind, pieces) {
    const {axis} = this.shop, [start, end] = [pieces[0][0], pieces.at(-1)[1]];
    for (const [name, value] of Object.entries(axis.span(start, end))) this.outline.style.setProperty(name, value);
    fill(this.outline, pausesOf(pieces, axis.between(start, Math.min(end, axis.end)))).className = `bar outline ${kind}`;
  }

  async #appraise() {
    const {signal} = this.#asking = new AbortController(), {editing} = this.frame;
    try {
      const trial = await editing.trial(this.#edit(), signal), row = trial.rows?.find(each => String(each.task) === this.task.id);
      const place = {title: this.#title(), ...appraisal(trial)};
      this.#draw(place.kind, row?.pieces ?? [[this.start, row?.end ?? this.start + this.#length]]);
      announce(fill(this.#words, placeInWords(place)).textContent);
    } catch (error) {
      if (error instanceof ApiError) fill(this.#words, error.message);
      else if (!signal.aborted) throw error;
    }
  }

  #title() {
    const where = this.by !== "job" && this.owner !== null ? `${this.shop.nameOf(this.by, this.owner)}, ` : "";
    return where + this.shop.axis.moment(this.start);
  }

  #edit() {
    const {task, by, start, owner} = this;
    return {words: `${task.name} is pinned to ${this.#title()}`, set: placeOf({...task, start, [by]: owner})};
  }
}

/** The values that say where and when a task runs. */
export function placeOf(task) {
  return ["start", "machine", "worker"].filter(family => task[family] !== null).map(family => [[family, task.id], task[family]]);
}
