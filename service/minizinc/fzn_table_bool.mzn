predicate fzn_table_bool(array [int] of var bool: x, array [int, int] of bool: t) =
  arcwise_table(x, [bool2int(entry) | entry in array1d(t)]);
