// A modal dialog.

import {html} from "../dom.js";

let opened = 0;

/** `draw(close)` gives its content. It resolves to what `close` was given, or to undefined if it was dismissed. */
export function showDialog(title, draw, look) {
  return new Promise(resolve => {
    const id = `dialog-title-${++opened}`;
    const close = answer => {
      dialog.close();
      dialog.remove();
      resolve(answer);
    };
    const dialog = html("dialog", {class: ["card", look], "aria-labelledby": id, onclose: () => close()},
      html("div", {class: "stack"}, html("h2", {id}, title), draw(close)),
      html("button", {class: "quiet dialog-close", "aria-label": "Close", onclick: () => close()}, "×"));
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** One of the things that a dialog offers, in a list of the class "calls". */
export function offer(title, purpose, control) {
  return html("li", html("span", html("b", title), purpose && [html("br"), html("span", {class: "muted small"}, purpose)]), control);
}

/** Asks before something that cannot be undone. */
export function confirmed(question, consequence, no, yes) {
  return showDialog(question, close => [
    html("p", consequence),
    html("div", {class: "toolbar"}, html("button", {onclick: () => close(false)}, no), html("button", {class: "primary", onclick: () => close(true)}, yes)),
  ]);
}
