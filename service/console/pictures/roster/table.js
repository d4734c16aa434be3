// The roster as a table: a row for each person, and a column for each day.

import {html} from "../../dom.js";
import {capitalised, counted} from "../../words.js";
import {isoDate, weekday} from "../calendar.js";
import {flagsOf, part} from "../marks.js";
import {indexBy} from "../records.js";
import {longestWord, nameColumn} from "../widths.js";
import {dateFormat, figure, joined} from "../wording.js";
import {coverageCell, curveName} from "./coverage.js";
import {dutyInWords, shortDate} from "./ward.js";

const MOST_DAYS_IN_FULL = 16;
const MOST_LABEL_EM = 8;
const LEAVE = {all: "Away", some: "Away for part of the day"};
const dayName = dateFormat({weekday: "short"});

export class RosterTable {
  #ward;
  #days;

  /** The days before the one that has `now`, a wall time, are shaded. */
  constructor(ward, days, now) {
    this.#ward = ward;
    this.#days = days.map((day, place) => ({
      day, date: isoDate(day), words: shortDate(day),
      look: [weekday(day) % 6 === 0 && "weekend", weekday(day) === 1 && "monday", day <= now && (days[place + 1] <= now ? "gone" : "today")],
    }));
    this.isCompact = days.length > MOST_DAYS_IN_FULL;
    this.labels = labelsOf(ward.shiftsByKind, this.isCompact);
  }

  /** The footer counts the `totalled`, who on a printed page are more than the `people` in its rows. */
  draw(people, {totalled = people, hasTop = true, hasFooter = true} = {}) {
    const ward = this.#ward, mostHours = Math.max(1, ...[...ward.people.values()].map(person => hoursOf(ward.dutiesOf(person))));
    const hasTimes = [...ward.shifts.values()].some(shift => shift.flexible);
    const widest = Math.max(0, ...[...this.labels.values(), hasTimes ? "00:00–" : ""].map(label => longestWord(label, 600)));
    const style = {
      "--days": this.#days.length, "--label": Math.min(widest, MOST_LABEL_EM).toFixed(2), ...nameColumn(people.map(person => person.name)),
    };
    return html("table", {class: ["roster", this.isCompact && "compact"], style},
      html("thead", html("tr", html("td"), this.#days.map(day => this.#heading(day)), html("th", {scope: "col"}, "Hours"))),
      html("tbody", hasTop && [this.#coverageRows(), this.#openRow()], people.map(person => this.#personRow(person, mostHours))),
      ward.hasPlan && hasFooter && this.#footer(totalled));
  }

  key() {
    const ward = this.#ward;
    const kinds = [...ward.shiftsByKind].map(([kind, shifts]) => {
      const [{times, flexible}] = shifts, isAlike = shifts.every(shift => shift.times === times);
      return html("li", html("span", {class: "shift tinted", style: ward.tints.get(kind)}, this.labels.get(kind)),
        joined(this.isCompact && kind !== times && kind, isAlike && (flexible ? `within ${times}` : times)));
    });
    const hasLeave = [...ward.people.values()].some(person => person.away.length);
    return [kinds, hasLeave && html("li", html("span", {class: "sample away-all"}), "Away")];
  }

  #heading({day, date, words, look}) {
    return this.#ward.marks.element("th", part("day", date), words, {scope: "col", class: look, tabindex: -1},
      html("span", {class: "muted"}, dayName(day)), Number(date.slice(8)));
  }

  #coverageRows() {
    return [...Map.groupBy(this.#ward.curves, curveName)].map(([name, curves]) => {
      const top = Math.max(1, ...curves.flatMap(curve => [...curve.present, ...curve.ideal ?? curve.min]));
      return html("tr", {class: "coverage"}, html("th", {scope: "row"}, name),
        this.#days.map(({day, look}) => html("td", {class: look},
          curves.filter(curve => curve.day === day).map(curve => coverageCell(this.#ward, curve, top)))),
        html("td"));
    });
  }

  #openRow() {
    const ward = this.#ward;
    const openOn = day => (ward.shiftsByDay.get(day) ?? []).filter(shift => ward.openPlacesOf(shift));
    const chip = (shift, words) => {
      const open = ward.openPlacesOf(shift);
      const label = joined(words, shift.name, shift.times, `${counted(open, "place")} open`);
      return ward.marks.element("div", part("open", shift.id), label,
        {class: ["shift tinted", ward.hasPlan && "movable"], role: "note", style: ward.tints.get(shift.kind), tabindex: -1},
        this.labels.get(shift.kind), open > 1 && ` ×${open}`);
    };
    return this.#days.some(({day}) => openOn(day).length) && html("tr", {class: "open"},
      html("th", {scope: "row"}, "Open places"),
      this.#days.map(({day, words, look}) => html("td", {class: look}, openOn(day).map(shift => chip(shift, words)))),
      html("td"));
  }

  #personRow(person, mostHours) {
    const ward = this.#ward, {marks, tints, hasPlan} = ward;
    const all = ward.dutiesOf(person), byDay = indexBy(all, duty => [duty.shift.day]), hours = hoursOf(all);
    const share = person.share != null && person.share !== 1 && `${figure(person.share * 100)}%`;
    const totals = hasPlan && `${counted(hours, "hour")} in ${counted(all.length, "shift")}`;
    const chip = ({shift, times}) => html("div",
      {class: ["shift tinted movable", shift.flexible && "timed"], "data-shift": shift.id, style: tints.get(shift.kind)},
      shift.flexible ? times : this.labels.get(shift.kind));
    const cell = ({day, date, words, look}) => {
      const name = part("duty", person.id, date), duties = byDay.get(day) ?? [], leave = ward.leaveOf(person, day), lost = ward.lostIn(name);
      const label = joined(person.name, words, duties.map(dutyInWords), LEAVE[leave], hasPlan && !duties.length && !leave && "Off",
        lost.length && `before: ${lost.map(shift => shift.name).join(", ")}`);
      const flags = flagsOf({isPinned: duties.some(duty => duty.isPinned), hasMoved: duties.some(duty => duty.hasMoved)});
      return marks.element("td", name, label, {class: [...look, ...flags, leave && `away-${leave}`], tabindex: -1},
        duties.map(chip), !duties.length && lost.map(shift => html("del", {class: "shift"}, this.labels.get(shift.kind))));
    };
    return html("tr",
      marks.element("th", part("person", person.id), joined(person.name, person.tags.join(", "), share, totals), {scope: "row", tabindex: -1},
        person.name, " ", html("span", {class: "muted"}, joined(person.tags[0], share))),
      this.#days.map(cell),
      html("td", {class: "hours", style: {"--share": hours / mostHours}}, hasPlan && figure(hours)));
  }

  #footer(people) {
    const duties = people.flatMap(person => this.#ward.dutiesOf(person)), byDay = indexBy(duties, duty => [duty.shift.day]);
    return html("tfoot", html("tr", html("th", {scope: "row"}, "On duty"),
      this.#days.map(({day, look}) => html("td", {class: look}, new Set(byDay.get(day)?.map(duty => duty.person)).size)),
      html("td", figure(hoursOf(duties)))));
  }
}

const hoursOf = duties => duties.reduce((sum, duty) => sum + duty.row.hours, 0);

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
