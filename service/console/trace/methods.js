// The methods that can be stepped through, and what each sets in a request.

const SEARCH_SECONDS = 2; // a trace is full within a fraction of that
const UNWANTED = {preprocess: undefined, alternatives: undefined, webhook: undefined, parent: undefined, line: undefined};
const ALONE = {...UNWANTED, solutions: undefined, keep: undefined, relax: undefined};

export const METHODS = {
  ac3: {
    title: "Arc consistency",
    summary: "AC-3 strikes out each value that cannot be part of a solution, without guessing.",
    members: {...ALONE, solver: {name: "ac3", trace: true}},
  },
  backtracking: {
    title: "Backtracking",
    summary: "The search tries a value, looks ahead, and goes back when it meets a dead end.",
    members: {...UNWANTED, solver: {name: "backtracking", inference: "forward_checking", variable_order: "mrv", trace: true}},
  },
  penalty: {
    title: "The penalty method",
    summary: "Breaking a rule costs more in each round, until the best point keeps them all.",
    members: {...ALONE, solver: {name: "penalty", method: "quadratic", k: 0.003, growth: 5, starts: 1, trace: true}},
  },
};

/** Those that can take a plain model, given the result that another solver had for it. */
export function methodsFor(request, result) {
  if (request.template || !request.variables) return [];
  const areReal = Object.values(request.variables).map(domain => domain?.type === "real");
  if (areReal.includes(true) || "max_violation" in result) return areReal.includes(false) ? [] : [METHODS.penalty];
  const limit = Math.min(request.time_limit ?? Infinity, Math.ceil(SEARCH_SECONDS + 2 * (result.stats.build_seconds ?? 0)));
  return [METHODS.ac3, METHODS.backtracking].map(method => ({...method, members: {...method.members, time_limit: limit}}));
}
