"""`global_cardinality`, `inverse`, `bin_packing` and `lex_less`, whose arguments come in several forms."""

from typing import Any

from solver.language.context import Context
from solver.language.data import Object
from solver.language.faults import ExpressionError
from solver.language.functions.decomposed import call
from solver.language.functions.routes import items_and_positions
from solver.language.functions.tasks import parts_of
from solver.language.operations.access import index
from solver.language.operations.choices import as_choice
from solver.language.operations.comparison import ordered
from solver.language.operations.sequences import fixed_items, items_of, presence_of, value_of
from solver.language.terms import TRUE, Keyed, Kind, Optional, is_data, kinds_of, sequence
from solver.model.globals.catalog import BY_NAME


def global_cardinality(context: Context, items: Any, values: Any, least: Any, most: Any = ...) -> Any:
    values = fixed_items(context, values, "global_cardinality")
    limits = [_for_each(context, values, each) for each in (least, least if most is ... else most)]
    return call(BY_NAME["global_cardinality"], context, items, values, *limits)


def _for_each(context: Context, values: Any, counts: Any) -> Any:
    """From one number for all, a list in their order, or an object or a family that has them as keys."""
    if _has_keys(counts):
        return sequence([index(context, counts, value) for value in values])
    if not kinds_of(counts) & Kind.LIST:
        return sequence([counts] * len(values))
    listed = fixed_items(context, counts, "global_cardinality")
    if len(listed) != len(values):
        raise ExpressionError(f"global_cardinality has {len(values)} values, but {len(listed)} counts")
    return listed


def inverse(context: Context, forth: Any, back: Any) -> Any:
    (ones, of_ones), (others, of_others) = (_members(context, each, "inverse") for each in (forth, back))
    forth = [_position(context, of_others, each) for each in ones]
    return call(BY_NAME["inverse"], context, forth, [_position(context, of_ones, each) for each in others])


def bin_packing(context: Context, listed: Any, capacities: Any) -> Any:
    items = items_of(context, listed)
    rows = [parts_of(context, item, ("bin", "size"), "item") for item in items]
    if not _has_keys(capacities) and not kinds_of(capacities) & Kind.LIST:
        members = {value: capacities for place, _ in rows for value in _possible(context, place)}
        capacities = Keyed("the bins", 1, ...)
        capacities.members = members
    capacities, positions = _members(context, capacities, "bin_packing")
    placed = []
    for item, (place, size) in zip(items, rows, strict=True):
        pair = [_position(context, positions, place), size]
        placed.append(pair if presence_of(item) == TRUE else Optional(pair, presence_of(item)))
    return call(BY_NAME["bin_packing"], context, placed, capacities)


def _possible(context: Context, place: Any) -> Any:
    if is_data(place):
        return [place]
    if (choice := as_choice(context, value_of(place))) is None:
        raise ExpressionError("these bins cannot be listed, so give bin_packing a list with the capacity of each")
    return choice.options.by_code.values()


def lex_less(context: Context, a: Any, b: Any) -> Any:
    return ordered(context, fixed_items(context, a, "lex_less"), fixed_items(context, b, "lex_less"), "<")


def _has_keys(container: Any) -> bool:
    return type(container) is Keyed or (type(container) is Object and container.id is None)


def _members(context: Context, container: Any, purpose: str) -> tuple[Any, Any]:
    members, positions = items_and_positions(context, container)
    return fixed_items(context, sequence(list(members)), purpose), positions


def _position(context: Context, positions: Any, key: Any) -> Any:
    if kinds_of(key) & Kind.LIST:
        raise ExpressionError("a position or a key is needed here, but this is a list")
    return index(context, positions, key)
