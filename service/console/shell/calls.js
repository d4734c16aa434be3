// What the console has asked of the API, to copy into a shell.

import {calls, urlOf} from "../api.js";
import {html} from "../dom.js";
import {copy, curlCommand} from "./curl.js";
import {showDialog} from "./dialog.js";

export function showCalls() {
  showDialog("API calls", () => [
    html("p", {class: "muted"}, "The console uses only the public API. These are its latest calls, newest first."),
    calls.length ? html("ol", {class: "calls"}, calls.map(callRow)) : html("p", "There are none yet. Solve an example, and look again."),
  ]);
}

function callRow(call) {
  const line = `${call.method} /${call.url.slice(urlOf(".").length)}`;
  const copyCall = async ({target}) => {
    await copy(curlCommand(call));
    target.textContent = "Copied";
  };
  return html("li", html("code", line), html("button", {"aria-label": `Copy as curl: ${line}`, onclick: copyCall}, "Copy as curl"));
}
