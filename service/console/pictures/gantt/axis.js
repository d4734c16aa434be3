// The time axis: plain numbers, or dates and clock times when the schedule has an `origin`.

import {dateFormat, figure} from "../wording.js";

const MINUTE = 60_000, DAY = 1440;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY];
const clock = dateFormat({hour: "2-digit", minute: "2-digit"});
const date = dateFormat({weekday: "short", day: "numeric", month: "short"});

export class Axis {
  #zero;

  /** Times are shown at the origin's own offset. */
  constructor(origin, end) {
    const reading = origin?.match(/^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)/);
    const zero = reading ? Date.parse(`${reading[1]}T${reading[2]}Z`) : NaN;
    this.#zero = Number.isNaN(new Date(zero + end * MINUTE).getTime()) ? null : zero;
    this.end = end;
  }

  /** The style that puts an element over some time, cut to the axis. */
  span(start, end = start) {
    const share = time => Math.min(Math.max(time, 0), this.end) / this.end;
    return {"--from": share(start), "--length": share(end) - share(start)};
  }

  moment(time) {
    return this.#zero === null ? figure(time) : `${date(this.#at(time))} ${clock(this.#at(time))}`;
  }

  period(start, end) {
    const isOneDay = this.#zero !== null && date(this.#at(start)) === date(this.#at(end));
    return `${this.moment(start)} to ${isOneDay ? clock(this.#at(end)) : this.moment(end)}`;
  }

  duration(length) {
    if (this.#zero === null) return figure(length);
    const hours = Math.floor(length / 60), minutes = length % 60;
    return [hours > 0 && `${figure(hours)} h`, (minutes > 0 || !hours) && `${minutes} min`].filter(Boolean).join(" ");
  }

  /** At most about this many round times, as `{time, label, day}`. The first tick of each day names it. */
  ticks(most) {
    const least = this.end / most, isDated = this.#zero !== null;
    const step = isDated ? CLOCK_STEPS.find(each => each >= least) ?? roundUp(least / DAY) * DAY : roundUp(least);
    const unit = Math.min(step, DAY), first = isDated ? (unit - (this.#zero / MINUTE) % unit) % unit : 0;
    const times = Array.from({length: Math.max(1, Math.round((this.end - first) / step))}, (_, place) => first + place * step);
    return times.map((time, place) => {
      if (!isDated) return {time, label: figure(time)};
      const day = date(this.#at(time));
      if (step >= DAY) return {time, label: day};
      return {time, label: clock(this.#at(time)), day: (!place || day !== date(this.#at(time - step))) && day};
    });
  }

  #at(time) {
    return this.#zero + time * MINUTE;
  }
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map(factor => factor * power).find(step => step >= least);
}
