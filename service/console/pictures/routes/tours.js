// The tours on a timeline: a row for each vehicle, with its driving, waiting, visits and breaks.

import {html} from "../../dom.js";
import {part} from "../marks.js";
import {row, stretch} from "../timeline/timeline.js";
import {joined} from "../wording.js";

export function vehicleRows(fleet, tours) {
  return [...Map.groupBy(tours, tour => tour.vehicle)].map(([vehicle, own]) => {
    const totals = fleet.totalsOf({stops: own.flatMap(tour => tour.stops), distance: sum(own, "distance"), duration: sum(own, "duration")});
    const heading = fleet.marks.element("div", part("vehicle", vehicle.id), joined(vehicle.name, totals),
      {role: "note", tabindex: -1}, vehicle.name);
    return row("tasks tour", heading, {"data-owner": vehicle.id}, offHours(fleet.axis, own), own.map(tour => tourParts(fleet, tour)));
  });
}

/** Shows, in its own row, when a visit may start. */
export function showWindows(fleet, element) {
  for (const each of element.closest(".timeline").querySelectorAll(".window")) each.remove();
  const visit = [...fleet.visits.values()].find(each => each.part === element.dataset.part);
  element.parentElement.prepend(...(visit?.windows ?? []).map(window => stretch(fleet.axis, "window", ...window)).filter(Boolean));
}

const sum = (tours, key) => tours.reduce((total, tour) => total + tour[key], 0);

function offHours(axis, tours) {
  const edges = [axis.start, ...tours.flatMap(({hours: [from, to]}) => [from, to ?? axis.end]), axis.end];
  return edges.map((start, place) => (
    place % 2 === 0 && start < edges[place + 1] && stretch(axis, "closed", start, edges[place + 1], "Off duty")));
}

function tourParts(fleet, {vehicle, stops, leaves, returns, breaks}) {
  const {axis} = fleet, tint = fleet.tints.get(vehicle.id);
  const spell = (kind, word, start, end) => end > start && stretch(axis, kind, start, end, `${word}, ${axis.period(start, end)}`, tint);
  return stops.length > 0 && [
    stops.map(({row: {arrival, start}}, place) => [
      spell("driving tinted", "Driving", stops[place - 1]?.row.end ?? leaves, arrival), spell("waiting-time", "Waiting", arrival, start),
    ]),
    spell("driving tinted", "Driving", stops.at(-1).row.end, returns),
    breaks.map(span => spell("rest", "Break", ...span)),
    stops.map(visit => fleet.button(visit, "bar", axis.span(visit.row.start, visit.row.end), html("span", {class: "label"}, visit.name))),
  ];
}
