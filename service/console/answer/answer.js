// The page of one job, kept up to date while it runs.

import {api, hasEnded} from "../api.js";
import {announce, fill, html} from "../dom.js";
import {parseJson} from "../json.js";
import {openJob} from "../navigation.js";
import {editsOf, keepEdits} from "../pictures/edits.js";
import {patiently} from "../shell/connection.js";
import {attempt} from "../shell/toasts.js";
import {counted} from "../words.js";
import {actions} from "./actions.js";
import {findings, troubles} from "./findings.js";
import {keepUp} from "./live.js";
import {badge, jobName, standing, standingUnsearched, versionOf} from "./outcome.js";
import {charts, figures} from "./progress.js";
import {drawResult} from "./views.js";

const memories = new Map(); // by job; a job that a view opens shares its parent's

export class Answer {
  #title = html("h1");
  #verdict = html("p", {class: "verdict"});
  #actions = html("span", {class: "answer-actions"});
  #editButton = html("button", {id: "edit", onclick: () => this.#listeners.onEdit()}, "Edit");
  #figures = html("dl", {class: "figures"});
  #charts = html("div", {class: "cost-charts"});
  #troubles = html("div", {class: "answer-cards"});
  #picture = html("section", {id: "picture", class: "card", "aria-label": "The answer"});
  #findings = html("div", {class: "answer-cards"});
  #parts = [
    html("header", {class: "answer-head"}, this.#title, html("div", {class: "toolbar"}, this.#actions, this.#editButton)),
    html("div", {class: "standing"}, html("div", this.#verdict, this.#figures), this.#charts),
    this.#troubles, this.#picture, this.#findings,
  ];
  element = html("div", {id: "answer", class: "answer"});
  #listeners;
  #memory;
  #signal;
  #onView = {};
  #edited = null; // while the picture shows a plan that was changed by hand: `{count, verdict}`
  #improvements;
  #isHeld = false;

  /** `listeners` are `onRequest({job, request, text}, memory)`, `onFailure(faults)` and `onEdit(pointer?)`. */
  constructor(listeners) {
    this.#listeners = listeners;
    this.element.addEventListener("pointerdown", () => { this.#isHeld = true; }, true);
    const release = () => { this.#isHeld = false; };
    for (const type of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(type, release, true);
    addEventListener("blur", release);
  }

  setEditing(isEditing) {
    this.#editButton.ariaExpanded = isEditing;
    this.#editButton.textContent = isEditing ? "Hide the editor" : "Edit";
  }

  clear() {
    this.#memory = undefined;
    delete this.element.dataset.job;
    delete this.element.dataset.status;
    fill(this.element);
  }

  show(id, signal) {
    this.#signal = signal;
    attempt(() => this.#watch(id, signal), error => {
      if (signal.aborted) return;
      this.clear();
      fill(this.element, html("p", {class: "notice bad", role: "alert"}, error.message));
    });
  }

  async #watch(id, signal) {
    const [text, first] = await patiently(() => Promise.all([api.requestText(id), api.job(id, {}, signal)]), signal);
    signal.throwIfAborted();
    const shown = {text, request: parseJson(text), job: first};
    this.#begin(shown);
    this.#listeners.onRequest(shown, this.#memory);
    if (!hasEnded(first)) {
      if (!this.#picture.hasChildNodes()) this.#drawResult(shown);
      shown.job = await keepUp(first, signal, {
        onTick: (job, trouble) => this.#drawStanding({...shown, job}, trouble),
        onBetter: job => this.#drawResult({...shown, job}),
        isInUse: () => this.#isInUse(),
      });
      this.#listeners.onRequest(shown, this.#memory);
    }
    this.#drawResult(shown);
    this.element.dataset.status = shown.job.status;
    announce(this.#verdict.textContent);
    if (shown.job.error) this.#listeners.onFailure(shown.job.error.errors);
  }

  #begin({job}) {
    const memory = memories.get(job.id) ?? {};
    memories.set(job.id, memory);
    // While a re-plan has nothing to show, the plan that it came from stays, so that the page does not jump.
    if (memory !== this.#memory) [this.#troubles, this.#picture, this.#findings].forEach(part => fill(part));
    this.#picture.ariaBusy = true;
    this.#memory = memory;
    this.#edited = null;
    if (editsOf(job.id)) delete memory["result-view"]; // it is the picture that restores them
    delete this.#actions.dataset.state;
    this.#improvements = job.result?.improvements;
    fill(this.#title, jobName(job), job.generation > 0 && html("span", {class: "version"}, " ", versionOf(job)));
    document.title = `${jobName(job)} · Arcwise`;
    this.element.dataset.job = job.id;
    delete this.element.dataset.status;
    if (!this.#title.isConnected) fill(this.element, this.#parts);
  }

  #isInUse() {
    return this.#isHeld || (CSS.supports("selector(:open)") && this.#picture.querySelector("select:open"));
  }

  #drawStanding({job, request, text}, trouble) {
    const {verdict, count} = this.#edited ?? {};
    const [tone, label, sentence] = verdict
      ? standingUnsearched(verdict, request, "Edited by hand", `This plan has ${counted(count, "edit")} of yours.`) : standing(job, request);
    fill(this.#verdict, badge([tone, label]), " ", trouble?.message ?? sentence);
    fill(this.#figures, figures(job, request, verdict));
    fill(this.#charts, !verdict && charts(job, request, this.#improvements));
    const state = `${job.id} ${hasEnded(job)}`;
    if (this.#actions.dataset.state !== state) {
      const hadFocus = this.#actions.contains(document.activeElement);
      fill(this.#actions, actions(() => ({...this.#contextOf({job, request, text}), isEdited: Boolean(editsOf(job.id)), onView: this.#onView})));
      if (hadFocus && !this.#actions.contains(document.activeElement)) this.#editButton.focus({preventScroll: true});
    }
    this.#actions.dataset.state = state;
    if (!hasEnded(job)) this.element.dataset.status = job.status;
  }

  /** `jobOnView()` resolves to a job that has the plan on view: this one, or else one that is made of its edits by hand. */
  #contextOf({job, request, text}) {
    const memory = this.#memory;
    const open = id => {
      memories.set(id, memory);
      openJob(id);
    };
    return {
      job, request, text, result: job.result, memory, open, edit: this.#listeners.onEdit, signal: this.#signal,
      jobOnView: async () => (editsOf(job.id) ? keepEdits(job, request) : job),
      planOnView: () => this.#edited?.verdict ?? job.result ?? {},
    };
  }

  #drawResult(shown) {
    const context = this.#contextOf(shown);
    let onPoint;
    const point = violation => {
      if (!this.#picture.querySelector(".picture, .values") || this.#picture.querySelector(".alternative")) {
        delete context.memory["result-view"];
        draw();
      }
      this.#picture.scrollIntoView({block: "nearest"});
      onPoint?.(violation);
    };
    const showEdited = edited => {
      if (this.element.dataset.job !== shown.job.id) return; // a check that answered late
      this.#edited = edited;
      const view = {...context, result: context.planOnView(), isEdited: Boolean(edited), point};
      this.#drawStanding(shown);
      fill(this.#troubles, troubles(view));
      fill(this.#findings, findings(view));
    };
    const draw = () => fill(this.#picture, drawResult({
      ...context, showEdited,
      narrow: filter => { this.#onView = filter ?? {}; },
      onPoint: listener => { onPoint = listener; },
    }));
    this.#onView = {};
    this.#improvements = shown.job.result?.improvements;
    showEdited(null);
    draw();
    this.#picture.ariaBusy = false;
  }
}
