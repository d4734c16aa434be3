"""`circuit`."""

from typing import Any

from solver.language.context import Context
from solver.language.data import Object, to_json
from solver.language.faults import ExpressionError, UndefinedError, quote
from solver.language.operations.access import index
from solver.language.operations.conversion import to_number
from solver.language.operations.forms import node_of, scale_of
from solver.language.operations.sequences import items_of, presence_of, value_of
from solver.language.selection import clamped, select
from solver.language.terms import TRUE, Keyed, Kind, Number, boolean, describe, is_data, kinds_of
from solver.model.operators import NO_NODE, Op


def circuit(context: Context, after: Any) -> Any:
    """An item that a variable filters out keeps its position, and is skipped."""
    nodes = context.nodes
    items, stops = items_and_positions(context, after)
    successors = [_position(context, value_of(item), stops) for item in items]
    if all(map(is_data, items)):
        return _is_one_tour(successors)
    children, conditions = [], []
    for position, (item, successor) in enumerate(zip(items, successors, strict=True)):
        node, defined = _node_and_definedness(context, to_number(context, successor), len(items))
        present = presence_of(item)
        children.append(node if present == TRUE else select(nodes, present, {0: nodes.constant(position), 1: node}))
        conditions.append(nodes.implication(present, defined))
    holds = nodes.make(Op.CIRCUIT, children, (), int(len(children) < 2), 1)
    return boolean(nodes.all_of([*conditions, holds]))


def items_and_positions(context: Context, after: Any) -> tuple[Any, Any]:
    """The positions are a container with the same keys, which holds each key's position."""
    if type(after) is Keyed:
        stops = Keyed(after.label, 1, ...)
        stops.members = {key: position for position, key in enumerate(after.members)}
        return list(after.members.values()), stops
    if type(after) is Object and after.id is None:
        return list(after.fields.values()), Object({key: position for position, key in enumerate(after.fields)})
    items = items_of(context, after)
    return items, tuple(range(len(items)))


def _position(context: Context, successor: Any, stops: Any) -> Any:
    kinds = kinds_of(successor)
    if kinds & (Kind.LIST | Kind.OBJECT | Kind.REAL):
        found = "a real number" if kinds & Kind.REAL else describe(successor)
        raise ExpressionError(f"each item of a circuit must name the stop that comes next, but this is {found}")
    if type(stops) is tuple and kinds & Kind.TEXT:
        raise ExpressionError(
            f"the stops of a list are its positions, but this is {describe(successor)}. "
            'To go by ids, give circuit a "for" family with those ids as its keys'
        )
    if type(stops) is tuple and type(successor) is Number and _is_whole(successor):
        return successor
    try:
        return index(context, stops, successor)
    except UndefinedError as error:
        error.detail = f"the circuit has no stop {quote(to_json(successor))}"
        raise


def _is_whole(number: Number) -> bool:
    return bool(number.divisor == NO_NODE and scale_of(number) == 1)


def _node_and_definedness(context: Context, position: Number, count: int) -> tuple[int, int]:
    nodes = context.nodes
    node = node_of(nodes, position, 1)
    defined = nodes.all_of([position.defined, nodes.at_least(node, 0), nodes.at_most(node, count - 1)])
    return clamped(nodes, node, 0, count - 1), defined


def _is_one_tour(successors: list[int]) -> bool:
    visited = [position for position, successor in enumerate(successors) if successor != position]
    left = set(visited)
    here = visited[0] if visited else 0
    while here in left:
        left.remove(here)
        here = successors[here]
    return not visited or (not left and here == visited[0])
