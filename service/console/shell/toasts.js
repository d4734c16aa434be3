// Short messages at the head of the window, where they cover no control of the page.

import {ApiError} from "../api.js";
import {fill, html} from "../dom.js";

const SHOWN_MS = 6000;

/** Bad news stays until it is dismissed or replaced, or the user goes to another page. */
export function toast(content, tone = "good") {
  const element = html("div", {class: ["notice", tone]}, html("span", content),
    tone === "bad" && html("button", {class: "quiet", onclick: () => element.remove()}, "Dismiss"));
  fill(document.getElementById("toasts"), element);
  if (tone !== "bad") setTimeout(() => element.remove(), SHOWN_MS);
}

export const dismissBadNews = () => document.querySelector("#toasts .bad")?.remove();

/** The page's banner says it when the service does not answer. */
export function toastRefusal(error) {
  if (error.status !== 0) toast(error.message, "bad");
}

/** Reports a refusal in an element of the page. */
export const refusalIn = element => error => fill(element, html("p", {class: "notice bad"}, error.message));

/** Runs an action and reports its refusal. Being left behind, when the user goes to another page, is no fault. */
export async function attempt(action, report = toastRefusal) {
  try {
    await action();
  } catch (error) {
    if (error instanceof ApiError) report(error);
    else if (error.name !== "AbortError") throw error;
  }
}

/** A listener that attempts an action once: not again while that is under way, for a double click, or for a key held down. */
export function once(action, report) {
  let isBusy = false;
  return async event => {
    if (isBusy || event?.detail > 1 || event?.repeat) return;
    isBusy = true;
    await attempt(() => action(event), report).finally(() => { isBusy = false; });
  };
}
