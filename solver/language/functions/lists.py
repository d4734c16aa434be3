"""Functions that make lists and objects."""

import itertools
import math
from functools import cmp_to_key
from typing import Any

from solver.language.context import Context
from solver.language.data import Object
from solver.language.faults import ExpressionError, UndefinedError, quote
from solver.language.operations.access import index
from solver.language.operations.choices import either, map_choice
from solver.language.operations.comparison import order_of_data
from solver.language.operations.conversion import truth, whole
from solver.language.operations.matching import in_one_spelling
from solver.language.operations.membership import contains
from solver.language.operations.sequences import fixed_items, items_of
from solver.language.terms import TRUE, Choice, Keyed, RunList, describe, is_data, sequence
from solver.model.family import spell

_ROWS_PER_BATCH = 4096


def lazy_range(context: Context, *bounds: Any) -> range:
    """Only `for` and `in` take a range as it is."""
    numbers = [whole(bound, "a bound of range") for bound in bounds]
    if numbers[2:] == [0]:
        raise ExpressionError("the step of a range cannot be 0")
    return range(*numbers)


def range_of(context: Context, *bounds: Any) -> Any:
    return items_of(context, lazy_range(context, *bounds))


def list_of(context: Context, values: Any) -> Any:
    return values if type(values) is RunList else items_of(context, values)


def set_of(context: Context, values: Any) -> tuple[Any, ...]:
    items = _data_items(context, values, "set", ". To count values, use count_distinct")
    return tuple(dict.fromkeys(in_one_spelling(context, items)))


def sorted_of(context: Context, values: Any, reverse: Any = False) -> tuple[Any, ...]:
    if not isinstance(reverse, int):
        raise ExpressionError("reverse must be True or False")
    items = _data_items(context, values, "sorted")
    return tuple(sorted(items, key=cmp_to_key(order_of_data), reverse=bool(reverse)))


def by_id(context: Context, values: Any) -> Object:
    records: dict[str, Object] = {}
    for record in _data_items(context, values, "by_id"):
        if type(record) is not Object or record.id is None:
            raise ExpressionError(f"by_id needs records, but this is {describe(record)}")
        if records.setdefault(spell(record.id), record).fields != record.fields:
            raise ExpressionError(f"two records have the id {quote(record.id)}")
    return Object(records)


def _data_items(context: Context, values: Any, function: str, advice: str = "") -> Any:
    items = items_of(context, values)
    if not is_data(items):
        raise ExpressionError(f"{function} works on data, but this list depends on variables{advice}")
    return items


def enumerate_of(context: Context, values: Any, start: Any = 0) -> Any:
    return _rows(context, enumerate(fixed_items(context, values, "enumerate"), whole(start, "the start of enumerate")))


def zip_of(context: Context, *lists: Any) -> Any:
    return _rows(context, zip(*(fixed_items(context, values, "zip") for values in lists), strict=False))


def combinations(context: Context, values: Any, size: Any) -> Any:
    items = fixed_items(context, values, "combinations")
    size = whole(size, "the size of a combination")
    if size < 0:
        raise ExpressionError("the size of a combination cannot be negative")
    if size > len(items):
        return ()
    # Choosing 64 is already past any limit, and quicker to work out.
    context.reserve(math.comb(len(items), min(size, len(items) - size, 64)) * max(size, 1))
    return _rows(context, itertools.combinations(items, size))


def product(context: Context, *lists: Any, repeat: Any = 1) -> Any:
    repeat = max(0, whole(repeat, "repeat"))
    context.reserve(repeat * len(lists))
    factors = [fixed_items(context, values, "product") for values in lists] * repeat
    size = len(factors) if all(factors) else 0
    for factor in factors:
        size *= len(factor)
        context.reserve(size)
    return _rows(context, itertools.product(*factors))


def _rows(context: Context, rows: Any) -> Any:
    listed: list[Any] = []
    while batch := [sequence(list(row)) for row in itertools.islice(rows, _ROWS_PER_BATCH)]:
        context.budget.spend(len(batch))
        listed += batch
    return sequence(listed)


def keys(context: Context, owner: Any) -> Any:
    return _listing(context, owner, "keys", lambda entries: tuple(entries))


def values(context: Context, owner: Any) -> Any:
    return _listing(context, owner, "values", lambda entries: sequence(list(entries.values())))


def items(context: Context, owner: Any) -> Any:
    return _listing(context, owner, "items", lambda entries: _rows(context, iter(entries.items())))


def _listing(context: Context, owner: Any, method: str, listed: Any) -> Any:
    if type(owner) is Choice:
        return map_choice(context, owner, lambda option: _listing(context, option, method, listed), method + "()")
    return listed(_entries(owner, method))


def get(context: Context, owner: Any, key: Any, default: Any = None) -> Any:
    if type(owner) is Choice:
        return map_choice(context, owner, lambda option: get(context, option, key, default))
    _entries(owner, "get")
    if type(key) is Choice:
        context.memo[id(owner)] = owner  # so that its id stays its own
        operation = ("get", id(owner), type(default), default) if is_data(default) else None
        return map_choice(context, key, lambda option: get(context, owner, option, default), operation)
    is_there = truth(context, contains(context, owner, key, False))
    if is_data(key):
        return index(context, owner, key) if is_there == TRUE else default
    found = either(is_there, index(context, owner, key), default)
    return Choice(found.selector, found.options, getattr(key, "defined", TRUE))


def _entries(owner: Any, method: str) -> dict[Any, Any]:
    if type(owner) is Object:
        return owner.fields
    if type(owner) is Keyed:
        return owner.members
    error = UndefinedError if owner is None else ExpressionError
    raise error(f".{method}() needs an object, but this is {describe(owner)}")
