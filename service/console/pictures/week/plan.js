// One version of a timetable: where each meeting is, which are pinned, which have moved, and what is wrong.

import {Marks, part} from "../marks.js";
import {indexBy, valueAt} from "../records.js";
import {timeInWords, timeOf} from "./school.js";

const KEY_NAMES = {time: ["lesson", "meeting"], room: ["lesson", "meeting"]};

export const variableOf = (family, meeting) => [family, meeting.lesson, meeting.number];

export class Plan {
  #byPart;
  #byOwner;

  constructor(school, {request: {pin}, solution, verdict, before}) {
    this.school = school;
    this.meetings = school.meetings.map(meeting => {
      const now = placeIn(solution, meeting), was = placeIn(before, meeting);
      const hasMoved = was.time !== undefined && now.time !== undefined
        && (was.time !== now.time || (was.room !== undefined && was.room !== now.room));
      const isPinned = ["time", "room"].some(family => valueAt(pin, variableOf(family, meeting)) !== undefined);
      const [, day, period] = now.time?.match(/^(.*):(\d+)$/s) ?? [];
      return {...meeting, ...now, day, period: Number(period), isPinned, was: hasMoved ? was : null};
    });
    this.#byPart = new Map(this.meetings.map(meeting => [meeting.part, meeting]));
    this.#byOwner = {
      teacher: indexBy(this.meetings, meeting => meeting.teachers),
      group: indexBy(this.meetings, meeting => meeting.groups),
      room: indexBy(this.meetings, meeting => [meeting.room, ...extraRoomsIn(solution, meeting)]),
    };
    this.marks = new Marks(verdict, KEY_NAMES, binding => this.#partsOf(binding));
  }

  meeting(name) {
    return this.#byPart.get(name);
  }

  /** The meetings in a teacher's, a room's or a group's week. A group's has those of all its pupils. */
  weekOf({by, id}) {
    const ids = by === "group" ? this.school.groups.sharingPupilsWith(id) : [id];
    return [...new Set(ids.flatMap(each => this.#byOwner[by].get(each) ?? []))];
  }

  isPlaced(meeting) {
    return this.school.days.includes(meeting.day) && meeting.period <= this.school.periods.length;
  }

  placeInWords({time, room}) {
    return timeInWords(time) + (room ? ` in ${this.school.nameOf("room", room)}` : "");
  }

  moveInWords({was, time, room, isPinned}) {
    const ends = was.room === room ? [was.time, time].map(timeInWords) : [was, {time, room}].map(each => this.placeInWords(each));
    return ends.join(" → ") + (isPinned ? ", pinned" : "");
  }

  /** The teacher, group or room that a binding names. */
  ownerIn(binding) {
    const by = ["teacher", "group", "room"].find(each => this.school.owners[each].has(String(binding[each])));
    return by && {by, id: String(binding[by])};
  }

  #partsOf(binding) {
    const {lesson, meeting, other_lesson: otherLesson, other_meeting: otherMeeting, day, time} = binding;
    if (lesson !== undefined) {
      const others = this.school.meetingsOf(otherLesson ?? lesson, otherMeeting ?? meeting);
      return [...this.school.meetingsOf(lesson, meeting), ...others].map(each => each.part);
    }
    if (Array.isArray(binding.lessons)) {
      const meetings = binding.lessons.flatMap(each => this.school.meetingsOf(each)).map(each => each.part);
      return meetings.filter(each => day === undefined || this.meeting(each).day === String(day));
    }
    const owner = this.ownerIn(binding);
    if (!owner) return [];
    if (time !== undefined) return this.weekOf(owner).filter(each => isAt(each, time)).map(each => each.part);
    const ids = owner.by === "group" ? this.school.groups.withWholes(owner.id) : [owner.id];
    return ids.map(id => (day === undefined ? part(owner.by, id) : part(owner.by, id, day)));
  }
}

function placeIn(solution, meeting) {
  const text = family => {
    const value = valueAt(solution, variableOf(family, meeting));
    return value == null ? value : String(value);
  };
  return {time: text("time"), room: text("room")};
}

function extraRoomsIn(solution, meeting) {
  return Object.values(valueAt(solution, variableOf("extra_room", meeting)) ?? {}).filter(each => each != null).map(String);
}

function isAt({day, period, length}, time) {
  return Array.from({length}, (_, later) => timeOf(day, period + later)).includes(time);
}
