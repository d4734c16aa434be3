// One day of a roster by the hour: the demand curves, and each person's shifts with their breaks.

import {html} from "../../dom.js";
import {counted} from "../../words.js";
import {isoDate, isoMinute} from "../calendar.js";
import {inLanes, mostLanes} from "../lanes.js";
import {flagsOf, part} from "../marks.js";
import {Axis} from "../timeline/axis.js";
import {row, stretch, timeline} from "../timeline/timeline.js";
import {joined} from "../wording.js";
import {coverageRow, edgesOf} from "./coverage.js";
import {dutyInWords, dutyPart, shortDate} from "./ward.js";

const HOUR = 60;

/** Those at work come first, in the order in which they start. */
export function inOrderOfStart(ward, people, day) {
  const start = person => ward.dutiesOf(person).find(duty => duty.shift.day === day)?.start ?? Number.MAX_SAFE_INTEGER;
  return people.toSorted((one, other) => start(one) - start(other));
}

export function daySheet(ward, people, day, now) {
  const curves = ward.curves.filter(curve => curve.day === day), shifts = ward.shiftsByDay.get(day) ?? [];
  const whole = new Axis({origin: isoDate(day), zone: ward.zoneName}, 0, 24 * HOUR), timeOf = wall => whole.timeOf(isoMinute(wall));
  const times = [
    // A flexible shift counts only for the hours that were chosen.
    ...shifts.flatMap(shift => (shift.flexible && !ward.openPlacesOf(shift) ? ward.staffOf(shift) : shift))
      .flatMap(({start, end}) => [start, end].map(timeOf)),
    ...curves.flatMap(curve => edgesOf(curve, whole)),
  ];
  const axis = times.length ? whole.between(Math.floor(Math.min(...times) / HOUR) * HOUR, Math.ceil(Math.max(...times) / HOUR) * HOUR) : whole;
  const open = inLanes(shifts.filter(shift => ward.openPlacesOf(shift))
    .map(shift => ({shift, start: timeOf(shift.start), end: timeOf(shift.end)})));
  return timeline(axis, {now}, [
    curves.map(curve => coverageRow(ward, curve, axis)),
    open.length > 0 && row("tasks open", html("div", "Open places"), {style: {"--lanes": mostLanes(open)}},
      open.map(span => openBar(ward, axis, span))),
    people.map(person => personRow(ward, person, day, axis, timeOf)),
  ]);
}

function openBar(ward, axis, {shift, start, end, lane}) {
  const places = `${counted(ward.openPlacesOf(shift), "place")} open`;
  return ward.marks.element("button", part("open", shift.id), joined(shortDate(shift.day), shift.name, shift.times, places),
    {class: ["bar tinted", ward.hasPlan && "movable"], tabindex: -1,
      style: {...ward.tints.get(shift.kind), ...axis.span(start, end), "--lane": lane}},
    html("span", {class: "label"}, joined(shift.name, places)));
}

/** The whole track is the person's part for the day, as a cell of the grid is. */
function personRow(ward, person, day, axis, timeOf) {
  const duties = ward.dutiesOf(person).filter(duty => duty.shift.day === day);
  const bar = duty => {
    const own = axis.between(axis.timeOf(duty.row.start), axis.timeOf(duty.row.end));
    return html("div", {
      class: ["bar tinted movable", ...flagsOf(duty)], "data-shift": duty.shift.id,
      style: {...ward.tints.get(duty.shift.kind), ...axis.span(own.start, own.end)},
    }, (duty.row.breaks ?? []).map(span => html("span", {class: "pause", style: own.span(...span.map(each => own.timeOf(each)))})),
    html("span", {class: "label"}, duty.shift.flexible ? duty.times : joined(duty.shift.name, duty.times)));
  };
  const words = joined(person.name, shortDate(day), duties.length ? duties.map(dutyInWords) : "Off");
  return html("div", {class: "row tasks duties"},
    ward.marks.element("div", part("person", person.id), joined(person.name, person.tags.join(", ")), {role: "note", tabindex: -1}, person.name),
    ward.marks.element("div", dutyPart(person, day), words, {class: "track", role: "note", tabindex: -1},
      person.away.map(span => stretch(axis, "downtime", ...span.map(timeOf), "Away")), duties.map(bar)));
}
