// The week of one teacher, group or room: a column a day, and a row a period.

import {html} from "../../dom.js";
import {capitalised, counted} from "../../words.js";
import {inLanes} from "../lanes.js";
import {part} from "../marks.js";
import {joined} from "../wording.js";
import {card} from "./card.js";
import {timeOf} from "./school.js";

export function weekSheet(plan, owner) {
  const meetings = plan.weekOf(owner), placed = meetings.filter(meeting => plan.isPlaced(meeting));
  const periods = new Set(placed.flatMap(({day, period, length}) =>
    Array.from({length}, (_, later) => timeOf(day, period + later))));
  const name = `${capitalised(owner.by)} ${owner.id}`;
  return html("div", {class: "sheet"},
    html("div", {class: "sheet-title"},
      plan.marks.element("h3", part(owner.by, owner.id), name, {tabindex: -1}, name),
      html("span", {class: "muted small"}, `${counted(periods.size, "period")} a week`)),
    html("div", {class: "scroller"}, grid(plan, owner, placed)),
    tray(plan, owner.by === "room" ? plan.meetings : meetings, owner));
}

/** The meetings among these that have no time. */
export function tray(plan, meetings, owner) {
  const isMarked = meeting => plan.marks.on(meeting.part).length > 0;
  const waiting = meetings.filter(meeting => !plan.isPlaced(meeting)).sort((a, b) => isMarked(b) - isMarked(a));
  return waiting.length > 0 && html("div", {class: "tray"},
    html("h3", `Not placed: ${counted(waiting.length, "meeting")}`),
    html("div", waiting.map(meeting => card(plan, meeting, owner))));
}

/** The CSS grid area of some periods of a day. The headings take the first row and column, and each break a row. */
export function areaOf(school, day, period, length = 1) {
  const row = each => 1 + each + [...school.breaks].filter(before => before < each).length;
  const last = Math.min(period + length - 1, school.periods.length);
  return `${row(period)} / ${school.days.indexOf(day) + 2} / ${row(last) + 1}`;
}

/** A day's meetings in lanes, with periods counted from 1. */
export function dayInLanes(meetings, day) {
  return inLanes(meetings.filter(meeting => meeting.day === day)
    .map(meeting => ({meeting, start: meeting.period, end: meeting.period + meeting.length})));
}

/** Why nothing should be here, if there is a reason. */
export function absence(school, owner, day, period) {
  if (school.isClosed(day, period)) return "Closed";
  return school.isAway(owner, day, period) ? "Unavailable" : null;
}

function grid(plan, owner, meetings) {
  const {school} = plan;
  const rows = school.periods.map(period => (school.breaks.has(period) ? "var(--period) auto" : "var(--period)"));
  const style = {"--days": school.days.length, "grid-template-rows": `auto ${rows.join(" ")}`};
  return html("div", {class: "week", role: "group", "aria-label": `The week of ${owner.id}`, style},
    school.periods.map(period => periodHeading(school, period)),
    school.days.map((day, place) => [
      plan.marks.element("div", part(owner.by, owner.id, day), joined(owner.id, day),
        {class: "day", role: "note", tabindex: -1, style: {"grid-area": `1 / ${place + 2}`}}, day),
      school.periods.map(period => {
        const reason = absence(school, owner, day, period);
        const slot = {class: ["slot", reason?.toLowerCase()], style: {"grid-area": areaOf(school, day, period)}};
        return html("div", {...slot, "data-time": timeOf(day, period)}, reason);
      }),
      dayInLanes(meetings, day).map(({meeting, lane, lanes}) => card(plan, meeting, owner, {
        "grid-area": areaOf(school, day, meeting.period, meeting.length), "--lane": lane, "--lanes": lanes,
      })),
    ]));
}

function periodHeading(school, period) {
  const row = parseInt(areaOf(school, school.days[0], period));
  const [start, end] = school.clock[period - 1] ?? [], [resumes] = school.clock[period] ?? [];
  return [
    html("div", {class: "period", style: {"grid-row": row}},
      html("strong", period), start && html("span", start, html("span", {class: "ends"}, `–${end}`))),
    school.breaks.has(period) && period < school.periods.length
      && html("div", {class: "break", style: {"grid-row": row + 1}}, joined("Break", resumes && `${end}–${resumes}`)),
  ];
}
