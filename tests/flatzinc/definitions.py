"""What each discrete builtin means, from the FlatZinc specification, as a test on plain values."""

import operator
from itertools import combinations


def _dot(coefficients, values):
    return sum(map(operator.mul, coefficients, values))


def _element(index, items, value):
    return 1 <= index <= len(items) and items[index - 1] == value


def _power(base, exponent, value):
    return base**exponent == value if exponent >= 0 else base != 0 and int(1 / base**-exponent) == value


def _subcircuit(after, first):
    following = dict(enumerate(after, first))
    visited = [stop for stop in following if following[stop] != stop]
    tour = visited[:1]
    while tour and following.get(tour[-1], tour[0]) not in tour:
        tour.append(following[tour[-1]])
    return sorted(after) == list(following) and len(tour) == len(visited)


def _cumulative(starts, durations, demands, presences, capacity):
    tasks = list(zip(starts, durations, demands, presences, strict=True))
    loads = [sum(r for s, d, r, present in tasks if present and s <= time < s + d) for time in range(-9, 9)]
    return min([0, *durations, *demands]) >= 0 and max(loads) <= capacity


def _inverse(forth, forth_first, back, back_first):
    return set(enumerate(forth, forth_first)) == {(i, j) for j, i in enumerate(back, back_first)}


def _regular(items, symbols, transitions, state, accepting):
    for item in items:
        if not state or item not in symbols:
            return False
        state = transitions[(state - 1) * len(symbols) + symbols.index(item)]
    return state != 0 and state in accepting


def _table(columns, entries):
    return any(entries[first : first + len(columns)] == columns for first in range(0, len(entries), len(columns)))


def _first_that_holds(conditions, options, value):
    return bool(options) and options[[*conditions[:-1], 1].index(1)] == value


_ORDERS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt}
_CONNECTIVES = {"and": all, "or": any, "xor": lambda items: sum(items) % 2 == 1}
_RELATIONS = {
    **{f"{kind}_{word}": test for word, test in _ORDERS.items() for kind in ("int", "bool")},
    **{f"int_lin_{word}": lambda a, x, c, test=test: test(_dot(a, x), c) for word, test in _ORDERS.items()},
    **{f"array_bool_{word}": lambda x, r=1, test=test: test(x) == r for word, test in _CONNECTIVES.items()},
    **{f"bool_{word}": lambda a, b, r=1, test=test: test([a, b]) == r for word, test in _CONNECTIVES.items()},
    "bool_clause": lambda positive, negative: any(positive) or not all(negative),
    "bool_lin_le": lambda a, x, c: _dot(a, x) <= c,
    "set_in": lambda x, values: x in values,
    "arcwise_regular": _regular,
    "arcwise_table": _table,
}
DEFINITIONS = {
    **_RELATIONS,
    **{f"{name}_reif": lambda *x, test=test: test(*x[:-1]) == x[-1] for name, test in _RELATIONS.items()},
    **{f"{name}_imp": lambda *x, test=test: test(*x[:-1]) >= x[-1] for name, test in _RELATIONS.items()},
    **{f"array_{kind}_element": _element for kind in ("int", "bool", "var_int", "var_bool")},
    "array_int_maximum": lambda value, items: value == max(items, default=None),
    "array_int_minimum": lambda value, items: value == min(items, default=None),
    "bool2int": operator.eq,
    "bool_lin_eq": lambda a, x, c: _dot(a, x) == c,
    "bool_not": operator.ne,
    "int_abs": lambda a, b: abs(a) == b,
    "int_div": lambda a, b, c: b != 0 and int(a / b) == c,
    "int_max": lambda a, b, c: max(a, b) == c,
    "int_min": lambda a, b, c: min(a, b) == c,
    "int_mod": lambda a, b, c: b != 0 and a - b * int(a / b) == c,
    "int_plus": lambda a, b, c: a + b == c,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_times": lambda a, b, c: a * b == c,
    "arcwise_all_different": lambda items: len(set(items)) == len(items),
    "arcwise_all_different_except": lambda items, exempt: all(a != b or a in exempt for a, b in combinations(items, 2)),
    "arcwise_circuit": lambda x, first: _subcircuit(x, first) and all(i != j for i, j in enumerate(x, first)),
    "arcwise_cumulative": _cumulative,
    "arcwise_disjunctive": lambda starts, durations, on: _cumulative(starts, durations, [1] * len(starts), on, 1),
    **dict.fromkeys(("arcwise_if_then_else_int", "arcwise_if_then_else_bool"), _first_that_holds),
    "arcwise_arg_max": lambda x, sign, first, i: bool(x) and x.index(max(x, key=lambda v: sign * v)) == i - first,
    "arcwise_inverse": _inverse,
    "arcwise_lex_less": lambda a, b, or_equal: a < b or (or_equal and a == b),
    "arcwise_nvalue": lambda count, items: len(set(items)) == count,
    "arcwise_subcircuit": _subcircuit,
    "arcwise_value_precede": lambda a, b, items: b not in items or a in items[: items.index(b)],
}
