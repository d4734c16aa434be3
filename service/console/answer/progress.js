// The headline figures, and how the cost fell while this tab was watching.

import {hasEnded} from "../api.js";
import {lineChart} from "../chart.js";
import {html} from "../dom.js";
import {amount, duration} from "../words.js";
import {secondsRun} from "./outcome.js";

const MOST_POINTS = 1000;
const MOST_LEVELS_CHARTED = 3;

const histories = new Map(); // by job: each better solution's `{seconds, objective, levels}`

export function noteProgress(job) {
  const {objective, levels = [], stats} = job.result ?? {};
  if (typeof objective !== "number") return;
  const history = histories.get(job.id) ?? [];
  const [last, point] = [history.at(-1), {seconds: stats?.best_seconds ?? secondsRun(job), objective, levels}];
  if (last?.objective === objective && JSON.stringify(last.levels) === JSON.stringify(levels)) return;
  const kept = point.seconds < last?.seconds ? history.filter(each => each.seconds < point.seconds) : history; // a second attempt
  histories.set(job.id, [...kept.length < MOST_POINTS ? kept : kept.filter((_, index) => index % 2 === 0), point]);
}

const totalOf = request => (request.objective ? "Objective" : "Cost");

export function figures(job, request) {
  const {objective, bound, levels = [], solver} = job.result ?? {};
  return [
    ...levels.map(({priority, cost}) => [`Priority ${priority} cost`, amount(cost), "It outweighs every cost at a lower priority."]),
    objective != null && [totalOf(request), amount(objective)],
    bound != null && job.result.outcome !== "optimal" && ["Bound", amount(bound), "No solution can beat this."],
    job.started_at && ["Time", duration(secondsRun(job))],
    solver && ["Solver", solver],
  ].filter(Boolean).map(([name, value, title]) => html("div", {title}, html("dt", name), html("dd", value)));
}

export function charts(job, request) {
  const history = histories.get(job.id) ?? [];
  if (history.length < (hasEnded(job) ? 2 : 1)) return null;
  const until = Math.max(secondsRun(job), history.at(-1).seconds);
  const chart = (title, valueOf) => lineChart({
    title, until, points: history.map(point => [point.seconds, valueOf(point)]), ends: ["0", duration(until)],
  });
  const costAt = priority => point => Number(point.levels.find(level => level.priority === priority)?.cost ?? 0);
  const priorities = history.at(-1).levels.map(level => level.priority).filter(priority => history.some(costAt(priority)));
  return [
    priorities.slice(0, MOST_LEVELS_CHARTED).map(priority => chart(`Priority ${priority} cost`, costAt(priority))),
    chart(totalOf(request), point => point.objective),
  ];
}
