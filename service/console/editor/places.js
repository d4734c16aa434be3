// From the API's pointer and column to a stretch of the text.

import {stepsOf} from "../json.js";

// One character of a JSON string, however it is spelled. The API counts code points, so a surrogate pair is one.
const CHARACTER = /\\u[dD][89abAB]..\\u....|\\u....|\\.|./suy;
const WORD = /[\p{L}\p{N}_]+|\\u....|\\.|./suy;

/** The node that a pointer names, or else the nearest that would hold it. */
export function nodeAt(root, pointer) {
  let node = root;
  for (const step of stepsOf(pointer)) {
    if (!node.children?.has(step)) break;
    node = node.children.get(step);
  }
  return node;
}

/** Where to mark a fault of the API's: `{start, end}`. */
export function placeOf(text, root, {pointer, column, detail = ""}) {
  const node = nodeAt(root, pointer);
  if (column && text[node.start] === '"') return wordAt(text, offsetOf(text, node, column));
  if (node.key && (node.children || detail.startsWith("Unknown key"))) return node.key;
  if (!node.children) return node;
  const lineEnd = text.indexOf("\n", node.start);
  return {start: node.start, end: lineEnd < 0 ? node.end : Math.min(node.end, lineEnd)};
}

export function wordAt(text, start) {
  WORD.lastIndex = start;
  return {start, end: WORD.test(text) ? WORD.lastIndex : start};
}

function offsetOf(text, string, column) {
  CHARACTER.lastIndex = string.start + 1;
  for (let passed = 1; passed < column && CHARACTER.lastIndex < string.end - 1; passed++) CHARACTER.test(text);
  return CHARACTER.lastIndex;
}
