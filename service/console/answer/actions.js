// What can be done with the job on view.

import {api, ApiError, hasEnded} from "../api.js";
import {html} from "../dom.js";
import {withMembers} from "../editor/rewrite.js";
import {requestToSolve} from "../editor/submitting.js";
import {openJob, solveAndOpen} from "../navigation.js";
import {showPublishing} from "../plans/publishing.js";
import {copyRequestAsCurl} from "../shell/curl.js";
import {offer, showDialog} from "../shell/dialog.js";
import {once, refusalIn} from "../shell/toasts.js";
import {methodsFor} from "../trace/methods.js";
import {showDownloads} from "./downloads.js";

/** `shown()` gives the job as it is on view just then: see Answer. */
export function actions(shown) {
  const {job, request, text} = shown();
  const button = (id, label, act, look) => html("button", {id, class: look, onclick: once(act)}, label);
  const isStuck = job.status === "completed" && ["infeasible", "unknown"].includes(job.result.outcome)
    && !job.result.closest && !job.result.domains && !request.relax;
  const methods = hasEnded(job) && job.result ? methodsFor(request, job.result) : [];
  return [
    !hasEnded(job) && button("cancel", "Cancel", () => api.cancel(job.id)),
    isStuck && button("relax", "Find the nearest attempt", () => solveAndOpen(withMembers(text, {relax: true})), "primary"),
    hasEnded(job) && job.result && button("download", "Download", () => showDownloads(shown())),
    hasEnded(job) && request.template && job.result?.solution && button("publish", "Publish", () => showPublishing(shown())),
    methods.length > 0 && button("step-through", "Step through", () => chooseMethod(methods, text)),
    button("copy-curl", "Copy as curl", () => copyRequestAsCurl(requestToSolve(text, {job, original: text}))),
  ];
}

/** A method that refuses the model says so here, and leaves no job behind. */
function chooseMethod(methods, text) {
  const refusal = html("div", {role: "alert"});
  const start = (method, close) => once(async () => {
    const job = await api.submit(withMembers(text, method.members), {wait: 1, brief: true});
    if (job.error) throw await api.remove(job.id).then(() => new ApiError(job.error.status, job.error));
    close();
    openJob(job.id);
  }, refusalIn(refusal));
  showDialog("Step through a method", close => [
    html("ul", {class: "calls"}, methods.map(method => offer(method.title, method.summary,
      html("button", {"aria-label": `Start: ${method.title}`, onclick: start(method, close)}, "Start")))),
    refusal,
  ]);
}
