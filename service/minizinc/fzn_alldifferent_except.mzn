predicate fzn_alldifferent_except(array [int] of var int: x, set of int: exempt) =
  arcwise_all_different_except(x, exempt);
