// Controls that several views use.

import {fill, html} from "./dom.js";
import {amount} from "./words.js";

/** Draws a long list a page at a time. `draw(items, first)` is given one page. `id` keeps the focus on the buttons. It opens at the item `shown`. */
export function paged(items, {size, noun, id, shown = 0}, draw) {
  if (items.length <= size) return draw(items, 0);
  const element = html("div", {class: "stack"});
  const show = first => {
    const end = Math.min(first + size, items.length);
    const turn = (label, to) => {
      const isPossible = to >= 0 && to < items.length;
      return html("button", {
        id: `${id}-${label}`, "aria-label": `${label} ${noun}`, "aria-disabled": !isPossible, onclick: () => isPossible && show(to),
      }, label);
    };
    const range = size === 1 ? amount(end) : `${amount(first + 1)} to ${amount(end)}`;
    return fill(element,
      html("div", {class: "toolbar"}, turn("Previous", first - size), turn("Next", first + size),
        html("span", {class: "muted small"}, `${noun} ${range} of ${amount(items.length)}`)),
      draw(items.slice(first, end), first));
  };
  return show(Math.floor(Math.min(Math.max(shown, 0), items.length - 1) / size) * size);
}

/** Shows one of several views, `{title, draw}`, and keeps the choice in `memory[id]`. */
export function switcher(views, memory, id, look = "segmented") {
  if (views.length === 1) return views[0].draw();
  const element = html("div", {class: "stack switcher"});
  const show = () => {
    const chosen = views.find(view => view.title === memory[id]) ?? views[0];
    const buttons = views.map(view => html("button", {
      id: `${id}-${view.title}`,
      "aria-pressed": view === chosen,
      onclick() {
        memory[id] = view.title;
        show();
      },
    }, view.title));
    return fill(element, html("div", {class: look, role: "group", "aria-label": "View"}, buttons), chosen.draw());
  };
  return show();
}

/** A region that scrolls, by keyboard too. */
export const scroller = (label, ...children) => (
  html("div", {class: "scroller", role: "group", "aria-label": label, tabindex: 0}, children));

/** Scrolls an element's own scroller, and never the page. */
export function keepInView(element) {
  const frame = element?.closest(".scroller");
  if (!frame?.isConnected) return;
  const [inner, outer] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
  const shift = (low, high) => (inner[low] < outer[low] || inner[high] > outer[high] ? (inner[low] + inner[high] - outer[low] - outer[high]) / 2 : 0);
  frame.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

/** `options` are pairs of a value and its text. */
export function select(attributes, options, chosen) {
  return html("select", attributes, options.map(([value, text]) => html("option", {value, selected: value === chosen}, text)));
}

export function dataTable(headings, rows) {
  return html("table", {class: "data"},
    html("thead", html("tr", headings.map(heading => html("th", {scope: "col"}, heading)))), html("tbody", rows));
}
