// The plan on view with its edits by hand: what the service says of it, and the job that re-plans around them.

import {api} from "../api.js";
import {afterSteps, planOf, replanBody, stepsOf, storeSteps} from "./edits.js";
import {withValues} from "./records.js";

const PROBLEM_KEYS = ["template", "data", "variables", "define", "constraints", "objective", "waive"];
const STALL_SECONDS = 2;
const MOVES_WORTH_WORK = 10;
// The rule that charges for work that nobody does.
const WORK_RULES = {
  timetable: {rule: "placed"},
  roster: {rule: "cover", byDefault: [{weight: 1, priority: 1}]},
  routes: {rule: "served", byDefault: [{weight: 1, priority: 1}]},
};

/**
 * Its `version` is `{request, solution, verdict, before, stuck}`. The `verdict` is the job's result or else a check,
 * `before` is the solution that moves are counted from, if any, and `stuck` are the hard rules that the pins alone break.
 */
export class Editing {
  /** Where the past ends, as a request says it, or null if everything may change. */
  now = null;
  #context;
  #preparation;

  /** `fitted(solution)` leaves out what the records no longer have, which a `start` may name and a check would refuse. */
  constructor(context, fitted = solution => solution) {
    this.#context = context;
    this.fitted = fitted;
    const {request, result} = context, solution = planOf(request, result);
    const before = result.changes?.length && withValues(solution, result.changes.map(({variable, from}) => [variable, from]));
    this.solved = {request, solution, verdict: result, before: before || null, stuck: []};
    this.version = this.solved;
    this.steps = [];
  }

  get hasStoredSteps() {
    return this.#storedSteps().length > 0;
  }

  get canUndo() {
    return this.hasStoredSteps || Boolean(this.#context.job.parent);
  }

  /** Takes up the edits that were made before this page was drawn. */
  restore() {
    return this.#goTo(this.#storedSteps());
  }

  add(step) {
    return this.#goTo([...this.#storedSteps(), step]); // another tab may have added some
  }

  /** Takes back the last edit, or else goes back to the job that this one re-planned. */
  async undo() {
    const steps = this.#storedSteps();
    if (!steps.length) return this.#context.open(this.#context.job.parent);
    await this.#goTo(steps.slice(0, -1));
  }

  discard() {
    return this.#goTo([]);
  }

  /** A check of the plan on view, with more keys such as `suggest` or `candidates`. */
  async ask(question, signal) {
    await this.#preparation;
    return this.#check(this.version, question, signal);
  }

  /** What a step would do, in the form of a candidate: its `delta`, `level_deltas` and new `violations`, with the `rows`. */
  async trial(step, signal) {
    // A job's own result counts its cost of change, so the comparison is with a check.
    const present = this.version.checked ??= await this.ask({}, signal);
    const next = await this.#check(afterSteps(this.version, [step]), {}, signal);
    const rise = (one, other) => (one == null || other == null ? null : one - other);
    return {
      rows: next.rows,
      delta: rise(next.objective, present.objective),
      level_deltas: next.levels?.map(({priority, cost}, place) => ({priority, cost: rise(cost, present.levels?.[place].cost)})),
      violations: next.violations.filter(isNewTo(present)),
    };
  }

  /** The first check builds the model, so it is best made before anything is lifted. That would report any error. */
  prepare() {
    this.#preparation ??= this.#check(this.version).catch(() => {});
  }

  async replan() {
    const {request, job, open} = this.#context;
    const body = {...replanBody(request, this.steps), ...repairSettings(request), now: this.now};
    open((await api.replan(job.id, body, {brief: true})).id);
  }

  #storedSteps() {
    return this.#context.readOnly ? [] : stepsOf(this.#context.job.id);
  }

  /** Nothing changes unless the service has answered. */
  async #goTo(steps) {
    this.version = steps.length ? await this.#checked(steps) : this.solved;
    this.steps = steps;
    storeSteps(this.#context.job.id, steps);
  }

  async #checked(steps) {
    const edited = afterSteps(this.solved, steps);
    const verdict = await this.#check(edited), isHard = violation => violation.hard;
    // A partial plan breaks only what no way of filling in the rest can mend.
    const pinsAlone = verdict.violations.some(isHard) && await this.#check({request: edited.request, solution: edited.request.pin});
    return {...edited, verdict, checked: verdict, before: this.solved.solution, stuck: pinsAlone ? pinsAlone.violations.filter(isHard) : []};
  }

  /** It sends the problem whole, because a check of the job would count its pins and its cost of change. */
  #check({request, solution, values}, question, signal) {
    const problem = Object.entries(request).filter(([key]) => PROBLEM_KEYS.includes(key));
    // The edits go in `set` too, for the service to add what follows from them, such as the setups of a new order.
    const plan = {solution: this.fitted(solution), set: values, now: this.now ?? undefined};
    return api.checkPlan({...Object.fromEntries(problem), ...plan, ...question}, signal);
  }
}

/** Tells whether a violation is one that a verdict did not have, or had at less cost. */
export function isNewTo({violations}) {
  const identity = ({pointer, constraint, at, items}) => JSON.stringify([pointer, constraint, at, items]);
  const size = ({cost, actual, limit}) => cost ?? (Math.abs(actual - limit) || 0);
  const sizes = new Map(violations.map(each => [identity(each), size(each)]));
  return violation => !(size(violation) <= sizes.get(identity(violation)));
}

/** The keys with which a re-plan moves little and ends soon, where the request has no such keys of its own. */
export function repairSettings(request) {
  return {...(request.change_cost == null && fewestMoves(request)), stall_limit: request.stall_limit ?? STALL_SECONDS};
}

/** Few moves matter more than the ordinary costs, but much less than work that is left undone. */
function fewestMoves({template, data}) {
  const {rule: kind, byDefault} = WORK_RULES[template] ?? {};
  const soft = (data.rules ?? []).filter(({rule, weight}) => rule === kind && weight > 0);
  const [least] = [...soft, ...byDefault ?? []].sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0) || a.weight - b.weight);
  const cost = least ? least.weight / MOVES_WORTH_WORK : 1, rounded = number => Number(number.toPrecision(3));
  // One more visit shifts the starts of all that follow it, which people hardly notice.
  const costs = template === "routes" ? {vehicle: rounded(cost), start: rounded(cost / MOVES_WORTH_WORK ** 2)} : rounded(cost);
  return {change_cost: costs, change_priority: least ? least.priority ?? 0 : 1};
}
