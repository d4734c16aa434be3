// A small line chart that stretches to its box.

import {html, svg} from "./dom.js";
import {amount} from "./words.js";

const WIDE_RATIO = 50;

/**
 * `points` are `[x, y]`. The line runs as far as the one at `current`, which is marked.
 * With `until`, each value holds until the next one, and the last until that x.
 */
export function lineChart({title, points, ends, until, current = points.length - 1, mayCompress = true}) {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [least, most] = [Math.min(...ys), Math.max(...ys)];
  const compression = mayCompress && compressionFor(ys);
  const across = scale(until === undefined ? xs : [0, ...xs, until]);
  const up = scale(ys, compression || undefined);
  const place = ([x, y]) => `${across(x)} ${100 - up(y)}`;
  const drawn = points.slice(0, current + 1);
  const moves = drawn.slice(1).map(point => (until === undefined ? `L${place(point)}` : `H${across(point[0])}L${place(point)}`));
  const line = `M${place(drawn[0])}${moves.join("")}${until === undefined ? "" : "H100"}`;
  return html("figure", {class: "chart"},
    html("figcaption", title, compression && html("span", {class: "muted"}, " (log scale)")),
    html("div", {class: "chart-heights", "aria-hidden": true}, html("span", brief(most)), most > least && html("span", brief(least))),
    svg("svg", {
      viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img",
      "aria-label": `${title}: from ${amount(ys[0])} to ${amount(ys[current])}`,
    },
    until !== undefined && svg("path", {class: "chart-area", d: `${line}V100H${across(xs[0])}Z`}),
    svg("path", {class: "chart-line", d: line}),
    until === undefined && svg("path", {class: "chart-dots", d: drawn.map(point => `M${place(point)}h0`).join("")}),
    svg("path", {class: "chart-now", d: `M${place(points[current])}h0`})),
    html("div", {class: "chart-ends", "aria-hidden": true}, ends.map(end => html("span", end))));
}

/** For an axis. Only decimals are dropped. */
export const brief = number => amount(Math.abs(number) < 100 ? Number(number.toPrecision(4)) : Number(number.toFixed(2)));

/** A first cost often dwarfs the rest. This is a logarithm that also takes 0. */
function compressionFor(values) {
  const smallest = Math.min(...values.filter(value => value > 0));
  const isWide = Math.min(...values) >= 0 && Math.max(...values) > WIDE_RATIO * smallest;
  return isWide && (value => Math.log1p(value / smallest));
}

function scale(values, bend = value => value) {
  const [low, high] = [bend(Math.min(...values)), bend(Math.max(...values))];
  return value => (high > low ? Math.round(1e4 * (bend(value) - low) / (high - low)) / 100 : 50);
}
