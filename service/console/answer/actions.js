// What can be done with the job on view.

import {api, hasEnded} from "../api.js";
import {html} from "../dom.js";
import {withMembers} from "../editor/rewrite.js";
import {solveAndOpen} from "../navigation.js";
import {copyRequestAsCurl} from "../shell/curl.js";
import {showDialog} from "../shell/dialog.js";
import {once} from "../shell/toasts.js";
import {methodsFor} from "../trace/methods.js";

export function actions({job, request, text, download}) {
  const button = (id, label, act, look) => html("button", {id, class: look, onclick: once(act)}, label);
  const isStuck = job.status === "completed" && ["infeasible", "unknown"].includes(job.result.outcome)
    && !job.result.closest && !job.result.domains && !request.relax;
  return [
    !hasEnded(job) && button("cancel", "Cancel", () => api.cancel(job.id)),
    isStuck && button("relax", "Find the nearest attempt", () => solveAndOpen(withMembers(text, {relax: true})), "primary"),
    hasEnded(job) && job.result && button("download", "Download", download),
    job.status === "completed" && !request.template && button("step-through", "Step through", () => chooseMethod(request, text)),
    button("copy-curl", "Copy as curl", () => copyRequestAsCurl(text)),
  ];
}

async function chooseMethod(request, text) {
  const method = await showDialog("Step through a method", close => html("ul", {class: "calls"}, methodsFor(request).map(each => html("li",
    html("span", html("b", each.title), html("br"), html("span", {class: "muted small"}, each.summary)),
    html("button", {"aria-label": `Start: ${each.title}`, onclick: () => close(each)}, "Start")))));
  if (method) await solveAndOpen(withMembers(text, method.members));
}
