// A `roster`, as a grid of people and days, or one day by the hour.

import {html} from "../../dom.js";
import {select} from "../../widgets.js";
import {counted, listed} from "../../words.js";
import {withArrowKeys} from "../arrows.js";
import {DAY, dayOf, isoDate, isoMinute, readingOf} from "../calendar.js";
import {choices} from "../choices.js";
import {Frame} from "../frame.js";
import {listPages} from "../listing.js";
import {part} from "../marks.js";
import {inPages} from "../printing.js";
import {keyTo} from "../timeline/timeline.js";
import {dateFormat, figure, joined} from "../wording.js";
import {COVERAGE_KEY, isShort} from "./coverage.js";
import {daySheet, inOrderOfStart} from "./day.js";
import {askSickDays, chooseWork, handOver, takeOff} from "./staffing.js";
import {RosterTable} from "./table.js";
import {Ward, dutyPart, shortDate, variableOf} from "./ward.js";

const MOST_DAYS = 1_000;
const DAYS_A_PAGE = 35;
const PEOPLE_A_PAGE = 24;
const DAY_KEY = {...COVERAGE_KEY, pause: "Break", downtime: "Away"};
const fullDate = dateFormat({day: "numeric", month: "long", year: "numeric"});

export const rosterGrid = {
  title: "Roster",
  fits: ({request: {template, data}}) => template === "roster" && (data.shifts?.length > 0 || data.shift_types?.length > 0),
  draw: context => new Frame(context, RosterView).element,
};

class RosterView {
  constructor(version, frame) {
    this.frame = frame;
    const ward = this.ward = new Ward(version), {zone, firstDay, dayCount} = ward;
    this.marks = ward.marks;
    this.moves = movesOf(ward);
    const present = () => dayCount > 0 && zone.presentWithin(zone.instantOf(firstDay), zone.instantOf(firstDay + dayCount * DAY));
    this.clock = {type: "datetime-local", present, write: now => isoMinute(zone.read(now))};
  }

  draw() {
    const {ward, frame} = this;
    if (!ward.dayCount || ward.dayCount > MOST_DAYS) {
      const reason = ward.dayCount ? `A plan of ${counted(ward.dayCount, "day")} is too long to draw.` : "There are no shifts to draw.";
      return {sheet: html("p", {class: "notice"}, reason)};
    }
    const {people, person} = this.#chosen(), day = this.#day, table = new RosterTable(ward, ward.days, this.#now);
    frame.context.narrow(person ? {person: person.id} : {});
    const sheet = day === null ? html("div", {class: "scroller tall"}, table.draw(people))
      : daySheet(ward, inOrderOfStart(ward, people, day), day, frame.editing.now);
    return {
      controls: this.#controls(),
      sheet: html("div", {class: "sheet"}, html("p", {class: "muted small"}, summary(ward)), withArrowKeys(sheet, "[data-part]")),
      key: day === null ? [table.key(), keyTo(sheet, COVERAGE_KEY)] : keyTo(sheet, DAY_KEY),
      hint: ward.hasPlan && "Drag a shift to someone else, or choose it to see who could take it. By keyboard: arrows, then Enter; S for sick, P to pin.",
    };
  }

  pages() {
    const {ward} = this, {people, person, tag} = this.#chosen(), day = this.#day;
    if (!ward.dayCount || ward.dayCount > MOST_DAYS) return [];
    if (day !== null) {
      const atWork = inOrderOfStart(ward, people, day).filter(each => ward.dutiesOf(each).some(duty => duty.shift.day === day));
      return inPages(atWork, PEOPLE_A_PAGE).map(rows => daySheet(ward, rows, day))
        .map(content => ({title: joined(person?.name ?? tag, shortDate(day)), content, key: keyTo(content, DAY_KEY)}));
    }
    if (person) {
      const headings = ["Day", "Shift", "Times", "Breaks", "Hours"];
      return listPages(joined(person.name, periodOf(ward.days)), headings, ward.dutiesOf(person).map(duty => (
        [shortDate(duty.shift.day), duty.shift.name, duty.times, duty.breaks.join(", "), figure(duty.row.hours)])));
    }
    return inPages(ward.days, DAYS_A_PAGE).flatMap(days => inPages(people, PEOPLE_A_PAGE).map((rows, page, all) => {
      const table = new RosterTable(ward, days);
      const content = table.draw(rows, {totalled: people, hasTop: !page, hasFooter: page === all.length - 1});
      return {title: joined(tag, periodOf(days)), content, key: [table.key(), keyTo(content, COVERAGE_KEY)]};
    }));
  }

  reveal(parts) {
    return parts.some(each => this.frame.elementOf(each)) ? null : {people: "", day: null};
  }

  nameOf(name) {
    const {person, duties} = this.#read(name);
    return `${person.name}'s ${listed(duties.map(duty => duty.shift.title))}`;
  }

  pinsOf(name) {
    return this.#read(name).duties.map(({person, shift, value}) => [variableOf(person, shift), value]);
  }

  actionsOn(name) {
    const {ward, frame} = this, {kind, person, day, duties} = this.#read(name);
    const take = make => () => frame.lift(name, null, make), isOnly = duties.length === 1;
    if (day !== undefined && !person) return [this.#day === null && {label: "See it by the hour", run: () => frame.draw({day}, name)}];
    if (!ward.hasPlan) return [];
    if (kind === "open") return [{label: "Give to…", run: () => frame.lift(name)}];
    const others = (ward.shiftsByDay.get(day) ?? []).filter(shift => !duties.some(duty => duty.shift === shift));
    return [
      ...duties.flatMap(duty => [
        {label: `Give ${isOnly ? "" : `${duty.shift.name} `}to…`, run: take(() => handOver(frame, ward, name, duty.shift, person))},
        duty.shift.flexible
          && {label: "Hours…", key: "h", run: take(() => chooseWork(frame, person, [duty.shift], `Which hours for ${person.name}?`))},
        {label: `Take off${isOnly ? "" : ` ${duty.shift.name}`}`, key: "delete", run: () => frame.apply(takeOff(duty), name)},
      ]),
      others.length > 0
        && {label: "Add a shift…", key: "a", run: take(() => chooseWork(frame, person, others, `Which shift for ${person.name}?`))},
      {label: "Sick…", key: "s", run: () => this.#markSick(person, day ?? Math.max(ward.firstDay, this.#now || 0), name)},
    ];
  }

  lift(name, pointerEvent) {
    const {person, shift} = this.#read(name), grabbed = pointerEvent?.target.closest("[data-shift]")?.dataset.shift;
    return handOver(this.frame, this.ward, name, shift ?? this.ward.shifts.get(grabbed), person, Boolean(pointerEvent));
  }

  /** As a wall time. Without one, nothing is before it. */
  get #now() {
    return this.frame.editing.now ? this.ward.zone.read(this.frame.editing.now) : NaN;
  }

  /** The day that is shown by the hour, or null for the grid. */
  get #day() {
    return this.ward.days.includes(this.frame.settings.day) ? this.frame.settings.day : null;
  }

  #read(name) {
    const {ward} = this, [kind, id, date = kind === "day" ? id : undefined] = JSON.parse(name), day = date && dayOf(readingOf(date));
    const person = ["duty", "person"].includes(kind) ? ward.people.get(id) : undefined;
    const duties = kind === "duty" ? ward.dutiesOf(person).filter(duty => duty.shift.day === day) : [];
    return {kind, person, day, duties, shift: kind === "open" ? ward.shifts.get(id) : undefined};
  }

  #chosen() {
    const everyone = [...this.ward.people.values()], [, kind, word] = this.frame.settings.people?.match(/^(tag|person):(.*)$/s) ?? [];
    const people = everyone.filter(person => (kind === "tag" ? person.tags.includes(word) : person.id === word));
    return people.length ? {people, [kind]: kind === "tag" ? word : people[0]} : {people: everyone};
  }

  #controls() {
    const {ward, frame} = this, everyone = [...ward.people.values()], day = this.#day;
    const group = (label, options) => options.length > 0 && html("optgroup", {label},
      options.map(([value, text]) => html("option", {value, selected: value === frame.settings.people}, text)));
    const today = ward.days.findLast(each => each <= this.#now) ?? ward.firstDay;
    return [
      choices("roster-by", "Show", {days: "Days", hours: "Hours"}, day === null ? "days" : "hours",
        by => frame.draw({day: by === "days" ? null : today})),
      day !== null && select({id: "roster-day", "aria-label": "Day", onchange: event => frame.draw({day: Date.parse(event.target.value)})},
        ward.days.map(each => [isoDate(each), shortDate(each)]), isoDate(day)),
      html("select", {id: "roster-people", "aria-label": "People", onchange: event => frame.draw({people: event.target.value})},
        html("option", {value: ""}, "Everyone"),
        group("Tags", [...new Set(everyone.flatMap(person => person.tags))].map(tag => [`tag:${tag}`, tag])),
        group("People", everyone.map(person => [`person:${person.id}`, person.name]))),
    ];
  }

  async #markSick(person, day, name) {
    const step = await askSickDays(this.ward, person, day, this.#now);
    if (step) await this.frame.apply(step, name);
  }
}

const periodOf = days => `${fullDate(days[0])} to ${fullDate(days.at(-1))}`;

function summary(ward) {
  const open = [...ward.shifts.values()].reduce((sum, shift) => sum + ward.openPlacesOf(shift), 0);
  const short = new Set(ward.curves.filter(isShort).map(curve => curve.day)).size;
  const cover = joined(open && `${counted(open, "place")} open`, short && `short of demand on ${counted(short, "day")}`);
  return joined(periodOf(ward.days), ward.hasPlan && (cover || (ward.curves.length ? "demand is met" : "every place is filled")));
}

/** One for each shift that has changed hands or hours. */
function movesOf(ward) {
  const lost = Map.groupBy(ward.lost, each => each.shift), names = list => listed(list.map(each => each.person.name));
  return [...ward.shifts.values()].sort((one, other) => one.start - other.start).flatMap(shift => {
    const [gone, come] = [lost.get(shift) ?? [], ward.staffOf(shift).filter(duty => duty.hasMoved)];
    if (!gone.length && !come.length) return [];
    const hours = shift.flexible ? ` (${come.map(duty => duty.times).join(", ")})` : "";
    const words = !come.length ? `${names(gone)} taken off` : `${gone.length ? `${names(gone)} → ` : "now "}${names(come)}${hours}`;
    const isLeftOpen = !come.length && ward.openPlacesOf(shift) > 0;
    return {part: isLeftOpen ? part("open", shift.id) : dutyPart((come[0] ?? gone[0]).person, shift.day), name: shift.title, words};
  });
}
