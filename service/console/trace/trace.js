// Steps through a solver's trace.

import {html} from "../dom.js";
import {domainsPanel} from "./domains.js";
import {roundsPanel} from "./rounds.js";
import {sentenceFor} from "./sentences.js";
import {stepper} from "./stepper.js";
import {treePanel} from "./tree.js";

/** A panel is `{element, show(done)}`, where `done` counts the steps taken. */
export function traceView(context) {
  const {trace, trace_truncated: isCut} = context.result;
  const isRounds = trace.length > 0 && !trace[0].step;
  const isSearch = trace.length > 0 && "depth" in trace[0];
  const steps = isSearch && !isCut ? untilTheAnswer(trace, context.result) : trace;
  const panels = isRounds ? [roundsPanel(steps)] : [domainsPanel(context, steps), isSearch && treePanel(steps)].filter(Boolean);
  const sentence = html("p", {class: "trace-sentence", role: "status"});
  const show = done => {
    sentence.textContent = sentenceFor(steps, done, context.request)
      + (isCut && done === steps.length ? " The trace ends here; the solver went on." : "");
    for (const panel of panels) panel.show(done);
  };
  const isIdle = done => steps[done - 1]?.removed?.length === 0;
  const controls = stepper({first: isRounds ? 1 : 0, last: steps.length, noun: isRounds ? "Round" : "Step", isIdle, show});
  return html("div", {class: "stack trace"}, steps.length > 0 && controls, sentence,
    html("div", {class: "trace-panels"}, panels.map(panel => panel.element)));
}

/** A search undoes its decisions as it ends. That is left out, and a search that went on closes with its answer. */
function untilTheAnswer(trace, {solution, outcome}) {
  const steps = trace.slice(0, trace.findLastIndex(each => each.step !== "backtrack") + 1);
  if (steps.at(-1)?.step === "solution" || !solution) return steps;
  return [...steps, {step: "end", depth: 0, solution, outcome}];
}
