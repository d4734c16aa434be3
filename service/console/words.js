// Numbers, values and names as a reader would write them.

const WHOLE = new Intl.NumberFormat("en", {maximumFractionDigits: 0});
const FRACTION = new Intl.NumberFormat("en", {maximumSignificantDigits: 7, maximumFractionDigits: 6, roundingPriority: "morePrecision"});
const LIST = new Intl.ListFormat("en-GB");
const MOMENT = new Intl.DateTimeFormat(undefined, {dateStyle: "medium", timeStyle: "short"});
const MOST_LISTED = 12;

export const TEMPLATE_TITLES = {timetable: "Timetable", roster: "Staff roster", schedule: "Production schedule", routes: "Vehicle routes"};

export const moment = time => MOMENT.format(new Date(time));

/** A cost or a count, to six decimals or seven digits, whichever says more. A huge count comes as a string of digits. */
export function amount(number) {
  if (number === null) return "undefined";
  if (typeof number !== "number") return WHOLE.format(String(number));
  if (Number.isInteger(number)) return WHOLE.format(number + 0);
  if (Math.abs(number) < 1e-4) return Number(number.toPrecision(7)).toExponential();
  return FRACTION.format(number);
}

export const signed = number => (number < 0 ? "−" : "+") + amount(Math.abs(number));

export const counted = (count, noun) => `${amount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function duration(seconds) {
  if (seconds < 0.01) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 60) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

/** A variable's value, or any other piece of JSON, exactly. */
export function spelled(value) {
  if (typeof value === "string") return value;
  if (value === null) return "none";
  return JSON.stringify(value);
}

export function listed(texts) {
  const others = texts.length - MOST_LISTED;
  return LIST.format(others > 1 ? [...texts.slice(0, MOST_LISTED), `${amount(others)} more`] : texts);
}

export const variableName = ([name, ...keys]) => (keys.length ? `${name}[${keys.join(", ")}]` : name);

export const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

/** A constraint without a name goes by its pointer. */
export const ruleName = name => name.replace(/^\/constraints\/(\d+)$/, (_, index) => `constraint ${Number(index) + 1}`);

/** A rule's name as a heading has it. FET's names, such as ConstraintTeacherMaxGapsPerDay, are taken apart. */
export const ruleTitle = name => ruleName(name).replaceAll("_", " ")
  .replace(/^Constraint((?:[A-Z][a-z]*)+)$/, (_, words) => words.replace(/(?!^)[A-Z]/g, " $&").toLowerCase());

/** Which instance of a rule, such as `“clash” for t = t1 among algebra and logic`. The verb follows the rule's name. */
export function instanceName({constraint, at = {}, items = []}, verb = "") {
  const where = bindingNames(at);
  return `“${ruleName(constraint)}”${verb}${where && ` for ${where}`}${items.length ? ` among ${itemNames(items)}` : ""}`;
}

export const bindingNames = at => Object.entries(at).map(([name, value]) => `${name} = ${spelled(value)}`).join(", ");

export function itemNames(items) {
  return listed(items.map(item => (
    Array.isArray(item.variable) ? variableName(item.variable) : Object.values(item).map(spelled).join(" "))));
}
