// The ids, tags and other words of a request that a field can offer.

import {isObject} from "../json.js";
import {titleOf} from "./wording.js";

// The list whose ids a key holds, where neither the key's name nor the schema's "x-ids" says it.
const LISTS = {person: "people", uses: "resources", splits: "groups", takes: "rooms", sets: "lessons", type: "shift_types"};
const TAGS = ["tags", "needs"];

export class Vocabulary {
  #data;
  #names = new Map();

  constructor(data) {
    this.#data = isObject(data) ? data : {};
  }

  /** The name of the record that an id under this key stands for, if it has one. */
  nameOf = (key, id) => {
    if (!this.#names.has(key)) this.#names.set(key, new Map(this.#recordsFor(key).map(record => [String(record.id), record.name])));
    return this.#names.get(key).get(String(id));
  };

  /** Pairs of a word and a note on it, for the field at `steps` below `data`. */
  offers(steps, key, list) {
    if (["id", "name"].includes(key)) return [];
    const records = this.#recordsFor(list ?? (key === "after" && steps[0] !== "rules" ? steps[0] : key));
    const tags = steps[0] === "rules" ? records.flatMap(record => record.tags ?? []) : [];
    const used = [...wordsUnder(this.#data, TAGS.includes(key) ? TAGS : [key])].filter(word => typeof word === "string");
    return [...new Map([
      ...records.map(record => [String(record.id), record.name]), ...tags.map(tag => [tag, "tag"]),
      ...used.filter(word => !tags.includes(word) && !this.nameOf(key, word)).map(word => [word]),
    ])];
  }

  /** The ids that other records use for a list, which make its records for as long as it is left out. */
  implied(key) {
    const {rules: _, ...records} = this.#data;
    return key in records ? [] : [...new Set(wordsUnder(records, [key]))].filter(id => id !== "all");
  }

  /** What each record of a list goes by, in their order. */
  namesIn(key) {
    return Array.isArray(this.#data[key]) ? this.#data[key].map(titleOf) : [];
  }

  get hasOrigin() {
    return Boolean(this.#data.origin);
  }

  /** A timetable's `{days, periods}`, once it has them. */
  get week() {
    const {days, periods} = this.#data;
    return Array.isArray(days) && Number.isInteger(periods) && periods > 0 && days.length * periods <= 1000
      && {days: days.map(day => String(day?.id ?? day)), periods};
  }

  #recordsFor(key) {
    const list = [key, `${key}s`, LISTS[key]].map(name => this.#data[name]).find(Array.isArray) ?? [];
    return list.map(each => (isObject(each) ? each : {id: each})).filter(record => ["string", "number"].includes(typeof record.id));
  }
}

/** The texts and numbers under any of some keys or their singulars. Of values by name, such as durations by machine, the names. */
function* wordsUnder(value, keys, isWanted = false) {
  if (Array.isArray(value)) {
    for (const item of value) if (isWanted || typeof item === "object") yield* wordsUnder(item, keys, isWanted && !isObject(item));
  } else if (!isObject(value)) {
    if (isWanted && value !== null) yield value;
  } else if (isWanted) {
    yield* Object.keys(value);
  } else {
    for (const [key, each] of Object.entries(value)) {
      if (!["fields", "meta"].includes(key)) yield* wordsUnder(each, keys, keys.includes(key) || keys.includes(`${key}s`));
    }
  }
}
