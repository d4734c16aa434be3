// The Gantt chart of a `schedule`.

import {html} from "../../dom.js";
import {capitalised, counted, listed} from "../../words.js";
import {withArrowKeys} from "../arrows.js";
import {choices} from "../choices.js";
import {Frame} from "../frame.js";
import {listPages} from "../listing.js";
import {Move, candidatesFor} from "../move.js";
import {inPages} from "../printing.js";
import {keyTo, timeline, zoomButtons} from "../timeline/timeline.js";
import {joined} from "../wording.js";
import {Chart, colouredBy} from "./chart.js";
import {Shop} from "./shop.js";
import {Slide, placeOf} from "./slide.js";

const MOST_WAITING = 200;
const MOST_IN_KEY = 20;
const ROWS_A_PAGE = 16;
const MOST_PAGES_ACROSS = 8;
const KINDS = {machine: "Machines", worker: "Workers", job: "Jobs"};
const MEANINGS = {
  setup: "Setup", pause: "Paused", closed: "Closed", downtime: "Unavailable", unreleased: "Not yet released", due: "Due", late: "Late",
  limit: "Capacity", excess: "Over capacity", past: "Past",
};

export const ganttChart = {
  title: "Schedule",
  fits: ({request}) => request.template === "schedule",
  draw: context => new Frame(context, GanttView).element,
};

class GanttView {
  constructor(version, frame) {
    this.frame = frame;
    const shop = this.shop = new Shop(version);
    this.marks = shop.marks;
    this.clock = shop.axis.clock;
    this.kinds = Object.fromEntries(Object.entries(KINDS).filter(([kind]) => shop.owners[kind].size));
    this.moves = shop.tasks.filter(task => task.was).sort((one, other) => other.isPinned - one.isPinned || one.start - other.start)
      .map(task => ({part: task.part, name: task.name, words: moveInWords(shop, task)}));
  }

  draw() {
    const {shop, frame, kinds} = this, by = this.#by, {zoom = 1} = frame.settings, chart = new Chart(shop, shop.axis, by);
    const sheet = html("div", {class: "sheet"}, html("p", {class: "muted small summary"}, summary(shop)),
      timeline(shop.axis, {zoom, now: frame.editing.now}, chart.rows(zoom)), tray(shop, chart));
    return {
      controls: [
        Object.keys(kinds).length > 1 && choices("gantt-by", "A row for each of the", kinds, by, kind => frame.draw({by: kind})),
        zoomButtons(frame),
      ],
      sheet: withArrowKeys(sheet, "[data-part]"),
      key: this.#key(sheet),
      hint: shop.tasks.length > 0
        && "Drag a task to another time or row. By keyboard: arrows to choose, Enter to move, B for its best places, P to pin.",
    };
  }

  /** The chart, over as many pages as it is zoomed, and then the same as a list, which has room for every name. */
  pages() {
    const {shop} = this, {axis} = shop, by = this.#by, across = Math.min(this.frame.settings.zoom ?? 1, MOST_PAGES_ACROSS);
    const startOf = page => Math.round(axis.end * page / across);
    const stretches = Array.from({length: across}, (_, page) => axis.between(startOf(page), startOf(page + 1)));
    const charts = stretches.filter(each => each.length).flatMap(each => inPages(new Chart(shop, each, by).rows(), ROWS_A_PAGE).map(rows => {
      const content = timeline(each, {}, rows);
      return {title: joined(KINDS[by], each.period(each.start, each.end)), content, key: this.#key(content)};
    }));
    const tasks = [...shop.owners[by].keys(), null]
      .flatMap(id => (shop.tasksBy[by].get(id) ?? []).toSorted((one, other) => one.start - other.start));
    const columns = [by, "task", ...Object.keys(KINDS).filter(kind => kind !== by)];
    const cells = task => {
      const due = shop.owners.job.get(task.job)?.due;
      return [
        ...columns.map(kind => (kind === "task" ? task.name : task[kind] !== null && shop.nameOf(kind, task[kind]))),
        axis.moment(task.start), axis.moment(task.end),
        task.setup > 0 && axis.duration(task.setup),
        due != null && task.end > due && axis.duration(task.end - due),
      ];
    };
    return [...charts, ...listPages(`Tasks by ${by}`, [...columns.map(capitalised), "Start", "End", "Setup", "Late"], tasks.map(cells))];
  }

  reveal(parts, instance) {
    const by = Object.keys(this.kinds).find(kind => kind !== "job" && instance?.at?.[kind] !== undefined);
    return by ? {by} : null;
  }

  nameOf(part) {
    return this.#task(part).name;
  }

  pinsOf(part) {
    return this.#task(part) ? placeOf(this.#task(part)) : [];
  }

  actionsOn(part) {
    const {frame} = this;
    return !this.#task(part) ? [] : [
      {label: "Move", run: () => frame.lift(part)},
      {label: "Best places…", key: "b", run: () => frame.lift(part, null, () => this.#rank(this.#task(part)))},
    ];
  }

  lift(part, pointerEvent) {
    return new Slide(this.frame, this.shop, this.#task(part), this.#by, pointerEvent);
  }

  get #by() {
    return this.frame.settings.by in this.kinds ? this.frame.settings.by : Object.keys(this.kinds)[0] ?? "machine";
  }

  #task(part) {
    return this.shop.tasks.find(task => task.part === part);
  }

  #rank(task) {
    const {shop, frame} = this;
    const describe = ({machine, worker, start}) => {
      const named = (by, id) => id != null && shop.nameOf(by, id);
      const title = joined(named("machine", machine), named("worker", worker), shop.axis.moment(start));
      return {id: JSON.stringify([machine, worker, start]), title, words: `${task.name} is pinned to ${title}`};
    };
    return new Move(frame, {
      part: task.part, question: `Where does ${task.name} go?`, isListed: true,
      find: signal => candidatesFor(frame, {task: task.id}, describe, signal),
    });
  }

  #key(drawn) {
    const {shop} = this, kind = colouredBy(this.#by), tints = shop.tints[kind];
    return [
      shop.tasks.length > 0 && tints.size <= MOST_IN_KEY
        && [...tints].map(([id, style]) => html("li", html("span", {class: "sample tinted", style}), shop.nameOf(kind, id))),
      keyTo(drawn, MEANINGS),
    ];
  }
}

function summary({tasks, owners, late, axis, makespan}) {
  const delay = job => job.end - job.due, hasDues = [...owners.job.values()].some(job => job.due != null);
  const lateness = late.toSorted((one, other) => delay(other) - delay(one)).map(job => `${job.name} by ${axis.duration(delay(job))}`);
  return tasks.length > 0 && joined(`${counted(tasks.length, "task")}, ending at ${axis.moment(makespan)}`,
    late.length ? `${counted(late.length, "job")} late: ${listed(lateness)}` : hasDues && "no job is late");
}

function moveInWords(shop, task) {
  const changed = ["machine", "worker"].filter(by => task.was[by] !== task[by]);
  const where = place => joined(changed.map(by => place[by] !== null && shop.nameOf(by, place[by])),
    task.was.start !== task.start && shop.axis.moment(place.start));
  return `${where(task.was)} → ${where(task)}${task.isPinned ? ", pinned" : ""}`;
}

/** The tasks of jobs that are left out. Without a schedule it has them all, and first those in the conflict. */
function tray(shop, chart) {
  const isMarked = task => shop.marks.on(task.part).length > 0;
  const tasks = shop.waiting.toSorted((one, other) => isMarked(other) - isMarked(one));
  return tasks.length > 0 && html("div", {class: "tray"}, html("h3", `Not scheduled: ${counted(tasks.length, "task")}`),
    html("div", tasks.slice(0, MOST_WAITING).map(task => chart.bar(task)), tasks.length > MOST_WAITING && "…"));
}
