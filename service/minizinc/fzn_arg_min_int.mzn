predicate fzn_minimum_arg_int(array [int] of var int: x, var int: i) =
  arcwise_arg_max(x, -1, arcwise_first(x), i);
