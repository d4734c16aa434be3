"""Expands the `for` of a family of variables or definitions."""

import json
from collections.abc import Callable
from typing import Any

from solver.language.context import Context
from solver.language.data import Object, from_json, plain, to_json
from solver.language.faults import ExpressionError, quote
from solver.language.formulas import Formula, Iteration, PlacedAt
from solver.language.syntax.loops import Visitor
from solver.language.terms import Keyed, is_data
from solver.model.family import Key, spell

MOST_AXES = 32  # each is a level of nesting in a solution


class FamilyBuilder(Visitor):
    """`make_member` is called for each binding, with its keys."""

    def __init__(
        self, name: str, pointer: str, keys: list[Formula], default: Any, make_member: Callable[[tuple[Key, ...]], Any]
    ) -> None:
        self._pointer = pointer
        self._keys = keys
        self._make_member = make_member
        self._root = Keyed(name, len(keys), default)
        self._loop_slots: set[int] = set()
        self._width: int | None = None

    def build(self, context: Context, iteration: Iteration) -> Keyed:
        self._loop_slots = {slot for _, slot in iteration.loop.variables}
        iteration.run(context, self)
        return self._root

    def begin_clause(self, context: Context, level: int) -> None:
        """A row exists once its keys are bound, even if the clauses after that yield nothing."""
        bound = 0
        while bound < len(self._keys) and all(
            context.slots[slot] is not ... for slot in self._keys[bound].uses & self._loop_slots
        ):
            bound += 1
        if level and 0 < bound < len(self._keys):
            self._row(self._evaluate(context, self._keys[:bound]))

    def visit(self, context: Context, present: int) -> None:
        with PlacedAt(self._pointer):
            keys = self._evaluate(context, self._keys)
            if self._width is None:
                self._width = len(keys)
                _set_depth(self._root, self._width)
            if len(keys) != self._width or not keys:
                raise self._keys[0].error(f"every key must have the same number of parts, but {_show(keys)} differs")
            members = self._row(keys[:-1]).members
            if keys[-1] in members:
                raise self._keys[0].error(f"the key {_show(keys)} is repeated")
            self._require_distinct_spelling(members, keys[-1])
            members[keys[-1]] = self._make_member(tuple(map(to_json, keys)))

    def _row(self, keys: tuple[Any, ...]) -> Keyed:
        row = self._root
        for key in keys:
            if key not in row.members:
                self._require_distinct_spelling(row.members, key)
                row.members[key] = Keyed(f"{row.label}[{to_json(key)!r}]", max(1, row.depth - 1), row.default)
            row = row.members[key]
            if type(row) is not Keyed:
                raise self._keys[0].error(f"every key must have the same number of parts, but {_show(keys)} differs")
        return row

    def _evaluate(self, context: Context, formulas: list[Formula]) -> tuple[Any, ...]:
        """A key that is a list stands for its items."""
        keys: list[Any] = []
        for formula in formulas:
            value = formula.evaluate(context)
            for key in map(plain, value if type(value) is tuple else (value,)):
                if not is_data(key) or isinstance(key, Object | tuple):
                    raise formula.error('a key must be a string, a number or a record. Give it an "id", or set "key"')
                keys.append(key)
            if len(keys) > MOST_AXES:
                raise formula.error(f"a key can have at most {MOST_AXES} parts")
        return tuple(keys)

    def _require_distinct_spelling(self, members: dict[Any, Any], key: Any) -> None:
        """1 and "1" would be one key in a solution."""
        twin = _spelt_by(key) if type(key) is str else spell(to_json(key))
        if twin is not ... and twin in members:
            raise self._keys[0].error(f"the keys {quote(to_json(twin))} and {quote(to_json(key))} are spelt alike")


def _spelt_by(text: str) -> Any:
    """The key other than a string that has this spelling, or `...`."""
    if text[:1] not in "-0123456789" and text not in ("true", "false", "null"):
        return ...
    try:
        key = json.loads(text)
        return from_json(key) if spell(key) == text else ...
    except (ValueError, ExpressionError):
        return ...


def _set_depth(row: Keyed, depth: int) -> None:
    row.depth = depth
    for inner in row.members.values():
        _set_depth(inner, max(1, depth - 1))


def _show(keys: tuple[Any, ...]) -> str:
    return quote(to_json(keys[0] if len(keys) == 1 else keys))
