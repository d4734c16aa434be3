// JSON as the API sends it.

/** An integer past 2^53. It reads as its digits, and JSON.stringify writes it back whole. */
class HugeInteger {
  #digits;

  constructor(digits) {
    this.#digits = digits;
  }

  toString() {
    return this.#digits;
  }

  toJSON() {
    return JSON.rawJSON(this.#digits);
  }
}

/** As JSON.parse, but no integer loses a digit. */
export function parseJson(text) {
  if (!JSON.rawJSON || !/(?<![.\d])\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_, value, {source}) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? new HugeInteger(source) : value);
}

export const isObject = value => value !== null && typeof value === "object" && !Array.isArray(value) && !(value instanceof HugeInteger);

export const stepsOf = pointer => pointer.split("/").slice(1).map(step => step.replaceAll("~1", "/").replaceAll("~0", "~"));

export const pointerTo = steps => steps.map(step => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");

export const valueAt = (root, pointer) => stepsOf(pointer).reduce((parent, step) => parent?.[step], root);
