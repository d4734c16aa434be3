// A template's rows in words: what each is, and where it is.

import {amount, listed} from "../words.js";

const DAY_AND_TIME = new Intl.DateTimeFormat(undefined, {
  timeZone: "UTC", hourCycle: "h23", weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit",
});

/** As the plan's own clock shows it, wherever the reader is. */
const local = time => DAY_AND_TIME.format(new Date(`${time.slice(0, 16)}Z`));
const startOf = row => (row.starts_at ? local(row.starts_at) : `at ${amount(row.start)}`);
const parts = (...each) => each.filter(part => part || part === 0).join(", ");

/** The name in a column of ids, or the names in a column of lists of them. */
export const named = (row, key) => row[`${key}_name`] ?? row[`${key.replace(/s$/, "")}_names`] ?? row[key];

/**
 * `subjects` are the export's filters, each with the column that holds its ids. Rows with the same `place` are one place
 * in the plan, whoever fills it.
 */
export const KINDS = {
  timetable: {
    subjects: {teacher: "teachers", group: "groups", room: "room"},
    what: row => named(row, "lesson") + (row.groups.length ? ` (${listed(named(row, "groups").map(String))})` : ""),
    where: row => (row.day === null ? "Not placed" : parts(`${row.day} ${row.period}`, named(row, "room"))),
  },
  roster: {
    subjects: {person: "person"},
    what: row => parts(local(row.start), named(row, "type") ?? named(row, "shift")),
    where: row => (row.person === null ? "Open" : String(named(row, "person"))),
    hours: row => `${row.start.slice(11, 16)} to ${row.end.slice(11, 16)}`,
    place: row => row.shift,
  },
  schedule: {
    subjects: {machine: "machine", job: "job", worker: "worker"},
    what: row => String(named(row, "task")),
    where: row => (row.start === null ? "Skipped" : parts(named(row, "machine"), named(row, "worker"), startOf(row))),
  },
  routes: {
    subjects: {vehicle: "vehicle"},
    what: row => String(named(row, "visit")),
    where: row => (row.vehicle === null ? "Left out" : parts(named(row, "vehicle"), `stop ${row.position}`, startOf(row))),
  },
};

/** A diff's rows as `{what, from, to}`. A place that changes hands is one change, though it is a row removed and a row added. */
export function changesIn({added, removed, moved}, template) {
  const {what, where, hours, place = row => row} = KINDS[template];
  const takers = Map.groupBy(added, place);
  const handed = removed.map(from => ({from, to: takers.get(place(from))?.shift()}));
  const startIn = ({from, to}) => (to ?? from).start ?? Infinity;
  const pairs = [...moved, ...handed, ...[...takers.values()].flat().map(to => ({to}))]
    .sort((a, b) => (startIn(a) > startIn(b)) - (startIn(a) < startIn(b)));
  return pairs.map(({from, to}) => {
    const say = row => row && parts(where(row), from && to && hours?.(from) !== hours?.(to) && hours(row));
    return {what: what(to ?? from), from: say(from), to: say(to)};
  });
}
