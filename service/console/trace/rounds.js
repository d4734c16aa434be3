// The rounds of the penalty method.

import {brief, lineChart} from "../chart.js";
import {fill, html} from "../dom.js";
import {familiesOf} from "../values/families.js";
import {dataTable, keepInView, scroller} from "../widgets.js";
import {variableName} from "../words.js";
import {figure} from "./sentences.js";

const MOST_COORDINATES = 6;

export function roundsPanel(rounds) {
  const points = rounds.map(({point}) => familiesOf(point ?? {}).flatMap(family => family.members).slice(0, MOST_COORDINATES));
  const names = points.at(-1).map(({path}) => variableName(path));
  const rows = rounds.map(({k, objective, violation}, index) => html("tr", html("th", {scope: "row"}, index + 1),
    [k, objective, violation, ...names.map((_, axis) => points[index][axis]?.value)].map(value => html("td", figure(value)))));
  const charts = html("div", {class: "trace-charts"});

  function show(done) {
    const chart = (title, pairs, options) => pairs.flat().every(Number.isFinite) && lineChart({title, points: pairs, current: done - 1, ...options});
    const byRound = (title, key) => chart(title, rounds.map((round, index) => [index, round[key]]), {ends: ["round 1", rounds.length]});
    const [xs, ys] = [0, 1].map(axis => points.map(point => point[axis]?.value));
    fill(charts, byRound("Objective", "objective"), byRound("Worst miss of a rule", "violation"),
      names.length > 1 && xs.every(Number.isFinite) && chart(`The point: ${names[1]} against ${names[0]}`, xs.map((x, index) => [x, ys[index]]),
        {ends: [brief(Math.min(...xs)), brief(Math.max(...xs))], mayCompress: false}));
    rows.forEach((row, index) => { row.className = index === done - 1 ? "current" : index < done ? "" : "ahead"; });
    keepInView(rows[done - 1].firstChild);
  }

  const table = scroller("Rounds", dataTable(["Round", "k", "Objective", "Worst miss", ...names], rows));
  return {element: html("section", {class: "stack trace-rounds"}, charts, table), show};
}
