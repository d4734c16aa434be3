// Reads JSON for where each value stands in the text, which JSON.parse does not tell.

const SPACE = /[ \t\r\n]*/y;
const STRING_BODY = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\0-\x1f]*)*/y;
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
const MOST_DEPTH = 500;
const SLIPS = [
  [/^['‘’“”]/, 'JSON needs straight double quotes (").'],
  [/^(\/\/|\/\*|#)/, "JSON does not allow comments."],
  [/^(True|False|None)\b/, "JSON spells these true, false and null."],
  [/^[\u00a0\u200b\ufeff]/, "This is an invisible character. Use a plain space."],
];

export class SyntaxFault extends Error {
  constructor(offset, detail) {
    super(detail);
    this.offset = offset;
  }
}

/**
 * A node is `{start, end}`. A list or an object also has `children`, a Map from each index or key as a string, and an
 * object's child has `key`, the node of its name. Throws a SyntaxFault.
 */
export function outline(text) {
  let at = 0;

  function take(pattern) {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function next() {
    take(SPACE);
    return text[at];
  }

  function expected(what) {
    if (at >= text.length) return new SyntaxFault(Math.max(text.trimEnd().length - 1, 0), `The text ends too soon: expected ${what}.`);
    const slip = SLIPS.find(([pattern]) => pattern.test(text.slice(at, at + 6)));
    return new SyntaxFault(at, slip?.[1] ?? `Expected ${what}.`);
  }

  function string() {
    const start = at;
    take(STRING_BODY);
    if (text[at] === "\\") throw new SyntaxFault(at, "JSON has no such escape. Write a backslash as \\\\.");
    if (at === text.length || "\r\n".includes(text[at])) throw new SyntaxFault(start, "This string is not closed on its line.");
    if (text[at] !== '"') throw new SyntaxFault(at, "A string cannot hold a tab or a control character.");
    return {start, end: ++at};
  }

  function member(siblings, depth) {
    if (next() !== '"') throw expected("a key in double quotes");
    const key = string();
    const name = JSON.parse(text.slice(key.start, key.end));
    if (siblings.has(name)) throw new SyntaxFault(key.start, `The key "${name}" appears twice in this object.`);
    if (next() !== ":") throw expected("a colon");
    at++;
    siblings.set(name, Object.assign(value(depth), {key}));
  }

  function container(closer, depth) {
    if (depth > MOST_DEPTH) throw new SyntaxFault(at, "This is nested too deeply.");
    const [start, children] = [at++, new Map()];
    while (next() !== closer) {
      if (children.size) {
        if (text[at] !== ",") throw expected(`a comma or ${closer}`);
        const comma = at++;
        if (next() === closer) throw new SyntaxFault(comma, "JSON does not allow a trailing comma.");
      }
      if (closer === "}") member(children, depth);
      else children.set(String(children.size), value(depth));
    }
    return {start, end: ++at, children};
  }

  function value(depth) {
    const [first, start] = [next(), at];
    if (first === "{" || first === "[") return container(first === "{" ? "}" : "]", depth + 1);
    if (first === '"') return string();
    if (!take(LITERAL)) throw expected("a value");
    return {start, end: at};
  }

  const root = value(0);
  if (next() !== undefined) throw expected("the end of the text");
  return root;
}
