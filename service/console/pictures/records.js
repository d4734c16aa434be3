// A template's records, as a request gives them. Ids become strings, because 1 and "1" are the same id.

export const idOf = record => String(record?.id ?? record);

/** The records of a list by id, followed by the ids that come only from use. A bare id is a record too. */
export function recordsOf(list, used = []) {
  const records = new Map();
  for (const each of [...(list ?? []), ...used]) {
    const id = idOf(each);
    if (!records.has(id)) records.set(id, {tags: [], unavailable: [], ...(each.id === undefined ? {} : each), id});
  }
  return records;
}

/** The value under some keys of a solution. An id such as "constructor" finds nothing that it was not given. */
export function valueAt(solution, keys) {
  return keys.reduce((inner, key) => (inner != null && Object.hasOwn(inner, key) ? inner[key] : undefined), solution);
}

/** A copy of a solution with one value changed, or taken out if it is undefined. */
export function withValue(solution, [key, ...rest], value) {
  const inner = rest.length ? withValue(valueAt(solution, [key]) ?? {}, rest, value) : value;
  const copy = {...solution, [key]: inner};
  if (inner === undefined || (rest.length && !Object.keys(inner).length)) delete copy[key];
  return copy;
}

/** The items by each key that `keysOf` gives them. */
export function indexBy(items, keysOf) {
  const index = new Map();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) index.get(key)?.push(item) ?? index.set(key, [item]);
  }
  return index;
}
