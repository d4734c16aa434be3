// Changes by hand to a job's timetable, and the job that re-plans around them.

import {api} from "../../api.js";
import {valueAt, withValue} from "../records.js";
import {variableOf} from "./plan.js";

const PROBLEM_KEYS = ["template", "data", "define", "constraints", "objective", "waive"];
const STALL_SECONDS = 2;

/** A version is `{solution, pin, verdict}`. Each edit adds one, and they last as long as the picture's memory. */
export class Editing {
  #context;
  #school;
  #history;
  #preparation;

  constructor(context, school) {
    this.#context = context;
    this.#school = school;
    this.#history = this.#historyOf(context.job.id);
  }

  get version() {
    const {request, result} = this.#context;
    const solution = result.solution ?? result.closest ?? request.start ?? request.pin ?? {};
    return this.#history.edits.at(-1) ?? {solution, pin: request.pin ?? {}, verdict: result};
  }

  get isEdited() {
    return this.#history.edits.length > 0;
  }

  get canUndo() {
    return this.isEdited || Boolean(this.#history.earlier);
  }

  /** The solution that moves are counted from: the last that a solver gave before this version. */
  get before() {
    const {request, result} = this.#context;
    return (this.isEdited && (result.solution ?? result.closest)) || (this.#history.earlier?.solution ?? request.start);
  }

  /** It sends the problem whole, because a check of the job would count its pins and its cost of change. */
  async check(solution = this.version.solution, suggest, signal) {
    await this.#preparation;
    const problem = Object.entries(this.#context.request).filter(([key]) => PROBLEM_KEYS.includes(key));
    return api.checkPlan({...Object.fromEntries(problem), solution: this.#current(solution), suggest}, signal);
  }

  /** The first check builds the model, so it is best made before a lesson is lifted. That would report any error. */
  prepare() {
    this.#preparation ??= this.check().catch(() => {});
  }

  /** Makes a suggested move, and pins the meeting's time. */
  async move(meeting, {value, also}) {
    const changes = [{variable: variableOf("time", meeting), to: value}, ...also];
    const solution = changes.reduce((plan, {variable, to}) => withValue(plan, variable, to), this.version.solution);
    const pin = withValue(unpinned(this.version.pin, meeting), variableOf("time", meeting), value);
    this.#history.edits.push({solution, pin, verdict: await this.check(solution)});
  }

  togglePin(meeting) {
    const {pin} = this.version;
    const changed = meeting.isPinned ? unpinned(pin, meeting) : withValue(pin, variableOf("time", meeting), meeting.time);
    this.#history.edits.push({...this.version, pin: changed});
  }

  /** Takes back the last edit, or else goes back to the job that this one re-planned. */
  undo() {
    if (!this.#history.edits.pop()) this.#context.open(this.#history.earlier.job);
  }

  async replan() {
    const {request, job, submit} = this.#context, {solution, pin} = this.version;
    const earlier = {job: job.id, solution: this.before ?? solution};
    const fewestMoves = request.change_cost == null && {change_cost: 1, change_priority: priorityOfMoves(request.data)};
    const next = await submit({...request, stall_limit: request.stall_limit ?? STALL_SECONDS, ...fewestMoves, start: solution, pin});
    this.#historyOf(next.id).earlier = earlier;
  }

  #historyOf(jobId) {
    return (this.#context.memory.histories ??= {})[jobId] ??= {edits: [], earlier: null};
  }

  /** A `start` may name meetings that the school no longer has, which a check would refuse. */
  #current(solution) {
    const family = name => Object.fromEntries(Object.entries(valueAt(solution, [name]) ?? {})
      .map(([lesson, values]) => [lesson, Object.entries(values ?? {})
        .filter(([number]) => this.#school.meetingsOf(lesson, number).length)])
      .filter(([, values]) => values.length).map(([lesson, values]) => [lesson, Object.fromEntries(values)]));
    return {time: family("time"), room: family("room")};
  }
}

function unpinned(pin, meeting) {
  return ["time", "room"].reduce((rest, family) => withValue(rest, variableOf(family, meeting), undefined), pin);
}

/** Few moves matter more than the ordinary costs, but never more than placing every meeting. */
function priorityOfMoves({rules}) {
  return rules?.some(({rule, weight, priority}) => rule === "placed" && weight != null && !priority) ? 0 : 1;
}
