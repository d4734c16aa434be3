"""Reads a call of any DecomposedGlobal, by the fields and arguments that it names."""

from typing import Any

from solver.language.context import Context
from solver.language.faults import ExpressionError
from solver.language.functions.tasks import in_one_unit, parts_of
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import to_number
from solver.language.operations.encoding import encode_all
from solver.language.operations.forms import node_of, scale_of, undivided
from solver.language.operations.sequences import fixed_items, items_of, presence_of, value_of
from solver.language.terms import FALSE, boolean
from solver.model.globals.base import DecomposedGlobal
from solver.model.globals.catalog import DECOMPOSED
from solver.model.operators import Op


def call(constraint: DecomposedGlobal, context: Context, listed: Any, *arguments: Any) -> Any:
    """A variable may filter the items only if the last field is `present`."""
    nodes, name = context.nodes, constraint.name
    fields = tuple(field for field in constraint.fields if field != "present")
    items = items_of(context, listed) if fields != constraint.fields else fixed_items(context, listed, name)
    items = [item for item in items if presence_of(item) != FALSE]
    named: list[tuple[str, Any]] = []  # each child, by its field or argument
    for item in items:
        parts = parts_of(context, item, fields, "item") if len(fields) > 1 else [value_of(item)]
        named += zip(constraint.fields, [*parts, boolean(presence_of(item))], strict=False)
    parameters = [DECOMPOSED.index(constraint), len(items)]
    for (label, kind), argument in zip(constraint.arguments, arguments, strict=True):
        values = fixed_items(context, argument, name) if kind is list else [argument]
        named += [(label, value) for value in values]
        parameters.append(len(values))
    codes = iter(encode_all(context, [value for label, value in named if label in constraint.symbols]))
    numbers = [to_number(context, value) for label, value in named if label in constraint.quantities]
    if any(number.is_real for number in numbers):
        raise ExpressionError(f"{name} cannot take real variables. Use integers in a finer unit")
    scaled = iter(*in_one_unit(context, numbers))
    sources = dict.fromkeys(constraint.symbols, codes) | dict.fromkeys(constraint.quantities, scaled)
    children = [
        next(sources[label]) if label in sources else whole_node(context, value, f"{name}'s {label}")
        for label, value in named
    ]
    defined = definedness(context, [items, *arguments])
    if all(map(nodes.is_fixed, children)):
        holds = nodes.constant(int(constraint.holds(*constraint.unpack(list(map(nodes.low, children)), parameters))))
    else:
        holds = nodes.make(Op.GLOBAL, children, parameters, 0, 1)
    return boolean(nodes.both(defined, holds))


def whole_node(context: Context, value: Any, what: str) -> int:
    number = to_number(context, value)
    if number.is_real or scale_of(number := undivided(context.nodes, number)) != 1:
        raise ExpressionError(f"{what} must be a whole number")
    return node_of(context.nodes, number, 1)
