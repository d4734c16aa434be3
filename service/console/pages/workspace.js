// The editor and the answer. They are one element for every job, so that solving again leaves the caret where it was.

import {Answer} from "../answer/answer.js";
import {html} from "../dom.js";
import {drafts} from "../editor/drafts.js";
import {Editor} from "../editor/editor.js";
import {exampleText} from "../examples.js";
import {patiently} from "../shell/connection.js";
import {attempt, toast} from "../shell/toasts.js";

const STARTER = `{
  "name": "My first problem",
  "variables": {
    "x": {"min": 0, "max": 9},
    "y": {"min": 0, "max": 9}
  },
  "constraints": [
    "x + y == 12",
    "x < y"
  ],
  "objective": {"maximize": "x * y"}
}
`;

const editor = new Editor({
  onSubmitted: revealAnswer,
  onClose: () => setEditing(false).then(() => document.getElementById("edit")?.focus()),
  onDiscarded: () => (location.hash.startsWith("#/edit/draft-") ? location.replace("#/") : editor.reload()),
});
const answer = new Answer({
  onRequest: ({job, request, text}, memory) => editor.load({place: `jobs/${job.id}`, original: text, job, template: request.template, memory}),
  onFailure: faults => setEditing(true).then(() => editor.showFaults(faults)),
  async onEdit(pointer) {
    await setEditing(pointer !== undefined || editor.element.hidden);
    if (!editor.element.hidden) editor.reveal(pointer);
  },
});
const element = html("div", {class: "workspace"}, editor.element, answer.element);

export function jobPage(signal, id) {
  const place = `jobs/${id}`;
  const staysOpen = element.isConnected && !editor.element.hidden && !editor.hasForms;
  if (!element.isConnected) answer.clear();
  if (drafts.at(place)) editor.load({place}); // even if its job is gone
  setEditing(history.state?.isEditing ?? (staysOpen || Boolean(drafts.at(place))));
  answer.show(id, signal);
  remindOnLeaving(place, signal);
  return element;
}

/** `name` is an example's, or that of a draft with no original. Without one, the editor goes on with the latest draft. */
export function draftPage(signal, name) {
  const place = `edit/${name}`;
  answer.clear();
  if (!name) location.replace(`#/${drafts.newestFirst()[0]?.place ?? "edit/new"}`);
  else if (name.startsWith("draft-") && !drafts.at(place)) location.replace("#/edit/new");
  else attempt(() => openDraft(name, place, signal));
  remindOnLeaving(place, signal);
  return element;
}

async function openDraft(name, place, signal) {
  if (!element.isConnected) editor.element.hidden = true;
  const original = name === "new" ? STARTER : name.startsWith("draft-") ? undefined : await patiently(() => exampleText(name), signal);
  signal.throwIfAborted();
  editor.load({place, original});
  await setEditing(true);
}

function remindOnLeaving(place, signal) {
  signal.addEventListener("abort", () => {
    const draft = drafts.at(place);
    if (!draft?.isTyped || draft.isSolved || location.hash === `#/${place}`) return;
    toast([`Your changes to “${draft.title}” are kept. `, html("a", {href: `#/${place}`}, "Go back to them")]);
  });
}

/** On a narrow screen the answer is below the editor. */
function revealAnswer() {
  if (answer.element.offsetTop > editor.element.offsetTop + editor.element.offsetHeight) answer.element.scrollIntoView();
}

/** The browser's history keeps it, so that a reload and Back find the editor as it was. */
function setEditing(isEditing) {
  history.replaceState({isEditing}, "");
  answer.setEditing(isEditing);
  return editor.setOpen(isEditing);
}
