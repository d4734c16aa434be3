// What is wrong with a request's text: its syntax, or what the API has refused.

import {outline, SyntaxFault} from "./outline.js";
import {nodeAt, placeOf, wordAt} from "./places.js";

export class Faults {
  /** The text's outline, or null if it is not JSON. */
  root = null;
  /** Each is `{start, end, detail}`. Those of the API have its `pointer` and `at` too. */
  places = [];
  #text = "";
  #refused = []; // each with the `source` that it was found in

  /** Takes the `errors` of an error document, for the text that was last reviewed. */
  report(errors) {
    this.#refused = this.root ? errors.map(fault => ({...fault, source: this.#sourceOf(fault)})) : [];
    this.review(this.#text);
  }

  /** Reads the text afresh. A fault of the API's stays until the value that it points to is edited. */
  review(text) {
    this.#text = text;
    try {
      this.root = outline(text);
      this.#refused = this.#refused.filter(fault => fault.source === this.#sourceOf(fault));
      this.places = this.#refused.map(fault => ({...fault, ...placeOf(text, this.root, fault)})).sort((a, b) => a.start - b.start);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.root = null;
      this.places = text.trim() ? [{...wordAt(text, fault.offset), detail: fault.message}] : [];
    }
  }

  #sourceOf({pointer}) {
    const node = nodeAt(this.root, pointer);
    return this.#text.slice((node.key ?? node).start, node.end);
  }
}
