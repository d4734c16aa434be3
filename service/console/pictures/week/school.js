// A timetable's records: its times, its meetings, and whose week each belongs in.

import {capitalised} from "../../words.js";
import {part} from "../marks.js";
import {indexBy, nameIn, recordsOf, resolverFor} from "../records.js";
import {tintsFor} from "../tints.js";
import {joined} from "../wording.js";
import {Groups} from "./groups.js";

export const timeOf = (day, period) => `${day}:${period}`;
export const timeInWords = time => (time == null ? "not placed" : time.replace(/:(\d+)$/, " $1"));

const schools = new WeakMap();

/** Edits seldom change the records, so they are read once. */
export function schoolOf(data) {
  if (!schools.has(data)) schools.set(data, new School(data));
  return schools.get(data);
}

class School {
  #meetingsByLesson;

  constructor(data) {
    const lessons = [...recordsOf(data.lessons).values()];
    const used = key => lessons.flatMap(lesson => lesson[key] ?? []);
    const parts = (data.groups ?? []).flatMap(group => group.splits ?? []).flat();
    this.days = data.days.map(day => String(day.id ?? day));
    this.periods = Array.from({length: data.periods}, (_, place) => place + 1);
    this.times = this.days.flatMap(day => this.periods.map(period => timeOf(day, period)));
    this.breaks = new Set(data.breaks);
    this.clock = data.clock ?? [];
    this.windows = indexBy(recordsOf(data.windows).values(), each => [each.id, ...each.tags]);
    this.closed = data.closed ?? [];
    this.owners = {
      group: recordsOf(data.groups, [...parts, ...used("groups")]),
      teacher: recordsOf(data.teachers, used("teachers")),
      room: recordsOf(data.rooms),
    };
    const teacherOf = resolverFor(this.owners.teacher), groupOf = resolverFor(this.owners.group);
    for (const group of this.owners.group.values()) group.splits = group.splits?.map(split => split.map(groupOf));
    for (const lesson of lessons) {
      Object.assign(lesson, {teachers: lesson.teachers?.map(teacherOf), groups: lesson.groups?.map(groupOf)});
    }
    const subjects = recordsOf(data.subjects), subjectOf = resolverFor(subjects);
    this.meetings = lessons.flatMap(lesson => {
      const subject = lesson.subject == null ? titleOf(lesson) : nameIn(subjects, subjectOf(lesson.subject));
      return meetingsOf(lesson, subject, joined(subject, this.namesOf("group", lesson.groups ?? [])));
    });
    this.groups = new Groups(this.owners.group, this.meetings);
    this.tints = tintsFor(this.meetings.map(meeting => meeting.subject));
    this.#meetingsByLesson = indexBy(this.meetings, meeting => [meeting.lesson]);
  }

  /** The time that a `now` stands for, if it is a time or a day. */
  firstTimeFrom(now) {
    return this.times.find(time => time === now || time === timeOf(now, 1));
  }

  nameOf(by, id) {
    return nameIn(this.owners[by], id);
  }

  namesOf(by, ids) {
    return ids.map(id => this.nameOf(by, id)).join(", ");
  }

  titleOf({by, id}) {
    return `${capitalised(by)} ${this.nameOf(by, id)}`;
  }

  /** A lesson's meetings, or the one with this number. */
  meetingsOf(lesson, number) {
    const meetings = this.#meetingsByLesson.get(String(lesson)) ?? [];
    return number == null ? meetings : meetings.filter(meeting => meeting.number === String(number));
  }

  /** The ids that get a row in the overview, and a page in print. */
  chiefOwners(by) {
    return by === "group" ? this.groups.classes : [...this.owners[by].keys()];
  }

  isClosed(day, period) {
    return this.#covers(this.closed, day, period);
  }

  isAway({by, id}, day, period) {
    const ids = by === "group" ? this.groups.withWholes(id) : [id];
    return ids.some(each => this.#covers(this.owners[by].get(each).unavailable, day, period));
  }

  #covers(times, day, period) {
    const spelt = times.flatMap(time => this.windows.get(String(time))?.flatMap(each => each.times) ?? time);
    return spelt.some(time => ["*", day, timeOf(day, period), timeOf("*", period)].includes(String(time)));
  }
}

/** What a lesson without a subject is called. */
function titleOf({id, name, meta, tags}) {
  if (name !== id) return name;
  return typeof meta?.subject === "string" ? meta.subject : tags[0] ?? id;
}

function meetingsOf(lesson, subject, name) {
  const lengths = Array.isArray(lesson.length) ? lesson.length : Array(lesson.count ?? 1).fill(lesson.length ?? 1);
  return lengths.map((length, place) => ({
    part: part("meeting", lesson.id, place + 1),
    lesson: lesson.id,
    number: String(place + 1),
    length,
    subject,
    name,
    teachers: (lesson.teachers ?? []).map(String),
    groups: (lesson.groups ?? []).map(String),
  }));
}
