// One version of a roster: who works what on each day, what has changed hands, and where its findings belong.

import {capitalised} from "../../words.js";
import {DAY, Zone, clockTime, dayOf, isoDate, readingOf} from "../calendar.js";
import {Marks, part} from "../marks.js";
import {indexBy, nameIn, recordsOf, valueAt} from "../records.js";
import {tintsFor} from "../tints.js";
import {dateFormat} from "../wording.js";

const KEY_NAMES = {works: ["person", "shift"]};

export const shortDate = dateFormat({weekday: "short", day: "numeric", month: "short"});
export const variableOf = (person, shift) => ["works", person.id, shift.id];
export const dutyPart = (person, day) => part("duty", person.id, isoDate(day));
const timesOf = (start, end) => `${clockTime(start)}–${clockTime(end)}`;

/** A duty is one person's work on one shift: `{person, shift, row, start, end, times, breaks, value, isPinned, hasMoved}`. */
export class Ward {
  #dutiesByPerson;
  #dutiesByShift;
  #lostByPart;

  constructor({request: {data, pin}, solution, verdict, before}) {
    this.zoneName = data.zone;
    this.zone = new Zone(data.zone);
    this.hasPlan = verdict.rows?.length > 0 || Boolean(verdict.solution);
    this.#readPeople(data);
    this.#readShifts(verdict.shifts ?? data.shifts, recordsOf(data.shift_types));
    this.curves = (verdict.coverage ?? []).map(curve => (
      {...curve, day: dayOf(readingOf(curve.from)), part: part("curve", curve.curve, curve.from)}));
    const busy = [...this.shiftsByDay.keys(), ...this.curves.map(curve => curve.day)];
    const first = data.from ? this.zone.read(data.from) : Math.min(...busy), last = data.to ? this.zone.read(data.to) : Math.max(...busy);
    this.dayCount = Math.max(0, (last - first) / DAY + 1);
    this.firstDay = first;

    const duties = (verdict.rows ?? []).filter(row => row.person !== null).map(row => {
      const person = this.people.get(String(row.person)), shift = this.shifts.get(String(row.shift));
      const [start, end] = [row.start, row.end].map(readingOf), variable = variableOf(person, shift), value = valueAt(solution, variable);
      return {
        person, shift, row, start, end, value, times: timesOf(start, end),
        breaks: (row.breaks ?? []).map(span => timesOf(...span.map(readingOf))),
        isPinned: valueAt(pin, variable) !== undefined, hasMoved: Boolean(before) && valueAt(before, variable) !== value,
      };
    }).sort((one, other) => one.start - other.start);
    this.#dutiesByPerson = indexBy(duties, duty => [duty.person]);
    this.#dutiesByShift = indexBy(duties, duty => [duty.shift]);
    this.lost = this.#lostSince(before, solution);
    this.#lostByPart = indexBy(this.lost, ({person, shift}) => [dutyPart(person, shift.day)]);
    this.marks = new Marks(verdict, KEY_NAMES, binding => this.#partsOf(binding));
  }

  get days() {
    return Array.from({length: this.dayCount}, (_, place) => this.firstDay + place * DAY);
  }

  dutiesOf(person) {
    return this.#dutiesByPerson.get(person) ?? [];
  }

  staffOf(shift) {
    return this.#dutiesByShift.get(shift) ?? [];
  }

  /** The shifts that a cell had before the edits or the re-plan, and has no longer. */
  lostIn(cell) {
    return (this.#lostByPart.get(cell) ?? []).map(each => each.shift);
  }

  openPlacesOf(shift) {
    return Math.max(0, (shift.min ?? 1) - this.staffOf(shift).length);
  }

  /** "all" or "some" of the day, or nothing. */
  leaveOf(person, day) {
    const spans = person.away.filter(([start, end]) => start < day + DAY && end > day);
    return spans.length ? (spans.some(([start, end]) => start <= day && end >= day + DAY) ? "all" : "some") : null;
  }

  #readPeople({people}) {
    const read = text => this.zone.read(text);
    this.people = recordsOf(people);
    for (const person of this.people.values()) {
      const leave = (person.leave ?? []).map(({from, to = from}) => [read(from), read(to) + DAY]);
      person.away = [...person.unavailable.map(span => span.map(read)), ...leave];
    }
  }

  #readShifts(listed, types) {
    this.shifts = recordsOf(listed);
    for (const shift of this.shifts.values()) {
      const [start, end] = [shift.start, shift.end].map(text => this.zone.read(text)), times = timesOf(start, end);
      const day = dayOf(start), name = shift.type == null ? shift.name : nameIn(types, shift.type);
      const kind = shift.type == null ? shift.tags[0] ?? times : name;
      Object.assign(shift, {start, end, day, times, name, kind});
    }
    const shifts = [...this.shifts.values()].sort((one, other) => one.start % DAY - other.start % DAY);
    this.shiftsByDay = indexBy(shifts, shift => [shift.day]);
    for (const shift of shifts) {
      // A tag such as "night" says more than an id, if it tells the shift from the others of its day.
      const isAlone = this.shiftsByDay.get(shift.day).every(other => other === shift || other.kind !== shift.kind);
      if (shift.name === shift.id && shift.kind !== shift.times && isAlone) shift.name = capitalised(shift.kind);
      shift.title = `${shift.name} on ${shortDate(shift.day)}`;
    }
    this.shiftsByKind = indexBy(shifts, shift => [shift.kind]);
    this.tints = tintsFor(this.shiftsByKind.keys());
  }

  /** Someone who has left the records since is still named, by their id. */
  #lostSince(before, solution) {
    return Object.entries(before?.works ?? {}).filter(([id, shifts]) => shifts !== valueAt(solution, ["works", id])).flatMap(([id, shifts]) => (
      Object.keys(shifts).filter(key => shifts[key] && !valueAt(solution, ["works", id, key]) && this.shifts.has(key))
        .map(key => ({person: {id, name: nameIn(this.people, id)}, shift: this.shifts.get(key)}))));
  }

  #partsOf(binding) {
    const {person, day, time, length = 1} = binding;
    const shifts = [binding.shift, binding.shifts, binding.earlier].flat().flatMap(id => this.shifts.get(String(id)) ?? []);
    const curve = this.curves.findLast(each => each.curve === binding.curve && readingOf(each.from) <= readingOf(String(time)));
    if (curve) return [curve.part];
    if (person === undefined) {
      return shifts.map(shift => (this.openPlacesOf(shift) ? part("open", shift.id) : part("day", isoDate(shift.day))));
    }
    // Of several shifts that exclude one another, those that the person works are at fault.
    const worked = shifts.filter(shift => this.staffOf(shift).some(duty => duty.person.id === String(person)));
    const days = shifts.length ? (worked.length ? worked : shifts).map(shift => shift.day)
      : Array.from({length}, (_, later) => Date.parse(day) + later * DAY);
    const onView = days.filter(each => each >= this.firstDay && each < this.firstDay + this.dayCount * DAY);
    return onView.length ? onView.map(each => part("duty", person, isoDate(each))) : [part("person", person)];
  }
}

export function dutyInWords({shift, times, breaks, isPinned}) {
  return `${shift.name} ${times}${breaks.length ? `, break ${breaks.join(" and ")}` : ""}${isPinned ? ", pinned" : ""}`;
}
