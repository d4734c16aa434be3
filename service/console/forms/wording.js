// Keys, descriptions and values in a planner's words.

import {isObject, stepsOf} from "../json.js";
import {amount, capitalised, spelled} from "../words.js";
import {isScalar} from "./shapes.js";

const MOST_SUMMARISED = 6;

export const labelOf = key => capitalised(String(key).replaceAll("_", " "));

/** A schema's description, with the keys that it quotes as their labels are. */
export const described = (description = "") => description
  .replace(/`([a-z_]+)`/g, (_, key) => `“${labelOf(key)}”`).replaceAll("`[]`", "[]").replace(/`([^`]+)`/g, "$1").replaceAll("[]", "“None”");

export const singular = key => ({people: "person", history: "past shift"})[key] ?? key.replace(/s$/, "").replaceAll("_", " ");

/** What a record goes by. One without an id or a name goes by its number. */
export const titleOf = (item, index) => String(isObject(item) ? item.name ?? item.id ?? item.rule ?? `No. ${index + 1}` : item);

/** A value on one line. `nameOf(key, id)` gives a record's name. */
export function summary(value, nameOf, key) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isScalar(value)) return nameOf(key, value) ?? spelled(value);
  const entries = Object.entries(value);
  if (!entries.length) return "none";
  const parts = entries.slice(0, MOST_SUMMARISED).map(([inner, each]) => (
    Array.isArray(value) ? summary(each, nameOf, key) : `${inner.replaceAll("_", " ")} ${summary(each, nameOf, inner)}`));
  if (entries.length > MOST_SUMMARISED) parts.push(`and ${amount(entries.length - MOST_SUMMARISED)} more`);
  const isSpan = Array.isArray(value) && value.length === 2 && value.every(each => /^(\d{4}-\d\d-\d\d|\d\d:\d\d)/.test(each));
  return parts.join(isSpan ? " to " : Array.isArray(value) && !value.every(isScalar) ? "; " : ", ");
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
