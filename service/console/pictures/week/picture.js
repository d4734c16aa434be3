// The week grid of a `timetable`, in which meetings can be moved and pinned.

import {hasEnded} from "../../api.js";
import {announce, fill, html} from "../../dom.js";
import {withArrowKeys} from "../arrows.js";
import {select} from "../caption.js";
import {findingList, pointAt} from "../marks.js";
import {describe, flagKey} from "./card.js";
import {editNotice, moveList} from "./changes.js";
import {allowDragging} from "./dragging.js";
import {Editing} from "./editing.js";
import {weekSheet} from "./grid.js";
import {Move} from "./move.js";
import {overviewSheet} from "./overview.js";
import {Plan} from "./plan.js";
import {printWeeks} from "./printing.js";
import {School, meetingInWords, timeInWords} from "./school.js";
import {viewpointControls, viewpointFor, viewpointOn} from "./viewpoint.js";

export const weekGrid = {
  title: "Timetable",
  fits: ({request: {template, data}}) => template === "timetable"
    && (data.rooms?.length > 0 || data.lessons.some(each => each.groups?.length || each.teachers?.length)),
  draw: context => new WeekPicture(context).element,
};

class WeekPicture {
  #caption = html("div", {class: "caption"});
  #move = null;
  #isBusy = false;

  constructor(context) {
    this.context = context;
    this.school = new School(context.request.data);
    this.editing = new Editing(context, this.school);
    this.element = html("div", {
      class: ["picture", hasEnded(context.job) && "editable"],
      onfocusin: event => this.#select(event.target),
      onclick: event => this.#click(event),
      onkeydown: event => this.#press(event),
    });
    allowDragging(this.element, ".week .meeting, .tray .meeting", card => this.#lift(this.plan.meeting(card.dataset.part)));
    context.onPoint(instance => this.#point(instance));
    this.#draw(context.memory.viewpoint);
    if (hasEnded(context.job)) {
      for (const type of ["pointerover", "focusin"]) this.element.addEventListener(type, () => this.editing.prepare());
    }
  }

  #draw(viewpoint = this.viewpoint) {
    const {context, editing} = this;
    this.#move?.end();
    this.#move = null;
    const plan = this.plan = new Plan(this.school, editing.version, editing.before);
    const {by, id} = this.viewpoint = viewpointFor(plan, viewpoint, hasEnded(context.job));
    if (viewpoint) context.memory.viewpoint = this.viewpoint;
    context.narrow(id === null ? {} : {[by]: id});
    const sheet = id === null ? overviewSheet(plan, by) : weekSheet(plan, this.viewpoint);
    fill(this.element,
      html("div", {class: "toolbar"},
        viewpointControls(plan, this.viewpoint, chosen => this.#draw(chosen)),
        html("span", {class: "spacer"}),
        html("button", {id: "week-print", class: "quiet", onclick: () => printWeeks(plan, this.viewpoint)}, "Print"),
        html("button", {id: "week-undo", disabled: !editing.canUndo, onclick: () => this.#undo()}, "Undo"),
        html("button", {id: "week-replan", class: editing.isEdited && "primary", disabled: !editing.isEdited,
          onclick: () => this.#replan()}, "Re-plan")),
      withArrowKeys(sheet, ".meeting, .owner"),
      this.#caption,
      editing.isEdited && editNotice(plan, editing.version.verdict, context.result),
      moveList(plan, meeting => this.#reveal(meeting)),
      html("ul", {class: "key"}, plan.marks.key(), flagKey(plan)));
    this.#describeSheet(sheet);
  }

  #describeSheet(sheet) {
    const hint = this.viewpoint.id === null ? "Choose a name or a lesson to open its week."
      : "Drag a lesson to see where it may go. By keyboard: arrows to choose, Enter to move, P to pin.";
    const headings = [...sheet.querySelectorAll(".sheet-title h3, .day")];
    fill(this.#caption, html("div", html("p", {class: "muted"}, hasEnded(this.context.job) ? hint : "The search is still running."),
      findingList(headings.flatMap(each => this.plan.marks.on(each.dataset.part)))));
  }

  #select(element) {
    const name = element.dataset.part, meeting = this.plan.meeting(name);
    if (!name || this.#move || this.#isBusy) return;
    select(this.element, element);
    const words = meeting ? describe(meeting) : element.title.split("\n")[0];
    fill(this.#caption, html("div", html("strong", words), findingList(this.plan.marks.on(name))),
      meeting && this.#isEditable && html("div", {class: "toolbar"},
        html("button", {onclick: () => this.#lift(meeting)?.focus()}, "Move"),
        (meeting.time || meeting.isPinned) && html("button", {onclick: () => this.#togglePin(meeting)}, meeting.isPinned ? "Unpin" : "Pin")));
  }

  get #isEditable() {
    return hasEnded(this.context.job) && this.viewpoint.id !== null && !this.#isBusy;
  }

  #click(event) {
    const element = event.target.closest(".meeting, .owner"), meeting = this.plan.meeting(element?.dataset.part);
    if (!element) return;
    const id = element.closest("[data-owner]")?.dataset.owner, isByKeyboard = event.detail === 0;
    if (id !== undefined) {
      this.#draw({by: this.viewpoint.by, id});
      this.#focus(element.dataset.part);
    } else if (this.viewpoint.id === null) this.#reveal(meeting);
    else if (isByKeyboard) this.#lift(meeting)?.focus();
    else element.focus();
  }

  #press(event) {
    const meeting = this.plan.meeting(event.target.dataset.part), hasCommand = event.ctrlKey || event.metaKey;
    if (event.key === "Escape" && this.#move) this.#putBack();
    else if (event.key.toLowerCase() === "p" && !hasCommand && meeting) this.#togglePin(meeting);
    else if (event.key === "z" && hasCommand && this.editing.canUndo) this.#undo(meeting);
  }

  #lift(meeting) {
    if (!this.#isEditable) return null;
    this.#move?.end();
    this.#move = null;
    this.#focus(meeting.part);
    const words = html("p", {class: "aim"});
    fill(this.#caption, words, html("button", {onclick: () => this.#putBack()}, "Cancel"));
    return this.#move = new Move(this.element.querySelector(".week"), this.plan, meeting, this.editing, {
      say: text => fill(words, text),
      cancel: () => this.#putBack(),
      fail: error => this.#putBack(error),
      drop: suggestion => this.#drop(meeting, suggestion),
    });
  }

  #putBack(error) {
    if (!this.#move || this.#isBusy) return;
    const {meeting} = this.#move;
    this.#draw();
    this.#focus(meeting.part);
    if (error) this.#complain(error);
  }

  #togglePin(meeting) {
    if (!this.#isEditable || !(meeting.time || meeting.isPinned)) return;
    this.editing.togglePin(meeting);
    this.#draw();
    this.#focus(meeting.part);
  }

  #undo(meeting) {
    if (this.#isBusy) return;
    this.editing.undo();
    this.#draw();
    if (meeting) this.#focus(meeting.part);
  }

  /** Nothing else can be edited while the service works. */
  #waitFor(words, work) {
    this.#isBusy = true;
    fill(this.#caption, html("p", words));
    return work.then(() => true, error => {
      this.#isBusy = false;
      this.#draw();
      this.#complain(error);
    });
  }

  async #drop(meeting, suggestion) {
    if (this.#isBusy || !await this.#waitFor("Checking…", this.editing.move(meeting, suggestion))) return;
    this.#isBusy = false;
    this.#draw();
    this.#focus(meeting.part);
    announce(`${meetingInWords(meeting)} is pinned to ${timeInWords(suggestion.value)}.`);
  }

  /** The new job's picture takes this one's place, and the focus with it. */
  #replan() {
    if (this.#isBusy) return;
    this.element.querySelector("#week-undo").focus({preventScroll: true});
    this.#waitFor("Re-planning…", this.editing.replan());
  }

  #complain(error) {
    fill(this.#caption, html("p", {class: "notice bad", role: "alert"}, error.message));
  }

  #focus(name) {
    [...this.element.querySelectorAll("[data-part]")].find(each => each.dataset.part === name)?.focus({preventScroll: true});
  }

  #reveal(meeting) {
    this.#draw(viewpointOn(this.plan, meeting, this.viewpoint));
    pointAt(this.element, [meeting.part]);
  }

  #point(instance) {
    const parts = this.plan.marks.partsOf(instance), meeting = this.plan.meeting(parts[0]);
    this.#draw(this.plan.ownerIn(instance.at ?? {}) ?? (meeting ? viewpointOn(this.plan, meeting, this.viewpoint) : this.viewpoint));
    pointAt(this.element, parts);
  }
}
