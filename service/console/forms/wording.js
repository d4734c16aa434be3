// Keys, descriptions and values in a planner's words.

import {isObject, stepsOf} from "../json.js";
import {amount, capitalised, spelled} from "../words.js";
import {durationInWords} from "./durations.js";
import {isScalar} from "./shapes.js";

const MOST_SUMMARISED = 6;
export const LOCAL_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d)?$/;
const DAY = new Intl.DateTimeFormat(undefined, {dateStyle: "medium", timeZone: "UTC"});

export const labelOf = key => capitalised(String(key).replaceAll("_", " "));

/** A schema's description, without its JSON, and with the keys that it quotes as their labels are. */
export const described = (description = "") => description
  .replace(/\[(\w+), (\w+)[\])]/g, "$1 to $2").replace(/,? as `?[{[].*[}\]]`?/, "")
  .replace(/`([a-z_]+)`/g, (_, key) => `“${labelOf(key)}”`).replace(/`([^`]+)`/g, "$1").replace(/\[\]|\bnull\b/gi, "“None”");

export const singular = key => ({people: "person", history: "past shift"})[key] ?? key.replace(/s$/, "").replaceAll("_", " ");

/** What a record goes by. One without an id or a name goes by its number. */
export const titleOf = (item, index) => String(isObject(item) ? item.name ?? item.id ?? item.rule ?? `No. ${index + 1}` : item);

/** A value on one line. `nameOf(key, id)` gives a record's name. */
export function summary(value, nameOf, key) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isScalar(value)) return nameOf(key, value) ?? (LOCAL_TIME.test(value) ? dated(value) : spelled(durationInWords(value)));
  if (isSpan(value)) return spanned(value);
  const entries = Object.entries(value);
  if (!entries.length) return "none";
  const parts = entries.slice(0, MOST_SUMMARISED).map(([inner, each]) => (
    Array.isArray(value) ? summary(each, nameOf, key) : `${nameOf(key, inner) ?? inner.replaceAll("_", " ")} ${summary(each, nameOf, inner)}`));
  if (entries.length > MOST_SUMMARISED) parts.push(`and ${amount(entries.length - MOST_SUMMARISED)} more`);
  return parts.join(Array.isArray(value) && !value.every(isScalar) ? "; " : ", ");
}

const isSpan = value => Array.isArray(value) && value.length === 2
  && value.every(each => typeof each === "string" && (LOCAL_TIME.test(each) || /^\d\d:\d\d$/.test(each)));

function dated(text) {
  const [day, time] = text.split("T"), date = new Date(day);
  return Number.isNaN(date.getTime()) ? text : [DAY.format(date), time].filter(Boolean).join(" ");
}

/** A day is said once. */
function spanned([from, to]) {
  const say = text => (LOCAL_TIME.test(text) ? dated(text) : text);
  return `${say(from)} to ${to.startsWith(`${from.slice(0, 10)}T`) ? to.slice(11) : say(to)}`;
}

/** A pointer into a request as the forms name the place: "Lessons › maths › Count". */
export function placeName(request, pointer) {
  let value = request;
  return stepsOf(pointer).flatMap((step, depth) => {
    const isItem = Array.isArray(value);
    value = value?.[step];
    if (depth === 0 && step === "data") return [];
    return isItem ? titleOf(Array.isArray(value) || value == null ? {} : value, Number(step)) : labelOf(step);
  }).join(" › ");
}
