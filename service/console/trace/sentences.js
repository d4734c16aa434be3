// Each step of a trace in words.

import {amount, capitalised, counted, instanceName, listed, spelled, variableName} from "../words.js";

const REASONS = {bound: "the cost of the best solution so far", nogood: "an earlier dead end", path: "path consistency"};

const SENTENCES = {
  assign: step => `Try ${decisionOf(step)}.`,
  split: step => `Try ${decisionOf(step)}.`,
  reject: step => `${decisionOf(step)} is ruled out by ${causeOf(step)}.`,
  conflict: step => `A dead end: nothing that is left satisfies ${causeOf(step)}.`,
  backtrack: step => `Go back: ${decisionOf(step)} is undone, and not tried here again.`,
  solution: () => "Every variable has a value, and every hard rule holds: a solution.",
  end: ({outcome}) => `The search is over${outcome === "optimal" ? ", and nothing better is left" : ""}. This is its answer.`,
  restart: () => "The search starts again from the top.",
  restrict: ({variables, through, removed}) => `${listed(variables.map(variableName))} cannot be `
    + `${listed(removed.map(row => `(${row.map(spelled).join(", ")})`))}: no value of ${variableName(through)} goes with that.`,
  revise(step) {
    const {variable, removed, left} = step;
    const lost = removed.ranges?.map(([low, high]) => `${low} to ${high}`) ?? removed.map(spelled);
    if (!lost.length) return `${capitalised(causeOf(step))} takes nothing from ${variableName(variable)}.`;
    return `${variableName(variable)} loses ${listed(lost)}, because of ${causeOf(step)}. `
      + `That leaves ${left ? counted(left, "value") : "none"}.`;
  },
};

export function sentenceFor(steps, done, request) {
  if (done === 0) {
    const start = `At the start, each variable ${request.pin ? "that is not pinned " : ""}may take any of its values.`;
    return steps.some(step => step.removed?.length !== 0) ? start : `${start} No rule takes any of them away.`;
  }
  const step = steps[done - 1];
  if (step.step) return SENTENCES[step.step]?.(step) ?? step.step;
  const miss = step.violation ? `misses a rule by ${figure(step.violation)}` : "keeps every rule";
  return `With a penalty of k = ${figure(step.k)}, the best point has an objective of ${figure(step.objective)}, and ${miss}.`;
}

export const figure = number => (number === undefined ? "" : amount(number));

export function decisionOf({variable, value, min, max}) {
  return value === undefined ? `${variableName(variable)} in ${spelled(min)} to ${spelled(max)}` : `${variableName(variable)} = ${spelled(value)}`;
}

const causeOf = step => (step.reason ? REASONS[step.reason] ?? step.reason : instanceName(step));
