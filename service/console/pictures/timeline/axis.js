// A time axis: plain numbers, or dates and clock times when they are minutes from an origin.

import {DAY, MINUTE, Zone, clockTime, dayOf, isoMinute} from "../calendar.js";
import {dateFormat, figure} from "../wording.js";

const MINUTES_A_DAY = DAY / MINUTE;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, ...[1, 2, 7].map(days => days * MINUTES_A_DAY)];
const LAST_INSTANT = Date.parse("9999-12-30");
const date = dateFormat({weekday: "short", day: "numeric", month: "short"});

export class Axis {
  #zone;
  #zero;

  /** `dates` has the `origin` and `zone` of a request, if it has them. */
  constructor({origin, zone}, start, end) {
    this.#zone = new Zone(zone, origin ?? "");
    const zero = origin ? this.#zone.instantIn(origin) : NaN;
    this.#zero = zero + end * MINUTE < LAST_INSTANT ? zero : null;
    Object.assign(this, {origin, zone, start, end, length: end - start});
  }

  get isDated() {
    return this.#zero !== null;
  }

  /** For the field that takes `now`. */
  get clock() {
    const instant = time => this.#zero + time * MINUTE;
    return !this.isDated ? {type: "number"} : {
      type: "datetime-local",
      present: () => this.#zone.presentWithin(instant(this.start), instant(this.end)),
      write: now => isoMinute(this.#wall(this.timeOf(now))),
    };
  }

  /** The same axis over another stretch. */
  between(start, end) {
    return new Axis(this, start, end);
  }

  /** A number, or a date and time as a request writes it. */
  timeOf(given) {
    return typeof given === "string" ? (this.#zone.instantIn(given) - this.#zero) / MINUTE : given;
  }

  /** How far along the axis a time lies, from 0 to 1. */
  share(time) {
    return (Math.min(Math.max(time, this.start), this.end) - this.start) / this.length;
  }

  /** The style that puts an element over some time, cut to the axis. */
  span(start, end = start) {
    return {"--from": this.share(start), "--length": this.share(end) - this.share(start)};
  }

  shows(start, end = start) {
    return start === end ? this.start <= start && start <= this.end : start < this.end && end > this.start;
  }

  moment(time) {
    return this.isDated ? `${date(this.#wall(time))} ${this.timeOfDay(time)}` : figure(time);
  }

  timeOfDay(time) {
    return this.isDated ? clockTime(this.#wall(time)) : figure(time);
  }

  period(start, end) {
    const isOneDay = this.isDated && dayOf(this.#wall(start)) === dayOf(this.#wall(end));
    return `${this.moment(start)} to ${isOneDay ? this.timeOfDay(end) : this.moment(end)}`;
  }

  duration(length) {
    if (!this.isDated) return figure(length);
    const hours = Math.floor(length / 60), minutes = length % 60;
    return [hours > 0 && `${figure(hours)} h`, (minutes > 0 || !hours) && `${figure(minutes)} min`].filter(Boolean).join(" ");
  }

  /** A round length, of which the axis holds no more than this many. */
  step(most) {
    const least = this.length / most;
    return this.isDated ? CLOCK_STEPS.find(each => each >= least) ?? roundUp(least / MINUTES_A_DAY) * MINUTES_A_DAY : roundUp(least);
  }

  /** At most about this many round times, as `{time, label, day}`. The first tick of each day names it. */
  ticks(most) {
    const step = this.step(most), count = Math.ceil(this.length / step) + 1;
    const isClear = ({time}, place) => place === 0 || time < this.end - step / 2;
    if (!this.isDated) {
      const first = Math.ceil(this.start / step) * step;
      return Array.from({length: count}, (_, place) => first + place * step).map(time => ({time, label: figure(time)})).filter(isClear);
    }
    // They are round on the wall clock, so a day on which the clocks change is longer or shorter than the others.
    const unit = Math.min(step * MINUTE, DAY), first = Math.ceil(this.#wall(this.start) / unit) * unit;
    return Array.from({length: count}, (_, place) => {
      const wall = first + place * step * MINUTE, time = (this.#zone.instantOf(wall) - this.#zero) / MINUTE;
      if (this.#wall(time) !== wall) return [];
      return step >= MINUTES_A_DAY ? {time, label: date(wall)} : {time, label: clockTime(wall), day: (!place || wall % DAY === 0) && date(wall)};
    }).flat().filter(isClear);
  }

  #wall(time) {
    return this.#zone.wallOf(this.#zero + Math.round(time) * MINUTE);
  }
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map(factor => factor * power).find(step => step >= least);
}
