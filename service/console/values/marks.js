// Which variables a violation is about, as far as the request shows it.

import {stepsOf, valueAt} from "../json.js";
import {instanceName, spelled} from "../words.js";
import {idOf} from "./families.js";

const MOST_MARKED = 2000;
const REFERENCE = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<![.\p{L}\p{N}_])([\p{L}_][\p{L}\p{N}_]*)((?:\[[^[\]]*\])*)/gu;
const INDEX = /^\s*(?:'([^'\\]*)'|"([^"\\]*)"|(\d+)|([\p{L}_][\p{L}\p{N}_]*)(?:\s*([+-])\s*(\d+))?)\s*$/u;

/** A Map from a variable's id to `{kind, notes}`. The kind is the gravest of "moved", "costly" and "broken". */
export function marksOf(request, result) {
  const marks = new Map();
  const mark = (path, kind, note) => marks.set(idOf(path), {kind, notes: new Set(marks.get(idOf(path))?.notes).add(note)});
  const violations = result.violations ?? [];
  for (const {variable, from} of result.changes?.slice(0, MOST_MARKED) ?? []) mark(variable, "moved", `Moved from ${spelled(from)}`);
  const grave = violations.length ? violations.filter(each => each.hard) : result.conflict ?? [];
  for (const [kind, instances] of [["costly", violations.filter(each => !each.hard)], ["broken", grave]]) {
    for (const instance of instances.slice(0, MOST_MARKED)) {
      for (const path of variablesOf(instance, request)) mark(path, kind, instance.message ?? instanceName(instance));
    }
  }
  return marks;
}

/**
 * An item may name its variable. Otherwise they are read off the rule's text: `slot[l]` with `l` bound is one.
 * A reference with any other kind of index is passed over, because a wrong mark is worse than none.
 */
export function variablesOf({pointer = "", at = {}, items = []}, request) {
  if (pointer.startsWith("/pin/")) return [stepsOf(pointer).slice(1)];
  const named = items.map(item => item.variable).filter(Array.isArray);
  if (named.length) return named;
  const rule = valueAt(request, pointer);
  const source = [typeof rule === "string" ? rule : [rule?.expr, rule?.cost, rule?.scope]].flat(2).filter(each => typeof each === "string");
  const references = [...source.join(" ").matchAll(REFERENCE)].filter(([, name]) => name && Object.hasOwn(request.variables ?? {}, name));
  return (items.length ? items : [{}]).flatMap(item => {
    const bindings = {...at, ...item};
    return references.filter(([, name]) => !Object.hasOwn(bindings, name))
      .map(([, name, indexes]) => [name, ...indexes ? indexes.slice(1, -1).split(/\]\[|,/).flatMap(index => keyOf(index, bindings)) : []])
      .filter(path => !path.includes(undefined));
  });
}

function keyOf(index, bindings) {
  const [, single, double, digits, name, sign, offset] = index.match(INDEX) ?? [];
  if (name === undefined) return single ?? double ?? digits;
  const value = Object.hasOwn(bindings, name) ? bindings[name] : undefined;
  if (!sign) return value;
  return typeof value === "number" ? value + Number(sign + offset) : undefined;
}
