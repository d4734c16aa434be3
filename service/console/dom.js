// Builds elements. Strings always become text, so nothing that a user wrote is ever read as markup.

const PROPERTIES = new Set(["value", "checked", "selected"]);

/**
 * `html("td", {class: ["cell", isBroken && "broken"], style: {"--hue": 40}, onclick: pick}, "text", child)`.
 * The attributes may be left out. Children may be nested in lists; null, undefined and false are skipped.
 */
export const html = (tag, ...rest) => build(document.createElement(tag), rest);
export const svg = (tag, ...rest) => build(document.createElementNS("http://www.w3.org/2000/svg", tag), rest);

/** Replaces an element's children. If that takes the focus away, it goes to the newcomer with the same id. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  const fragment = document.createDocumentFragment();
  append(fragment, children);
  element.replaceChildren(fragment);
  if (focused) document.getElementById(focused)?.focus({preventScroll: true});
  return element;
}

/** Says something to a screen reader. */
export function announce(text) {
  document.getElementById("announcer").textContent = text;
}

function build(element, rest) {
  const hasAttributes = rest[0]?.constructor === Object;
  append(element, hasAttributes ? rest.slice(1) : rest);
  if (hasAttributes) for (const [name, value] of Object.entries(rest[0])) set(element, name, value);
  return element;
}

function append(parent, children) {
  for (const child of children.flat(Infinity)) if (child != null && child !== false) parent.append(child);
}

function set(element, name, value) {
  if (value == null) return;
  if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
  else if (name === "class") element.setAttribute(name, [value].flat().filter(Boolean).join(" "));
  else if (name === "style") for (const [key, each] of Object.entries(value)) element.style.setProperty(key, each);
  else if (PROPERTIES.has(name)) element[name] = value;
  else if (typeof value === "boolean" && !name.startsWith("aria-")) element.toggleAttribute(name, value);
  else element.setAttribute(name, value);
}
