// Where a meeting may go, by the service's suggestions, and why not elsewhere.

import {wordsOf} from "../marks.js";
import {joined, signed} from "../wording.js";
import {variableOf} from "./plan.js";
import {meetingInWords, timeInWords} from "./school.js";

const MOST_DETAILS = 3;
const SIGNS = {here: "●", free: "✓", dearer: "✓", swap: "⇄", blocked: "✕"};

/** By time: `{kind, sign, label, words, suggestion}`. A swap is offered only where a plain move would break a rule. */
export async function placesFor(plan, meeting, editing, signal) {
  const suggest = {variable: variableOf("time", meeting), free: [variableOf("room", meeting)]};
  const plain = await editing.check(undefined, suggest, signal);
  const swapping = await editing.check(undefined, {...suggest, swaps: true}, signal);
  const swaps = new Map(swapping.suggestions.map(each => [each.value, each]));
  const brokenAlready = new Set(plain.violations.map(identity));
  const breaches = ({violations}) => violations.filter(each => each.hard && !brokenAlready.has(identity(each)));

  const placeOf = move => {
    if (move.value === meeting.time) return place("here", move, "Here now");
    const reasons = breaches(move).map(each => briefly(each, meeting, plan.school));
    reasons.sort((one, other) => one.rank - other.rank);
    if (!reasons.length) return place(costChange(move) > 0 ? "dearer" : "free", move, ...effects(move, meeting));
    const swap = swaps.get(move.value), partner = swap && partnerIn(plan, swap);
    if (partner && !partner.isPinned && partner.lesson !== meeting.lesson && !breaches(swap).length) {
      const [cost, details] = effects(swap, meeting);
      const goes = `${meetingInWords(partner)} goes to ${meeting.time ? timeInWords(meeting.time) : "the tray"}`;
      return place("swap", swap, joined(`Swap with ${partner.subject}`, cost), [goes, ...details]);
    }
    const [first, ...others] = new Set(reasons.map(each => each.words));
    return place("blocked", move, first, others.slice(0, MOST_DETAILS));
  };
  return new Map(plain.suggestions.filter(each => each.value !== null).map(each => [each.value, placeOf(each)]));
}

function place(kind, suggestion, label, details = []) {
  const words = [`${timeInWords(suggestion.value)}: ${label}`, ...details].join("; ");
  return {kind, sign: SIGNS[kind], label, words, suggestion};
}

/** The commonest obstacles in a few words, ranked so that those which no re-planning can remove come first. */
function briefly(violation, meeting, {groups}) {
  const {constraint, at = {}} = violation, who = at.teacher ?? at.group ?? at.room;
  const isOwn = String(at.lesson) === meeting.lesson;
  if (isOwn && constraint === "closed") return {rank: 0, words: "Closed"};
  if (isOwn && constraint === "length") return {rank: 1, words: "Does not fit here"};
  if (isOwn && constraint === "unavailable" && who !== undefined) return {rank: 2, words: `${who} is unavailable`};
  if (constraint !== "clash") return {rank: 4, words: wordsOf(violation)};
  if (at.teacher !== undefined) return {rank: 3, words: `${at.teacher} is busy`};
  if (at.pupil === undefined) return {rank: 3, words: "No room is free"};
  const pupils = groups.sharingPupilsWith(String(at.group));
  return {rank: 3, words: `${meeting.groups.find(group => pupils.includes(group)) ?? at.group} is busy`};
}

function effects(move, meeting) {
  const change = costChange(move), level = move.level_deltas?.find(each => each.cost);
  const cost = change ? `Cost ${signed(change)}${level ? ` at priority ${level.priority}` : ""}` : "Same cost";
  const room = move.also.find(({variable}) => String(variable) === String(variableOf("room", meeting)))?.to;
  const dearer = move.violations.filter(each => !each.hard).slice(0, MOST_DETAILS).map(wordsOf);
  return [move.delta === null ? "Free" : cost, [room != null && `in ${room}`, ...dearer].filter(Boolean)];
}

/** At the highest priority that changes. */
const costChange = move => move.level_deltas?.find(each => each.cost)?.cost ?? move.delta ?? 0;

const identity = ({pointer, constraint, at, items}) => JSON.stringify([pointer, constraint, at, items]);

function partnerIn(plan, {also}) {
  const [, lesson, number] = also.find(({variable}) => variable[0] === "time")?.variable ?? [];
  return number !== undefined && plan.meeting(plan.school.meetingsOf(lesson, number)[0].part);
}
