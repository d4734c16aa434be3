// The whole school: a row for each class, teacher or room, and a column for each period of the week.

import {html} from "../../dom.js";
import {part} from "../marks.js";
import {joined} from "../wording.js";
import {tile} from "./card.js";
import {absence, dayInLanes, tray} from "./grid.js";

/** A printed page has only some `ids` and `days`. */
export function overviewSheet(plan, by, ids = plan.school.chiefOwners(by), days = plan.school.days) {
  const {school} = plan;
  const style = {"--days": days.length, "--periods": school.periods.length};
  return html("div", {class: "sheet"},
    html("div", {class: "scroller"}, html("table", {class: "overview", style},
      html("thead", html("tr", html("td"), days.map(day => html("th", {scope: "col"}, day,
        html("div", {class: "strip"}, school.periods.map(period => html("span", period))))))),
      html("tbody", ids.map(id => row(plan, {by, id}, days))))),
    tray(plan, plan.meetings));
}

function row(plan, owner, days) {
  const {school, marks} = plan, meetings = plan.weekOf(owner).filter(meeting => plan.isPlaced(meeting));
  const columns = (period, length) => `1 / ${period} / 2 / ${Math.min(period + length, school.periods.length + 1)}`;
  const day = name => html("div", {class: "strip"},
    school.periods.map(period => {
      const reason = absence(school, owner, name, period);
      return reason && html("div", {class: ["slot", reason.toLowerCase()], title: reason, style: {"grid-area": columns(period, 1)}});
    }),
    dayInLanes(meetings, name).map(({meeting, lane, lanes}) =>
      tile(plan, meeting, owner, {"grid-area": columns(meeting.period, meeting.length), "--lane": lane, "--lanes": lanes})));
  const title = school.nameOf(owner.by, owner.id);
  return html("tr", {"data-owner": owner.id},
    html("th", {scope: "row"}, marks.element("button", part(owner.by, owner.id), title, {class: "owner", tabindex: -1}, title)),
    days.map(name => marks.element("td", part(owner.by, owner.id, name), joined(title, name), {}, day(name))));
}
