"""Fields, indexes and slices."""

from typing import Any, Final

import cython

from solver.language.context import Context
from solver.language.data import Object, is_number, plain, to_json
from solver.language.faults import ExpressionError, UndefinedError, quote
from solver.language.operations.choices import as_choice, either, map_choice, pair_up
from solver.language.operations.conversion import whole
from solver.language.operations.forms import node_of, scale_of, undivided
from solver.language.operations.matching import as_number
from solver.language.operations.membership import integer_keys
from solver.language.operations.sequences import fixed_items
from solver.language.selection import among
from solver.language.terms import (
    Choice,
    Keyed,
    Kind,
    Number,
    Options,
    Shaped,
    describe,
    is_data,
    is_sequence,
    sequence,
)
from solver.model.family import spell
from solver.native.c import int32, int64

_SHORT: Final = 32


@cython.ccall
def field(context: Context, owner: Any, name: str) -> Any:
    if type(owner) is Object:
        fields: dict[str, Any] = cython.cast(Object, owner).fields
        if name in fields:
            return fields[name]
        context.lookalikes.matched(name, fields)
        raise UndefinedError(f"{describe(owner)} has no field {quote(name)}", name=name, known=fields)
    if type(owner) is Choice:
        return _field_of_choice(context, owner, name)
    error = UndefinedError if owner is None else ExpressionError
    raise error(f"{describe(owner)} has no field {quote(name)}")


def _field_of_choice(context: Context, owner: Choice, name: str) -> Choice:
    result: Choice = map_choice(context, owner, lambda option: field(context, option, name), ("field", name))
    if not result.options.by_code and owner.options.kinds & ~Kind.NULL:
        known = [key for option in owner.options.by_code.values() for key in getattr(option, "fields", ())]
        raise UndefinedError(f"none of the values that this can take has a field {quote(name)}", name=name, known=known)
    return result


@cython.ccall
def index(context: Context, container: Any, key: Any) -> Any:
    if type(key) is tuple or type(key) is list:
        for each in fixed_items(context, key, "an index"):
            container = index(context, container, each)
        return container
    if type(container) is Choice:
        return _index_choice(context, container, key)
    if not is_data(key):
        return _index_by_term(context, container, key)
    if type(container) is Keyed:
        return _member(context, container, key)
    if type(container) is Shaped:
        grid: Shaped = container
        return grid.at(_position(key, grid.shape[0], container))
    if type(container) is Object:
        return _entry(context, container, key)
    items = container if type(container) is str else _indexable(context, container)
    return items[_position(key, len(items), container)]


@cython.cfunc
def _position(key: Any, length: int64, container: Any) -> int64:
    position = plain(key)
    if isinstance(position, int) and 0 <= position < length:
        return position
    if position is not None and not is_number(position):
        raise ExpressionError(f"{describe(container)} is indexed by position, but this index is {describe(key)}")
    raise UndefinedError(f"the index {quote(to_json(key))} is outside {describe(container)}, of length {length}")


@cython.cfunc
def _member(context: Context, family: Keyed, key: Any) -> Any:
    member = family.members.get(key, ...)
    if member is ...:
        member = family.members.get(context.lookalikes.matched(key, family.members), ...)
    if member is not ...:
        return member
    if family.default is not ...:
        return _default_of(family)
    name = plain(key) if type(plain(key)) is str else ""
    raise UndefinedError(
        f"{family.label} has no key {quote(to_json(key))}", name=name, known=map(str, family.members) if name else ()
    )


def _default_of(family: Keyed) -> Any:
    return family.default if family.depth == 1 else Keyed(family.label, family.depth - 1, family.default)


def _entry(context: Context, container: Object, key: Any) -> Any:
    name = spell(to_json(key))
    if key is not None and name in container.fields:
        return container.fields[name]
    context.lookalikes.matched(key, container.fields)
    raise UndefinedError(f"{describe(container)} has no key {quote(to_json(key))}", name=name, known=container.fields)


@cython.cfunc
def _indexable(context: Context, container: Any) -> Any:
    if type(container) is tuple or container is context.memo.get("last indexed", ...):
        return container
    if not is_sequence(container):
        error = UndefinedError if container is None else ExpressionError
        raise error(f"{describe(container)} cannot be indexed")
    if type(container) is not list or len(container) <= _SHORT:
        return fixed_items(context, container, "an index or a slice")
    # Looking for optional items takes as long as the list is, so the last few long lists are remembered.
    checked: dict[int, Any] = context.memo.setdefault("indexable", {})
    key = id(container)
    if key not in checked:
        if len(checked) > 1000:
            checked.clear()
        checked[key] = fixed_items(context, container, "an index or a slice")
    context.memo["last indexed"] = container
    return container


def _index_choice(context: Context, container: Choice, key: Any) -> Choice:
    if is_data(key):
        return map_choice(context, container, lambda option: index(context, option, key), ("index", type(key), key))
    keys = as_choice(context, key) if container.options.is_data else None
    pairs = pair_up(context, container, keys) if keys is not None else None
    if pairs is not None:
        return map_choice(context, pairs, lambda pair: index(context, pair[0], pair[1]), "second in first")
    return map_choice(context, container, lambda option: index(context, option, key))


def _index_by_term(context: Context, container: Any, key: Any) -> Any:
    if type(key) is not Number and type(key) is not Choice:
        return index(context, container, fixed_items(context, key, "an index"))
    if type(container) is not Object and type(container) is not str and not is_sequence(container):
        _indexable(context, container)  # raises
    context.memo[id(container)] = container  # so that its id stays its own
    keys: Choice = key if type(key) is Choice else _keys_in_reach(context, container, key)
    found: Choice = map_choice(context, keys, lambda each: index(context, container, each), ("key of", id(container)))
    if type(key) is Choice:
        return found
    is_key: int32 = among(context.nodes, keys.selector, list(keys.options.by_code))
    if type(container) is Keyed and container.default is not ...:
        return Choice(is_key, either(is_key, found, _default_of(container)).options, key.defined)
    return Choice(found.selector, found.options, context.nodes.all_of([key.defined, is_key, found.defined]))


def _keys_in_reach(context: Context, container: Any, key: Any) -> Choice:
    """The container's numeric keys that lie within the bounds of `key`, by ascending code."""
    if key.is_real:
        raise ExpressionError("a real variable cannot be an index")
    key = undivided(context.nodes, key)
    scale = scale_of(key)
    node: int32 = node_of(context.nodes, key, scale)
    lower, upper = context.nodes.low(node), context.nodes.high(node)
    memo_key = ("keys", id(container), scale, lower, upper)
    if memo_key not in context.memo:
        codes = {each * scale: each for each in sorted(_numeric_keys(context, container))}
        context.memo[memo_key] = Options(
            {int(code): each for code, each in codes.items() if code.denominator == 1 and lower <= code <= upper}
        )
    return Choice(node, context.memo[memo_key])


def _numeric_keys(context: Context, container: Any) -> Any:
    if type(container) is Keyed:
        return [number for key in container.members if is_number(number := as_number(context, key))]
    if type(container) is Object:
        return integer_keys(container)
    return range(len(container if type(container) is str else _indexable(context, container)))


def slice_of(context: Context, container: Any, start: Any, stop: Any, step: Any) -> Any:
    """A family with integer keys is sliced by key, and anything else by position."""
    start, stop, step = [None if bound is None else whole(bound, "a slice") for bound in (start, stop, step)]
    for bound in (start, stop):
        if bound is not None and bound < 0:
            raise ExpressionError(f"the slice bound {bound} is negative, and would not wrap round. Use max(0, ...)")
    if step == 0:
        raise ExpressionError("the step of a slice cannot be 0")
    if type(container) is Choice:
        return map_choice(context, container, lambda option: slice_of(context, option, start, stop, step))
    if type(container) is str:
        return container[start:stop:step]
    if type(container) is Shaped:
        return sequence([container.at(position) for position in range(container.shape[0])[start:stop:step]])
    if type(container) is Keyed and container.members and all([type(key) is int for key in container.members]):
        keys = sorted(container.members)
        first = min(0, keys[0])
        shifted = slice(None if start is None else start - first, None if stop is None else stop - first, step)
        wanted = range(first, keys[-1] + 1)[shifted]
        return sequence([container.members[key] for key in (keys if wanted.step > 0 else keys[::-1]) if key in wanted])
    return sequence(list(_indexable(context, container)[start:stop:step]))
