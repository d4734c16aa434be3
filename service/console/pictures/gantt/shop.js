// One version of a schedule: when and where each task runs, what has moved, and where its findings belong.

import {Marks, part} from "../marks.js";
import {indexBy, nameIn, recordsOf, resolverFor, valueAt} from "../records.js";
import {Axis} from "../timeline/axis.js";
import {tintsFor} from "../tints.js";

const KEY_NAMES = {start: ["task"], machine: ["task"], worker: ["task"], skipped: ["job"]};
const MARGIN = 1.04;

const latest = times => times.reduce((most, time) => Math.max(most, time), 0);
const textOf = id => (id == null ? null : String(id));

export class Shop {
  #verdict;

  constructor({request: {data, pin}, verdict, before}) {
    this.#verdict = verdict;
    this.records = recordsOf(data.tasks);
    const tasks = [...this.records.values()];
    this.owners = {
      machine: recordsOf(data.machines, data.machines ? [] : tasks.flatMap(machineWordsOf)),
      job: recordsOf(data.jobs, tasks.flatMap(task => task.job ?? [])),
      worker: recordsOf(data.workers),
      resource: recordsOf(data.resources),
    };
    const jobOf = resolverFor(this.owners.job), resourceOf = resolverFor(this.owners.resource);
    for (const task of tasks) {
      const uses = Object.fromEntries(Object.entries(task.uses ?? {}).map(([id, amount]) => [resourceOf(id), amount]));
      const isPinned = ["start", "machine", "worker"].some(family => valueAt(pin, [family, task.id]) !== undefined);
      const job = task.job == null ? null : jobOf(task.job);
      Object.assign(task, {part: part("task", task.id), job, machine: null, worker: null, uses, isPinned});
    }
    for (const row of verdict.rows ?? []) if (row.start !== null) place(this.records.get(String(row.task)), row, before);
    this.tasks = tasks.filter(task => task.start !== undefined);
    this.waiting = tasks.filter(task => task.start === undefined);
    this.tasksBy = Object.fromEntries(["job", "machine", "worker"].map(by => [by, indexBy(this.tasks, task => [task[by]])]));
    this.makespan = latest(this.tasks.map(task => task.end));
    const dates = new Map(verdict.jobs?.map(({id, ...times}) => [String(id), times]));
    for (const job of this.owners.job.values()) {
      Object.assign(job, dates.get(job.id), {end: latest((this.tasksBy.job.get(job.id) ?? []).map(task => task.end))});
    }
    this.late = [...this.owners.job.values()].filter(job => job.due != null && job.end > job.due);
    this.axis = new Axis({origin: verdict.origin ?? data.origin, zone: data.zone}, 0, Math.max(1, this.#lastOfNote() * MARGIN));
    this.tints = {job: tintsFor(this.owners.job.keys()), machine: tintsFor(this.owners.machine.keys())};
    this.marks = new Marks(verdict, KEY_NAMES, partsOf);
  }

  nameOf(by, id) {
    return nameIn(this.owners[by], id);
  }

  /** The machines or the workers that a task may have. */
  choicesOf(task, by) {
    const owners = [...this.owners[by].values()];
    if (by === "worker") return task.worker === null ? [] : owners.filter(each => (task.needs ?? []).every(tag => each.tags.includes(tag)));
    const words = machineWordsOf(task).map(resolverFor(this.owners.machine));
    return owners.filter(each => [each.id, ...each.tags].some(word => words.includes(word)));
  }

  /** When its calendar or its downtime has it closed. */
  closedOf(by, {id}) {
    return valueAt(this.#verdict.closed, [`${by}s`, id]) ?? [];
  }

  /** The result gives times in the plan's units wherever the records may have dates. */
  downtimeOf(by, {id, unavailable}) {
    return valueAt(this.#verdict.unavailable, [`${by}s`, id]) ?? unavailable;
  }

  /** How much of a resource there is from each time on, as `[time, amount]`. */
  capacityOf(resource) {
    return valueAt(this.#verdict.capacity, [resource.id]) ?? [[0, resource.capacity ?? 1]];
  }

  /** The same of how much is in use. The result says so only where there are dates or calendars. */
  useOf(resource) {
    const given = valueAt(this.#verdict.usage, [resource.id]), changes = new Map();
    if (given) return given;
    for (const task of this.tasks) {
      const amount = valueAt(task.uses, [resource.id]) ?? 0;
      if (!amount) continue;
      changes.set(task.start, (changes.get(task.start) ?? 0) + amount);
      changes.set(task.end, (changes.get(task.end) ?? 0) - amount);
    }
    let inUse = 0;
    return [...changes].sort(([one], [other]) => one - other).map(([time, change]) => [time, inUse += change]);
  }

  /** A due date far past the end of the work is left off the chart, so that the work stays legible. */
  #lastOfNote() {
    const dues = [...this.owners.job.values()].flatMap(job => job.due ?? []);
    if (this.tasks.length) return latest([this.makespan, ...dues.filter(due => due <= this.makespan * 1.25)]);
    const downtime = ["machine", "resource"].flatMap(by => [...this.owners[by].values()].flatMap(owner => this.downtimeOf(by, owner)));
    return latest(dues) || latest(downtime.flat()) || 10;
  }
}

const machineWordsOf = ({machines}) => (Array.isArray(machines) ? machines : Object.keys(machines ?? {}));

function place(task, row, before) {
  const {start, end, setup, pieces = [[start, end]]} = row;
  Object.assign(task, {row, start, end, setup, pieces, machine: textOf(row.machine), worker: textOf(row.worker)});
  const earlier = family => valueAt(before, [family, task.id]);
  const was = {start: earlier("start"), machine: textOf(earlier("machine")), worker: textOf(earlier("worker"))};
  task.was = was.start != null && Object.keys(was).some(key => was[key] !== task[key]) ? was : null;
}

/** A finding belongs to its tasks. Without any, or when it is about a whole machine, job or resource, to that too. */
function partsOf(binding, {at = {}}) {
  const named = (kind, ...keys) => keys.flatMap(key => binding[key] ?? []).map(id => part(kind, id));
  const tasks = named("task", "task", "tasks", "after");
  const owners = [...named("machine", "machine", "machines"), ...["job", "resource", "worker"].flatMap(kind => named(kind, kind))];
  return at.task === undefined ? [...tasks, ...owners] : tasks;
}
