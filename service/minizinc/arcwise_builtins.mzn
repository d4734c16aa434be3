% The constraints that Arcwise takes whole. The fzn_ files say MiniZinc's globals in these terms.

predicate arcwise_all_different(array [int] of var int: x);
predicate arcwise_all_different_except(array [int] of var int: x, set of int: exempt);
predicate arcwise_circuit(array [int] of var int: x, int: first);
predicate arcwise_subcircuit(array [int] of var int: x, int: first);
predicate arcwise_cumulative(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: demand,
  array [int] of var bool: present, var int: capacity
);
predicate arcwise_disjunctive(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var bool: present
);
predicate arcwise_nvalue(var int: n, array [int] of var int: x);
predicate arcwise_inverse(array [int] of var int: f, int: f_first, array [int] of var int: g, int: g_first);
predicate arcwise_lex_less(array [int] of var int: x, array [int] of var int: y, bool: or_equal);
predicate arcwise_regular(
  array [int] of var int: x, set of int: symbols, array [int] of int: transitions, int: start, set of int: accepting
);
predicate arcwise_regular_reif(
  array [int] of var int: x, set of int: symbols, array [int] of int: transitions, int: start, set of int: accepting,
  var bool: b
);
predicate arcwise_table(array [int] of var int: x, array [int] of int: rows);
predicate arcwise_table_reif(array [int] of var int: x, array [int] of int: rows, var bool: b);
predicate arcwise_value_precede(int: first, int: second, array [int] of var int: x);
predicate arcwise_if_then_else_int(array [int] of var bool: c, array [int] of var int: x, var int: y);
predicate arcwise_if_then_else_bool(array [int] of var bool: c, array [int] of var bool: x, var bool: y);
predicate arcwise_arg_max(array [int] of var int: x, int: sign, int: first, var int: i);

function int: arcwise_first(array [int] of var int: x) = if length(x) = 0 then 1 else min(index_set(x)) endif;
