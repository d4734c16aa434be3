// ISO 8601 durations as people write them: "PT1H30M" is "1 h 30 min".

const ISO = /^P(?=.)(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?)?$/;
const NUMBER = "(\\d+(?:[.,]\\d+)?)";
const TYPED = new RegExp(`^(?:${NUMBER}w(?:eeks?)?)?(?:${NUMBER}d(?:ays?)?)?(?:${NUMBER}h(?:ours?)?)?(?:${NUMBER}(?:m|mins?|minutes?|(?<=h\\d+)))?$`, "i");
const UNITS = ["w", "d", "h", "min"];

/** Any other value is left as it is. */
export function durationInWords(value) {
  const [, ...counts] = (typeof value === "string" && value.match(ISO)) || [];
  return counts.length ? counts.flatMap((count, unit) => (count ? [count, UNITS[unit]] : [])).join(" ") : value;
}

/** Any other text is left as it is. */
export function isoDuration(text) {
  const [whole, weeks, days, hours, minutes] = text.replaceAll(" ", "").match(TYPED) ?? [];
  const part = (count, unit) => (count ? count + unit : "");
  return whole ? `P${part(weeks, "W")}${part(days, "D")}${hours || minutes ? "T" : ""}${part(hours, "H")}${part(minutes, "M")}` : text;
}
