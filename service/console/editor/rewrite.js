// Changes to a request's text. They work on the text, so the order of keys and the spelling of numbers are kept.

import {outline} from "./outline.js";

const WIDTH = 100;

/** Sets keys of the outermost object, and leaves the rest as it was typed. `undefined` takes a key away. */
export function withMembers(text, members) {
  return Object.entries(members).reduce((changed, [name, value]) => withMember(changed, name, value), text);
}

/** Indented, with whatever fits on a line kept on one. */
export function tidy(text) {
  const write = (node, indent) => {
    if (!node.children?.size) return node.children ? text[node.start] + text[node.end - 1] : text.slice(node.start, node.end);
    const inner = `${indent}  `;
    const parts = [...node.children.values()].map(child => (
      (child.key ? `${text.slice(child.key.start, child.key.end)}: ` : "") + write(child, inner)));
    const flat = parts.join(", ");
    const fits = indent.length + flat.length <= WIDTH && !flat.includes("\n");
    return text[node.start] + (fits ? flat : `\n${inner}${parts.join(`,\n${inner}`)}\n${indent}`) + text[node.end - 1];
  };
  return `${write(outline(text), "")}\n`;
}

function withMember(text, name, value) {
  const root = outline(text);
  const [members, member] = [[...root.children.values()], root.children.get(name)];
  const replace = (start, end, by = "") => text.slice(0, start) + by + text.slice(end);
  if (value !== undefined) {
    const written = tidy(JSON.stringify(value)).trim().replaceAll("\n", "\n  ");
    if (member) return replace(member.start, member.end, written);
    const end = members.at(-1)?.end ?? root.start + 1;
    return replace(end, end, `${members.length ? "," : ""}\n  ${JSON.stringify(name)}: ${written}`);
  }
  if (!member) return text;
  const index = members.indexOf(member);
  if (index > 0) return replace(members[index - 1].end, member.end);
  return replace(member.key.start, members[1]?.key.start ?? member.end);
}
