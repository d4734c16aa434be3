// The rows of a Gantt chart: machines, workers or jobs, due dates, and the use of each resource.

import {html} from "../../dom.js";
import {capitalised} from "../../words.js";
import {inLanes, mostLanes} from "../lanes.js";
import {flagsOf, part} from "../marks.js";
import {TICKS_IN_VIEW, row, stepChart, stretch} from "../timeline/timeline.js";
import {figure, joined} from "../wording.js";

/** `by` says whose the rows are. The bars are coloured and named by their job, or in a job's row by their machine. */
export const colouredBy = by => (by === "job" ? "machine" : "job");

export class Chart {
  #shop;
  #axis;
  #by;

  /** The `axis` may be a stretch of the shop's. */
  constructor(shop, axis, by) {
    [this.#shop, this.#axis, this.#by] = [shop, axis, by];
  }

  rows(zoom = 1) {
    const shop = this.#shop, by = this.#by, owners = [...shop.owners[by].values()], loose = shop.tasksBy[by].get(null);
    return [
      ...owners.map(owner => this.#taskRow(this.#heading(by, owner), owner.id, shop.tasksBy[by].get(owner.id) ?? [],
        by === "job" ? this.#jobLimits(owner) : this.#closedHours(by, owner))),
      loose && this.#taskRow(html("div", {class: "muted"}, owners.length ? `No ${by}` : "Tasks"), null, loose),
      by !== "job" && this.#dueRow(zoom),
      ...[...shop.owners.resource.values()].map(resource => this.#resourceRow(resource)),
    ].filter(Boolean);
  }

  /** Without a `lane` it is for the tray. */
  bar(task, lane) {
    const shop = this.#shop, axis = this.#axis, kind = colouredBy(this.#by), isPlaced = lane !== undefined;
    const own = isPlaced && axis.between(Math.max(task.start, axis.start), Math.min(task.end, axis.end));
    const job = shop.owners.job.get(task.job), isLate = isPlaced && job?.due != null && task.end > job.due;
    const words = joined(task.name, job && `job ${job.name}`, task.machine !== null && `on ${shop.nameOf("machine", task.machine)}`,
      task.worker !== null && `by ${shop.nameOf("worker", task.worker)}`, isPlaced && this.#timesInWords(task),
      isLate && `ends ${axis.duration(task.end - job.due)} after its job is due`, task.isPinned && "pinned");
    return shop.marks.element("button", task.part, words, {
      class: [
        "bar task", task[kind] !== null && "tinted", isPlaced && "movable", isLate && "late",
        ...flagsOf({isPinned: task.isPinned, hasMoved: task.was}),
      ],
      tabindex: -1, style: {...shop.tints[kind].get(task[kind]), ...(isPlaced && {...axis.span(task.start, task.end), "--lane": lane})},
    }, isPlaced && pausesOf(task.pieces, own),
    html("span", {class: "label"}, isPlaced && task[kind] !== null ? shop.nameOf(kind, task[kind]) : task.name));
  }

  #timesInWords({start, end, pieces, setup}) {
    const axis = this.#axis, work = pieces.reduce((sum, [from, to]) => sum + to - from, 0);
    return [
      `${axis.period(start, end)} (${axis.duration(work)}${pieces.length > 1 ? `, in ${pieces.length} pieces` : ""})`,
      setup > 0 && `after a setup of ${axis.duration(setup)}`,
    ];
  }

  #heading(kind, {id, name, due, end}, detail) {
    const words = joined(`${capitalised(kind)} ${name}`, detail, due != null && this.#dueInWords({due, end}));
    return this.#shop.marks.element("div", part(kind, id), words, {role: "note", tabindex: -1}, name, detail && html("small", detail));
  }

  #taskRow(label, owner, tasks, background) {
    const axis = this.#axis, spans = inLanes(tasks.filter(task => axis.shows(task.start, task.end)));
    const setup = ({row: {setup_start: from, setup_end: to}, start, setup: length, lane}) => (
      stretch(axis, "setup", from ?? start - length, to ?? start, `Setup of ${axis.duration(length)}`, {"--lane": lane}));
    return row("tasks", label, {"data-owner": owner, style: {"--lanes": mostLanes(spans)}}, background,
      spans.map(task => [this.#by === "machine" && task.setup > 0 && setup(task), this.bar(task, task.lane)]));
  }

  /** Downtime is among the closed hours, and is hatched as well. */
  #closedHours(by, owner) {
    const axis = this.#axis, until = end => Math.min(end, Math.ceil(axis.end));
    const shade = (kind, word) => ([start, end]) => (
      axis.shows(start, end) && stretch(axis, kind, start, end, `${word} from ${axis.period(start, until(end))}`));
    const downtime = this.#shop.downtimeOf(by, owner);
    const closed = this.#shop.closedOf(by, owner).filter(([start, end]) => !downtime.some(([from, to]) => from <= start && end <= to));
    return [closed.map(shade("closed", "Closed")), downtime.map(shade("downtime", "Unavailable"))];
  }

  #jobLimits(job) {
    const axis = this.#axis, isLate = job.due != null && job.end > job.due;
    return [
      job.release > 0 && stretch(axis, "unreleased", 0, job.release, `Released at ${axis.moment(job.release)}`),
      isLate && stretch(axis, "overdue", job.due, job.end),
      job.due != null && stretch(axis, isLate ? "due late" : "due", job.due, job.due, this.#dueInWords(job)),
      job.due > axis.end && html("div", {class: "beyond"}, `due ${axis.moment(job.due)} →`),
    ];
  }

  /** Each due date as a flag, whose label hangs to the left of it. */
  #dueRow(zoom) {
    const shop = this.#shop, axis = this.#axis, jobs = [...shop.owners.job.values()].filter(job => job.due != null && axis.shows(job.due));
    const width = axis.length / TICKS_IN_VIEW / zoom;
    const flags = inLanes(jobs.map(job => ({job, isEarly: job.due - width < axis.start})).map(({job, isEarly}) => (
      {job, isEarly, start: job.due - (isEarly ? 0 : width), end: job.due + (isEarly ? width : 0)})));
    return flags.length > 0 && row("dues", html("div", {class: "muted"}, "Due"), {style: {"--lanes": mostLanes(flags)}},
      flags.map(({job, lane, isEarly}) => shop.marks.element("button", part("job", job.id), joined(`Job ${job.name}`, this.#dueInWords(job)), {
        class: ["flag", "tinted", job.end > job.due && "late", isEarly && "early"], tabindex: -1,
        style: {...shop.tints.job.get(job.id), ...axis.span(job.due), "--lane": lane},
      }, html("span", job.name))));
  }

  #dueInWords({due, end}) {
    return `due ${this.#axis.moment(due)}${end > due ? `, late by ${this.#axis.duration(end - due)}` : ""}`;
  }

  #resourceRow(resource) {
    const shop = this.#shop, use = shop.useOf(resource), capacity = shop.capacityOf(resource);
    const [peak, most] = [use, capacity].map(steps => steps.reduce((top, [, amount]) => Math.max(top, amount), 0));
    const times = [...new Set([...use, ...capacity].map(([time]) => time))].sort((one, other) => one - other);
    const at = (steps, time) => steps.findLast(([from]) => from <= time)?.[1] ?? 0;
    const within = times.map(time => [time, Math.min(at(use, time), at(capacity, time))]);
    const detail = shop.tasks.length ? `peak ${figure(peak)} of ${figure(most)}` : most > 0 && `capacity ${figure(most)}`;
    return row("resource", this.#heading("resource", resource, detail), {}, this.#closedHours("resource", resource),
      stepChart(this.#axis, Math.max(peak, most, 1), [
        within.some(([time, amount]) => amount < at(use, time)) && ["excess", use], ["use", within], ["limit", capacity],
      ]));
  }
}

/** The gaps between the pieces of a task, on the axis of its bar. */
export function pausesOf(pieces, own) {
  return pieces.slice(1).map(([resumes], place) => [pieces[place][1], resumes]).filter(gap => own.shows(...gap))
    .map(gap => html("span", {class: "pause", style: own.span(...gap)}));
}
