// The rows of a Gantt chart: machines or jobs, due dates, and the use of each resource.

import {html, svg} from "../../dom.js";
import {capitalised} from "../../words.js";
import {inLanes, mostLanes} from "../lanes.js";
import {part} from "../marks.js";
import {figure, joined} from "../wording.js";

const TICKS_IN_VIEW = 12;

/** `by` is "machine" or "job". The bars are coloured and named by the other. */
export function chart(shop, by, zoom) {
  const ticks = shop.axis.ticks(TICKS_IN_VIEW * zoom);
  const owners = [...(by === "machine" ? shop.machines : shop.jobs).values()];
  const loose = shop.tasksBy[by].get(null);
  return html("div", {class: "gantt", style: {"--zoom": zoom}},
    row("axis", html("div"), {}, ticks.map(({time, label, day}) =>
      html("span", {class: "tick", style: shop.axis.span(time)}, day && html("strong", day), label))),
    html("div", {class: "rulings", "aria-hidden": true}, ticks.map(({time}) => html("span", {style: shop.axis.span(time)}))),
    owners.map(owner => taskRow(shop, by, heading(shop, by, owner), shop.tasksBy[by].get(owner.id) ?? [],
      by === "machine" ? downtime(shop, owner) : jobLimits(shop, owner))),
    loose && taskRow(shop, by, html("div", {class: "muted"}, owners.length ? `No ${by}` : "Tasks"), loose),
    by === "machine" && dueRow(shop),
    [...shop.resources.values()].map(resource => resourceRow(shop, resource)));
}

export function taskBar(shop, task, colouredBy, style) {
  const {axis} = shop, name = task[colouredBy];
  const words = joined(task.id, task.job !== null && `job ${task.job}`, task.machine !== null && `on ${task.machine}`,
    task.start !== undefined && `${axis.period(task.start, task.end)} (${axis.duration(task.end - task.start)})`,
    task.setup > 0 && `after a setup of ${axis.duration(task.setup)}`);
  return shop.marks.element("button", part("task", task.id), words,
    {class: ["task", name !== null && "tinted"], tabindex: -1, style: {...shop.tints[colouredBy].get(name), ...style}},
    html("span", style && name !== null ? name : task.id));
}

function row(kind, label, style, ...children) {
  return html("div", {class: ["row", kind]}, label, html("div", {class: "track", style}, children));
}

function heading(shop, kind, {id, due, end}, detail) {
  const words = joined(`${capitalised(kind)} ${id}`, detail, due != null && dueInWords(shop, {due, end}));
  return shop.marks.element("div", part(kind, id), words, {role: "note", tabindex: -1}, id, detail && html("small", detail));
}

function taskRow(shop, by, label, tasks, background) {
  const {axis} = shop, spans = inLanes(tasks);
  return row("tasks", label, {"--lanes": mostLanes(spans)}, background, spans.map(task => [
    by === "machine" && task.setup > 0 && html("div", {
      class: "setup", title: `Setup of ${axis.duration(task.setup)}`, style: {...axis.span(task.start - task.setup, task.start), "--lane": task.lane},
    }),
    taskBar(shop, task, by === "machine" ? "job" : "machine", {...axis.span(task.start, task.end), "--lane": task.lane}),
  ]));
}

function downtime({axis}, {unavailable}) {
  return unavailable.filter(([start]) => start < axis.end).map(([start, end]) => html("div", {
    class: "downtime", title: `Unavailable from ${axis.period(start, Math.min(end, Math.ceil(axis.end)))}`, style: axis.span(start, end),
  }));
}

function jobLimits(shop, job) {
  const {axis} = shop, hasDue = job.due != null && job.due <= axis.end;
  return [
    job.release > 0 && html("div", {class: "downtime", title: `Released at ${axis.moment(job.release)}`, style: axis.span(0, job.release)}),
    hasDue && job.end > job.due && html("div", {class: "overdue", style: axis.span(job.due, job.end)}),
    hasDue && html("div", {class: ["due", job.end > job.due && "late"], title: dueInWords(shop, job), style: axis.span(job.due)}),
    job.due > axis.end && html("div", {class: "beyond"}, `due ${axis.moment(job.due)} →`),
  ];
}

/** Each due date as a flag, whose label hangs to the left of it. */
function dueRow(shop) {
  const {axis} = shop, jobs = [...shop.jobs.values()].filter(job => job.due != null && job.due <= axis.end);
  const flags = inLanes(jobs.map(job => ({job, start: job.due - axis.end / TICKS_IN_VIEW, end: job.due})));
  return flags.length > 0 && row("dues", html("div", {class: "muted"}, "Due"), {"--lanes": mostLanes(flags)},
    flags.map(({job, lane, start}) => shop.marks.element("button", part("job", job.id), joined(`Job ${job.id}`, dueInWords(shop, job)), {
      class: ["flag", "tinted", job.end > job.due && "late", start < 0 && "early"], tabindex: -1,
      style: {...shop.tints.job.get(job.id), ...axis.span(job.due), "--lane": lane},
    }, html("span", job.id))));
}

function dueInWords({axis}, {due, end}) {
  return `due ${axis.moment(due)}${end > due ? `, late by ${axis.duration(end - due)}` : ""}`;
}

function resourceRow(shop, resource) {
  const steps = shop.useOf(resource), {capacity} = resource;
  const peak = steps.reduce((most, [, amount]) => Math.max(most, amount), 0), top = Math.max(capacity, peak, 1);
  const area = (kind, height) => svg("path", {
    class: kind, d: `M0 1${steps.map(([time, amount]) => `H${time / shop.axis.end}V${1 - height(amount) / top}`).join("")}H1V1Z`,
  });
  const detail = shop.tasks.length ? `peak ${figure(peak)} of ${figure(capacity)}` : `capacity ${figure(capacity)}`;
  return row("resource", heading(shop, "resource", resource, detail), {}, downtime(shop, resource),
    svg("svg", {viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true},
      peak > capacity && area("excess", amount => amount),
      area("use", amount => Math.min(amount, capacity)),
      svg("path", {class: "capacity", d: `M0 ${1 - capacity / top}H1`})));
}
