predicate fzn_if_then_else_var_bool(array [int] of var bool: c, array [int] of var bool: x, var bool: y) =
  arcwise_if_then_else_bool(c, x, y);
