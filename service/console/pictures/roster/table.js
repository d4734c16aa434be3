// The roster as a table: a row for each person, and a column for each day.

import {html} from "../../dom.js";
import {capitalised, counted} from "../../words.js";
import {part} from "../marks.js";
import {dateFormat, figure, joined} from "../wording.js";
import {isoDate, weekday} from "./calendar.js";

const MOST_DAYS_IN_FULL = 16;
const LEAVE = {all: "Away", some: "Away for part of the day"};
const longDate = dateFormat({weekday: "short", day: "numeric", month: "short"});
const dayName = dateFormat({weekday: "short"});

export class RosterTable {
  #ward;
  #days;

  constructor(ward) {
    this.#ward = ward;
    this.#days = ward.days.map(day => ({
      day, date: isoDate(day), words: longDate(day), look: [weekday(day) % 6 === 0 && "weekend", weekday(day) === 1 && "monday"],
    }));
    this.isCompact = ward.days.length > MOST_DAYS_IN_FULL;
    this.labels = labelsOf(ward.shiftsByKind, this.isCompact);
  }

  draw(people) {
    const duties = new Map([...this.#ward.people.values()].map(person => [person, this.#ward.dutiesOf(person)]));
    const mostHours = Math.max(1, ...[...duties.values()].map(each => each.hours));
    return html("table", {class: ["roster", this.isCompact && "compact"], style: {"--days": this.#days.length}},
      html("thead", html("tr", html("td"), this.#days.map(day => this.#heading(day)), html("th", {scope: "col"}, "Hours"))),
      html("tbody",
        this.#openRow(),
        people.map(person => this.#personRow(person, duties.get(person), mostHours))),
      this.#ward.hasPlan && html("tfoot", html("tr", html("th", {scope: "row"}, "On duty"),
        this.#days.map(({day, look}) => html("td", {class: look}, [...duties.values()].filter(each => each.byDay.has(day)).length)),
        html("td", figure([...duties.values()].reduce((sum, each) => sum + each.hours, 0))))));
  }

  #heading({day, date, words, look}) {
    return this.#ward.marks.element("th", part("day", date), words, {scope: "col", class: look, tabindex: -1},
      html("span", {class: "muted"}, dayName(day)), Number(date.slice(8)));
  }

  #openRow() {
    const ward = this.#ward;
    const openOn = day => (ward.shiftsByDay.get(day) ?? []).filter(shift => ward.openPlacesOf(shift));
    const chip = (shift, words) => {
      const open = ward.openPlacesOf(shift);
      const label = joined(words, shift.id, shift.times, `${counted(open, "place")} open`);
      return ward.marks.element("div", part("open", shift.id), label,
        {class: "shift tinted", role: "note", style: ward.tints.get(shift.kind), tabindex: -1},
        this.labels.get(shift.kind), open > 1 && ` ×${open}`);
    };
    return ward.days.some(day => openOn(day).length) && html("tr", {class: "open"},
      html("th", {scope: "row"}, "Open places"),
      this.#days.map(({day, words, look}) => html("td", {class: look}, openOn(day).map(shift => chip(shift, words)))),
      html("td"));
  }

  #personRow(person, {byDay, count, hours}, mostHours) {
    const {marks, tints, hasPlan} = this.#ward;
    const share = person.share != null && person.share !== 1 && `${figure(person.share * 100)}%`;
    const totals = hasPlan && `${counted(hours, "hour")} in ${counted(count, "shift")}`;
    const cell = ({day, date, words, look}) => {
      const shifts = byDay.get(day) ?? [], leave = this.#ward.leaveOf(person, day);
      const duty = shifts.map(shift => `${shift.id} ${shift.times}`).join(", ");
      const label = joined(person.id, words, duty, LEAVE[leave], hasPlan && !duty && !leave && "Off");
      return marks.element("td", part("duty", person.id, date), label, {class: [...look, leave && `away-${leave}`], tabindex: -1},
        shifts.map(shift => html("div", {class: "shift tinted", style: tints.get(shift.kind)}, this.labels.get(shift.kind))));
    };
    return html("tr",
      marks.element("th", part("person", person.id), joined(person.id, person.tags.join(", "), share, totals), {scope: "row", tabindex: -1},
        person.id, html("span", {class: "muted"}, joined(person.tags[0], share))),
      this.#days.map(cell),
      html("td", {class: "hours", style: {"--share": hours / mostHours}}, hasPlan && figure(hours)));
  }
}

/** A kind of shift is called by its tag, or else by its start. In narrow columns, by as few letters as tell it apart. */
function labelsOf(shiftsByKind, isCompact) {
  const kinds = [...shiftsByKind.keys()];
  return new Map([...shiftsByKind].map(([kind, [shift]]) => {
    if (kind === shift.times || !kind) return [kind, shift.times.slice(0, 5)];
    const letters = [...kind];
    const isOwn = length => !kinds.some(other => other !== kind && other.startsWith(letters.slice(0, length).join("")));
    return [kind, capitalised(isCompact ? letters.slice(0, [1, 2, 3].find(isOwn) ?? 4).join("") : kind)];
  }));
}
