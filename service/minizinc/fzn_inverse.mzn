predicate fzn_inverse(array [int] of var int: f, array [int] of var int: g) =
  arcwise_inverse(f, arcwise_first(f), g, arcwise_first(g));
