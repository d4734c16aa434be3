// The headline figures, and how the cost fell.

import {hasEnded} from "../api.js";
import {lineChart} from "../chart.js";
import {html} from "../dom.js";
import {amount, duration} from "../words.js";
import {secondsRun} from "./outcome.js";

const MOST_LEVELS_CHARTED = 3;

export const totalOf = request => (request.objective ? "Objective" : "Cost");

/** With a `verdict`, the plan has been changed by hand, and nothing that the search found out holds for it. */
export function figures(job, request, verdict) {
  const {objective, bound, levels = [], solver} = verdict ?? job.result ?? {};
  const before = verdict && job.result.objective;
  return [
    ...levels.filter(level => level.cost).map(({priority, cost}) => [`Priority ${priority} cost`, amount(cost), "It outweighs every cost at a lower priority."]),
    objective != null && [totalOf(request), amount(objective)],
    before != null && ["Before the edits", amount(before)],
    bound != null && job.result.outcome !== "optimal" && ["Bound", amount(bound), "No solution can beat this."],
    !verdict && job.started_at && ["Time", duration(secondsRun(job))],
    solver && ["Solver", solver],
  ].filter(Boolean).map(([name, value, title]) => html("div", {title}, html("dt", name), html("dd", value)));
}

/** `improvements` are those of the last whole result. The job may be a brief one, with a later cost. */
export function charts(job, request, improvements = []) {
  const {objective, levels, stats} = job.result ?? {};
  if (typeof objective !== "number") return null;
  const seconds = stats?.best_seconds ?? secondsRun(job);
  const history = [...improvements.filter(each => each.seconds < seconds), {seconds, objective, levels}];
  if (history.length < 2 && hasEnded(job)) return null;
  const until = Math.max(secondsRun(job), seconds);
  const chart = (title, valueOf) => lineChart({
    title, until, points: history.map(point => [point.seconds, Number(valueOf(point))]), ends: ["0", duration(until)],
  });
  const costAt = priority => point => point.levels?.find(level => level.priority === priority)?.cost ?? 0;
  const priorities = (levels ?? []).map(level => level.priority).filter(priority => history.some(costAt(priority)));
  return [
    priorities.slice(0, MOST_LEVELS_CHARTED).map(priority => chart(`Priority ${priority} cost`, costAt(priority))),
    chart(totalOf(request), point => point.objective),
  ];
}
