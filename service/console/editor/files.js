// Opens a file that the user picks or drops: a request, a FET file or a workbook.

import {api, ApiError} from "../api.js";
import {html} from "../dom.js";
import {showDialog} from "../shell/dialog.js";
import {attempt, toast} from "../shell/toasts.js";
import {capitalised, counted} from "../words.js";
import {startDraft} from "./drafts.js";
import {tidy} from "./rewrite.js";

const MOST_MEGABYTES = 32;
const IMPORTED = ["fet", "xlsx"];
const RESAVED = ["xls", "xlsm", "xlsb", "ods", "numbers", "csv"];
const ADVICE = / To go on without it, give "unknown=skip"\.$/;

export function openFileButton(look) {
  const onchange = async () => {
    if (picker.files.length) await open(picker.files[0]);
    picker.value = ""; // so that the same file can be opened again
  };
  const picker = html("input", {type: "file", accept: ["json", ...IMPORTED].map(each => `.${each}`).join(), hidden: true, onchange});
  return [html("button", {class: look, onclick: () => picker.click()}, "Open a file"), picker];
}

/** A file may be dropped anywhere on the page. `cover` is shown while one is over it. */
export function acceptDrops(cover) {
  const onFiles = (type, act) => addEventListener(type, event => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    act(event);
  });
  onFiles("dragover", () => { cover.hidden = false; });
  onFiles("dragleave", () => { cover.hidden = true; });
  onFiles("drop", ({dataTransfer: {files}}) => {
    cover.hidden = true;
    if (files.length === 1) open(files[0]);
    else toast("Drop one file at a time.", "bad");
  });
}

async function open(file, unknown) {
  const extension = file.name.split(".").at(-1).toLowerCase();
  await attempt(async () => {
    if (file.size > MOST_MEGABYTES * 2 ** 20) throw refusal(`It is over ${MOST_MEGABYTES} MiB, which is too large to edit here. Use "arcwise solve".`);
    if (RESAVED.includes(extension)) throw refusal("Save it as an Excel workbook (.xlsx), and open that.");
    if (!IMPORTED.includes(extension)) return startDraft(file.name, await textOf(file));
    toast(`Reading ${file.name}…`, "busy");
    const {request, warnings} = await api.imported(file, {format: extension, unknown});
    const details = warnings.map(each => each.detail);
    const source = extension === "fet" && {source: {format: "fet", file: await packed(file), warnings: details}};
    startDraft(file.name, tidy(JSON.stringify({name: file.name.replace(/\.\w+$/, ""), ...request, ...source})));
    toast(`Opened ${file.name}.`);
    if (details.length) addEventListener("hashchange", () => report(`${file.name} is open, with ${counted(details.length, "warning")}`, details), {once: true});
  }, async ({errors, message}) => {
    document.getElementById("toasts").replaceChildren();
    const details = errors.length ? errors.map(each => each.detail) : [message];
    const maySkip = details.every(detail => ADVICE.test(detail));
    if (await report(`${file.name} cannot be opened`, details.map(detail => detail.replace(ADVICE, "")), maySkip)) await open(file, "skip");
  });
}

const refusal = detail => new ApiError(422, {detail});

function report(title, details, maySkip) {
  return showDialog(title, close => [
    html("ul", {class: "instances"}, details.map(detail => html("li", html("span", {class: "instance"}, capitalised(detail))))),
    html("div", {class: "toolbar dialog-foot"},
      maySkip && html("button", {class: "primary", onclick: () => close(true)}, "Open it without these rules"),
      html("button", {onclick: () => close(false)}, "OK")),
  ], "wide");
}

async function textOf(file) {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = {0xff: "utf-16le", 0xfe: "utf-16be"}[bytes[0]] ?? "utf-8";
    return new TextDecoder(encoding, {fatal: true}).decode(bytes);
  } catch {
    throw refusal("It is not a .fet file, a workbook (.xlsx), or a request in JSON that is saved as UTF-8.");
  }
}

/** As a request's `source` holds it, from which the service writes the file back: gzipped, in base64. */
async function packed(file) {
  const bytes = await new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  return btoa(Array.from(new Uint8Array(bytes), byte => String.fromCharCode(byte)).join(""));
}
