predicate fzn_disjunctive_strict_opt(array [int] of var opt int: s, array [int] of var int: d) =
  arcwise_disjunctive([deopt(t) | t in s], d, [occurs(t) | t in s]) /\
  forall (i, j in index_set(s) where i < j /\ min(lb(d[i]), lb(d[j])) <= 0) (
    absent(s[i]) \/ absent(s[j]) \/ deopt(s[i]) + d[i] <= deopt(s[j]) \/ deopt(s[j]) + d[j] <= deopt(s[i])
  );
