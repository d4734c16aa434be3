// A roster's records with its result: who works what on each day, and where its findings belong.

import {Marks, part} from "../marks.js";
import {indexBy, recordsOf} from "../records.js";
import {tintsFor} from "../tints.js";
import {DAY, clockOf, clockTime, dayOf, isoDate} from "./calendar.js";

const KEY_NAMES = {works: ["person", "shift"]};

export class Ward {
  #rowsByPerson;
  #rowsByShift;

  constructor(data, result) {
    const read = clockOf(data.zone);
    this.hasPlan = Boolean(result.solution ?? result.closest);
    this.people = recordsOf(data.people);
    for (const person of this.people.values()) person.away = person.unavailable.map(span => span.map(read));
    this.shifts = recordsOf(data.shifts);
    for (const shift of this.shifts.values()) {
      const [start, end] = [read(shift.start), read(shift.end)], times = `${clockTime(start)}–${clockTime(end)}`;
      Object.assign(shift, {start, day: dayOf(start), times, kind: shift.tags[0] ?? times});
    }
    const shifts = [...this.shifts.values()].sort((one, other) => one.start % DAY - other.start % DAY);
    this.shiftsByDay = indexBy(shifts, shift => [shift.day]);
    this.shiftsByKind = indexBy(shifts, shift => [shift.kind]);
    this.tints = tintsFor(this.shiftsByKind.keys());
    const first = data.from ? read(data.from) : Math.min(...this.shiftsByDay.keys());
    const last = data.to ? read(data.to) : Math.max(...this.shiftsByDay.keys());
    this.days = Array.from({length: Math.max(0, (last - first) / DAY + 1)}, (_, place) => first + place * DAY);

    const filled = (result.rows ?? []).filter(row => row.person !== null);
    this.#rowsByPerson = indexBy(filled, row => [String(row.person)]);
    this.#rowsByShift = indexBy(filled, row => [String(row.shift)]);
    this.marks = new Marks(result, KEY_NAMES, binding => this.#partsOf(binding));
  }

  /** A person's shifts by day, their number, and their paid hours. */
  dutiesOf(person) {
    const rows = this.#rowsByPerson.get(person.id) ?? [];
    const shifts = rows.map(row => this.shifts.get(String(row.shift))).sort((one, other) => one.start - other.start);
    const hours = rows.reduce((sum, row) => sum + row.hours, 0);
    return {byDay: indexBy(shifts, shift => [shift.day]), count: rows.length, hours};
  }

  staffOf(shift) {
    return this.#rowsByShift.get(shift.id)?.length ?? 0;
  }

  openPlacesOf(shift) {
    return Math.max(0, (shift.min ?? 1) - this.staffOf(shift));
  }

  /** "all" or "some" of the day, or nothing. */
  leaveOf(person, day) {
    const spans = person.away.filter(([start, end]) => start < day + DAY && end > day);
    return spans.length ? (spans.some(([start, end]) => start <= day && end >= day + DAY) ? "all" : "some") : null;
  }

  #partsOf(binding) {
    const {person, day, length = 1} = binding;
    const shifts = [binding.shift, binding.shifts, binding.earlier].flat().flatMap(id => this.shifts.get(String(id)) ?? []);
    if (person === undefined) {
      return shifts.map(shift => (this.openPlacesOf(shift) ? part("open", shift.id) : part("day", isoDate(shift.day))));
    }
    // Of several shifts that exclude one another, those that the person works are at fault.
    const worked = shifts.filter(shift => this.#rowsByShift.get(shift.id)?.some(row => String(row.person) === String(person)));
    const days = shifts.length ? (worked.length ? worked : shifts).map(shift => shift.day)
      : Array.from({length}, (_, later) => Date.parse(day) + later * DAY);
    const onView = days.filter(each => this.days.includes(each));
    return onView.length ? onView.map(each => part("duty", person, isoDate(each))) : [part("person", person)];
  }
}
