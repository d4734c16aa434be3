// The methods that can be stepped through, and what each sets in a request.

const ALONE = {preprocess: undefined, solutions: undefined, keep: undefined, relax: undefined};

export const METHODS = {
  ac3: {
    title: "Arc consistency",
    summary: "AC-3 strikes out each value that cannot be part of a solution, without guessing.",
    members: {...ALONE, solver: {name: "ac3", trace: true}},
  },
  backtracking: {
    title: "Backtracking",
    summary: "The search tries a value, looks ahead, and goes back when it meets a dead end.",
    members: {
      solver: {name: "backtracking", inference: "forward_checking", variable_order: "mrv", trace: true}, preprocess: undefined,
    },
  },
  penalty: {
    title: "The penalty method",
    summary: "Breaking a rule costs more in each round, until the best point keeps them all.",
    members: {...ALONE, solver: {name: "penalty", method: "quadratic", k: 0.003, growth: 5, starts: 1, trace: true}},
  },
};

export function methodsFor(request) {
  const hasReals = Object.values(request.variables ?? {}).some(domain => domain?.type === "real");
  return hasReals ? [METHODS.penalty] : [METHODS.ac3, METHODS.backtracking];
}
