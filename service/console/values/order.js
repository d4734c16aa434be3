// The order in which a grid's rows and columns are shown.

import {isObject} from "../json.js";

const NATURAL = new Intl.Collator("en", {numeric: true});
const MOST_DEPTH = 4;

/**
 * Orders the keys that some `runs` hold, each run being in order already: as a list of the request has them, or else as
 * the runs do. Keys that neither of those puts in order are sorted.
 */
export function orderOf(runs, request) {
  const keys = [...new Set(runs.flat())];
  for (const list of listsIn([request.data, request.variables].filter(Boolean), MOST_DEPTH)) {
    if (list.length < keys.length) continue;
    const places = new Map(list.map((item, place) => [String(item?.id ?? item), place]));
    if (keys.every(key => places.has(String(key)))) return keys.sort((a, b) => places.get(String(a)) - places.get(String(b)));
  }
  return merged(runs, keys.sort(NATURAL.compare));
}

function* listsIn(parts, depth) {
  for (const part of depth ? parts : []) {
    if (Array.isArray(part)) yield part;
    else if (isObject(part)) yield* listsIn(Object.values(part), depth - 1);
  }
}

/** A topological sort, by depth-first search. Where runs contradict one another, one of them has its way. */
function merged(runs, keys) {
  const before = new Map(keys.map(key => [key, new Set()]));
  for (const run of runs) run.slice(1).forEach((key, place) => before.get(key).add(run[place]));
  const [ordered, seen, pending] = [new Set(), new Set(), keys.toReversed()];
  while (pending.length) {
    const key = pending.at(-1);
    if (seen.has(key)) ordered.add(pending.pop());
    else for (const earlier of seen.add(key) && before.get(key)) if (!seen.has(earlier)) pending.push(earlier);
  }
  return [...ordered];
}
