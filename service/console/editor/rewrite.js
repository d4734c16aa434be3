// Changes to a request's text. They work on the text, so the order of keys and the spelling of numbers are kept.

import {outline} from "./outline.js";

const WIDTH = 100;

/** Sets keys of the outermost object, and leaves the rest as it was typed. `undefined` takes a key away. */
export function withMembers(text, members) {
  return Object.entries(members).reduce((changed, [name, value]) => withValue(changed, [name], value), text);
}

/** The same for the value at any `steps`. A step that is a number, one past the end of a list, adds an item. */
export function withValue(text, steps, value) {
  let [parent, depth] = [outline(text), 0];
  for (; depth < steps.length - 1 && parent.children.get(String(steps[depth]))?.children; depth++) parent = parent.children.get(String(steps[depth]));
  const [step, ...missing] = steps.slice(depth);
  if (value === undefined) return missing.length ? text : without(text, parent, step);
  const nested = missing.reduceRight((inner, key) => (typeof key === "number" ? [inner] : {[key]: inner}), value);
  const indent = `\n${"  ".repeat(depth + 1)}`;
  const written = tidy(JSON.stringify(nested)).trim().replaceAll("\n", indent);
  const member = parent.children.get(String(step));
  if (member) return text.slice(0, member.start) + written + text.slice(member.end);
  const end = [...parent.children.values()].at(-1)?.end ?? parent.start + 1;
  const key = text[parent.start] === "{" ? `${JSON.stringify(step)}: ` : "";
  return `${text.slice(0, end)}${parent.children.size ? "," : ""}${indent}${key}${written}${text.slice(end)}`;
}

function without(text, parent, step) {
  const [members, member] = [[...parent.children.values()], parent.children.get(String(step))];
  if (!member) return text;
  const index = members.indexOf(member), startOf = node => (node.key ?? node).start;
  const [start, end] = index > 0 ? [members[index - 1].end, member.end] : [startOf(member), members[1] ? startOf(members[1]) : member.end];
  return text.slice(0, start) + text.slice(end);
}

/** Indented, with whatever fits on a line kept on one. A list of numbers always is. */
export function tidy(text) {
  const write = (node, indent) => {
    if (!node.children?.size) return node.children ? text[node.start] + text[node.end - 1] : text.slice(node.start, node.end);
    const inner = `${indent}  `;
    const parts = [...node.children.values()].map(child => (
      (child.key ? `${text.slice(child.key.start, child.key.end)}: ` : "") + write(child, inner)));
    const flat = parts.join(", ");
    const fits = (indent.length + flat.length <= WIDTH && !flat.includes("\n")) || /^[-\d., ]+$/.test(flat);
    return text[node.start] + (fits ? flat : `\n${inner}${parts.join(`,\n${inner}`)}\n${indent}`) + text[node.end - 1];
  };
  return `${write(outline(text), "")}\n`;
}
