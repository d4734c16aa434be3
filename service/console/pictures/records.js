// A template's records, as a request gives them. Ids become strings, because 1 and "1" are the same id.

export const idOf = record => String(record?.id ?? record);

/** Equal for ids that the service takes as one, such as "Smith" and "smith ". */
const spellingKey = id =>
  String(id).normalize("NFKC").toLowerCase().replace(/[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, "").replace(/\.+$/, "");

/** A function that gives the id of the record to which a reference points, however that is typed. */
export function resolverFor(records) {
  const ids = new Map([...records.keys()].map(id => [spellingKey(id), id]));
  return id => (records.has(String(id)) ? String(id) : ids.get(spellingKey(id)) ?? String(id));
}

/** The records of a list by id, followed by the ids that come only from use. A bare id is a record too. */
export function recordsOf(list, used = []) {
  const records = new Map(), spellings = new Set();
  const add = each => {
    const id = idOf(each);
    spellings.add(spellingKey(id));
    if (!records.has(id)) records.set(id, {tags: [], unavailable: [], ...(each.id === undefined ? {} : each), id, name: each.name ?? id});
  };
  (list ?? []).forEach(add);
  for (const id of used) if (!spellings.has(spellingKey(id))) add(id);
  return records;
}

export const nameIn = (records, id) => records.get(String(id))?.name ?? String(id);

/** The value under some keys of a solution. An id such as "constructor" finds nothing that it was not given. */
export function valueAt(solution, keys) {
  return keys.reduce((inner, key) => (inner != null && Object.hasOwn(inner, key) ? inner[key] : undefined), solution);
}

/** A copy of a solution with one value changed, or taken out if it is undefined. */
function withValue(solution, [key, ...rest], value) {
  const inner = rest.length ? withValue(valueAt(solution, [key]) ?? {}, rest, value) : value;
  const copy = {...solution, [key]: inner};
  if (inner === undefined || (rest.length && !Object.keys(inner).length)) delete copy[key];
  return copy;
}

/** The same for several `[keys, value]`, in turn. */
export const withValues = (solution, changes) => changes.reduce((copy, [keys, value]) => withValue(copy, keys, value), solution);

/** The `[keys, value]` of a part of a solution. */
export function valuesIn(tree, keys = []) {
  const isBranch = tree !== null && typeof tree === "object" && !Array.isArray(tree);
  return isBranch ? Object.entries(tree).flatMap(([key, inner]) => valuesIn(inner, [...keys, key])) : [[keys, tree]];
}

/** The items by each key that `keysOf` gives them. */
export function indexBy(items, keysOf) {
  const index = new Map();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) index.get(key)?.push(item) ?? index.set(key, [item]);
  }
  return index;
}
