// Wall-clock times in a roster's zone. Each is held as the milliseconds of the same reading in UTC.

export const DAY = 86_400_000;

const OFFSET = /[T ].*(Z|[+-]\d\d):?(\d\d)?$/;

/** Reads dates and times as a request writes them. One with an offset is moved into the zone. */
export function clockOf(zone) {
  const local = new Intl.DateTimeFormat("sv", {timeZone: zone ?? "UTC", dateStyle: "short", timeStyle: "medium"});
  const read = text => Date.parse(text.length > 10 ? `${text.replace(" ", "T")}Z` : text);
  return text => {
    const [, hours, minutes = "00"] = text.match(OFFSET) ?? [];
    if (!hours) return read(text);
    const reading = text.replace(" ", "T").replace(/(T[\d:.]+).*/, "$1");
    return read(local.format(Date.parse(reading + (hours === "Z" ? "Z" : `${hours}:${minutes}`))));
  };
}

export const dayOf = time => Math.floor(time / DAY) * DAY;
export const isoDate = time => new Date(time).toISOString().slice(0, 10);
export const clockTime = time => new Date(time).toISOString().slice(11, 16);
export const weekday = time => new Date(time).getUTCDay();
