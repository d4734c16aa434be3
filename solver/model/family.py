"""How variables are named: each entry of `variables` is a family, if only of one."""

import json
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any

Key = str | int | float | bool | None


@dataclass(frozen=True)
class Family:
    """Its members are the variables `first` to `first + size - 1`, in the order that they were declared."""

    name: str
    first: int
    size: int
    shape: tuple[int, ...] | None = None  # () for a single variable; None for a family made with `for`
    keys: list[tuple[Key, ...]] = field(default_factory=list)  # with `for`: each member's keys, a record as its id
    rows: dict[str, Any] = field(default_factory=dict)  # with `for`: nested as in a solution, down to the variables

    def keys_of(self, variable: int) -> tuple[Key, ...]:
        position = variable - self.first
        if self.shape is None:
            return self.keys[position]
        return tuple(position // prod(self.shape[axis + 1 :]) % length for axis, length in enumerate(self.shape))

    def member(self, keys: Sequence[Key]) -> int | None:
        """The variable with these keys, if there is one."""
        if self.shape is None:
            row: Any = self.rows
            for key in keys:
                row = row.get(spell(key)) if isinstance(row, dict) else None
            return row if isinstance(row, int) else None
        offset = 0
        for key, length in zip(keys, self.shape, strict=False):
            if type(key) is not int or not 0 <= key < length:
                return None
            offset = offset * length + key
        return self.first + offset if len(keys) == len(self.shape) else None

    def nest(self, values: list[Any]) -> Any:
        """The members' values, shaped as in a solution. `values` has an entry for every variable of the model."""
        if self.shape is None:
            return _fill(self.rows, values)
        return _fold(values, self.first, self.shape)


def spell(key: Key) -> str:
    """A key as it stands in a JSON object."""
    return str(key) if isinstance(key, str) or type(key) is int else json.dumps(key)


def family_of(families: Sequence[Family], variable: int) -> Family:
    return families[bisect_right(families, variable, key=lambda family: family.first) - 1]


def _fill(rows: dict[str, Any], values: list[Any]) -> dict[str, Any]:
    return {key: _fill(row, values) if isinstance(row, dict) else values[row] for key, row in rows.items()}


def _fold(values: list[Any], first: int, shape: tuple[int, ...]) -> Any:
    if not shape:
        return values[first]
    if len(shape) == 1:
        return values[first : first + shape[0]]
    stride = prod(shape[1:])
    return [_fold(values, first + row * stride, shape[1:]) for row in range(shape[0])]


def label_of_variable(families: Sequence[Family], variable: int) -> str:
    """The variable as an expression would name it."""
    family = family_of(families, variable)
    keys = family.keys_of(variable)
    return f"{family.name}[{', '.join(map(repr, keys))}]" if keys else family.name
