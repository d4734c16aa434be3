// The week grid of a `timetable`, in which meetings can be moved and pinned.

import {hasEnded} from "../../api.js";
import {html} from "../../dom.js";
import {withArrowKeys} from "../arrows.js";
import {Frame} from "../frame.js";
import {Move, target} from "../move.js";
import {inPages} from "../printing.js";
import {valueAt} from "../records.js";
import {areaOf, weekSheet} from "./grid.js";
import {overviewSheet} from "./overview.js";
import {placesFor} from "./places.js";
import {Plan, variableOf} from "./plan.js";
import {schoolOf, timeInWords, timeOf} from "./school.js";
import {KINDS, viewpointControls, viewpointFor, viewpointOn} from "./viewpoint.js";

const OVERVIEW_ROWS_A_PAGE = 18;
const OVERVIEW_PERIODS_A_PAGE = 40;

export const weekGrid = {
  title: "Timetable",
  fits: ({request: {template, data}}) => template === "timetable"
    && (data.rooms?.length > 0 || data.lessons.some(each => each.groups?.length || each.teachers?.length)),
  draw: context => new Frame(context, WeekView).element,
};

class WeekView {
  /** A `start` may name meetings that the school no longer has. */
  static fitting(data) {
    const school = schoolOf(data);
    const known = family => Object.entries(family ?? {})
      .map(([lesson, values]) => [lesson, Object.entries(values ?? {}).filter(([number]) => school.meetingsOf(lesson, number).length)])
      .filter(([, values]) => values.length).map(([lesson, values]) => [lesson, Object.fromEntries(values)]);
    return solution => ({...solution, time: Object.fromEntries(known(solution.time)), room: Object.fromEntries(known(solution.room))});
  }

  constructor(version, frame) {
    this.frame = frame;
    this.pin = version.request.pin;
    this.plan = new Plan(schoolOf(version.request.data), version);
    this.marks = this.plan.marks;
    const {school, meetings} = this.plan;
    this.clock = {options: school.times.map(time => [time, timeInWords(time)])};
    this.moves = meetings.filter(meeting => meeting.was).sort((one, other) => other.isPinned - one.isPinned)
      .map(meeting => ({part: meeting.part, name: meeting.name, words: this.plan.moveInWords(meeting)}));
  }

  draw() {
    const {plan, frame} = this;
    const {by, id} = this.viewpoint = viewpointFor(plan, frame.settings.viewpoint, hasEnded(frame.context.job));
    // Once there is an edit to look at, the week must not turn by itself to where the trouble is.
    if (frame.isEditable) frame.settings.viewpoint = this.viewpoint;
    frame.context.narrow(id === null ? {} : {[by]: id});
    return {
      controls: viewpointControls(plan, this.viewpoint, viewpoint => frame.draw({viewpoint})),
      sheet: withArrowKeys(id === null ? overviewSheet(plan, by) : weekSheet(plan, this.viewpoint), ".meeting, .owner"),
      hint: id === null ? "Choose a name or a lesson to open its week."
        : "Drag a lesson to see where it may go. By keyboard: arrows to choose, Enter to move, P to pin.",
    };
  }

  /** The week on view. From the overview: that, and then everyone's week. */
  pages() {
    const {plan, viewpoint: {by, id}} = this, {school} = plan;
    const ids = id === null ? school.chiefOwners(by) : [id];
    const dayRuns = inPages(school.days, Math.max(1, Math.floor(OVERVIEW_PERIODS_A_PAGE / school.periods.length)));
    const overviews = id !== null ? [] : inPages(ids, OVERVIEW_ROWS_A_PAGE).flatMap(rows => (
      dayRuns.map(days => ({title: `All ${KINDS[by].toLowerCase()}`, content: overviewSheet(plan, by, rows, days)}))));
    return [...overviews, ...ids.map(each => ({title: school.titleOf({by, id: each}), content: weekSheet(plan, {by, id: each})}))];
  }

  reveal([first], instance) {
    const meeting = this.plan.meeting(first);
    return {viewpoint: this.plan.ownerIn(instance?.at ?? {}) ?? (meeting ? viewpointOn(this.plan, meeting, this.viewpoint) : this.viewpoint)};
  }

  /** In the overview, a click opens a week. */
  open(element) {
    if (this.viewpoint.id !== null || !element.matches(".meeting, .owner")) return false;
    const {part} = element.dataset, id = element.closest("[data-owner]")?.dataset.owner;
    this.frame.draw(id === undefined ? this.reveal([part]) : {viewpoint: {by: this.viewpoint.by, id}}, part);
    return true;
  }

  nameOf(part) {
    return this.plan.meeting(part).name;
  }

  pinsOf(part) {
    const meeting = this.plan.meeting(part);
    if (!meeting || !(meeting.time || meeting.isPinned)) return [];
    const families = ["time", "room"].filter(family => family === "time" || valueAt(this.pin, variableOf(family, meeting)) !== undefined);
    return families.map(family => [variableOf(family, meeting), meeting[family] ?? null]);
  }

  actionsOn(part) {
    return this.plan.meeting(part) && this.viewpoint.id !== null ? [{label: "Move", run: () => this.frame.lift(part)}] : [];
  }

  lift(part) {
    const {plan, frame} = this, {school} = plan, meeting = plan.meeting(part);
    const days = school.days.map(day => school.periods.map(period => (
      target(timeOf(day, period), `${day} ${period}`, {"grid-area": areaOf(school, day, period)}))));
    frame.element.querySelector(".week").append(
      withArrowKeys(html("div", {class: "places", role: "group", "aria-label": `Places for ${meeting.name}`}, days), ".place"));
    return new Move(frame, {
      part, question: `Choose a place for ${meeting.name}.`, targets: days.flat(), here: meeting.time,
      find: (signal, preview) => placesFor(plan, meeting, frame.editing, signal, preview),
      covers(first) {
        const day = days.find(each => each.includes(first));
        return day.slice(day.indexOf(first)).slice(0, meeting.length);
      },
    });
  }
}
