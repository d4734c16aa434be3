// Whose week is on view: `{by, id}`, where an id of null stands for everyone.

import {html} from "../../dom.js";
import {choices} from "../choices.js";

export const KINDS = {group: "Groups", teacher: "Teachers", room: "Rooms"};
const SIGNS = {conflict: " ✕", broken: " !"};

/** The one that was chosen, if this school has it. Otherwise where a final plan's trouble is, or the first class. */
export function viewpointFor(plan, chosen, isFinal) {
  const {owners} = plan.school;
  if (chosen && (chosen.id === null ? owners[chosen.by].size : owners[chosen.by].has(chosen.id))) return chosen;
  const troubles = plan.marks.findings.filter(each => isFinal && each.kind !== "costly");
  const by = Object.keys(KINDS).find(each => owners[each].size);
  return troubles.map(each => plan.ownerIn(each.instance.at ?? {})).find(Boolean)
    ?? troubles.map(each => plan.meeting(each.parts[0])).filter(Boolean).map(each => viewpointOn(plan, each))[0]
    ?? {by, id: plan.school.chiefOwners(by)[0]};
}

/** A week that has this meeting: the present one if it does. */
export function viewpointOn(plan, meeting, present) {
  const {school} = plan;
  const candidates = [
    ...(present?.id == null ? [] : [present]),
    ...[present?.by ?? "group", "group", "teacher", "room"].flatMap(by => school.chiefOwners(by).map(id => ({by, id}))),
  ];
  return candidates.find(each => plan.weekOf(each).includes(meeting)) ?? present;
}

export function viewpointControls(plan, {by, id}, choose) {
  const {school} = plan;
  const kinds = Object.fromEntries(Object.entries(KINDS).filter(([kind]) => school.owners[kind].size));
  const ids = by === "group" ? school.groups.all : [...school.owners[by].keys()];
  const option = each => html("option", {value: each, selected: each === id},
    by === "group" && "\u2003".repeat(school.groups.withWholes(each).length - 1), school.nameOf(by, each), troubleSign(plan, {by, id: each}));
  return [
    choices("week-by", "Show the week of", kinds, by,
      kind => choose({by: kind, id: id === null ? null : school.chiefOwners(kind)[0]})),
    html("select", {id: "week-of", "aria-label": "Whose week", onchange: event => choose({by, id: event.target.value || null})},
      html("option", {value: ""}, "Whole school"), ids.map(option)),
  ];
}

function troubleSign(plan, owner) {
  if (plan.marks.findings.every(each => each.kind === "costly")) return null;
  return plan.weekOf(owner).map(meeting => SIGNS[plan.marks.on(meeting.part)[0]?.kind]).find(Boolean);
}
