// A meeting, as the week, the overview and the tray draw it.

import {html} from "../../dom.js";
import {counted} from "../../words.js";
import {flagsOf} from "../marks.js";
import {joined} from "../wording.js";

const LETTERS_A_PERIOD = 4;

/** The subject, groups, teachers and room. It leaves out the name of the `owner` whose week it is in. */
export function linesOf(school, meeting, owner) {
  const others = (by, ids) => (owner?.by === by && ids.length === 1 && ids[0] === owner.id ? "" : school.namesOf(by, ids));
  const rooms = meeting.room ? [meeting.room] : [];
  return [meeting.subject, others("group", meeting.groups), others("teacher", meeting.teachers), others("room", rooms)];
}

export function card(plan, meeting, owner, style = {}, isMovable = true) {
  const [subject, groups, teachers, room] = linesOf(plan.school, meeting, owner);
  const isLong = meeting.length > 1 && !plan.isPlaced(meeting);
  return meetingButton(plan, meeting, style, isMovable,
    html("strong", subject, isLong && ` ×${meeting.length}`),
    groups && html("span", {class: "line"}, groups),
    html("span", {class: "line staff"}, teachers && html("span", teachers), " ", room && html("span", {class: "room"}, room)));
}

/** A few letters: the subject in a group's row, and the group in any other. */
export function tile(plan, meeting, owner, style) {
  const [group, another] = meeting.groups, letters = [...meeting.subject], room = LETTERS_A_PERIOD * meeting.length;
  const subject = letters.slice(0, letters.length > room ? room - 1 : room).join("");
  const text = owner.by !== "group" && group ? plan.school.nameOf("group", group) + (another ? "+" : "") : subject;
  return meetingButton(plan, meeting, style, false, html("span", {class: "line"}, text));
}

function meetingButton(plan, meeting, style, isMovable, ...children) {
  const {school} = plan;
  const words = joined(
    meeting.name, school.namesOf("teacher", meeting.teachers), plan.placeInWords(meeting),
    meeting.length > 1 && counted(meeting.length, "period"),
    meeting.isPinned && "pinned", meeting.was && `before: ${plan.placeInWords(meeting.was)}`);
  return plan.marks.element("button", meeting.part, words, {
    class: ["meeting", "tinted", isMovable && "movable", ...flagsOf({isPinned: meeting.isPinned, hasMoved: meeting.was})],
    style: {...school.tints.get(meeting.subject), ...style},
    tabindex: -1,
  }, children);
}
