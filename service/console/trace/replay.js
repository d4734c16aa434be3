// Works out the domains at any step of a trace.

import {familiesOf, idOf} from "../values/families.js";

/**
 * What the first `done` steps have ruled out and not yet undone: a Map from a variable's id to `{tests, isDecided, left}`.
 * A value is still possible if it passes every one of the `tests`. `left` is how many are, where the trace says.
 */
export function replay(steps, done) {
  const {solution} = steps[done - 1] ?? {};
  const states = new Map();
  for (const step of solution ? assignmentsOf(solution) : inForce(steps.slice(0, done))) {
    const {tests = [], isDecided = false} = states.get(idOf(step.variable)) ?? {};
    states.set(idOf(step.variable), {
      tests: [...tests, testOf(step)], isDecided: isDecided || step.step === "assign", left: step.step === "assign" ? 1 : step.left,
    });
  }
  return states;
}

function inForce(steps) {
  const levels = [[]];
  for (const step of steps) {
    const depth = step.depth ?? 0;
    if (isDecision(step)) levels[depth] = [];
    levels.length = depth + 1;
    if (step.variable) (levels[depth] ??= []).push(step);
  }
  return levels.flat();
}

function assignmentsOf(solution) {
  return familiesOf(solution).flatMap(family => family.members).map(({path, value}) => ({step: "assign", variable: path, value}));
}

export const isDecision = step => step.step === "assign" || step.step === "split";

function testOf(step) {
  const {removed, value, min, max} = step;
  if (removed?.ranges) return each => !removed.ranges.some(([low, high]) => low <= each && each <= high);
  if (removed) return each => !removed.includes(each);
  if (value === undefined && typeof min !== "number") return () => true; // the trace does not give the order of labels
  const isChosen = each => (value === undefined ? min <= each && each <= max : each === value);
  return isDecision(step) ? isChosen : each => !isChosen(each);
}
