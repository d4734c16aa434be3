// JSON in and out.

const WIDTH = 100;

/** As JSON.parse, but an integer past 2^53 keeps its digits, in a form that JSON.stringify writes back. */
export function parseJson(text) {
  if (!JSON.rawJSON || !/[^.\d]\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_, value, {source}) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? JSON.rawJSON(source) : value);
}

export const isObject = value => value !== null && typeof value === "object" && !Array.isArray(value)
  && !JSON.isRawJSON?.(value);

/** Indented, with whatever fits on a line kept on one. */
export function formatJson(value, indent = "") {
  const flat = oneLine(value);
  if (indent.length + flat.length <= WIDTH || !(Array.isArray(value) || isObject(value))) return flat;
  const inner = `${indent}  `;
  return enclose(value, each => formatJson(each, inner), `\n${inner}`, `,\n${inner}`, `\n${indent}`);
}

export function oneLine(value) {
  return Array.isArray(value) || isObject(value) ? enclose(value, oneLine, "", ", ", "") : JSON.stringify(value);
}

function enclose(value, write, before, between, after) {
  if (Array.isArray(value)) return `[${before}${value.map(each => write(each ?? null)).join(between)}${after}]`;
  const members = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{${before}${members.map(([key, each]) => `${JSON.stringify(key)}: ${write(each)}`).join(between)}${after}}`;
}
