// Short messages at the foot of the window.

import {ApiError} from "../api.js";
import {fill, html} from "../dom.js";

const SHOWN_MS = 4000;

/** Bad news stays until it is dismissed or replaced. */
export function toast(text, tone = "good") {
  const element = html("div", {class: ["notice", tone]}, html("span", text),
    tone === "bad" && html("button", {class: "quiet", onclick: () => element.remove()}, "Dismiss"));
  fill(document.getElementById("toasts"), element);
  if (tone !== "bad") setTimeout(() => element.remove(), SHOWN_MS);
}

/** Runs an action and reports its refusal. Being left behind, when the user goes to another page, is no fault. */
export async function attempt(action, report = error => toast(error.message, "bad")) {
  try {
    await action();
  } catch (error) {
    if (error instanceof ApiError) report(error);
    else if (error.name !== "AbortError") throw error;
  }
}

/** A listener that attempts an action, and ignores a second click while the first is under way. */
export function once(action, report) {
  let isBusy = false;
  return async event => {
    if (isBusy) return;
    isBusy = true;
    await attempt(() => action(event), report).finally(() => { isBusy = false; });
  };
}
