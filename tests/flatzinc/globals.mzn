% One small case for each constraint that the library passes on. `chosen` comes as data.
include "globals.mzn";
int: chosen;
array [0..2] of var 0..3: x;
array [0..2] of var 0..2: y;
array [1..2] of var opt 0..2: maybe;
array [1..2] of var bool: p;
var set of 1..2: s;

constraint if chosen = 1 then
  all_different(x) /\ alldifferent_except_0(y) /\ lex_less(y, x) /\ value_precede(2, 3, x) /\ nvalue(x[0], y)
elseif chosen = 2 then
  circuit(x) /\ subcircuit(y) /\ table(p, [| true, false | false, true |]) /\ lex_lesseq([p[1]], [p[2]])
elseif chosen = 3 then
  inverse(x, y) /\ (p[1] <-> table([x[0], x[1]], [| 0, 1 | 2, 1 |])) /\ card(s) = x[0] /\ x[1] in s
elseif chosen = 4 then
  cumulative(x, y, array1d(0..2, [1, 2, 1]), 2) /\ disjunctive_strict([x[0], x[1]], [y[2], 2]) /\ sum(x) = 3
elseif chosen = 5 then
  disjunctive(maybe, [y[0], 2]) /\ cumulative(maybe, [2, 1], [y[1], 1], 2) /\ disjunctive(x, y) /\ sum(x) + y[2] = 1
elseif chosen = 7 then
  diffn(x, y, array1d(0..2, [2, 1, y[0]]), array1d(0..2, [1, 2, 2])) /\ arg_max(x) = arg_min(y) /\ sum(x) = 2 /\
  x[1] = arg_max([y[0] > 0, p[1]]) /\ (p[2] <-> if y[1] > 0 then p[1] elseif y[2] > 0 then y[0] = 1 else not p[1] endif)
else
  regular([v + 1 | v in y], 2, 3, [| 1, 2, 0 | 1, 0, 2 |], 1, {2}) /\ sum(x) = if p[1] then y[0] elseif p[2] then 9 else 1 endif
endif;
constraint chosen = 5 \/ forall (each in maybe) (absent(each));
constraint chosen = 3 \/ s = {};
constraint chosen in {2, 3, 6, 7} \/ not exists(p);

solve satisfy;
