"""Reads values that are shaped as a solution: `start`, `pin`, and a solution to check."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from solver.errors import MOST_FAULTS, Fault, ProblemError, did_you_mean, pointer_to
from solver.language.data import from_json, is_number, plain, to_float
from solver.language.domains import Declared
from solver.language.faults import ExpressionError, quote
from solver.language.nodes import Nodes
from solver.model.family import Family
from solver.model.operators import Op

Path = tuple[str | int, ...]


@dataclass(frozen=True, slots=True)
class Given:
    variable: int
    value: Any
    path: Path  # in the request

    def fault(self, detail: str) -> Fault:
        return Fault(pointer_to(*self.path), detail)


def given_values(
    families: list[Family], document: dict[str, Any], root: str, on_stray: Callable[[Fault], None]
) -> Iterator[Given]:
    """Anything that names no variable goes to `on_stray`."""
    by_name = {family.name: family for family in families}
    for name in islice((name for name in document if name not in by_name), MOST_FAULTS):
        on_stray(unknown_variable(root, name, by_name))
    for name, values in document.items():
        if (family := by_name.get(name)) is None:
            continue
        if family.shape is None:
            yield from _keyed(family.rows, values, (root, name), on_stray)
        else:
            yield from _shaped(family.first, family.size, family.shape, values, (root, name), on_stray)


def unknown_variable(root: str, name: str, known: dict[str, Any]) -> Fault:
    return Fault(pointer_to(root, name), f"there is no variable {quote(name)}.{did_you_mean(name, known)}")


def _keyed(rows: dict[str, Any], values: Any, path: Path, on_stray: Callable[[Fault], None]) -> Iterator[Given]:
    if not isinstance(values, dict):
        if values is not None:
            on_stray(
                Fault(pointer_to(*path), f"this must be an object with a value for each key, not {quote(values)}.")
            )
        return
    for key, value in values.items():
        row = rows.get(key)
        if row is None:
            on_stray(Fault(pointer_to(*path, key), f"{quote(path[1])} has no key {quote(key)} here."))
        elif isinstance(row, dict):
            yield from _keyed(row, value, (*path, key), on_stray)
        else:
            yield Given(row, value, (*path, key))


def _shaped(
    first: int, size: int, shape: tuple[int, ...], values: Any, path: Path, on_stray: Callable[[Fault], None]
) -> Iterator[Given]:
    if not shape:
        yield Given(first, values, path)
    elif isinstance(values, list):
        if len(values) > shape[0]:
            on_stray(Fault(pointer_to(*path), f"this has {len(values)} values, but there are only {shape[0]}."))
        stride = size // max(1, shape[0])
        for row, value in zip(range(shape[0]), values, strict=False):
            yield from _shaped(first + row * stride, stride, shape[1:], value, (*path, row), on_stray)
    elif isinstance(values, dict):  # by position, to give a few values where null is one too
        stride = size // max(1, shape[0])
        for key, value in values.items():
            if (position := _position(key, shape[0])) is None:
                on_stray(Fault(pointer_to(*path, key), f"{quote(path[1])} has no position {quote(key)} here."))
            else:
                yield from _shaped(first + position * stride, stride, shape[1:], value, (*path, key), on_stray)
    elif values is not None:
        on_stray(Fault(pointer_to(*path), f"this must be a list of up to {shape[0]} values, not {quote(values)}."))


def _position(key: str, length: int) -> int | None:
    return int(key) if re.fullmatch("0|[1-9][0-9]{0,9}", key) and int(key) < length else None


def variable_at(families: list[Family], path: list[Any], pointer: str) -> int:
    """The variable that a family's name and its keys stand for."""
    by_name = {family.name: family for family in families}
    name, *keys = [int(key) if isinstance(key, float) and key.is_integer() else key for key in path] or [""]
    if (name := str(name)) not in by_name:
        raise ProblemError(Fault(pointer, f"there is no variable {quote(name)}.{did_you_mean(name, by_name)}"))
    variable = by_name[name].member(keys)
    if variable is None:
        raise ProblemError(Fault(pointer, f"{quote(name)} has no single variable with the keys {quote(path[1:])}."))
    return variable


def is_left_out(declared: Declared, value: Any) -> bool:
    """Null is a value where the domain has it, and otherwise means "not given"."""
    return value is None and None not in (declared.code_of or ())


def code_for(declared: Declared, value: Any) -> Any:
    """The value's code (for a real, the value itself); None if it is outside the domain."""
    domain = declared.domain
    if domain.is_real:
        return float(value) if _is_finite(value) and domain.real_lower <= value <= domain.real_upper else None
    datum = value if type(value) is str or type(value) is int else _datum(value)
    if declared.code_of is not None:
        return declared.code_of.get(datum)
    return +datum if isinstance(datum, int) and domain.lower <= datum <= domain.upper else None


def equal_to(nodes: Nodes, variable: int, code: Any) -> int:
    """The condition that the variable has this code, or this real value."""
    if nodes.domains[variable].is_real:
        return nodes.make(Op.REAL_EQUAL, [nodes.make_real(Op.REAL_LINEAR, [variable], [-code, 1])], (), 0, 1)
    return nodes.equal(variable, code)


def nearest_code(declared: Declared, value: Any) -> Any:
    """For a number outside the domain; None if the value or the domain is not numeric."""
    domain = declared.domain
    if not _is_finite(value):
        return None
    if domain.is_real:
        return float(min(max(value, domain.real_lower), domain.real_upper))
    if declared.code_of is None:
        return min(max(round(value), domain.lower), domain.upper)
    numbers = [number for number in declared.code_of if is_number(number)]
    return declared.code_of[min(numbers, key=lambda number: abs(number - value))] if numbers else None


def _datum(value: Any) -> Any:
    try:
        return plain(from_json(value))
    except ExpressionError:
        return ...


def _is_finite(value: Any) -> bool:
    try:
        return isinstance(value, int | float) and abs(to_float(value)) < float("inf")
    except ExpressionError:
        return False
