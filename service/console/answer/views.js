// Chooses how to draw a result.

import {hasEnded} from "../api.js";
import {html} from "../dom.js";
import {pictures} from "../pictures/index.js";
import {alternativesView} from "../plans/alternatives.js";
import {historyView} from "../plans/history.js";
import {peopleView} from "../plans/people.js";
import {traceView} from "../trace/trace.js";
import {hasValues, valuesView} from "../values/values.js";
import {switcher} from "../widgets.js";

/** The element for a picture's context (see pictures/index.js), or null if there is nothing to draw. */
export function drawResult(context) {
  const {job, request, result, memory, planOnView} = context;
  const picture = result && (pictures.find(each => each.fits(context)) ?? (hasValues(result) && {title: "Answer", draw: valuesView}));
  const hasTrace = result?.trace?.length > 0 || (result?.trace && result.domains);
  const views = [
    hasEnded(job) && hasTrace && {title: "Steps", draw: () => traceView(context)},
    picture && {title: picture.title, draw: () => picture.draw(context)},
    request.template === "roster" && result?.rows?.length > 0 && {title: "People", draw: () => peopleView(request, planOnView())},
    hasEnded(job) && result?.solution && (request.template || result.alternatives)
      && {title: "Alternatives", draw: () => alternativesView(context, picture.draw)},
    hasEnded(job) && (job.parent || (request.template && picture)) && {title: "History", draw: () => historyView(context)},
  ].filter(Boolean);
  if (views.length) return switcher(views, memory, "result-view", "tabs");
  return hasEnded(job) ? null : html("div", {class: "waiting"}, html("progress", {"aria-label": "Solving"}));
}
