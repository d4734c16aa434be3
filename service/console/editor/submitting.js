// What is sent for the editor's text. A job's text goes with the edits that were made by hand in its picture.

import {api} from "../api.js";
import {isObject, parseJson} from "../json.js";
import {repairSettings} from "../pictures/editing.js";
import {editedRequest, editsOf, replanBody, stepsOf} from "../pictures/edits.js";
import {tidy, withMembers} from "./rewrite.js";

const MADE_BY_A_REPLAN = {parent: undefined, line: undefined, search: undefined};

/** As a plan of its own, outside the line of the job that it came from. */
export function requestToSolve(text, {job, original}) {
  const request = parseJson(text);
  if (!job || !isObject(request)) return text;
  const isEdited = editsOf(job.id) && request.template === parseJson(original).template;
  return withMembers(isEdited ? tidy(JSON.stringify(editedRequest(job, request))) : text, MADE_BY_A_REPLAN);
}

export function mayReplan(request, {job, template}) {
  return Boolean(template && request?.template === template && (job.result?.solution ?? job.result?.closest));
}

/** The next job of the line: the changed request, from the plan as it stands, with as few moves as will do. */
export function replan(text, {job, original, memory}) {
  const [before, after] = [parseJson(original), parseJson(text)];
  const changes = Object.keys({...before, ...after}).filter(key => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
  return api.replan(job.id, {
    now: memory.now,
    ...Object.fromEntries(changes.filter(key => key !== "start" && !(key in MADE_BY_A_REPLAN)).map(key => [key, after[key] ?? null])),
    ...repairSettings({data: {}, ...after}),
    ...(editsOf(job.id) && replanBody(after, stepsOf(job.id))),
  }, {brief: true});
}
