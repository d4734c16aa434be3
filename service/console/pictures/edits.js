// A job's edits by hand. They are kept in the browser as a list of steps, so they outlast the page.
//
// A step has `words`, and any of:
// - `set`: values that are changed and pinned, each as `[variable, value]`;
// - `loose`: values that are changed, but that a re-plan may change again;
// - `unpin`: variables;
// - `record`: `{list, id, fields}`, new fields for one of the request's records;
// - `waive`: instances of rules to make an exception of.

import {api, ApiError, hasEnded} from "../api.js";
import {idOf, withValues} from "./records.js";

const WAIT_SECONDS = 60;
const MOST_JOBS = 200;
const KEY = "arcwise.edits";

const stored = () => JSON.parse(localStorage.getItem(KEY)) ?? {};

export const stepsOf = jobId => stored()[jobId] ?? [];

export function storeSteps(jobId, steps) {
  const {[jobId]: _, ...others} = stored();
  const kept = Object.entries(others).slice(-MOST_JOBS);
  localStorage.setItem(KEY, JSON.stringify(Object.fromEntries(steps.length ? [...kept, [jobId, steps]] : kept)));
}

/** Null if the plan is as the solver left it. */
export function editsOf(jobId) {
  const count = stepsOf(jobId).length;
  return count ? {count} : null;
}

export const planOf = (request, result) => result.solution ?? result.closest ?? request.start ?? request.pin ?? {};

/** A step's changes to the pins, for `withValues`. */
function pinChanges({set = [], loose = [], unpin = []}) {
  return [...[...unpin, ...loose.map(([variable]) => variable)].map(variable => [variable, undefined]), ...set];
}

/** The request and its plan after some steps, and the `values` that they changed: `{request, solution, values}`. */
export function afterSteps(start, steps) {
  return steps.reduce(({request, solution, values = {}}, step) => {
    const {set = [], loose = [], record, waive} = step;
    return {
      solution: withValues(solution, [...loose, ...set]),
      values: withValues(values, [...loose, ...set]),
      request: {
        ...request,
        pin: withValues(request.pin ?? {}, pinChanges(step)),
        ...(record && {data: withRecord(request.data, record)}),
        ...(waive && {waive: [...request.waive ?? [], ...waive]}),
      },
    };
  }, start);
}

/** The request with the edits written into it, so that solving it again keeps them. */
export function editedRequest(job, request) {
  const edited = afterSteps({request, solution: planOf(request, job.result)}, stepsOf(job.id));
  return {...edited.request, start: edited.solution};
}

/** The steps as the body of a re-plan. */
export function replanBody(request, steps) {
  const edited = afterSteps({request, solution: {}}, steps).request, set = withValues({}, steps.flatMap(pinChanges));
  const patch = withValues({}, steps.flatMap(({record}) => (
    Object.entries(record?.fields ?? {}).map(([field, value]) => [[record.list, record.id, field], value]))));
  return {set, patch, pin: edited.pin, waive: edited.waive};
}

const keptJobs = new Map();

/** Resolves to an ended job whose plan is exactly the edited one, whether or not that breaks a rule. */
export async function keepEdits(job, request) {
  const steps = stepsOf(job.id), key = JSON.stringify([job.id, steps]);
  const start = withValues(planOf(request, job.result), steps.flatMap(({loose = []}) => loose));
  const kept = keptJobs.get(key) ?? await api.replan(job.id, {...replanBody(request, steps), start, search: false}, {brief: true});
  keptJobs.set(key, kept);
  const ended = await api.job(kept.id, {wait: WAIT_SECONDS}).catch(error => {
    keptJobs.delete(key);
    throw error;
  });
  if (!hasEnded(ended)) throw new ApiError(409, {detail: "The edited plan is still waiting for a worker. Try again soon."});
  if (ended.error) throw new ApiError(422, ended.error);
  return ended;
}

function withRecord(data, {list, id, fields}) {
  const changed = record => (idOf(record) === id ? {...(record.id === undefined ? {id: record} : record), ...fields} : record);
  return {...data, [list]: data[list].map(changed)};
}
