// The week of one teacher, group or room: a column a day, and a row a period.

import {html} from "../../dom.js";
import {counted} from "../../words.js";
import {inLanes} from "../lanes.js";
import {part} from "../marks.js";
import {longestWord} from "../widths.js";
import {joined} from "../wording.js";
import {card, linesOf} from "./card.js";
import {timeOf} from "./school.js";

// In em of a card's small print, as week.css has them.
const SUBJECT_EM = 1.15, CARD_EDGES_EM = 1.3, MOST_WORD_EM = 12, LEAST_DAY_EM = 4.5;

export function weekSheet(plan, owner) {
  const meetings = plan.weekOf(owner), placed = meetings.filter(meeting => plan.isPlaced(meeting));
  const periods = new Set(placed.flatMap(({day, period, length}) =>
    Array.from({length}, (_, later) => timeOf(day, period + later))));
  const name = plan.school.titleOf(owner);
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
    html("div", waiting.map(meeting => card(plan, meeting, owner, {}, Boolean(owner)))));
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
  const rows = school.periods.map(period => (school.breaks.has(period) ? "var(--period) max-content" : "var(--period)"));
  const days = school.days.map(day => dayInLanes(meetings, day)), name = school.nameOf(owner.by, owner.id);
  const style = {
    "grid-template-columns": `auto ${days.map(spans => `minmax(${leastWidth(school, owner, spans)}, 1fr)`).join(" ")}`,
    "grid-template-rows": `max-content ${rows.join(" ")}`,
  };
  return html("div", {class: "week", role: "group", "aria-label": `The week of ${name}`, style},
    school.periods.map(period => periodHeading(school, period)),
    school.days.map((day, place) => [
      plan.marks.element("div", part(owner.by, owner.id, day), joined(name, day),
        {class: "day", role: "note", tabindex: -1, style: {"grid-area": `1 / ${place + 2}`}}, day),
      school.periods.map(period => {
        const reason = absence(school, owner, day, period);
        const slot = {class: ["slot", reason?.toLowerCase()], style: {"grid-area": areaOf(school, day, period)}};
        return html("div", {...slot, "data-time": timeOf(day, period)}, reason);
      }),
      days[place].map(({meeting, lane, lanes}) => card(plan, meeting, owner, {
        "grid-area": areaOf(school, day, meeting.period, meeting.length), "--lane": lane, "--lanes": lanes,
      })),
    ]));
}

/** The width of a day in which no card has to break a word, unless that is absurdly long. */
function leastWidth(school, owner, spans) {
  const widths = spans.map(({meeting, lanes}) => {
    const [subject, ...lines] = linesOf(school, meeting, owner);
    const word = Math.max(longestWord(subject, 600) * SUBJECT_EM, ...lines.map(line => longestWord(line)));
    return lanes * (Math.min(word, MOST_WORD_EM) + CARD_EDGES_EM);
  });
  return `${Math.max(LEAST_DAY_EM, ...widths).toFixed(2)}em`;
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
