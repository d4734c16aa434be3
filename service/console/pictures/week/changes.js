// What an edit or a re-plan did, in words.

import {html} from "../../dom.js";
import {counted} from "../../words.js";
import {findingList} from "../marks.js";
import {figure} from "../wording.js";
import {placeInWords} from "./card.js";
import {meetingInWords, timeInWords} from "./school.js";

const MOST_MOVES = 40;

/** How the edited plan stands. The rest of the page still describes the job. */
export function editNotice(plan, {objective}, result) {
  const broken = plan.marks.findings.filter(each => each.kind === "broken");
  const was = result.objective == null ? "" : `, against ${figure(result.objective)} before`;
  const cost = objective == null ? "" : ` It costs ${figure(objective)}${was}.`;
  const standing = broken.length
    ? `It breaks ${broken.length > 1 ? "rules" : "a rule"}. Re-plan to move other lessons out of the way.`
    : `Re-plan to keep it.${cost}`;
  return html("div", {class: ["notice", "edited", broken.length ? "warn" : "busy"]},
    html("p", html("strong", "Changed by hand. "), standing), findingList(broken));
}

export function moveList(plan, reveal) {
  const moved = plan.meetings.filter(meeting => meeting.was).sort((one, other) => other.isPinned - one.isPinned);
  return moved.length > 0 && html("div", {class: "moves"},
    html("h3", `${counted(moved.length, "meeting")} moved`),
    html("ul", moved.slice(0, MOST_MOVES).map(meeting => html("li",
      html("button", {class: "quiet", onclick: () => reveal(meeting)}, meetingInWords(meeting)),
      " ", moveInWords(meeting), meeting.isPinned && ", pinned")),
    moved.length > MOST_MOVES && html("li", {class: "muted"}, `and ${figure(moved.length - MOST_MOVES)} more`)));
}

function moveInWords({was, time, room}) {
  if (was.room === room) return `${timeInWords(was.time)} → ${timeInWords(time)}`;
  return `${placeInWords(was)} → ${placeInWords({time, room})}`;
}
