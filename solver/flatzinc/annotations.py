"""What the solve item's annotations ask of the search. Those that are not understood are hints, and are passed over."""

from collections.abc import Iterator
from typing import Any

from solver.flatzinc.syntax import Annotation, FlatArray, Type, fits

_DISCRETE = Type.ARRAY | Type.VAR | Type.INT | Type.BOOL


def searches(annotations: list[Any]) -> Iterator[tuple[list[Any], str, str]]:
    """Each `int_search` and `bool_search` in turn: its items, its choice of variable, and its choice of value."""
    for name, arguments in _opened(annotations):
        if name in ("int_search", "bool_search") and len(arguments) >= 3 and fits(arguments[0], _DISCRETE):
            variable_choice, value_choice = (each.name if type(each) is Annotation else "" for each in arguments[1:3])
            yield arguments[0].items, variable_choice, value_choice


def warm_starts(annotations: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Items, each with the value to try first."""
    for name, arguments in _opened(annotations):
        if name == "warm_start" and len(arguments) == 2 and all(type(each) is FlatArray for each in arguments):
            yield from zip(arguments[0].items, arguments[1].items, strict=False)


def _opened(annotations: list[Any]) -> Iterator[Annotation]:
    for each in annotations:
        if type(each) is not Annotation:
            continue
        if each.name in ("seq_search", "warm_start_array") and each.arguments and type(each.arguments[0]) is FlatArray:
            yield from _opened(each.arguments[0].items)
        else:
            yield each
