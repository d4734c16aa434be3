// Numbers, lists and dates in words.

const NUMBER = new Intl.NumberFormat("en", {maximumFractionDigits: 2});

export const figure = value => NUMBER.format(value);
export const signed = value => (value < 0 ? "−" : "+") + figure(Math.abs(value));
export const joined = (...parts) => parts.flat().filter(Boolean).join(" · ");

/** Writes a wall-clock time, given as the Date that shows it in UTC, so that the reader's own zone plays no part. */
export function dateFormat(options) {
  return new Intl.DateTimeFormat(undefined, {timeZone: "UTC", hourCycle: "h23", ...options}).format;
}
