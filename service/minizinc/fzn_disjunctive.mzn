predicate fzn_disjunctive(array [int] of var int: s, array [int] of var int: d) =
  arcwise_disjunctive(s, d, [true | i in index_set(s)]);
