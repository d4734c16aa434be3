// JSON as the API sends it.

/** As JSON.parse, but an integer past 2^53 keeps its digits, in a form that JSON.stringify writes back. */
export function parseJson(text) {
  if (!JSON.rawJSON || !/[^.\d]\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_, value, {source}) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? JSON.rawJSON(source) : value);
}

export const isObject = value => value !== null && typeof value === "object" && !Array.isArray(value)
  && !JSON.isRawJSON?.(value);

export const stepsOf = pointer => pointer.split("/").slice(1).map(step => step.replaceAll("~1", "/").replaceAll("~0", "~"));

export const valueAt = (root, pointer) => stepsOf(pointer).reduce((parent, step) => parent?.[step], root);
