// A refusal in a dialog, with a way to the record that is at fault.

import {fill, html} from "../dom.js";
import {placeName} from "../forms/wording.js";

/** `edit(pointer)` opens the editor there. */
export const refusalWithRemedy = (element, edit) => ({message, errors}) => {
  const pointer = errors[0]?.pointer;
  const onclick = () => {
    element.closest("dialog").close();
    edit(pointer);
  };
  fill(element, html("p", {class: "notice bad"}, message, " ",
    pointer?.startsWith("/data/") && html("button", {class: "link", onclick}, `Edit ${placeName({}, pointer)}`)));
};
