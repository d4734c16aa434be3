// A meeting in hand: the places are laid over the week until one is chosen, or it is put back.

import {announce, html} from "../../dom.js";
import {withArrowKeys} from "../arrows.js";
import {areaOf} from "./grid.js";
import {placesFor} from "./places.js";
import {meetingInWords, timeInWords, timeOf} from "./school.js";

export class Move {
  #asking = new AbortController();
  #layer;
  #places;
  #ready;
  #aimed = null;

  /** `on` has `say(text)`, `drop(suggestion)`, `cancel()` and `fail(error)`. */
  constructor(week, plan, meeting, editing, on) {
    Object.assign(this, {week, meeting, on});
    const {school} = plan;
    const buttons = school.days.flatMap(day => school.periods.map(period => html("button", {
      class: "place", tabindex: -1, "data-time": timeOf(day, period), "aria-label": `${day} ${period}`,
      style: {"grid-area": areaOf(school, day, period)},
    })));
    this.#layer = withArrowKeys(html("div", {
      class: "places", role: "group", "aria-label": `Places for ${meetingInWords(meeting)}`, "aria-busy": true,
      onfocusin: event => this.aimAt(event.target),
      onpointerover: event => this.aimAt(event.target),
      onclick: event => this.dropOn(event.target),
    }, buttons), ".place");
    week.append(this.#layer);
    week.classList.add("moving");
    on.say(`Looking for places for ${meetingInWords(meeting)}…`);
    this.#ready = placesFor(plan, meeting, editing, this.#asking.signal)
      .then(places => this.#show(places), error => this.#asking.signal.aborted || on.fail(error));
  }

  /** Puts the focus where the meeting is now. */
  focus() {
    const buttons = [...this.#layer.children];
    (buttons.find(each => each.dataset.time === this.meeting.time) ?? buttons[0]).focus({preventScroll: Boolean(this.meeting.time)});
  }

  /** Outlines the periods that the meeting would take from the place under this element, and says what follows. */
  aimAt(element) {
    const button = element?.closest(".place") ?? null;
    if (button === this.#aimed) return;
    this.#aimed = button;
    for (const each of this.#layer.querySelectorAll(".aimed")) each.classList.remove("aimed");
    const dayOf = each => each.dataset.time.replace(/\d+$/, "");
    let covered = button;
    for (let left = this.meeting.length; left && covered && dayOf(covered) === dayOf(button); left--) {
      covered.classList.add("aimed");
      covered = covered.nextElementSibling;
    }
    this.#sayAim();
  }

  async dropOn(element) {
    const time = element?.closest(".place")?.dataset.time;
    if (time === undefined || time === this.meeting.time) return this.on.cancel();
    await this.#ready;
    if (this.#asking.signal.aborted) return;
    const place = this.#places.get(time);
    if (place) this.on.drop(place.suggestion);
    else this.on.cancel();
  }

  end() {
    this.#asking.abort();
    this.#layer.remove();
    this.week.classList.remove("moving");
  }

  #show(places) {
    this.#places = places;
    for (const button of this.#layer.children) {
      const place = places.get(button.dataset.time);
      if (!place) continue;
      button.classList.add(place.kind);
      button.setAttribute("aria-label", `${place.kind === "blocked" ? "Breaks a rule. " : ""}${place.words}`);
      button.append(html("span", `${place.sign} ${place.label}`));
    }
    this.#layer.setAttribute("aria-busy", false);
    this.#sayAim();
    const open = [...places.values()].filter(place => !["blocked", "here"].includes(place.kind));
    announce(`${open.length} of ${places.size} places break no rule. Use the arrow keys, then Enter or Escape.`);
  }

  #sayAim() {
    if (!this.#places) return;
    const time = this.#aimed?.dataset.time;
    this.on.say(this.#places.get(time)?.words ?? (time ? timeInWords(time) : `Choose a place for ${meetingInWords(this.meeting)}.`));
  }
}
