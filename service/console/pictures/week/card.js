// A meeting, as the week, the overview and the tray draw it.

import {html, svg} from "../../dom.js";
import {counted} from "../../words.js";
import {joined} from "../wording.js";
import {meetingInWords, timeInWords} from "./school.js";

const LETTERS_A_PERIOD = 4;

export function placeInWords({time, room}) {
  return [timeInWords(time), room].filter(Boolean).join(" in ");
}

export function describe(meeting) {
  return joined(
    meetingInWords(meeting), meeting.teachers.join(", "), placeInWords(meeting),
    meeting.length > 1 && counted(meeting.length, "period"),
    meeting.isPinned && "pinned", meeting.was && `before: ${placeInWords(meeting.was)}`);
}

/** It leaves out the name of the `owner` whose week it is in. */
export function card(plan, meeting, owner, style = {}) {
  const others = (by, ids) => (owner?.by === by && ids.length === 1 && ids[0] === owner.id ? "" : ids.join(", "));
  const lines = [
    others("group", meeting.groups),
    joined(others("teacher", meeting.teachers), others("room", meeting.room ? [meeting.room] : [])),
  ];
  const isLong = meeting.length > 1 && !plan.isPlaced(meeting);
  return meetingButton(plan, meeting, style,
    html("strong", meeting.subject, isLong && ` ×${meeting.length}`),
    lines.filter(Boolean).map(line => html("span", {class: "line"}, line)),
    (meeting.isPinned || meeting.was) && html("span", {class: "flags"},
      meeting.was && !(style["--lanes"] > 1)
        && html("span", {class: "flag"}, meeting.was.time === meeting.time ? "new room" : "moved"),
      meeting.isPinned && pinIcon()));
}

/** A few letters: the subject in a group's row, and the group in any other. */
export function tile(plan, meeting, owner, style) {
  const [group, another] = meeting.groups, letters = [...meeting.subject], room = LETTERS_A_PERIOD * meeting.length;
  const subject = letters.slice(0, letters.length > room ? room - 1 : room).join("");
  const text = owner.by !== "group" && group ? group + (another ? "+" : "") : subject;
  return meetingButton(plan, meeting, style, html("span", {class: "line"}, text));
}

export function flagKey({meetings}) {
  return [
    meetings.some(meeting => meeting.isPinned) && html("li", pinIcon(), "Pinned"),
    meetings.some(meeting => meeting.was) && html("li", html("span", {class: "sample like-moved"}), "Moved"),
  ];
}

function meetingButton(plan, meeting, style, ...children) {
  return plan.marks.element("button", meeting.part, describe(meeting), {
    class: ["meeting", "tinted", meeting.isPinned && "pinned", meeting.was && "moved"],
    style: {...plan.school.tints.get(meeting.subject), ...style},
    tabindex: -1,
  }, children);
}

function pinIcon() {
  return svg("svg", {class: "pin", viewBox: "0 0 12 12", "aria-hidden": true},
    svg("path", {d: "M3.5 1h5v1.2l-.9.5v2.6L9.5 7v1H6.6L6 11.5 5.4 8H2.5V7l1.9-1.7V2.7l-.9-.5z"}));
}
