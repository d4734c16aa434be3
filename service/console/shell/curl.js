// A call to the API as a shell command.

import {apiKey, urlOf} from "../api.js";
import {html} from "../dom.js";
import {toast} from "./toasts.js";

/**
 * The key is left to the shell's environment. The body goes in a quoted here-document, where the shell expands nothing
 * and there is no limit on length. It is valid JSON, so none of its lines can be the word that ends the document.
 */
export function curlCommand({method, url, body, file}) {
  const lines = [`curl -sS${url.includes("/events") ? "N" : ""}${method === "GET" ? "" : ` -X ${method}`} ${quoted(url)}`];
  if (apiKey.get()) lines.push('-H "Authorization: Bearer $ARCWISE_API_KEY"');
  if (body) lines.push(`-H 'Content-Type: application/json' --data-binary @- <<'JSON'\n${pasteable(body)}\nJSON`);
  if (file) lines.push(`--data-binary ${quoted(`@${file.replace(/\p{Cc}/gu, "?")}`)}`);
  return `${lines.join(" \\\n  ")}\n`;
}

export async function copyRequestAsCurl(body) {
  await copy(curlCommand({method: "POST", url: urlOf("v1/jobs", {wait: 60}), body}));
  toast(`Copied as a curl command.${apiKey.get() ? " It reads the key from ARCWISE_API_KEY." : ""}`);
}

export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch { // a page that is served over plain HTTP has no clipboard
    const [focused, field] = [document.activeElement, html("textarea", {class: "visually-hidden", value: text})];
    (document.querySelector("dialog[open]") ?? document.body).append(field);
    field.select();
    document.execCommand("copy");
    field.remove();
    focused.focus();
  }
}

const quoted = word => `'${word.replaceAll("'", "'\\''")}'`;

/** Without the characters that a terminal would act on. */
function pasteable(json) {
  return json.trim().replace(/[\t\r]/g, " ").replace(/[\x7f-\x9f]/g, character => `\\u00${character.charCodeAt(0).toString(16)}`);
}
