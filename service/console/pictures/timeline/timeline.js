// Rows along a time axis, as the Gantt chart, a roster's day and the routes' timeline have them.

import {html, svg} from "../../dom.js";
import {nameColumn} from "../widths.js";

export const TICKS_IN_VIEW = 12;
const MOST_ZOOM = 64;

/** `now` is shaded as the past, if it is given. */
export function timeline(axis, {zoom = 1, now}, rows) {
  const ticks = axis.ticks(TICKS_IN_VIEW * zoom), hasPast = now != null && axis.timeOf(now) > axis.start;
  const style = {"--zoom": zoom, ...nameColumn(rows.flat().filter(Boolean).map(each => each.firstChild.firstChild.textContent))};
  // A date needs the room of two ticks.
  const hasRoom = place => !ticks[place + 1]?.day;
  return html("div", {class: "scroller tall"}, html("div", {class: "timeline", style},
    row("axis", html("div"), {}, ticks.map(({time, label, day}, place) => (
      html("span", {class: "tick", style: axis.span(time)}, day && hasRoom(place) && html("strong", day), label)))),
    html("div", {class: "rulings", "aria-hidden": true},
      ticks.map(({time}) => html("span", {style: axis.span(time)})),
      hasPast && html("div", {class: "past", style: axis.span(axis.start, axis.timeOf(now))})),
    rows));
}

export function row(kind, label, attributes, ...children) {
  return html("div", {class: ["row", kind]}, label, html("div", {class: "track", ...attributes}, children));
}

/** A stretch of time without a part of its own, such as closed hours. */
export function stretch(axis, kind, start, end, title, style) {
  return axis.shows(start, end) && html("div", {class: ["stretch", kind], title, style: {...axis.span(start, end), ...style}});
}

/** Figures that change in steps. Each layer is `[kind, steps]`, with steps as `[time, figure from then on]`. */
export function stepChart(axis, top, layers) {
  const outline = steps => `M0 1${steps.map(([time, figure]) => `H${axis.share(time)}V${1 - figure / top}`).join("")}H1V1`;
  return svg("svg", {class: "steps", viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true},
    layers.filter(Boolean).map(([kind, steps]) => svg("path", {class: kind, d: outline(steps)})));
}

/** Explains those of the `meanings`, by class, that are drawn. */
export function keyTo(drawn, meanings) {
  return Object.entries(meanings).filter(([kind]) => drawn.querySelector(`.${kind}`))
    .map(([kind, meaning]) => html("li", html("span", {class: ["sample", `like-${kind}`]}), meaning));
}

/** They keep one point of the view where it is: by default its top left, and with an `anchor` of 0.5 its middle. */
export function zoomButtons(frame, anchor = 0) {
  const {zoom = 1} = frame.settings, scroller = () => frame.element.querySelector(".scroller");
  const zoomTo = next => {
    const {scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight} = scroller();
    frame.draw({zoom: next});
    const now = scroller();
    now.scrollTo((scrollLeft + clientWidth * anchor) / scrollWidth * now.scrollWidth - now.clientWidth * anchor,
      (scrollTop + clientHeight * anchor) / scrollHeight * now.scrollHeight - now.clientHeight * anchor);
  };
  const isPossible = next => next >= 1 && next <= MOST_ZOOM;
  const button = (id, label, text, next) => (
    html("button", {id, "aria-label": label, "aria-disabled": !isPossible(next), onclick: () => isPossible(next) && zoomTo(next)}, text));
  return html("span", {class: "toolbar"}, button("zoom-out", "Zoom out", "−", zoom / 2), button("zoom-in", "Zoom in", "+", zoom * 2));
}
