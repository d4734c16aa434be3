// Chooses how to draw a result.

import {hasEnded} from "../api.js";
import {html} from "../dom.js";
import {pictures} from "../pictures/index.js";
import {traceView} from "../trace/trace.js";
import {hasValues, valuesView} from "../values/values.js";
import {switcher} from "../widgets.js";

/** The element for a picture's context (see pictures/index.js), or null if there is nothing to draw. */
export function drawResult(context) {
  const {job, result, memory} = context;
  const picture = result && pictures.find(each => each.fits(context));
  const views = [
    hasEnded(job) && (result?.trace?.length > 0 || (result?.trace && result.domains)) && {title: "Steps", draw: () => traceView(context)},
    picture && {title: picture.title, draw: () => picture.draw(context)},
    !picture && result && hasValues(result) && {title: "Answer", draw: () => valuesView(context)},
  ].filter(Boolean);
  if (views.length) return switcher(views, memory, "result-view");
  return hasEnded(job) ? null : html("div", {class: "waiting"}, html("progress", {"aria-label": "Solving"}));
}
