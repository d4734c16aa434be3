// Where a meeting may go, by the service's suggestions, and why not elsewhere.

import {isNewTo} from "../editing.js";
import {wordsOf} from "../marks.js";
import {appraisal} from "../move.js";
import {joined} from "../wording.js";
import {variableOf} from "./plan.js";
import {timeInWords} from "./school.js";

/** A place (see move.js) for each time. A swap is offered only where a plain move would break a rule. */
export async function placesFor(plan, meeting, editing, signal, preview) {
  const suggest = {variable: variableOf("time", meeting), free: [variableOf("room", meeting)]};
  const plain = await editing.ask({suggest}, signal);
  const breaches = breachesOf(plain);
  const {times} = plan.school, isPast = time => times.indexOf(time) < times.indexOf(plan.school.firstTimeFrom(editing.now));

  const placeOf = (move, swap) => {
    const reasons = breaches(move).map(each => briefly(each, meeting, plan)).sort((one, other) => one.rank - other.rank);
    // A check takes what lies before now for a fact, and excuses it. Only a meeting that was held may be put right there.
    if (isPast(move.value) && !(meeting.time && isPast(meeting.time))) return {kind: "blocked", label: "Past", details: []};
    if (!reasons.length) return allowed(move, meeting, plan.school);
    const partner = swap && partnerIn(plan, swap);
    if (partner && !partner.isPinned && !isAlike(partner, meeting) && !breaches(swap).length) {
      const {label, details, step} = allowed(swap, meeting, plan.school);
      const goes = `${partner.name} goes to ${meeting.time ? timeInWords(meeting.time) : "the tray"}`;
      return {kind: "swap", label: joined(`Swap with ${partner.subject}`, label), details: [goes, ...details], step};
    }
    // The room is left to the re-plan, which may find a better one once it has made way.
    const step = {words: pinnedInWords(meeting, move), set: [[variableOf("time", meeting), move.value]], loose: alsoIn(move)};
    return {...appraisal(move, reasons.map(each => each.words)), step};
  };
  const placesWith = swaps => plain.suggestions.filter(move => move.value !== null)
    .map(move => ({id: move.value, title: timeInWords(move.value), ...placeOf(move, swaps.find(swap => swap.value === move.value))}));
  preview(placesWith([]));
  return placesWith((await editing.ask({suggest: {...suggest, swaps: true}}, signal)).suggestions);
}

/** Gives the hard rules that a move is to blame for: all but those that are as broken with the meeting taken out. */
function breachesOf({violations, suggestions}) {
  const instance = ({pointer, constraint, at}) => JSON.stringify([pointer, constraint, at]);
  const brokenNow = new Set(violations.filter(each => each.hard).map(instance));
  const without = suggestions.find(each => each.value === null)?.violations ?? [];
  const isNew = isNewTo({violations: without.filter(each => brokenNow.has(instance(each)))});
  return move => move.violations.filter(each => each.hard && isNew(each));
}

function allowed(move, meeting, school) {
  const {kind, label, details} = appraisal(move, []);
  const room = move.also.find(({variable}) => String(variable) === String(variableOf("room", meeting)))?.to;
  const step = {words: pinnedInWords(meeting, move), set: [[variableOf("time", meeting), move.value], ...alsoIn(move)]};
  return {kind, label, details: room == null ? details : [`in ${school.nameOf("room", room)}`, ...details], step};
}

const isAlike = (one, other) => one.name === other.name && String(one.teachers) === String(other.teachers);
const alsoIn = move => move.also.map(({variable, to}) => [variable, to]);
const pinnedInWords = (meeting, move) => `${meeting.name} is pinned to ${timeInWords(move.value)}`;

/** The commonest obstacles in a few words, ranked so that those which no re-planning can remove come first. */
function briefly(violation, meeting, plan) {
  const {constraint, at = {}, items = []} = violation, {school} = plan;
  const owner = plan.ownerIn(at), who = owner && school.nameOf(owner.by, owner.id);
  const isOwn = String(at.lesson) === meeting.lesson;
  if (isOwn && constraint === "closed") return {rank: 0, words: "Closed"};
  if (isOwn && constraint === "length") return {rank: 1, words: "Does not fit here"};
  if (isOwn && constraint === "unavailable" && who) return {rank: 2, words: `${who} is unavailable`};
  if (constraint !== "clash") return {rank: 4, words: wordsOf(violation)};
  const others = items.flatMap(item => school.meetingsOf(item.lesson, item.meeting)).filter(each => each.part !== meeting.part);
  const other = new Set(others.map(each => each.part)).size === 1 ? plan.meeting(others[0].part) : null;
  if (at.teacher !== undefined) return {rank: 3, words: other ? `${who} has ${other.name}` : `${who} is busy`};
  if (at.pupil === undefined) {
    return {rank: 3.5, words: other?.room ? `${school.nameOf("room", other.room)} has ${other.name}` : "No room is free"};
  }
  const pupils = school.groups.sharingPupilsWith(String(at.group));
  const group = school.nameOf("group", meeting.groups.find(each => pupils.includes(each)) ?? at.group);
  return {rank: 3, words: other ? `${group} has ${other.subject}` : `${group} is busy`};
}

function partnerIn(plan, {also}) {
  const [, lesson, number] = also.find(({variable}) => variable[0] === "time")?.variable ?? [];
  return number !== undefined && plan.meeting(plan.school.meetingsOf(lesson, number)[0].part);
}
