// How a job stands, in words.

import {reasonOf} from "../api.js";
import {html} from "../dom.js";
import {amount, counted, listed} from "../words.js";

const STOPS = {
  time_limit: "The time ran out",
  stall_limit: "The search stopped improving",
  gap: "The search came near enough to the bound",
  step_limit: "The search used all its steps",
  cancelled: "It was cancelled",
};

export const badge = ([tone, label]) => html("span", {class: ["badge", tone]}, label);

export const jobName = job => job.name || `Job ${job.id.slice(0, 8)}`;

export const versionOf = job => `Version ${job.generation + 1}`;

export const isSolved = result => ["feasible", "optimal"].includes(result?.outcome);

/** While a job runs, this trusts the browser's clock to agree with the server's. */
export function secondsRun(job) {
  return Math.max((job.finished_at ? Date.parse(job.finished_at) : Date.now()) - Date.parse(job.started_at), 0) / 1000;
}

/** A tone, a label and a sentence. In a list of jobs, where only the first two are shown, there is no `request`. */
export function standing({status, result, parent, queue_position: position, error}, request = {}) {
  if (status === "queued") return ["busy", "Queued", `Waiting for a worker${position > 1 ? `, behind ${counted(position - 1, "job")}` : ""}.`];
  if (status === "running") {
    return ["busy", "Solving", isSolved(result) ? "This is the best so far. The search goes on." : "Looking for a first solution."];
  }
  if (status === "failed") return ["bad", "Failed", reasonOf(error)];
  if (status === "cancelled") {
    return ["warn", "Cancelled", isSolved(result) ? "This is the best that was found in time." : "No solution had been found."];
  }
  if (request.search === false && (result.solution ?? result.closest)) {
    return standingUnsearched(result, request, "Kept", "This plan was kept as it stood, with no search.");
  }
  return isSolved(result) ? solved(result, request, parent) : unsolved(result);
}

/** The same for a plan that no search has seen, from its check. */
export function standingUnsearched({violations}, request, label, sentence) {
  const broken = violations.filter(each => each.hard).length;
  const kept = broken ? `It breaks ${counted(broken, "hard rule")}.` : rulesKept({violations}, request);
  return [broken ? "bad" : "good", label, `${sentence} ${kept}`];
}

function unsolved({outcome, solver, stop_reason: reason}) {
  if (outcome === "infeasible") return ["bad", "No solution", "It is proved that the hard rules cannot all be kept."];
  if (outcome === "unbounded") return ["warn", "Unbounded", "The objective can be improved without end."];
  if (solver === "ac3" && !STOPS[reason]) return ["warn", "Narrowed", "Propagation alone does not settle it. These values are left."];
  return ["warn", "Not solved", `${STOPS[reason] ?? "The search ended"} with no solution found. There may still be one.`];
}

function solved(result, request, parent) {
  const isReplanned = Boolean(parent || request.change_cost);
  const label = isReplanned ? "Re-planned" : result.outcome === "optimal" ? "Optimal" : "Solved";
  const sentences = [rulesKept(result, request, result.objective == null ? "rule" : "hard rule"), quality(result, request), tally(result)];
  return ["good", label, sentences.filter(Boolean).join(" ")];
}

function rulesKept({violations = []}, {waive}, noun = "hard rule") {
  const past = violations.filter(each => each.past).length;
  const exceptions = [waive?.length && "what is waived", past && `${counted(past, "case")} in the past`].filter(Boolean);
  return `Every ${noun} is kept${exceptions.length ? `, but for ${listed(exceptions)}` : ""}.`;
}

/** A proof holds only among the plans that the request leaves open, and counts the moves if those cost. */
function quality({outcome, objective, stop_reason: reason}, {change_cost: changeCost, change_priority: priority, pin, now}) {
  if (objective == null) return null;
  if (outcome !== "optimal") return `${STOPS[reason] ? `${STOPS[reason]}, so a` : "A"} better solution may exist.`;
  const fixed = [Object.keys(pin ?? {}).length && "the pins", now != null && "the past"].filter(Boolean);
  const among = fixed.length ? ` that keeps ${listed(fixed)}` : "";
  if (!changeCost) return `It is proved that nothing${among} is better.`;
  return `No plan${among} ${priority ? "could do as well with fewer changes" : "costs less once its changes are counted"}. One with more changes may suit the rules better.`;
}

function tally({count, exhausted}) {
  if (count == null) return null;
  return exhausted ? `There ${count === 1 ? "is" : "are"} exactly ${counted(count, "solution")}.` : `It found ${amount(count)}, and there may be more.`;
}
