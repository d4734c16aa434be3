// Takes a solution apart into its families.

import {isObject} from "../json.js";

export const MOST_MEMBERS = 100_000;

export const isScalar = value => !Array.isArray(value) && !isObject(value);

/** A list of values, or `{ranges}`. */
export const isDomain = value => (Array.isArray(value) ? value.every(isScalar) : Array.isArray(value?.ranges?.[0]));

/** The same for a variable however its keys are typed: a solution has "3" where a violation has 3. */
export const idOf = path => JSON.stringify(path.map(String));

/** Each is `{name, depth, members, isCut}`, and a member is `{path, value}`. A plain variable has depth 0. */
export function familiesOf(solution, isLeaf = isScalar) {
  return Object.entries(solution).map(([name, nested]) => {
    const members = [];
    const isCut = !gather(nested, [name], isLeaf, members);
    return {name, members, isCut, depth: members.reduce((most, {path}) => Math.max(most, path.length - 1), 0)};
  }).filter(family => family.members.length);
}

/** Returns whether there was room for everything. */
function gather(nested, path, isLeaf, members) {
  if (isLeaf(nested) || isScalar(nested)) return members.length < MOST_MEMBERS && members.push({path, value: nested}) > 0;
  for (const key of Array.isArray(nested) ? nested.keys() : Object.keys(nested)) {
    if (!gather(nested[key], [...path, key], isLeaf, members)) return false;
  }
  return true;
}
