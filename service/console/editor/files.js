// Reads a file that the user picks.

import {html} from "../dom.js";
import {toast} from "../shell/toasts.js";

const MOST_MEGABYTES = 32;

export function openFileButton(onText) {
  const onchange = async () => {
    const [file] = picker.files;
    const text = file && await textOf(file);
    picker.value = ""; // so that the same file can be opened again
    if (text != null) onText(text);
  };
  const picker = html("input", {type: "file", accept: ".json,application/json", hidden: true, onchange});
  return [html("button", {onclick: () => picker.click()}, "Open a file"), picker];
}

async function textOf(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    return toast(`${file.name} is over ${MOST_MEGABYTES} MiB, which is too large to edit here. Use "arcwise solve".`, "bad");
  }
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = {0xff: "utf-16le", 0xfe: "utf-16be"}[bytes[0]] ?? "utf-8";
    return new TextDecoder(encoding, {fatal: true}).decode(bytes);
  } catch {
    return toast(`${file.name} cannot be read as text. Save it as UTF-8.`, "bad");
  }
}
