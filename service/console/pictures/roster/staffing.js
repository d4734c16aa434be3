// Changes to who works what: giving a shift to someone, adding one, choosing its hours, and marking someone sick.

import {html} from "../../dom.js";
import {showDialog} from "../../shell/dialog.js";
import {DAY, isoDate} from "../calendar.js";
import {isNewTo} from "../editing.js";
import {wordsOf} from "../marks.js";
import {Move, appraisal, candidatesFor, target} from "../move.js";
import {dutyPart, shortDate, variableOf} from "./ward.js";

/** A shift in hand, from `holder` or else from the open places. Each person's cell for that day is a place for it. */
export function handOver(frame, ward, part, shift, holder, isDragged) {
  const targets = [...ward.people.values()].flatMap(person => (
    frame.elementOf(dutyPart(person, shift.day))?.appendChild(target(person.id, person.name)) ?? []));
  const describe = candidate => {
    const person = ward.people.get(String(candidate.person));
    return {id: person.id, title: person.name, words: `${person.name} takes ${shift.title}`, part: dutyPart(person, shift.day)};
  };
  return new Move(frame, {
    part, targets, here: holder?.id, isListed: !isDragged, question: `Who takes ${shift.title}${holder ? ` from ${holder.name}` : ""}?`,
    find: signal => candidatesFor(frame, {shift: shift.id, replacing: holder?.id}, describe, signal),
  });
}

/** The ways in which a person could work one of some shifts: each fixed one, and each choice of hours of a flexible one. */
export function chooseWork(frame, person, shifts, question) {
  const waysOf = async (shift, signal) => {
    const variable = variableOf(person, shift), verdict = await frame.editing.ask({suggest: {variable}}, signal);
    const isNew = isNewTo(verdict), present = frame.editing.version.solution.works[person.id][shift.id];
    return verdict.suggestions.filter(({value}) => value && value !== present).map(suggestion => {
      const {value, level_deltas: levels = [], delta} = suggestion, hours = shift.flexible ? value.replace("-", "–") : shift.times;
      const breaches = suggestion.violations.filter(each => each.hard && isNew(each)).map(wordsOf);
      return {
        id: `${shift.id} ${value}`, title: shift.flexible && shifts.length === 1 ? hours : `${shift.name} ${hours}`,
        ...appraisal(suggestion, breaches),
        step: {words: `${person.name} works ${shift.title}, ${hours}`, set: [[variable, value]]},
        rank: [breaches.length, ...levels.map(level => level.cost), delta],
      };
    });
  };
  const byRank = (one, other) => one.rank.map((figure, place) => figure - other.rank[place]).find(Boolean) ?? 0;
  const find = async signal => {
    const ways = [];
    for (const shift of shifts) ways.push(...await waysOf(shift, signal));
    return ways.sort(byRank);
  };
  return new Move(frame, {part: dutyPart(person, shifts[0].day), question, find, isListed: true});
}

export const takeOff = ({person, shift}) => ({words: `${person.name} is taken off ${shift.title}`, set: [off(person, shift)]});

/** Asks for the days, and resolves to the step, or to nothing. Shifts that began before `now` have been worked. */
export async function askSickDays(ward, person, day, now) {
  const days = await showDialog(`${person.name} is sick or away`, close => {
    const field = () => html("input", {type: "date", required: true, value: isoDate(day)});
    const [first, last] = [field(), field()];
    last.min = first.value;
    first.addEventListener("change", () => Object.assign(last, {min: first.value, value: last.value < first.value ? first.value : last.value}));
    const onsubmit = event => {
      event.preventDefault();
      close([first.valueAsNumber, last.valueAsNumber]);
    };
    return html("form", {class: "stack", onsubmit},
      html("div", {class: "toolbar"}, html("label", "From", first), html("label", "To", last)),
      html("p", {class: "muted"}, "Both days are included. Their shifts become open places, to give out by hand or by a re-plan."),
      html("div", html("button", {class: "primary"}, "Mark as away")));
  });
  if (!days) return null;
  const [start, end] = [days[0], days[1] + DAY];
  const missed = ward.dutiesOf(person).filter(duty => duty.start < end && duty.end > start && !(duty.start < now));
  return {
    words: `${person.name} is away ${days[0] === days[1] ? `on ${shortDate(start)}` : `from ${days.map(shortDate).join(" to ")}`}`,
    record: {list: "people", id: person.id, fields: {unavailable: [...person.unavailable, [isoDate(start), isoDate(end)]]}},
    loose: missed.map(duty => off(person, duty.shift)),
  };
}

const off = (person, shift) => [variableOf(person, shift), shift.flexible ? null : false];
