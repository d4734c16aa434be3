predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  arcwise_disjunctive(s, d, [true | i in index_set(s)]) /\
  % Here even a task without duration may not lie inside another.
  forall (i, j in index_set(s) where i < j /\ min(lb(d[i]), lb(d[j])) <= 0) (
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
  );
