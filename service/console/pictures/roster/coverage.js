// People at work against a demand curve.

import {html} from "../../dom.js";
import {capitalised} from "../../words.js";
import {Axis} from "../timeline/axis.js";
import {row, stepChart} from "../timeline/timeline.js";
import {figure, joined} from "../wording.js";
import {shortDate} from "./ward.js";

export const COVERAGE_KEY = {use: "At work", limit: "Needed", ideal: "Ideal", excess: "Short"};

/** A curve without an id has only its place in the request for a name. */
export const curveName = ({name, needs}) => (/^demand\/\d+$/.test(name) ? capitalised(needs.join(", ") || "demand") : name);

export const isShort = ({min, present}) => min.some((needed, place) => present[place] < needed);

/** A day's curve in small, for the grid. */
export function coverageCell(ward, curve, top) {
  const clock = new Axis({origin: curve.from, zone: ward.zoneName}, 0, 1), axis = clock.between(0, edgesOf(curve, clock).at(-1));
  return ward.marks.element("div", curve.part, inWords(curve, axis), {class: "curve", role: "note", tabindex: -1}, chart(axis, curve, top));
}

/** A day's curve on a timeline, with each step's figures. */
export function coverageRow(ward, curve, axis) {
  const top = Math.max(1, ...curve.present, ...curve.ideal ?? curve.min), edges = edgesOf(curve, axis);
  const steps = curve.min.map((needed, place) => {
    const [start, end] = edges.slice(place), present = curve.present[place];
    const title = joined(axis.period(start, end), `${present} at work`, `${needed} needed`, curve.ideal && `${curve.ideal[place]} ideal`);
    return html("div", {class: ["stretch", "count", present < needed && "short"], title, style: axis.span(start, end)},
      html("span", html("b", present), html("br"), needed));
  });
  const heading = ward.marks.element("div", curve.part, inWords(curve, axis), {role: "note", tabindex: -1},
    curveName(curve), html("small", "at work", html("br"), "needed"));
  return row("coverage", heading, {}, chart(axis, curve, top), steps);
}

/** When each step starts, and then when the last one ends. A clock change can lengthen a step. */
export const edgesOf = ({times, step}, axis) => [...times.map(time => axis.timeOf(time)), axis.timeOf(times.at(-1)) + step];

/** What is needed lies under what is there, so that only a shortage shows. */
function chart(axis, curve, top) {
  const {min, ideal, present} = curve, edges = edgesOf(curve, axis);
  const steps = figures => [...figures, 0].map((each, place) => [edges[place], each]);
  return stepChart(axis, top, [
    isShort(curve) && ["excess", steps(min)], ["use", steps(present)], ideal && ["ideal", steps(ideal)], ["limit", steps(min)],
  ]);
}

function inWords(curve, axis) {
  const {times, step, min, present} = curve, shortages = min.map((needed, place) => Math.max(0, needed - present[place]));
  const worst = Math.max(...shortages), hours = shortages.reduce((sum, each) => sum + each, 0) * step / 60;
  const when = axis.timeOfDay(axis.timeOf(times[shortages.indexOf(worst)]));
  return joined(curveName(curve), shortDate(curve.day),
    worst ? `${figure(hours)} h of work short, at worst ${worst} too few at ${when}` : "covered all day");
}
