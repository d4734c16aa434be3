// Hands the user a file.

import {html} from "../dom.js";

export function saveFile(blob, name, extension) {
  const href = URL.createObjectURL(blob);
  const stem = name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(-80).replace(/^-|-$/g, "");
  html("a", {href, download: `${stem || "answer"}.${extension}`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
