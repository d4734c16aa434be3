// How groups divide into parts.

import {indexBy} from "../records.js";

export class Groups {
  #records;
  #origins = new Map();

  constructor(records, meetings) {
    this.#records = records;
    for (const whole of records.keys()) {
      this.#splitsOf(whole).forEach((parts, split) => parts.forEach(id => this.#origins.set(id, {whole, split})));
    }
    const taught = indexBy(meetings, meeting => meeting.groups);
    const load = id => taught.get(id)?.length ?? 0;
    // A year that is mostly taught in parts is no class itself, but the parts of its first split are.
    const classesIn = id => {
      const [parts = []] = this.#splitsOf(id);
      return parts.some(each => load(each) > load(id)) ? parts.flatMap(classesIn) : [id];
    };
    const wholes = [...records.keys()].filter(id => !this.#origins.has(id));
    this.classes = wholes.flatMap(classesIn);
    this.all = wholes.flatMap(id => this.#withParts(id));
  }

  /** From the largest group that this one is a part of, down to itself. */
  withWholes(id) {
    const origin = this.#origins.get(id);
    return origin ? [...this.withWholes(origin.whole), id] : [id];
  }

  /** The groups that have a pupil in common with this one. */
  sharingPupilsWith(id) {
    const line = this.withWholes(id);
    const across = line.slice(1).flatMap(each => {
      const {whole, split} = this.#origins.get(each);
      return this.#splitsOf(whole).filter((_, other) => other !== split).flat();
    });
    return [...line.slice(0, -1), ...[id, ...across].flatMap(each => this.#withParts(each))];
  }

  #withParts(id) {
    return [id, ...this.#splitsOf(id).flat().flatMap(each => this.#withParts(each))];
  }

  #splitsOf(id) {
    return (this.#records.get(id).splits ?? []).map(parts => parts.map(String));
  }
}
