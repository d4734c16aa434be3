// How a job stands, in words.

import {html} from "../dom.js";
import {amount, counted} from "../words.js";

const STOPS = {
  time_limit: "The time ran out",
  stall_limit: "The search stopped improving",
  gap: "The search came near enough to the bound",
  step_limit: "The search used all its steps",
  cancelled: "It was cancelled",
};

export function outcomeBadge(job) {
  const [tone, label] = standing(job);
  return html("span", {class: ["badge", tone]}, label);
}

export function outcomeSentence(job) {
  return standing(job)[2];
}

/** While a job runs, this trusts the browser's clock to agree with the server's. */
export function secondsRun(job) {
  return Math.max((job.finished_at ? Date.parse(job.finished_at) : Date.now()) - Date.parse(job.started_at), 0) / 1000;
}

function standing({status, result, queue_position: position, error}) {
  const isSolved = ["feasible", "optimal"].includes(result?.outcome);
  if (status === "queued") return ["busy", "Queued", `Waiting for a worker${position > 1 ? `, behind ${counted(position - 1, "job")}` : ""}.`];
  if (status === "running") return ["busy", "Solving", isSolved ? "This is the best so far. The search goes on." : "Looking for a first solution."];
  if (status === "failed") return ["bad", "Failed", error.detail];
  if (status === "cancelled") return ["warn", "Cancelled", isSolved ? "This is the best that was found in time." : "No solution had been found."];
  if (result.outcome === "infeasible") return ["bad", "No solution", "It is proved that the hard rules cannot all be kept."];
  if (result.outcome === "unbounded") return ["warn", "Unbounded", "The objective can be improved without end."];
  const stop = STOPS[result.stop_reason];
  if (!isSolved) {
    if (result.solver === "ac3" && !stop) return ["warn", "Narrowed", "Propagation alone does not settle it. These values are left."];
    return ["warn", "Not solved", `${stop ?? "The search ended"} with no solution found. There may still be one.`];
  }
  if (result.outcome === "optimal") return ["good", "Optimal", `Every hard rule is kept, and it is proved that nothing is better.${tally(result)}`];
  if (result.objective == null) return ["good", "Solved", `Every rule is kept.${tally(result)}`];
  return ["good", "Solved", `Every hard rule is kept. ${stop ? `${stop}, so a` : "A"} better solution may exist.${tally(result)}`];
}

function tally({count, exhausted}) {
  if (count == null) return "";
  return exhausted ? ` There ${count === 1 ? "is" : "are"} exactly ${counted(count, "solution")}.` : ` It found ${amount(count)}, and there may be more.`;
}
