predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  forall (i, j in index_set(x) where i < j) (
    x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
  ) /\ arcwise_profile(x, y, dx, dy) /\ arcwise_profile(y, x, dy, dx);

% Implied: the rectangles that a vertical line meets fit in the height that there is.
predicate arcwise_profile(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) > 2 /\ forall (each in y ++ dx ++ dy) (has_bounds(each)) then
    if lb_array(dx ++ dy) >= 0 then
      let { int: height = max (i in index_set(y)) (ub(y[i]) + ub(dy[i])) - lb_array(y) } in
      arcwise_cumulative(x, dx, dy, [true | i in index_set(x)], height)
    else true endif
  else true endif;
