// Asks for the API key, and takes only one that the service accepts.

import {api, apiKey} from "../api.js";
import {html} from "../dom.js";
import {showDialog} from "./dialog.js";
import {once, refusalIn, toast} from "./toasts.js";

let question;

/** Resolves to whether the key was changed. Calls that are refused together share one question. */
export function askForKey(refusal) {
  question ??= showDialog("API key", close => keyForm(refusal, close)).then(key => {
    question = undefined;
    if (key !== undefined) apiKey.set(key);
    return key !== undefined;
  });
  return question;
}

function keyForm(refusal, close) {
  const field = html("input", {
    type: "password", required: true, autocomplete: "off", pattern: "[ -~]+", title: "Letters, digits and ASCII signs",
  });
  const objection = html("div", {role: "alert"},
    refusal && html("p", {class: "notice warn"}, apiKey.get() ? refusal.message : "This service needs an API key."));
  const use = once(async () => {
    const key = field.value.trim();
    await api.tryKey(key);
    const isNeeded = await api.tryKey(null).then(() => false, () => true);
    toast(isNeeded ? "The key is accepted." : "This service has no keys, so it needs none.");
    close(isNeeded ? key : "");
  }, error => {
    refusalIn(objection)(error);
    field.select();
  });
  const onsubmit = event => {
    event.preventDefault();
    use();
  };
  return html("form", {class: "stack", onsubmit}, objection,
    html("label", {class: "field"}, "Key", field),
    html("p", {class: "muted small"}, "It is kept until you close this tab, and sent only to this service. A key sees only its own jobs."),
    html("div", {class: "toolbar"}, html("button", {class: "primary"}, "Use this key"),
      apiKey.get() && html("button", {type: "button", onclick: () => close("")}, "Forget the key")));
}
