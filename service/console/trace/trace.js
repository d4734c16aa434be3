// Steps through a solver's trace.

import {html} from "../dom.js";
import {domainsPanel} from "./domains.js";
import {roundsPanel} from "./rounds.js";
import {sentenceFor} from "./sentences.js";
import {stepper} from "./stepper.js";
import {treePanel} from "./tree.js";

/** A panel is `{element, show(done)}`, where `done` counts the steps taken. */
export function traceView(context) {
  const {trace: steps, trace_truncated: isCut} = context.result;
  const isRounds = !steps[0].step;
  const panels = isRounds ? [roundsPanel(steps)] : [domainsPanel(context), "depth" in steps[0] && treePanel(steps)].filter(Boolean);
  const sentence = html("p", {class: "trace-sentence", role: "status"});
  const show = done => {
    sentence.textContent = sentenceFor(steps, done) + (isCut && done === steps.length ? " The trace ends here; the solver went on." : "");
    for (const panel of panels) panel.show(done);
  };
  const isIdle = done => steps[done - 1]?.removed?.length === 0;
  const controls = stepper({first: isRounds ? 1 : 0, last: steps.length, noun: isRounds ? "Round" : "Step", isIdle, show});
  return html("div", {class: "stack trace"}, controls, sentence, html("div", {class: "trace-panels"}, panels.map(panel => panel.element)));
}
