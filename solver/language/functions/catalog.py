"""Every function, method and constant of the language, by name."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from solver.language.context import Context
from solver.language.data import from_float, plain
from solver.language.faults import ExpressionError
from solver.language.functions import (
    aggregates,
    assignments,
    calendars,
    decomposed,
    distinct,
    fleets,
    lists,
    numbers,
    regular,
    routes,
    runs,
    scheduling,
    setups,
)
from solver.language.operations.arithmetic import absolute
from solver.language.terms import describe
from solver.model.globals.base import DecomposedGlobal
from solver.model.globals.catalog import DECOMPOSED
from solver.model.operators import Op

ANY_NUMBER = 1_000_000


@dataclass(frozen=True)
class Function:
    apply: Callable[..., Any]  # takes the context first
    usage: str
    least: int = 1
    most: int = 1
    keywords: tuple[str, ...] = ()
    first_keyword_place: int = ANY_NUMBER  # where the first keyword may be given by position instead

    def accepts(self, positional: int, keywords: list[str]) -> bool:
        return (
            self.least <= positional <= self.most
            and set(keywords) <= set(self.keywords)
            and len(set(keywords)) == len(keywords)
            and not (keywords and positional > self.first_keyword_place)
        )


def _variable_named(context: Context, name: Any) -> Any:
    if type(plain(name)) is not str or name not in context.variables:
        known = context.variables if type(name) is str else ()
        raise ExpressionError(f"var needs a variable's name, but this is {describe(name)}", name=str(name), known=known)
    return context.variables[name]


FUNCTIONS = {
    "var": Function(_variable_named, "var(name)"),
    "range": Function(lists.range_of, "range(stop) or range(start, stop, step)", most=3),
    "list": Function(lists.list_of, "list(items)"),
    "set": Function(lists.set_of, "set(items)"),
    "sorted": Function(lists.sorted_of, "sorted(items, reverse=False)", keywords=("reverse",)),
    "by_id": Function(lists.by_id, "by_id(records)"),
    "enumerate": Function(lists.enumerate_of, "enumerate(items, start=0)", 1, 2, ("start",), 1),
    "zip": Function(lists.zip_of, "zip(items, ...)", most=ANY_NUMBER),
    "combinations": Function(lists.combinations, "combinations(items, size)", 2, 2),
    "product": Function(lists.product, "product(items, ..., repeat=1)", most=ANY_NUMBER, keywords=("repeat",)),
    "len": Function(aggregates.length, "len(items)"),
    "sum": Function(aggregates.sum_of, "sum(items)"),
    "prod": Function(aggregates.product_of, "prod(items)"),
    "min": Function(aggregates.minimum, "min(a, b, ...) or min(items, default=)", 1, ANY_NUMBER, ("default",)),
    "max": Function(aggregates.maximum, "max(a, b, ...) or max(items, default=)", 1, ANY_NUMBER, ("default",)),
    "all": Function(aggregates.all_of, "all(items)"),
    "any": Function(aggregates.any_of, "any(items)"),
    "implies": Function(aggregates.implies, "implies(a, b)", 2, 2),
    "count": Function(aggregates.count, "count(items, value)", 2, 2),
    "count_distinct": Function(distinct.count_distinct, "count_distinct(items)"),
    "all_different": Function(distinct.all_different, "all_different(items), as in all_different([a, b, c])"),
    "no_overlap": Function(
        scheduling.no_overlap,
        "no_overlap((start, duration) for ...) or no_overlap(((start, duration, kind) for ...), setup=times)",
        keywords=("setup",),
    ),
    "setup_time": Function(setups.setup_time, setups.USAGE, 1, 2, ("setup",), 1),
    "changeovers": Function(
        setups.changeovers, "changeovers(((start, duration, kind, setup, setup_start) for ...), setups)", 2, 2
    ),
    "is_open": Function(calendars.is_open, "is_open(calendar, time) or is_open(calendar, start, duration)", 2, 3),
    "pause": Function(calendars.pause, "pause(calendar, start, work)", 3, 3),
    "circuit": Function(routes.circuit, "circuit(after)"),
    "routes": Function(fleets.routes, "routes(stops, vehicles) or routes(stops, vehicles, times)", 2, 3),
    "route_lengths": Function(fleets.route_lengths, "route_lengths(stops, vehicles, distances)", 3, 3),
    "route_loads": Function(
        fleets.route_loads, "route_loads(stops, vehicles, amounts, changes=None)", 3, 4, ("changes",), 3
    ),
    "route_times": Function(fleets.route_times, "route_times(stops, vehicles, times)", 3, 3),
    "ready_times": Function(
        fleets.ready_times, "ready_times(stops, vehicles, times, not_before=None)", 3, 4, ("not_before",), 3
    ),
    "cumulative": Function(scheduling.cumulative, "cumulative(((start, duration, demand) for ...), capacity)", 2, 2),
    "regular": Function(regular.regular, regular.USAGE, 2, 4),
    "global_cardinality": Function(
        assignments.global_cardinality,
        "global_cardinality(items, values, counts) or global_cardinality(items, values, least, most)",
        3,
        4,
    ),
    "inverse": Function(assignments.inverse, "inverse(forth, back)", 2, 2),
    "bin_packing": Function(assignments.bin_packing, "bin_packing(((bin, size) for ...), capacities)", 2, 2),
    "lex_less": Function(assignments.lex_less, "lex_less(items, others)", 2, 2),
    "runs": Function(runs.runs, "runs(items, edges=True)", 1, 2, ("edges",), 1),
    "gaps": Function(runs.gaps, "gaps(items)"),
    "abs": Function(absolute, "abs(x)"),
    "round": Function(numbers.round_of, "round(x) or round(x, digits)", most=2),
    "floor": Function(numbers.floor, "floor(x)"),
    "ceil": Function(numbers.ceil, "ceil(x)"),
    "sqrt": Function(numbers.real_function(Op.SQRT, math.sqrt), "sqrt(x)"),
    "exp": Function(numbers.real_function(Op.EXP, math.exp), "exp(x)"),
    "log": Function(numbers.real_function(Op.LOG, math.log), "log(x)"),
    "sin": Function(numbers.real_function(Op.SIN, math.sin), "sin(x)"),
    "cos": Function(numbers.real_function(Op.COS, math.cos), "cos(x)"),
    "tan": Function(numbers.real_function(Op.TAN, math.tan), "tan(x)"),
}


def function_for(constraint: DecomposedGlobal) -> Function:
    fields = [field for field in constraint.fields if field != "present"]
    item = fields[0] if len(fields) == 1 else f"({', '.join(fields)})"
    arguments = [f"[{item}, ...]", *(f"[{name}, ...]" if kind is list else name for name, kind in constraint.arguments)]
    usage = f"{constraint.name}({', '.join(arguments)})"
    return Function(partial(decomposed.call, constraint), usage, len(arguments), len(arguments))


FUNCTIONS |= {each.name: function_for(each) for each in DECOMPOSED if each.name not in FUNCTIONS}

# The object before the dot is the first argument.
METHODS = {
    "get": Function(lists.get, ".get(key) or .get(key, default)", 2, 3),
    "keys": Function(lists.keys, ".keys()"),
    "values": Function(lists.values, ".values()"),
    "items": Function(lists.items, ".items()"),
}

# What to write in place of a function or method that Python has and the language lacks.
SUBSTITUTES = {
    "int": "A Boolean already counts as 0 or 1; to round down, write x // 1.",
    "float": "Division is exact, so nothing needs converting.",
    "bool": "Write x != 0.",
    "tuple": "Write list(items).",
    "pow": "Write a ** b.",
    "reversed": "Write items[::-1].",
    "pairwise": "Write zip(items, items[1:]).",
    "count": "Write count(items, value).",
    "index": "Write min(i for i, item in enumerate(items) if item == value).",
}

# A name of the user's hides these.
CONSTANTS = {"true": True, "false": False, "null": None, "pi": from_float(math.pi)}
