predicate fzn_maximum_arg_bool(array [int] of var bool: x, var int: i) =
  arcwise_arg_max(x, 1, min(index_set(x)), i);
