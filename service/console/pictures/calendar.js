// Wall-clock times in a plan's zone. A `wall` time is held as the milliseconds of the same reading in UTC.

export const MINUTE = 60_000;
export const DAY = 86_400_000;

const OFFSET = /[T ].*(?:Z|([+-])(\d\d):?(\d\d)?)$/;

export class Zone {
  #reading;
  #offset;

  /** Without a name, the zone keeps the offset that a `sample` date and time has, or else it is UTC. */
  constructor(name, sample = "") {
    this.#reading = name && new Intl.DateTimeFormat("sv", {timeZone: name, dateStyle: "short", timeStyle: "medium"});
    this.#offset = offsetIn(sample) ?? 0;
  }

  wallOf(instant) {
    return this.#reading ? readingOf(this.#reading.format(instant)) : instant + this.#offset;
  }

  instantOf(wall) {
    const guess = wall - (this.wallOf(wall) - wall);
    return guess + (wall - this.wallOf(guess));
  }

  /** The wall time of a date or a time as a request writes it. One with an offset is moved into the zone. */
  read(text) {
    const offset = offsetIn(text);
    return offset === null ? readingOf(text) : this.wallOf(readingOf(text) - offset);
  }

  instantIn(text) {
    const offset = offsetIn(text);
    return offset === null ? this.instantOf(readingOf(text)) : readingOf(text) - offset;
  }

  /** The time of day as a field takes it, if it lies between two instants. */
  presentWithin(first, last) {
    return first < Date.now() && Date.now() < last ? isoMinute(this.wallOf(Date.now())) : null;
  }
}

/** What the text's own clock reads, whatever its offset. */
export const readingOf = text => Date.parse(text.length > 10 ? `${text.replace(" ", "T").replace(/(T[\d:.]+).*/, "$1")}Z` : text);

export const dayOf = wall => Math.floor(wall / DAY) * DAY;
export const isoDate = wall => new Date(wall).toISOString().slice(0, 10);
export const isoMinute = wall => new Date(wall).toISOString().slice(0, 16);
export const clockTime = wall => new Date(wall).toISOString().slice(11, 16);
export const weekday = wall => new Date(wall).getUTCDay();

function offsetIn(text) {
  const [found, sign, hours = 0, minutes = 0] = text.match(OFFSET) ?? [];
  return found ? (sign === "-" ? -1 : 1) * (hours * 60 + Number(minutes)) * MINUTE : null;
}
