// The grid of a `roster`.

import {fill, html} from "../../dom.js";
import {counted} from "../../words.js";
import {withArrowKeys} from "../arrows.js";
import {captionFor} from "../caption.js";
import {pointAt} from "../marks.js";
import {dateFormat, joined} from "../wording.js";
import {RosterTable} from "./table.js";
import {Ward} from "./ward.js";

const MOST_DAYS = 1_000;
const fullDate = dateFormat({day: "numeric", month: "long", year: "numeric"});

export const rosterGrid = {
  title: "Roster",
  fits: ({request}) => request.template === "roster" && request.data.shifts.length > 0,
  draw,
};

function draw({request, result, memory, narrow, onPoint}) {
  const ward = new Ward(request.data, result), table = new RosterTable(ward);
  if (ward.days.length > MOST_DAYS) return html("p", {class: "notice"}, `A plan of ${counted(ward.days.length, "day")} is too long to draw.`);
  const picture = html("div", {class: "picture"});
  const everyone = [...ward.people.values()];
  const groups = {
    tag: new Set(everyone.flatMap(person => person.tags)),
    person: new Set(ward.people.keys()),
  };

  function show(chosen = "") {
    const [, kind, name] = chosen.match(/^(tag|person):(.*)$/s) ?? [];
    memory.people = groups[kind]?.has(name) ? chosen : "";
    narrow(memory.people && kind === "person" ? {person: name} : {});
    const people = everyone.filter(person => !memory.people || (kind === "tag" ? person.tags.includes(name) : person.id === name));
    const options = (label, each) => groups[each].size > 0 && html("optgroup", {label}, [...groups[each]].map(text =>
      html("option", {value: `${each}:${text}`, selected: memory.people === `${each}:${text}`}, text)));
    const chart = withArrowKeys(html("div", {class: "scroller tall"}, table.draw(people)), "[data-part]");
    fill(picture,
      html("div", {class: "toolbar"},
        html("select", {id: "roster-people", "aria-label": "People", onchange: event => show(event.target.value)},
          html("option", {value: ""}, "Everyone"), options("Tags", "tag"), options("People", "person")),
        html("span", {class: "muted small"}, summary(ward))),
      chart,
      captionFor(chart, ward.marks, "Choose a day or a person to read more."),
      html("ul", {class: "key"}, key(ward, table), ward.marks.key()));
  }

  onPoint(instance => {
    show();
    pointAt(picture, ward.marks.partsOf(instance));
  });
  show(memory.people);
  return picture;
}

function summary(ward) {
  const open = [...ward.shifts.values()].reduce((sum, shift) => sum + ward.openPlacesOf(shift), 0);
  const cover = open ? `${counted(open, "place")} open` : "every place is filled";
  return joined(`${fullDate(ward.days[0])} to ${fullDate(ward.days.at(-1))}`, ward.hasPlan && cover);
}

function key(ward, table) {
  const kinds = [...ward.shiftsByKind].map(([kind, shifts]) => {
    const times = shifts.every(shift => shift.times === shifts[0].times) && shifts[0].times;
    return html("li", html("span", {class: "shift tinted", style: ward.tints.get(kind)}, table.labels.get(kind)),
      joined(table.isCompact && kind !== times && kind, times));
  });
  const hasLeave = [...ward.people.values()].some(person => person.away.length);
  return [kinds, hasLeave && html("li", html("span", {class: "sample away-all"}), "Away")];
}
