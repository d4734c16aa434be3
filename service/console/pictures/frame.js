// What every plan's picture has around it: the toolbar, the caption, edits by hand, re-planning and printing.

import {ApiError, hasEnded} from "../api.js";
import {announce, fill, html} from "../dom.js";
import {showDialog} from "../shell/dialog.js";
import {capitalised} from "../words.js";
import {editNotice, moveList} from "./changes.js";
import {allowDragging} from "./dragging.js";
import {Editing} from "./editing.js";
import {findingList, flagKey, pointAt} from "./marks.js";
import {defaultNow, nowField} from "./now.js";
import {offerPrinting} from "./printing.js";
import {valueAt} from "./records.js";

const MOST_FINDINGS_AT_FIRST = 3;
const SETTINGS = "arcwise.view";

/**
 * A template supplies a view, which is made anew for each version of the plan (see editing.js) as `new View(version, frame)`:
 * - `marks`: its Marks. `moves`: what has moved, as `{part, name, words}`. `clock`: see now.js.
 * - `draw()` gives `{controls, sheet, key, hint}` for `frame.settings`, and `pages()` gives the sheets to print.
 * - `reveal(parts, instance)` gives the settings under which these parts are on view.
 * - `actionsOn(part)` gives buttons as `{label, key, run}`. Enter runs the first.
 * - `pinsOf(part)` gives the `[variable, value]` that would hold it in place, and `nameOf(part)` its name.
 * - `lift(part, pointerEvent)` gives what is in hand (see move.js). Elements of the class `movable` can be dragged.
 * - `open(element)`, if there is one, may take a click for itself by returning true.
 */
export class Frame {
  #caption = html("div", {class: "caption"});
  #View;
  #held = null;
  #isBusy = false;

  constructor(context, View) {
    this.context = context;
    this.#View = View;
    this.editing = new Editing(context, View.fitting?.(context.request.data));
    this.element = html("div", {
      class: ["picture", this.isEditable && "editable"],
      onfocusin: event => this.#select(event.target),
      onclick: event => this.#click(event),
      onkeydown: event => this.#press(event),
    });
    allowDragging(this.element, ".movable", (element, event) => this.lift(element.closest("[data-part]").dataset.part, event));
    context.onPoint(instance => this.#reveal(this.view.marks.partsOf(instance), instance));
    this.#read();
    this.#readNow();
    this.draw();
    if (!context.readOnly) offerPrinting(this);
    if (!this.isEditable) return;
    for (const type of ["pointerover", "focusin"]) this.element.addEventListener(type, () => this.editing.prepare());
    if (this.editing.hasStoredSteps) this.#change("Restoring your edits…", () => this.editing.restore());
  }

  get isEditable() {
    return hasEnded(this.context.job) && !this.context.readOnly;
  }

  /** What the user chose to look at. It is handed on to a re-plan, and lasts through a reload. */
  get settings() {
    const {memory, job} = this.context, stored = () => JSON.parse(sessionStorage.getItem(SETTINGS));
    return memory.settings ??= stored()?.line === (job.line ?? job.id) ? stored().settings : {};
  }

  /** Draws it all again, perhaps with other settings and the focus on a part. */
  draw(settings, focused) {
    const {context, editing, view} = this;
    context.memory.now = editing.now;
    this.#held?.end();
    this.#held = null;
    if (settings) {
      Object.assign(this.settings, settings);
      sessionStorage.setItem(SETTINGS, JSON.stringify({line: context.job.line ?? context.job.id, settings: this.settings}));
    }
    const scrolled = [...this.element.querySelectorAll(".scroller")].map(each => [each.scrollLeft, each.scrollTop]);
    const {controls, sheet, key, hint} = view.draw();
    fill(this.element,
      html("div", {class: "toolbar"}, controls, html("span", {class: "spacer"}), this.#tools()),
      sheet,
      this.#caption,
      html("ul", {class: "key"}, key, view.marks.key(), flagKey(sheet)),
      editing.steps.length > 0 && editNotice(editing, view, {apply: step => this.apply(step), discard: () => this.#discard()}),
      moveList(view.moves, part => this.#reveal([part])));
    this.element.querySelectorAll(".scroller").forEach((each, place) => scrolled[place]?.some(Boolean) && each.scrollTo(...scrolled[place]));
    const troubles = hasEnded(context.job) ? view.marks.findings.filter(each => each.kind === "conflict") : [];
    const words = (this.isEditable && hint) || (hasEnded(context.job) ? "Choose any part to read more." : "The search is still running.");
    fill(this.#caption, html("div", html("p", {class: "muted"}, words), findingList(troubles, MOST_FINDINGS_AT_FIRST)));
    if (focused) this.elementOf(focused)?.focus({preventScroll: true});
  }

  elementOf(part) {
    return this.element.querySelector(`[data-part="${CSS.escape(part)}"]`);
  }

  /** Picks a part up. `take` makes what is in hand, if that is not the view's own `lift`. */
  lift(part, pointerEvent, take = () => this.view.lift(part, pointerEvent)) {
    if (!this.isEditable || this.#isBusy) return null;
    if (this.#held) this.draw();
    this.elementOf(part)?.focus({preventScroll: true});
    this.#held = take();
    if (!pointerEvent) this.#held.focus();
    return this.#held;
  }

  /** Shows something in the caption while a part is in hand. */
  prompt(part, ...content) {
    fill(this.#caption, html("div", {class: "prompt"}, content), html("button", {onclick: () => this.putBack(part)}, "Cancel"));
  }

  putBack(part, error) {
    if (this.#isBusy) return;
    this.draw(null, part);
    if (error) this.#complain(error);
  }

  /** Makes an edit (see edits.js), and then gives a part the focus. */
  async apply(step, focused) {
    if (await this.#change("Checking…", () => this.editing.add(step), focused)) announce(`${step.words}.`);
  }

  #tools() {
    const {editing} = this;
    if (this.context.readOnly) return null;
    const isWorthwhile = editing.steps.length > 0 || this.view.marks.findings.some(each => each.kind === "broken");
    return html("div", {class: "toolbar"},
      html("button", {id: "plan-print", class: "quiet", onclick: () => print()}, "Print"),
      this.isEditable && [
        html("button", {id: "plan-undo", disabled: !editing.canUndo, onclick: () => this.#undo()}, "Undo"),
        html("span", {class: "replanning"},
          html("button", {id: "plan-replan", class: isWorthwhile && !editing.version.stuck.length && "primary",
            disabled: !isWorthwhile, onclick: () => this.#replan()}, "Re-plan"),
          (isWorthwhile || editing.now !== null) && nowField(this.view.clock, editing.now, now => this.#setNow(now))),
      ]);
  }

  #read() {
    const {steps, version} = this.editing;
    this.view = new this.#View(version, this);
    if (this.isEditable) this.context.showEdited(steps.length ? {count: steps.length, verdict: version.verdict} : null);
  }

  #readNow() {
    const {now = defaultNow(this.view.clock, this.context.request.now)} = this.settings;
    this.editing.now = now;
  }

  #actionsOn(part) {
    if (!this.isEditable) return [];
    const pins = this.view.pinsOf(part), name = pins.length && this.view.nameOf(part);
    const isPinned = pins.some(([variable]) => valueAt(this.editing.version.request.pin, variable) !== undefined);
    const step = isPinned ? {words: `${name} is unpinned`, loose: pins} : {words: `${name} is pinned`, set: pins};
    return [...this.view.actionsOn(part), pins.length > 0 && {label: isPinned ? "Unpin" : "Pin", key: "p", run: () => this.apply(step, part)}]
      .filter(Boolean);
  }

  #select(element) {
    const {part} = element.dataset;
    if (!part || this.#held || this.#isBusy) return;
    this.element.querySelector(".selected")?.classList.remove("selected");
    element.classList.add("selected");
    fill(this.#caption, html("div", html("strong", element.title.split("\n")[0]), findingList(this.view.marks.on(part))),
      html("div", {class: "toolbar"}, this.#actionsOn(part).map(({label, key, run}) => (
        html("button", {"aria-keyshortcuts": key, title: key && `Key: ${capitalised(key)}`, onclick: run}, label)))));
  }

  #click({target}) {
    const element = target.closest("[data-part]");
    if (element?.isConnected && !this.#held && !this.#isBusy && !this.view.open?.(element)) element.focus();
  }

  #press(event) {
    const {part} = event.target.dataset, hasCommand = event.ctrlKey || event.metaKey;
    if (this.#isBusy || event.altKey) return;
    if (this.#held) return event.key === "Escape" && this.putBack(this.#held.part);
    if (hasCommand) return event.key === "z" && this.editing.steps.length > 0 && !event.target.matches("input") && this.#undo(part);
    if (!part) return;
    const actions = this.#actionsOn(part), isChoosing = ["Enter", " "].includes(event.key);
    const choose = () => this.view.open?.(event.target) || actions[0]?.run();
    const run = isChoosing ? choose : actions.find(({key}) => key === event.key.toLowerCase())?.run;
    if (!run) return;
    event.preventDefault();
    run();
  }

  /** Nothing else can be edited while the service works. It resolves to whether the work was done. */
  async #change(words, work, focused) {
    if (this.#isBusy) return false;
    this.#isBusy = this.element.ariaBusy = true;
    fill(this.#caption, html("p", words));
    const error = await work().then(() => null, failure => failure);
    this.#isBusy = this.element.ariaBusy = false;
    if (!this.element.isConnected) return !error;
    const top = () => this.element.getBoundingClientRect().top, before = top();
    this.#read();
    scrollBy(0, top() - before); // what the page says above the picture may have grown
    this.draw(null, focused);
    if (error) this.#complain(error);
    return !error;
  }

  #undo(focused) {
    this.#change("Undoing…", () => this.editing.undo(), focused);
  }

  async #discard() {
    const isSure = await showDialog("Discard every edit?", close => [
      html("p", "The plan will be as the solver left it. This cannot be undone."),
      html("div", {class: "toolbar"},
        html("button", {onclick: () => close(false)}, "Keep them"), html("button", {onclick: () => close(true)}, "Discard")),
    ]);
    if (!isSure) return;
    this.element.querySelector("#plan-print").focus({preventScroll: true});
    this.#change("Undoing…", () => this.editing.discard());
  }

  #setNow(now) {
    this.editing.now = now;
    this.draw({now});
    if (this.editing.steps.length) this.#change("Checking…", () => this.editing.restore());
  }

  /** The new job's picture takes this one's place, and the focus with it. */
  #replan() {
    this.element.querySelector("#plan-undo").focus({preventScroll: true});
    this.#readNow(); // the page may have been open for hours
    this.#change("Re-planning…", () => this.editing.replan());
  }

  #reveal(parts, instance) {
    if (this.#isBusy) return;
    this.draw(this.view.reveal(parts, instance));
    pointAt(this.element, parts);
  }

  #complain(error) {
    if (!(error instanceof ApiError)) throw error;
    const isHidingEdits = this.editing.hasStoredSteps && !this.editing.steps.length;
    fill(this.#caption,
      html("p", {class: "notice bad", role: "alert"}, isHidingEdits && "Your edits are kept, but cannot be shown. ", error.message),
      isHidingEdits && html("div", {class: "toolbar"},
        html("button", {onclick: () => this.#change("Restoring your edits…", () => this.editing.restore())}, "Try again"),
        html("button", {onclick: () => this.#discard()}, "Discard edits")));
  }
}
