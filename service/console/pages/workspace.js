// The editor beside the answer. It is one element for every job, so that solving again leaves the caret where it was.

import {Answer} from "../answer/answer.js";
import {html} from "../dom.js";
import {draft} from "../editor/draft.js";
import {Editor} from "../editor/editor.js";
import {exampleText} from "../examples.js";
import {attempt} from "../shell/toasts.js";

const editor = new Editor({onSubmitted: revealAnswer});
const answer = new Answer({
  onRequest: text => editor.load(text),
  onFailure(faults) {
    setEditing(true);
    editor.showFaults(faults);
  },
  onEdit(pointer) {
    setEditing(pointer !== undefined || editor.element.hidden);
    if (!editor.element.hidden) editor.reveal(pointer);
  },
});
const element = html("div", {class: "workspace"}, editor.element, answer.element);

export function jobPage(signal, id) {
  if (!element.isConnected) {
    setEditing(false);
    answer.clear();
  }
  answer.show(id, signal);
  return element;
}

export function draftPage(signal, example) {
  answer.clear();
  answer.invite();
  editor.load(example ? "" : draft.read());
  setEditing(true);
  if (example) {
    attempt(async () => {
      const text = await exampleText(example);
      if (!signal.aborted) editor.load(text);
    });
  }
  return element;
}

/** On a narrow screen the answer is below the editor. */
function revealAnswer() {
  if (answer.element.offsetTop > editor.element.offsetTop + editor.element.offsetHeight) answer.element.scrollIntoView();
}

function setEditing(isEditing) {
  editor.setOpen(isEditing);
  answer.setEditing(isEditing);
}
